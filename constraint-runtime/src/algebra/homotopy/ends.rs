//! The boxes that have been proved at the ends of paths, and which of them may hold the same root.

use super::complex::Complex;
use super::krawczyk::Prover;
use super::supports::Supports;
use constraint_interval::{Interval, times_point};

/// It allocates only to grow.
#[derive(Debug, Default)]
pub(super) struct Ends {
    /// The path of each box.
    paths: Vec<u64>,
    /// See [`Prover::prove`].
    sides: Vec<Interval>,
    /// The paths that have no box.
    pub doubtful: Vec<u64>,
    /// The projection of each box on a skew line, with its place.
    projections: Vec<(Interval, usize)>,
}

impl Ends {
    pub fn clear(&mut self) {
        self.paths.clear();
        self.sides.clear();
        self.doubtful.clear();
    }

    /// The number of boxes.
    pub fn len(&self) -> usize {
        self.paths.len()
    }

    /// Takes note of a path, with its end if it has reached one.
    pub fn add(
        &mut self,
        prover: &mut Prover,
        supports: &Supports,
        path: u64,
        end: Option<&[Complex]>,
    ) {
        match end.is_some_and(|end| prover.prove(supports, end, &mut self.sides)) {
            true => self.paths.push(path),
            false => self.doubtful.push(path),
        }
    }

    #[cfg(feature = "threads")]
    pub fn append(&mut self, other: &mut Self) {
        self.paths.append(&mut other.paths);
        self.sides.append(&mut other.sides);
        self.doubtful.append(&mut other.doubtful);
    }

    /// Adds the sides of the real part of each box that has one, in the system's own variables.
    pub fn real_parts(&self, supports: &Supports, sides: &mut Vec<Interval>) {
        for root in self.sides.chunks_exact(2 * supports.size) {
            if root.chunks_exact(2).all(|parts| parts[1].contains(0.0)) {
                let scaled = root.chunks_exact(2).zip(supports.scales);
                sides.extend(scaled.map(|(parts, scale)| times_point(parts[0], scale)));
            }
        }
    }

    /// Drops each box that meets another, and makes its path doubtful. Those paths then ascend.
    pub fn drop_those_that_meet(&mut self, supports: &Supports) {
        let width: usize = 2 * supports.size;
        let project = |root: &[Interval]| {
            let terms =
                (root.iter().zip(2..)).map(|(&side, at)| times_point(side, f64::from(at).sqrt()));
            terms.fold(Interval::ZERO, |sum, term| sum + term)
        };
        self.projections.clear();
        (self.projections).extend(self.sides.chunks_exact(width).map(project).zip(0..));
        (self.projections).sort_unstable_by(|a, b| a.0.inf().total_cmp(&b.0.inf()));
        let root = |place: usize| &self.sides[place * width..][..width];
        for (at, &(own, place)) in self.projections.iter().enumerate() {
            let near =
                (self.projections[at + 1..].iter()).take_while(|other| other.0.inf() <= own.sup());
            let meets = |other: &&(Interval, usize)| {
                root(place)
                    .iter()
                    .zip(root(other.1))
                    .all(|(a, b)| !a.disjoint(*b))
            };
            // Of two that meet, the earlier always goes.
            if let Some(other) = near.into_iter().find(meets) {
                self.doubtful
                    .extend([self.paths[place], self.paths[other.1]]);
            }
        }
        self.doubtful.sort_unstable();
        self.doubtful.dedup();
        let mut kept: usize = 0;
        for place in 0..self.paths.len() {
            if self.doubtful.binary_search(&self.paths[place]).is_err() {
                self.paths[kept] = self.paths[place];
                self.sides
                    .copy_within(place * width..(place + 1) * width, kept * width);
                kept += 1;
            }
        }
        self.paths.truncate(kept);
        self.sides.truncate(kept * width);
    }
}
