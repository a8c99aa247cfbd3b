//! The primal simplex method, for variables with two bounds, from a feasible vertex.

use super::tableau::{TOLERANCE, Tableau, Termination};
use crate::linear::lanes::{Block, LANES, for_width, index_mask, known_width, max, tag_of, tagged};

impl Tableau {
    /// Minimises the objective, until it has fallen by `target_gain` or the count of work reaches
    /// `work_limit`.
    pub fn run_primal(&mut self, mut target_gain: f64, work_limit: u64) -> Termination {
        for_width!(self.width, W => {
            for _ in 0..self.step_limit() {
                let Some(place) = self.entering_place::<W>() else {
                    return Termination::Optimal;
                };
                if self.work >= work_limit {
                    break;
                }
                let (row, room) = self.blocking_row::<W>(place);
                let (span, cost) = (2.0 * self.radii[place], self.costs[place].abs());
                if room < span {
                    let entry = self.entries[row * known_width::<W>(self.width) * LANES + place];
                    self.pivot::<W>(row, place, 1f64.copysign(-entry * self.sides[place]));
                    target_gain -= cost * room;
                } else {
                    self.flip::<W>(place);
                    target_gain -= cost * span;
                }
                if target_gain <= 0.0 {
                    return Termination::TargetReached;
                }
            }
            Termination::LimitReached
        })
    }

    /// Pricing: the place of the variable that would save most by going to its other bound.
    #[inline(always)]
    fn entering_place<const W: usize>(&self) -> Option<usize> {
        let width = known_width::<W>(self.width);
        let mask = index_mask(width * LANES);
        let (costs, sides, radii) = (
            &self.costs.0[..width],
            &self.sides.0[..width],
            &self.radii.0[..width],
        );
        let (tags, mut best) = (&self.tags.0[..width], Block::ZERO);
        for at in 0..width {
            best = (costs[at] * sides[at] * radii[at])
                .tagged(tags[at], mask)
                .zip(best, max);
        }
        let best = best.reduce(max);
        let place = tag_of(best, mask);
        (best > TOLERANCE && place < self.nonbasics.len()).then_some(place)
    }

    /// The ratio test: the row whose variable first meets a bound as the one at `place` leaves its
    /// own, and how far that gets.
    #[inline(always)]
    fn blocking_row<const W: usize>(&self, place: usize) -> (usize, f64) {
        let (width, mask) = (known_width::<W>(self.width), index_mask(self.basics.len()));
        // Positive floats are ordered like their bits, and the tag is put in among the integer
        // registers anyway.
        let mut least = f64::MAX.to_bits();
        for (row, (basic, entries)) in self
            .basics
            .iter()
            .zip(self.entries.0.chunks_exact(width))
            .enumerate()
        {
            let rate = -self.sides[place] * entries[place / LANES].0[place % LANES];
            // With the tolerance, a tie goes to the largest entry, and a tiny entry blocks nothing.
            let room = max(
                basic.radius + 1f64.copysign(rate) * (basic.centre - basic.value),
                0.0,
            ) + TOLERANCE;
            least = least.min(tagged(room / rate.abs(), row, mask).to_bits());
        }
        let least = f64::from_bits(least);
        (tag_of(least, mask), least)
    }
}
