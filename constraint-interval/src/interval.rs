//! The public interval type.

/// A closed set of reals between two bounds, possibly unbounded or empty.
#[derive(Clone, Copy, Debug, PartialEq)]
#[repr(C, align(16))]
pub struct Interval([f64; 2]);
