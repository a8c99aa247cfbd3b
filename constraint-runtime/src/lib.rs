//! Solves nonlinear constraints over the reals, with proof.
//!
//! [`model!`] compiles a model into straight-line interval code, and a [`Solver`] searches it.
//! Every real solution inside the domains lies in a returned box, even after a limit has stopped
//! the search, and each box has a [`Status`] that says what is proved about it.
//!
//! ```
//! use constraint_runtime::prelude::*;
//!
//! model! {
//!     struct Crossing {
//!         param radius;
//!         var x in -3..=3;
//!         var y in -3..=3;
//!         x^2 + y^2 == radius^2;
//!         y == exp(x);
//!     }
//! }
//!
//! let roots = Solver::new().solve(&Crossing::new(2.0))?;
//! assert_eq!(roots.len(), 2);
//! for root in roots.iter() {
//!     assert_eq!(root.status(), Status::Unique);
//!     println!("x = {}, y = {}", root.vars().x, root.vars().y);
//! }
//! # Ok::<(), Error>(())
//! ```
//!
//! # Where to look
//!
//! | To | Use |
//! |---|---|
//! | Write a model, or read a Minibex file | [`model!`], [`include_model!`] |
//! | Share constants and functions between models | [`definitions!`] |
//! | Read or build a model at run time | `DynamicModel`, `ModelBuilder` |
//! | Find every root | [`Solver::solve`], [`Solver::solve_lazily`], [`Solver::workspace`] |
//! | Cover a feasible region | [`Solver::pave`] |
//! | Enclose the global optimum | [`Solver::optimize`] |
//! | Find the range of an output | [`Solver::range`], [`Output`] |
//! | Choose or write a pruning method | [`Strategy`], [`contractors`], [`Contractor`] |
//! | Compute without a search | [`Evaluator`], [`Interval`], [`Affine`], [`linear_systems`] |
//! | Decide a Boolean formula | [`sat`] |
//!
//! The manual is the folder `docs` of the repository. Start with `tutorial.md`; `language.md` has
//! the model language, and `guarantees.md` says what the proofs assume.
//!
//! # Features
//!
//! | Feature | Adds |
//! |---|---|
//! | `threads` (default) | Work stealing on rayon |
//! | `dynamic` | `DynamicModel` and `ModelBuilder`, for models that are read or built at run time, and sizes that come at run time. It links the model compiler. |
//! | `serde` | Results that serialise, and `Solver::checkpoint` |
//! | `mpi` | `World` and `Solver::world`, for one search on several machines. It needs an MPI library, and libclang to build. |
//! | `indicatif` | `Solver::progress_bar` |
//! | `inari` | Conversions, and `Solutions::verify`. It builds GMP and MPFR, and on x86-64 needs `-Ctarget-cpu=haswell`. |
//! | `quick-mpfr` | `inari`, without running the test suites of GMP and MPFR |
//! | `portable` | Plain Rust in place of vector instructions |

mod algebra;
mod boxes;
mod clock;
mod contract;
#[cfg(feature = "dynamic")]
mod dynamic;
mod error;
mod linear;
mod macros;
mod model;
mod output;
mod ranges;
mod results;
pub mod sat;
mod search;
mod solver;
#[cfg(feature = "inari")]
mod verify;

pub use boxes::{Cluster, Clustering, Clusters, ExtremeVertices};
pub use constraint_interval::{Affine, Division, Interval, IntervalError, Regularity};
pub use contract::toolbox as contractors;
pub use contract::{CancelToken, Context, Contractor, Evaluator, Outcome, Strategy};
#[cfg(feature = "dynamic")]
pub use dynamic::{DynamicModel, builder, builder::ModelBuilder};
#[cfg(feature = "serde")]
pub use error::CheckpointProblem;
pub use error::{AxisVariable, Error, FigureError, VerticesError};
pub use linear::systems as linear_systems;
pub use model::{HasClaim, HasObjective, Model, Param};
pub use num_complex::Complex;
pub use output::Figure;
#[cfg(feature = "serde")]
pub use output::ResultSeed;
pub use ranges::{Enclosures, Estimate, Output};
pub use results::{
    Location, Optimum, OutputRange, OwnedSolution, Paving, Proof, Solution, Solutions,
    SolutionsIter, Verdict,
};
#[cfg(feature = "mpi")]
pub use search::ranks::World;
#[cfg(feature = "serde")]
pub use search::saving::FailedSave;
pub use search::{Bisector, PavingMethod, Progress, SearchOrder, Statistics, Status, StopReason};
pub use solver::{LazySolutions, Solver, Workspace};
#[cfg(feature = "inari")]
pub use verify::Verification;

/// What most programs need.
pub mod prelude {
    #[doc(no_inline)]
    pub use crate::{
        Error, Interval, Optimum, Paving, Proof, Solutions, Solver, Status, Verdict, definitions,
        include_model, model,
    };
}

/// For generated code alone. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::__if_dynamic as if_dynamic;
    #[cfg(feature = "dynamic")]
    pub use crate::dynamic::Blueprint;
    pub use crate::model::{
        Argument, Compiled, LazyStructure, Pack, Planned, Sides, Structure, kernel,
    };
    pub use constraint_macros::{definitions, include_model, model};
    pub use std::{sync::Arc, vec::Vec};
    #[cfg(feature = "inari")]
    pub use {
        crate::verify::pass::Pass,
        constraint_interval::{Inari, Native},
    };
}
