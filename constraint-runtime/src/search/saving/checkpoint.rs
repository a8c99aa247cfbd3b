//! Resumes a search from its file, and keeps the file up to date.

use super::codec::{Decoder, Encoder};
use super::file::{self, Contents};
use super::identity::{CHOSEN_SETTINGS, Identity};
use super::saved::Saved;
use crate::clock::Instant;
use crate::error::{CheckpointProblem, Error};
use crate::search::budget::Budget;
use crate::search::explorer::Explorer;
use crate::search::hook::Hook;
use crate::search::state::Search;
use crate::search::stop_reason::StopReason;
use std::fmt;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

/// The last state of a search, which could not be written to its
/// [checkpoint](crate::Solver::checkpoint).
#[derive(Clone)]
pub struct FailedSave(Arc<(Error, Contents)>);

impl FailedSave {
    /// Why it could not.
    pub fn error(&self) -> &Error {
        &self.0.0
    }

    /// Tries again, at the same path or another. Any file there is replaced.
    ///
    /// # Errors
    /// If the file cannot be written.
    pub fn save_to(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        file::write(path.as_ref(), &self.0.1).map_err(|problem| refusal(path.as_ref(), problem))
    }
}

impl fmt::Debug for FailedSave {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("FailedSave")
            .field("error", self.error())
            .finish_non_exhaustive()
    }
}

fn refusal(path: &Path, problem: CheckpointProblem) -> Error {
    Error::Checkpoint {
        path: path.to_owned(),
        problem,
    }
}

/// The hook that saves a search.
#[derive(Debug)]
pub(crate) struct Checkpointer {
    path: PathBuf,
    identity: Identity,
    interval: Duration,
    /// When to save next, unless that is too far off for the clock.
    due: Option<Instant>,
    /// The nodes of the search in the file.
    saved_nodes: Option<u64>,
    /// What the last save could not write.
    pub failure: Option<FailedSave>,
}

impl Checkpointer {
    /// Makes a seeded `search` go on from the file. If there is none it writes one, so that a bad
    /// path shows at once.
    pub fn open<E: Explorer + Saved>(
        search: &mut Search<E>,
        path: &Path,
        interval: Duration,
    ) -> Result<Self, Error> {
        let mut identity = Identity::of(search.explorer(), "checkpoint")?;
        let saved: Option<Contents> = file::read(path).map_err(|problem| refusal(path, problem))?;
        // A search goes on with the settings that it was made under.
        if identity.format == CHOSEN_SETTINGS
            && saved
                .as_ref()
                .is_some_and(|saved| saved.format < CHOSEN_SETTINGS)
        {
            search.explorer().use_fixed_settings();
            identity = Identity::of(search.explorer(), "checkpoint")?;
        }
        let mut hook = Self {
            path: path.to_owned(),
            identity,
            interval,
            due: None,
            saved_nodes: None,
            failure: None,
        };
        hook.resume(search, saved)
            .map_err(|problem| refusal(path, problem))?;
        search.failed_saves = 0;
        hook.save(search);
        match &hook.failure {
            Some(failure) => Err(failure.error().clone()),
            None => Ok(hook),
        }
    }

    fn resume<E: Explorer + Saved>(
        &mut self,
        search: &mut Search<E>,
        saved: Option<Contents>,
    ) -> Result<(), CheckpointProblem> {
        let Some(Contents { format, body }) = saved else {
            return Ok(());
        };
        let mut input = Decoder::new(&body, self.identity.structure.dimension());
        self.identity.check(&mut input)?;
        // Resuming cannot bring back what such a search may have lost, so it starts again.
        if format < self.identity.format {
            return Ok(());
        }
        search.frontier.clear();
        search.read_state(input)?;
        self.saved_nodes = Some(search.statistics().nodes);
        Ok(())
    }

    /// Saves the search, if it has moved on.
    fn save<E: Explorer + Saved>(&mut self, search: &mut Search<E>) {
        let (began, nodes) = (Instant::now(), Some(search.statistics().nodes));
        self.failure = None;
        if self.saved_nodes != nodes {
            let mut out = Encoder::default();
            self.identity.write(&mut out);
            search.write_state(&mut out);
            let contents = Contents {
                format: self.identity.format,
                body: out.bytes,
            };
            match file::write(&self.path, &contents) {
                Ok(()) => self.saved_nodes = nodes,
                Err(problem) => {
                    self.failure = Some(FailedSave(Arc::new((
                        refusal(&self.path, problem),
                        contents,
                    ))));
                    search.failed_saves += 1;
                }
            }
        }
        // However short the interval, the search gets at least half of the time.
        self.due = Instant::now().checked_add(self.interval.max(began.elapsed()));
    }
}

impl<E: Explorer + Saved> Hook<E> for Checkpointer {
    fn pause(&mut self, search: &mut Search<E>) -> Result<(), StopReason> {
        if search.waiting() > 0 && self.due.is_some_and(|due| Instant::now() >= due) {
            self.save(search);
        }
        Ok(())
    }

    fn before_round(&mut self, _: &mut Search<E>, budget: &mut Budget) {
        if let Some(due) = self.due {
            budget.end_by(due);
        }
    }

    fn end(&mut self, search: &mut Search<E>) {
        self.save(search);
    }
}
