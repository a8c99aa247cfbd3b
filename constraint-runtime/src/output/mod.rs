//! Figures and files made from results.

mod csv;
pub(crate) mod optimum;
mod solutions;
mod svg;
pub(crate) mod table;

pub(crate) use csv::write_csv;
pub(crate) use svg::Mark;
pub use svg::{Figure, FigureError, Variable};
