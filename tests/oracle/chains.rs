//! Equations on products of matrices, which the compiler splits. The reference is a product in
//! plain floats, whose rounding is far below every tolerance and margin here.

use constraint_runtime::prelude::*;
use constraint_runtime::{DynamicModel, Strategy};
use fastrand::Rng;
use std::f64::consts::PI;

const MODELS: usize = 60;

type Matrix = Vec<Vec<f64>>;

/// The text of a factor, and its value at the planted point.
type Factor = (String, Matrix);

fn setting(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |text| text.parse().unwrap())
}

/// Denavit and Hartenberg's matrix, which turns or slides.
fn link(rng: &mut Rng, q: &str, value: f64, unit: f64) -> Factor {
    let degrees = [0.0, 90.0, -90.0, 30.0, 70.5][rng.usize(..5)];
    let [a, d] = [(); 2].map(|()| unit * f64::from(rng.i32(-4..8)) / 8.0);
    let (angle, turn, slide, shift) = match rng.u32(..5) {
        0 => ("0.5", 0.5, format!("{q} * unit"), value * unit),
        _ => (q, value, format!("{} * unit", d / unit), d),
    };
    let ((s, c), (sa, ca)) = (turn.sin_cos(), (degrees * PI / 180.0_f64).sin_cos());
    (
        format!("link({angle}, {slide}, {a}, {degrees} * PI / 180)"),
        vec![
            vec![c, -s * ca, s * sa, a * c],
            vec![s, c * ca, -c * sa, a * s],
            vec![0.0, sa, ca, shift],
            vec![0.0, 0.0, 0.0, 1.0],
        ],
    )
}

/// A shear, a scaled rotation, one that is all but a rotation, or one without a constant
/// determinant.
fn transfer(rng: &mut Rng, q: &str, x: f64) -> Factor {
    let (s, c) = x.sin_cos();
    let (text, entries) = match rng.u32(..6) {
        0 => ("[[1, Q], [0, 1]]", [1.0, x, 0.0, 1.0]),
        1 => ("[[3, 0], [-Q, 0.1]]", [3.0, 0.0, -x, 0.1]),
        2 => (
            "[[cos(Q), 2 * sin(Q)], [-sin(Q), 2 * cos(Q)]]",
            [c, 2.0 * s, -s, 2.0 * c],
        ),
        3 => (
            "[[cos(Q), -sin(Q)], [sin(Q), 1.0000000000005 * cos(Q)]]",
            [c, -s, s, 1.000_000_000_000_5 * c],
        ),
        4 => ("[[Q, 1], [0.5, 2]]", [x, 1.0, 0.5, 2.0]),
        _ => ("[[cos(Q), -sin(Q)], [sin(Q), cos(Q)]]", [c, -s, s, c]),
    };
    (
        text.replace('Q', q),
        entries.chunks(2).map(<[f64]>::to_vec).collect(),
    )
}

fn product(a: Matrix, b: Matrix) -> Matrix {
    let entry = |row: &Vec<f64>, column: usize| {
        row.iter().zip(&b).map(|(x, other)| x * other[column]).sum()
    };
    a.iter()
        .map(|row| (0..b.len()).map(|column| entry(row, column)).collect())
        .collect()
}

/// A model, the value of its param, and a point that solves it with every entry near the edge of
/// its tolerance.
fn draw(rng: &mut Rng) -> (String, f64, Vec<f64>) {
    let (is_arm, unit) = (rng.bool(), [1.0, 1.0, 500.0][rng.usize(..3)]);
    let planted: Vec<f64> = (0..if is_arm { rng.usize(3..=6) } else { 3 })
        .map(|_| 6.0 * rng.f64() - 3.0)
        .collect();
    let mut factors: Vec<Factor> = Vec::new();
    for (joint, &value) in planted.iter().enumerate() {
        let fixed = (rng.u32(..5) == 0).then(|| ("0.75".to_owned(), 0.75));
        for (q, value) in [(format!("q[{joint}]"), value)].into_iter().chain(fixed) {
            factors.push(if is_arm {
                link(rng, &q, value, unit)
            } else {
                transfer(rng, &q, value)
            });
        }
    }
    let (texts, values): (Vec<String>, Vec<Matrix>) = factors.into_iter().unzip();
    let (mut target, rows) = (
        values.into_iter().reduce(product).unwrap(),
        if is_arm { 3 } else { 2 },
    );
    let tolerance = unit * [1e-9, 1e-6, 1e-6, 1e-4][rng.usize(..4)];
    target.truncate(rows);
    (target.iter_mut().flatten())
        .for_each(|entry| *entry += tolerance * if rng.bool() { 0.99 } else { -0.99 });
    let text = format!(
        "param unit; var q[{}] in -3.1..=3.1;
        fn link(q, d, a, alpha) {{
            [[cos(q), -sin(q) * cos(alpha), sin(q) * sin(alpha), a * cos(q)],
             [sin(q), cos(q) * cos(alpha), -cos(q) * sin(alpha), a * sin(q)],
             [0, sin(alpha), cos(alpha), d], [0, 0, 0, 1]]
        }}
        ({})[0..{rows}] == {target:?} within {tolerance:e};",
        planted.len(),
        texts.join(" * ")
    );
    (text, unit, planted)
}

#[test]
fn splitting_a_chain_loses_no_solution() {
    let mut rng = Rng::with_seed(setting("ORACLE_SEED", 0) as u64);
    let (mut complete, mut changed) = (0, 0);
    for _ in 0..setting("ORACLE_MODELS", MODELS) {
        let (text, unit, planted) = draw(&mut rng);
        let mut model = DynamicModel::parse(&text).unwrap();
        model.set("unit", unit).unwrap();
        let other = ["auto-without-lp", "auto-without-shaving"][rng.usize(..2)];
        let [split, _, whole] = ["auto", other, "auto-without-algebra"].map(|name| {
            let solver = Solver::new()
                .threads(1)
                .strategy(name.parse::<Strategy>().unwrap());
            let found = solver.node_limit(300).solve(&model).unwrap();
            let holds = |sides: &[Interval]| {
                sides
                    .iter()
                    .zip(&planted)
                    .all(|(side, &value)| side.contains(value))
            };
            assert!(
                found.iter().any(|own| holds(own.bounds())),
                "{name} loses {planted:?} of {text}"
            );
            found
        });
        for own in whole
            .iter()
            .filter(|own| own.status() != Status::Pending)
            .take(8)
            .filter(|own| own.holds_a_solution())
        {
            let meets =
                |other: &[Interval]| other.iter().zip(own.bounds()).all(|(a, b)| !a.disjoint(*b));
            assert!(
                split.iter().any(|other| meets(other.bounds())),
                "{:?} is lost of {text}",
                own.bounds()
            );
        }
        complete += usize::from(split.is_complete());
        changed += usize::from(split.stats().work != whole.stats().work);
    }
    assert!(
        complete >= 20 && changed >= 40,
        "only {complete} were complete, and {changed} split"
    );
}
