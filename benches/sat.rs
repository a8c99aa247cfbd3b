//! Prints how often each satisfiability heuristic succeeds, and the search's time beside BatSat's.
//!
//! Run `cargo bench -p constraint-sat-tests --bench sat`. SATLIB is included if `CONSTRAINT_TEST_DATA` is set.

#[path = "../tests/sat/formulas.rs"]
mod formulas;

use std::time::{Duration, Instant};

use constraint_runtime::sat::{Answer, Cnf, Heuristic};
use formulas::{random_3_sat, reference_verdict, satlib};

/// The heuristic with the quadratic bound is too slow beyond this many variables.
const LARGEST_FOR_BOUND: usize = 50;

/// The verdicts, and the best time of three for all of them.
fn timed(formulas: &[Cnf], decide: fn(&Cnf) -> bool) -> (Vec<bool>, Duration) {
    let run = |_| {
        let start = Instant::now();
        (formulas.iter().map(decide).collect(), start.elapsed())
    };
    (0..3).map(run).min_by_key(|&(_, time)| time).unwrap()
}

/// Prints a row of the table, and returns the verdicts and the search's time.
fn report(name: &str, formulas: &[Cnf]) -> (Vec<bool>, Duration) {
    let (verdicts, time) = timed(formulas, |formula| {
        matches!(formula.solve(), Answer::Sat(_))
    });
    let (reference, reference_time) = timed(formulas, reference_verdict);
    assert_eq!(verdicts, reference, "the solvers disagree on {name}");
    print!(
        "| {name} | {} | {} |",
        formulas.len(),
        verdicts.iter().filter(|&&satisfiable| satisfiable).count()
    );
    for heuristic in [
        Heuristic::Linearized,
        Heuristic::Hansen,
        Heuristic::QuadraticBound,
    ] {
        if heuristic == Heuristic::QuadraticBound && formulas[0].variables() > LARGEST_FOR_BOUND {
            print!(" not run |");
        } else {
            print!(
                " {} |",
                formulas
                    .iter()
                    .filter(|formula| formula.try_heuristic(heuristic) != Answer::Unknown)
                    .count()
            );
        }
    }
    println!(
        " {:.1} ms | {:.1} ms |",
        time.as_secs_f64() * 1e3,
        reference_time.as_secs_f64() * 1e3
    );
    (verdicts, time)
}

fn main() {
    println!(
        "| Set | Formulas | Satisfiable | `Linearized` | `Hansen` | `QuadraticBound` | `solve` | BatSat |"
    );
    println!("|---|--:|--:|--:|--:|--:|--:|--:|");
    if std::env::var_os("CONSTRAINT_TEST_DATA").is_some() {
        let mut total = Duration::ZERO;
        for (set, satisfiable) in [("uf20", true), ("uf50", true), ("uuf50", false)] {
            let (verdicts, time) = report(&format!("SATLIB {set}"), &satlib(set));
            assert!(
                verdicts.iter().all(|&verdict| verdict == satisfiable),
                "a wrong answer in {set}"
            );
            total += time;
        }
        assert!(total < Duration::from_secs(1), "SATLIB took {total:?}");
    }
    let mut rng = fastrand::Rng::with_seed(1);
    for (variables, clauses, count) in [
        (20, 20, 100),
        (50, 100, 100),
        (50, 150, 100),
        (100, 426, 20),
    ] {
        let formulas: Vec<_> = (0..count)
            .map(|_| random_3_sat(variables, clauses, &mut rng))
            .collect();
        report(
            &format!("{variables} variables, {clauses} clauses"),
            &formulas,
        );
    }
}
