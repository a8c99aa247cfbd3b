//! The quotient and the reciprocal. The kernel has their enclosure, and `division` the other
//! meanings of a divisor that holds zero.

use super::rules::{BinaryRules, Builder, Definedness, ErrorBound, ExactNumber, Operand};
use super::support::generic::or_else;
use crate::linearization::{Chord, Line, Operands, Plane, Term};
use crate::{Backend, BinaryFunction, Interval, Regularity, point, times_point};
use std::cmp::Ordering::Equal;

/// Why a quotient has no value.
pub const DIVISION_BY_ZERO: &str = "division by zero";

impl Interval {
    /// `1 / self`.
    #[inline]
    #[must_use]
    pub fn recip(self) -> Self {
        Self::ONE / self
    }
}

pub(crate) struct Div;

impl BinaryRules for Div {
    const IS_TOTAL: bool = false;
    const IS_COSTLY: bool = false;
    const ERROR_BOUND: ErrorBound = ErrorBound::ulps(3);

    #[cfg(feature = "inari")]
    fn reference(a: inari::Interval, b: inari::Interval) -> inari::Interval {
        a / b
    }

    #[inline(always)]
    fn approximate(a: f64, b: f64) -> f64 {
        if b != 0.0 { a / b } else { f64::NAN }
    }

    #[inline(always)]
    fn approximate_derivatives(_: f64, b: f64, value: f64) -> (f64, f64) {
        (1.0 / b, -value / b)
    }

    #[inline(always)]
    fn reverse<B: Backend>(a: B, b: B, result: B) -> (B, B) {
        // Narrowing the divisor by the narrowed dividend would gain nothing, and make it wait.
        (a.meet(result.times(b)), b.times_rev(result, a))
    }

    #[inline(always)]
    fn derivatives<B: Backend>(_: B, b: B, value: B) -> (B, B) {
        let inverse = or_else(
            B::exact(1.0).binary(BinaryFunction::Div, b),
            Interval::ENTIRE,
        );
        (inverse, value.times(inverse).negated())
    }

    fn symbolic_derivative<E: Builder>(
        e: &mut E,
        [_, b]: [E::Expr; 2],
        value: E::Expr,
        by: Operand,
    ) -> Option<E::Expr> {
        let numerator = match by {
            Operand::First => e.number(1.0),
            Operand::Second => e.negated(value),
        };
        e.binary(BinaryFunction::Div, numerator, b)
    }

    fn plane(a: Interval, b: Interval) -> Option<Plane> {
        if !(a.is_common_interval() && b.is_common_interval()) || b.contains(0.0) {
            return None;
        }
        // The slopes of the chords through the middle of the box.
        let inverses: [f64; 2] = [1.0 / b.inf(), 1.0 / b.sup()];
        let slopes: [f64; 2] = [
            0.5 * (inverses[0] + inverses[1]),
            -a.mid() * inverses[0] * inverses[1],
        ];
        // What the plane leaves is linear in the dividend, and so is extreme at one of its ends.
        let rest = |end: f64| {
            quotient_less_line(point(end), b, slopes[1]) - times_point(point(end), slopes[0])
        };
        (slopes.iter().all(|slope| slope.is_finite())).then(|| Plane {
            slopes,
            offset: rest(a.inf()).convex_hull(rest(a.sup())),
        })
    }

    #[inline(always)]
    fn regularity(_: Interval, b: Interval) -> Regularity {
        Regularity::on_open_domain(!b.contains(0.0))
    }

    fn defined_at<X: ExactNumber>(_: &X, b: &X) -> Definedness {
        match b.sign() {
            Some(Equal) => Definedness::Undefined(DIVISION_BY_ZERO),
            Some(_) => Definedness::Defined,
            None => Definedness::Unknown,
        }
    }

    fn exact_value<X: ExactNumber>(_: &X, _: &X) -> Option<X> {
        None
    }
}

impl Line {
    /// Encloses `1 / x` on `range`.
    pub fn of_reciprocal(range: Interval) -> Self {
        if range.contains(0.0) {
            return Self::flat(range.recip());
        }
        Chord::new(range, Interval::recip).line_by_residual(|slope| {
            // The derivative is `-value^2`, and the residual there is twice the value.
            let value = point(-slope).sqrt();
            let value = if range.inf() > 0.0 { value } else { -value };
            (value.recip(), value + value)
        })
    }
}

/// The range of `x / y - slope * y` for `y` in a bounded `range` without 0.
fn quotient_less_line(x: Interval, range: Interval, slope: f64) -> Interval {
    let at = |y: Interval| x / y - times_point(y, slope);
    let at_ends: Interval = at(point(range.inf())).convex_hull(at(point(range.sup())));
    if slope == 0.0 {
        return at_ends;
    }
    // Its derivative is 0 only where `y^2` is `-x / slope`, and both terms are equal there.
    let distance: Interval = (-x / point(slope)).sqrt();
    let stationary: Interval = range.intersection(if range.inf() > 0.0 {
        distance
    } else {
        -distance
    });
    let term: Interval = times_point(stationary, -slope);
    at_ends.convex_hull(term + term)
}

/// `x / y`, as `x` times the reciprocal of `y`.
pub(super) fn quotient_term(operands: &Operands, x: Term, y: Term) -> Term {
    let reciprocal = Term {
        plane: operands.apply(Line::of_reciprocal, y),
        range: y.range.recip(),
    };
    operands.product(x, reciprocal)
}
