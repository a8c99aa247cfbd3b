//! The part of rank 0.

use super::channel::{Channel, POLL_INTERVAL};
use super::message::Topic;
use super::peers::Peers;
use super::world::World;
use crate::clock::Instant;
use crate::error::Error;
use crate::search::budget::Budget;
use crate::search::explorer::Explorer;
use crate::search::frontier::Frontier;
use crate::search::hook::Hook;
use crate::search::saving::{Decoder, Encoder, Identity, Saved};
use crate::search::state::Search;
use crate::search::stop_reason::StopReason;
use std::collections::VecDeque;
use std::sync::MutexGuard;
use std::sync::atomic::Ordering;
use std::time::Duration;

/// How long a rank searches before it reports. That bounds the age of its incumbent, and what a
/// stop throws away.
const TASK_TIME: Duration = Duration::from_millis(50);
/// The same while there are few boxes to go round, so that their parts come back soon.
const SHORT_TASK_TIME: Duration = Duration::from_millis(5);
/// How long rank 0 searches before it looks again for boxes to lend to idle ranks.
const ROUND_WHILE_RANKS_IDLE: Duration = Duration::from_micros(500);
/// The longest time between two looks for a lost rank.
const LIVENESS_INTERVAL: Duration = Duration::from_millis(100);
/// A task is chosen from the boxes that come next, up to so many sides in all, but from some boxes
/// for each rank at least.
const CANDIDATE_SIDES: usize = 1 << 15;
const LEAST_CANDIDATES_PER_RANK: usize = 16;

/// The hook that lends boxes to the other ranks, and takes in their reports.
#[derive(Debug)]
pub(crate) struct Coordinator<'a> {
    peers: &'a Peers,
    channel: MutexGuard<'a, Channel>,
    dimension: usize,
    /// The ranks that wait for a task.
    idle: VecDeque<usize>,
}

impl<'a> Coordinator<'a> {
    pub fn begin<E: Explorer + Saved>(
        search: &mut Search<E>,
        world: &'a World,
    ) -> Result<Self, Error> {
        let (identity, mut out) = (
            Identity::of(search.explorer(), "world")?,
            Encoder::default(),
        );
        identity.write(&mut out);
        let (channel, peers) = (world.next_call()?, world.peers());
        peers
            .ranks()
            .for_each(|peer| channel.send(peer, Topic::Begin, out.bytes.clone()));
        Ok(Self {
            peers,
            channel,
            dimension: identity.structure.dimension(),
            idle: VecDeque::new(),
        })
    }
}

impl<E: Explorer + Saved> Hook<E> for Coordinator<'_> {
    /// Takes in reports, waiting a little if there is nothing else to do.
    fn pause(&mut self, search: &mut Search<E>) -> Result<(), StopReason> {
        search
            .lent
            .resize_with(self.peers.size, || search.frontier.empty_like());
        self.peers.interrupt.swap(false, Ordering::Acquire);
        let has_only_lent = search.waiting() > 0 && search.own_frontiers().all(Frontier::is_empty);
        let mut wait = if has_only_lent {
            POLL_INTERVAL
        } else {
            Duration::ZERO
        };
        while let Some(message) = self.channel.receive(std::mem::take(&mut wait)) {
            if message.topic == Topic::Report {
                if search
                    .read_state(Decoder::new(&message.body, self.dimension))
                    .is_err()
                {
                    return Err(StopReason::RankLost);
                }
                search.lent[message.peer].clear();
            }
            self.idle.push_back(message.peer);
        }
        let is_lost = |peer| {
            self.peers.is_silent(peer)
                || (self.peers.has_left(peer) && !search.lent[peer].is_empty())
        };
        if self.peers.ranks().any(is_lost) {
            Err(StopReason::RankLost)
        } else {
            Ok(())
        }
    }

    /// Gives idle ranks their tasks, and makes the next round end when there is more to do for
    /// them.
    fn before_round(&mut self, search: &mut Search<E>, budget: &mut Budget) {
        let ranks = self.peers.size;
        while let Some(&peer) = self.idle.front() {
            let time = if search.waiting() < 2 * ranks {
                SHORT_TASK_TIME
            } else {
                TASK_TIME
            };
            let own = std::iter::once(&mut search.frontier).chain(&mut search.leftovers);
            let fullest = own
                .filter(|frontier| frontier.len() > 1)
                .max_by(|a, b| a.share().total_cmp(&b.share()));
            let Some(fullest) = fullest else { break };
            fullest.move_every_nth(
                ranks,
                (CANDIDATE_SIDES / self.dimension.max(1)).max(LEAST_CANDIDATES_PER_RANK * ranks),
                &mut search.lent[peer],
            );
            let mut task = Encoder::default();
            task.u64(time.as_micros() as u64);
            if E::SHARES_FINDINGS {
                search.worker.explorer.write_findings(&mut task);
            }
            Frontier::write_all(std::iter::once(&search.lent[peer]), &mut task);
            self.channel.send(peer, Topic::Task, task.bytes);
            self.idle.pop_front();
        }
        budget.end_by(
            Instant::now()
                + if self.idle.is_empty() {
                    LIVENESS_INTERVAL
                } else {
                    ROUND_WHILE_RANKS_IDLE
                },
        );
        budget.interrupt = Some(self.peers.interrupt.clone());
    }
}

/// The others hear of the end however it comes, by an error or a panic too.
impl Drop for Coordinator<'_> {
    fn drop(&mut self) {
        self.peers
            .ranks()
            .for_each(|peer| self.channel.send(peer, Topic::End, Vec::new()));
    }
}
