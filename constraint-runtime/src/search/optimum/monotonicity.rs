//! Shrinks a side to one end when moving there keeps each solution feasible and makes it no dearer.
//!
//! The move stays inside the box, so the box's infimum is kept, attained or not, and nothing is assumed of its
//! neighbours. Other solutions are lost, so this is no contractor.

use super::local::Task;
use crate::contract::Problem;
use crate::model::{Evaluation, Verdict};
use constraint_interval::{Interval, Regularity, span};

#[derive(Debug, Default)]
pub(super) struct Monotonicity {
    /// Whether each variable may fall, and whether it may rise.
    freedom: Vec<[bool; 2]>,
}

impl Monotonicity {
    /// `evaluation` has the values and derivatives on `bounds`. Returns whether a side lost half its width.
    pub fn collapse(
        &mut self,
        problem: &Problem,
        task: Task<'_>,
        evaluation: &Evaluation,
        bounds: &mut [Interval],
    ) -> bool {
        let system = &problem.system;
        self.freedom.clear();
        self.freedom.resize(bounds.len(), [true; 2]);
        self.restrict(problem, evaluation, task.goal.slot, [!task.goal.maximizes, task.goal.maximizes]);
        for demand in task.demands.iter().filter(|demand| demand.verdict(system, evaluation) != Verdict::Satisfied) {
            self.restrict(problem, evaluation, demand.slot, demand.freedom(system));
        }
        let mut has_shrunk = false;
        for ((side, inner), freedom) in bounds.iter_mut().zip(&system.inner_domain).zip(&self.freedom) {
            // The exact bound of the domain lies between the outer and the inner one.
            let end = match freedom {
                _ if inner.is_empty() => continue,
                [true, _] if side.inf().is_finite() => span(side.inf(), side.inf().max(inner.inf())),
                [_, true] if side.sup().is_finite() => span(side.sup().min(inner.sup()), side.sup()),
                _ => continue,
            };
            has_shrunk |= end.wid() < 0.5 * side.wid();
            *side = side.intersection(end);
        }
        has_shrunk
    }

    /// Bars the moves that could make `slot` fall or rise when it may not.
    fn restrict(&mut self, problem: &Problem, evaluation: &Evaluation, slot: usize, [may_fall, may_rise]: [bool; 2]) {
        let is_continuous = evaluation.regularity(slot) == Regularity::ContinuousNearby;
        for (variable, slope) in evaluation.gradient(&problem.system, slot) {
            let is_known = is_continuous && !slope.is_empty();
            let (rises, falls) = (is_known && slope.inf() >= 0.0, is_known && slope.sup() <= 0.0);
            self.freedom[variable][0] &= (rises && may_fall) || (falls && may_rise);
            self.freedom[variable][1] &= (rises && may_rise) || (falls && may_fall);
        }
    }
}
