use super::{AffineArithmetic, GeneralForm};
use crate::affine::Affine;
use crate::{Interval, point, span};
use fastrand::Rng;
use num_rational::BigRational;

fn exact(value: f64) -> BigRational {
    BigRational::from_float(value).unwrap()
}

fn variable(arithmetic: AffineArithmetic, symbol: usize, range: Interval) -> GeneralForm {
    let mut form = GeneralForm::default();
    form.set_variable(arithmetic, symbol, range);
    form
}

fn sum(x: &GeneralForm, [a, b]: [f64; 2], y: &GeneralForm, offset: Interval) -> GeneralForm {
    let mut form = GeneralForm::default();
    form.set_sum((a, x), (b, y), offset);
    form
}

fn product(arithmetic: AffineArithmetic, x: &GeneralForm, y: &GeneralForm) -> GeneralForm {
    let mut form = GeneralForm::default();
    form.set_product(arithmetic, x, y);
    form
}

#[test]
fn every_arithmetic_encloses_exact_values() {
    let mut rng = Rng::with_seed(7);
    for &arithmetic in AffineArithmetic::ALL.repeat(150).iter() {
        let at = [(); 3].map(|()| rng.choice([-1.0, 1.0, 0.0, 0.3]).unwrap());
        let mut known = Vec::new();
        for (symbol, &noise) in at.iter().enumerate() {
            let start = 4.0 * rng.f64() - 3.0;
            let range = span(
                start,
                start + rng.choice([3.0, 3.0, 0.7, 1e-8, 1e-15]).unwrap(),
            );
            let form = variable(arithmetic, symbol, range);
            known.push((exact(range.mid()) + exact(range.rad()) * exact(noise), form));
        }
        for _ in 0..5 {
            let [(p, x), (q, y)] = [(); 2].map(|()| &known[rng.usize(..known.len())]);
            let weights = [(); 2].map(|()| 4.0 * rng.f64() - 2.0);
            let (value, form) = match rng.u8(..3) {
                0 => (
                    p * exact(weights[0]) + q * exact(weights[1]) + exact(0.1),
                    sum(x, weights, y, point(0.1)),
                ),
                _ => (p * q, product(arithmetic, x, y)),
            };
            let affine = form.to_affine();
            let linear = affine
                .terms()
                .fold(exact(affine.center()), |sum, (symbol, x)| {
                    sum + exact(x) * exact(at[symbol])
                });
            let error = exact(affine.error());
            assert!(
                (&linear - &error..=&linear + &error).contains(&value),
                "{arithmetic}: {affine} at {at:?}"
            );
            known.push((value, form));
        }
    }
}

/// `centre + coefficients[0] ε1 + coefficients[1] ε2 ± error`, where each symbol is `(x - 1) / 2`.
fn form(
    arithmetic: AffineArithmetic,
    centre: f64,
    coefficients: [f64; 2],
    error: f64,
) -> GeneralForm {
    let [x, y] = [1, 2].map(|symbol| variable(arithmetic, symbol, span(-1.0, 3.0)));
    let weights = coefficients.map(|each| each / 2.0);
    let offset = point(centre - weights[0] - weights[1]) + span(-error, error);
    sum(&x, weights, &y, offset)
}

#[track_caller]
fn assert_form(found: &Affine, expected: [f64; 4]) {
    let parts = [
        found.center(),
        found.coefficient(1),
        found.coefficient(2),
        found.error(),
    ];
    assert!(
        parts
            .iter()
            .zip(expected)
            .all(|(a, b)| (a - b).abs() < 1e-12),
        "{found} is not {expected:?}"
    );
}

/// The square terms are `2 ε1² - 2 ε2²`, the other products of symbols add up to 5 in magnitude,
/// and the errors give `0.125 + 0.25 * 4 + 0.5 * 6`.
#[test]
fn the_products_give_what_their_formulas_do() {
    use AffineArithmetic::*;
    for &arithmetic in AffineArithmetic::ALL {
        let (x, y) = (
            form(arithmetic, 1.0, [2.0, -1.0], 0.5),
            form(arithmetic, 3.0, [1.0, 2.0], 0.25),
        );
        // Only (2.55) lets the square terms cancel, and so saves nothing on them.
        let error = if arithmetic == Kolev2002 {
            13.125
        } else {
            11.125
        };
        assert_form(
            &product(arithmetic, &x, &y).to_affine(),
            [3.0, 7.0, -1.0, error],
        );
    }
}

#[test]
fn a_square_in_messines_forms_keeps_its_centre_and_the_sign_of_its_error() {
    let arithmetic = AffineArithmetic::Messine;
    let x = form(arithmetic, 2.0, [1.0, 0.0], 0.0);
    let square = product(arithmetic, &x, &x);
    let negated = sum(&square, [-1.0, 0.0], &x, Interval::ZERO);
    for (found, expected) in [
        (square, [4.0, 0.0, 1.0, 0.0]),
        (negated, [-4.0, 0.0, 0.0, 1.0]),
    ] {
        let parts = [found.centre].into_iter().chain(found.errors);
        assert!(
            parts.zip(expected).all(|(a, b)| (a - b).abs() < 1e-12),
            "{found:?}"
        );
    }
}

#[test]
fn an_overflow_or_an_unbounded_range_says_nothing() {
    for &arithmetic in AffineArithmetic::ALL {
        let huge = variable(arithmetic, 0, span(-1e200, 1e200));
        let (overflow, ray) = (
            product(arithmetic, &huge, &huge),
            variable(arithmetic, 0, span(0.0, f64::INFINITY)),
        );
        let later = [
            product(arithmetic, &overflow, &huge),
            sum(&huge, [1.0, -2.0], &ray, Interval::ZERO),
        ];
        assert!(
            [overflow, ray]
                .iter()
                .chain(&later)
                .all(|form| form.range().is_entire())
        );
    }
}
