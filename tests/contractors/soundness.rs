//! No method loses a planted solution, and no form misses a value.

use crate::{box_around, interval};
use constraint_runtime::contractors::{AffineArithmetic, CenteredForm, Existence, Method, Pruning};
use constraint_runtime::{Affine, Evaluator, Model, Regularity, prelude::*};
use fastrand::Rng;

model! {
    struct Functions {
        param t[24];
        var x in -9..=9;
        var y in -9..=9;
        let u = x * y + x / 4;
        sqrt(u) == t[0];
        exp(u) == t[1];
        ln(u) == t[2];
        sin(3 * u) == t[3];
        cos(3 * u) == t[4];
        tan(2 * u) == t[5];
        asin(u) == t[6];
        acos(u) == t[7];
        atan(2 * u) == t[8];
        sinh(u) == t[9];
        cosh(u) == t[10];
        tanh(u) == t[11];
        asinh(2 * u) == t[12];
        acosh(1 + u) == t[13];
        atanh(u) == t[14];
        abs(x - y) * x == t[15];
        sign(x - y) + floor(4 * x) * y + ceil(3 * y) == t[16];
        min(x^2, y) - max(u, y^3) == t[17];
        (x + y^2) / (u - 0.3) == t[18];
        (x + y)^(u + y) == t[19];
        atan2(u - 0.3, x^2 - y) == t[20];
        x * y * (x - y) * (u + 1) == t[21];
        (x - y)^5 - u^4 == t[22];
        (x - 2 * y)^-2 == t[23];
    }
}

model! {
    /// Square, with jumps, a whole variable, and partial functions that a branch shares with
    /// another.
    struct Pieces {
        param t[3];
        var x;
        var y;
        var z;
        var n: int;
        let root = sqrt(x - y);
        (if x > y { root + z } else { ln(y - x + 0.5) - 2 }) + n * x == t[0];
        (if z <= 0 { y * z } else if x - y > 1 { 1 / root } else { y^2 + 1 }) + y == t[1];
        x * y - z^2 + 3 * z + floor(x) / 4 == t[2];
    }
}

model! {
    struct Smooth {
        param t[4];
        var x[3];
        x[0]^2 + x[1] * x[2] - x[0] == t[0];
        x[0] * x[1] * x[2] + 2 * x[1] == t[1];
        x[2] / (1 + x[0]^2) + sum(i in 1..=14, sin(x[0] + i * x[1]) / i^3) == t[2];
        x[0] - x[1]^2 <= t[3];
    }
}

fn thin(point: &[f64]) -> Vec<Interval> {
    point.iter().map(|&x| interval(x, x)).collect()
}

/// The name of any instance of CIRD.
fn scheme(random: &mut Rng) -> String {
    let words = (AffineArithmetic::ALL.iter().map(|each| format!(":{each}")))
        .chain(Pruning::ALL.iter().map(|each| format!(":{each}")));
    "cird:interval".to_owned() + &words.filter(|_| random.u8(..3) == 0).collect::<String>()
}

