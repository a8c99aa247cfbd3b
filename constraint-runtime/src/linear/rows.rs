//! Interval linear constraints, each solved for its unknowns.

use constraint_interval::{Arithmetic, Backend, Interval, Native};
use std::ops::{Add, Range};

/// An unknown and its coefficient.
pub(crate) type Term = (usize, Interval);

/// In each row, the sum of the terms lies in a range, for some member of each coefficient.
#[derive(Clone, Debug, Default)]
pub(crate) struct Rows {
    terms: Vec<Term>,
    rows: Vec<(Range<usize>, Interval)>,
    others: Vec<Interval>,
}

impl Rows {
    pub fn clear(&mut self) {
        self.terms.clear();
        self.rows.clear();
    }

    /// No unknown may occur twice in `terms`.
    pub fn push(&mut self, terms: impl IntoIterator<Item = Term>, allowed: Interval) {
        let start: usize = self.terms.len();
        (self.terms).extend(terms.into_iter().filter(|term| term.1 != Interval::ZERO));
        self.rows.push((start..self.terms.len(), allowed));
    }

    /// The same constraints, with those that have the same real coefficients made one. The two
    /// sides of a range then give one pivot.
    pub fn merged(&self) -> Self {
        let mut merged: Self = Self::default();
        for (terms, allowed) in self.iter() {
            let is_real: bool = terms.iter().all(|term| term.1.is_singleton());
            let twin = merged.iter().position(|row| is_real && row.0 == terms);
            match twin {
                Some(row) => merged.rows[row].1 = merged.rows[row].1.intersection(allowed),
                None => merged.push(terms.iter().copied(), allowed),
            }
        }
        merged
    }

    pub fn len(&self) -> usize {
        self.rows.len()
    }

    /// The terms of a row, and the range of their sum.
    pub fn get(&self, row: usize) -> (&[Term], Interval) {
        let (places, allowed) = self.rows[row].clone();
        (&self.terms[places], allowed)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&[Term], Interval)> {
        (0..self.len()).map(|row| self.get(row))
    }

    /// One sweep. Returns false only if `sides` holds no solution.
    pub fn narrow(&mut self, sides: &mut [Interval]) -> bool {
        self.rows.iter().all(|(places, allowed)| {
            let terms: &[Term] = &self.terms[places.clone()];
            let term = |place: usize| terms[place].1 * sides[terms[place].0];
            combine_others(
                terms.len(),
                term,
                [Interval::ZERO; 2],
                Add::add,
                &mut self.others,
            );
            !sum_on(terms, sides).disjoint(*allowed)
                && (terms.iter().zip(&self.others)).all(|(&(unknown, coefficient), &others)| {
                    sides[unknown] = times_rev(sides[unknown], coefficient, *allowed - others);
                    !sides[unknown].is_empty()
                })
        })
    }
}

/// Encloses the sum of `terms` on `sides`.
pub(super) fn sum_on(terms: &[Term], sides: &[Interval]) -> Interval {
    (terms.iter()).fold(Interval::ZERO, |sum, &(unknown, coefficient)| {
        sum + coefficient * sides[unknown]
    })
}

/// What is left of `factor` if its product with a member of `other` lies in `product`.
pub(crate) fn times_rev(factor: Interval, other: Interval, product: Interval) -> Interval {
    Native::load(factor)
        .times_rev(Native::load(other), Native::load(product))
        .store()
}

/// For each of `count` parts, writes `start` combined with all the other parts, in linear time.
pub(crate) fn combine_others(
    count: usize,
    part: impl Fn(usize) -> Interval,
    [start, neutral]: [Interval; 2],
    combine: fn(Interval, Interval) -> Interval,
    others: &mut Vec<Interval>,
) {
    others.clear();
    others.extend((0..count).scan(start, |before, index| {
        Some(std::mem::replace(before, combine(*before, part(index))))
    }));
    let mut after = neutral;
    for (index, other) in others.iter_mut().enumerate().rev() {
        *other = combine(*other, after);
        after = combine(after, part(index));
    }
}
