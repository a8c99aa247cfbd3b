//! A list of polynomials in one arena, which allocates only to grow.

use super::coefficient::Coefficient;
use super::monomial::Monomial;
use std::cmp::Reverse;
use std::ops::Range;

/// No list grows past this many terms, those that cancel included.
const MOST_TERMS: usize = 50_000;

pub(crate) type Term<C> = (Monomial, C);

/// Each has its terms in descending order, and none that is proved to be 0. Terms are added to an
/// open polynomial, which [`Self::close`] puts at the end of the list. An operation that gives
/// `None` leaves the list unfit for anything but [`Self::clear`].
#[derive(Clone, Debug)]
pub(crate) struct Polynomials<C> {
    terms: Vec<Term<C>>,
    ends: Vec<usize>,
    /// The terms that were added since the list was cleared.
    pub written: usize,
}

impl<C> Default for Polynomials<C> {
    fn default() -> Self {
        Self {
            terms: Vec::new(),
            ends: Vec::new(),
            written: 0,
        }
    }
}

impl<C: Coefficient> Polynomials<C> {
    pub fn clear(&mut self) {
        self.terms.clear();
        self.ends.clear();
        self.written = 0;
    }

    pub fn len(&self) -> usize {
        self.ends.len()
    }

    fn places(&self, index: usize) -> Range<usize> {
        index.checked_sub(1).map_or(0, |last| self.ends[last])..self.ends[index]
    }

    pub fn get(&self, index: usize) -> &[Term<C>] {
        &self.terms[self.places(index)]
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Term<C>]> {
        (0..self.len()).map(|index| self.get(index))
    }

    pub fn add_term(&mut self, monomial: Monomial, coefficient: C) -> Option<()> {
        self.written += 1;
        (self.written <= MOST_TERMS).then(|| self.terms.push((monomial, coefficient)))
    }

    /// Adds the product of two polynomials of the list.
    pub fn add_product(&mut self, left: usize, right: usize) -> Option<()> {
        for place in self.places(left) {
            let term: Term<C> = self.terms[place].clone();
            self.add_multiple(&term, right)?;
        }
        Some(())
    }

    /// Adds a term times a polynomial of the list.
    pub fn add_multiple(&mut self, (monomial, factor): &Term<C>, index: usize) -> Option<()> {
        for place in self.places(index) {
            let (own, coefficient) = &self.terms[place];
            self.add_term(own.times(*monomial)?, coefficient.times(factor)?)?;
        }
        Some(())
    }

    /// Collects like terms, and returns the new polynomial's index.
    pub fn close(&mut self) -> Option<usize> {
        let start: usize = self.ends.last().copied().unwrap_or(0);
        self.terms[start..].sort_unstable_by_key(|term| Reverse(term.0));
        let (mut kept, mut next): (usize, usize) = (start, start);
        while let Some((monomial, mut total)) = self.terms.get(next).cloned() {
            next += 1;
            while let Some((_, more)) = self.terms.get(next).filter(|term| term.0 == monomial) {
                total = total.plus(more)?;
                next += 1;
            }
            if !total.is_zero() {
                self.terms[kept] = (monomial, total);
                kept += 1;
            }
        }
        self.terms.truncate(kept);
        self.ends.push(kept);
        Some(self.len() - 1)
    }
}
