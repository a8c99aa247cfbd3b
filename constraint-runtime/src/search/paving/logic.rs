//! What a paving does with a box of a model with disjunctions or quantifiers.

use super::findings::PavedBoxes;
use super::paver::Paver;
use crate::contract::{Problem, StopSignal};
use crate::model::{System, Verdict};
use crate::search::frontier::{Cell, Frontier};
use crate::search::split::{Split, halves_of};
use constraint_interval::{Interval, rough_width};
use std::ops::ControlFlow::{self, Break, Continue};

impl Paver {
    pub(super) fn explore_with_logic(
        &mut self,
        mut cell: Cell,
        bounds: &mut [Interval],
        frontier: &mut Frontier,
    ) -> bool {
        // Only the plain constraints have the same index in every case.
        let structure = &self.context.system().structure;
        self.proofs.retain(|index| {
            (structure.tables.constraints.get(index))
                .is_some_and(|each| !structure.is_disjunction(each))
        });
        cell.proved = self.proofs.proved.first;
        self.enter(bounds);
        if let Some(cases) = &mut self.cases
            && let Break(is_split) =
                cases.contract(&mut self.context.problem, cell, bounds, frontier)
        {
            return is_split;
        }
        if let Break(is_split) = self.decide_quantifiers(cell, bounds, frontier) {
            return is_split;
        }
        let precisions: Vec<f64> = self.context.problem.precisions.clone();
        let new_paver = |system: System| {
            let mut paver: Self = Self::new(system, self.settings.clone(), &StopSignal::default());
            paver
                .context
                .problem
                .set_precisions(|variable| precisions[variable]);
            (paver.cases, paver.precision) = (None, self.precision.clone());
            paver
        };
        let (found, proofs): (&mut PavedBoxes, _) = (&mut self.found, &mut self.proofs);
        let explore = |paver: &mut Self| {
            std::mem::swap(proofs, &mut paver.proofs);
            std::mem::swap(found, &mut paver.found);
            let is_split: bool = paver.explore_plainly(cell, bounds, frontier);
            std::mem::swap(found, &mut paver.found);
            is_split
        };
        (self.cases.as_mut())
            .and_then(|cases| cases.in_case(&mut self.context, new_paver, explore))
            .unwrap_or_else(|| self.explore_plainly(cell, bounds, frontier))
    }

    /// Goes on if they hold on all that is left of the box.
    fn decide_quantifiers(
        &mut self,
        cell: Cell,
        bounds: &mut [Interval],
        frontier: &mut Frontier,
    ) -> ControlFlow<bool> {
        let Some(separator) = &mut self.separator else {
            return Continue(());
        };
        if !self.context.propagate(bounds) {
            return Break(false);
        }
        let problem: &mut Problem = &mut self.context.problem;
        match separator.separate(&mut problem.meter, bounds) {
            Verdict::Violated => return Break(false),
            Verdict::Satisfied => return Continue(()),
            Verdict::Undecided if problem.meter.has_given_up() => {
                frontier.push(cell, bounds);
                return Break(false);
            }
            Verdict::Undecided => {}
        }
        let width = |&(variable, _): &Split| {
            self.precision.weights[variable] * rough_width(bounds[variable])
        };
        let split: Option<Split> = (0..bounds.len())
            .filter(|&variable| separator.reads(variable) || problem.is_constrained(variable))
            .filter_map(|variable| {
                Some((variable, halves_of(problem, variable, bounds[variable])?))
            })
            .max_by(|a, b| width(a).total_cmp(&width(b)));
        match split {
            Some((variable, halves)) => frontier.push_halves(cell, bounds, variable, halves),
            None => self.found.boundary.push(bounds),
        }
        Break(split.is_some())
    }
}
