//! This process's place among the ranks.

use super::channel::{Channel, POLL_INTERVAL};
use super::mpi_thread;
use super::peers::{Peers, lock};
use crate::clock::Instant;
use crate::error::Error;
use std::fmt;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex, MutexGuard};
use std::time::Duration;

const DEFAULT_PATIENCE: Duration = Duration::from_secs(60);

/// The processes that `mpirun` started, or this one alone without it. See
/// [`Solver::world`](crate::Solver::world).
///
/// It starts MPI, which a process can do only once, and keeps MPI to itself. Clones are the same
/// world. Dropping the last of them waits for the other ranks to do so, as long as they are alive,
/// and then ends MPI.
#[derive(Clone)]
pub struct World(Arc<Membership>);

struct Membership {
    peers: Arc<Peers>,
    channel: Mutex<Channel>,
}

impl World {
    /// Joins the other ranks, with a [patience](Self::join_with_patience) of a minute.
    ///
    /// # Errors
    /// If MPI has been started before, does not start in time, or allows no threads.
    pub fn join() -> Result<Self, Error> {
        Self::join_with_patience(DEFAULT_PATIENCE)
    }

    /// Joins the other ranks. One that shows no sign of life for `patience` counts as lost; being
    /// busy is not that. Every rank must give the same value.
    ///
    /// # Errors
    /// If `patience` is under a second, and as for [`Self::join`].
    pub fn join_with_patience(patience: Duration) -> Result<Self, Error> {
        if patience < Duration::from_secs(1) {
            let value = format!("{patience:?}");
            return Err(Error::InvalidSetting {
                name: "patience",
                value,
                expected: "at least a second",
            });
        }
        let ((outbox, outgoing), (incoming, inbox), (started, peers)) =
            (mpsc::channel(), mpsc::channel(), mpsc::channel());
        std::thread::Builder::new()
            .name("mpi".to_owned())
            .spawn(move || mpi_thread::run(patience, &started, &outgoing, incoming))
            .map_err(|error| Error::Ranks {
                cause: format!("no thread could be started for MPI: {error}"),
            })?;
        let peers = peers
            .recv_timeout(patience.max(DEFAULT_PATIENCE))
            .unwrap_or(Err("MPI did not start in time"));
        let peers = peers.map_err(|cause| Error::Ranks {
            cause: cause.to_owned(),
        })?;
        Ok(Self(Arc::new(Membership {
            peers,
            channel: Mutex::new(Channel {
                outbox,
                inbox,
                call: 0,
            }),
        })))
    }

    /// The number of this process, from 0. Rank 0 gets the results.
    pub fn rank(&self) -> usize {
        self.0.peers.rank
    }

    /// The number of processes.
    pub fn size(&self) -> usize {
        self.0.peers.size
    }

    pub(super) fn peers(&self) -> &Peers {
        &self.0.peers
    }

    /// Begins the next search. Every rank counts them alike.
    pub(super) fn next_call(&self) -> Result<MutexGuard<'_, Channel>, Error> {
        if matches!(
            self.0.channel.try_lock(),
            Err(std::sync::TryLockError::WouldBlock)
        ) {
            return Err(Error::Ranks {
                cause: "they are busy with another search of this process".to_owned(),
            });
        }
        let mut channel = lock(&self.0.channel);
        channel.call += 1;
        Ok(channel)
    }
}

impl fmt::Debug for World {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("World")
            .field("rank", &self.rank())
            .field("size", &self.size())
            .finish()
    }
}

impl Drop for Membership {
    fn drop(&mut self) {
        let (peers, mut channel) = (&self.peers, lock(&self.channel));
        // A panic should end the whole job now, and not once the others are done.
        if std::thread::panicking() {
            return;
        }
        channel.outbox = mpsc::channel().0;
        let mut last_awaited = Instant::now();
        while !matches!(
            channel.inbox.recv_timeout(POLL_INTERVAL),
            Err(RecvTimeoutError::Disconnected)
        ) {
            if !peers.ranks().all(|peer| peers.has_left(peer)) {
                last_awaited = Instant::now();
            }
            // Ending MPI waits for all ranks, and so for rank 0, which is the one to notice if any
            // is lost.
            let is_end_overdue = peers.rank == 0 && last_awaited.elapsed() > peers.patience;
            if is_end_overdue || peers.ranks().any(|peer| peers.is_silent(peer)) {
                return;
            }
        }
    }
}
