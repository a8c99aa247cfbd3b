//! What a kind of search does with one box.

use super::frontier::{Cell, Frontier};
use crate::contract::Context;
#[cfg(feature = "threads")]
use crate::contract::StopSignal;
use constraint_interval::Interval;

/// How much an explorer has found.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Counts {
    /// The boxes that it stores.
    pub boxes: usize,
    /// Those that are proved to hold a solution. One solution may be counted several times.
    pub solutions: usize,
}

/// A search between two rounds.
#[derive(Debug)]
pub(crate) struct Pause<'a> {
    /// All its work so far.
    pub work: u64,
    /// How many it may use.
    pub threads: usize,
    pub frontier: &'a mut Frontier,
    pub(super) leftovers: &'a mut [Frontier],
}

impl Pause<'_> {
    /// Those that this process searches.
    pub fn frontiers(&mut self) -> impl Iterator<Item = &mut Frontier> {
        std::iter::once(&mut *self.frontier).chain(self.leftovers.iter_mut())
    }
}

/// One thread's part of a search. It keeps what it finds.
pub(crate) trait Explorer: Send + Sized {
    /// Lowers the default limit on stored boxes.
    const MOST_BOXES: usize = usize::MAX;

    /// Deals with one box: each of its solutions ends up in what the explorer keeps, or in a box
    /// pushed on `frontier`. Returns whether it was split.
    fn explore(&mut self, cell: Cell, bounds: &mut [Interval], frontier: &mut Frontier) -> bool;

    fn context(&mut self) -> &mut Context;

    /// Asked after every node, so it must be cheap.
    fn counts(&self) -> Counts;

    /// The solutions of [`Self::counts`], each counted once.
    fn count_solutions(&mut self) -> usize {
        self.counts().solutions
    }

    /// Encloses the optimum, if one is sought, given the lowest priority of any waiting box.
    fn objective(&self, _lowest_priority: f64) -> Option<Interval> {
        None
    }

    /// Works on the search as a whole, and may narrow the waiting boxes. Returns its work, and that
    /// of the search after which it wants another turn.
    #[inline]
    fn take_turn(&mut self, _pause: &mut Pause<'_>) -> (u64, Option<u64>) {
        (0, None)
    }

    /// Whether other threads may be given boxes yet.
    #[cfg(feature = "threads")]
    fn may_share(&self) -> bool {
        true
    }

    /// An explorer for another thread, which has found nothing yet.
    #[cfg(feature = "threads")]
    fn fork(&self, signal: &StopSignal) -> Self;

    /// Takes over what a fork has found. The fork may search on afterwards.
    #[cfg(feature = "threads")]
    fn join(&mut self, fork: &mut Self);
}
