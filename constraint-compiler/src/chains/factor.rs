//! One matrix of a chain, with its coefficients rounded, and a guess at its inverse.

use super::exprs::{Exprs, Matrix};
use super::polynomial::{Polynomial, bounds};
use crate::checked::{Constant, ExprId};

/// Each bound is of magnitudes, entry by entry, and holds no variable.
pub(super) struct Factor {
    pub entries: Matrix,
    pub is_varying: bool,
    pub bound: Matrix,
    /// Bounds the difference from the matrix as it was written.
    pub rounding: Matrix,
    /// Only if the determinant is all but constant.
    pub inverse: Option<Inverse>,
}

/// A matrix `N` near the inverse of `M`.
pub(super) struct Inverse {
    pub entries: Matrix,
    pub bound: Matrix,
    /// These bound `N M - I` and `M N - I`.
    pub left_defect: Matrix,
    pub right_defect: Matrix,
}

impl Factor {
    /// `None` if an entry is too long, or has no bound.
    pub fn new(exprs: &mut Exprs, written: &[ExprId], size: usize) -> Option<Self> {
        let (mut rounded, mut errors): (Vec<Polynomial>, Vec<Polynomial>) = Default::default();
        for &entry in written {
            let exact: Polynomial = Polynomial::of(exprs, entry)?;
            rounded.push(exact.rounded()?);
            errors.push(exact.minus(rounded.last()?)?);
        }
        Some(Self {
            entries: rounded.iter().map(|entry| entry.expr(exprs)).collect(),
            is_varying: written.iter().any(|&entry| exprs.is_varying(entry)),
            bound: bounds(exprs, &rounded)?,
            rounding: bounds(exprs, &errors)?,
            inverse: Inverse::of(exprs, &rounded, size),
        })
    }
}

impl Inverse {
    /// By Cramer's rule.
    fn of(exprs: &mut Exprs, matrix: &[Polynomial], size: usize) -> Option<Self> {
        let all: Vec<usize> = (0..size).collect();
        let scale: Constant = minor(exprs, matrix, &all, &all)?
            .nearly_constant()?
            .recip()?;
        let mut inverse: Vec<Polynomial> = Vec::new();
        for (row, column) in (0..size * size).map(|at| (at / size, at % size)) {
            let signed: Constant = if (row + column) % 2 == 0 {
                scale.clone()
            } else {
                scale.neg()
            };
            let cofactor: Polynomial =
                minor(exprs, matrix, &without(&all, column), &without(&all, row))?;
            inverse.push(cofactor.scaled(&signed).pruned().rounded()?);
        }
        Some(Self {
            entries: inverse.iter().map(|entry| entry.expr(exprs)).collect(),
            bound: bounds(exprs, &inverse)?,
            left_defect: defect(exprs, &inverse, matrix)?,
            right_defect: defect(exprs, matrix, &inverse)?,
        })
    }
}

fn without(all: &[usize], place: usize) -> Vec<usize> {
    [&all[..place], &all[place + 1..]].concat()
}

/// The determinant of some rows and columns, by Laplace's expansion along the last of those rows.
fn minor(
    exprs: &mut Exprs,
    matrix: &[Polynomial],
    rows: &[usize],
    columns: &[usize],
) -> Option<Polynomial> {
    let Some((row, above)) = rows.split_last() else {
        return Some(Polynomial::constant(Constant::from_i64(1)));
    };
    let mut total: Polynomial = Polynomial::default();
    for (place, column) in columns.iter().enumerate() {
        let rest: Polynomial = minor(exprs, matrix, above, &without(columns, place))?;
        let term: Polynomial = matrix[row * matrix.len().isqrt() + column].times(&rest, exprs)?;
        total = if (place + above.len()) % 2 == 0 {
            total.plus(&term)?
        } else {
            total.minus(&term)?
        };
    }
    Some(total)
}

/// Bounds `a b - I`.
fn defect(exprs: &mut Exprs, a: &[Polynomial], b: &[Polynomial]) -> Option<Matrix> {
    let size: usize = a.len().isqrt();
    let mut entries: Vec<Polynomial> = Vec::new();
    for (row, column) in (0..a.len()).map(|at| (at / size, at % size)) {
        let mut entry: Polynomial =
            Polynomial::constant(Constant::from_i64(-i64::from(row == column)));
        for k in 0..size {
            entry = entry.plus(&a[row * size + k].times(&b[k * size + column], exprs)?)?;
        }
        entries.push(entry);
    }
    bounds(exprs, &entries)
}
