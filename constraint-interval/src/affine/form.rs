//! The revised affine form of Vu (2005), its sum and its product.

use super::symbols::paired;
use crate::linearization::Line;
use crate::{Interval, point, round, span, times_point};
use std::fmt;

/// A quantity `x₀ + x₁ε₁ + … + xₙεₙ ± e`, in the revised affine arithmetic of Vu (2005).
///
/// Each numbered noise symbol `ε` stands for one unknown number in `[-1, 1]`, the same in every
/// form that has it. So forms keep the linear dependencies that intervals lose. Rounding and
/// nonlinear terms go to the one error radius `e`, so no operation makes a new symbol, and each
/// takes time linear in the number of symbols.
///
/// For all values of the symbols, the result of an operation encloses its exact value wherever that
/// is defined. A form that is known to be defined nowhere is empty, as is an `f64` operand that is
/// not finite.
///
/// ```
/// # use constraint_interval as constraint_runtime;
/// use constraint_runtime::{Affine, Interval};
///
/// let range = Interval::new(0.0, 1.0)?;
/// let x = Affine::variable(1, range);
/// let y = &x * (&x - 1.0);
/// assert_eq!(format!("{x:.1}"), "0.5 + 0.5ε1 ± 0.0");
///
/// // The true range is [-0.25, 0], where intervals give [-1, 0].
/// assert!(y.range().contains(-0.25) && y.range().wid() < 0.2501);
/// assert!((range * (range - Interval::ONE)).wid() >= 1.0);
/// # Ok::<(), constraint_interval::IntervalError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Affine {
    /// `x₀ ± e`.
    offset: Interval,
    /// Symbols in rising order, with finite coefficients other than zero. There are none unless the
    /// offset is bounded.
    terms: Vec<(usize, f64)>,
}

impl Affine {
    /// An unknown that covers `range` as the noise symbol numbered `symbol` goes from -1 to 1.
    ///
    /// An unbounded range gives a form without the symbol.
    pub fn variable(symbol: usize, range: Interval) -> Self {
        if !range.is_common_interval() {
            return range.into();
        }
        Self::rounded(point(range.mid()), [(symbol, point(range.rad()))])
    }

    /// The central value `x₀`; NaN if the form is empty.
    pub fn center(&self) -> f64 {
        self.offset.mid()
    }

    /// The error radius `e`, which may be infinite; NaN if the form is empty.
    pub fn error(&self) -> f64 {
        self.offset.rad()
    }

    /// The coefficient of a noise symbol, which is 0 if the form does not have it.
    pub fn coefficient(&self, symbol: usize) -> f64 {
        self.terms
            .binary_search_by_key(&symbol, |term| term.0)
            .map_or(0.0, |at| self.terms[at].1)
    }

