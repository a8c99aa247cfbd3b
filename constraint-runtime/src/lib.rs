//! Solves nonlinear constraints over the reals with proof.

mod boxes;
mod linear;
mod output;

pub use constraint_interval::Interval;
