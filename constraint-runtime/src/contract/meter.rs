//! Counts work, and looks for a reason to stop every so often.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::time::Instant;

/// The work between two looks at the clock.
const POLL_INTERVAL: u64 = 100_000;

/// The reasons to stop, shared by the threads of one search.
#[derive(Clone, Debug, Default)]
pub(crate) struct Watch {
    deadline: Option<Instant>,
    is_stopped: Arc<AtomicBool>,
}

impl Watch {
    /// Readies it for a new search. Clones from before do not get the new deadline.
    pub fn restart(&mut self, deadline: Option<Instant>) {
        self.deadline = deadline;
        self.is_stopped.store(false, Ordering::Relaxed);
    }

    pub fn stop(&self) {
        self.is_stopped.store(true, Ordering::Relaxed);
    }

    fn poll(&self) -> bool {
        if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            self.stop();
        }
        self.is_stopped.load(Ordering::Relaxed)
    }
}

/// One thread's work, in units of about a nanosecond. Strategies read this and never the clock, so runs repeat exactly.
#[derive(Clone, Debug, Default)]
pub(crate) struct Meter {
    work: u64,
    next_poll: u64,
    watch: Watch,
}

impl Meter {
    pub fn new(watch: &Watch) -> Self {
        Self { work: 0, next_poll: 0, watch: watch.clone() }
    }

    #[inline]
    pub fn work(&self) -> u64 {
        self.work
    }

    #[inline]
    pub fn spend(&mut self, work: u64) {
        self.work += work;
    }

    /// Whether to give up. Once it is true, it stays so. Any loop that can run long asks this.
    #[inline]
    pub fn is_stopped(&mut self) -> bool {
        if self.work < self.next_poll {
            return false;
        }
        let is_stopped = self.watch.poll();
        if !is_stopped {
            self.next_poll = self.work + POLL_INTERVAL;
        }
        is_stopped
    }
}
