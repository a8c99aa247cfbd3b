//! Optimisation-based bound tightening: minimises and maximises each column in turn.
//!
//! Each bound starts from the basis of the one before, and the next is the one nearest to the
//! current vertex, so few steps are needed. A bound is *open* until it is solved for or seen not to
//! move.

use constraint_interval::{Interval, span};

use super::Simplex;
use super::tableau::{TOLERANCE, Termination};
use crate::linear::lanes::{index_mask, max, min, tag_of, tagged};

/// Added to a bound's distance, which is at most 2, this puts it behind all open bounds. It is a
/// number and not a flag so that choosing the next bound takes no branch.
const CLOSED: f64 = 4.0;

impl Simplex {
    /// Confines the first columns to `bounds`, until the next reset, then narrows each of `bounds`
    /// that is `wanted` to the column's extremes. Returns false only if the program is proved
    /// infeasible.
    ///
    /// A bound is passed over when it is seen that it cannot move by more than the fraction
    /// `threshold` of its width.
    ///
    /// Before each bound it tells `should_continue` the total
    /// [`Self::work`], and stops if that returns false.
    pub fn tighten_while(
        &mut self,
        bounds: &mut [Interval],
        threshold: f64,
        wanted: impl Fn(usize) -> bool,
        should_continue: impl FnMut(u64) -> bool,
    ) -> bool {
        (self.is_loaded, self.minimum) = (false, None);
        self.closed.clear();
        for (column, bound) in bounds.iter_mut().enumerate() {
            *bound = bound.intersection(span(-1.0, 1.0));
            if bound.is_empty() {
                return false;
            }
            self.program.confine(column, bound.inf(), bound.sup());
            self.closed
                .push([if wanted(column) { 0.0 } else { CLOSED }; 2]);
        }
        !self.program.is_contradictory
            && (self.program.rows.is_empty() || self.narrow_all(bounds, threshold, should_continue))
    }

    fn narrow_all(
        &mut self,
        bounds: &mut [Interval],
        threshold: f64,
        mut should_continue: impl FnMut(u64) -> bool,
    ) -> bool {
        self.load(bounds.len());
        let mut is_feasible = false;
        while let Some((column, side)) = self.next_bound(threshold, is_feasible)
            && should_continue(self.work())
        {
            self.closed[column][side] = CLOSED;
            let sign = [1.0, -1.0][side];
            let mut ends = [bounds[column].inf(), bounds[column].sup()];
            self.tableau.set_objective([(column, sign)]);
            // Where the rows alone fix the vertex, one dual step, or none, flips its way to the
            // next extreme. Where the box takes part, extremes lie nearer each other, and the
            // primal method can also stop half way.
            let termination = if is_feasible
                && (0..bounds.len()).any(|column| self.tableau.row_of(column).is_none())
            {
                let distance = sign * (self.tableau.value(column) - ends[side]);
                self.tableau
                    .run_primal(distance - threshold * (ends[1] - ends[0]), self.work_limit)
            } else {
                self.tableau.run_dual(self.work_limit)
            };
            if self.is_refuted(termination) {
                return false;
            }
            is_feasible = matches!(
                termination,
                Termination::Optimal | Termination::TargetReached
            );
            // A feasible vertex on or near the bound shows that there is nothing to prove.
            if termination == Termination::TargetReached
                || is_feasible && sign * (self.tableau.value(column) - ends[side]) <= TOLERANCE
            {
                continue;
            }
            ends[side] = sign * max(self.prove_objective([(column, sign)]), sign * ends[side]);
            if ends[0] > ends[1] {
                return false;
            }
            bounds[column] = span(ends[0], ends[1]);
        }
        true
    }

    /// The column and the side (0 for the lower) of the open bound that is nearest to the current
    /// vertex. If that is feasible, no bound can move past it, so those within the threshold are
    /// closed first.
    fn next_bound(&mut self, threshold: f64, is_feasible: bool) -> Option<(usize, usize)> {
        let (mask, mut nearest) = (index_mask(2 * self.closed.len()), [CLOSED; 2]);
        let closing = if is_feasible { CLOSED } else { 0.0 };
        for (column, closed) in self.closed.iter_mut().enumerate() {
            let radius = self.program.radii[column];
            let offset = min(
                max(
                    self.tableau.value(column) - self.program.centres[column],
                    -radius,
                ),
                radius,
            );
            for (side, distance) in [radius + offset, radius - offset].into_iter().enumerate() {
                closed[side] = max(
                    if distance <= 2.0 * threshold * radius {
                        closing
                    } else {
                        0.0
                    },
                    closed[side],
                );
                nearest[side] = min(
                    tagged(distance + closed[side], 2 * column + side, mask),
                    nearest[side],
                );
            }
        }
        let nearest = min(nearest[0], nearest[1]);
        let index = tag_of(nearest, mask);
        (nearest < CLOSED && self.work() < self.work_limit).then_some((index / 2, index % 2))
    }
}
