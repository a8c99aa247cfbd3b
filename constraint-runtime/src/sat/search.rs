//! The complete search: DPLL, branching by Hansen's heuristic (Traylor and Kreinovich, 1995).

use crate::clock::Instant;
use std::time::Duration;

use super::assignment::PartialAssignment;
use super::cnf::{Answer, Cnf};

impl Cnf {
    /// Decides the formula, which can take exponential time.
    pub fn solve(&self) -> Answer {
        self.search(|| false)
    }

    /// Decides the formula, or answers [`Answer::Unknown`] at the first branch after `limit` has
    /// passed.
    pub fn solve_within(&self, limit: Duration) -> Answer {
        let start = Instant::now();
        self.search(|| start.elapsed() >= limit)
    }

    fn search(&self, is_late: impl Fn() -> bool) -> Answer {
        let mut partial = PartialAssignment::new(self);
        // The other literal of each decision, and the mark from which to try it.
        let mut untried = Vec::new();
        let mut consistent = partial.propagate();
        loop {
            let literal = if consistent {
                let Some(literal) = partial.best_literal() else {
                    return self.checked(partial.true_variables());
                };
                untried.push((partial.mark(), -literal));
                literal
            } else {
                let Some((mark, literal)) = untried.pop() else {
                    return Answer::Unsat;
                };
                partial.undo(mark);
                literal
            };
            if is_late() {
                return Answer::Unknown;
            }
            consistent = partial.assume(literal);
        }
    }
}