/// Makes random points solutions, by taking the values there as the params, and contracts boxes
/// around them.
fn plant<M: Model, const N: usize>(make: fn([Interval; N]) -> M, sample: fn(&mut Rng) -> Vec<f64>) {
    let (mut random, mut plain) = (
        Rng::with_seed(4),
        Evaluator::new(&make([Interval::ZERO; N])).unwrap(),
    );
    let mut planted = 0;
    while planted < 48 {
        let point = sample(&mut random);
        let values = plain.enclose(&thin(&point)).unwrap();
        if values
            .iter()
            .any(|&(_, regularity)| regularity == Regularity::Partial)
        {
            continue;
        }
        let mut evaluator =
            Evaluator::new(&make(std::array::from_fn(|index| values[index].0))).unwrap();
        let bounds = box_around(
            &point,
            [1e-6, 0.01, 0.1, 0.5, 3.0, f64::INFINITY][planted % 6],
            &mut random,
        );
        // Slices as thin as floats take long, so they get one box of each size.
        let is_slow = |method: &Method| {
            matches!(
                method,
                Method::FunctionalBox
                    | Method::RelationalBox
                    | Method::StructuredBox
                    | Method::AdaptedBox
                    | Method::Kb(_)
            )
        };
        for &method in Method::ALL
            .iter()
            .filter(|method| planted < 6 || !is_slow(method))
        {
            let left = evaluator.contract_with(&method.into(), &bounds).unwrap();
            let is_sound = left.as_ref().is_some_and(|left| {
                (0..point.len()).all(|index| {
                    left[index].contains(point[index]) && left[index].subset(bounds[index])
                })
            });
            assert!(
                is_sound,
                "{method} leaves {left:?} of {bounds:?}, which holds {point:?}"
            );
        }
        for name in [scheme(&mut random), format!("domination-{}", planted % 9)] {
            let left = crate::contract_box(&mut evaluator, &name, &bounds);
            let holds =
                |left: &Vec<Interval>| left.iter().zip(&point).all(|(side, &x)| side.contains(x));
            assert!(
                left.as_ref().is_some_and(holds),
                "{name} leaves {left:?} of {bounds:?}, which holds {point:?}"
            );
        }
        assert_ne!(evaluator.certify(&bounds).unwrap(), Existence::NoSolution);
        planted += 1;
    }
}

/// Often a multiple of a quarter, where the jumps and kinks are.
fn coordinate(random: &mut Rng) -> f64 {
    if random.bool() {
        f64::from(random.i8(-8..=8)) / 4.0
    } else {
        4.0 * random.f64() - 2.0
    }
}

#[test]
fn every_function_keeps_its_solutions() {
    plant(Functions::new, |random| {
        vec![coordinate(random), coordinate(random)]
    });
}

#[test]
fn power_series_keep_their_solutions() {
    model! {
        struct Entire {
            param t[6];
            var x;
            var y;
            exp(x * y - 1) - x^2 == t[0];
            sin(2 * x - y) == t[1];
            cos(x - y^2) == t[2];
            sinh(x) * cosh(y - 1) == t[3];
            (x - 2 * y + 1)^5 == t[4];
            x^3 - 3 * x * y^2 - y / PI == t[5];
        }
    }
    plant(Entire::new, |random| {
        vec![coordinate(random), coordinate(random)]
    });
}

#[test]
fn pieces_keep_their_solutions() {
    plant(Pieces::new, |random| {
        vec![
            coordinate(random),
            coordinate(random),
            coordinate(random),
            random.i8(-2..3).into(),
        ]
    });
}

#[test]
fn a_smooth_system_keeps_its_solutions() {
    plant(Smooth::new, |random| {
        vec![coordinate(random), coordinate(random), coordinate(random)]
    });
}

/// What a form on `bounds` allows at `point`.
fn value_at(form: &Affine, bounds: &[Interval], point: &[f64]) -> Interval {
    let exact = |x: f64| interval(x, x);
    let symbol = |index: usize| match bounds.get(index) {
        Some(side) if side.rad() > 0.0 => {
            (exact(point[index]) - exact(side.mid())) / exact(side.rad())
        }
        _ => interval(-1.0, 1.0),
    };
    if form.terms().len() == 0 {
        return form.range();
    }
    let offset = exact(form.center()) + interval(-form.error(), form.error());
    form.terms().fold(offset, |sum, (index, coefficient)| {
        sum + exact(coefficient) * symbol(index)
    })
}

