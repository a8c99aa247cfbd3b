//! Remembers how products of small matrices were made, so that an equation on one can be split.

use super::value::Tensor;
use super::{Unroller, Value};
use crate::checked::{Chain, ExprId};
use std::collections::HashMap;
use std::ops::RangeInclusive;

/// Those of rotations, rigid motions and transfer matrices.
const SIZES: RangeInclusive<usize> = 2..=4;
const FACTORS: RangeInclusive<usize> = 3..=64;

/// The entries of a square matrix, row by row.
type Matrix = Vec<Value>;

/// By its first row, each product with its factors.
#[derive(Default)]
pub(super) struct Products(HashMap<Vec<Value>, Vec<(Matrix, Vec<Matrix>)>>);

impl Products {
    pub fn record(&mut self, [a, b]: [&Tensor; 2], product: &Tensor) {
        let size: usize = product.dims[0];
        let suits = |each: &Tensor| {
            each.dims == [size, size] && each.entries.iter().all(|entry| entry.is_real())
        };
        if !SIZES.contains(&size) || !suits(a) || !suits(b) {
            return;
        }
        let factors_of = |each: &Tensor| {
            self.find(each)
                .map_or_else(|| vec![each.entries.clone()], |own| own.1.clone())
        };
        let factors: Vec<Matrix> = [factors_of(a), factors_of(b)].concat();
        if factors.len() <= *FACTORS.end() && self.find(product).is_none() {
            let own = self.0.entry(product.entries[..size].to_vec()).or_default();
            // Factors that keep the first row must not make every search long.
            own.truncate(*FACTORS.end());
            own.insert(0, (product.entries.clone(), factors));
        }
    }

    /// The latest product whose first rows are `rows`.
    fn find(&self, rows: &Tensor) -> Option<&(Matrix, Vec<Matrix>)> {
        let [_, size] = rows.dims[..] else {
            return None;
        };
        let candidates = self.0.get(rows.entries.get(..size)?)?;
        candidates
            .iter()
            .find(|(entries, _)| entries.starts_with(&rows.entries))
    }
}

impl Unroller<'_> {
    /// Takes note that the constraints from the `first` on say that two `sides` are equal.
    pub(super) fn note_chain(
        &mut self,
        sides: [&Tensor; 2],
        tolerance: Option<&Tensor>,
        first: usize,
    ) {
        let constraints = first..self.builder.model().constraints.len();
        let is_real = |each: &Tensor| each.entries.iter().all(|entry| entry.is_real());
        let length_of = |side: &Tensor| self.products.find(side).map_or(0, |own| own.1.len());
        let [own, other] = if length_of(sides[0]) < length_of(sides[1]) {
            [sides[1], sides[0]]
        } else {
            sides
        };
        if constraints.is_empty()
            || !FACTORS.contains(&length_of(own))
            || !is_real(other)
            || !tolerance.is_none_or(is_real)
        {
            return;
        }
        let Some((product, factors)) = self.products.find(own).cloned() else {
            return;
        };
        // The rows that the equation leaves out are equal to themselves.
        let given = |tensor: Option<&Tensor>, at: usize| {
            tensor
                .filter(|_| at < own.entries.len())
                .map(|each| each.at(at))
        };
        let places = 0..product.len();
        let target: Matrix = places
            .clone()
            .map(|at| given(Some(other), at).unwrap_or(product[at]))
            .collect();
        let tolerance: Matrix = places
            .map(|at| given(tolerance, at).unwrap_or(Value::Whole(0)))
            .collect();
        let mut exprs = |matrix: &Matrix| -> Vec<ExprId> {
            matrix.iter().map(|&entry| self.expr(entry)).collect()
        };
        let chain: Chain = Chain {
            size: own.dims[1],
            factors: factors.iter().map(&mut exprs).collect(),
            target: exprs(&target),
            tolerance: exprs(&tolerance),
            constraints,
        };
        self.builder.add_chain(chain);
    }
}
