//! Splits an equation on a product of matrices, such as `A B C D E F = T`, into one whose sides are
//! both short: `C D E = B' A' T F'`, where a prime marks an inverse (Raghavan and Roth 1993).
//!
//! An inverse is only a guess, with its coefficients rounded. What it misses is bounded, and the
//! new equation holds within a *slack* that takes in those bounds and the tolerance.

mod exprs;
mod factor;
mod polynomial;

use crate::checked::{Chain, Constraint, Expr, ExprId, Model, Relation};
use exprs::{Exprs, Matrix};
use factor::Factor;

/// With fewer factors that hold variables, the equation is short already.
const LEAST_JOINTS: usize = 3;
/// The build time grows with each.
const MOST_CHAINS: usize = 8;

/// A model with the same variables and params, whose constraints hold at every solution of `model`.
/// `None` if no chain is worth splitting.
pub(crate) fn implied_model(model: &Model) -> Option<Model> {
    (!model.chains.is_empty() && model.quantified.is_none()).then_some(())?;
    let mut exprs: Exprs = Exprs::new(model);
    let mut is_kept: Vec<bool> = model
        .constraints
        .iter()
        .map(|each| each.condition.is_none())
        .collect();
    let mut added: Vec<Constraint> = Vec::new();
    for chain in model.chains.iter().take(MOST_CHAINS) {
        if let Some(constraints) = split(&mut exprs, chain) {
            is_kept[chain.constraints.clone()].fill(false);
            added.extend(constraints);
        }
    }
    (!added.is_empty()).then_some(())?;
    let kept = model.constraints.iter().zip(is_kept).filter(|own| own.1);
    Some(Model {
        constraints: kept.map(|own| own.0.clone()).chain(added).collect(),
        exprs: exprs.finish(),
        objective: None,
        outputs: Vec::new(),
        failures: None,
        chains: Vec::new(),
        ..model.clone()
    })
}

fn split(exprs: &mut Exprs, chain: &Chain) -> Option<Vec<Constraint>> {
    let factors: Vec<Factor> = (chain.factors.iter())
        .map(|entries| Factor::new(exprs, entries, chain.size))
        .collect::<Option<_>>()?;
    let (first, end): (usize, usize) = window(&factors)?;
    // An equation with variables on both sides has been split by its author.
    let mut right_side = chain.target.iter().chain(&chain.tolerance);
    (!right_side.any(|&each| exprs.is_varying(each))).then_some(())?;
    // Throughout, the product of the rounded factors that are left is within `slack` of `target`.
    let mut target: Matrix = chain.target.clone();
    let tolerance: Matrix = chain
        .tolerance
        .iter()
        .map(|&each| exprs.magnitude(each))
        .collect();
    let rounding: Matrix = rounding_of_product(exprs, &factors);
    let mut slack: Matrix = exprs.matrix_sum(&tolerance, &rounding);
    // From `X M = T + S` follows `X = T N + S N - X (M N - I)`, and likewise on the left.
    for at in (end..factors.len()).rev() {
        let inverse = factors[at].inverse.as_ref()?;
        let rest: Matrix = bound_of_product(exprs, &factors[..at]);
        target = exprs.matrix_product(&target, &inverse.entries);
        slack = exprs.sum_of_products([&slack, &inverse.bound], [&rest, &inverse.right_defect]);
    }
    for at in 0..first {
        let inverse = factors[at].inverse.as_ref()?;
        let rest: Matrix = bound_of_product(exprs, &factors[at + 1..end]);
        target = exprs.matrix_product(&inverse.entries, &target);
        slack = exprs.sum_of_products([&inverse.bound, &slack], [&inverse.left_defect, &rest]);
    }
    let left: Matrix = exprs.product_of_all(factors[first..end].iter().map(|each| &each.entries));
    let mut constraints: Vec<Constraint> = Vec::new();
    for ((left, right), slack) in left.into_iter().zip(target).zip(slack) {
        let residual: ExprId = exprs.minus(left, right);
        if exprs.is_varying(residual) {
            let sides: [ExprId; 2] = [residual, exprs.push(Expr::Neg(residual))];
            constraints.extend(sides.map(|side| Constraint {
                name: None,
                expr: exprs.minus(side, slack),
                relation: Relation::NonPositive,
                tolerance: None,
                condition: None,
            }));
        }
    }
    Some(constraints)
}

/// The factors that stay. The last that holds a variable goes, since some columns then lose that
/// variable, and so do just under half from the front.
fn window(factors: &[Factor]) -> Option<(usize, usize)> {
    let joints: Vec<usize> = (0..factors.len())
        .filter(|&at| factors[at].is_varying)
        .collect();
    (joints.len() >= LEAST_JOINTS).then_some(())?;
    let can_go = |factors: &[Factor]| {
        factors
            .iter()
            .take_while(|each| each.inverse.is_some())
            .count()
    };
    let last: usize = joints[joints.len() - 1];
    let (end, from_front): (usize, usize) = match last + can_go(&factors[last..]) == factors.len() {
        true => (last, (joints.len() - 1) / 2),
        false => (factors.len(), joints.len() / 2),
    };
    let first: usize = joints[from_front].min(can_go(factors));
    (first > joints[0] || end == last).then_some((first, end))
}

/// Bounds the magnitudes of the product of the rounded factors.
fn bound_of_product(exprs: &mut Exprs, factors: &[Factor]) -> Matrix {
    exprs.product_of_all(factors.iter().map(|each| &each.bound))
}

/// Bounds how far that product is from the true one.
fn rounding_of_product(exprs: &mut Exprs, factors: &[Factor]) -> Matrix {
    let (mut bound, mut error): (Matrix, Matrix) =
        (factors[0].bound.clone(), factors[0].rounding.clone());
    for factor in &factors[1..] {
        let true_bound: Matrix = exprs.matrix_sum(&factor.bound, &factor.rounding);
        error = exprs.sum_of_products([&error, &true_bound], [&bound, &factor.rounding]);
        bound = exprs.matrix_product(&bound, &factor.bound);
    }
    error
}
