//! The reasons to stop in the middle of a node.

use crate::clock::Instant;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

/// Stops searches from another thread. Its clones are the same token. See
/// [`Solver::cancel_token`](crate::Solver::cancel_token).
#[derive(Clone, Debug, Default)]
pub struct CancelToken(Arc<AtomicBool>);

impl CancelToken {
    /// A token that is not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// Stops every search that has this token, now and later. It only sets a flag, so a signal
    /// handler may call it.
    pub fn cancel(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Whether [`Self::cancel`] has been called.
    pub fn is_cancelled(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}

/// The reasons to stop in the middle of a node, shared by the threads of one search.
#[derive(Clone, Debug, Default)]
pub(crate) struct StopSignal {
    deadline: Option<Instant>,
    token: Option<CancelToken>,
    is_stopped: Arc<AtomicBool>,
}

impl StopSignal {
    /// Readies it for a new search. Clones from before get neither the deadline nor the token.
    pub fn restart(&mut self, deadline: Option<Instant>, token: Option<&CancelToken>) {
        (self.deadline, self.token) = (deadline, token.cloned());
        self.is_stopped.store(false, Ordering::Relaxed);
    }

    pub fn is_cancelled(&self) -> bool {
        self.token.as_ref().is_some_and(CancelToken::is_cancelled)
    }

    pub fn has_deadline(&self) -> bool {
        self.deadline.is_some()
    }

    pub fn stop(&self) {
        self.is_stopped.store(true, Ordering::Relaxed);
    }

    pub fn poll(&self) -> bool {
        if self.is_cancelled()
            || self
                .deadline
                .is_some_and(|deadline| Instant::now() >= deadline)
        {
            self.stop();
        }
        self.is_stopped.load(Ordering::Relaxed)
    }
}
