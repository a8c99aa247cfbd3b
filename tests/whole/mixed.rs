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
