//! The entries of one matrix, multiplied out. No sine is left squared, so that `sin² + cos²` is 1.

use super::exprs::{Exprs, Matrix};
use crate::checked::{Constant, Expr, ExprId};
use constraint_interval::Function;
use std::collections::BTreeMap;

const MOST_TERMS: usize = 64;
/// Whatever lies deeper in an entry is an atom.
const DEEPEST: usize = 5;
/// A coefficient that may be 0, and is no larger than this, is rounded to 0.
const NEGLIGIBLE: f64 = 1e-12;

/// The atoms of each term ascend. An operation gives `None` if the result is too long.
#[derive(Clone, Debug, Default)]
pub(super) struct Polynomial(BTreeMap<Vec<ExprId>, Constant>);

impl Polynomial {
    pub fn constant(value: Constant) -> Self {
        let mut own: Self = Self::default();
        own.add_term(Vec::new(), value);
        own
    }

    pub fn of(exprs: &mut Exprs, id: ExprId) -> Option<Self> {
        Self::expand(exprs, id, DEEPEST)
    }

    fn expand(exprs: &mut Exprs, id: ExprId, depth: usize) -> Option<Self> {
        let one: Constant = Constant::from_i64(1);
        match exprs.get(id).clone() {
            Expr::Constant(value) => Some(Self::constant(value)),
            Expr::Neg(operand) if depth > 0 => {
                Some(Self::expand(exprs, operand, depth - 1)?.scaled(&one.neg()))
            }
            Expr::Sum(terms) if depth > 0 && terms.len() <= DEEPEST => (terms.into_iter())
                .try_fold(Self::default(), |sum, term| {
                    sum.plus(&Self::expand(exprs, term, depth - 1)?)
                }),
            Expr::Product(factors) if depth > 0 && factors.len() <= DEEPEST => factors
                .into_iter()
                .try_fold(Self::constant(one), |all, factor| {
                    all.times(&Self::expand(exprs, factor, depth - 1)?, exprs)
                }),
            _ => Some(Self([(vec![id], one)].into())),
        }
    }

    fn add_term(&mut self, atoms: Vec<ExprId>, coefficient: Constant) {
        let total: Constant = self
            .0
            .remove(&atoms)
            .map_or(coefficient.clone(), |old| old.add(&coefficient));
        if !total.is_zero() {
            self.0.insert(atoms, total);
        }
    }

    pub fn scaled(mut self, factor: &Constant) -> Self {
        self.0.values_mut().for_each(|own| *own = own.mul(factor));
        self
    }

    pub fn plus(mut self, other: &Self) -> Option<Self> {
        (other.0.iter()).for_each(|(atoms, own)| self.add_term(atoms.clone(), own.clone()));
        (self.0.len() <= MOST_TERMS).then_some(self)
    }

    pub fn minus(self, other: &Self) -> Option<Self> {
        self.plus(&other.clone().scaled(&Constant::from_i64(-1)))
    }

    pub fn times(&self, other: &Self, exprs: &mut Exprs) -> Option<Self> {
        (self.0.len() * other.0.len() <= MOST_TERMS).then_some(())?;
        let pairs = self
            .0
            .iter()
            .flat_map(|a| other.0.iter().map(move |b| (a, b)));
        let mut pending: Vec<(Vec<ExprId>, Constant)> = pairs
            .map(|(a, b)| ([&a.0[..], b.0].concat(), a.1.mul(b.1)))
            .collect();
        let mut product: Self = Self::default();
        while let Some((mut atoms, coefficient)) = pending.pop() {
            (atoms.len() <= 4 * DEEPEST && product.0.len() <= MOST_TERMS).then_some(())?;
            atoms.sort_unstable();
            let squared_sine = (1..atoms.len()).find_map(|at| match *exprs.get(atoms[at]) {
                Expr::Unary(Function::Sin, angle) if atoms[at - 1] == atoms[at] => {
                    Some((at, angle))
                }
                _ => None,
            });
            let Some((at, angle)) = squared_sine else {
                product.add_term(atoms, coefficient);
                continue;
            };
            atoms.drain(at - 1..=at);
            let cosine: ExprId = exprs.push(Expr::Unary(Function::Cos, angle));
            pending.push(([&atoms[..], &[cosine; 2]].concat(), coefficient.neg()));
            pending.push((atoms, coefficient));
        }
        Some(product)
    }

    /// A polynomial near it, whose coefficients are doubles.
    pub fn rounded(&self) -> Option<Self> {
        let mut rounded: Self = Self::default();
        for (atoms, coefficient) in &self.0 {
            let range = Some(coefficient.enclosure()).filter(|range| range.is_common_interval())?;
            // A whole number saves a product.
            let whole: f64 = range.mid().round();
            let is_whole: bool =
                (range.mid() - whole).abs() <= NEGLIGIBLE && (whole != 0.0 || range.contains(0.0));
            rounded.add_term(
                atoms.clone(),
                Constant::from_f64(if is_whole { whole } else { range.mid() }),
            );
        }
        Some(rounded)
    }

    /// Its constant term, if the others are negligible beside that.
    pub fn nearly_constant(&self) -> Option<&Constant> {
        let constant: &Constant = self.0.get(&Vec::new())?;
        let limit: f64 = NEGLIGIBLE * constant.enclosure().mig();
        let is_small = |(atoms, own): (&Vec<ExprId>, &Constant)| {
            atoms.is_empty() || own.enclosure().mag() <= limit
        };
        self.0.iter().all(is_small).then_some(constant)
    }

    /// Without the terms that are negligible beside 1.
    pub fn pruned(mut self) -> Self {
        self.0.retain(|_, own| own.enclosure().mag() > NEGLIGIBLE);
        self
    }

    pub fn expr(&self, exprs: &mut Exprs) -> ExprId {
        let term = |(atoms, coefficient): (&Vec<ExprId>, &Constant)| {
            let coefficient: ExprId = exprs.constant(coefficient.clone());
            exprs.product(atoms.iter().copied().chain([coefficient]))
        };
        let terms: Vec<ExprId> = self.0.iter().map(term).collect();
        exprs.sum(terms)
    }

    /// See [`Exprs::bound`].
    fn bound(&self, exprs: &mut Exprs) -> Option<ExprId> {
        let mut terms: Vec<ExprId> = Vec::new();
        for (atoms, coefficient) in &self.0 {
            let coefficient: ExprId = exprs.constant(coefficient.clone());
            let factors = atoms
                .iter()
                .chain([&coefficient])
                .map(|&each| exprs.bound(each));
            let factors: Vec<ExprId> = factors.collect::<Option<_>>()?;
            terms.push(exprs.product(factors));
        }
        Some(exprs.sum(terms))
    }
}

pub(super) fn bounds(exprs: &mut Exprs, matrix: &[Polynomial]) -> Option<Matrix> {
    matrix.iter().map(|entry| entry.bound(exprs)).collect()
}
