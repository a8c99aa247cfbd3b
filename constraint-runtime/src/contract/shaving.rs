//! Shaving with constructive disjunction (3BCID; Trombettoni and Chabert 2007).
//!
//! One variable is cut into slices, and each is propagated. Every range becomes the hull of what is left of it.

use super::Problem;
use super::propagation::{Propagator, Ranges};
use constraint_interval::{Interval, span};

#[derive(Debug, Default)]
pub(crate) struct Shaver {
    start: Ranges,
    hull: Vec<Interval>,
}

impl Shaver {
    /// Shaves `variable` in the propagator's box, which has nothing pending. Returns false if no slice is left.
    ///
    /// From each end it tries slices until one survives, and takes what lies between those two as one.
    pub fn shave(&mut self, problem: &mut Problem, propagator: &mut Propagator, variable: usize, slices: u32) -> bool {
        let side = propagator.ranges.slots[variable];
        let step = (side.sup() - side.inf()) / f64::from(slices);
        if !(step > 0.0 && step < f64::INFINITY) {
            return true;
        }
        // Whatever the rounding, the cuts ascend from one bound to the other, so the slices cover the side.
        let cut = |index: u32| {
            if index == slices { side.sup() } else { side.sup().min(side.inf() + step * f64::from(index)) }
        };
        self.start.copy_from(&propagator.ranges);
        self.hull.clear();
        let mut survives = |from: u32, to: u32| self.try_slice(problem, propagator, variable, span(cut(from), cut(to)));
        let Some(first) = (0..slices).find(|&index| survives(index, index + 1)) else { return false };
        let last = (first + 1..slices).rev().find(|&index| survives(index, index + 1));
        if let Some(last) = last.filter(|&last| last > first + 1) {
            survives(first + 1, last);
        }
        propagator.restore(&self.start);
        // A slot under a choice may be undefined in every slice, which does not empty the box.
        let is_kept =
            self.hull.iter().enumerate().all(|(slot, &hull)| hull.is_empty() || propagator.narrow(problem, slot, hull));
        is_kept && propagator.run(problem)
    }

    fn try_slice(
        &mut self,
        problem: &mut Problem,
        propagator: &mut Propagator,
        variable: usize,
        slice: Interval,
    ) -> bool {
        propagator.restore(&self.start);
        problem.meter.spend(self.start.slots.len() as u64);
        if !(propagator.narrow(problem, variable, slice) && propagator.run(problem)) {
            return false;
        }
        if self.hull.is_empty() {
            self.hull.extend(&propagator.ranges.slots);
        } else {
            self.hull
                .iter_mut()
                .zip(&propagator.ranges.slots)
                .for_each(|(hull, range)| *hull = hull.convex_hull(*range));
        }
        true
    }
}
