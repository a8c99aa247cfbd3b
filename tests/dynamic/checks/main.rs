//! Models that are read or built at run time.

/// Compiles a model, and gives it the function `parsed`, which reads the same text at run time.
macro_rules! twice {
    (struct $name:ident $body:tt) => {
        constraint_runtime::model! { struct $name $body }

        impl $name {
            fn parsed() -> constraint_runtime::DynamicModel {
                constraint_runtime::DynamicModel::parse(stringify!(struct $name $body)).unwrap()
            }
        }
    };
}

mod algebra;
mod builder;
mod calls;
mod claims;
mod curves;
mod definitions;
mod disjunctions;
mod files;
mod forms;
mod hard;
mod identical;
mod late;
mod memory;
mod minlplib;
mod quantifiers;
mod singular;
mod smt;
