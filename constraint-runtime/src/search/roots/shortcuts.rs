//! The ways of dealing with a box that the form of the equations allows, before it is pruned.

use super::algebraic::reopen;
use super::finder::RootFinder;
use super::implied::Advice;
use super::prover::judge_root;
use super::refiner::{Turn, push_halves};
use crate::model::Verdict;
use crate::search::frontier::{Cell, Frontier};
use crate::search::status::Status;
use constraint_interval::Interval;

impl RootFinder {
    /// Narrows a box. If that has dealt with it, returns whether it was split.
    #[inline]
    pub(super) fn take_shortcut(
        &mut self,
        cell: Cell,
        bounds: &mut [Interval],
        frontier: &mut Frontier,
    ) -> Option<bool> {
        if self.univariate.is_some() && self.explore_univariate(cell, bounds, frontier)
            || self.algebra.as_ref().is_some_and(|own| !own.narrow(bounds))
        {
            return Some(false);
        }
        let implied = self.implied.as_mut()?;
        match implied.explore(
            &mut self.context.problem,
            &self.refiner.scales,
            cell,
            bounds,
        ) {
            Advice::Empty => Some(false),
            Advice::Split(split) => {
                push_halves(
                    &self.context.problem,
                    frontier,
                    cell,
                    bounds,
                    (split, Turn::Next),
                );
                Some(true)
            }
            Advice::Small => (self.context.verdict(bounds, |_| true) == Verdict::Undecided
                && !self.context.system().is_uncertain
                && self.keep_cloud(bounds))
            .then_some(false),
            Advice::None => None,
        }
    }

    /// Gives elimination its share of the `work` of a node.
    #[inline]
    pub(super) fn eliminate(&mut self, work: u64, frontier: &mut Frontier) {
        if let Some(elimination) = self
            .algebra
            .as_mut()
            .and_then(|own| own.elimination.as_mut())
            && elimination.follow(work, self.context.meter())
        {
            reopen(&mut self.findings.unknown, frontier);
        }
    }

    /// Replaces the first box by one around each root, or keeps one of those. Returns whether it
    /// has.
    fn explore_univariate(
        &mut self,
        cell: Cell,
        bounds: &[Interval],
        frontier: &mut Frontier,
    ) -> bool {
        let Some(own) = &mut self.univariate else {
            return false;
        };
        if cell.depth == 0 {
            let roots: Option<&[Interval]> = own.isolate(&mut self.context, bounds[0]);
            let all: &[Interval] = roots.unwrap_or_default();
            (all.iter().rev()).for_each(|&root| frontier.push(cell.part(all.len(), 0), &[root]));
            return roots.is_some();
        }
        if !own.has_proved(bounds[0], self.context.precision()) {
            return false;
        }
        match judge_root(&mut self.context, bounds) {
            Some(Status::Unknown) => return false,
            Some(status) => self.findings.keep_root(status, bounds),
            None => {}
        }
        true
    }
}
