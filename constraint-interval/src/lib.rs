//! Interval and affine arithmetic. Use it through `constraint-runtime`: only what that crate exports is stable.

mod arithmetic;
mod decimal;
mod division;
mod float;
mod function;
mod interval;
mod kernel;
mod lanes;
mod operators;
pub mod round;
mod simd;

pub use arithmetic::{Arithmetic, Backend};
pub use decimal::{format_down, format_up};
pub use division::Division;
pub use function::{BinaryFunction, Function, Regularity};
pub use interval::{Interval, IntervalError, point, span, whole_part};
pub use operators::times_point;
pub use simd::with_wide_vectors;
