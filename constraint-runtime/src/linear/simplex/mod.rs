//! Safe bounds from small linear programs whose columns lie in `[-1, 1]`.
//!
//! The simplex method in plain floating point proposes multipliers, and [`program`] proves what
//! follows from them. So a wrong pivot, an overflow or a cycle weakens a bound, and never makes it
//! false.

mod dual;
mod primal;
mod program;
mod tableau;
#[cfg(test)]
mod tests;
mod tighten;

use crate::linear::lanes::{Padded, max, min};
use constraint_interval::{Interval, span, with_wide_vectors};
use program::{LARGEST_NORM, LinearProgram, unit_scale};
use tableau::{Tableau, Termination};

/// A proved lower bound of the costs times `scale`.
#[derive(Clone, Copy, Debug)]
struct ScaledMinimum {
    scale: f64,
    bound: f64,
}

/// A linear program and its workspace, which allocates only to grow.
#[derive(Clone, Debug, Default)]
pub(crate) struct Simplex {
    program: LinearProgram,
    tableau: Tableau,
    /// Whether the tableau belongs to the program as it now is.
    is_loaded: bool,
    /// The count of work at which solving stops.
    work_limit: u64,
    multipliers: Vec<(usize, f64)>,
    reduced_costs: Padded,
    /// Set while `reduced_costs` are those of [`Self::minimize`].
    minimum: Option<ScaledMinimum>,
    point: Vec<f64>,
    /// For each column's lower and upper bound, `tighten::CLOSED` once it is dealt with, and 0
    /// until then.
    closed: Vec<[f64; 2]>,
}

impl Simplex {
    /// Starts a program with no rows and no limit on work.
    pub fn reset(&mut self, columns: usize) {
        self.program.reset(columns);
        (self.is_loaded, self.minimum, self.work_limit) = (false, None, u64::MAX);
    }

    /// Adds `lo <= sum coefficient * z[column] <= hi`. No column may be listed twice. Bounds may be
    /// infinite, and a row with a coefficient that is not finite is left out.
    #[inline]
    pub fn add_row(&mut self, terms: impl IntoIterator<Item = (usize, f64)>, lo: f64, hi: f64) {
        for (column, coefficient) in terms {
            debug_assert!(column < self.program.columns && self.program.new_row[column] == 0.0);
            self.program.new_row[column] = coefficient;
        }
        with_wide_vectors(
            #[inline(always)]
            || self.program.commit_row(lo, hi),
        );
        self.is_loaded = false;
    }

    /// The work done since this was created, in rough multiply-adds.
    pub fn work(&self) -> u64 {
        self.tableau.work
    }

    /// Allows about `work` more until the next reset. After that, calls return at once with what
    /// they have proved.
    pub fn limit_work(&mut self, work: u64) {
        self.work_limit = self.work().saturating_add(work);
    }

    /// Returns false only if the program is proved infeasible.
    pub fn check_feasible(&mut self) -> bool {
        self.minimize(&[]).is_some()
    }

    /// A lower bound, perhaps minus infinity, of `sum costs[j] * z[j]`, or `None` if the program is
    /// proved infeasible. Columns beyond `costs` cost nothing.
    pub fn minimize(&mut self, costs: &[f64]) -> Option<f64> {
        self.minimum = None;
        if self.program.is_contradictory {
            return None;
        }
        if !self.is_loaded {
            self.load(0);
        }
        // Scaling by a power of two is exact. Costs too large for it give no bound.
        let norm: f64 = costs.iter().map(|cost| cost.abs()).sum();
        let (costs, scale) = if norm < LARGEST_NORM {
            (costs, unit_scale(norm.abs()))
        } else {
            (&[][..], 0.0)
        };
        let costs = costs
            .iter()
            .map(|cost| cost * scale)
            .enumerate()
            .filter(|&(_, cost)| cost != 0.0);
        self.tableau.set_objective(costs.clone());
        let termination = self.tableau.run_dual(self.work_limit);
        if self.is_refuted(termination) {
            return None;
        }
        self.point.clear();
        self.point.extend(
            (0..self.program.columns).map(|column| min(max(self.tableau.value(column), -1.0), 1.0)),
        );
        if norm == 0.0 || scale == 0.0 {
            return Some(if norm == 0.0 { 0.0 } else { f64::NEG_INFINITY });
        }
        let bound = self.prove_objective(costs);
        self.minimum = Some(ScaledMinimum { scale, bound });
        Some((bound / scale).next_down())
    }

    /// The approximate minimiser that [`Self::minimize`] has just found, with a value for each
    /// column.
    pub fn point(&self) -> &[f64] {
        &self.point
    }

    /// After [`Self::minimize`], the rows that bind, counted as they were added, with their
    /// approximate multipliers.
    pub fn duals(&self) -> impl Iterator<Item = (usize, f64)> {
        self.minimum.into_iter().flat_map(move |minimum| {
            self.multipliers.iter().map(move |&(row, multiplier)| {
                let row = &self.program.rows[row];
                (row.index, multiplier * row.scale / minimum.scale)
            })
        })
    }

    /// After [`Self::minimize`], narrows the first columns by their reduced costs, keeping each
    /// feasible point that costs at most `ceiling`. Returns false only if there is none within
    /// `bounds`.
    pub fn tighten_by_cost(&self, ceiling: f64, bounds: &mut [Interval]) -> bool {
        let Some(minimum) = self.minimum else {
            return true;
        };
        let gap = ((ceiling * minimum.scale).next_up() - minimum.bound).next_up();
        for (column, bound) in bounds.iter_mut().enumerate() {
            let (cost, radius) = (self.reduced_costs[column], self.program.radii[column]);
            let distance = gap / cost.abs();
            if (0.0..2.0 * radius).contains(&distance) {
                // The margin covers five roundings of numbers that are at most 2.
                let (centre, limit) = (
                    self.program.centres[column],
                    distance - radius + 8.0 * f64::EPSILON,
                );
                let kept = if cost > 0.0 {
                    span(-2.0, centre + limit)
                } else {
                    span(centre - limit, 2.0)
                };
                *bound = bound.intersection(kept);
            }
        }
        !(gap < 0.0 || bounds.iter().any(|bound| bound.is_empty()))
    }

    /// Builds the tableau, with as many as possible of the first `basic` columns in the basis.
    fn load(&mut self, basic: usize) {
        self.tableau.load(&self.program);
        self.tableau.crash(basic, self.work_limit);
        self.is_loaded = true;
    }

    /// Whether the run ended with a Farkas certificate: multipliers that prove a cost of zero
    /// positive at every feasible point.
    fn is_refuted(&mut self, termination: Termination) -> bool {
        let Termination::Infeasible { row, direction } = termination else {
            return false;
        };
        self.tableau.read_ray(row, direction, &mut self.multipliers);
        self.reduced_costs.reset(self.program.width(), 0.0);
        self.prove() > 0.0
    }

    /// A safe lower bound of the objective, from the tableau's duals.
    fn prove_objective(&mut self, costs: impl IntoIterator<Item = (usize, f64)>) -> f64 {
        self.reduced_costs.reset(self.program.width(), 0.0);
        for (column, cost) in costs {
            self.reduced_costs[column] = cost;
        }
        self.tableau.read_duals(&mut self.multipliers);
        self.prove()
    }

    fn prove(&mut self) -> f64 {
        self.tableau.work += self.tableau.size();
        with_wide_vectors(
            #[inline(always)]
            || {
                self.program
                    .prove(&mut self.reduced_costs.0, &self.multipliers)
            },
        )
    }
}
