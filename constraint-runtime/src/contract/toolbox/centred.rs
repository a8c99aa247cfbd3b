//! Centred forms (Vu 2005, appendix A): on a box, a continuous slot lies in
//! `value + sum of slope * (x - centre)`.

use super::primitives::Primitives;
use super::ranges::{narrow, roots, sweep_preconditioned};
use super::slopes::Slopes;
use super::taylor::{Jet, find_jets};
use crate::contract::{Context, Problem};
use crate::linear::rectangular::Preconditioner;
use crate::linear::rows::{Rows, combine_others, times_rev};
use crate::model::Evaluation;
use constraint_interval::{Interval, Regularity, point};
use std::ops::Add;

/// The work of one term of a form.
const TERM_WORK: u64 = 30;

/// An expansion about the centre of a box. Its excess width shrinks with the square of the box's
/// width, whereas that of plain evaluation shrinks in proportion. It applies where an expression is
/// proved continuous.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum CenteredForm {
    /// The value at the centre, and the derivatives on the box.
    MeanValue,
    /// The value at the centre, and the slopes from there, which are about half as wide as the
    /// derivatives.
    Slope,
    /// The value and the derivatives at the centre, and the second derivatives on the box.
    Taylor,
    /// Like the mean-value form, but the derivative by each variable is taken with the later ones
    /// at the centre (Hansen 1968). It is never wider, and takes one evaluation for each variable.
    Mixed,
}

#[derive(Default)]
pub(crate) struct Expansion {
    centre: Vec<Interval>,
    /// The box less its centre.
    offsets: Vec<Interval>,
    on_box: Evaluation,
    at_centre: Evaluation,
    nodes: Primitives,
    slopes: Slopes,
    jets: Vec<Jet>,
    /// For each root, its row in the mixed form.
    mixed: Vec<Vec<(usize, Interval)>>,
    /// The box with its later variables at the centre.
    part: Vec<Interval>,
    on_part: Evaluation,
    rows: Rows,
    preconditioner: Preconditioner,
    /// The variables of the slot in hand, each with its slope.
    row: Vec<(usize, Interval)>,
    others: Vec<Interval>,
}

impl Expansion {
    /// Readies `form` on `bounds`, which has no empty side.
    pub fn expand(&mut self, problem: &mut Problem, form: CenteredForm, bounds: &[Interval]) {
        self.centre.clear();
        self.centre
            .extend(bounds.iter().map(|side| point(side.mid())));
        self.offsets.clear();
        self.offsets.extend(
            bounds
                .iter()
                .zip(&self.centre)
                .map(|(&side, &centre)| side - centre),
        );
        problem.enclose(&mut self.on_box, bounds);
        problem.enclose(&mut self.at_centre, &self.centre);
        match form {
            CenteredForm::MeanValue => problem.differentiate(&mut self.on_box),
            CenteredForm::Mixed => self.find_mixed_rows(problem, bounds),
            CenteredForm::Slope => {
                self.nodes.enclose(problem, bounds);
                self.slopes.at_centre.enclose(problem, &self.centre);
            }
            CenteredForm::Taylor => {
                problem.differentiate(&mut self.at_centre);
                self.nodes.enclose(problem, bounds);
                find_jets(problem, &self.nodes, &self.offsets, &mut self.jets);
            }
        }
    }

    /// Starts from the derivatives on the box, which hold too, so it can stop at any variable.
    fn find_mixed_rows(&mut self, problem: &mut Problem, bounds: &[Interval]) {
        problem.differentiate(&mut self.on_box);
        self.mixed
            .resize(problem.structure().slot_count(), Vec::new());
        for (slot, _) in roots(problem) {
            self.mixed[slot].clear();
            self.mixed[slot].extend(self.on_box.gradient(&problem.system, slot));
        }
        let (part, on_part) = (&mut self.part, &mut self.on_part);
        part.clone_from(&self.centre);
        for variable in 0..bounds.len().saturating_sub(1) {
            if problem.meter.is_stopped() {
                return;
            }
            part[variable] = bounds[variable];
            problem.enclose(on_part, part);
            problem.differentiate(on_part);
            for (slot, _) in roots(problem) {
                let gradient = on_part.gradient(&problem.system, slot);
                for (entry, (_, slope)) in self.mixed[slot].iter_mut().zip(gradient) {
                    if entry.0 == variable && !slope.disjoint(entry.1) {
                        entry.1 = entry.1.intersection(slope);
                    }
                }
            }
        }
    }

    /// Encloses a root of the scope by the form that was expanded, or by evaluation where that does
    /// not apply.
    pub fn enclose(&mut self, problem: &mut Problem, form: CenteredForm, slot: usize) -> Interval {
        self.find_row(problem, form, slot)
            .map_or(self.on_box.values[slot], |value| self.total(value))
    }

