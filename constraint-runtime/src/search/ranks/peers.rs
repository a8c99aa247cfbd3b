//! What is known of the other ranks.

use crate::clock::Instant;
use crate::contract::StopSignal;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// What the MPI thread shares with the rest of its process.
#[derive(Debug)]
pub(super) struct Peers {
    pub rank: usize,
    pub size: usize,
    pub patience: Duration,
    /// Set whenever a message is delivered.
    pub interrupt: Arc<AtomicBool>,
    /// Stopped when a search ends.
    pub signal: Mutex<Option<StopSignal>>,
    /// When each rank was last heard from, until it says goodbye.
    pub heard: Mutex<Vec<Option<Instant>>>,
}

impl Peers {
    /// The ranks that this one talks to.
    pub fn ranks(&self) -> std::ops::Range<usize> {
        if self.rank == 0 { 1..self.size } else { 0..1 }
    }

    pub fn has_left(&self, peer: usize) -> bool {
        lock(&self.heard)[peer].is_none()
    }

    /// Whether a rank has been silent for too long, without a goodbye.
    pub fn is_silent(&self, peer: usize) -> bool {
        lock(&self.heard)[peer].is_some_and(|heard| heard.elapsed() > self.patience)
    }
}

/// Nothing under these locks is left half done by a panic.
pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
