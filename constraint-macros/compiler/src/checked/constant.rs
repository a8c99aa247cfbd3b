//! Real numbers known at compile time.

/// One real number: exact where it is rational, else enclosed.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Constant;
