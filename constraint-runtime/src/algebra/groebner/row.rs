//! A polynomial of the ideal, and its reduction by others.

use super::ring::Ring;
use crate::algebra::monomial::Monomial;
use crate::algebra::polynomials::Term;
use crate::linear::ShouldContinue;

/// Longer polynomials and coefficients are not worth their work.
const MOST_TERMS: usize = 4000;
const MOST_WORDS: u64 = 1000;

/// The sum of its `terms` and of its `powers` of some variable lies in the ideal. Only the terms
/// are reduced. Both descend, and have no zeros.
#[derive(Clone, Debug)]
pub(super) struct Row<R> {
    pub terms: Vec<Term<R>>,
    pub powers: Vec<Term<R>>,
}

// `None` means that it grew too large, or was told not to continue.
impl<R: Ring> Row<R> {
    pub fn new(terms: Vec<Term<R>>) -> Self {
        Self {
            terms,
            powers: Vec::new(),
        }
    }

    /// It must have a term.
    pub fn leader(&self) -> Monomial {
        self.terms[0].0
    }

    pub fn times(&self, factor: Monomial) -> Option<Self> {
        let shifted = |terms: &[Term<R>]| -> Option<Vec<Term<R>>> {
            terms
                .iter()
                .map(|(own, coefficient)| Some((own.times(factor)?, coefficient.clone())))
                .collect()
        };
        Some(Self {
            terms: shifted(&self.terms)?,
            powers: shifted(&self.powers)?,
        })
    }

    /// Cancels each term from the place `first` on for which `reducer_of` has a row, whose leader
    /// must divide it.
    pub fn reduce<'a>(
        &mut self,
        first: usize,
        reducer_of: impl Fn(Monomial) -> Option<&'a Self>,
        should_continue: ShouldContinue<'_>,
    ) -> Option<()>
    where
        R: 'a,
    {
        let (mut place, mut usual_words): (usize, u64) = (first, self.words());
        while let Some(&(monomial, _)) = self.terms.get(place) {
            match reducer_of(monomial) {
                Some(reducer) => self.cancel(place, reducer, should_continue)?,
                None => place += 1,
            }
            if self.words() > 2 * usual_words + 2 {
                self.normalize(should_continue)?;
                usual_words = self.words();
            }
        }
        self.normalize(should_continue)
    }

    /// Cancels one term by a multiple of `reducer`.
    pub fn cancel(
        &mut self,
        place: usize,
        reducer: &Self,
        should_continue: ShouldContinue<'_>,
    ) -> Option<()> {
        let (monomial, coefficient) = &self.terms[place];
        let shift: Monomial = monomial.over(reducer.leader())?;
        let (own, other): (R, R) = R::cofactors(coefficient, &reducer.terms[0].1);
        let work: u64 = R::cofactor_work(self.words().min(reducer.words()))
            + self.len() * R::product_work(own.words(), self.words())
            + reducer.len() * R::product_work(other.words(), reducer.words());
        combine(
            &mut self.terms,
            &own,
            &(shift, other.clone()),
            &reducer.terms,
        )?;
        combine(&mut self.powers, &own, &(shift, other), &reducer.powers)?;
        (should_continue(work) && self.terms.len() <= MOST_TERMS && self.words() <= MOST_WORDS)
            .then_some(())
    }

    fn normalize(&mut self, should_continue: ShouldContinue<'_>) -> Option<()> {
        let words: u64 = self.words();
        let terms = self.terms.iter_mut().chain(&mut self.powers);
        R::normalize(&mut terms.map(|term| &mut term.1).collect::<Vec<&mut R>>());
        should_continue(R::cofactor_work(words) + 2 * self.len() * R::product_work(words, words))
            .then_some(())
    }

    pub fn len(&self) -> u64 {
        (self.terms.len() + self.powers.len()) as u64
    }

    /// Those of a typical coefficient.
    pub fn words(&self) -> u64 {
        self.terms
            .first()
            .or(self.powers.first())
            .map_or(1, |term| term.1.words())
    }
}

/// Makes `terms` that times `own`, plus a term times `others`.
fn combine<R: Ring>(
    terms: &mut Vec<Term<R>>,
    own: &R,
    (shift, factor): &Term<R>,
    others: &[Term<R>],
) -> Option<()> {
    terms.iter_mut().for_each(|term| term.1.scale(own));
    if others.is_empty() {
        return Some(());
    }
    let room: Vec<Term<R>> = Vec::with_capacity(terms.len() + others.len());
    let mut old = std::mem::replace(terms, room).into_iter().peekable();
    for (monomial, coefficient) in others {
        let monomial: Monomial = monomial.times(*shift)?;
        while let Some(higher) = old.next_if(|term| term.0 > monomial) {
            terms.push(higher);
        }
        match old.next_if(|term| term.0 == monomial) {
            Some(mut like) => {
                like.1.add_product(factor, coefficient);
                terms.extend((!like.1.vanishes()).then_some(like));
            }
            None => terms.push((monomial, R::product(factor, coefficient))),
        }
    }
    terms.extend(old);
    Some(())
}
