//! Gives an explorer its turns at the search as a whole.

use super::budget::Budget;
use super::explorer::{Explorer, Pause};
use super::hook::Hook;
use super::state::Search;
use super::stop_reason::StopReason;

/// The hook that calls [`Explorer::take_turn`] in each pause, and ends a round when the next is
/// due.
#[derive(Debug)]
pub(crate) struct Turns {
    threads: usize,
    wait: Option<u64>,
}

impl Turns {
    pub fn new(threads: usize) -> Self {
        Self {
            threads,
            wait: None,
        }
    }
}

impl<E: Explorer> Hook<E> for Turns {
    #[inline]
    fn pause(&mut self, search: &mut Search<E>) -> Result<(), StopReason> {
        if search.waiting() == 0 {
            return Ok(());
        }
        let work: u64;
        (work, self.wait) = search.worker.explorer.take_turn(&mut Pause {
            work: search.worker.statistics.work,
            threads: self.threads,
            frontier: &mut search.frontier,
            leftovers: &mut search.leftovers,
        });
        search.worker.statistics.work += work;
        if work > 0 {
            search.leftovers.retain(|leftover| !leftover.is_empty());
            // New ones are made from the explorer, with what it has learnt.
            search.forks.clear();
        }
        Ok(())
    }

    #[inline]
    fn before_round(&mut self, _search: &mut Search<E>, budget: &mut Budget) {
        budget.work = self.wait;
    }
}
