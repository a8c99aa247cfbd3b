//! Paving from end to end.

mod generated;
mod methods;
mod models;
mod piecewise;
mod regions;
mod settings;
mod thesis;

use constraint_runtime::prelude::*;
use constraint_runtime::{Model, PavingMethod};

const METHODS: [PavingMethod; 6] = [
    PavingMethod::Automatic,
    PavingMethod::Dmbc,
    PavingMethod::DmbcPlus,
    PavingMethod::Uca5,
    PavingMethod::Uca6,
    PavingMethod::Uca6Plus,
];

fn interval(lo: f64, hi: f64) -> Interval {
    Interval::new(lo, hi).unwrap()
}

/// The paving by each method.
fn pavings<M: Model>(model: &M, precision: f64) -> impl Iterator<Item = (PavingMethod, Paving<M>)> {
    let solver = Solver::new().precision(precision);
    let plain = METHODS.map(|method| (method, false));
    let with_options = [(PavingMethod::Uca6, true), (PavingMethod::Uca6Plus, true)];
    (plain.into_iter().chain(with_options)).map(move |(method, remembers)| {
        let solver = solver
            .clone()
            .paving_method(method)
            .remember_complements(remembers);
        (method, solver.pave(model).unwrap())
    })
}

/// Checks that every method brackets `volume`, and leaves at most `slack` undecided.
#[track_caller]
fn assert_volume<M: Model>(model: &M, precision: f64, volume: f64, slack: f64) {
    for (method, paving) in pavings(model, precision) {
        assert!(paving.is_complete(), "{method:?}");
        assert!(
            paving.inner_volume() <= volume && volume <= paving.outer_volume(),
            "{method:?}: {paving}"
        );
        assert!(paving.boundary_volume() <= slack, "{method:?}: {paving}");
    }
}
