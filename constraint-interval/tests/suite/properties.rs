//! Promises that hold for all operands, checked on seeded samples.

use crate::operation::Operation::{self, Binary, Unary};
use crate::sample::Sampler;
use constraint_interval::{Backend, BinaryFunction, Function, Interval, Regularity, point, span};

const SAMPLES: usize = 2000;

on_every_backend!(
    results_enclose_sampled_values,
    reverses_keep_sampled_points,
    empty_operands_give_empty_results,
    derivatives_enclose_sampled_slopes,
);

/// Calls `check` with each operation, sampled operands, and a point of them.
fn for_samples(
    count: usize,
    mut check: impl FnMut(&mut Sampler, Operation, [Interval; 2], [f64; 2]),
) {
    let mut sampler = Sampler::new(3);
    for operation in Operation::all() {
        for _ in 0..count {
            let operands = [
                sampler.interval(),
                operation.second_operand(sampler.interval()),
            ];
            let members = operands.map(|operand| sampler.member(operand));
            check(&mut sampler, operation, operands, members);
        }
    }
}

/// Whether the bounds make sense, as they do not if only one is NaN or they cross.
fn is_well_formed(x: Interval) -> bool {
    if x.is_empty() {
        x.sup() == f64::NEG_INFINITY
    } else {
        Interval::new(x.inf(), x.sup()).is_ok()
    }
}

fn results_enclose_sampled_values<B: Backend>() {
    for_samples(SAMPLES, |_, operation, [x, y], [a, b]| {
        let (result, value) = (operation.apply::<B>(x, y), operation.bracket(a, b));
        let nearest = operation.apply::<f64>(a, b);
        // One rounding to nearest cannot leave an interval of floats, but the several of a power
        // can.
        let is_enclosed = match operation {
            Operation::Power(_) => !result.disjoint(value),
            _ => nearest.is_nan() || (result.inf() <= nearest && nearest <= result.sup()),
        };
        assert!(
            is_enclosed && is_well_formed(result),
            "{operation:?} of {x:?}, {y:?}: {result:?} at {a:?}, {b:?}"
        );
    });
}

/// Checks that a point survives when the result holds its value, which `enclose` gives.
pub fn check_reverses<B: Backend>(count: usize, enclose: impl Fn(Operation, f64, f64) -> Interval) {
    for_samples(count, |sampler, operation, [x, y], [a, b]| {
        let value = enclose(operation, a, b);
        let result = sampler.superset(value);
        let [narrow_x, narrow_y] = operation.reverse::<B>(x, y, result);
        let is_kept = value.is_empty() || (narrow_x.contains(a) && narrow_y.contains(b));
        assert!(
            is_kept
                && narrow_x.subset(x)
                && narrow_y.subset(y)
                && is_well_formed(narrow_x)
                && is_well_formed(narrow_y),
            "{operation:?} of {x:?}, {y:?} in {result:?} leaves {narrow_x:?}, {narrow_y:?}; \
             the point is {a:?}, {b:?}"
        );
    });
}

fn reverses_keep_sampled_points<B: Backend>() {
    check_reverses::<B>(SAMPLES, Operation::bracket);
}

fn empty_operands_give_empty_results<B: Backend>() {
    const EMPTY: Interval = Interval::EMPTY;
    for_samples(50, |sampler, operation, [x, y], _| {
        let mut results = vec![
            operation.apply::<B>(EMPTY, y),
            operation.reverse::<B>(EMPTY, y, sampler.interval())[0],
            operation.reverse::<B>(x, y, EMPTY)[0],
        ];
        if matches!(
            operation,
            Operation::Plus | Operation::Minus | Operation::Times | Binary(_)
        ) {
            results.extend([
                operation.apply::<B>(x, EMPTY),
                operation.reverse::<B>(x, y, EMPTY)[1],
            ]);
        }
        assert!(
            results.iter().all(|&x| x.is_empty() && is_well_formed(x)),
            "{operation:?} {x:?} {y:?}: {results:?}"
        );
    });
}

fn derivatives_enclose_sampled_slopes<B: Backend>() {
    for_samples(SAMPLES, |sampler, operation, [x, y], [a, b]| {
        let Some([by_x, by_y]) = operation.derivatives::<B>(x, y) else {
            return;
        };
        let context =
            || format!("{operation:?} on {x:?}, {y:?} has the derivatives {by_x:?}, {by_y:?}");
        assert!(
            operation.apply::<B>(x, y).is_empty() || !(by_x.is_empty() || by_y.is_empty()),
            "{}",
            context()
        );
        if operation.regularity(x, y) >= Regularity::Continuous {
            let (c, d) = (sampler.member(x), sampler.member(y));
            let change = operation.bracket(c, d) - operation.bracket(a, b);
            let predicted = by_x * (point(c) - point(a)) + by_y * (point(d) - point(b));
            assert!(
                !change.disjoint(predicted),
                "{}, from {a:?}, {b:?} to {c:?}, {d:?}",
                context()
            );
        }
    });
}

