use super::{Affine, Line, Plane};
use crate::{Arithmetic, BinaryFunction, Function, Interval, Native, point, span, times_point};
use fastrand::Rng;
use num_rational::BigRational;

/// A function of one real, as an enclosing line and as an interval function.
struct Curve {
    name: String,
    line: Box<dyn Fn(Interval) -> Line>,
    value: Box<dyn Fn(Interval) -> Interval>,
}

fn curve(
    name: String,
    line: impl Fn(Interval) -> Line + 'static,
    value: impl Fn(Interval) -> Interval + 'static,
) -> Curve {
    Curve {
        name,
        line: Box::new(line),
        value: Box::new(value),
    }
}

fn curves() -> Vec<Curve> {
    let named = Function::ALL.map(|f| {
        curve(
            f.name().into(),
            move |x| Line::of(f, x),
            move |x| f.enclose(x),
        )
    });
    let whole = [0, 1, 2, 3, 4, 5, 6, 7, 12].map(|n| {
        curve(
            format!("^{n}"),
            move |x| Line::of_power(n, x),
            move |x| x.powi(n as i32),
        )
    });
    let real = [-2.5, -1.0, 0.0, 0.3, 1.0, 1.5].map(point).map(|e| {
        curve(
            format!("^{e}"),
            move |x| Line::of_real_power(e, x),
            move |x| x.pow(e),
        )
    });
    named
        .into_iter()
        .chain(whole)
        .chain(real)
        .chain([curve("1/".into(), Line::of_reciprocal, Interval::recip)])
        .collect()
}

fn any_number(rng: &mut Rng) -> f64 {
    let magnitude = match rng.u8(..8) {
        0 => rng
            .choice([
                0.0,
                1.0,
                2.0,
                std::f64::consts::FRAC_PI_2,
                5e-324,
                f64::MAX,
                f64::INFINITY,
            ])
            .unwrap(),
        1 => 10f64.powi(rng.i32(-320..308)) * rng.f64(),
        2 => 10f64.powi(rng.i32(-18..18)) * rng.f64(),
        3 | 4 => rng.f64(),
        _ => 8.0 * rng.f64(),
    };
    if rng.bool() { magnitude } else { -magnitude }
}

fn any_range(rng: &mut Rng) -> Interval {
    let a = any_number(rng);
    let b = if rng.bool() {
        any_number(rng)
    } else {
        a + a * 10f64.powi(-rng.i32(0..18)) * rng.f64()
    };
    span(a.min(b), a.max(b))
}

/// Evenly spaced members, with both ends.
fn samples(range: Interval, steps: u32) -> impl Iterator<Item = f64> {
    let (a, b) = (range.inf().max(f64::MIN), range.sup().min(f64::MAX));
    let share = move |step| f64::from(step) / f64::from(steps);
    (0..=steps)
        .map(move |step| (a * (1.0 - share(step)) + b * share(step)).max(a).min(b))
        .filter(move |&x| range.contains(x))
}

fn assert_near(found: f64, expected: f64) {
    assert!((found - expected).abs() < 1e-7, "{found} is not {expected}");
}

#[test]
fn lines_enclose_their_functions() {
    let mut rng = Rng::with_seed(1);
    for Curve { name, line, value } in curves() {
        for _ in 0..3000 {
            let range = any_range(&mut rng);
            let Line { slope, offset } = line(range);
            assert!(
                slope.is_finite() && (offset == value(range) || offset.wid() < value(range).wid()),
                "{name} {range}"
            );
            for x in samples(range, 24)
                .map(point)
                .filter(|&x| !value(x).is_empty())
            {
                assert!(
                    !(value(x) - times_point(x, slope)).disjoint(offset),
                    "{name} on {range:?} at {x:?}"
                );
            }
        }
    }
}

#[test]
fn lines_are_nearly_minimax() {
    let mut rng = Rng::with_seed(2);
    for Curve { name, line, value } in curves()
        .iter()
        .filter(|curve| !["sign", "floor", "ceil"].contains(&&*curve.name))
    {
        for _ in 0..100 {
            let size = rng.choice([1.0, 4.0, 20.0]).unwrap();
            let [a, b] = [(); 2].map(|()| size * (2.0 * rng.f64() - 1.0));
            let range = span(a.min(b), a.max(b));
            let graph: Vec<_> = samples(range, 200)
                .map(|x| (x, value(point(x)).mid()))
                .collect();
            let is_wave = ["sin", "cos"].contains(&&**name);
            // These have no tangents in closed form, so their lines come from samples.
            let is_sampled = ["gamma", "ln_gamma", "j0", "j1", "sinc"].contains(&&**name);
            let is_over_a_period = (is_wave || is_sampled) && range.wid() > std::f64::consts::TAU;
            if is_over_a_period
                || !value(range).is_common_interval()
                || graph.iter().any(|(_, y)| y.is_nan())
            {
                continue;
            }
            let width = |slope: f64| {
                graph
                    .iter()
                    .map(|(x, y)| point(y - slope * x))
                    .fold(Interval::EMPTY, Interval::convex_hull)
                    .wid()
            };
            // The width is convex in the slope, so a ternary search finds the least.
            let Line { slope, offset } = line(range);
            let allowed = if is_sampled {
                2.0
            } else if is_wave && range.wid() <= 1.0 {
                1.4
            } else {
                1.15
            };
            let reach = 2.0 * offset.wid() / range.wid();
            let (mut lo, mut hi) = (slope - reach, slope + reach);
            for _ in 0..20 {
                let (left, right) = (lo + (hi - lo) / 3.0, hi - (hi - lo) / 3.0);
                if width(left) < width(right) {
                    hi = right
                } else {
                    lo = left
                }
            }
            assert!(
                offset.wid() <= allowed * width(lo) + 1e-10,
                "{name} on {range}: {} for {}",
                offset.wid(),
                width(lo)
            );
        }
    }
}

