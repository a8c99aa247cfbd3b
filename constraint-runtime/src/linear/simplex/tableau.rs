//! A condensed tableau and the bounded dual simplex method on it. Everything here is approximate.
//!
//! Variables are the program's columns, then one slack for each row. All have two finite bounds, so any basis becomes
//! dual feasible once each nonbasic variable sits on the bound that its reduced cost favours: there is no first phase.

use super::lanes::{Block, LANES, Padded, add_multiple, greater, lesser, sum_pairs};
use super::program::Program;
use constraint_interval::with_wide_vectors;

/// Smaller entries are never pivots.
const SMALLEST_PIVOT: f64 = 1e-11;
/// Smaller entries are not eliminated, which keeps sparse rows cheap and subnormal numbers away.
const NEGLIGIBLE: f64 = 1e-18;
/// The size of the changes to the costs that break ties, against cycling.
const PERTURBATION: f64 = 1e-13;
/// Marks the padding among the nonbasic variables.
const NO_VARIABLE: usize = usize::MAX;

/// How a run of the dual simplex method ended.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Outcome {
    /// The vertex is feasible within the tolerance, so optimal.
    Optimal,
    /// The basic variable of `row` cannot move far enough in `direction` to meet its bound.
    Blocked { row: usize, direction: f64 },
    /// It ran out of steps. The reduced costs still give a bound.
    Unfinished,
}

#[derive(Clone, Copy, Debug)]
struct Basic {
    variable: usize,
    value: f64,
    centre: f64,
    radius: f64,
}

/// Gives each basic variable as a linear function of the nonbasic ones.
#[derive(Clone, Debug, Default)]
pub(super) struct Tableau {
    columns: usize,
    width: usize,
    entries: Padded,
    basics: Vec<Basic>,
    nonbasics: Vec<usize>,
    centres: Padded,
    radii: Padded,
    /// 1 for a nonbasic variable on its upper bound, -1 on its lower bound.
    sides: Padded,
    costs: Padded,
    perturbations: Padded,
    scratch: Padded,
    pub work: u64,
}

impl Tableau {
    /// Starts from the basis of all slacks.
    pub fn load(&mut self, program: &Program) {
        let (columns, width) = (program.columns, program.width());
        (self.columns, self.width) = (columns, width);
        self.entries.reset(width * program.rows.len(), 0.0);
        self.basics.clear();
        for (index, row) in program.rows.iter().enumerate() {
            for &(place, block) in program.blocks_of(row) {
                self.entries.0[index * width + place] = block;
            }
            self.basics.push(Basic { variable: columns + index, value: 0.0, centre: row.centre, radius: row.radius });
        }
        self.nonbasics.clear();
        self.nonbasics.extend(0..columns);
        self.nonbasics.resize(width * LANES, NO_VARIABLE);
        self.centres.0.clone_from(&program.centres.0);
        self.radii.0.clone_from(&program.radii.0);
        self.sides.reset(width, -1.0);
        self.costs.reset(width, 0.0);
        self.scratch.reset(width, 0.0);
        while self.perturbations.0.len() < width {
            let first = self.perturbations.0.len() * LANES;
            let spread = |lane| PERTURBATION * (1.0 + ((first + lane) * 633 % 1024) as f64 / 1024.0);
            self.perturbations.0.push(Block(std::array::from_fn(spread)));
        }
        self.work += self.size();
    }

    /// The number of entries, which is the work of one pass over them.
    #[inline(always)]
    pub fn size(&self) -> u64 {
        ((self.basics.len() + 2) * self.width * LANES) as u64
    }

    #[inline(always)]
    fn row(&self, row: usize) -> &[Block] {
        &self.entries.0[row * self.width..][..self.width]
    }

    /// Swaps a column that is still in its first place for the slack that pins it down best, if there is a fair one.
    pub fn make_basic(&mut self, column: usize) {
        let mut best = (1e-6, None);
        for (row, basic) in self.basics.iter().enumerate() {
            let merit = self.entries[row * self.width * LANES + column].abs() / (basic.radius + 0.05);
            if basic.variable >= self.columns && merit > best.0 {
                best = (merit, Some(row));
            }
        }
        if let Some(row) = best.1 {
            with_wide_vectors(
                #[inline(always)]
                || self.pivot(row, column, -1.0),
            );
        }
    }

