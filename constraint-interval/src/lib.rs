//! Interval and affine arithmetic. Use it through `constraint-runtime`: only what that crate exports is stable.

mod arithmetic;
mod function;
mod interval;

pub use arithmetic::{Arithmetic, Backend};
pub use function::{BinaryFunction, Function, Regularity};
pub use interval::Interval;
