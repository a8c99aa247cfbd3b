//! Ends a round of a search between two nodes, once its budget is spent.

use super::explorer::Counts;
use crate::clock::Instant;
use crate::contract::StopSignal;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicI64, Ordering::Relaxed};
use std::time::Duration;

/// A batch of boxes is this part of the budget, so that all threads together overshoot it little,
/// and no more than the largest.
const BATCHES_PER_BUDGET: u64 = 4096;
const LARGEST_BATCH: u64 = 256;
/// A larger budget counts as this, which leaves a signed counter room both ways.
const LARGEST_BUDGET: u64 = 1 << 62;
/// While two looks at the clock lie no further apart than this, the next is after so many nodes.
const QUICK: Duration = Duration::from_micros(500);
const NODES_BETWEEN_QUICK_LOOKS: u32 = 16;

/// How much more a round may do. What is `None` costs nothing to watch.
#[derive(Debug, Default)]
pub(crate) struct Budget {
    pub nodes: Option<u64>,
    pub solutions: Option<u64>,
    pub boxes: Option<u64>,
    pub work: Option<u64>,
    pub until: Option<Instant>,
    /// Ends the round when another thread sets it.
    pub interrupt: Option<Arc<AtomicBool>>,
}

impl Budget {
    pub fn end_by(&mut self, time: Instant) {
        self.until = Some(self.until.map_or(time, |until| until.min(time)));
    }
}

/// What is left of a budget, shared by all threads.
#[derive(Debug)]
pub(crate) struct SharedBudget<'a> {
    signal: &'a StopSignal,
    nodes: Option<AtomicI64>,
    solutions: Option<AtomicI64>,
    boxes: Option<AtomicI64>,
    work: Option<AtomicI64>,
    /// A thread reports its boxes once it has so many more or fewer, since a shared count is slow
    /// to write.
    box_batch: i64,
    until: Option<Instant>,
    interrupt: Option<Arc<AtomicBool>>,
    is_spent: AtomicBool,
}

impl<'a> SharedBudget<'a> {
    pub fn new(signal: &'a StopSignal, budget: Budget) -> Self {
        let counter =
            |left: Option<u64>| left.map(|left| AtomicI64::new(left.min(LARGEST_BUDGET) as i64));
        Self {
            signal,
            nodes: counter(budget.nodes),
            solutions: counter(budget.solutions),
            boxes: counter(budget.boxes),
            work: counter(budget.work),
            box_batch: budget.boxes.map_or(1, |left| {
                (left / BATCHES_PER_BUDGET).clamp(1, LARGEST_BATCH) as i64
            }),
            until: budget.until,
            interrupt: budget.interrupt,
            is_spent: AtomicBool::new(false),
        }
    }

    #[cfg(feature = "threads")]
    pub fn signal(&self) -> &'a StopSignal {
        self.signal
    }

    pub fn local(&self) -> LocalBudget<'_> {
        LocalBudget {
            shared: self,
            unreported_boxes: 0,
            nodes_to_next_look: 1,
            last_look: None,
        }
    }

    /// Takes `amount` from `counter`, and ends the round once no more than `reserve` is left.
    fn take(&self, counter: Option<&AtomicI64>, amount: i64, reserve: i64) {
        if counter.is_some_and(|left| left.fetch_sub(amount, Relaxed) - amount <= reserve) {
            self.is_spent.store(true, Relaxed);
        }
    }
}

/// One thread's part of a shared budget.
#[derive(Debug)]
pub(crate) struct LocalBudget<'a> {
    shared: &'a SharedBudget<'a>,
    unreported_boxes: i64,
    nodes_to_next_look: u32,
    last_look: Option<Instant>,
}

impl<'a> LocalBudget<'a> {
    #[cfg(feature = "threads")]
    pub fn shared(&self) -> &'a SharedBudget<'a> {
        self.shared
    }

    #[inline]
    pub fn admits_node(&mut self) -> bool {
        let shared = self.shared;
        !shared.is_spent.load(Relaxed)
            && shared
                .nodes
                .as_ref()
                .is_none_or(|left| left.fetch_sub(1, Relaxed) > 0)
    }

    /// Accounts for a node, from its work and what the thread held before and after it.
    #[inline]
    pub fn record(&mut self, work: u64, before: Counts, after: Counts) {
        let shared = self.shared;
        shared.take(shared.work.as_ref(), work.min(LARGEST_BUDGET) as i64, 0);
        if after.solutions != before.solutions {
            shared.take(
                shared.solutions.as_ref(),
                after.solutions as i64 - before.solutions as i64,
                0,
            );
        }
        self.unreported_boxes += after.boxes as i64 - before.boxes as i64;
        if self.unreported_boxes.abs() >= shared.box_batch {
            self.report_boxes();
        }
        self.nodes_to_next_look -= 1;
        if self.nodes_to_next_look == 0 {
            self.look_at_clock();
        }
    }

    /// The round ends a batch early, so that the next round, which counts more finely, meets the
    /// limit exactly.
    pub fn report_boxes(&mut self) {
        self.shared.take(
            self.shared.boxes.as_ref(),
            std::mem::take(&mut self.unreported_boxes),
            self.shared.box_batch - 1,
        );
    }

    /// The meter looks too, but cannot know how long a user's own contractor takes.
    fn look_at_clock(&mut self) {
        let shared = self.shared;
        self.nodes_to_next_look = 1;
        let mut is_over = shared.signal.is_cancelled()
            || shared
                .interrupt
                .as_ref()
                .is_some_and(|flag| flag.load(Relaxed));
        if shared.until.is_some() || shared.signal.has_deadline() {
            let now = Instant::now();
            if self
                .last_look
                .replace(now)
                .is_some_and(|last| now - last < QUICK)
            {
                self.nodes_to_next_look = NODES_BETWEEN_QUICK_LOOKS;
            }
            is_over |= shared.until.is_some_and(|until| now >= until) || shared.signal.poll();
        }
        if is_over {
            shared.is_spent.store(true, Relaxed);
        }
    }
}

impl Drop for LocalBudget<'_> {
    fn drop(&mut self) {
        self.report_boxes();
    }
}
