//! What a running search tells its caller.

use constraint_interval::Interval;
use std::fmt;
use std::sync::Arc;
use std::time::Duration;

/// How far a search has come. See [`Solver::on_progress`](crate::Solver::on_progress).
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Progress {
    /// The share of the domain that is done, from 0 to 1, where each part of a split box counts the same. It never
    /// falls, but need not grow evenly with time.
    pub share_done: f64,
    /// The boxes explored.
    pub nodes: u64,
    /// What [`Solver::solution_limit`](crate::Solver::solution_limit) counts.
    pub solutions: usize,
    /// The boxes that wait to be explored.
    pub pending: usize,
    /// When optimising, the best bounds on the optimum so far, unless the model is proved infeasible.
    pub objective: Option<Interval>,
    /// The time since the call began.
    pub elapsed: Duration,
    /// Whether the search has ended, complete or not.
    pub is_last: bool,
}

/// A user's callback.
#[derive(Clone)]
pub(crate) struct Listener(Arc<dyn Fn(&Progress) + Send + Sync>);

impl Listener {
    pub fn new(callback: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        Self(Arc::new(callback))
    }

    pub fn tell(&self, progress: &Progress) {
        (self.0)(progress);
    }
}

impl fmt::Debug for Listener {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Listener")
    }
}