#[test]
fn offsets_shrink_quadratically() {
    for width in (2..16).map(|digits| 10f64.powi(-digits)) {
        let limit = 20.0 * width * width + 1e-13;
        for Curve { name, line, .. } in curves() {
            let start = if name == "acosh" { 1.7 } else { 0.7 };
            assert!(
                line(span(start, start + width)).offset.wid() < limit,
                "{name} {width}"
            );
        }
        for function in BinaryFunction::callable() {
            let plane = Plane::of(function, span(0.7, 0.7 + width), span(-1.2, -1.2 + width));
            assert!(plane.offset.wid() < limit, "{function:?} {width}");
        }
    }
}

/// The values follow from the formulas in table 5.1 of Vu (2005).
#[test]
fn lines_are_chebyshev_approximations() {
    let cases = [
        (
            Line::of(Function::Exp, span(0.0, 1.0)),
            [1.718_281_8, 0.894_066_6, 0.105_933_4],
        ),
        (
            Line::of(Function::Ln, span(1.0, 2.0)),
            [std::f64::consts::LN_2, -0.663_317_1, 0.029_830_1],
        ),
        (Line::of_reciprocal(span(1.0, 4.0)), [-0.25, 1.125, 0.125]),
        (Line::of(Function::Sqrt, span(-3.0, 4.0)), [0.5, 0.25, 0.25]),
        (
            Line::of_power(3, span(0.0, 3.0)),
            [9.0, -5.196_152_4, 5.196_152_4],
        ),
        (Line::of_power(3, span(-1.0, 1.0)), [0.75, 0.0, 0.25]),
    ];
    for (line, [slope, center, error]) in cases {
        assert_near(line.slope, slope);
        assert_near(line.offset.mid(), center);
        assert_near(line.offset.rad(), error);
    }
}

#[test]
fn planes_enclose_their_functions() {
    let mut rng = Rng::with_seed(3);
    for function in BinaryFunction::callable() {
        let value = |a, b| Native::load(a).binary(function, Native::load(b)).store();
        for _ in 0..8000 {
            let (a, b) = (any_range(&mut rng), any_range(&mut rng));
            let (Plane { slopes, offset }, whole) = (Plane::of(function, a, b), value(a, b));
            assert!(
                slopes.iter().all(|slope| slope.is_finite())
                    && (offset == whole || offset.wid() < whole.wid())
            );
            for (x, y) in
                samples(a, 4).flat_map(|x| samples(b, 4).map(move |y| (point(x), point(y))))
            {
                let gap = value(x, y) - times_point(x, slopes[0]) - times_point(y, slopes[1]);
                assert!(
                    gap.is_empty() || !gap.disjoint(offset),
                    "{function:?} on {a:?}, {b:?} at {x:?}, {y:?}"
                );
            }
        }
    }
}

fn noise(symbol: usize) -> Affine {
    Affine::variable(symbol, span(-1.0, 1.0))
}

fn assert_form(form: &Affine, expected: [f64; 4]) {
    for (found, expected) in [
        form.center(),
        form.coefficient(1),
        form.coefficient(2),
        form.error(),
    ]
    .into_iter()
    .zip(expected)
    {
        assert_near(found, expected);
    }
}

#[test]
fn the_examples_of_vu_are_reproduced() {
    let (x, y) = (
        Affine::variable(1, span(1.0, 3.0)),
        Affine::variable(2, span(1.0, 9.0)),
    );
    assert_form(&x.sqr(), [4.5, 4.0, 0.0, 0.5]);
    assert_form(&(&x * &y), [10.0, 5.0, 8.0, 4.0]);
    assert_form(&y.sqrt(), [2.125, 0.0, 1.0, 0.125]);
    assert_form(
        &(x.sqr() - 2.0 * &x * &y + y.sqrt()),
        [-13.375, -6.0, -15.0, 8.625],
    );
    assert_form(
        &(4.0 * &x + 3.0 * &x * &y + 2.0 * y.sqrt()),
        [42.25, 19.0, 26.0, 12.25],
    );
    let left = 2.0 * noise(1) - noise(2) + span(0.5, 1.5);
    assert_form(
        &(left * (noise(1) + 2.0 * noise(2) + span(2.75, 3.25))),
        [3.0, 7.0, -1.0, 11.125],
    );
}

