//! Follows four paths at once, in floating point.
//!
//! At time `t <= 0`, a term's coefficient is `(c e^t + s (1 - e^t)) e^(w t)`. Here `c` is that of
//! the system, `s` that of the start system, and `w` the term's slack in the path's cell.

use super::certificate::{Cell, Extended};
use super::complex::Complex;
use super::lanes::{Complexes, Mask, fading, solve};
use super::start::Start;
use super::step::{Order, Stepper};
use super::supports::Supports;
use crate::linear::lanes::{Block, LANES, max};
use constraint_interval::with_wide_vectors;
use std::ops::Range;

/// The error of a coordinate is taken relative to its modulus. At the end, where it may be 0, that
/// is the root of this at least.
const LEAST_LAST_NORM: f64 = 1e-4;
const LEAST_NORM: f64 = 1e-40;
/// Added to each coordinate, since derivatives are taken by its logarithm.
const NEVER_ZERO: f64 = 1e-30;

/// All that paths have in common.
#[derive(Clone, Copy, Debug)]
pub(super) struct Homotopy<'a> {
    pub supports: &'a Supports,
    pub extended: &'a Extended,
    /// Each with its volume, which is its number of paths.
    pub cells: &'a [(Cell, u64)],
    /// See [`Stepper`].
    pub care: f64,
}

/// One coordinate of the paths.
#[derive(Clone, Copy, Debug, Default)]
struct Coordinate {
    value: Complexes,
    tangent: Complexes,
    /// The values and the tangents of the last point that was kept, and of the one before.
    kept: [Complexes; 2],
    earlier: [Complexes; 2],
}

/// It allocates only to grow.
#[derive(Debug, Default)]
pub(super) struct Tracker {
    /// `None` for a lane that has no path.
    steppers: [Option<Stepper>; LANES],
    paths: [u64; LANES],
    coordinates: Vec<Coordinate>,
    slacks: Vec<Block>,
    targets: Vec<f64>,
    monomials: Vec<Complexes>,
    matrix: Vec<Complexes>,
    start: Start,
    /// The cell that `start` has loaded, and the numbers of its paths.
    cell: Option<(usize, Range<u64>)>,
    end: Vec<Complex>,
}

impl Tracker {
    /// The work of one iteration of all lanes.
    pub fn iteration_work(supports: &Supports) -> u64 {
        let (n, terms): (usize, usize) = (supports.size, supports.points.len());
        (150 + n * n * (n + 12) * 2 / 3 + 8 * terms + 2 * supports.tree.len()) as u64
    }

    /// Gives each of the `paths` to `reach`, in any order, with its end unless it was lost. It
    /// tells `should_continue` of each iteration, and returns false once either of those does.
    pub fn follow(
        &mut self,
        homotopy: Homotopy<'_>,
        mut paths: impl Iterator<Item = u64>,
        mut reach: impl FnMut(u64, Option<&[Complex]>) -> bool,
        mut should_continue: impl FnMut() -> bool,
    ) -> bool {
        self.reset(homotopy.supports);
        loop {
            for lane in 0..LANES {
                if self.steppers[lane].is_none()
                    && let Some(path) = paths.next()
                {
                    self.begin(homotopy, lane, path);
                }
            }
            if self.steppers.iter().all(Option::is_none) {
                return true;
            }
            let orders: [Order; LANES] = with_wide_vectors(
                #[inline(always)]
                || self.iterate(homotopy.supports),
            );
            if !should_continue() {
                return false;
            }
            for lane in
                (0..LANES).filter(|&lane| matches!(orders[lane], Order::Finish | Order::GiveUp))
            {
                self.end.clear();
                (self.end).extend(self.coordinates.iter().map(|each| each.value.get(lane)));
                self.steppers[lane] = None;
                if !reach(
                    self.paths[lane],
                    (orders[lane] == Order::Finish).then_some(&self.end),
                ) {
                    return false;
                }
            }
        }
    }

    fn reset(&mut self, supports: &Supports) {
        let n: usize = supports.size;
        (self.steppers, self.cell) = Default::default();
        self.coordinates.clear();
        self.coordinates.resize(n, Coordinate::default());
        self.slacks.resize(supports.points.len(), Block::ZERO);
        self.matrix.resize(n * (n + 2), Complexes::default());
        self.targets.clear();
        (self.targets).extend(supports.points.iter().map(|point| point.coefficient.mid()));
    }