fn assert_forms_enclose(model: &impl Model) {
    let (mut random, mut evaluator) = (Rng::with_seed(5), Evaluator::new(model).unwrap());
    for round in 0..2000 {
        let point: Vec<f64> = evaluator
            .domain()
            .iter()
            .map(|_| coordinate(&mut random) / 2.0)
            .collect();
        let bounds = box_around(
            &point,
            [1e-3, 0.03, 0.2, 1.0, f64::INFINITY][round % 5],
            &mut random,
        );
        let values = evaluator.enclose(&thin(&point)).unwrap();
        let arithmetic = AffineArithmetic::ALL[round % AffineArithmetic::ALL.len()];
        let forms = evaluator.affine_forms(arithmetic, &bounds).unwrap();
        for (form, &(value, regularity)) in forms.iter().zip(&values) {
            let is_enclosed = regularity == Regularity::Partial
                || !value_at(form, &bounds, &point).disjoint(value);
            assert!(
                is_enclosed,
                "{arithmetic} gives {form} on {bounds:?}, but {value} at {point:?}"
            );
        }
        for form in [
            CenteredForm::MeanValue,
            CenteredForm::Slope,
            CenteredForm::Taylor,
            CenteredForm::Mixed,
        ] {
            let ranges = evaluator.enclose_with(form, &bounds).unwrap();
            for (index, (range, &(value, regularity))) in ranges.iter().zip(&values).enumerate() {
                let is_enclosed = regularity == Regularity::Partial || !range.disjoint(value);
                assert!(
                    is_enclosed,
                    "{form:?} gives {range} for residual {index} on {bounds:?}, but {value} at {point:?}"
                );
            }
        }
    }
}

#[test]
fn forms_enclose_values() {
    assert_forms_enclose(&Functions::new([0.0; 24]));
    assert_forms_enclose(&Pieces::new([0.0; 3]));
    assert_forms_enclose(&Smooth::new([0.0; 4]));
}

/// Along one variable, a monotone function's range ends at its values at the bounds. The Taylor
/// form is right to the second order at one of them, which a wrong second derivative would spoil.
#[test]
fn taylor_forms_have_the_right_curvature() {
    let mut evaluator = Evaluator::new(&Functions::new([0.0; 24])).unwrap();
    let (x, y, radius) = (0.6, 0.45, 1e-5);
    let ends = [x - radius, x + radius].map(|x| evaluator.residuals(&[x, y]).unwrap());
    let ranges = evaluator.enclose_with(
        CenteredForm::Taylor,
        &[interval(x - radius, x + radius), interval(y, y)],
    );
    // The first 15 residuals are the smooth functions of one operand.
    for (index, range) in ranges.unwrap().iter().enumerate().take(15) {
        let (lo, hi) = (
            ends[0][index].min(ends[1][index]),
            ends[0][index].max(ends[1][index]),
        );
        let excess = [lo - range.inf(), range.sup() - hi];
        assert!(
            excess[0].min(excess[1]).abs() < 1e-13,
            "residual {index} has the excess {excess:?}"
        );
    }
}

#[test]
fn paving_is_sound_while_constraints_are_dropped() {
    let ring =
        crate::model_of! { var x in -3..=3; var y in -3..=3; 1 <= x^2 + y^2 <= 4; sqrt(y) <= 5; };
    let area = 1.5 * std::f64::consts::PI;
    for &method in Method::ALL {
        let paving = Solver::new()
            .precision(0.2)
            .strategy(method.into())
            .pave(&ring)
            .unwrap();
        let (inner, boundary) = (paving.inner_volume(), paving.boundary_volume());
        assert!(
            area / 2.0 < inner && inner <= area && area <= inner + boundary,
            "{method}: {inner} and {boundary}"
        );
    }
}

#[test]
fn bad_boxes_are_refused_or_empty() {
    let mut evaluator = Evaluator::new(&Smooth::new([0.0; 4])).unwrap();
    let (short, empty) = (
        [Interval::ONE],
        [Interval::ONE, Interval::EMPTY, Interval::ONE],
    );
    assert!(matches!(
        evaluator.contract_with(&Method::Hc4.into(), &short),
        Err(Error::WrongLength { .. })
    ));
    assert!(
        evaluator.enclose_with(CenteredForm::Slope, &short).is_err()
            && evaluator.certify(&short).is_err()
    );
    assert_eq!(
        evaluator.contract_with(&Method::Newton.into(), &empty),
        Ok(None)
    );
    assert_eq!(
        evaluator.enclose_with(CenteredForm::Taylor, &empty),
        Ok(vec![Interval::EMPTY; 4])
    );
    assert_eq!(evaluator.certify(&empty), Ok(Existence::NoSolution));
}
