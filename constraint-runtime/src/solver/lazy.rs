//! Solving one box at a time.

use super::launch::{self, LocalHooks};
use super::roots;
use super::settings::Settings;
use crate::clock::Instant;
use crate::error::Error;
use crate::model::{Structure, System};
use crate::results::{Ending, OwnedSolution};
use crate::search::{
    Cover, Limits, RootFinder, Search, Statistics, Status, StopReason, Stream, run,
};
use constraint_interval::Interval;
use std::fmt;
use std::iter::FusedIterator;
use std::marker::PhantomData;
use std::ops::ControlFlow::{Break, Continue};
use std::sync::Arc;
use std::time::Duration;

/// The part that is not generic.
struct Source {
    structure: Arc<Structure>,
    params: Arc<[Interval]>,
    search: Box<Search<RootFinder>>,
    limits: Limits,
    hooks: LocalHooks,
    /// How the search ended, once it has.
    ending: Option<Ending>,
    stream: Stream,
    batch: Cover,
    /// How many boxes of the batch have been yielded.
    taken: usize,
    elapsed: Duration,
}

impl Source {
    fn new(settings: &Settings, system: System) -> Result<Self, Error> {
        settings.check_local()?;
        let (structure, start) = (system.structure.clone(), Instant::now());
        let params: Arc<[Interval]> = system.params[..].into();
        let mut search = roots::new_search(settings, system);
        roots::restart(settings, &mut search, start);
        Ok(Self {
            limits: launch::limits(settings, &mut search),
            hooks: launch::local_hooks(settings, start),
            search,
            ending: None,
            stream: Stream::default(),
            batch: Cover::new(structure.dimension()),
            structure,
            params,
            taken: 0,
            elapsed: start.elapsed(),
        })
    }

    fn next(&mut self) -> Option<(Status, Box<[Interval]>)> {
        if self.taken == self.batch.len() {
            let start = Instant::now();
            self.refill();
            (self.taken, self.elapsed) = (0, self.elapsed + start.elapsed());
        }
        let (status, bounds) = self.batch.get(self.taken)?;
        self.taken += 1;
        Some((status, bounds.into()))
    }

    /// Runs the main loop until it has new boxes for the batch. It leaves that empty only at the
    /// end.
    fn refill(&mut self) {
        self.batch.clear();
        while self.batch.len() == 0 && self.ending.is_none() {
            match run::pause(&mut self.search, &self.limits, &mut self.hooks) {
                Continue(budget) => {
                    run::run_round(&mut self.search, Stream::shorten(budget), &mut self.hooks)
                }
                Break(stop_reason) => self.ending = Some(stop_reason.into()),
            }
            let (finder, frontier) = self.search.parts();
            self.stream.release(
                finder,
                self.ending.is_some().then_some(frontier),
                &mut self.batch,
            );
        }
    }
}

/// The iterator of [`Solver::solve_lazily`](crate::Solver::solve_lazily). Dropping it abandons the
/// search.
#[must_use = "it searches only while it is iterated"]
pub struct LazySolutions<M> {
    source: Source,
    model: PhantomData<fn() -> M>,
}

impl<M> LazySolutions<M> {
    pub(super) fn start(settings: &Settings, system: System) -> Result<Self, Error> {
        Ok(Self {
            source: Source::new(settings, system)?,
            model: PhantomData,
        })
    }

    /// Whether the search has ended, and no limit stopped it.
    pub fn is_complete(&self) -> bool {
        self.source.ending.is_some() && self.stop_reason().is_none()
    }

    /// What stopped the search, if anything has.
    pub fn stop_reason(&self) -> Option<StopReason> {
        self.source.ending.as_ref()?.stop_reason
    }

    /// What the search has cost so far, without the time between calls.
    pub fn stats(&self) -> Statistics {
        Statistics {
            elapsed: self.source.elapsed,
            ..self.source.search.statistics()
        }
    }
}

impl<M> Iterator for LazySolutions<M> {
    type Item = OwnedSolution<M>;

    fn next(&mut self) -> Option<Self::Item> {
        let (status, bounds) = self.source.next()?;
        Some(OwnedSolution::new(
            self.source.structure.clone(),
            self.source.params.clone(),
            status,
            bounds,
        ))
    }
}

impl<M> FusedIterator for LazySolutions<M> {}

impl<M> fmt::Debug for LazySolutions<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("LazySolutions")
            .field("stats", &self.stats())
            .finish_non_exhaustive()
    }
}