    /// Paths must begin in ascending order.
    fn begin(&mut self, homotopy: Homotopy<'_>, lane: usize, path: u64) {
        let (mut cell, mut paths) = self.cell.clone().unwrap_or((0, 0..homotopy.cells[0].1));
        while !paths.contains(&path) {
            cell += 1;
            paths = paths.end..paths.end + homotopy.cells[cell].1;
        }
        if self.cell.as_ref().is_none_or(|(last, _)| *last != cell) {
            (self.start).load(
                homotopy.supports,
                homotopy.extended,
                &homotopy.cells[cell].0,
            );
        }
        let start: &Start = &self.start;
        let root = start.root(self.coordinates.len(), path - paths.start);
        for (coordinate, value) in self.coordinates.iter_mut().zip(root) {
            coordinate.value.set(lane, value);
            for known in [&mut coordinate.kept, &mut coordinate.earlier] {
                known[0].set(lane, value);
                known[1].set(lane, Complex::ZERO);
            }
        }
        (self.slacks.iter_mut().zip(&start.slacks)).for_each(|(own, &slack)| own.0[lane] = slack);
        self.steppers[lane] = Some(Stepper::new(
            start.least_slack,
            start.greatest_slack,
            homotopy.care,
        ));
        (self.cell, self.paths[lane]) = (Some((cell, paths)), path);
    }

    /// One iteration of Newton's method in each lane, and the prediction that may follow it.
    #[inline(always)]
    fn iterate(&mut self, supports: &Supports) -> [Order; LANES] {
        let n: usize = supports.size;
        self.linearize(supports);
        solve(&mut self.matrix, n);
        let is_last = |own: Option<Stepper>| own.is_none_or(|own| own.time == 0.0);
        let least: Block = Block(self.steppers.map(|own| {
            if is_last(own) {
                LEAST_LAST_NORM
            } else {
                LEAST_NORM
            }
        }));
        let (mut worst, mut all): (Block, Block) = (Block::ZERO, Block::ZERO);
        for (own, row) in self
            .coordinates
            .iter_mut()
            .zip(self.matrix.chunks_exact(n + 2))
        {
            let correction: Complexes = own.value * row[n];
            let size: Block = own.value.norms() + own.kept[0].norms() + least;
            let error: Block = correction.norms() / size;
            (worst, all) = (error.zip(worst, max), all + error);
            (own.tangent, own.value) = (own.value * row[n + 1], own.value - correction);
        }
        let (mut orders, mut weights) = ([Order::Correct; LANES], [Block::ZERO; 3]);
        for (lane, stepper) in self.steppers.iter_mut().enumerate() {
            let Some(stepper) = stepper else { continue };
            // The sum keeps a NaN that the maximum would drop.
            orders[lane] = stepper.judge((worst.0[lane] + 0.0 * all.0[lane]).sqrt());
            (weights.iter_mut().zip(stepper.weights())).for_each(|(all, own)| all.0[lane] = own);
        }
        let accepts: Mask = Mask::of(orders.map(|order| order == Order::Accept));
        let predicts: Mask =
            Mask::of(orders.map(|order| matches!(order, Order::Accept | Order::Refuse)));
        for own in &mut self.coordinates {
            for (part, new) in [own.value, own.tangent].into_iter().enumerate() {
                own.earlier[part] = own.kept[part].or(accepts, own.earlier[part]);
                own.kept[part] = new.or(accepts, own.kept[part]);
            }
            let predicted: Complexes = own.kept[0]
                + own.kept[1].scaled(weights[0])
                + (own.earlier[0] - own.kept[0]).scaled(weights[1])
                + own.earlier[1].scaled(weights[2]);
            own.value = predicted.or(predicts, own.value);
        }
        orders
    }

    /// Writes the derivatives by the variables' logarithms, the residual, and the negated
    /// derivative by time.
    #[inline(always)]
    fn linearize(&mut self, supports: &Supports) {
        let n: usize = supports.size;
        let times: Block = Block(self.steppers.map(|own| own.map_or(0.0, |own| own.time)));
        let arrived: Block = fading(times);
        for own in &mut self.coordinates {
            own.value.re = own.value.re + Block::splat(NEVER_ZERO);
        }
        let coordinates: &[Coordinate] = &self.coordinates;
        supports.walk(
            &mut self.monomials,
            Complexes::splat(Complex::ONE),
            #[inline(always)]
            |parent, variable| parent * coordinates[variable].value,
        );
        for (equation, row) in self.matrix.chunks_exact_mut(n + 2).enumerate() {
            row.fill(Complexes::default());
            // The sums of all terms, of those of the start system, and of each times its slack.
            let [mut value, mut of_start, mut by_slack] = [Complexes::default(); 3];
            for place in supports.of(equation) {
                let (point, slack) = (&supports.points[place], self.slacks[place]);
                let faded: Complexes = self.monomials[point.place].scaled(fading(slack * times));
                let start: Complexes = faded * Complexes::splat(point.start);
                let own: Complexes = faded.scaled(Block::splat(self.targets[place]) * arrived);
                let term: Complexes = own + start.scaled(Block::splat(1.0) - arrived);
                (value, of_start) = (value + term, of_start + start);
                by_slack = by_slack + term.scaled(slack);
                for factor in &supports.factors[point.factors.clone()] {
                    row[factor.variable] =
                        row[factor.variable] + term.scaled(Block::splat(factor.exponent));
                }
            }
            (row[n], row[n + 1]) = (value, of_start - value - by_slack);
        }
    }
}
