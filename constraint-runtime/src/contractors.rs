//! The pruning methods that a [`Strategy`](crate::Strategy) can be made of.

pub use crate::contract::toolbox::Method;
