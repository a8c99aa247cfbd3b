//! Figures and files made from results.

#[cfg(feature = "indicatif")]
mod bar;
mod csv;
pub(crate) mod optimum;
#[cfg(feature = "serde")]
mod records;
mod solutions;
mod svg;
pub(crate) mod table;

pub(crate) use csv::write_csv;
pub(crate) use svg::Mark;
pub use svg::{AxisVariable, Figure, FigureError};
