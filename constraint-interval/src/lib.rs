//! Interval and affine arithmetic. Use it through `constraint-runtime`: only what that crate
//! exports is stable.
//!
//! Each layer imports only those before it: `simd` and `round`; the `kernel`; [`Interval`] and its
//! operators; the `function_list` and the traits of `arithmetic`; `linearization`; the `functions`;
//! and last the back ends and affine forms.

pub mod affine;
mod arithmetic;
mod backend;
mod decimal;
mod division;
#[cfg(feature = "serde")]
pub mod exact_float;
mod function_list;
mod functions;
mod interval;
mod kernel;
mod linearization;
mod operators;
mod regularity;
pub mod round;
mod simd;

pub use affine::Affine;
pub use arithmetic::{Arithmetic, Backend};
#[cfg(feature = "inari")]
pub use backend::Inari;
pub use backend::{Native, Portable, Vector};
pub use decimal::{format_down, format_up};
pub use division::Division;
pub use function_list::{BinaryFunction, Function};
pub use functions::{
    DIVISION_BY_ZERO, Definedness, Domain, ErrorBound, ExactNumber, ExpressionBuilder, Operand,
    TaylorRemainder, ZERO_TO_NEGATIVE_POWER, sin_cos,
};
pub use interval::{Interval, IntervalError, point, rough_overlap, rough_width, span, whole_part};
pub use operators::times_point;
pub use regularity::Regularity;
pub use simd::with_wide_vectors;
