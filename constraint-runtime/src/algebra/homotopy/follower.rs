//! Follows paths and proves their ends, on one thread or several.

use super::ends::Ends;
use super::krawczyk::Prover;
use super::tracker::{Homotopy, Tracker};

/// Beyond the first, one path may fail for so many that do not. More is no accident of rounding.
const PATHS_PER_FAILURE: usize = 16;
/// The iterations between two questions whether to stop.
const ITERATIONS_PER_LOOK: u64 = 64;

pub(crate) type IsStopped<'a> = &'a (dyn Fn() -> bool + Sync);

#[derive(Debug, Default)]
pub(super) struct Follower {
    tracker: Tracker,
    prover: Prover,
    pub ends: Ends,
    pub work: u64,
}

impl Follower {
    /// The `paths` must ascend. Returns false if it was stopped, or too many have failed.
    pub fn follow(
        &mut self,
        homotopy: Homotopy<'_>,
        paths: impl Iterator<Item = u64>,
        is_stopped: IsStopped<'_>,
    ) -> bool {
        let (mut iterations, mut ended): (u64, u64) = (0, 0);
        let has_ended: bool = self.tracker.follow(
            homotopy,
            paths,
            |path, end| {
                ended += 1;
                self.ends
                    .add(&mut self.prover, homotopy.supports, path, end);
                self.ends.doubtful.len() <= 1 + self.ends.len() / PATHS_PER_FAILURE
            },
            || {
                iterations += 1;
                !iterations.is_multiple_of(ITERATIONS_PER_LOOK) || !is_stopped()
            },
        );
        self.work += iterations * Tracker::iteration_work(homotopy.supports)
            + ended * Prover::work(homotopy.supports);
        has_ended
    }

    /// The same, where each thread takes the next path whenever one of its lanes is free.
    #[cfg(feature = "threads")]
    pub fn follow_in_parallel(
        &mut self,
        homotopy: Homotopy<'_>,
        paths: std::ops::Range<u64>,
        threads: usize,
        is_stopped: IsStopped<'_>,
    ) -> bool {
        use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
        let next: AtomicU64 = AtomicU64::new(paths.start);
        let follow = |follower: &mut Self| {
            let take = || Some(next.fetch_add(1, Relaxed)).filter(|path| paths.contains(path));
            let has_ended: bool = follower.follow(homotopy, std::iter::from_fn(take), is_stopped);
            if !has_ended {
                next.fetch_max(paths.end, Relaxed);
            }
            has_ended
        };
        let mut others: Vec<(Self, bool)> = (1..threads).map(|_| Default::default()).collect();
        let mut have_ended: bool = rayon::in_place_scope(|scope| {
            for (follower, has_ended) in &mut others {
                scope.spawn(|_| *has_ended = follow(follower));
            }
            follow(self)
        });
        for (mut other, has_ended) in others {
            self.ends.append(&mut other.ends);
            self.work += other.work;
            have_ended &= has_ended;
        }
        have_ended
    }
}
