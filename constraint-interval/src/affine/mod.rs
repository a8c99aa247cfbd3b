//! Affine arithmetic, and the linear enclosures of functions that it rests on.

mod form;
mod functions;
mod operators;
mod symbols;
#[cfg(test)]
mod tests;
mod variants;

pub use crate::linearization::{Line, Plane};
pub use form::Affine;
pub use variants::{AffineArithmetic, GeneralForm};
