//! A condensed simplex tableau. Everything here is approximate.
//!
//! Variables are the program's columns, then one slack for each row. All have two finite bounds.

use super::program::LinearProgram;
use crate::linear::lanes::{
    Block, LANES, Padded, add_multiple, for_width, index_mask, known_width, max, tag_of, tagged,
};

/// Smaller entries are not eliminated, which keeps sparse rows cheap and subnormal numbers away.
const NEGLIGIBLE: f64 = 1e-18;
/// The crash basis ranks a row by its entry over its radius plus this, so that among equations the
/// largest entry wins. A heuristic, like the next.
const CRASH_RADIUS: f64 = 0.05;
/// A column whose best row ranks lower than this stays out of the crash basis.
const CRASH_LEAST_MERIT: f64 = 1e-6;
/// Against cycling, one objective may take this many steps for each column, one for each row, and
/// [`SPARE_STEPS`].
const STEPS_PER_COLUMN: usize = 4;
const SPARE_STEPS: usize = 20;
/// How far a scaled variable may lie beyond its bounds at a vertex that counts as feasible.
pub(super) const TOLERANCE: f64 = 1e-10;

/// How a run of the simplex method ended. In each case the reduced costs give a bound.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Termination {
    /// The vertex is feasible and optimal, within the tolerance.
    Optimal,
    /// The vertex is feasible, and as cheap as was asked.
    TargetReached,
    /// The basic variable of `row` cannot move far enough in `direction` to meet its bound.
    Infeasible { row: usize, direction: f64 },
    /// It ran out of steps or of work.
    LimitReached,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct BasicVariable {
    pub variable: usize,
    pub value: f64,
    pub centre: f64,
    pub radius: f64,
}

/// Gives each basic variable, one to a row, as a linear function of the nonbasic ones, each of
/// which has a place.
#[derive(Clone, Debug, Default)]
pub(super) struct Tableau {
    /// The number of blocks in a row.
    pub width: usize,
    pub entries: Padded,
    pub basics: Vec<BasicVariable>,
    pub nonbasics: Vec<usize>,
    pub centres: Padded,
    pub radii: Padded,
    /// 1 for a nonbasic variable on its upper bound, -1 on its lower bound.
    pub sides: Padded,
    pub costs: Padded,
    pub scratch: Padded,
    /// Each place's number as the bits of a float. Loops vectorise better when they read these than
    /// when they count.
    pub tags: Padded,
    /// For each variable its place, or its row plus the number of places.
    positions: Vec<usize>,
    pub work: u64,
}

impl Tableau {
    /// Starts from the basis of all slacks.
    pub fn load(&mut self, program: &LinearProgram) {
        let (columns, width) = (program.columns, program.width());
        self.width = width;
        self.entries.reset(width * program.rows.len(), 0.0);
        self.basics.clear();
        for (index, row) in program.rows.iter().enumerate() {
            for &(at, block) in program.blocks_of(row) {
                self.entries.0[index * width + at] = block;
            }
            self.basics.push(BasicVariable {
                variable: columns + index,
                value: 0.0,
                centre: row.centre,
                radius: row.radius,
            });
        }
        self.nonbasics.clear();
        self.nonbasics.extend(0..columns);
        self.positions.clear();
        self.positions.extend(0..columns + program.rows.len());
        self.centres.0.clone_from(&program.centres.0);
        self.radii.0.clone_from(&program.radii.0);
        self.sides.reset(width, -1.0);
        self.costs.reset(width, 0.0);
        self.scratch.reset(width, 0.0);
        for at in self.tags.0.len()..width {
            self.tags.0.push(Block(std::array::from_fn(|lane| {
                f64::from_bits((at * LANES + lane) as u64)
            })));
        }
        self.work += self.size();
    }

    /// The work of one pass over the entries.
    #[inline(always)]
    pub fn size(&self) -> u64 {
        ((self.basics.len() + 2) * self.width * LANES) as u64
    }

    /// The most steps that one objective may take, far above the usual number.
    pub fn step_limit(&self) -> usize {
        SPARE_STEPS + STEPS_PER_COLUMN * self.nonbasics.len() + self.basics.len()
    }

    /// The row of a variable, if it is basic.
    #[inline(always)]
    pub fn row_of(&self, variable: usize) -> Option<usize> {
        self.positions[variable].checked_sub(self.nonbasics.len())
    }

    /// Builds a crash basis: swaps each of the first `count` columns of a new tableau for the slack
    /// that bounds it most tightly, if any does.
    pub fn crash(&mut self, count: usize, work_limit: u64) {
        for_width!(self.width, W => {
            let (width, mask) = (known_width::<W>(self.width), index_mask(self.basics.len()));
            for column in 0..count {
                let mut best = 0.0;
                for (row, basic) in self.basics.iter().enumerate() {
                    let entry = self.entries[row * width * LANES + column];
                    let merit = entry.abs() / (basic.radius + CRASH_RADIUS);
                    let is_slack = f64::from(basic.variable >= self.nonbasics.len());
                    best = max(tagged(merit * is_slack, row, mask), best);
                }
                if best > CRASH_LEAST_MERIT && self.work < work_limit {
                    self.pivot::<W>(tag_of(best, mask), column, -1.0);
                }
            }
        });
    }

