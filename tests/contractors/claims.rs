//! What Vu (2005) and van Emden (2001) claim about the methods, and their worked examples.

use crate::{assert_near, box_around, contract, contract_box, interval, model_of};
use constraint_runtime::contractors::{CenteredForm, Existence};
use constraint_runtime::{Evaluator, Model, prelude::*};
use std::f64::consts::SQRT_2;

model! {
    /// Its roots are (1, 2) and three others.
    struct Curves {
        var x in -9..=9;
        var y in -9..=9;
        x^2 + y^2 - x * y == 3;
        x * y + exp(x - 1) - y == 1;
    }
}

/// On boxes near a root, `tighter` leaves no more than `looser`, give or take a share of each side
/// of the box.
#[track_caller]
fn assert_at_least_as_tight(tighter: &str, looser: &str, share: f64) {
    let (mut random, mut evaluator) = (
        fastrand::Rng::with_seed(6),
        Evaluator::new(&Curves::new()).unwrap(),
    );
    for reach in [0.03, 0.1, 0.3, 1.0].repeat(10) {
        let bounds = box_around(
            &[1.0 + reach * (random.f64() - 0.5), 2.0],
            reach,
            &mut random,
        );
        let Some(tight) = contract_box(&mut evaluator, tighter, &bounds) else {
            continue;
        };
        let loose = contract_box(&mut evaluator, looser, &bounds);
        let holds = |loose: &Vec<Interval>| {
            let margin = |index: usize| share * bounds[index].wid() + 1e-12;
            (0..2).all(|index| {
                tight[index].subset(loose[index] + interval(-margin(index), margin(index)))
            })
        };
        assert!(
            loose.as_ref().is_some_and(holds),
            "of {bounds:?}, {tighter} leaves {tight:?} and {looser} {loose:?}"
        );
    }
}

#[test]
fn every_fair_order_reaches_the_same_fixed_point() {
    let chain =
        model_of! { var x[5] in 0..=50; for i in 0..4 { x[i]^2 + 1 <= x[i + 1] + x[0] / 4; } };
    let [queue, stack, random] =
        ["hc3", "hc3-stack", "hc3-random"].map(|order| contract(&chain, order).unwrap());
    assert!(queue[0].sup() < contract(&chain, "structured").unwrap()[0].sup());
    assert_eq!([&stack, &random], [&queue; 2]);
}

#[test]
fn relational_box_consistency_is_at_least_as_tight_as_functional() {
    assert_at_least_as_tight("relational-box", "functional-box", 0.0);
}

#[test]
fn probing_for_one_cycle_lies_between_the_two_box_consistencies() {
    assert_at_least_as_tight("structured-box", "functional-box", 0.0);
    assert_at_least_as_tight("relational-box", "structured-box", 1e-6);
    // Refuting a value of x takes passing it on to y, which evaluation does not do.
    let cross = model_of! { var x in -3..=3; var y in -3..=3; x + y == 0; x - y == 0; };
    assert_near(contract(&cross, "functional-box"), &[[-3.0, 3.0]; 2], 0.0);
    assert_near(contract(&cross, "structured-box"), &[[0.0; 2]; 2], 1e-9);
    // Here it takes a chain of such steps, in either direction.
    let ring = model_of! { var x[8] in -3..=3; for i in 0..7 { x[i] == x[i + 1]; } x[7] == -x[0]; };
    assert_near(contract(&ring, "relational-box"), &[[0.0; 2]; 8], 1e-9);
}

/// Van Emden (2001), section 6: thin slices are wasted while other sides are wide.
#[test]
fn adapted_slices_solve_broydens_banded_system_without_a_split_and_with_less_work() {
    let broyden = model_of! {
        var x[8] in -1..=1;
        for i in 0..8 {
            x[i] * (2 + 5 * x[i]^2) + 1 == sum(j in max(0, i - 5)..=min(7, i + 1), x[j] * (1 + x[j])) - x[i] * (1 + x[i]);
        }
    };
    let [fine, adapted] = ["structured-box", "adapted-box"].map(|name| {
        let roots = Solver::new()
            .precision(1e-8)
            .strategy(name.parse().unwrap())
            .solve(&broyden)
            .unwrap();
        assert_eq!((roots.len(), roots.stats().splits), (1, 0), "{name}");
        roots.stats().work
    });
    assert!(adapted < fine, "{adapted} and {fine}");
}

#[test]
fn the_mixed_form_gives_its_known_range() {
    // About (1, 1), x y is 1 + 1 (x - 1) + [0, 2] (y - 1). The mean-value form has [0, 2] twice.
    let model = model_of! { var x in 0..=2; var y in 0..=2; x * y == 0; };
    let mut evaluator = Evaluator::new(&model).unwrap();
    let mut range = |form| evaluator.enclose_with(form, &evaluator.domain()).ok();
    assert_near(range(CenteredForm::Mixed), &[[-2.0, 4.0]], 1e-12);
    assert_near(range(CenteredForm::MeanValue), &[[-3.0, 5.0]], 1e-12);
    assert_at_least_as_tight("mixed", "mean-value", 0.0);
}

#[test]
fn the_domination_tests_exclude_just_what_their_formulas_say() {
    model! {
        struct Cubic {
            param level;
            var x in 0.5..=1.5;
            x^3 - 2 * x == level;
        }
    }
    // With g = x³ + 2 x, (3.72) allows g(1.5) - g(1) = 3.375 around f(1) = -1. In order 2, (3.76)
    // takes off (g'(1) - f'(1)) / 2 = 2.
    for (name, reach) in [("domination-1", 3.375), ("domination-2", 1.375)] {
        let is_kept = |distance: f64| contract(&Cubic::new(-1.0 - distance), name).is_some();
        assert_eq!(
            [reach - 1e-6, reach + 1e-6].map(is_kept),
            [true, false],
            "{name}"
        );
    }
    // The hyperbolic sine dominates the sine.
    let wave = |level: f64| {
        model! { struct Wave { param level; var x in -1..=1; sin(x) == level; } }
        contract(&Wave::new(level), "domination-1").is_some()
    };
    assert_eq!([1.17, 1.18].map(wave), [true, false]);
}

