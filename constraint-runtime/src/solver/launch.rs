//! Turns the settings into the signal, the limits and the hooks of the main loop.

use super::settings::{DEFAULT_MEMORY, Settings};
use crate::clock::Instant;
use crate::contract::StopSignal;
use crate::error::Error;
use crate::results::Ending;
#[cfg(feature = "serde")]
use crate::search::saving::{Checkpointer, Saved};
use crate::search::{Explorer, Limits, Reporter, Search, Turns, run};
#[cfg(feature = "mpi")]
use crate::search::{StopReason, ranks};
use constraint_interval::Interval;

/// The bytes that a waiting box takes besides its bounds.
const BOX_OVERHEAD: usize = 40;

/// Nothing is saved without the feature.
#[cfg(not(feature = "serde"))]
pub(super) trait Saved {}
#[cfg(not(feature = "serde"))]
impl<E> Saved for E {}

#[cfg(feature = "threads")]
type Threads = crate::search::threads::Threads;
#[cfg(not(feature = "threads"))]
type Threads = ();

/// The hooks that every call has.
pub(super) type LocalHooks = (Threads, (Turns, Option<Reporter>));

/// Readies `signal` for a call that began at `start`. A time limit too far off for the clock is
/// none.
pub(super) fn arm(settings: &Settings, signal: &mut StopSignal, start: Instant) {
    #[cfg(feature = "mpi")]
    if world_to_follow(settings).is_some() {
        return *signal = StopSignal::default();
    }
    let deadline = settings
        .time_limit
        .and_then(|limit| start.checked_add(limit));
    signal.restart(deadline, settings.token.as_ref());
}

/// Runs a seeded search, whose signal is armed, to its end or to a limit.
pub(super) fn run<E: Explorer + Saved>(
    settings: &Settings,
    search: &mut Search<E>,
    start: Instant,
) -> Result<Ending, Error> {
    #[cfg_attr(all(feature = "serde", not(feature = "mpi")), expect(unused_mut))]
    let mut hooks = local_hooks(settings, start);
    #[cfg(feature = "mpi")]
    if let Some(world) = world_to_follow(settings) {
        ranks::follow(search, world, &mut hooks.0)?;
        return Ok((search.waiting() > 0)
            .then_some(StopReason::NotRankZero)
            .into());
    }
    // The other ranks are told first, so that they also hear of the end if the checkpoint is
    // refused.
    #[cfg(feature = "mpi")]
    let hooks = {
        let coordinator = settings
            .world
            .as_ref()
            .map(|world| ranks::Coordinator::begin(search, world));
        (coordinator.transpose()?, hooks)
    };
    #[cfg(feature = "serde")]
    let mut hooks = {
        let checkpointer = settings
            .checkpoint
            .as_ref()
            .map(|path| Checkpointer::open(search, path, settings.checkpoint_interval));
        (checkpointer.transpose()?, hooks)
    };
    let limits = limits(settings, search);
    Ok(Ending {
        stop_reason: run::run(search, &limits, &mut hooks),
        #[cfg(feature = "serde")]
        failed_save: hooks.0.and_then(|checkpointer| checkpointer.failure),
    })
}

pub(super) fn local_hooks(settings: &Settings, start: Instant) -> LocalHooks {
    #[cfg(feature = "threads")]
    let threads = crate::search::threads::Threads(settings.threads);
    #[cfg(not(feature = "threads"))]
    let threads = ();
    let reporter = (settings.listener.clone()).map(|listener| Reporter::new(listener, start));
    (threads, (Turns::new(settings.threads), reporter))
}

/// For a search that is seeded or resumed.
pub(super) fn limits<E: Explorer>(settings: &Settings, search: &mut Search<E>) -> Limits {
    let dimension = search.explorer().context().system().dimension();
    let box_size = dimension * size_of::<Interval>() + BOX_OVERHEAD;
    Limits {
        nodes: settings
            .node_limit
            .map(|nodes| nodes.saturating_add(search.statistics().nodes)),
        solutions: settings.solution_limit,
        boxes: settings
            .box_limit
            .unwrap_or(E::MOST_BOXES.min(DEFAULT_MEMORY / box_size)),
    }
}

/// The world, unless this is its rank 0, which alone decides when to stop.
#[cfg(feature = "mpi")]
fn world_to_follow(settings: &Settings) -> Option<&ranks::World> {
    settings.world.as_ref().filter(|world| world.rank() > 0)
}
