//! The pavings that Vu (2005) reports.

use crate::models::{Bridge, Column, F24, P2, P3, Wp};
use constraint_runtime::prelude::*;
use constraint_runtime::{Clustering, Model, PavingMethod};

/// Within twice the boxes of Vu's UCA6+, at no lower an inner share.
#[track_caller]
fn assert_as_good<M: Model>(model: &M, precision: f64, [inner, boundary]: [usize; 2], share: f64) {
    let solver = Solver::new().precision(precision).paving_method(PavingMethod::Uca6Plus).node_limit(500000);
    let paving = solver.pave(model).unwrap();
    println!("{paving} {} {:?}", paving.inner_volume() / paving.outer_volume(), paving.stats());
    assert!(paving.inner().len() + paving.boundary().len() <= 2 * (inner + boundary), "{paving}");
    assert!(paving.inner_volume() / paving.outer_volume() >= share, "{paving}");
}

#[test]
fn wp() {
    assert_as_good(&Wp::new(), 0.1, [1176, 1585], 0.993);
}

#[test]
fn p2() {
    assert_as_good(&P2::new(), 0.1, [1873, 3225], 0.975);
}

#[test]
fn p3() {
    assert_as_good(&P3::new(), 0.1, [406, 970], 0.919);
}

#[test]
fn bridge() {
    assert_as_good(&Bridge::new(), 0.1, [10341, 35126], 0.986);
}

#[test]
fn column() {
    assert_as_good(&Column::new(), 0.01, [2826, 12922], 0.616);
}

#[test]
fn f24_has_six_clusters() {
    let paving = Solver::new().precision(0.005).pave(&F24::new()).unwrap();
    for method in [Clustering::Components, Clustering::Omcc] {
        assert_eq!(paving.clusters_with(method).iter().filter(|cluster| cluster.has_inner()).count(), 6);
    }
}
