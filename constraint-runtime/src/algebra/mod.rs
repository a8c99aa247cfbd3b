//! Polynomials with real coefficients, and where their real roots can lie. Nothing here knows about
//! models.

mod bernstein;
mod coefficient;
mod groebner;
mod homotopy;
mod monomial;
mod polynomials;
#[cfg(test)]
mod tests;

pub(crate) use bernstein::{Isolator, Piece};
pub(crate) use coefficient::Coefficient;
pub(crate) use groebner::Eliminator;
pub(crate) use homotopy::{Counting, RootCount};
pub(crate) use monomial::{MOST_VARIABLES, Monomial};
pub(crate) use polynomials::Polynomials;
