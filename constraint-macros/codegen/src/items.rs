//! The items that the user sees: the model's struct, its `Vars`, and the diagnostics.

use crate::kernels::kernels;
use crate::read::{Header, Input, RustName};
use crate::storage::{Storage, argument_type, array_of};
use constraint_ir::{Declaration, Kind, Tables};
use proc_macro2::{Ident, Span, TokenStream};
use quote::{format_ident, quote, quote_spanned};
use syn::parse::Parser;
use syn::{Attribute, Meta, Path, Token, punctuated::Punctuated};

/// The traits that every model has, which a user's own `derive` must not repeat.
const DERIVED: [&str; 5] = ["Clone", "Copy", "Debug", "PartialEq", "Default"];

/// Everything that a macro call expands to, apart from its errors. `runtime` is the path of the
/// runtime crate.
pub(crate) fn items(
    runtime: &TokenStream,
    header: &Header,
    input: &Input,
    tables: &Tables,
) -> TokenStream {
    let Header {
        visibility, ident, ..
    } = header;
    let private = quote!(#runtime::__private);
    let (own_attributes, common) = attributes(header);
    let name = &tables.name;
    let vars = format_ident!("{name}Vars", span = ident.span());
    let vars_doc = format!("The variables of one solution of [`{name}`].");
    let variables = tables.variables.iter().zip(&input.variables);
    let fields = variables.map(|(variable, rust)| field(runtime, variable, rust));
    let field_names = input.variables.iter().map(|variable| &variable.ident);
    let storage: Storage = Storage::of(runtime, input, tables);
    let constructor = constructor(runtime, header, input, &storage);
    let Storage {
        derives,
        statics,
        static_structure,
        structure,
        params,
        ..
    } = &storage;
    let own_fields: &TokenStream = &storage.fields;
    let kernels: TokenStream = kernels(&tables.shapes)
        .parse()
        .expect("the generated kernels are valid tokens");
    let objective = tables
        .objective
        .map(|_| quote!(impl #runtime::HasObjective for #ident {}));
    let claim = (tables.failures.as_ref()).map(|_| quote!(impl #runtime::HasClaim for #ident {}));
    let warnings = input
        .warnings
        .iter()
        .map(|(span, message)| warning(*span, message));
    let source_file = input.source_file.iter();
    quote! {
        #own_attributes
        #common
        #[derive(::core::clone::Clone, #derives ::core::fmt::Debug, ::core::cmp::PartialEq)]
        #[allow(dead_code)]
        #visibility struct #ident {
            #own_fields
        }

        #[doc = #vars_doc]
        #common
        #[derive(::core::clone::Clone, ::core::fmt::Debug, ::core::cmp::PartialEq)]
        #[allow(dead_code, non_snake_case, non_camel_case_types, clippy::pedantic)]
        #visibility struct #vars {
            #(#fields,)*
        }

        #common
        const _: () = {
            #(#warnings)*
            #(const _: &[u8] = ::core::include_bytes!(#source_file);)*
            #constructor
            #objective
            #claim

            // A module sees none of the user's names.
            mod __kernels {
                use #private::kernel::*;
                #statics
                #kernels
            }

            impl #private::Compiled for #ident {
                fn __shared_structure() -> ::core::option::Option<&'static #private::LazyStructure> {
                    #static_structure
                }

                fn __structure(&self) -> &#private::Arc<#private::Structure> {
                    #structure
                }

                #[inline]
                fn kernels<A: #private::kernel::Backend>()
                    -> &'static [#private::kernel::Kernel]
                {
                    __kernels::kernels::<A>()
                }

                fn params(&self) -> &[#runtime::Interval] {
                    #params
                }
            }

            impl #runtime::Model for #ident {
                type Vars = #vars;

                #[inline]
                fn __vars(mut __sides: #private::Sides<'_>) -> Self::Vars {
                    #vars { #(#field_names: __sides.next_field(),)* }
                }
            }
        };
    }
}

