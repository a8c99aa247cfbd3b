//! The product in each affine arithmetic.
//!
//! With `x = a + u` and `y = b + v` about their centres, `x y = b x + a y - a b + u v`. The
//! arithmetics differ in how they enclose `u v`. The numbers are those of Vu's (2005) equations.

use super::AffineArithmetic;
use super::form::GeneralForm;
use crate::affine::symbols::paired;
use crate::{Interval, point, times_point};

impl GeneralForm {
    /// Becomes `left * right`.
    pub fn set_product(&mut self, arithmetic: AffineArithmetic, left: &Self, right: &Self) {
        // The terms in the square of one symbol, which lies in [0, 1] once it is scaled.
        let (mut positive, mut negative) = (Interval::ZERO, Interval::ZERO);
        for (_, x, y) in paired(&left.terms, &right.terms) {
            let square: Interval = x.reach() * y.reach();
            positive += square.max(Interval::ZERO);
            negative += (-square).max(Interval::ZERO);
        }
        let (shift, half_squares): (Interval, Interval) = (
            times_point(positive - negative, 0.5),
            times_point(positive + negative, 0.5),
        );
        let ([x_error, x_above, x_below], [y_error, y_above, y_below]) =
            (left.errors.map(point), right.errors.map(point));
        let (x_errors, y_errors) = (x_error + x_above + x_below, y_error + y_above + y_below);
        let (x_spread, y_spread): (Interval, Interval) = (left.spread(), right.spread());
        let mixed: Interval = x_errors * y_spread + y_errors * x_spread;
        let symmetric = |terms: Interval| {
            let error: Interval = terms + mixed + x_errors * y_errors;
            (shift, [error, Interval::ZERO, Interval::ZERO])
        };
        let (shift, errors): (Interval, [Interval; 3]) = match arithmetic {
            // (2.43)
            AffineArithmetic::Kolev => symmetric(left.cross_terms(right) + half_squares),
            // (2.55). The shift is enclosed once, for both the centre and the radius.
            AffineArithmetic::Kolev2002 => symmetric(x_spread * y_spread - shift.abs()),
            // (2.52)
            AffineArithmetic::Messine => {
                let between_errors: Interval = x_error * y_errors
                    + x_above * (y_error + y_below)
                    + x_below * (y_error + y_above);
                let error: Interval = left.cross_terms(right) + mixed + between_errors;
                let above: Interval = positive + x_above * y_above + x_below * y_below;
                (Interval::ZERO, [error, above, negative])
            }
            // (5.24): the products of different symbols are all products, less the squares.
            _ => symmetric(x_spread * y_spread - half_squares),
        };
        let offset: Interval = shift - times_point(point(left.centre), right.centre);
        self.set_sum_within([(right.centre, left), (left.centre, right)], offset, errors);
    }

    /// Encloses the greatest sum of the products of two different symbols, pair by pair.
    fn cross_terms(&self, other: &Self) -> Interval {
        let mut sum: Interval = Interval::ZERO;
        for &(symbol, x) in &self.terms {
            let reach: Interval = x.reach();
            for (_, y) in other.terms.iter().filter(|term| term.0 != symbol) {
                sum += (reach * y.reach()).abs();
            }
        }
        sum
    }
}