    /// Makes the objective the sum of columns times their costs.
    #[inline(always)]
    pub fn set_objective(&mut self, costs: impl IntoIterator<Item = (usize, f64)>) {
        self.costs.0.fill(Block::ZERO);
        for (column, cost) in costs {
            match self.row_of(column) {
                Some(row) => {
                    add_multiple(&mut self.costs.0, cost, &self.entries.0[row * self.width..])
                }
                None => self.costs[self.positions[column]] += cost,
            }
        }
    }

    /// Sends the nonbasic variable at `place` to its other bound.
    #[inline(always)]
    pub fn flip<const W: usize>(&mut self, place: usize) {
        let width = known_width::<W>(self.width);
        self.sides[place] = -self.sides[place];
        let change = 2.0 * self.sides[place] * self.radii[place];
        for (basic, row) in self
            .basics
            .iter_mut()
            .zip(self.entries.0.chunks_exact(width))
        {
            basic.value += row[place / LANES].0[place % LANES] * change;
        }
        self.work += self.basics.len() as u64;
    }

    /// Exchanges the basic variable of `row`, which goes to its bound on `side`, with the nonbasic
    /// one at `place`.
    #[inline(always)]
    pub fn pivot<const W: usize>(&mut self, row: usize, place: usize, side: f64) {
        let width = known_width::<W>(self.width);
        let leaving = self.basics[row];
        let inverse = 1.0 / self.entries[row * width * LANES + place];
        let step = (leaving.centre + side * leaving.radius - leaving.value) * inverse;
        let mut registers = [Block::ZERO; W];
        let update = if W > 0 {
            &mut registers[..]
        } else {
            &mut self.scratch.0[..width]
        };
        // The update holds `inverse - 1` at `place`, so it also turns that column's `factor` into
        // `factor * inverse`.
        for (at, (update, &entry)) in update
            .iter_mut()
            .zip(&self.entries.0[row * width..][..width])
            .enumerate()
        {
            *update = (Block::unit(at, place) - entry) * Block::splat(inverse);
        }
        // Eliminate the entering variable from every row, and from the costs.
        let mut updated = 2;
        for (basic, entries) in self
            .basics
            .iter_mut()
            .zip(self.entries.0.chunks_exact_mut(width))
        {
            let factor = entries[place / LANES].0[place % LANES];
            let factor = if factor.abs() > NEGLIGIBLE {
                factor
            } else {
                0.0
            };
            // A short row costs less than a mispredicted branch.
            if W > 0 || factor != 0.0 {
                basic.value += factor * step;
                add_multiple(entries, factor, update);
                updated += 1;
            }
        }
        let cost = self.costs[place];
        add_multiple(&mut self.costs.0[..width], cost, update);
        // The pivot row now gives the entering variable.
        for (at, (entry, &update)) in self.entries.0[row * width..][..width]
            .iter_mut()
            .zip(&*update)
            .enumerate()
        {
            *entry = update + Block::unit(at, place);
        }
        // Exchange the two variables.
        let (entering, centre, radius) = (
            self.nonbasics[place],
            self.centres[place],
            self.radii[place],
        );
        let value = centre + self.sides[place] * radius + step;
        self.basics[row] = BasicVariable {
            variable: entering,
            value,
            centre,
            radius,
        };
        self.nonbasics[place] = leaving.variable;
        (self.positions[entering], self.positions[leaving.variable]) =
            (self.nonbasics.len() + row, place);
        (self.centres[place], self.radii[place], self.sides[place]) =
            (leaving.centre, leaving.radius, side);
        self.work += (updated * width * LANES + self.basics.len()) as u64;
    }

    /// The value of a variable at the current vertex.
    #[inline(always)]
    pub fn value(&self, variable: usize) -> f64 {
        // Both cases are computed, because a branch would be hard to predict.
        let (position, places) = (self.positions[variable], self.nonbasics.len());
        let place = position.min(places - 1);
        let if_nonbasic = self.centres[place] + self.sides[place] * self.radii[place];
        let if_basic = self
            .basics
            .get(position.max(places) - places)
            .map_or(0.0, |basic| basic.value);
        f64::from_bits(std::hint::select_unpredictable(
            position < places,
            if_nonbasic.to_bits(),
            if_basic.to_bits(),
        ))
    }

    /// Lists the rows' multipliers for the objective.
    pub fn read_duals(&self, multipliers: &mut Vec<(usize, f64)>) {
        self.read_slacks(&self.costs.0, 1.0, multipliers);
    }

    /// Lists the rows' multipliers that show why the variable of `row` cannot move further in
    /// `direction`.
    pub fn read_ray(&self, row: usize, direction: f64, multipliers: &mut Vec<(usize, f64)>) {
        self.read_slacks(&self.entries.0[row * self.width..], -direction, multipliers);
        multipliers.extend(
            self.basics[row]
                .variable
                .checked_sub(self.nonbasics.len())
                .map(|slack| (slack, direction)),
        );
    }

    fn read_slacks(&self, entries: &[Block], sign: f64, multipliers: &mut Vec<(usize, f64)>) {
        let columns = self.nonbasics.len();
        multipliers.resize(self.basics.len(), (0, 0.0));
        let mut count = 0;
        for (slack, &position) in self.positions[columns..].iter().enumerate() {
            let place = position.min(columns - 1);
            multipliers[count] = (slack, sign * entries[place / LANES].0[place % LANES]);
            count += usize::from(position < columns);
        }
        multipliers.truncate(count);
    }
}
