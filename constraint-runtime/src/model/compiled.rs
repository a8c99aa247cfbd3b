//! The boundary between the runtime and generated code.

use super::kernel::Kernel;
use super::packing::Sides;
use super::structure::Structure;
use crate::error::Error;
use constraint_interval::{Backend, Interval};
use std::sync::{Arc, OnceLock};

/// A model made by [`model!`](crate::model!) or [`include_model!`](crate::include_model), or
/// a `DynamicModel`, or the `Result` of making one. Nothing else implements this.
pub trait Model: Compiled {
    /// The struct with one field for each variable.
    type Vars;

    #[doc(hidden)]
    fn __vars(sides: Sides<'_>) -> Self::Vars;
}

/// A model with a `minimize` or `maximize` line.
#[diagnostic::on_unimplemented(
    message = "the model `{Self}` has no objective",
    label = "this needs something to optimise",
    note = "add `minimize ...;` or `maximize ...;` to the model"
)]
pub trait HasObjective: Model {}

/// A model with a `claim`.
#[diagnostic::on_unimplemented(
    message = "the model `{Self}` has no claim",
    label = "this needs something to prove",
    note = "add `claim condition;` to the model"
)]
pub trait HasClaim: Model {}

/// What the macros and `DynamicModel` implement.
pub trait Compiled {
    /// The tables, if all models of this type have the same. Rust 1.88 would refuse it as a
    /// constant.
    fn __shared_structure() -> Option<&'static LazyStructure>;

    /// The tables.
    fn __structure(&self) -> &Arc<Structure>;
    /// The generated functions of the first shapes, in one interval back end. Any other shapes are
    /// interpreted.
    fn kernels<A: Backend>() -> &'static [Kernel];
    /// The value of each scalar param.
    fn params(&self) -> &[Interval];

    /// Refuses a model with a param that was never set.
    #[inline]
    fn __check_params(&self) -> Result<(), Error> {
        Ok(())
    }
}

/// The tables of a compiled model, which last as long as the program.
pub(crate) fn static_structure<M: Compiled>() -> Option<&'static Structure> {
    M::__shared_structure().map(|structure| &**structure.get())
}

/// [`Compiled::kernels`], or none if the tests have asked for the interpreter.
pub(crate) fn generated_kernels<M: Compiled, A: Backend>() -> &'static [Kernel] {
    if cfg!(feature = "_interpret") {
        &[]
    } else {
        M::kernels::<A>()
    }
}

/// A [`Structure`] that is read from its encoded tables on first use.
#[derive(Debug)]
pub struct LazyStructure {
    bytes: &'static [u8],
    structure: OnceLock<Arc<Structure>>,
}

impl LazyStructure {
    /// `bytes` come from the compiler of the same version.
    pub const fn new(bytes: &'static [u8]) -> Self {
        Self {
            bytes,
            structure: OnceLock::new(),
        }
    }

    /// The structure.
    pub fn get(&self) -> &Arc<Structure> {
        self.structure
            .get_or_init(|| Arc::new(Structure::decode(self.bytes)))
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Evaluator, Output, Solver};

    struct Damaged;

    static STRUCTURE: LazyStructure = LazyStructure::new(&[0; 6]);

    impl Compiled for Damaged {
        fn __shared_structure() -> Option<&'static LazyStructure> {
            Some(&STRUCTURE)
        }

        fn __structure(&self) -> &Arc<Structure> {
            STRUCTURE.get()
        }

        fn kernels<A: Backend>() -> &'static [Kernel] {
            &[]
        }

        fn params(&self) -> &[Interval] {
            &[]
        }
    }

    impl Model for Damaged {
        type Vars = ();

        fn __vars(_: Sides<'_>) {}
    }

    impl HasObjective for Damaged {}

    #[test]
    fn every_call_refuses_damaged_tables() {
        let solver = Solver::new();
        for error in [
            solver.solve(&Damaged).err(),
            solver.solve_lazily(&Damaged).err(),
            solver.pave(&Damaged).err(),
            solver.optimize(&Damaged).err(),
            solver.range(&Damaged, "y").err(),
            Output::all(&Damaged).err(),
            Evaluator::new(&Damaged).err(),
        ] {
            let cause = "they end too early".to_owned();
            assert_eq!(error, Some(Error::DamagedModel { cause }));
        }
    }
}
