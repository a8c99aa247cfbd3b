//! What a running search tells its caller.

use super::budget::Budget;
use super::explorer::Explorer;
use super::frontier::Frontier;
use super::hook::Hook;
use super::state::Search;
use super::stop_reason::StopReason;
use crate::clock::Instant;
use constraint_interval::Interval;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

const REPORT_INTERVAL: Duration = Duration::from_millis(100);

/// How far a search has come. See [`Solver::on_progress`](crate::Solver::on_progress).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The share of the domain that is done, from 0 to 1, where each part of a split box counts the
    /// same. It never falls, but need not grow evenly with time.
    pub share_done: f64,
    /// The boxes explored.
    pub nodes: u64,
    /// What [`Solver::solution_limit`](crate::Solver::solution_limit) counts.
    pub solutions: usize,
    /// The boxes that wait to be explored.
    pub pending: usize,
    /// When optimising, the best bounds on the optimum so far, unless the model is proved
    /// infeasible.
    pub objective: Option<Interval>,
    /// The time since the call began.
    pub elapsed: Duration,
    /// How often the [checkpoint](crate::Solver::checkpoint) could not be written in this call.
    #[cfg(feature = "serde")]
    pub failed_saves: u64,
    /// Whether the search has ended, complete or not.
    pub is_last: bool,
}

impl Progress {
    /// All but the share and the time, in words.
    pub(crate) fn counts(&self) -> String {
        let mut text = format!("{} nodes, {} pending, ", self.nodes, self.pending);
        text += &match self.objective {
            Some(objective) => format!("optimum in {objective:.6}"),
            None => format!("{} found", self.solutions),
        };
        #[cfg(feature = "serde")]
        if self.failed_saves > 0 {
            text += &format!(", {} failed saves", self.failed_saves);
        }
        text
    }
}

/// One line for a log, such as `37.5% done after 2.0s: 81234 nodes, 17 pending, 3 found`.
impl fmt::Display for Progress {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:.1}% done after {:.1?}: {}",
            100.0 * self.share_done,
            self.elapsed,
            self.counts()
        )
    }
}

/// A user's callback.
#[derive(Clone)]
pub(crate) struct Listener(Arc<dyn Fn(&Progress) + Send + Sync>);

impl Listener {
    pub fn new(callback: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self(Arc::new(callback))
    }
}

impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Listener")
    }
}

/// The hook that tells a listener how far the search has come.
#[derive(Debug)]
pub(crate) struct Reporter {
    listener: Listener,
    start: Instant,
    next_report: Instant,
    share_done: f64,
}

impl Reporter {
    /// For a call that began at `start`.
    pub fn new(listener: Listener, start: Instant) -> Self {
        Self {
            listener,
            start,
            next_report: start + REPORT_INTERVAL,
            share_done: 0.0,
        }
    }

    fn report<E: Explorer>(&mut self, search: &mut Search<E>, is_last: bool) {
        let pending = search.waiting();
        let share_left = if pending == 0 {
            0.0
        } else {
            search.frontiers().map(Frontier::share).sum()
        };
        self.share_done = (1.0 - share_left).clamp(self.share_done, 1.0);
        let lowest_priority = search
            .frontiers()
            .map(Frontier::lowest_priority)
            .fold(f64::INFINITY, f64::min);
        (self.listener.0)(&Progress {
            share_done: self.share_done,
            nodes: search.statistics().nodes,
            solutions: search.explorer().count_solutions(),
            pending,
            objective: search.explorer().objective(lowest_priority),
            elapsed: self.start.elapsed(),
            #[cfg(feature = "serde")]
            failed_saves: search.failed_saves,
            is_last,
        });
        self.next_report = Instant::now() + REPORT_INTERVAL;
    }
}

impl<E: Explorer> Hook<E> for Reporter {
    fn pause(&mut self, search: &mut Search<E>) -> Result<(), StopReason> {
        if search.waiting() > 0 && Instant::now() >= self.next_report {
            self.report(search, false);
        }
        Ok(())
    }

    fn before_round(&mut self, _: &mut Search<E>, budget: &mut Budget) {
        budget.end_by(self.next_report);
    }

    fn end(&mut self, search: &mut Search<E>) {
        self.report(search, true);
    }
}
