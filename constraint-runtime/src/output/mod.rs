//! Figures and files made from results.

mod csv;

pub(crate) use csv::write_csv;
