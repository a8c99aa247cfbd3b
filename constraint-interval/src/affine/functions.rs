//! The functions of an affine form: each is replaced by its line or plane on the form's range.

use super::form::Affine;
use crate::linearization::{Line, Plane};
use crate::unary_functions;
use crate::{BinaryFunction, Function, Interval, point};

macro_rules! methods {
    ({} $($(#[$doc:meta])* $variant:ident = $name:ident in $family:ident;)*) => {$(
        $(#[$doc])*
        #[must_use]
        pub fn $name(&self) -> Self {
            self.along(Line::of(Function::$variant, self.range()))
        }
    )*};
}

impl Affine {
    /// The square, which is tighter than the product with itself.
    #[must_use]
    pub fn sqr(&self) -> Self {
        self.powi(2)
    }

    /// `1 / self`.
    #[must_use]
    pub fn recip(&self) -> Self {
        self.along(Line::of_reciprocal(self.range()))
    }

    /// A whole power of any base, except 0 to a negative power.
    #[must_use]
    pub fn powi(&self, exponent: i32) -> Self {
        let range = self.range();
        if exponent >= 0 {
            return self.along(Line::of_power(exponent.unsigned_abs(), range));
        }
        if range.contains(0.0) {
            return range.powi(exponent).into();
        }
        let magnitude = self.abs();
        let power = magnitude.along(Line::of_real_power(point(exponent.into()), range.abs()));
        if exponent % 2 != 0 && range.inf() < 0.0 {
            -power
        } else {
            power
        }
    }

    unary_functions!(methods! {});

    /// `self` to the power `other`, which needs a base above 0, or 0 with an exponent above 0.
    #[must_use]
    pub fn pow(&self, other: &Self) -> Self {
        self.binary(BinaryFunction::Pow, other)
    }

    /// The angle in (-π, π] of the point with ordinate `self` and abscissa `other`.
    #[must_use]
    pub fn atan2(&self, other: &Self) -> Self {
        self.binary(BinaryFunction::Atan2, other)
    }

    /// The distance of the point `(self, other)` from the origin.
    #[must_use]
    pub fn hypot(&self, other: &Self) -> Self {
        self.binary(BinaryFunction::Hypot, other)
    }

    /// The smaller of the two.
    #[must_use]
    pub fn min(&self, other: &Self) -> Self {
        self.binary(BinaryFunction::Min, other)
    }

    /// The larger of the two.
    #[must_use]
    pub fn max(&self, other: &Self) -> Self {
        self.binary(BinaryFunction::Max, other)
    }

    /// The tighter of two enclosures. One is the plane of the quotient on both ranges. The other
    /// is `q + (self - q other) / other` for the quotient `q` of the centres (Kolev 2002), in which
    /// what the two share cancels, so that `x / x` is 1.
    pub(super) fn quotient(&self, other: &Self) -> Self {
        let direct: Self = self.binary(BinaryFunction::Div, other);
        let ratio: f64 = self.center() / other.center();
        if !ratio.is_finite() || other.range().contains(0.0) {
            return direct;
        }
        let rest: Self = self.combine([1.0, -ratio], other, Interval::ZERO);
        let shifted: Self = rest.product(&other.recip()) + ratio;
        if shifted.error() < direct.error() {
            shifted
        } else {
            direct
        }
    }

    fn binary(&self, function: BinaryFunction, other: &Self) -> Self {
        let Plane { slopes, offset } = Plane::of(function, self.range(), other.range());
        self.combine(slopes, other, offset)
    }
}
