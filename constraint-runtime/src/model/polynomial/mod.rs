//! Nodes of the graph multiplied out: whole equations, or as far as they are linear or quadratic.

mod equations;
mod expansion;
mod number;
mod quadratic;
mod univariate;

pub(crate) use equations::Equations;
pub(crate) use expansion::{Expansion, TERM_WORK};
pub(crate) use number::Number;
pub(crate) use quadratic::{Quadratic, WeightedSquare};
pub(crate) use univariate::Univariate;
