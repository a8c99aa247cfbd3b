//! What the methods of the toolbox do with ranges.

use crate::contract::Problem;
use crate::linear::rectangular::Preconditioner;
use crate::linear::rows::Rows;
use constraint_interval::{Interval, whole_part};

/// Preconditioning cannot be interrupted, so it is left out above this many multiply-adds.
const MOST_PRECONDITIONING: u64 = 10_000_000;
/// The work of each, most of it in intervals.
const MULTIPLY_ADD_WORK: u64 = 3;

/// The slot of each running constraint, with what it must lie in.
pub(super) fn roots(problem: &Problem) -> impl Iterator<Item = (usize, Interval)> {
    problem
        .scope
        .roots
        .iter()
        .map(|&slot| (slot as usize, problem.scope.limits[slot as usize]))
}

/// `range`, rounded inward if `slot` takes whole values only.
pub(super) fn rounded(problem: &Problem, slot: usize, range: Interval) -> Interval {
    if problem.is_whole(slot) {
        whole_part(range)
    } else {
        range
    }
}

pub(super) fn narrow(
    problem: &Problem,
    ranges: &mut [Interval],
    slot: usize,
    allowed: Interval,
) -> bool {
    ranges[slot] = rounded(problem, slot, ranges[slot].intersection(allowed));
    !ranges[slot].is_empty()
}

/// Narrows `sides` by so many of `rows`, preconditioned. The first sides stand for the variables.
pub(super) fn sweep_preconditioned(
    problem: &mut Problem,
    preconditioner: &mut Preconditioner,
    rows: (&Rows, usize),
    sides: &mut [Interval],
) -> bool {
    let work: u64 = Preconditioner::work(rows.1, sides.len());
    if work > MOST_PRECONDITIONING || problem.meter.is_stopped() {
        return true;
    }
    problem.meter.spend(MULTIPLY_ADD_WORK * work);
    preconditioner.precondition(rows, sides, problem.dimension());
    preconditioner.bound_by_dominance(sides);
    preconditioner.implied.narrow(sides)
}