#[test]
fn float_derivatives_match_the_enclosures() {
    let mut sampler = Sampler::new(4);
    for operation in Operation::all() {
        for _ in 0..200 {
            let [a, b] = [0; 2].map(|_| sampler.member(span(-3.0, 3.0)));
            let (x, y) = (span(a - 1e-9, a + 1e-9), span(b - 1e-9, b + 1e-9));
            let Some(slopes) = operation.derivatives::<f64>(a, b) else {
                break;
            };
            if operation.regularity(x, y) == Regularity::ContinuousNearby {
                let enclosures = operation
                    .derivatives::<constraint_interval::Native>(x, y)
                    .unwrap();
                // A vertical tangent has an infinite slope, which is no member.
                let is_enclosed = (enclosures.iter().zip(slopes))
                    .all(|(range, slope)| range.inf() <= slope && slope <= range.sup());
                assert!(
                    is_enclosed,
                    "{operation:?} at {a}, {b}: {slopes:?} against {enclosures:?}"
                );
            }
        }
    }
}

/// Whether the operation jumps, or has a pole, on the way between two points where it is defined.
fn jumps(operation: Operation, [a, b]: [f64; 2], [c, d]: [f64; 2]) -> bool {
    let (from, to) = (operation.apply::<f64>(a, b), operation.apply::<f64>(c, d));
    match operation {
        Unary(Function::Sign | Function::Floor | Function::Ceil) => from != to,
        Unary(Function::Tan) => {
            (c - a).abs() > std::f64::consts::PI || (c - a).signum() * (to - from) < 0.0
        }
        Unary(Function::Gamma | Function::LnGamma) => a.min(0.5).floor() != c.min(0.5).floor(),
        Binary(BinaryFunction::Div) => (b < 0.0) != (d < 0.0),
        Binary(BinaryFunction::Atan2) => (a < 0.0) != (c < 0.0) && b < 0.0 && d < 0.0,
        _ => false,
    }
}

#[test]
fn regularity_is_never_overstated() {
    for_samples(SAMPLES, |sampler, operation, [x, y], from| {
        let (claim, to) = (
            operation.regularity(x, y),
            [sampler.member(x), sampler.member(y)],
        );
        let is_undefined = |[a, b]: [f64; 2]| operation.apply::<f64>(a, b).is_nan();
        let context = || {
            format!("{operation:?} on {x:?}, {y:?} is called {claim:?}; see {from:?} and {to:?}")
        };
        assert!(
            claim == Regularity::Partial || !is_undefined(from),
            "{}",
            context()
        );
        assert!(
            claim < Regularity::Continuous || !jumps(operation, from, to),
            "{}",
            context()
        );
    });
}

#[test]
fn the_scalar_twin_gives_the_same_results() {
    use constraint_interval::{Portable, Vector};
    for_samples(SAMPLES / 4, |sampler, operation, [x, y], _| {
        let result = sampler.interval_or_empty();
        assert_eq!(
            operation.apply::<Vector>(x, y),
            operation.apply::<Portable>(x, y),
            "{operation:?} {x:?} {y:?}"
        );
        assert_eq!(
            operation.reverse::<Vector>(x, y, result),
            operation.reverse::<Portable>(x, y, result)
        );
    });
}

#[test]
fn normal_operands_give_no_subnormal_bound() {
    let has_subnormal = |x: Interval| x.inf().is_subnormal() || x.sup().is_subnormal();
    for_samples(SAMPLES, |_, operation, [x, y], _| {
        // Sums of the tiniest numbers can cancel to an exact subnormal.
        let smallest = if matches!(operation, Operation::Plus | Operation::Minus) {
            1e-290
        } else {
            f64::MIN_POSITIVE
        };
        if [x.inf(), x.sup(), y.inf(), y.sup()]
            .iter()
            .all(|bound| *bound == 0.0 || bound.abs() >= smallest)
        {
            let result = operation.apply::<constraint_interval::Native>(x, y);
            assert!(
                !has_subnormal(result),
                "{operation:?} of {x:?}, {y:?} is {result:?}"
            );
        }
    });
}
