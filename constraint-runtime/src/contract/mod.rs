//! Contractors: operators that shrink a box and lose no solution.

mod automatic;
mod combinators;
mod context;
mod contractor;
mod disjunction;
mod evaluator;
mod gain;
mod linear_program;
mod linearized;
mod meter;
mod newton;
mod problem;
mod propagation;
mod pruner;
mod quantifiers;
mod relaxation;
mod shaving;
mod shooting;
mod square;
mod stop;
mod strategy;
pub mod toolbox;
mod touching;
mod unbounded;

pub use context::Context;
pub(crate) use context::FINEST_PRECISION;
pub use contractor::{Contractor, Outcome};
pub(crate) use disjunction::{Disjunctions, case_on};
pub use evaluator::Evaluator;
pub(crate) use gain::{Yield, bits_gained};
pub(crate) use meter::Meter;
pub(crate) use newton::{Isolation, Newton};
pub(crate) use problem::Problem;
pub(crate) use propagation::{Propagator, Ranges};
pub(crate) use pruner::Pruner;
pub(crate) use quantifiers::{Separator, share_of_size};
pub(crate) use relaxation::Relaxation;
pub(crate) use square::Square;
pub use stop::CancelToken;
pub(crate) use stop::StopSignal;
pub use strategy::Strategy;
pub(crate) use touching::TouchTest;
pub(crate) use unbounded::{
    Cost, Minimum, Tangency, UnboundedBox, bound_first_box, has_vast_side, is_vast,
};
