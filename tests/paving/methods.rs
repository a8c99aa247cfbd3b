//! What tells the searches of Vu (2005), chapter 4, from each other.

use crate::models::P2;
use constraint_runtime::prelude::*;
use constraint_runtime::{Model, PavingMethod, SearchOrder};

fn solver(method: PavingMethod, precision: f64) -> Solver {
    Solver::new()
        .threads(1)
        .precision(precision)
        .paving_method(method)
}

fn widest_inner<M>(paving: &Paving<M>) -> f64 {
    paving
        .inner()
        .flatten()
        .map(|side| side.wid())
        .fold(0.0, f64::max)
}

fn box_count<M>(paving: &Paving<M>) -> usize {
    paving.inner().len() + paving.boundary().len()
}

fn by_each<M: Model>(model: &M, precision: f64) -> [Paving<M>; 4] {
    use PavingMethod::*;
    [Dmbc, DmbcPlus, Uca5, Uca6].map(|method| solver(method, precision).pave(model).unwrap())
}

model! {
    /// Each constraint fails only in a strip across the middle. The second strip is the narrower.
    struct Strips {
        var x in -8..=8;
        var y in -8..=8;
        x^2 >= 1;
        y^2 >= 0.01;
    }
}

#[test]
fn only_dmbc_bisects_inside_the_region() {
    let [dmbc, others @ ..] = by_each(&Strips::new(), 0.5);
    assert!(dmbc.inner().len() > 0 && widest_inner(&dmbc) <= 0.5);
    assert!(others.iter().all(|paving| widest_inner(paving) > 3.0));
}

#[test]
fn dmbc_plus_keeps_splitting_for_a_constraint_that_is_proved() {
    model! {
        struct Prism {
            var x in -1..=1;
            var y in -1..=1;
            var z in 0..=1;
            x^2 + y^2 <= 1;
            z^2 <= 2;
        }
    }
    let [_, plus, uca5, uca6] = by_each(&Prism::new(), 0.2);
    assert!(plus.boundary().all(|bounds| bounds[2].wid() <= 0.2));
    for paving in [uca5, uca6] {
        assert!(paving.iter().all(|each| each.bounds()[2].wid() == 1.0));
    }
}

#[test]
fn uca5_splits_around_the_first_complementary_box_and_uca6_around_the_smallest() {
    let first_parts = |method| {
        let paving = solver(method, 0.5)
            .node_limit(1)
            .pave(&Strips::new())
            .unwrap();
        let is_whole = |side: usize| paving.pending().all(|bounds| bounds[side].wid() == 16.0);
        (paving.pending().len(), [0, 1].map(is_whole))
    };
    assert_eq!(first_parts(PavingMethod::Uca5), (3, [false, true]));
    assert_eq!(first_parts(PavingMethod::Uca6), (3, [true, false]));
    assert_eq!(first_parts(PavingMethod::DmbcPlus).0, 2);
}

#[test]
fn a_grid_of_more_dimensions_gives_fewer_boxes() {
    let counts = [0, 1, 2].map(|dimensions| {
        let solver = solver(PavingMethod::Uca6Plus, 0.2).grid_dimensions(dimensions);
        box_count(&solver.pave(&P2::new()).unwrap())
    });
    assert!(counts.is_sorted_by(|a, b| a > b), "{counts:?}");
}

/// A complementary box that is found within an earlier one can only be smaller.
#[test]
fn remembered_complementary_boxes_save_nodes() {
    let [without, with] = [false, true].map(|remembers| {
        let solver = solver(PavingMethod::Uca6, 0.3).remember_complements(remembers);
        solver.pave(&P2::new()).unwrap()
    });
    assert!(
        with.stats().nodes < without.stats().nodes,
        "{with} and {without}"
    );
    assert!(
        with.inner_volume() <= without.outer_volume()
            && without.inner_volume() <= with.outer_volume()
    );
}

#[test]
fn any_number_of_proved_constraints_is_dropped() {
    model! {
        /// Only the last constraint is ever undecided, and no other leaves `z` out.
        struct Many {
            var x in -1..=1;
            var y in -1..=1;
            var z in 0..=1;
            for i in 1..=200 { (z + i)^2 + x <= (i + 2)^2; }
            x^2 + y^2 <= 1;
        }
    }
    for order in [SearchOrder::DepthFirst, SearchOrder::BreadthFirst] {
        for (method, threads) in [(PavingMethod::Uca6, 1), (PavingMethod::Automatic, 2)] {
            let paving = solver(method, 0.01)
                .threads(threads)
                .search_order(order)
                .pave(&Many::new())
                .unwrap();
            assert!(paving.iter().all(|each| each.bounds()[2].wid() == 1.0));
            let volume = std::f64::consts::PI;
            assert!(paving.inner_volume() < volume && volume < paving.outer_volume());
        }
    }
}

/// A proof that reached the wrong box would call part of a hole inner.
#[test]
fn late_constraints_are_dropped_only_where_they_hold() {
    model! {
        struct Sieve {
            var x in 0..=12;
            var y in 0..=12;
            for i in 0..12 { for j in 0..12 { (x - i - 0.5)^2 + (y - j - 0.5)^2 >= 0.09; } }
        }
    }
    let area = 144.0 * (1.0 - 0.09 * std::f64::consts::PI);
    for (index, method) in crate::METHODS
        .into_iter()
        .enumerate()
        .skip(2)
        .chain([(1, PavingMethod::Automatic)])
    {
        let solver = solver(method, 0.1)
            .threads(2)
            .remember_complements(index % 2 == 1);
        let paving = solver.pave(&Sieve::new()).unwrap();
        assert!(
            paving.inner_volume() < area && area < paving.outer_volume(),
            "{method:?}"
        );
        let from_centre = |side: Interval, cell: u8| {
            (side - crate::interval(0.5, 0.5) - crate::interval(cell.into(), cell.into())).mig()
        };
        let nearest = |side: Interval| {
            (0..12)
                .map(|cell| from_centre(side, cell))
                .fold(1.0, f64::min)
        };
        assert!(
            paving
                .inner()
                .all(|bounds| nearest(bounds[0]).hypot(nearest(bounds[1])) > 0.3 - 1e-9),
            "{method:?}"
        );
    }
}