    /// Makes the objective zero.
    pub fn clear_costs(&mut self) {
        self.costs.0.fill(Block::ZERO);
    }

    /// Adds `cost` times a column to the objective.
    #[inline(always)]
    pub fn add_cost(&mut self, column: usize, cost: f64) {
        if let Some(row) = self.basics.iter().position(|basic| basic.variable == column) {
            add_multiple(&mut self.costs.0, cost, &self.entries.0[row * self.width..]);
        } else if let Some(place) = self.nonbasics.iter().position(|&variable| variable == column) {
            self.costs[place] += cost;
        }
    }

    /// Minimises the objective, until no basic variable is more than `tolerance` beyond its bounds, or until the count
    /// of work reaches `work_limit`.
    pub fn optimise(&mut self, tolerance: f64, work_limit: u64) -> Outcome {
        with_wide_vectors(
            #[inline(always)]
            || {
                self.move_to_cheapest_corner();
                for _ in 0..20 + 4 * self.basics.len().min(self.columns) {
                    let Some((row, excess)) = self.leaving_row(tolerance) else { return Outcome::Optimal };
                    if self.work >= work_limit {
                        break;
                    }
                    let direction = 1f64.copysign(self.basics[row].centre - self.basics[row].value);
                    let Some(place) = self.long_step(row, direction, excess - 0.5 * tolerance.min(1e-9)) else {
                        return Outcome::Blocked { row, direction };
                    };
                    self.pivot(row, place, -direction);
                }
                Outcome::Unfinished
            },
        )
    }

    /// Puts each nonbasic variable on the bound that its cost favours, and computes the basic ones.
    #[inline(always)]
    fn move_to_cheapest_corner(&mut self) {
        let width = self.width;
        let (costs, sides, values) =
            (&mut self.costs.0[..width], &mut self.sides.0[..width], &mut self.scratch.0[..width]);
        let (centres, radii) = (&self.centres.0[..width], &self.radii.0[..width]);
        let perturbations = &self.perturbations.0[..width];
        for at in 0..width {
            let cost = costs[at] - sides[at] * perturbations[at];
            let side = cost.zip(cost, |cost, _| 1f64.copysign(-cost));
            (costs[at], sides[at], values[at]) = (cost, side, centres[at] + side * radii[at]);
        }
        for (basic, row) in self.basics.iter_mut().zip(self.entries.0.chunks_exact(width)) {
            basic.value = sum_pairs(row, values, |entry, value| entry * value);
        }
        self.work += self.size();
    }

    /// The row whose variable is farthest beyond its bounds, and how far.
    #[inline(always)]
    fn leaving_row(&self, tolerance: f64) -> Option<(usize, f64)> {
        let mut worst = (usize::MAX, tolerance);
        for (row, basic) in self.basics.iter().enumerate() {
            let excess = (basic.value - basic.centre).abs() - basic.radius;
            worst = std::hint::select_unpredictable(excess > worst.1, (row, excess), worst);
        }
        (worst.0 != usize::MAX).then_some(worst)
    }

    /// The bound-flipping ratio test. Sends nonbasic variables to their other bounds, cheapest first, while that leaves
    /// some of `excess`, and returns the place of the one that would remove the rest.
    #[inline(always)]
    fn long_step(&mut self, row: usize, direction: f64, mut excess: f64) -> Option<usize> {
        let width = self.width;
        // Each ratio carries its place in its last bits, so that one minimum finds both, and no two are equal.
        let mask = (width * LANES).next_power_of_two() as u64 - 1;
        let entries = &self.entries.0[row * width..][..width];
        let (costs, sides, keys) = (&self.costs.0[..width], &self.sides.0[..width], &mut self.scratch.0[..width]);
        for at in 0..width {
            let gain = entries[at] * sides[at] * Block::splat(-direction);
            let ratio = costs[at].zip(gain, |cost, gain| {
                let ratio = (cost.abs() + 0.01 * PERTURBATION) / gain;
                if gain > SMALLEST_PIVOT { ratio } else { f64::MAX }
            });
            for lane in 0..LANES {
                keys[at].0[lane] = f64::from_bits(ratio.0[lane].to_bits() & !mask | (at * LANES + lane) as u64);
            }
        }
        let mut passed = 0.0;
        loop {
            passed = least_above(&self.scratch.0, passed);
            self.work += (width * LANES) as u64;
            if passed > 1e300 {
                return None;
            }
            let place = (passed.to_bits() & mask) as usize;
            let span = 2.0 * self.radii[place];
            excess -= self.entries[row * width * LANES + place].abs() * span;
            if excess <= 0.0 {
                return Some(place);
            }
            self.sides[place] = -self.sides[place];
            let change = self.sides[place] * span;
            for (basic, row) in self.basics.iter_mut().zip(self.entries.0.chunks_exact(width)) {
                basic.value += row[place / LANES].0[place % LANES] * change;
            }
        }
    }

