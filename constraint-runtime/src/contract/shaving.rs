//! Shaving with constructive disjunction (3BCID; Trombettoni and Chabert 2007).
//!
//! One variable is cut into slices, and each is propagated. Every range becomes the hull of what is
//! left of it.

use super::gain::{Yield, bits_gained, bits_of_a_box};
use super::problem::Problem;
use super::propagation::{Propagator, Ranges};
use constraint_interval::{Interval, rough_width, span};

/// The slices that the default cuts a slot into.
const SLICES: u32 = 4;
/// Within a slice, propagation follows only large changes.
const SLICE_RATIO: f64 = 0.7;
/// How many calls a slot's yield remembers.
const CALL_MEMORY: f64 = 16.0;

#[derive(Debug, Default)]
pub(crate) struct Shaver {
    start: Ranges,
    hull: Vec<Interval>,
}

impl Shaver {
    /// Shaves `variable` in the propagator's box, which has nothing pending. Returns false if no
    /// slice is left.
    ///
    /// From each end it tries slices until one survives, and takes what lies between those two as
    /// one.
    pub fn shave(
        &mut self,
        problem: &mut Problem,
        propagator: &mut Propagator,
        variable: usize,
        slices: u32,
    ) -> bool {
        // Slices cover the solutions only if the slot has a value at each.
        debug_assert!(
            variable
                .checked_sub(problem.dimension())
                .is_none_or(|step| problem.scope.required.contains(step))
        );
        let side = propagator.ranges.slots[variable];
        let step = (side.sup() - side.inf()) / f64::from(slices);
        if !(step > 0.0 && step < f64::INFINITY) {
            return true;
        }
        // Whatever the rounding, the cuts ascend from one bound to the other, so the slices cover
        // the side.
        let cut = |index: u32| {
            if index == slices {
                side.sup()
            } else {
                side.sup().min(side.inf() + step * f64::from(index))
            }
        };
        self.start.copy_from(&propagator.ranges);
        self.hull.clear();
        let mut survives = |from: u32, to: u32| {
            self.try_slice(problem, propagator, variable, span(cut(from), cut(to)))
        };
        let Some(first) = (0..slices).find(|&index| survives(index, index + 1)) else {
            return false;
        };
        let last = (first + 1..slices)
            .rev()
            .find(|&index| survives(index, index + 1));
        if let Some(last) = last.filter(|&last| last > first + 1) {
            survives(first + 1, last);
        }
        propagator.restore(&self.start);
        // A slot under a choice may be undefined in every slice, which does not empty the box.
        let is_kept = self
            .hull
            .iter()
            .enumerate()
            .all(|(slot, &hull)| hull.is_empty() || propagator.narrow(problem, slot, hull));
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

/// Shaves each variable, and each shared sum with one as a term, as often as that one has been
/// paying.
#[derive(Clone, Debug, Default)]
pub(super) struct AdaptiveShaving {
    slots: Vec<(usize, Yield)>,
    before: Vec<Interval>,
}

impl AdaptiveShaving {
    pub fn restart(&mut self) {
        self.slots.clear();
    }

    /// Shaves the slots that gain `wanted` bits for their work, and now and then the others.
    /// Returns false if the box is empty.
    pub fn shave(
        &mut self,
        problem: &mut Problem,
        propagator: &mut Propagator,
        shaver: &mut Shaver,
        wanted: f64,
    ) -> bool {
        let (structure, dimension) = (&problem.system.structure, problem.dimension());
        if self.slots.is_empty() {
            let is_shared_sum = |slot: usize| {
                let readers = structure.readers[slot]
                    .iter()
                    .map(|(_, readers)| readers.count_ones());
                let step = &structure.tables.steps[slot - dimension];
                step.is_linear
                    && step
                        .inputs
                        .iter()
                        .any(|&input| (input as usize) < dimension)
                    && readers.sum::<u32>() > 1
            };
            let slots =
                (0..structure.slot_count()).filter(|&slot| slot < dimension || is_shared_sum(slot));
            self.slots
                .extend(slots.map(|slot| (slot, Yield::default())));
        }
        propagator.with_ratio(SLICE_RATIO, |propagator| {
            for (slot, own) in &mut self.slots {
                let is_defined = slot
                    .checked_sub(dimension)
                    .is_none_or(|step| problem.scope.required.contains(step));
                let is_wide = rough_width(propagator.ranges.slots[*slot]) > problem.precision;
                if !(is_defined && is_wide && own.takes_turn(wanted)) || problem.meter.is_stopped()
                {
                    continue;
                }
                let start = problem.meter.work();
                propagator.bounds(problem).clone_into(&mut self.before);
                let is_kept = shaver.shave(problem, propagator, *slot, SLICES);
                let bits = if is_kept {
                    bits_gained(&self.before, propagator.bounds(problem), problem.precision)
                } else {
                    bits_of_a_box(dimension)
                };
                own.record(bits, problem.meter.work() - start, CALL_MEMORY);
                if !is_kept {
                    return false;
                }
            }
            true
        })
    }
}
