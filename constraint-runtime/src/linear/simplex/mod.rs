//! Safe bounds from small linear programs whose columns lie in `[-1, 1]`.
//!
//! A dual simplex method in plain floating point proposes multipliers, and [`program`] proves what follows from them.
//! So a wrong pivot, an overflow or a cycle weakens a bound, and never makes it false.

mod lanes;
mod program;
mod tableau;
#[cfg(test)]
mod tests;

use constraint_interval::{Interval, span, with_wide_vectors};
use lanes::{Padded, greater, lesser};
use program::{LARGEST_NORM, Program, unit_scale};
use tableau::{Outcome, Tableau};

/// How far a scaled variable may lie beyond its bounds at a vertex that counts as feasible.
const TOLERANCE: f64 = 1e-10;

/// A linear program and its workspace, which allocates only to grow.
#[derive(Clone, Debug, Default)]
pub(crate) struct Simplex {
    program: Program,
    tableau: Tableau,
    /// Whether the tableau belongs to the program as it now is.
    is_loaded: bool,
    /// The count of work at which solving stops.
    work_limit: u64,
    multipliers: Vec<(usize, f64)>,
    reduced_costs: Padded,
    /// The scale of the costs and the scaled bound, while `reduced_costs` are those of [`Self::minimize`].
    minimum: Option<(f64, f64)>,
    point: Vec<f64>,
    /// For each column's lower and upper bound, the most that it can still gain, or 0 once it is dealt with.
    prospects: Vec<[f64; 2]>,
}

impl Simplex {
    /// Starts a program with no rows and no limit on work.
    pub fn reset(&mut self, columns: usize) {
        self.program.reset(columns);
        (self.is_loaded, self.minimum, self.work_limit) = (false, None, u64::MAX);
    }

    /// Adds `lo <= sum coefficient * z[column] <= hi`. No column may be listed twice. Bounds may be infinite, and a row
    /// with a coefficient that is not finite is left out.
    #[inline]
    pub fn add_row(&mut self, terms: impl IntoIterator<Item = (usize, f64)>, lo: f64, hi: f64) {
        for (column, coefficient) in terms {
            debug_assert!(column < self.program.columns && self.program.draft[column] == 0.0);
            self.program.draft[column] = coefficient;
        }
        with_wide_vectors(
            #[inline(always)]
            || self.program.commit_draft(lo, hi),
        );
        self.is_loaded = false;
    }

    /// The work done since this was created, in rough multiply-adds.
    pub fn work(&self) -> u64 {
        self.tableau.work
    }

    /// Allows about `work` more until the next reset. After that, calls return at once with what they have proved.
    pub fn limit_work(&mut self, work: u64) {
        self.work_limit = self.work().saturating_add(work);
    }

    /// Returns false only if the program is proved infeasible.
    pub fn check_feasible(&mut self) -> bool {
        self.minimize(&[]).is_some()
    }

    /// Confines the first columns to `bounds`, until the next reset, then narrows each of `bounds` that is `wanted` to
    /// the column's extremes. Returns false only if the program is proved infeasible.
    ///
    /// A bound is passed over when it is seen that it cannot move by more than the fraction `threshold` of its width.
    pub fn tighten(&mut self, bounds: &mut [Interval], threshold: f64, wanted: impl Fn(usize) -> bool) -> bool {
        self.prospects.clear();
        for (column, bound) in bounds.iter_mut().enumerate() {
            *bound = bound.intersection(span(-1.0, 1.0));
            if bound.is_empty() {
                return false;
            }
            self.program.confine(column, bound.inf(), bound.sup());
            self.prospects.push([if wanted(column) { f64::INFINITY } else { 0.0 }; 2]);
        }
        self.narrow_all(bounds, threshold)
    }

    fn narrow_all(&mut self, bounds: &mut [Interval], threshold: f64) -> bool {
        if self.program.is_contradictory || self.program.rows.is_empty() {
            return !self.program.is_contradictory;
        }
        self.load(bounds.len());
        self.point.resize(bounds.len(), 0.0);
        while let Some((column, side)) = self.next_bound(threshold) {
            self.prospects[column][side] = 0.0;
            let sign = [1.0, -1.0][side];
            self.tableau.clear_costs();
            self.tableau.add_cost(column, sign);
            let outcome = self.tableau.optimise(TOLERANCE, self.work_limit);
            if self.is_refuted(outcome) {
                return false;
            }
            let mut ends = [bounds[column].inf(), bounds[column].sup()];
            if outcome == Outcome::Optimal {
                self.note_feasible_point();
                if sign * (self.point[column] - ends[side]) <= TOLERANCE {
                    continue;
                }
            }
            self.reduced_costs.reset(self.program.width(), 0.0);
            self.reduced_costs[column] = sign;
            self.tableau.read_duals(&mut self.multipliers);
            ends[side] = sign * greater(self.prove(), sign * ends[side]);
            if ends[0] > ends[1] {
                return false;
            }
            bounds[column] = span(ends[0], ends[1]);
        }
        true
    }