    /// Exchanges the basic variable of `row`, which goes to its bound on `side`, with the nonbasic one at `place`.
    #[inline(always)]
    fn pivot(&mut self, row: usize, place: usize, side: f64) {
        let width = self.width;
        let leaving = self.basics[row];
        let inverse = 1.0 / self.entries[row * width * LANES + place];
        let step = (leaving.centre + side * leaving.radius - leaving.value) * inverse;
        for (update, &entry) in self.scratch.0.iter_mut().zip(&self.entries.0[row * width..]) {
            *update = entry * Block::splat(-inverse);
        }
        // With this entry, the same update also turns the pivot column's `factor` into `factor * inverse`.
        self.scratch[place] = inverse - 1.0;
        let update = &self.scratch.0[..width];
        let mut updated = 2;
        for (basic, entries) in self.basics.iter_mut().zip(self.entries.0.chunks_exact_mut(width)) {
            let factor = entries[place / LANES].0[place % LANES];
            if factor.abs() > NEGLIGIBLE {
                basic.value += factor * step;
                add_multiple(entries, factor, update);
                updated += 1;
            }
        }
        let cost = self.costs[place];
        add_multiple(&mut self.costs.0, cost, update);
        for (entry, &update) in self.entries.0[row * width..].iter_mut().zip(update) {
            *entry = update;
        }
        self.entries[row * width * LANES + place] = inverse;
        let (centre, radius) = (self.centres[place], self.radii[place]);
        let value = centre + self.sides[place] * radius + step;
        self.basics[row] = Basic { variable: self.nonbasics[place], value, centre, radius };
        self.nonbasics[place] = leaving.variable;
        (self.centres[place], self.radii[place], self.sides[place]) = (leaving.centre, leaving.radius, side);
        self.work += (updated * width * LANES + self.basics.len()) as u64;
    }

    /// Writes the first columns of the current vertex.
    pub fn read_point(&self, point: &mut [f64]) {
        for (place, &variable) in self.nonbasics.iter().enumerate() {
            if let Some(value) = point.get_mut(variable) {
                *value = self.centres[place] + self.sides[place] * self.radii[place];
            }
        }
        for basic in &self.basics {
            if let Some(value) = point.get_mut(basic.variable) {
                *value = lesser(greater(basic.value, basic.centre - basic.radius), basic.centre + basic.radius);
            }
        }
    }

    /// Lists the rows' multipliers for the objective.
    pub fn read_duals(&self, multipliers: &mut Vec<(usize, f64)>) {
        self.read_slacks(&self.costs.0, 1.0, multipliers);
    }

    /// Lists the rows' multipliers that show why `row` is blocked.
    pub fn read_ray(&self, row: usize, direction: f64, multipliers: &mut Vec<(usize, f64)>) {
        self.read_slacks(self.row(row), -direction, multipliers);
        multipliers.extend(self.basics[row].variable.checked_sub(self.columns).map(|slack| (slack, direction)));
    }

    fn read_slacks(&self, entries: &[Block], sign: f64, multipliers: &mut Vec<(usize, f64)>) {
        multipliers.clear();
        for (place, &variable) in self.nonbasics[..self.columns].iter().enumerate() {
            if let Some(slack) = variable.checked_sub(self.columns) {
                multipliers.push((slack, sign * entries[place / LANES].0[place % LANES]));
            }
        }
    }
}

/// The least key above `floor`, or `f64::MAX`.
#[inline(always)]
fn least_above(keys: &[Block], floor: f64) -> f64 {
    let mut least = Block::splat(f64::MAX);
    for &key in keys {
        least = least.zip(key, |least, key| lesser(if key > floor { key } else { f64::MAX }, least));
    }
    lesser(lesser(least.0[0], least.0[2]), lesser(least.0[1], least.0[3]))
}
