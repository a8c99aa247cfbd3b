//! Runs a search until no box waits, or until it is stopped.

use super::Statistics;
use super::frontier::{Cell, Frontier, Order};
use crate::contract::{Context, Watch};
use constraint_interval::Interval;

/// One thread's part of a search. It keeps what it finds.
pub(crate) trait Explorer: Send + Sized {
    /// Deals with one box: each of its solutions ends up in what the explorer keeps, or in a box pushed on `frontier`.
    /// Returns whether it was split.
    fn explore(&mut self, cell: Cell, bounds: &mut [Interval], frontier: &mut Frontier) -> bool;

    fn context(&mut self) -> &mut Context;

    /// An explorer for another thread, which has found nothing yet.
    #[cfg(feature = "threads")]
    fn fork(&self, watch: &Watch) -> Self;

    /// Takes over what a fork has found.
    #[cfg(feature = "threads")]
    fn join(&mut self, fork: &mut Self);
}

/// An explorer with the counts of what it has done.
#[derive(Debug)]
pub(super) struct Worker<E> {
    pub explorer: E,
    pub statistics: Statistics,
    bounds: Vec<Interval>,
}

impl<E: Explorer> Worker<E> {
    pub fn new(explorer: E) -> Self {
        Self { explorer, statistics: Statistics::default(), bounds: Vec::new() }
    }

    /// Explores the next box. Returns false, and does nothing, if there is none or the search is stopped.
    pub fn step(&mut self, frontier: &mut Frontier) -> bool {
        /// What a node costs at least, so that a search of trivial nodes still looks at the clock.
        const NODE_WORK: u64 = 30;
        let meter = &mut self.explorer.context().problem.meter;
        if frontier.is_empty() || meter.is_stopped() {
            return false;
        }
        let before = meter.work();
        meter.spend(NODE_WORK);
        let Some(cell) = frontier.pop(&mut self.bounds) else { return false };
        self.statistics.splits += u64::from(self.explorer.explore(cell, &mut self.bounds, frontier));
        self.statistics.nodes += 1;
        self.statistics.work += self.explorer.context().problem.meter.work() - before;
        true
    }
}

/// Between runs, the explorer has all that is found, and the frontier all that is left.
#[derive(Debug)]
pub(crate) struct Search<E> {
    pub(super) worker: Worker<E>,
    pub(crate) frontier: Frontier,
    pub(crate) watch: Watch,
}

impl<E: Explorer> Search<E> {
    /// The explorer's context must have been given `watch`.
    pub fn new(mut explorer: E, order: Order, watch: Watch) -> Self {
        let frontier = Frontier::new(explorer.context().problem.system.dimension(), order);
        Self { worker: Worker::new(explorer), frontier, watch }
    }

    pub fn explorer(&mut self) -> &mut E {
        &mut self.worker.explorer
    }

    pub fn parts(&mut self) -> (&mut E, &Frontier) {
        (&mut self.worker.explorer, &self.frontier)
    }

    pub fn statistics(&self) -> Statistics {
        self.worker.statistics
    }

    /// Starts from the system's whole domain.
    pub fn seed(&mut self) {
        self.worker.statistics = Statistics::default();
        self.frontier.clear();
        self.frontier.push(Cell::ROOT, &self.worker.explorer.context().problem.system.domain);
    }

    /// Searches on `threads` threads at most, and on this one alone while the search is small.
    pub fn run(&mut self, threads: usize) {
        /// Waking other threads takes about a tenth of this.
        const WORK_BEFORE_THREADS: u64 = 1_000_000;
        while self.worker.step(&mut self.frontier) {
            if threads > 1 && self.frontier.len() > 1 && self.worker.statistics.work > WORK_BEFORE_THREADS {
                #[cfg(feature = "threads")]
                return super::parallel::run(self, threads);
            }
        }
    }
}
