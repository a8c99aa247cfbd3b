//! The contractors one by one, their combinations, and contractors that users write.

mod affine;
mod claims;
mod custom;
mod linear;
mod soundness;
mod strength;

use constraint_runtime::{Evaluator, Interval, Model};

/// Declares a model without params inside an expression, and makes it.
macro_rules! model_of {
    ($($body:tt)*) => {{
        constraint_runtime::model! { struct Inline { $($body)* } }
        Inline::new()
    }};
}
pub(crate) use model_of;

fn interval(lo: f64, hi: f64) -> Interval {
    Interval::new(lo, hi).unwrap()
}

fn contract_box(
    evaluator: &mut Evaluator,
    strategy: &str,
    bounds: &[Interval],
) -> Option<Vec<Interval>> {
    evaluator
        .contract_with(&strategy.parse().unwrap(), bounds)
        .unwrap()
}

/// What `strategy` leaves of the domain.
fn contract(model: &impl Model, strategy: &str) -> Option<Vec<Interval>> {
    let mut evaluator = Evaluator::new(model).unwrap();
    let domain = evaluator.domain();
    contract_box(&mut evaluator, strategy, &domain)
}

/// `found` holds `expected`, and no bound is further out than `slack`.
#[track_caller]
fn assert_near(found: Option<Vec<Interval>>, expected: &[[f64; 2]], slack: f64) {
    let found = found.expect("the box was discarded");
    assert_eq!(found.len(), expected.len());
    for (side, &[lo, hi]) in found.iter().zip(expected) {
        let is_near =
            interval(lo, hi).subset(*side) && side.subset(interval(lo - slack, hi + slack));
        assert!(is_near, "{found:?} is not {expected:?}");
    }
}

/// A box around `point`, each of whose sides reaches up to `reach` to either side, or ends at the
/// point.
fn box_around(point: &[f64], reach: f64, random: &mut fastrand::Rng) -> Vec<Interval> {
    let mut margin = || {
        if random.u8(..8) == 0 {
            0.0
        } else {
            reach * (1.0 - random.f64())
        }
    };
    point
        .iter()
        .map(|&x| interval(x - margin(), x + margin()))
        .collect()
}
