//! When the count of complex roots gets its turns beside branch and prune, and what becomes of its
//! result. It has a share of the work that the search has done, so a system that it does not suit
//! loses little.

use crate::algebra::{Counting, RootCount};
use crate::boxes::relation::meet;
use crate::contract::StopSignal;
use crate::model::{Equations, System};
use crate::search::frontier::{Cell, Frontier};
use constraint_interval::Interval;

/// Mixed cells may take the first share of the search's work up to a limit, and the second besides.
const EARLY_CELL_SHARE: f64 = 2.0;
const EARLY_CELL_WORK: f64 = 1e7;
const CELL_SHARE: f64 = 0.1;
const CELL_WORK_AT_ONCE: u64 = 10_000;
/// Paths may take this many times the search's work. If they are to fail, the first few mostly do.
const PATH_SHARE: u64 = 6;
/// Paths that take less than this are not worth other threads.
const WORK_FOR_THREADS: u64 = 1_000_000;
/// A turn ends after about this much on each thread, so that reports and checkpoints are not held
/// up.
pub(super) const LONGEST_TURN: u64 = 50_000_000;
const ATTEMPTS: u32 = 3;
/// An attempt that has failed is made again with more care, once the search has done this many
/// times its work.
const PATIENCE: u64 = 30;
const TERM_WORK: u64 = 40;

/// It allocates only to grow, unless it uses threads.
#[derive(Debug, Default)]
pub(super) struct RootCounter {
    equations: Equations<Interval>,
    count: RootCount,
    attempt: u32,
    /// The sides of boxes that hold all solutions, once the count is complete.
    roots: Vec<Interval>,
    /// The boxes that are being replaced.
    cells: Vec<Cell>,
    sides: Vec<Interval>,
    bounds: Vec<Interval>,
}

impl RootCounter {
    pub fn state(&self) -> Counting {
        self.count.state
    }

    /// Whether it has failed for good.
    pub fn has_given_up(&self) -> bool {
        matches!(self.state(), Counting::Failed | Counting::Unlucky) && self.attempt + 1 >= ATTEMPTS
    }

    /// Returns whether the `equations` are polynomial. Here and below, work is added to `spent`.
    pub fn begin(&mut self, system: &System, equations: &[usize], spent: &mut u64) -> bool {
        let is_polynomial: bool = self.equations.expand(system, equations).is_some();
        *spent += TERM_WORK * self.equations.terms_written() as u64;
        (self.count.state, self.attempt) = (Counting::Failed, 0);
        if is_polynomial {
            self.count.start(&self.equations.polynomials, 0);
            *spent += self.count.work;
        }
        is_polynomial
    }

    /// Goes on for as long as the search's work, the `credit`, allows.
    pub fn advance(&mut self, credit: u64, threads: usize, signal: &StopSignal, spent: &mut u64) {
        let for_cells: f64 =
            (EARLY_CELL_SHARE * credit as f64).min(EARLY_CELL_WORK) + CELL_SHARE * credit as f64;
        let end_of_turn: u64 = *spent + LONGEST_TURN;
        while *spent < end_of_turn && !signal.poll() {
            let (mut before, of_paths): (u64, u64) = (self.count.work, self.count.work_of_paths());
            match self.count.state {
                Counting::Cells | Counting::Paths
                    if of_paths > credit.saturating_mul(PATH_SHARE) =>
                {
                    return;
                }
                Counting::Cells if before as f64 > for_cells => return,
                Counting::Cells => self.count.find_cells(CELL_WORK_AT_ONCE),
                Counting::Paths => {
                    let threads: usize = if of_paths > WORK_FOR_THREADS {
                        threads
                    } else {
                        1
                    };
                    self.count
                        .follow_paths(LONGEST_TURN, threads, &|| signal.poll());
                }
                Counting::Complete => return,
                _ if self.has_given_up() => return,
                Counting::Failed if before.saturating_mul(PATIENCE) > credit => return,
                Counting::Failed | Counting::Unlucky => {
                    (self.attempt, before) = (self.attempt + 1, 0);
                    self.count.start(&self.equations.polynomials, self.attempt);
                }
            }
            *spent += self.count.work - before;
            if self.count.state == Counting::Complete {
                self.roots.clear();
                self.count.real_roots(&mut self.roots);
            }
        }
    }

    /// Once the count is complete, replaces each waiting box by its parts in the boxes of the
    /// roots.
    pub fn keep_only_roots(&mut self, frontier: &mut Frontier) {
        debug_assert_eq!(self.state(), Counting::Complete);
        self.cells.clear();
        self.sides.clear();
        for (cell, bounds) in frontier.iter() {
            self.cells.push(cell);
            self.sides.extend_from_slice(bounds);
        }
        frontier.clear();
        let dimension: usize = self.equations.polynomials.len();
        for (&cell, bounds) in self.cells.iter().zip(self.sides.chunks_exact(dimension)) {
            let inside = self
                .roots
                .chunks_exact(dimension)
                .filter(|root| meet(root, bounds));
            let share: f64 = cell.share / inside.clone().count() as f64;
            for root in inside {
                self.bounds.clear();
                (self.bounds).extend(root.iter().zip(bounds).map(|(a, b)| a.intersection(*b)));
                frontier.push(Cell { share, ..cell }, &self.bounds);
            }
        }
    }
}
