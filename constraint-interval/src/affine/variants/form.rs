//! A form that has both Kolev's radii and Messine's errors, and its linear operations.

use super::AffineArithmetic;
use crate::affine::Affine;
use crate::affine::symbols::paired;
use crate::{Interval, point, span, times_point};

/// `coefficient * κ`, where the noise symbol `κ` lies in `[-radius, radius]`.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Term {
    pub coefficient: f64,
    pub radius: f64,
}

/// `centre + terms + error [-1, 1] + above [0, 1] + below [-1, 0]`.
///
/// Forms that are combined must give a symbol the same radius. An operation writes into a form
/// that exists, and so allocates only to grow. If its result would be unbounded or empty, it gives
/// the form with an infinite error, which says nothing.
#[derive(Clone, Debug, Default)]
pub struct GeneralForm {
    pub(super) centre: f64,
    /// By rising symbol.
    pub(super) terms: Vec<(usize, Term)>,
    /// `[error, above, below]`, none of them negative.
    pub(super) errors: [f64; 3],
}

impl GeneralForm {
    /// Becomes a copy of `other`.
    pub fn set(&mut self, other: &Self) {
        (self.centre, self.errors) = (other.centre, other.errors);
        self.terms.clone_from(&other.terms);
    }

    /// Becomes some member of `range`, tied to no symbol.
    pub fn set_constant(&mut self, range: Interval) {
        self.set_rounded(range, [], [Interval::ZERO; 3]);
    }

    /// Becomes the unknown that [`Affine::variable`] gives.
    pub fn set_variable(&mut self, arithmetic: AffineArithmetic, symbol: usize, range: Interval) {
        use AffineArithmetic::{Kolev, Kolev2002, KolevFast};
        let (coefficient, radius): (f64, f64) = match arithmetic {
            Kolev | KolevFast | Kolev2002 => (1.0, range.rad()),
            _ => (range.rad(), 1.0),
        };
        self.set_constant(range);
        if self.is_bounded() {
            self.errors = [0.0; 3];
            self.terms.push((
                symbol,
                Term {
                    coefficient,
                    radius,
                },
            ));
        }
    }

    /// Becomes `a * x + b * y + offset`.
    pub fn set_sum(&mut self, (a, x): (f64, &Self), (b, y): (f64, &Self), offset: Interval) {
        self.set_sum_within([(a, x), (b, y)], offset, [Interval::ZERO; 3]);
    }

    /// Makes the error that has no sign a new symbol, whose number must be above all that it has.
    pub fn name_error(&mut self, symbol: usize) {
        debug_assert!(self.terms.last().is_none_or(|last| last.0 < symbol));
        if self.is_bounded() {
            let (coefficient, radius): (f64, f64) = (std::mem::take(&mut self.errors[0]), 1.0);
            self.terms.push((
                symbol,
                Term {
                    coefficient,
                    radius,
                },
            ));
        }
    }

    /// Whether it says anything.
    pub fn is_bounded(&self) -> bool {
        self.errors[0].is_finite()
    }

    /// Its symbols, each with an enclosure of the coefficient that it would have in `[-1, 1]`.
    pub fn terms(&self) -> impl ExactSizeIterator<Item = (usize, Interval)> {
        (self.terms.iter()).map(|&(symbol, term)| (symbol, term.reach()))
    }

    /// The centre with all errors.
    pub fn offset(&self) -> Interval {
        let [error, above, below] = self.errors;
        point(self.centre) + span(-error, error) + span(-below, above)
    }

    /// An interval around all its values.
    pub fn range(&self) -> Interval {
        self.offset() + span(-1.0, 1.0) * self.spread()
    }

    /// The same quantity with symbols in `[-1, 1]` and one error.
    pub fn to_affine(&self) -> Affine {
        Affine::rounded(self.offset(), self.terms())
    }

    /// Like [`Self::set_sum`], with further `errors`.
    pub(super) fn set_sum_within(
        &mut self,
        parts: [(f64, &Self); 2],
        mut centre: Interval,
        mut errors: [Interval; 3],
    ) {
        for (weight, form) in parts {
            centre += times_point(point(form.centre), weight);
            let [error, above, below] = form.errors;
            let own: [f64; 3] = if weight < 0.0 {
                [error, below, above]
            } else {
                form.errors
            };
            for (sum, own) in errors.iter_mut().zip(own).filter(|(_, own)| *own > 0.0) {
                *sum += times_point(point(own), weight.abs());
            }
        }
        let [(a, left), (b, right)] = parts;
        let terms = paired(&left.terms, &right.terms).map(|(symbol, x, y)| {
            let coefficient: Interval =
                times_point(point(x.coefficient), a) + times_point(point(y.coefficient), b);
            (symbol, coefficient, x.radius.max(y.radius))
        });
        self.set_rounded(centre, terms, errors);
    }

    /// Encloses the greatest sum of the terms.
    pub(super) fn spread(&self) -> Interval {
        (self.terms()).fold(Interval::ZERO, |sum, (_, reach)| sum + reach.abs())
    }

    /// Picks a number from each enclosure, and adds what that may miss to the error. A term is its
    /// symbol, coefficient and radius.
    fn set_rounded(
        &mut self,
        centre: Interval,
        exact: impl IntoIterator<Item = (usize, Interval, f64)>,
        mut errors: [Interval; 3],
    ) {
        // The point of an infinite radius or error is empty, and so is any sum with it.
        errors[0] += point(centre.rad());
        self.terms.clear();
        for (symbol, enclosure, radius) in exact {
            errors[0] += times_point(point(enclosure.rad()), radius);
            let coefficient: f64 = enclosure.mid();
            self.terms.push((
                symbol,
                Term {
                    coefficient,
                    radius,
                },
            ));
        }
        (self.centre, self.errors) = (centre.mid(), errors.map(Interval::mag));
        if !errors.iter().all(|error| error.is_common_interval()) {
            (self.centre, self.errors) = (0.0, [f64::INFINITY, 0.0, 0.0]);
            self.terms.clear();
        }
    }
}

impl Term {
    /// Its value where its symbol is greatest.
    pub fn reach(self) -> Interval {
        match self.radius {
            1.0 => point(self.coefficient),
            radius => times_point(point(self.coefficient), radius),
        }
    }
}
