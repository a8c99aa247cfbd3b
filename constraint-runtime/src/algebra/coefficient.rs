//! The two kinds of coefficient: enclosed, and exact.

use constraint_interval::{Interval, point};
use constraint_ir::Rational;

/// An operation gives `None` if its result is too large.
pub(crate) trait Coefficient: Clone {
    const ONE: Self;

    /// Only if it is proved to be.
    fn is_zero(&self) -> bool;
    fn plus(&self, other: &Self) -> Option<Self>;
    fn times(&self, other: &Self) -> Option<Self>;
    fn reciprocal(&self) -> Option<Self>;
}

/// The product of two floats is a float if their significands have this many trailing zeros in all.
const SPARE_BITS: u32 = f64::MANTISSA_DIGITS;

/// An exact result stays a point, so that terms can cancel.
impl Coefficient for Interval {
    const ONE: Self = Self::ONE;

    fn is_zero(&self) -> bool {
        *self == Self::ZERO
    }

    fn plus(&self, other: &Self) -> Option<Self> {
        let (a, b): (f64, f64) = (self.inf(), other.inf());
        // Taking the larger operand from the rounded sum is exact (Dekker 1971).
        let is_exact: bool = (a + b) - a == b && (a + b) - b == a;
        match is_exact && self.is_singleton() && other.is_singleton() {
            true => Some(point(a + b)),
            false => bounded(*self + *other),
        }
    }

    fn times(&self, other: &Self) -> Option<Self> {
        let (a, b): (f64, f64) = (self.inf(), other.inf());
        let zeros = |value: f64| value.to_bits().trailing_zeros().min(SPARE_BITS - 1);
        let is_exact: bool = (a * b).is_normal()
            && (zeros(a) + zeros(b) >= SPARE_BITS || a.abs() == 1.0 || b.abs() == 1.0);
        match is_exact && self.is_singleton() && other.is_singleton() {
            true => Some(point(a * b)),
            false if self.is_zero() || other.is_zero() => Some(Self::ZERO),
            false => bounded(*self * *other),
        }
    }

    fn reciprocal(&self) -> Option<Self> {
        bounded(self.recip())
    }
}

fn bounded(value: Interval) -> Option<Interval> {
    value.is_common_interval().then_some(value)
}

impl Coefficient for Rational {
    const ONE: Self = Self::whole(1);

    fn is_zero(&self) -> bool {
        self.sign().is_eq()
    }

    fn plus(&self, other: &Self) -> Option<Self> {
        self.plus(other)
    }

    fn times(&self, other: &Self) -> Option<Self> {
        self.times(other)
    }

    fn reciprocal(&self) -> Option<Self> {
        self.reciprocal()
    }
}

/// A scale that changes no digit, for the exponent of a normal float.
pub(super) fn power_of_two(exponent: i64) -> f64 {
    f64::from_bits(((exponent + 1023) as u64) << 52)
}
