//! The part of every rank but 0.

use super::channel::{Channel, POLL_INTERVAL};
use super::message::{Message, Topic};
use super::peers::{Peers, lock};
use super::world::World;
use crate::clock::Instant;
use crate::error::{CheckpointProblem, Error};
use crate::search::budget::Budget;
use crate::search::explorer::Explorer;
use crate::search::hook::Hook;
use crate::search::run::run_round;
use crate::search::saving::{Decoded, Decoder, Encoder, Identity, Saved};
use crate::search::state::Search;
use crate::search::statistics::Statistics;
use std::time::Duration;

/// Does tasks until rank 0 ends the search, and then leaves the whole domain waiting. Rank 0 does
/// all else that hooks do.
pub(crate) fn follow<E: Explorer + Saved>(
    search: &mut Search<E>,
    world: &World,
    threads: &mut impl Hook<E>,
) -> Result<(), Error> {
    let identity = Identity::of(search.explorer(), "world")?;
    let (channel, peers) = (world.next_call()?, world.peers());
    let refusal = |problem: CheckpointProblem| Error::Ranks {
        cause: format!(
            "rank {} cannot take part in the search of rank 0, which {problem}",
            peers.rank
        ),
    };
    let mut total = Statistics::default();
    loop {
        let message = next_message(&channel, peers)?;
        let mut input = Decoder::new(&message.body, identity.structure.dimension());
        match message.topic {
            Topic::Begin => {
                identity.check(&mut input).map_err(refusal)?;
                *lock(&peers.signal) = Some(search.signal.clone());
                channel.send(0, Topic::Ready, Vec::new());
            }
            Topic::Task => {
                channel.send(
                    0,
                    Topic::Report,
                    do_task(search, input, threads).map_err(refusal)?,
                );
                total.add(search.statistics());
            }
            _ => break,
        }
    }
    search.seed();
    search.worker.statistics = total;
    Ok(())
}

fn next_message(channel: &Channel, peers: &Peers) -> Result<Message, Error> {
    loop {
        // Asked first, since messages are delivered before the goodbye that follows them is noted.
        let (has_left, is_silent) = (peers.has_left(0), peers.is_silent(0));
        let cause = match channel.receive(POLL_INTERVAL) {
            Some(message) => return Ok(message),
            None if has_left => "rank 0 has left without this search".to_owned(),
            None if is_silent => format!("rank 0 has been silent for {:?}", peers.patience),
            None => continue,
        };
        return Err(Error::Ranks { cause });
    }
}

fn do_task<E: Explorer + Saved>(
    search: &mut Search<E>,
    mut input: Decoder<'_>,
    threads: &mut impl Hook<E>,
) -> Decoded<Vec<u8>> {
    let until = Instant::now().checked_add(Duration::from_micros(input.u64()?));
    search.frontier.clear();
    search.worker.statistics = Statistics::default();
    if E::SHARES_FINDINGS {
        search.explorer().read_findings(&mut input)?;
    }
    search.frontier.read(&mut input)?;
    input.finish()?;
    run_round(
        search,
        Budget {
            until,
            ..Budget::default()
        },
        threads,
    );
    let mut report = Encoder::default();
    search.write_state(&mut report);
    search.leftovers.clear();
    search.explorer().forget_findings();
    Ok(report.bytes)
}