    /// The noise symbols in rising order, each with its coefficient.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (usize, f64)> {
        self.terms.iter().copied()
    }

    /// An interval around all the values of the form.
    pub fn range(&self) -> Interval {
        sum(self.offset, within(self.spread()))
    }

    /// Whether the form has no value.
    pub fn is_empty(&self) -> bool {
        self.offset.is_empty()
    }

    /// `weights[0] * self + weights[1] * other + offset`.
    pub(super) fn combine(&self, weights: [f64; 2], other: &Self, offset: Interval) -> Self {
        let offset = sum(
            offset,
            sum(
                weighted(self.offset, weights[0]),
                weighted(other.offset, weights[1]),
            ),
        );
        Self::rounded(offset, self.weighted_terms(weights, other))
    }

    /// The product in linear time: `ε²` lies in `[0, 1]`, so half of each square term moves the
    /// centre.
    pub(super) fn product(&self, other: &Self) -> Self {
        if !(self.offset.is_common_interval() && other.offset.is_common_interval()) {
            return (self.range() * other.range()).into();
        }
        let (mut squares, mut magnitudes) = (Interval::ZERO, Interval::ZERO);
        for (_, x, y) in paired(&self.terms, &other.terms) {
            let half = times_point(times_point(point(x), y), 0.5);
            squares += half;
            magnitudes += half.abs();
        }
        // The products of different symbols are bounded by all products, less the squares.
        let spreads = [self.spread(), other.spread()];
        let quadratic = round::sub_up(round::mul_up(spreads[0], spreads[1]), magnitudes.inf());
        let (x, y) = (point(self.center()), point(other.center()));
        let errors = within(self.error()) * (y + within(spreads[1]) + within(other.error()))
            + within(other.error()) * (x + within(spreads[0]));
        let offset = x * y + squares + within(quadratic) + errors;
        Self::rounded(
            offset,
            self.weighted_terms([other.center(), self.center()], other),
        )
    }

    /// `line.slope * self + line.offset`.
    pub(super) fn along(&self, line: Line) -> Self {
        self.combine([line.slope, 0.0], &Self::default(), line.offset)
    }

    /// Picks a coefficient from each enclosure, and moves what that may miss to the offset.
    pub(super) fn rounded(
        mut offset: Interval,
        exact: impl IntoIterator<Item = (usize, Interval)>,
    ) -> Self {
        let mut terms = Vec::new();
        for (symbol, coefficient) in exact {
            offset = sum(offset, within(coefficient.rad()));
            terms.extend(Some((symbol, coefficient.mid())).filter(|term| term.1 != 0.0));
        }
        let form = Self { offset, terms };
        if offset.is_common_interval() {
            form
        } else {
            form.range().into()
        }
    }

    /// At least the sum of the coefficients' magnitudes.
    fn spread(&self) -> f64 {
        self.terms
            .iter()
            .fold(0.0, |sum, term| round::add_up(sum, term.1.abs()))
    }

    fn weighted_terms<'a>(
        &'a self,
        weights: [f64; 2],
        other: &'a Self,
    ) -> impl Iterator<Item = (usize, Interval)> {
        let weigh = move |(symbol, x, y)| {
            (
                symbol,
                sum(
                    weighted(point(x), weights[0]),
                    weighted(point(y), weights[1]),
                ),
            )
        };
        paired(&self.terms, &other.terms).map(weigh)
    }
}

/// From `-radius` to `radius`.
fn within(radius: f64) -> Interval {
    span(-radius, radius)
}

/// `x + y`, without the widening that would spoil exact sums.
fn sum(x: Interval, y: Interval) -> Interval {
    if x.is_empty() || y.is_empty() {
        return Interval::EMPTY;
    }
    span(
        round::add_down(x.inf(), y.inf()),
        round::add_up(x.sup(), y.sup()),
    )
}

/// `x * weight`, exactly where that is plain, so that `x - x` cancels.
fn weighted(x: Interval, weight: f64) -> Interval {
    match weight {
        1.0 => x,
        -1.0 => -x,
        _ if x == Interval::ZERO => x,
        _ => times_point(x, weight),
    }
}

/// The number 0.
impl Default for Affine {
    fn default() -> Self {
        Interval::ZERO.into()
    }
}

/// Some member of the interval, tied to no noise symbol.
impl From<Interval> for Affine {
    fn from(offset: Interval) -> Self {
        Self {
            offset,
            terms: Vec::new(),
        }
    }
}

/// The number exactly, or the empty form if it is not finite.
impl From<f64> for Affine {
    fn from(value: f64) -> Self {
        point(value).into()
    }
}

/// Writes `10 + 5ε1 - 8ε2 ± 4`, with each number rounded to nearest. An empty or unbounded form
/// shows its range.
impl fmt::Display for Affine {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.offset.is_common_interval() {
            return self.offset.fmt(formatter);
        }
        let number = |value: f64| match formatter.precision() {
            Some(digits) => format!("{value:.digits$}"),
            None if value != 0.0 && !(1e-5..1e16).contains(&value.abs()) => format!("{value:e}"),
            None => value.to_string(),
        };
        let mut text = number(self.center());
        for (symbol, coefficient) in self.terms() {
            text += &format!(
                " {} {}ε{symbol}",
                if coefficient < 0.0 { '-' } else { '+' },
                number(coefficient.abs())
            );
        }
        let error = number(self.error());
        write!(formatter, "{text} ± {error}")
    }
}
