//! The pavings that Vu (2005) reports.

use crate::models::{Bridge, Column, F24, P2, P3, Wp};
use constraint_runtime::prelude::*;
use constraint_runtime::{Clustering, Location, Model, PavingMethod};

/// Within twice the boxes of Vu's UCA6+, at no lower an inner share.
#[track_caller]
fn assert_as_good<M: Model>(solver: Solver, model: &M, [inner, boundary]: [usize; 2], share: f64) {
    let paving = solver
        .paving_method(PavingMethod::Uca6Plus)
        .pave(model)
        .unwrap();
    assert!(
        paving.inner().len() + paving.boundary().len() <= 2 * (inner + boundary),
        "{paving}"
    );
    assert!(
        paving.inner_volume() / paving.outer_volume() >= share,
        "{paving}"
    );
}

#[test]
fn uca6_plus_is_near_the_reported_pavings() {
    let at = |precision| Solver::new().precision(precision);
    assert_as_good(at(0.1), &Wp::new(), [1176, 1585], 0.993);
    assert_as_good(at(0.1), &P2::new(), [1873, 3225], 0.975);
    assert_as_good(at(0.1), &P3::new(), [406, 970], 0.919);
    assert_as_good(at(0.1), &Bridge::new(), [10341, 35126], 0.986);
    // With Vu's grid of one side, more is decided in more boxes: see docs/paving.md.
    assert_as_good(
        at(0.01).grid_dimensions(2),
        &Column::new(),
        [2826, 12922],
        0.616,
    );
}

#[test]
fn designs_that_are_worked_out_directly() {
    // With a modulus of 5, the damaging stress is 68.8 MPa at a span of 20 m and 102.1 at 25 m. The
    // limit is 77.0.
    let bridge = Solver::new().precision(1.0).pave(&Bridge::new()).unwrap();
    let places = [20.0, 25.0].map(|span| bridge.locate(&[span, 70.0, 5.0]).unwrap());
    assert_eq!(places, [Location::Inside, Location::Outside]);
    // The first uses about half of its strength. The second weighs 19 kN, and the third buckles.
    let column = Solver::new().precision(0.04).pave(&Column::new()).unwrap();
    let places = [[0.5, 0.6, 0.08], [1.5, 0.6, 0.098], [0.3, 0.03, 0.06]]
        .map(|sizes| column.locate(&sizes).unwrap());
    assert!(
        places[0] != Location::Outside
            && places[1] == Location::Outside
            && places[2] != Location::Inside
    );
}

#[test]
fn f24_has_six_clusters() {
    let paving = Solver::new().precision(0.005).pave(&F24::new()).unwrap();
    for method in [Clustering::Components, Clustering::Omcc] {
        assert_eq!(
            paving
                .clusters_with(method)
                .iter()
                .filter(|cluster| cluster.has_inner())
                .count(),
            6
        );
    }
}
