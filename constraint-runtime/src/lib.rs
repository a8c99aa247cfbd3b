//! Solves nonlinear constraints over the reals with proof.

mod boxes;
mod contract;
pub mod contractors;
mod error;
mod evaluator;
mod lazy;
mod linear;
pub mod linear_systems;
mod macros;
mod model;
mod optimum;
mod output;
mod paving;
mod ranges;
pub mod sat;
mod search;
mod solutions;
mod solver;
#[cfg(feature = "inari")]
mod verify;
mod workspace;

pub use boxes::{Cluster, Clustering, Clusters, ExtremeVertices, VerticesError};
pub use constraint_interval::{Affine, Division, Interval, IntervalError, Regularity};
pub use contract::{CancelToken, Context, Contractor, Outcome, Strategy};
pub use error::Error;
pub use evaluator::Evaluator;
pub use lazy::{LazySolutions, OwnedSolution};
pub use model::{HasObjective, Model, Param};
pub use optimum::Optimum;
pub use output::{Figure, FigureError, Variable};
pub use paving::{Location, Paving};
pub use ranges::{Enclosures, Estimate, Output, OutputRange};
#[cfg(feature = "mpi")]
pub use search::World;
pub use search::{Bisector, PavingMethod, Progress, SearchOrder, Statistics, Status, StopReason};
#[cfg(feature = "serde")]
pub use search::{CheckpointProblem, FailedSave};
pub use solutions::{Solution, Solutions, SolutionsIter};
pub use solver::Solver;
#[cfg(feature = "inari")]
pub use verify::Verification;
pub use workspace::Workspace;

/// What most programs need.
pub mod prelude {
    pub use crate::{Error, Interval, Optimum, Paving, Solutions, Solver, Status, include_model, model};
}

/// For generated code alone. It changes without notice.
#[doc(hidden)]
pub mod __private {
    pub use crate::model::{Compiled, LazyStructure, Pack, Structure, Unpack, kernel};
    pub use constraint_macros::{include_model, model};
    #[cfg(feature = "inari")]
    pub use {
        crate::verify::pass::Pass,
        constraint_interval::{Inari, Native},
    };
}
