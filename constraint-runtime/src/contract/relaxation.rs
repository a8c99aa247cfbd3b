//! Pruning by a linear program over the affine forms of the constraints (CIRD; Vu 2005, chapter 7).

use super::linear_program::LinearProgram;
use super::meter::Meter;
use super::problem::Problem;
use super::propagation::Propagator;
use crate::model::Linearization;
use constraint_interval::{Interval, point, span, times_point};

/// The affine forms cost this many evaluations, and this much for each coefficient.
const FORM_EVALUATIONS: u64 = 4;
const COEFFICIENT_WORK: u64 = 2;

#[derive(Debug, Default)]
pub(crate) struct Relaxation {
    pub linearization: Linearization,
    pub program: LinearProgram,
    /// The slot of each row that was added.
    pub row_slots: Vec<usize>,
}

/// Above this many entries, a dense tableau takes too much time and memory.
pub(super) const LARGEST_TABLEAU: f64 = 400_000.0;

// As in propagation, false means that the box is proved to hold no solution.
impl Relaxation {
    pub fn tableau_size(problem: &Problem) -> f64 {
        problem.scope.roots.len() as f64 * problem.structure().affine_chain().column_count as f64
    }

    pub fn fits(problem: &Problem) -> bool {
        Self::tableau_size(problem) <= LARGEST_TABLEAU
    }

    /// Narrows the propagator's variables to the hull of the relaxation, and leaves that to be
    /// propagated.
    pub fn tighten(&mut self, problem: &mut Problem, propagator: &mut Propagator) -> bool {
        if !self.load(problem, &propagator.ranges.slots) {
            return false;
        }
        // The caller weighs the work against the gain, and a stop is seen between two bounds.
        self.program.simplex.limit_work(u64::MAX);
        self.tighten_symbols(&mut problem.meter) && self.narrow_variables(problem, propagator)
    }

    /// Solves the loaded program for both bounds of each variable.
    pub fn tighten_symbols(&mut self, meter: &mut Meter) -> bool {
        let forms = &self.linearization.forms;
        self.program
            .tighten(meter, |variable| forms[variable].spread > 0.0)
    }

    /// Narrows each variable to what is left of its symbol.
    pub fn narrow_variables(&self, problem: &Problem, propagator: &mut Propagator) -> bool {
        let mut variables = self
            .program
            .symbols
            .iter()
            .zip(&self.linearization.forms)
            .enumerate();
        variables.all(|(variable, (&symbol, form))| {
            form.spread == 0.0
                || propagator.narrow(
                    problem,
                    variable,
                    point(form.centre) + times_point(symbol, form.spread),
                )
        })
    }

    /// Writes one row for each root of the scope: its form must lie in its range.
    pub fn load(&mut self, problem: &mut Problem, ranges: &[Interval]) -> bool {
        let system = &problem.system;
        let chain = system.structure.affine_chain();
        problem.meter.spend(
            FORM_EVALUATIONS * problem.scope.work + COEFFICIENT_WORK * chain.entry_count() as u64,
        );
        if !self.linearization.linearize(system, &problem.scope, ranges) {
            return false;
        }
        self.program.reset(system.dimension(), chain.column_count);
        self.row_slots.clear();

        for slot in problem
            .scope
            .roots
            .iter()
            .map(|&slot| slot as usize)
            .filter(|&slot| slot >= system.dimension())
        {
            let form = &self.linearization.forms[slot];
            if form.spread > 0.0 {
                let linear_part = ranges[slot] - point(form.centre) + span(-form.error, form.error);
                self.program.simplex.add_row(
                    self.linearization.terms(system, slot),
                    linear_part.inf(),
                    linear_part.sup(),
                );
                self.row_slots.push(slot);
            }
        }
        true
    }
}
