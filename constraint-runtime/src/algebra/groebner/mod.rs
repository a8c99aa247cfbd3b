//! Eliminants: polynomials in one variable that are 0 at every root of a system.
//!
//! Buchberger's algorithm runs modulo a prime first, to see which pairs matter and which variables
//! have an eliminant. It then runs in whole numbers, on those alone (Traverso 1988). Every
//! polynomial of that run is a combination of the equations, so an unlucky prime can only lose the
//! result.

mod basis;
mod eliminant;
mod eliminator;
mod ring;
mod row;
#[cfg(test)]
mod tests;

pub(crate) use eliminator::Eliminator;