/// Whether `form` holds `value` when the symbols take the values `at`, in exact arithmetic.
fn encloses(form: &Affine, at: &[f64], value: &BigRational) -> bool {
    if !form.error().is_finite() {
        return !form.is_empty();
    }
    let linear = form.terms().fold(exact(form.center()), |sum, (symbol, x)| {
        sum + exact(x) * exact(at[symbol])
    });
    (&linear - exact(form.error())..=&linear + exact(form.error())).contains(value)
}

fn exact(value: f64) -> BigRational {
    BigRational::from_float(value).unwrap()
}

#[test]
fn forms_enclose_exact_values() {
    let mut rng = Rng::with_seed(4);
    for _ in 0..300 {
        let at = [(); 3].map(|()| rng.choice([-1.0, 1.0, 0.0, 0.3]).unwrap());
        let mut known = Vec::new();
        for (symbol, &noise) in at.iter().enumerate() {
            let start = 8.0 * rng.f64() - 4.0;
            let form = Affine::variable(symbol, span(start, start + 10f64.powi(-rng.i32(0..17))));
            known.push((
                exact(form.center()) + exact(form.coefficient(symbol)) * exact(noise),
                form,
            ));
        }
        for _ in 0..6 {
            let [(p, x), (q, y)] = [(); 2].map(|()| &known[rng.usize(..known.len())]);
            let exponent = rng.i32(-3..=3);
            let (value, form) = match rng.u8(..8) {
                0 => (p + q, x + y),
                1 => (p - q, x - y),
                2 if *q != exact(0.0) => (p / q, x / y),
                3 if *p != exact(0.0) => (p.pow(exponent), x.powi(exponent)),
                4 => (p.min(q).clone(), x.min(y)),
                5 => (p.max(q).clone(), x.max(y)),
                _ => (p * q, x * y),
            };
            assert!(encloses(&form, &at, &value), "{form} at {at:?}");
            known.push((value, form));
        }
    }
}

#[test]
fn a_quotient_is_tighter_than_the_product_with_a_reciprocal() {
    let (x, y) = (
        Affine::variable(1, span(1.0, 3.0)),
        Affine::variable(2, span(1.0, 4.0)),
    );
    // Kolev's (2002) claim.
    assert!((&y / &y).range().subset(span(1.0 - 1e-12, 1.0 + 1e-12)));
    assert!((&y * y.recip()).range().wid() > 1.0);
    // The plane `5 x / 8 - y / 2` leaves 13/8 at (3, 1) and at (1, 4), and its least, 0.575, at
    // (3, √6). The reciprocal is `0.5 - 0.375 ε ± 0.125`, so the product's error is 0.375 + 3 *
    // 0.125.
    assert_near(
        (&x / &y).error(),
        (13.0 / 8.0 - (6f64.sqrt() - 15.0 / 8.0)) / 2.0,
    );
    assert_near((&x * y.recip()).error(), 0.75);
}

#[test]
fn functions_of_forms_follow_their_arguments() {
    macro_rules! check {
        ($start:literal: $($method:ident)*) => {$(
            let x = Affine::variable(1, span($start, $start + 0.01));
            let y = x.$method();
            assert!(y.error() < 1e-4);
            for noise in samples(span(-1.0, 1.0), 8) {
                let expected = (x.center() + x.coefficient(1) * noise).$method();
                let found = y.center() + y.coefficient(1) * noise;
                assert!((found - expected).abs() <= y.error() + 1e-14);
            }
        )*};
    }
    check!(0.6: sqrt exp ln sin cos tan asin acos atan sinh cosh tanh asinh atanh);
    check!(0.6: abs floor ceil recip);
    check!(1.6: acosh);
    let (x, y) = (Affine::from(-2.0), Affine::from(2.0));
    assert_near(x.sign().center(), -1.0);
    assert_near(y.pow(&x).center(), 0.25);
    assert_near(x.atan2(&y).center(), -std::f64::consts::FRAC_PI_4);
}

#[test]
fn empty_and_unbounded_forms_stay_sound() {
    let x = noise(1);
    assert!((&x - 2.0).sqrt().is_empty() && (&x * f64::NAN).is_empty() && (&x / 0.0).is_empty());
    assert!(x.recip().range().is_entire() && (&x * 1e300 * 1e300).range().is_entire());
    assert_eq!(
        (Affine::variable(1, span(2.0, f64::INFINITY)) + &x).range(),
        span(1.0, f64::INFINITY)
    );
}

#[test]
fn sums_are_exact_where_floats_are() {
    let mut sum = noise(2) + 3.0;
    sum -= noise(1);
    sum += span(-0.5, 0.5);
    assert_eq!(sum.to_string(), "3 - 1ε1 + 1ε2 ± 0.5");
    assert_eq!(-noise(1) + noise(1), Affine::default());
}