    /// The column and the side (0 for the lower) of the open bound that a feasible point has come nearest to.
    fn next_bound(&self, threshold: f64) -> Option<(usize, usize)> {
        let mut best = (f64::INFINITY, None);
        for (column, prospects) in self.prospects.iter().enumerate() {
            let worthwhile = greater(2.0 * threshold * self.program.radii[column], 0.0);
            for (side, &prospect) in prospects.iter().enumerate() {
                if prospect > worthwhile && (prospect < best.0 || best.1.is_none()) {
                    best = (prospect, Some((column, side)));
                }
            }
        }
        best.1.filter(|_| self.work() < self.work_limit)
    }

    /// No bound can move past a feasible point.
    fn note_feasible_point(&mut self) {
        self.tableau.read_point(&mut self.point);
        for (column, (prospects, value)) in self.prospects.iter_mut().zip(&self.point).enumerate() {
            let (offset, radius) = (value - self.program.centres[column], self.program.radii[column]);
            *prospects = [lesser(radius + offset, prospects[0]), lesser(radius - offset, prospects[1])];
        }
    }

    /// A lower bound, perhaps minus infinity, of `sum costs[j] * z[j]`, or `None` if the program is proved infeasible.
    /// Columns beyond `costs` cost nothing.
    pub fn minimize(&mut self, costs: &[f64]) -> Option<f64> {
        self.minimum = None;
        if self.program.is_contradictory {
            return None;
        }
        if !self.is_loaded {
            self.load(0);
        }
        let norm: f64 = costs.iter().map(|cost| cost.abs()).sum();
        let (costs, scale) = if norm < LARGEST_NORM { (costs, unit_scale(norm.abs())) } else { (&[][..], 0.0) };
        self.tableau.clear_costs();
        for (column, &cost) in costs.iter().enumerate().filter(|&(_, &cost)| cost != 0.0) {
            self.tableau.add_cost(column, cost * scale);
        }
        let outcome = self.tableau.optimise(TOLERANCE, self.work_limit);
        if self.is_refuted(outcome) {
            return None;
        }
        self.point.resize(self.program.columns, 0.0);
        self.tableau.read_point(&mut self.point);
        if norm == 0.0 || scale == 0.0 {
            return Some(if norm == 0.0 { 0.0 } else { f64::NEG_INFINITY });
        }
        self.reduced_costs.reset(self.program.width(), 0.0);
        for (column, cost) in costs.iter().enumerate() {
            self.reduced_costs[column] = cost * scale;
        }
        self.tableau.read_duals(&mut self.multipliers);
        let bound = self.prove();
        self.minimum = Some((scale, bound));
        Some((bound / scale).next_down())
    }

    /// The approximate minimiser that [`Self::minimize`] has just found, with a value for each column.
    pub fn point(&self) -> &[f64] {
        &self.point
    }

    /// After [`Self::minimize`], narrows the first columns by their reduced costs, keeping each feasible point that
    /// costs at most `ceiling`. Returns false only if there is none within `bounds`.
    pub fn tighten_by_cost(&self, ceiling: f64, bounds: &mut [Interval]) -> bool {
        let Some((scale, minimum)) = self.minimum else { return true };
        let gap = ((ceiling * scale).next_up() - minimum).next_up();
        for (column, bound) in bounds.iter_mut().enumerate() {
            let (cost, radius) = (self.reduced_costs[column], self.program.radii[column]);
            let reach = gap / cost.abs();
            if (0.0..2.0 * radius).contains(&reach) {
                // The margin covers five roundings of numbers that are at most 2.
                let (centre, limit) = (self.program.centres[column], reach - radius + 8.0 * f64::EPSILON);
                let kept = if cost > 0.0 { span(-2.0, centre + limit) } else { span(centre - limit, 2.0) };
                *bound = bound.intersection(kept);
            }
        }
        !(gap < 0.0 || bounds.iter().any(|bound| bound.is_empty()))
    }

    /// Builds the tableau, with as many as possible of the first `basic` columns in the basis.
    fn load(&mut self, basic: usize) {
        self.tableau.load(&self.program);
        for column in 0..basic {
            if self.work() < self.work_limit {
                self.tableau.make_basic(column);
            }
        }
        (self.is_loaded, self.minimum) = (true, None);
    }

    /// Whether `outcome` leads to a proof that a cost of zero is positive at every feasible point.
    fn is_refuted(&mut self, outcome: Outcome) -> bool {
        let Outcome::Blocked { row, direction } = outcome else { return false };
        self.tableau.read_ray(row, direction, &mut self.multipliers);
        self.reduced_costs.reset(self.program.width(), 0.0);
        self.prove() > 0.0
    }

    fn prove(&mut self) -> f64 {
        self.tableau.work += self.tableau.size();
        with_wide_vectors(
            #[inline(always)]
            || self.program.prove(&mut self.reduced_costs.0, &self.multipliers),
        )
    }
}
