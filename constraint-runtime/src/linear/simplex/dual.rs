//! The dual simplex method, with the bound-flipping ratio test.
//!
//! Any basis becomes dual feasible once each nonbasic variable sits on the bound that its reduced
//! cost favours, so there is no first phase.

use super::tableau::{TOLERANCE, Tableau, Termination};
use crate::linear::lanes::{
    Block, LANES, for_width, index_mask, known_width, max, min, sum_pairs, tag_of, tagged,
};

/// Smaller entries are never pivots.
const SMALLEST_PIVOT: f64 = 1e-11;
/// The size of the changes to the costs that break ties, against cycling.
const PERTURBATION: f64 = 1e-13;
/// Each lane of a block is perturbed by its own factor: 1 plus the fractional part of a multiple of
/// the golden ratio. Any factors serve that seldom tie.
const LANE_FACTORS: Block = Block([1.0, 1.618, 1.236, 1.854]);
/// Each block adds this to the factors of the one before, for [`BLOCK_PERIOD`] blocks. That stays
/// below the least difference between two lanes, 0.236, so 64 columns in a row all differ.
const BLOCK_INCREMENT: f64 = 0.0137;
const BLOCK_PERIOD: usize = 16;
/// Added to each cost in the ratio test, so that among costs of zero the largest pivot wins.
const LEAST_COST: f64 = 0.01 * PERTURBATION;
/// Ratios above this are `f64::MAX` with a tag, and mark variables that cannot enter.
const LARGEST_RATIO: f64 = 1e300;

impl Tableau {
    /// Minimises the objective from any basis, until the count of work reaches `work_limit`.
    pub fn run_dual(&mut self, work_limit: u64) -> Termination {
        for_width!(self.width, W => {
            self.make_dual_feasible::<W>();
            for _ in 0..self.step_limit() {
                let Some(row) = self.leaving_row() else {
                    return Termination::Optimal;
                };
                if self.work >= work_limit {
                    break;
                }
                let basic = self.basics[row];
                let direction = 1f64.copysign(basic.centre - basic.value);
                let excess = (basic.value - basic.centre).abs() - basic.radius - 0.5 * TOLERANCE;
                let Some(place) = self.ratio_test::<W>(row, direction, excess) else {
                    return Termination::Infeasible { row, direction };
                };
                self.pivot::<W>(row, place, -direction);
            }
            Termination::LimitReached
        })
    }

    /// Puts each nonbasic variable on the bound that its cost favours, and computes the basic ones.
    #[inline(always)]
    fn make_dual_feasible<const W: usize>(&mut self) {
        let width = known_width::<W>(self.width);
        let (costs, sides) = (&mut self.costs.0[..width], &mut self.sides.0[..width]);
        let (centres, radii, values) = (
            &self.centres.0[..width],
            &self.radii.0[..width],
            &mut self.scratch.0[..width],
        );
        for at in 0..width {
            let factors = LANE_FACTORS + Block::splat(BLOCK_INCREMENT * (at % BLOCK_PERIOD) as f64);
            let cost = costs[at] - sides[at] * factors * Block::splat(PERTURBATION);
            let side = cost.zip(cost, |cost, _| 1f64.copysign(-cost));
            (costs[at], sides[at], values[at]) = (cost, side, centres[at] + side * radii[at]);
        }
        for (basic, row) in self
            .basics
            .iter_mut()
            .zip(self.entries.0.chunks_exact(width))
        {
            basic.value = sum_pairs(row, values, |entry, value| entry * value);
        }
        self.work += self.size();
    }

    /// The row whose variable is farthest beyond its bounds.
    #[inline(always)]
    fn leaving_row(&self) -> Option<usize> {
        let (mask, mut worst) = (index_mask(self.basics.len()), 0.0);
        for (row, basic) in self.basics.iter().enumerate() {
            worst = max(
                tagged((basic.value - basic.centre).abs() - basic.radius, row, mask),
                worst,
            );
        }
        (worst > TOLERANCE).then_some(tag_of(worst, mask))
    }

    /// The bound-flipping ratio test. It sends nonbasic variables to their other bounds, cheapest
    /// first, while that leaves some of `excess`, and returns the place of the one that would
    /// remove the rest.
    #[inline(always)]
    fn ratio_test<const W: usize>(
        &mut self,
        row: usize,
        direction: f64,
        mut excess: f64,
    ) -> Option<usize> {
        let width = known_width::<W>(self.width);
        let mask = index_mask(width * LANES);
        let (entries, tags) = (
            &self.entries.0[row * width..][..width],
            &self.tags.0[..width],
        );
        let (costs, sides, ratios) = (
            &self.costs.0[..width],
            &self.sides.0[..width],
            &mut self.scratch.0[..width],
        );
        // The dual step at which each variable's cost changes its sign, if it can help the row.
        for at in 0..width {
            let gain = entries[at] * sides[at] * Block::splat(-direction);
            let ratio = (costs[at].abs() + Block::splat(LEAST_COST)) / gain;
            let ratio = ratio.zip(gain, |ratio, gain| {
                if gain > SMALLEST_PIVOT {
                    ratio
                } else {
                    f64::MAX
                }
            });
            ratios[at] = ratio.tagged(tags[at], mask);
        }
        // Pass these breakpoints in rising order.
        let mut passed = 0.0;
        loop {
            passed = least_above(&self.scratch.0[..width], passed);
            self.work += (width * LANES) as u64;
            if passed > LARGEST_RATIO {
                return None;
            }
            let place = tag_of(passed, mask);
            excess -= 2.0 * self.radii[place] * self.entries[row * width * LANES + place].abs();
            if excess <= 0.0 {
                return Some(place);
            }
            self.flip::<W>(place);
        }
    }
}

/// The least key above `floor`, or `f64::MAX`.
#[inline(always)]
fn least_above(keys: &[Block], floor: f64) -> f64 {
    let mut least = Block::splat(f64::MAX);
    for &key in keys {
        least = key
            .zip(key, |key, _| if key > floor { key } else { f64::MAX })
            .zip(least, min);
    }
    least.reduce(min)
}
