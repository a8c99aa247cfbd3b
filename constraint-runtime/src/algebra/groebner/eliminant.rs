//! The eliminant of one variable, and its real roots.

use super::basis::Basis;
use super::ring::Ring;
use super::row::Row;
use crate::algebra::bernstein::{Isolator, Piece};
use crate::algebra::coefficient::power_of_two;
use crate::algebra::monomial::Monomial;
use crate::algebra::polynomials::Term;
use crate::linear::ShouldContinue;
use constraint_interval::{Interval, point, span, times_point};
use num_bigint::BigInt;
use num_traits::ToPrimitive;

/// Floats seldom part the roots of a higher degree.
const HIGHEST_DEGREE: usize = 64;
/// See [`Isolator::isolate`].
const PATIENCE: u32 = 8;
/// The exponents of the powers of two that are used stay within this.
const LARGEST_EXPONENT: i64 = 900;

/// The first combination of the variable's powers that reduces to 0.
pub(super) fn eliminant<R: Ring>(
    basis: &Basis<R>,
    variable: usize,
    should_continue: ShouldContinue<'_>,
) -> Option<Vec<Term<R>>> {
    basis.leads_with_power_of(variable).then_some(())?;
    let constant = |value: i32| vec![(Monomial::ONE, R::of(&value.into()))];
    let mut row: Row<R> = Row {
        terms: constant(1),
        powers: constant(-1),
    };
    let mut earlier: Vec<Row<R>> = Vec::new();
    while earlier.len() <= HIGHEST_DEGREE {
        let of_earlier = |monomial: Monomial| earlier.iter().find(|row| row.leader() == monomial);
        row.reduce(0, |monomial| basis.reducer_of(monomial), should_continue)?;
        let next: Row<R> = row.times(Monomial::variable(variable))?;
        row.reduce(0, of_earlier, should_continue)?;
        if row.terms.is_empty() {
            return Some(row.powers);
        }
        earlier.push(std::mem::replace(&mut row, next));
    }
    None
}

/// Ascending intervals that hold all real roots of an eliminant.
pub(super) fn real_roots(
    powers: &[Term<BigInt>],
    isolator: &mut Isolator,
) -> Option<Vec<Interval>> {
    let ((top, leading), lower) = powers.split_first()?;
    let (degree, bits): (i64, i64) = (i64::from(top.degree()), leading.bits() as i64);
    // No root is larger than twice the largest `|c[d - k] / c[d]|^(1 / k)` (Fujiwara 1916).
    let exponents = lower.iter().map(|(monomial, coefficient)| {
        let gap: i64 = degree - i64::from(monomial.degree());
        (coefficient.bits() as i64 - bits + gap).div_euclid(gap) + 1
    });
    let reach: i64 = exponents.max().unwrap_or(0);
    (reach.abs() <= LARGEST_EXPONENT).then_some(())?;
    let mut coefficients: Vec<Interval> = vec![Interval::ZERO; degree as usize + 1];
    for (monomial, coefficient) in powers {
        let gap: i64 = degree - i64::from(monomial.degree());
        let exponent: i64 = LARGEST_EXPONENT / 2 - bits - gap * reach;
        coefficients[monomial.degree() as usize] = enclose(coefficient, exponent)?;
    }
    // A root at 0 is common, and often multiple.
    let zeros: usize = powers.last()?.0.degree() as usize;
    let mut roots: Vec<Interval> = Vec::from_iter((zeros > 0).then_some(Interval::ZERO));
    isolator.isolate(&coefficients[zeros..], span(-1.0, 1.0), PATIENCE, |piece| {
        let (Piece::Root(piece) | Piece::Undecided(piece)) = piece;
        roots.push(times_point(piece, power_of_two(reach)));
        true
    });
    roots.sort_by(|a, b| a.inf().total_cmp(&b.inf()));
    roots.dedup_by(|next, last| {
        let is_joined: bool = !next.disjoint(*last);
        *last = if is_joined {
            last.convex_hull(*next)
        } else {
            *last
        };
        is_joined
    });
    Some(roots)
}

/// Encloses `whole` times 2 to the `exponent`.
fn enclose(whole: &BigInt, exponent: i64) -> Option<Interval> {
    let dropped: u64 = whole
        .bits()
        .saturating_sub(u64::from(f64::MANTISSA_DIGITS) - 1);
    // The shift rounds down, and both ends are floats.
    let kept: f64 = (whole >> dropped).to_i64()? as f64;
    let ends: Interval = if dropped == 0 {
        point(kept)
    } else {
        span(kept, kept + 1.0)
    };
    match exponent + dropped as i64 {
        exponent if exponent > LARGEST_EXPONENT => None,
        exponent if exponent < -LARGEST_EXPONENT => {
            Some(ends * span(0.0, power_of_two(-LARGEST_EXPONENT)))
        }
        exponent => Some(times_point(ends, power_of_two(exponent))),
    }
}