/// Splits the user's attributes into those for the model's struct alone, and those for every
/// generated item.
fn attributes(header: &Header) -> (TokenStream, TokenStream) {
    let (mut own, mut common) = (TokenStream::new(), TokenStream::new());
    let Ok(attributes) = Attribute::parse_outer.parse2(header.attributes.clone()) else {
        return (header.attributes.clone(), common);
    };
    for attribute in attributes {
        let is = |name: &str| attribute.path().is_ident(name);
        match &attribute.meta {
            _ if ["cfg", "allow", "warn", "deny"].into_iter().any(is) => {
                common.extend(quote!(#attribute))
            }
            Meta::List(list) if is("expect") => {
                // Only one of the items would fulfil the expectation.
                let lints = &list.tokens;
                common.extend(quote!(#[allow(#lints)]));
            }
            _ if is("derive") => {
                match attribute.parse_args_with(Punctuated::<Path, Token![,]>::parse_terminated) {
                    Ok(paths) => {
                        let is_given = |path: &Path| {
                            path.segments
                                .last()
                                .is_some_and(|last| DERIVED.iter().any(|name| last.ident == name))
                        };
                        let others = paths.iter().filter(|path| !is_given(path));
                        own.extend(quote!(#(#[derive(#others)])*));
                    }
                    Err(error) => own.extend(error.to_compile_error()),
                }
            }
            _ => own.extend(quote!(#attribute)),
        }
    }
    (own, common)
}

fn field(runtime: &TokenStream, variable: &Declaration, rust: &RustName) -> TokenStream {
    let (
        Declaration { name, dims, kind },
        RustName {
            ident,
            docs,
            sizing,
        },
    ) = (variable, rust);
    let element = match kind {
        Kind::Whole => quote!(::core::ops::RangeInclusive<::core::primitive::i64>),
        Kind::Complex => quote!(#runtime::Complex<#runtime::Interval>),
        Kind::Real | Kind::Angle => quote!(#runtime::Interval),
    };
    let kind = array_of(runtime, element, dims, sizing);
    let default_doc = docs
        .is_empty()
        .then(|| format!("The bounds of `{name}`."))
        .into_iter();
    quote!(#docs #(#[doc = #default_doc])* pub #ident: #kind)
}

fn constructor(
    runtime: &TokenStream,
    header: &Header,
    input: &Input,
    storage: &Storage,
) -> TokenStream {
    let Header {
        visibility, ident, ..
    } = header;
    let names: Vec<&Ident> = input.params.iter().map(|param| &param.ident).collect();
    let params = input.model.params.iter();
    let kinds = params
        .clone()
        .zip(&input.params)
        .map(|(param, rust)| argument_type(runtime, param, &rust.sizing));
    let Storage {
        new_docs,
        new_type,
        new_body,
        ..
    } = storage;
    let docs = params
        .zip(&input.params)
        .filter(|(_, rust)| !rust.docs.is_empty())
        .map(|(Declaration { name, .. }, RustName { docs, .. })| {
            let lead = format!("\n`{name}`:");
            quote!(#[doc = #lead] #docs)
        });
    let default = names.is_empty().then(|| {
        quote!(impl ::core::default::Default for #ident {
            fn default() -> Self {
                Self::new()
            }
        })
    });
    quote! {
        #default
        // An argument can shadow a function but not a constant, so these hide any of the user's
        // with a param's name.
        #(#[allow(dead_code, non_snake_case, clippy::pedantic)] fn #names() {})*

        impl #ident {
            #[doc = #new_docs]
            #(#docs)*
            #[must_use]
            #[allow(dead_code, non_snake_case, clippy::all, clippy::pedantic)]
            #visibility fn new(#(#names: #kinds),*) -> #new_type {
                #new_body
            }
        }
    }
}

/// Stable Rust gives macros no warnings, so this uses a deprecated constant on the user's tokens.
fn warning(span: Span, message: &str) -> TokenStream {
    let usage = quote_spanned!(span=> model_warning);
    quote!({
        #[deprecated(note = #message)]
        #[allow(non_upper_case_globals)]
        const #usage: () = ();
        let () = #usage;
    })
}