    fn total(&self, value: Interval) -> Interval {
        self.row.iter().fold(value, |total, &(variable, slope)| {
            total + slope * self.offsets[variable]
        })
    }

    /// Writes the slopes of `slot` and returns its value, if the form applies.
    fn find_row(
        &mut self,
        problem: &mut Problem,
        form: CenteredForm,
        slot: usize,
    ) -> Option<Interval> {
        let node = problem.node_of(slot);
        let regularity = if matches!(form, CenteredForm::MeanValue | CenteredForm::Mixed) {
            self.on_box.regularity(slot)
        } else {
            self.nodes.ranges[node].1
        };
        if regularity < Regularity::Continuous {
            return None;
        }
        self.row.clear();
        let mut value = self.at_centre.values[slot];
        match form {
            CenteredForm::MeanValue => self.row.extend(self.on_box.gradient(&problem.system, slot)),
            CenteredForm::Mixed => self.row.extend(&self.mixed[slot]),
            CenteredForm::Slope => self.slopes.find(problem, &self.nodes, node, &mut self.row),
            CenteredForm::Taylor => {
                self.row
                    .extend(self.at_centre.gradient(&problem.system, slot));
                value += self.jets[node].second;
            }
        }
        problem.meter.spend(TERM_WORK * self.row.len() as u64);
        Some(value).filter(|&value| !value.is_entire() && !self.total(value).is_empty())
    }

    /// The exclusion test.
    pub(super) fn admits(
        &mut self,
        form: CenteredForm,
        bounds: &mut [Interval],
        context: &mut Context,
    ) -> bool {
        self.solve_rows(form, bounds, context, |_| 0..0)
    }

    pub(super) fn contract(
        &mut self,
        form: CenteredForm,
        bounds: &mut [Interval],
        context: &mut Context,
    ) -> bool {
        self.solve_rows(form, bounds, context, |row| 0..row.len())
    }

    pub(super) fn gauss_seidel(&mut self, bounds: &mut [Interval], context: &mut Context) -> bool {
        self.solve_rows(CenteredForm::MeanValue, bounds, context, |row| {
            let steepest =
                (0..row.len()).max_by(|&a, &b| row[a].1.mig().total_cmp(&row[b].1.mig()));
            steepest.map_or(0..0, |place| place..place + 1)
        })
    }

    /// One preconditioned sweep over the mean-value forms of all constraints.
    pub(super) fn rectangular(&mut self, bounds: &mut [Interval], context: &mut Context) -> bool {
        let problem: &mut Problem = &mut context.problem;
        self.expand(problem, CenteredForm::MeanValue, bounds);
        self.rows.clear();
        for place in 0..problem.scope.roots.len() {
            let slot: usize = problem.scope.roots[place] as usize;
            let limit: Interval = problem.scope.limits[slot].intersection(self.on_box.values[slot]);
            if limit.is_empty() {
                return false;
            }
            if let Some(value) = self.find_row(problem, CenteredForm::MeanValue, slot) {
                self.rows.push(self.row.iter().copied(), limit - value);
            }
        }
        let count: usize = self.rows.len();
        self.rows.narrow(&mut self.offsets)
            && sweep_preconditioned(
                problem,
                &mut self.preconditioner,
                (&self.rows, count),
                &mut self.offsets,
            )
            && (0..bounds.len()).all(|variable| {
                let side: Interval = self.centre[variable] + self.offsets[variable];
                narrow(problem, bounds, variable, side)
            })
    }

    /// Tests each constraint's row, and solves it for the variables at the `chosen` places. The
    /// forms hold on the whole box, so each new bound is used at once.
    fn solve_rows(
        &mut self,
        form: CenteredForm,
        bounds: &mut [Interval],
        context: &mut Context,
        chosen: fn(&[(usize, Interval)]) -> std::ops::Range<usize>,
    ) -> bool {
        let problem = &mut context.problem;
        self.expand(problem, form, bounds);
        (0..problem.scope.roots.len()).all(|place| {
            let slot = problem.scope.roots[place] as usize;
            let limit = problem.scope.limits[slot].intersection(self.on_box.values[slot]);
            let value = if problem.meter.is_stopped() {
                None
            } else {
                self.find_row(problem, form, slot)
            };
            let Some(value) = value else {
                return !limit.is_empty();
            };
            let term = |place: usize| self.row[place].1 * self.offsets[self.row[place].0];
            combine_others(
                self.row.len(),
                term,
                [value, Interval::ZERO],
                Add::add,
                &mut self.others,
            );
            !self.total(value).disjoint(limit)
                && chosen(&self.row).all(|place| {
                    let (variable, slope) = self.row[place];
                    self.offsets[variable] =
                        times_rev(self.offsets[variable], slope, limit - self.others[place]);
                    narrow(
                        problem,
                        bounds,
                        variable,
                        self.centre[variable] + self.offsets[variable],
                    )
                })
        })
    }
}
