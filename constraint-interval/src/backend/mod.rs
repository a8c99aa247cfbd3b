//! The implementations of [`Arithmetic`](crate::Arithmetic) and [`Backend`](crate::Backend).

mod float;
#[cfg(feature = "inari")]
mod reference;
mod widening;

#[cfg(feature = "inari")]
pub use reference::Inari;
pub use widening::{Native, Portable, Vector};
