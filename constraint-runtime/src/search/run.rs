//! The main loop of branch and prune.
//!
//! A call such as `Solver::solve` binds the model's params, makes an [`Explorer`], puts the domain
//! in the frontier as its one box, and comes here with its limits and hooks.
//!
//! 1. [`run`] alternates pauses and rounds, until no box waits or a limit is reached.
//! 2. In a [`pause`] all threads rest. Hooks can look at the whole search, and the limits give the
//!    next round its budget.
//! 3. [`run_round`] explores one box after another, until that budget is spent.
//! 4. [`explore_next`] hands one box to the explorer. That prunes it by the strategy's contractors,
//!    and then drops it, keeps it as a result, or splits it into the frontier.
//!
//! Between any two boxes, every solution lies in a box that is kept or waits. So a search can stop,
//! be saved or be shared there, and lose nothing.

use super::budget::{Budget, LocalBudget, SharedBudget};
use super::explorer::Explorer;
use super::frontier::Frontier;
use super::hook::Hook;
use super::limits::Limits;
use super::state::{Search, Worker};
use super::stop_reason::StopReason;
use std::ops::ControlFlow::{self, Break, Continue};

/// What a node costs at least.
const NODE_WORK: u64 = 30;

/// Runs a seeded search, and returns what stopped it unless it is complete. What is left of it is
/// then in its frontier.
pub(crate) fn run<E: Explorer>(
    search: &mut Search<E>,
    limits: &Limits,
    hooks: &mut impl Hook<E>,
) -> Option<StopReason> {
    loop {
        match pause(search, limits, hooks) {
            Continue(budget) => run_round(search, budget, hooks),
            Break(stop_reason) => return stop_reason,
        }
    }
}

/// Returns the budget of the next round, or ends the search and returns what stopped it.
pub(crate) fn pause<E: Explorer>(
    search: &mut Search<E>,
    limits: &Limits,
    hooks: &mut impl Hook<E>,
) -> ControlFlow<Option<StopReason>, Budget> {
    // A hook may bring in the last results of others, so it comes before asking whether any box
    // waits.
    let hooks_go_on = hooks.pause(search);
    let stop_reason = if search.waiting() == 0 {
        None
    } else {
        match hooks_go_on.and_then(|()| limits.budget(search)) {
            Ok(mut budget) => {
                hooks.before_round(search, &mut budget);
                return Continue(budget);
            }
            Err(reason) => Some(reason),
        }
    };
    search.gather();
    hooks.end(search);
    Break(stop_reason)
}

/// Explores boxes until `budget` is spent or none is left.
pub(crate) fn run_round<E: Explorer>(
    search: &mut Search<E>,
    budget: Budget,
    hooks: &mut impl Hook<E>,
) {
    let signal = search.signal.clone();
    let shared = SharedBudget::new(&signal, budget);
    let mut budget = shared.local();
    // A round starts on this thread alone, since most searches are over before others could wake.
    while !hooks.finishes_round(search, &mut budget)
        && explore_next(&mut search.worker, &mut search.frontier, &mut budget)
    {}
}

/// Explores one node. Returns false, and does nothing, if no box waits or the round is over.
pub(super) fn explore_next<E: Explorer>(
    worker: &mut Worker<E>,
    frontier: &mut Frontier,
    budget: &mut LocalBudget<'_>,
) -> bool {
    if frontier.is_empty()
        || worker.explorer.context().meter().is_stopped()
        || !budget.admits_node()
    {
        return false;
    }
    let counts_before = worker.counts(frontier);
    let Worker {
        explorer,
        statistics,
        bounds,
    } = worker;
    let Some(cell) = frontier.pop(bounds) else {
        return false;
    };
    let work_before = explorer.context().meter().work();
    explorer.context().meter().spend(NODE_WORK);

    // A box from a file may have fractional ends on a whole side.
    let has_points = explorer.context().system().round_whole_sides(bounds);
    let is_split = has_points && explorer.explore(cell, bounds, frontier);

    statistics.nodes += 1;
    statistics.splits += u64::from(is_split);
    let work: u64 = explorer.context().meter().work() - work_before;
    statistics.work += work;
    budget.record(work, counts_before, worker.counts(frontier));
    true
}
