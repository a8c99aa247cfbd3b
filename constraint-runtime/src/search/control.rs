//! Keeps a search of any kind within its limits, and reports on it.

use super::driver::{Explorer, Search};
use super::frontier::Frontier;
use super::gate::{Allowance, Gate};
use super::progress::{Listener, Progress};
use crate::Error;
use crate::contract::{CancelToken, Watch};
use constraint_interval::Interval;
use std::fmt;
use std::time::{Duration, Instant};

const DEFAULT_MEMORY: usize = 1 << 30;
/// The bytes that a waiting box takes besides its bounds.
const BOX_OVERHEAD: usize = 40;
const PROGRESS_INTERVAL: Duration = Duration::from_millis(100);

/// Why a search ended before it was complete.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StopReason {
    /// See [`Solver::time_limit`](crate::Solver::time_limit).
    TimeLimit,
    /// See [`Solver::node_limit`](crate::Solver::node_limit).
    NodeLimit,
    /// See [`Solver::solution_limit`](crate::Solver::solution_limit).
    SolutionLimit,
    /// See [`Solver::box_limit`](crate::Solver::box_limit), which has a default.
    BoxLimit,
    /// See [`Solver::cancel_token`](crate::Solver::cancel_token).
    Cancelled,
}

impl fmt::Display for StopReason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::TimeLimit => "the time limit was reached",
            Self::NodeLimit => "the limit on nodes was reached",
            Self::SolutionLimit => "the limit on solutions was reached",
            Self::BoxLimit => "the limit on stored boxes was reached",
            Self::Cancelled => "the search was cancelled",
        })
    }
}

/// The settings that say how long a search runs and who hears of it, but not what it finds.
#[derive(Clone, Debug, Default)]
pub(crate) struct Control {
    pub threads: Option<usize>,
    pub time_limit: Option<Duration>,
    pub node_limit: Option<u64>,
    pub solution_limit: Option<usize>,
    pub box_limit: Option<usize>,
    pub token: Option<CancelToken>,
    pub listener: Option<Listener>,
}

impl Control {
    /// Readies `watch` for a call that began at `start`. A limit too far off for the clock is none.
    pub fn arm(&self, watch: &mut Watch, start: Instant) {
        watch.restart(self.time_limit.and_then(|limit| start.checked_add(limit)));
        watch.listen_to(self.token.as_ref());
    }
}

impl<E: Explorer> Search<E> {
    /// Runs a seeded search, whose watch `control` has armed, to its end or to a limit. What is left is in the frontier.
    pub fn conduct(&mut self, control: &Control, start: Instant) -> Result<Option<StopReason>, Error> {
        let (watch, first_node) = (self.watch.clone(), self.statistics().nodes);
        let mut next_report = start + PROGRESS_INTERVAL;
        let mut share_done = 0.0;
        let stop_reason = loop {
            if self.waiting() == 0 {
                break None;
            }
            let mut allowance = match self.allowance(control, first_node) {
                Ok(allowance) => allowance,
                Err(reason) => break Some(reason),
            };
            if let Some(listener) = &control.listener {
                if Instant::now() >= next_report {
                    listener.tell(&self.progress(start, &mut share_done, false));
                    next_report = Instant::now() + PROGRESS_INTERVAL;
                }
                allowance.until = Some(next_report);
            }
            self.run_stretch(&Gate::new(&watch, allowance), control.threads.unwrap_or(usize::MAX));
        };
        self.gather();
        if let Some(listener) = &control.listener {
            listener.tell(&self.progress(start, &mut share_done, true));
        }
        Ok(stop_reason)
    }

    /// What the limits still allow, or the one that has been reached.
    fn allowance(&mut self, control: &Control, first_node: u64) -> Result<Allowance, StopReason> {
        if self.watch.poll() {
            return Err(if self.watch.is_cancelled() { StopReason::Cancelled } else { StopReason::TimeLimit });
        }
        let left = |limit: u64, used: u64, reason| if used < limit { Ok(limit - used) } else { Err(reason) };
        let box_size = self.explorer().context().problem.system.dimension() * size_of::<Interval>() + BOX_OVERHEAD;
        let box_limit = control.box_limit.unwrap_or(E::MOST_BOXES.min(DEFAULT_MEMORY / box_size));
        let (nodes, boxes) = (self.statistics().nodes - first_node, self.explorer().kept().boxes + self.waiting());
        let solutions = control.solution_limit.map(|limit| (limit as u64, self.explorer().count_solutions() as u64));
        Ok(Allowance {
            solutions: solutions.map(|(limit, found)| left(limit, found, StopReason::SolutionLimit)).transpose()?,
            nodes: control.node_limit.map(|limit| left(limit, nodes, StopReason::NodeLimit)).transpose()?,
            boxes: Some(left(box_limit as u64, boxes as u64, StopReason::BoxLimit)?),
            until: None,
        })
    }

    fn progress(&mut self, start: Instant, share_done: &mut f64, is_last: bool) -> Progress {
        let pending = self.waiting();
        let share_left = if pending == 0 { 0.0 } else { self.frontiers().map(Frontier::share).sum() };
        *share_done = (1.0 - share_left).clamp(*share_done, 1.0);
        let lowest_priority = self.frontiers().map(Frontier::lowest_priority).fold(f64::INFINITY, f64::min);
        Progress {
            share_done: *share_done,
            nodes: self.statistics().nodes,
            solutions: self.explorer().count_solutions(),
            pending,
            objective: self.explorer().objective(lowest_priority),
            elapsed: start.elapsed(),
            is_last,
        }
    }
}