/// Theorem 3.25: the boxes that are left stay few as they shrink, if the order of the test is that
/// of the root at least.
#[test]
fn a_domination_test_of_the_order_of_a_root_leaves_few_boxes() {
    let triple = model_of! { var x; x^3 - 3 * x^2 + 3 * x == 1; };
    let mut evaluator = Evaluator::new(&triple).unwrap();
    let mut counts = |name: &str| {
        let mut sides = vec![interval(-0.3, 2.9)];
        [(); 13].map(|()| {
            let halves = sides.iter().flat_map(|side| {
                [
                    interval(side.inf(), side.mid()),
                    interval(side.mid(), side.sup()),
                ]
            });
            sides = halves
                .filter(|&half| contract_box(&mut evaluator, name, &[half]).is_some())
                .collect();
            sides.len()
        })
    };
    // The test keeps a box if |c - 1|³ <= (|c - 1| + r)³ - |c - 1|³, so within 3.85 radii.
    assert!(
        counts("domination-3")
            .iter()
            .all(|count| (1..=4).contains(count))
    );
    for name in ["domination-1", "domination-2"] {
        let counts = counts(name);
        assert!(counts[12] > 2 * counts[6], "{name}: {counts:?}");
    }
}

#[test]
fn quad_has_rows_for_the_powers_that_mccormick_leaves_out() {
    let cubes = model_of! { var x in 1..=2; var y in 1..=2; x^3 - y^3 == 0; x + y == 3; };
    assert_near(contract(&cubes, "mccormick*"), &[[1.0, 2.0]; 2], 1e-12);
    assert_near(contract(&cubes, "quad"), &[[1.5; 2]; 2], 1e-9);
}

#[test]
fn three_b_is_at_least_as_tight_as_two_b() {
    assert_at_least_as_tight("3b", "2b", 0.0);
    let wedge = model_of! { var x in 0..=10; var y in 0..=10; x + y == 2; x <= y <= x + 1; };
    assert_near(contract(&wedge, "2b"), &[[0.0, 2.0]; 2], 1e-12);
    assert_near(
        contract(&wedge, "3b"),
        &[[0.5, 1.0], [1.0, 1.5]],
        0.5 / 16.0,
    );
    assert_near(
        contract(&wedge, "relational-box"),
        &[[0.5, 1.0], [1.0, 1.5]],
        1e-9,
    );
}

#[test]
fn hansen_sengupta_is_at_least_as_tight_as_krawczyk() {
    assert_at_least_as_tight("hansen-sengupta", "krawczyk", 1e-9);
}

#[test]
fn the_operators_give_their_known_images_of_the_root_of_two() {
    let model = model_of! { var x in 1..=2; x^2 == 2; };
    assert_near(contract(&model, "krawczyk"), &[[1.25, 19.0 / 12.0]], 1e-12);
    for name in ["newton", "hansen-sengupta", "gauss-seidel"] {
        assert_near(contract(&model, name), &[[11.0 / 8.0, 23.0 / 16.0]], 1e-12);
    }
    assert_near(contract(&model, "functional-box"), &[[SQRT_2; 2]], 2e-15);
}

#[test]
fn bc3_revises_a_constraint_again_after_its_own_change() {
    let model = model_of! { var x in -10..=1; var y in 0..=10; x == 2 * y - abs(y); };
    assert!(contract(&model, "bc3").unwrap()[0].inf() > -1.2);
}

#[test]
fn existence_and_uniqueness_are_proved_only_where_true() {
    fn certify(model: &impl Model, sides: &[[f64; 2]]) -> Existence {
        let bounds: Vec<_> = sides.iter().map(|&[lo, hi]| interval(lo, hi)).collect();
        Evaluator::new(model).unwrap().certify(&bounds).unwrap()
    }
    assert_eq!(
        certify(&Curves::new(), &[[0.9, 1.1], [1.9, 2.1]]),
        Existence::Unique
    );
    assert_eq!(
        certify(&Curves::new(), &[[1.02, 1.1], [1.9, 2.1]]),
        Existence::NoSolution
    );
    assert_eq!(
        certify(&Curves::new(), &[[1.0, 1.1], [1.9, 2.1]]),
        Existence::AtMostOne
    );
    assert_eq!(
        certify(&Curves::new(), &[[-9.0, 9.0]; 2]),
        Existence::Unknown
    );
    // Slopes would call this root unique, but there are nine.
    assert_eq!(
        certify(
            &model_of! { var x; x * (1 + 0.5 * sin(200 * x)) == 0.1; },
            &[[-1.0, 1.0]]
        ),
        Existence::Unknown
    );
    let jump = model_of! { var x; x + (if x <= 0 { -0.1 } else { 0.1 }) == 0; };
    assert_eq!(certify(&jump, &[[-1.0, 1.0]]), Existence::Unknown);
    let family = model_of! { var x; var n: int; x + n / 100 == 0; n * x >= -0.015; };
    assert_eq!(
        certify(&family, &[[-1.0, 1.0], [0.0, 1.0]]),
        Existence::Unknown
    );
    assert_eq!(
        certify(&family, &[[-1.0, 1.0], [1.0, 1.0]]),
        Existence::Unique
    );
    assert_eq!(
        certify(&family, &[[-1.0, 1.0], [2.0, 2.0]]),
        Existence::NoSolution
    );
}
