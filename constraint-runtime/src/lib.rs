//! Solves nonlinear constraints over the reals with proof.

pub use constraint_interval::Interval;
