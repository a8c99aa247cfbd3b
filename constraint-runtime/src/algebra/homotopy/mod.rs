//! Encloses all real roots of a square system by counting its complex ones.
//!
//! The mixed volume of the supports, each with the origin, bounds the number of isolated complex
//! roots (Bernstein 1975; Li and Wang 1996). A polyhedral homotopy (Huber and Sturmfels 1995)
//! follows that many paths in floating point, and a simple root is proved at the end of each. If
//! these all differ, there is no other root, isolated or not. For near any other there would be a
//! point `z` with a regular Jacobian, since its determinant is a polynomial that is not 0. The
//! system `f - f(z)` would have that root, and keep all the simple ones, which is one too many.
//!
//! The proof rests on `certificate`, `krawczyk` and `ends`. A fault elsewhere can only lose it.

mod cells;
mod certificate;
mod complex;
mod count;
mod ends;
mod follower;
mod krawczyk;
mod lanes;
mod start;
mod step;
mod supports;
#[cfg(test)]
mod tests;
mod tracker;

pub(crate) use count::{Counting, RootCount};
