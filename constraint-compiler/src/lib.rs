//! Compiles a model to tables. Nothing here is stable: use `constraint-runtime`.
//!
//! A front end ([`language`], [`text`], [`minibex`], [`nl`] or [`smt`]) fills a
//! [`checked::Builder`], and finds every mistake. [`compile`] does the rest, and cannot fail.

mod chains;
pub mod checked;
mod claims;
mod dag;
pub mod diagnostic;
pub mod differentiate;
pub mod language;
pub mod minibex;
pub mod nl;
mod plan;
pub mod smt;
mod source;
mod tables;
pub mod text;

use constraint_ir::{Shape, Tables};

/// The tables of `model`, which results will call `name`.
pub fn compile(name: &str, model: &checked::Model) -> Tables {
    compile_with_shapes(name, model, &[])
}

/// Like [`compile`], but the first shapes of the tables are `foreseen`, so that kernels which were
/// generated for those serve.
pub fn compile_with_shapes(name: &str, model: &checked::Model, foreseen: &[Shape]) -> Tables {
    let Some((part, quantified)) = model.quantified_part().zip(model.quantified.as_ref()) else {
        return compile_unquantified(name, model, foreseen);
    };
    let mut inner: Tables = compile_part(name, &part, foreseen, false);
    let mut tables: Tables = compile_part(name, model, &inner.shapes, true);
    inner.shapes.clone_from(&tables.shapes);
    inner.blocks.clone_from(&quantified.blocks);
    tables.quantified = Some(inner.into());
    tables
}

fn compile_unquantified(name: &str, model: &checked::Model, foreseen: &[Shape]) -> Tables {
    let mut tables: Tables = compile_part(name, model, foreseen, true);
    if let Some(implied) = chains::implied_model(model) {
        let implied: Tables = compile_part(name, &implied, &tables.shapes, true);
        tables.shapes.clone_from(&implied.shapes);
        tables.implied = Some(implied.into());
    }
    tables
}

/// One equation can depend on others only if all `hold_together`.
fn compile_part(
    name: &str,
    model: &checked::Model,
    foreseen: &[Shape],
    hold_together: bool,
) -> Tables {
    let mut lowered = dag::lower(model);
    if hold_together {
        dag::mark_dependent_equations(model, &mut lowered);
    }
    dag::rewrite(&mut lowered);
    let plan = plan::plan(&mut lowered).after(foreseen);
    tables::assemble(name, model, &lowered, plan)
}
