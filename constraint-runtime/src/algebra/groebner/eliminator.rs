//! The two runs, in portions of work.

use super::basis::Basis;
use super::eliminant::{eliminant, real_roots};
use super::ring::{Residue, Ring};
use super::row::Row;
use crate::algebra::bernstein::Isolator;
use crate::algebra::polynomials::{Polynomials, Term};
use crate::linear::ShouldContinue;
use constraint_interval::Interval;
use constraint_ir::Rational;
use num_bigint::BigInt;
use num_integer::Integer;
use std::collections::VecDeque;

#[derive(Debug)]
pub(crate) struct Eliminator {
    modular: Basis<Residue>,
    exact: Basis<BigInt>,
    /// For each step of the modular run that the exact one has not taken, whether it gave a row.
    trace: VecDeque<bool>,
    /// The variables that the modular run is yet to try, and those that have an eliminant there.
    untried: Vec<usize>,
    promising: Vec<usize>,
    /// The variables that have been dealt with, each with intervals that hold it at every real
    /// root.
    pub values: Vec<(usize, Vec<Interval>)>,
}

impl Eliminator {
    pub fn new(system: &Polynomials<Rational>, variables: usize) -> Self {
        let whole: Vec<Vec<Term<BigInt>>> = system.iter().map(without_denominators).collect();
        Self {
            modular: basis_of(&whole),
            exact: basis_of(&whole),
            trace: VecDeque::new(),
            untried: (0..variables).collect(),
            promising: Vec::new(),
            values: Vec::new(),
        }
    }

    /// Whether the modular run is over.
    pub fn is_exact(&self) -> bool {
        self.modular.is_done() && self.untried.is_empty()
    }

    /// Does a small part. `None` once there is no more to do, it has grown too large, or it was
    /// told not to continue.
    pub fn step(&mut self, should_continue: ShouldContinue<'_>) -> Option<()> {
        if !self.modular.is_done() {
            self.trace.push_back(self.modular.step(should_continue)?);
        } else if let Some(variable) = self.untried.pop() {
            let found = eliminant(&self.modular, variable, should_continue);
            self.promising.extend(found.map(|_| variable));
        } else if self.promising.is_empty() {
            return None;
        } else if let Some(gave_a_row) = self.trace.pop_front() {
            match gave_a_row {
                true => self.exact.step(should_continue)?.then_some(())?,
                false => self.exact.skip(),
            }
        } else {
            let variable: usize = self.promising.pop()?;
            let mut isolator: Isolator = Isolator::default();
            let roots = eliminant(&self.exact, variable, should_continue)
                .and_then(|powers| real_roots(&powers, &mut isolator));
            self.values.extend(roots.map(|roots| (variable, roots)));
            should_continue(isolator.work);
        }
        should_continue(0).then_some(())
    }
}

fn basis_of<R: Ring>(system: &[Vec<Term<BigInt>>]) -> Basis<R> {
    let row_of = |terms: &Vec<Term<BigInt>>| {
        let images = terms
            .iter()
            .map(|(monomial, coefficient)| (*monomial, R::of(coefficient)));
        Row::new(images.filter(|term| !term.1.vanishes()).collect())
    };
    Basis::new(system.iter().map(row_of).collect())
}

fn without_denominators(terms: &[Term<Rational>]) -> Vec<Term<BigInt>> {
    let common: BigInt = terms
        .iter()
        .fold(1.into(), |all: BigInt, term| all.lcm(&term.1.parts().1));
    let whole = |(monomial, coefficient): &Term<Rational>| {
        let (numerator, denominator) = &*coefficient.parts();
        (*monomial, numerator * (&common / denominator))
    };
    terms.iter().map(whole).collect()
}
