//! Systems that branch and prune alone would take far longer on. The counts of Katsura's system and
//! of the cyclic one are those that msolve and PHCpack give.

use constraint_runtime::prelude::*;
use constraint_runtime::{DynamicModel, StopReason, Strategy};

fn solved(text: &str, solver: Solver, nodes: u64) -> Solutions<DynamicModel> {
    let found = solver
        .node_limit(nodes)
        .solve(&DynamicModel::parse(text).unwrap())
        .unwrap();
    assert!(found.is_complete(), "{found}");
    found
}

fn unique(text: &str, nodes: u64) -> usize {
    let found = solved(text, Solver::new().threads(1), nodes);
    assert!(
        found.iter().all(|root| root.status() == Status::Unique),
        "{found}"
    );
    found.len()
}

/// One of its roots is on the bound `x[0] = 1`, so the bounds are wider.
const KATSURA: &str = "var x[8] in -2..=2;
    fn at(i) { if i < 0 { x[-i] } else { x[i] } }
    sum(i in -7..8, at(i)) == 1;
    for m in 0..7 { sum(i in m - 7..8, at(i) * at(m - i)) == x[m]; }";

fn cyclic(domain: &str) -> String {
    format!(
        "var x[6] {domain};
        for k in 1..6 {{ sum(i in 0..6, product(j in 0..k, x[i + j - 6 * floor((i + j) / 6)])) == 0; }}
        product(i in 0..6, x[i]) == 1;"
    )
}

#[test]
fn the_count_of_complex_roots_ends_the_search() {
    assert_eq!(unique(KATSURA, 2000), 44);
    assert_eq!(unique(&cyclic("in -100..=100"), 4000), 24);
    assert_eq!(unique(&cyclic(""), 20_000), 24);
}

#[test]
fn threads_and_lazy_searches_count_the_same_roots() {
    let model = DynamicModel::parse(KATSURA).unwrap();
    let one = solved(KATSURA, Solver::new().threads(1), 2000);
    let two = solved(KATSURA, Solver::new().threads(2), 4000);
    let lazy: Vec<_> = Solver::new()
        .node_limit(4000)
        .solve_lazily(&model)
        .unwrap()
        .collect();
    assert_eq!((two.len(), lazy.len()), (44, 44));
    for root in one.iter() {
        let meets = |other: &[Interval]| {
            other
                .iter()
                .zip(root.bounds())
                .all(|(a, b)| !a.disjoint(*b))
        };
        assert!(
            two.iter().any(|other| meets(other.bounds()))
                && lazy.iter().any(|other| meets(other.bounds()))
        );
    }
}

#[test]
fn other_constraints_and_limits_still_apply_to_counted_roots() {
    // Changing all signs maps the roots of cyclic-6 onto each other, and none has a zero.
    assert_eq!(unique(&(cyclic("in -100..=100") + "x[0] > 0;"), 4000), 12);
    let model = DynamicModel::parse(KATSURA).unwrap();
    let found = Solver::new()
        .threads(1)
        .solution_limit(30)
        .solve(&model)
        .unwrap();
    let proved = found
        .iter()
        .filter(|root| root.status() == Status::Unique)
        .count();
    assert_eq!(
        (found.stop_reason(), proved),
        (Some(StopReason::SolutionLimit), 30)
    );
}

#[test]
fn eliminants_bound_a_system_with_roots_at_infinity() {
    // Caprasse's system, whose 18 real roots IBEX proves in a bounded box.
    let text = "var x; var y; var z; var t;
        y^2*z + 2*x*y*t - 2*x - z == 0;
        2*y*z*t + x*t^2 - x - 2*z == 0;
        -x^3*z + 4*x*y^2*z + 4*x^2*y*t + 2*y^3*t + 4*x^2 - 10*y^2 + 4*x*z - 10*y*t + 2 == 0;
        -x*z^3 + 4*y*z^2*t + 4*x*z*t^2 + 2*y*t^3 + 4*x*z + 4*z^2 - 10*y*t - 10*t^2 + 2 == 0;";
    assert_eq!(unique(text, 30_000), 18);
}

#[test]
fn a_curve_of_roots_is_still_covered() {
    let text = "var x in -2..=2; var y in -2..=2; (x - y) * (x + 1) == 0; (x - y) * (y - 1) == 0;";
    let found = solved(
        text,
        Solver::new().threads(1).precision(0.01).__eager(),
        100_000,
    );
    for [x, y] in (-20..=20)
        .map(|at| [f64::from(at) / 10.0; 2])
        .chain([[-1.0, 1.0]])
    {
        assert!(
            found
                .iter()
                .any(|own| own.bounds()[0].contains(x) && own.bounds()[1].contains(y))
        );
    }
}

#[test]
fn shooting_finds_both_solutions_of_bratus_problem() {
    let text = "var u[499] in -1e8..=20;
        fn at(i) { if i < 0 || i > 498 { 0 } else { u[i] } }
        for i in 0..499 { at(i - 1) - 2 * u[i] + at(i + 1) + exp(u[i]) / 500^2 == 0; }";
    let found = solved(text, Solver::new().threads(1), 10);
    assert_eq!(found.len(), 2);
    // In the limit, the middle is 2 ln cosh(θ / 4), where θ = sqrt(2) cosh(θ / 4).
    for (root, theta) in found.iter().zip([1.517_164_6_f64, 10.938_702_8]) {
        let middle = 2.0 * (theta / 4.0).cosh().ln();
        assert!(
            root.status() == Status::Unique && (root.bounds()[249].mid() - middle).abs() < 1e-4
        );
    }
}

#[test]
fn simple_roots_of_one_polynomial_take_a_node_each() {
    let text = "var x in -3..=5; (x^2 - 2) * (x - 1) * (x^2 + 1) == 0; x > -1;";
    let found = solved(text, Solver::new(), 4);
    assert_eq!(found.len(), 2);
    for (root, expected) in found.iter().zip([1.0, std::f64::consts::SQRT_2]) {
        assert!(root.status() == Status::Unique && root.bounds()[0].contains(expected));
        assert!(root.bounds()[0].wid() < 1e-11);
    }
}

#[test]
fn each_method_can_be_switched_off() {
    for name in ["auto-without-algebra", "auto-without-lp-shooting-algebra"] {
        let strategy: Strategy = name.parse().unwrap();
        assert_eq!(strategy.to_string(), name);
        let solver = Solver::new().threads(1).strategy(strategy).node_limit(2000);
        assert!(
            !solver
                .solve(&DynamicModel::parse(KATSURA).unwrap())
                .unwrap()
                .is_complete()
        );
    }
}
