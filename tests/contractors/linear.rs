//! Interval linear constraints of any shape.

use crate::{assert_near, box_around, contract, interval, model_of};
use constraint_runtime::Interval;
use constraint_runtime::linear_systems::{LinearConstraints, LinearSystemError};

fn thin<const N: usize>(row: [f64; N]) -> [Interval; N] {
    row.map(|entry| interval(entry, entry))
}

fn equations<const N: usize>(rows: &[([f64; N], f64)]) -> LinearConstraints {
    let mut system = LinearConstraints::new(N);
    for &(row, rhs) in rows {
        system.equal(&thin(row), interval(rhs, rhs)).unwrap();
    }
    system
}

#[test]
fn surplus_equations_give_their_one_solution_or_none() {
    let system = |last| equations(&[([1.0, 1.0], 3.0), ([1.0, -1.0], -1.0), ([2.0, 3.0], last)]);
    let found = [8.0, 8.001].map(|last| system(last).gauss_seidel(&[Interval::ENTIRE; 2]).unwrap());
    assert_eq!(found[1], None);
    assert_near(found[0].clone(), &[[1.0; 2], [2.0; 2]], 1e-12);
}

#[test]
fn too_few_equations_give_the_hull_of_a_segment() {
    // The solutions are (t, 0, -t).
    let system = equations(&[([1.0, 1.0, 1.0], 0.0), ([1.0, -1.0, 1.0], 0.0)]);
    let start = [
        interval(-1.0, 2.0),
        interval(-5.0, 5.0),
        interval(-5.0, 5.0),
    ];
    assert_near(
        system.gauss_seidel(&start).unwrap(),
        &[[-1.0, 2.0], [0.0; 2], [-2.0, 1.0]],
        1e-12,
    );
}

#[test]
fn inequalities_narrow_together_and_can_contradict_each_other() {
    let mut diamond = LinearConstraints::new(2);
    for row in [[1.0, 1.0], [1.0, -1.0]].map(thin) {
        diamond
            .at_most(&row, Interval::ONE)
            .unwrap()
            .at_least(&row, -Interval::ONE)
            .unwrap();
    }
    let start = [interval(-10.0, 10.0); 2];
    assert_near(
        diamond.gauss_seidel(&start).unwrap(),
        &[[-1.0, 1.0]; 2],
        1e-9,
    );
    diamond
        .at_least(&thin([1.0, 0.0]), interval(1.1, 1.1))
        .unwrap();
    assert_eq!(diamond.gauss_seidel(&start), Ok(None));
}

#[test]
fn no_shape_loses_a_planted_solution() {
    let mut random = fastrand::Rng::with_seed(8);
    let mut narrowed = 0;
    for round in 0..2000 {
        let point: Vec<f64> = (0..random.usize(1..5))
            .map(|_| random.i8(-9..9).into())
            .collect();
        let mut system = LinearConstraints::new(point.len());
        for _ in 0..random.usize(..7) {
            let row: Vec<f64> = point.iter().map(|_| random.i8(-3..4).into()).collect();
            let value: f64 = row.iter().zip(&point).map(|(a, x)| a * x).sum();
            let row = box_around(&row, [0.0, 1e-3, 0.3][round % 3], &mut random);
            let add = [
                LinearConstraints::equal,
                LinearConstraints::at_most,
                LinearConstraints::at_least,
            ];
            add[random.usize(..3)](&mut system, &row, interval(value, value)).unwrap();
        }
        let start = box_around(
            &point,
            [0.1, 5.0, 1e300, f64::INFINITY][round % 4],
            &mut random,
        );
        let left = system
            .gauss_seidel(&start)
            .unwrap()
            .expect("it has a solution");
        assert!(
            left.iter().zip(&point).all(|(side, &x)| side.contains(x)),
            "{system:?}"
        );
        narrowed += usize::from(left != start);
    }
    assert!(narrowed > 1000);
}

#[test]
fn a_bad_row_is_refused_and_changes_nothing() {
    let mut system = LinearConstraints::new(2);
    let short = system.equal(&[Interval::ONE], Interval::ONE).unwrap_err();
    assert_eq!(short.to_string(), "there are 2 unknowns, but 1 entries");
    let empty = system
        .at_most(&[Interval::ONE; 2], Interval::EMPTY)
        .unwrap_err();
    assert!(matches!(
        empty,
        LinearSystemError::EmptyEntry { row: 0, .. }
    ));
    assert!(system.gauss_seidel(&[]).is_err());
    assert_eq!(
        system.gauss_seidel(&[Interval::ONE; 2]),
        Ok(Some(vec![Interval::ONE; 2]))
    );
}

#[test]
fn the_method_needs_no_square_system() {
    let surplus = model_of! { var x in 0.5..=0.9; var y in 0.5..=0.9; x^2 + y^2 == 1; x == y; 2 * x * y == 1; };
    assert_near(
        contract(&surplus, "rectangular*"),
        &[[0.5f64.sqrt(); 2]; 2],
        1e-12,
    );
    let wedge = model_of! { var x in 0..=10; var y in 0..=10; x + y == 2; x <= y <= x + 1; };
    assert_near(
        contract(&wedge, "rectangular"),
        &[[0.5, 1.0], [1.0, 1.5]],
        1e-12,
    );
}
