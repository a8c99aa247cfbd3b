//! The pruning methods that a [`Strategy`](crate::Strategy) can be made of, and the enclosures and
//! tests behind them.
//!
//! ```
//! use constraint_runtime::contractors::Method;
//! use constraint_runtime::{Evaluator, prelude::*};
//!
//! model! {
//!     struct Wedge {
//!         var x in 0..=10;
//!         var y in 0..=10;
//!         x + y == 2;
//!         x <= y <= x + 1;
//!     }
//! }
//!
//! let mut wedge = Evaluator::new(&Wedge::new())?;
//! let domain = wedge.domain();
//! let hull = wedge.contract_with(&Method::Hc4.into(), &domain)?.expect("it has solutions");
//! let shaved = wedge.contract_with(&Method::Kb(3).into(), &domain)?.expect("it has solutions");
//! assert!(hull[0].contains(2.0) && shaved[0].sup() < 1.1);
//! # Ok::<(), Error>(())
//! ```

// All methods read their constraints from the scope's roots and limits. A function here that
// returns `bool` returns false only if the box is proved to hold no solution.

mod acid;
mod centred;
mod chaotic;
mod cird;
mod curves;
mod domination;
mod method;
mod operators;
mod polytope;
mod primitives;
mod quantities;
mod ranges;
mod revise;
mod series;
mod slicing;
mod slopes;
mod taylor;

pub use centred::CenteredForm;
pub(crate) use centred::Expansion;
pub use chaotic::FairOrder;
pub(crate) use cird::residual_forms;
pub use cird::{CirdScheme, Pruning};
pub use constraint_interval::affine::AffineArithmetic;
pub use method::Method;
pub use operators::Existence;
pub(crate) use operators::NewtonOperators;
