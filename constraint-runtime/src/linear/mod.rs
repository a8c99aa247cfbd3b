//! Linear algebra and linear programming, on plain slices. Nothing here knows about models.

mod ball;
mod constraints;
pub(crate) mod dense;
pub(crate) mod elimination;
pub(crate) mod exact_simplex;
mod interrupt;
pub(crate) mod lanes;
mod outcome;
mod pattern;
pub(crate) mod projection;
pub(crate) mod rectangular;
pub(crate) mod rows;
mod select;
pub(crate) mod simplex;
mod sparse;
pub(crate) mod sparse_simplex;
mod square;
pub(crate) mod symmetric;
pub mod systems;
#[cfg(test)]
mod tests;

pub(crate) use interrupt::ShouldContinue;
pub(crate) use outcome::NewtonOutcome;
pub(crate) use pattern::Pattern;
pub(crate) use select::Selector;
pub(crate) use sparse::blocks::triangular_blocks;
#[cfg(feature = "inari")]
pub(crate) use sparse::eliminate;
pub(crate) use square::SquareSolver;
