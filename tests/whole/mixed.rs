//! Whole and real variables together.

use crate::solve;
use constraint_runtime::Model;
use constraint_runtime::prelude::*;

fn assert_unique<M: Model, const N: usize>(model: &M, expected: &[[f64; N]]) {
    let solutions = solve(model);
    assert_eq!(solutions.len(), expected.len(), "{solutions}");
    for (found, expected) in solutions.iter().zip(expected) {
        let is_near = |(side, value): (&Interval, &f64)| (side.mid() - value).abs() < 1e-8 && side.wid() <= 1e-8;
        assert!(found.status() == Status::Unique && found.bounds().iter().zip(expected).all(is_near), "{solutions}");
    }
}

#[test]
fn each_whole_value_gets_its_own_proof() {
    model! {
        struct Roots {
            var n: int in 1..=9;
            var x in 0..=9;
            x^2 == n;
            n / 3 <= 1;
        }
    }
    assert_unique(&Roots::new(), &[[1.0, 1.0], [2.0, 2_f64.sqrt()], [3.0, 3_f64.sqrt()]]);
}

#[test]
fn one_equation_fixes_both_kinds() {
    model! {
        struct Turns {
            var n: int;
            var angle in -PI..=PI;
            angle + 2 * PI * n == 100;
        }
    }
    assert_unique(&Turns::new(), &[[16.0, 100.0 - 32.0 * std::f64::consts::PI]]);
}

#[test]
fn a_jump_in_a_whole_variable_does_not_hinder_the_proof() {
    model! {
        struct Stairs {
            var n: int in 2..=4;
            var x in -9..=9;
            x + floor(n / 3) == if n / 10 <= 0.3 { 0.5 } else { 2 * x };
        }
    }
    assert_unique(&Stairs::new(), &[[2.0, 0.5], [3.0, -0.5], [4.0, 1.0]]);
}

#[test]
fn a_weak_whole_variable_still_parts_the_roots() {
    model! {
        struct Weak {
            var n: int in 1..=3;
            var x in 0..=9;
            x^2 + 1e-20 * n == 4;
        }
    }
    assert_unique(&Weak::new(), &[[1.0, 2.0], [2.0, 2.0], [3.0, 2.0]]);
}

#[test]
fn a_surplus_equation_is_proved_at_a_simple_fraction() {
    model! {
        struct Shares {
            param total;
            var n: int in 0..=20;
            var x in 0..=9;
            3 * x + n == total;
            x * n == 14 / 3;
        }
    }
    assert_unique(&Shares::new(9.0), &[[2.0, 7.0 / 3.0], [7.0, 2.0 / 3.0]]);
    let near_miss = solve(&Shares::new(9_f64.next_up()));
    assert!(near_miss.iter().all(|each| each.status() == Status::Unknown), "{near_miss}");
}

#[test]
fn a_surplus_equation_stays_unknown_at_an_irrational_root() {
    model! {
        struct Twice {
            var n: int in 1..=3;
            var x in 0..=9;
            x^2 == n;
            x^4 == 2 * n;
        }
    }
    let solutions = solve(&Twice::new());
    let only = solutions.get(0).unwrap();
    assert_eq!((solutions.len(), only.status(), only.vars().n), (1, Status::Unknown, 2..=2));
    assert!(only.vars().x.contains(std::f64::consts::SQRT_2));
}

#[test]
fn a_simple_fraction_on_a_bound_is_decided() {
    model! {
        struct Edges {
            var n: int in 0..=9;
            var x in 0..=1;
            3 * x + n == 3;
            x * n <= 2 / 3;
        }
    }
    assert_unique(&Edges::new(), &[[0.0, 1.0], [1.0, 2.0 / 3.0], [2.0, 1.0 / 3.0], [3.0, 0.0]]);
}

#[test]
fn integer_of_real_variables_is_an_equation() {
    include_model!(struct Lattice, "tests/whole/lattice.mbx");
    let root = |whole: f64| ((1.0 + 4.0 * whole).sqrt() - 1.0) / 2.0;
    assert_unique(&Lattice::new(), &[1.0, 2.0, 3.0].map(|whole| [root(whole), whole - root(whole)]));
}
