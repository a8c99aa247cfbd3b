//! The solvers that the hard cases and the planted roots run with. A new strategy needs one line here.

use constraint_runtime::{Bisector, SearchOrder, Solver};

/// Each with a name for failure messages. All must be able to prove a simple root.
pub fn solvers() -> Vec<(&'static str, Solver)> {
    vec![
        ("default", Solver::new()),
        (
            "widest side, breadth first",
            Solver::new().bisector(Bisector::Widest).search_order(SearchOrder::BreadthFirst),
        ),
        ("round robin", Solver::new().bisector(Bisector::RoundRobin)),
    ]
}
