//! Power series in several variables, cut off at an order.

use constraint_interval::{Function, Interval, point};
use std::ops::Range;

/// The terms of all series together are at most so many.
const MOST_TERMS: usize = 1 << 18;
/// A monomial has room for so many factors.
pub(super) const HIGHEST_DEGREE: usize = 7;

/// Its variables, each counted from 1, in falling order and then zeros.
type Monomial = [u16; HIGHEST_DEGREE];
const ONE: Monomial = [0; HIGHEST_DEGREE];

/// The places of its terms, which ascend. The first is the constant.
pub(super) type Series = Range<usize>;

/// Arithmetic on the terms of degree below an order. An operation gives `None` if they are too
/// many.
#[derive(Default)]
pub(super) struct SeriesArithmetic {
    order: usize,
    terms: Vec<(Monomial, Interval)>,
    /// The terms that have been handled, for the caller to take.
    pub work: u64,
}

impl SeriesArithmetic {
    /// Forgets all series. The order is from 1 to one above the highest degree.
    pub fn reset(&mut self, order: usize) {
        self.order = order;
        self.terms.clear();
    }

    /// The constant term.
    pub fn value(&self, series: &Series) -> Interval {
        self.terms[series.start].1
    }

    /// The sum of the magnitudes of all other coefficients.
    pub fn variation(&self, series: &Series) -> Interval {
        (self.terms[series.start + 1..series.end].iter())
            .fold(Interval::ZERO, |sum, term| sum + term.1.abs())
    }

    pub fn constant(&mut self, value: Interval) -> Series {
        self.terms.push((ONE, value));
        self.terms.len() - 1..self.terms.len()
    }

    /// `value + slope * variable`.
    pub fn line(&mut self, value: Interval, slope: Interval, variable: usize) -> Option<Series> {
        let (start, mut monomial): (usize, Monomial) = (self.constant(value).start, ONE);
        monomial[0] = u16::try_from(variable + 1).ok()?;
        self.terms
            .extend((self.order > 1).then_some((monomial, slope)));
        Some(start..self.terms.len())
    }

    /// `offset` and the multiples of some series.
    pub fn sum(
        &mut self,
        offset: Interval,
        parts: impl IntoIterator<Item = Option<(Interval, Series)>>,
    ) -> Option<Series> {
        let start: usize = self.constant(offset).start;
        for part in parts {
            let (scale, series): (Interval, Series) = part?;
            self.afford(series.len())?;
            for place in series {
                self.terms
                    .push((self.terms[place].0, scale * self.terms[place].1));
            }
        }
        Some(self.collect_from(start))
    }

    pub fn times(&mut self, a: &Series, b: &Series) -> Option<Series> {
        self.afford(a.len().saturating_mul(b.len()))?;
        let start: usize = self.constant(Interval::ZERO).start;
        for (left, right) in a
            .clone()
            .flat_map(|left| b.clone().map(move |right| (left, right)))
        {
            let ((left, x), (right, y)) = (self.terms[left], self.terms[right]);
            let [first, second] =
                [left, right].map(|own| own.partition_point(|&variable| variable > 0));
            if first + second < self.order {
                let mut monomial: Monomial = left;
                monomial[first..first + second].copy_from_slice(&right[..second]);
                monomial.sort_unstable_by(|a, b| b.cmp(a));
                self.terms.push((monomial, x * y));
            }
        }
        Some(self.collect_from(start))
    }

    /// For an `exponent` of 1 or more.
    pub fn power(&mut self, base: &Series, exponent: u32) -> Option<Series> {
        (0..exponent.ilog2())
            .rev()
            .try_fold(base.clone(), |half, bit| {
                let square: Series = self.times(&half, &half)?;
                match exponent >> bit & 1 {
                    1 => self.times(&square, base),
                    _ => Some(square),
                }
            })
    }

    /// `None` unless `function` is the exponential, or a sine or cosine of either kind.
    pub fn through(&mut self, function: Function, operand: &Series) -> Option<Series> {
        let at: Interval = self.value(operand);
        let derivatives: [Interval; 4] = match function {
            Function::Exp => [at.exp(); 4],
            Function::Sin => [at.sin(), at.cos(), -at.sin(), -at.cos()],
            Function::Cos => [at.cos(), -at.sin(), -at.cos(), at.sin()],
            Function::Sinh => [at.sinh(), at.cosh(), at.sinh(), at.cosh()],
            Function::Cosh => [at.cosh(), at.sinh(), at.cosh(), at.sinh()],
            _ => return None,
        };
        let (offset, zero): (Series, Series) = (
            operand.start + 1..operand.end,
            self.constant(Interval::ZERO),
        );
        // Horner's rule, which divides by the factorials one factor at a time.
        (0..self.order).rev().try_fold(zero, |later, degree| {
            let (later, scale) = (
                self.times(&later, &offset)?,
                point(degree as f64 + 1.0).recip(),
            );
            self.sum(derivatives[degree % 4], [Some((scale, later))])
        })
    }

    fn afford(&mut self, terms: usize) -> Option<()> {
        (self.terms.len().saturating_add(terms) <= MOST_TERMS).then(|| self.work += terms as u64)
    }

    /// Makes a series of the terms from `start` on, by adding up those of one monomial.
    fn collect_from(&mut self, start: usize) -> Series {
        self.terms[start..].sort_unstable_by_key(|term| term.0);
        let mut last: usize = start;
        for place in start + 1..self.terms.len() {
            let (monomial, coefficient) = self.terms[place];
            if monomial == self.terms[last].0 {
                self.terms[last].1 += coefficient;
            } else {
                last += 1;
                self.terms[last] = (monomial, coefficient);
            }
        }
        self.terms.truncate(last + 1);
        start..last + 1
    }
}
