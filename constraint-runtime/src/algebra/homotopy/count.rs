//! One attempt to find as many simple roots as a system can have, in portions of work.

use super::cells::Traversal;
use super::certificate::{Certificate, Extended};
use super::ends::Ends;
use super::follower::{Follower, IsStopped};
use super::krawczyk::Prover;
use super::supports::Supports;
use super::tracker::{Homotopy, Tracker};
use crate::algebra::polynomials::Polynomials;
use crate::linear::lanes::LANES;
use constraint_interval::{Interval, with_wide_vectors};
use std::ops::Range;

/// Beyond these, the roots or the cells would take too much memory.
const MOST_PATHS: u64 = 1 << 17;
const MOST_CELLS: usize = 1 << 20;
/// A path takes about this many iterations, and so many more times the square of the highest
/// degree.
const ITERATIONS_PER_PATH: u64 = 100;
const ITERATIONS_PER_SQUARED_DEGREE: u64 = 2;
/// Each further attempt, and each repeat of a path, aims at this share of the last one's errors.
const MORE_CARE: f64 = 0.2;
const MOST_REPEATS: u32 = 2;

/// What an attempt has come to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Counting {
    /// The mixed volume is not yet known.
    Cells,
    Paths,
    /// All roots are enclosed.
    Complete,
    /// A height was not generic. Another attempt is likely to succeed.
    Unlucky,
    /// A path has no simple root at its end, or the system is too large.
    #[default]
    Failed,
}

/// It allocates only to grow, unless it uses threads.
#[derive(Debug, Default)]
pub(crate) struct RootCount {
    pub state: Counting,
    /// All its work since [`Self::start`].
    pub work: u64,
    supports: Supports,
    extended: Extended,
    traversal: Traversal,
    certificate: Certificate,
    care: f64,
    followed: u64,
    follower: Follower,
    repeated: Vec<u64>,
}

impl RootCount {
    /// Starts on a system of as many polynomials as variables. Each `attempt` takes other paths,
    /// and more care.
    pub fn start(&mut self, system: &Polynomials<Interval>, attempt: u32) {
        let is_loaded: bool = self.supports.load(system, u64::from(attempt)).is_some()
            && self.extended.load(&mut self.supports).is_some();
        self.work = 400 * self.supports.points.len() as u64;
        (self.care, self.followed) = (MORE_CARE.powi(attempt as i32), 0);
        self.certificate.clear();
        self.follower.ends.clear();
        self.state = if is_loaded {
            Counting::Cells
        } else {
            Counting::Failed
        };
        if is_loaded {
            self.traversal.start(&self.supports, &self.extended);
        }
    }

    /// The mixed volume, or as much of it as has been found.
    pub fn bound(&self) -> u64 {
        self.certificate.mixed_volume
    }

    /// An estimate for all paths that are known.
    pub fn work_of_paths(&self) -> u64 {
        match self.state {
            Counting::Cells | Counting::Paths => self.bound() * self.work_of_a_path(),
            _ => 0,
        }
    }

    fn work_of_a_path(&self) -> u64 {
        let degree: u32 = (0..self.supports.size)
            .map(|each| self.supports.degree(each))
            .max()
            .unwrap_or(0);
        let iterations: u64 =
            ITERATIONS_PER_PATH + ITERATIONS_PER_SQUARED_DEGREE * u64::from(degree * degree);
        iterations * Tracker::iteration_work(&self.supports) / LANES as u64
            + Prover::work(&self.supports)
    }

    /// Goes on with [`Counting::Cells`] for about so much `work`.
    pub fn find_cells(&mut self, work: u64) {
        let (n, points): (u64, u64) =
            (self.supports.size as u64, self.extended.points.len() as u64);
        let (step_work, cell_work): (u64, u64) =
            (100 + 3 * n * n + 3 * points, n * n * n + 8 * points);
        let limit: u64 = self.work.saturating_add(work);
        while self.state == Counting::Cells && self.work < limit {
            self.work += step_work;
            let cell = with_wide_vectors(
                #[inline(always)]
                || self.traversal.step(&self.supports, &self.extended),
            );
            if let Some(cell) = cell {
                self.work += cell_work;
                if self.certificate.add(&self.extended, cell).is_none() {
                    self.state = Counting::Unlucky;
                } else if self.bound() > MOST_PATHS || self.certificate.len() > MOST_CELLS {
                    self.state = Counting::Failed;
                }
            }
            if self.state == Counting::Cells && self.traversal.is_done() {
                let is_complete: bool = self.certificate.conclude(&self.extended);
                // The argument that no root is left needs one that is simple.
                self.state = match is_complete {
                    true if self.bound() == 0 => Counting::Failed,
                    true => Counting::Paths,
                    false => Counting::Unlucky,
                };
            }
        }
    }

    /// Goes on with [`Counting::Paths`] for about so much `work` on each of the `threads`.
    pub fn follow_paths(&mut self, work: u64, threads: usize, is_stopped: IsStopped<'_>) {
        #[cfg(feature = "threads")]
        let threads: usize = if threads > 1 {
            threads.min(rayon::current_num_threads())
        } else {
            1
        };
        let each: u64 = (work / self.work_of_a_path()).max(4 * LANES as u64);
        let end: u64 = (self
            .followed
            .saturating_add(each.saturating_mul(threads as u64)))
        .min(self.bound());
        let paths: Range<u64> = std::mem::replace(&mut self.followed, end)..end;
        let mut homotopy: Homotopy<'_> = Homotopy {
            supports: &self.supports,
            extended: &self.extended,
            cells: self.certificate.cells(),
            care: self.care,
        };
        let mut goes_on: bool = match threads {
            #[cfg(feature = "threads")]
            2.. => (self.follower).follow_in_parallel(homotopy, paths, threads, is_stopped),
            _ => self.follower.follow(homotopy, paths, is_stopped),
        };
        // A path that was lost, or has jumped to another, is followed again with more care.
        let mut repeats: u32 = 0;
        while goes_on && end == self.bound() && self.state == Counting::Paths {
            let ends: &mut Ends = &mut self.follower.ends;
            ends.drop_those_that_meet(&self.supports);
            self.repeated.clear();
            self.repeated.append(&mut ends.doubtful);
            (homotopy.care, repeats) = (homotopy.care * MORE_CARE, repeats + 1);
            if ends.len() as u64 == self.certificate.mixed_volume {
                self.state = Counting::Complete;
            } else {
                let paths = self.repeated.iter().copied();
                goes_on =
                    repeats <= MOST_REPEATS && self.follower.follow(homotopy, paths, is_stopped);
            }
        }
        self.work += std::mem::take(&mut self.follower.work);
        if !goes_on {
            self.state = Counting::Failed;
        }
    }

    /// Once it is [`Counting::Complete`], adds the sides of some boxes that hold all real roots.
    pub fn real_roots(&self, sides: &mut Vec<Interval>) {
        self.follower.ends.real_parts(&self.supports, sides);
    }
}
