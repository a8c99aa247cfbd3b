//! Affine arithmetic, and the linear enclosures of functions that it rests on.

mod form;
mod line;
mod operators;
mod plane;
mod taylor;
#[cfg(test)]
mod tests;

pub use form::Affine;
pub use line::Line;
pub use plane::Plane;
