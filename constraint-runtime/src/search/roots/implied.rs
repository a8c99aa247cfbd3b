//! Large boxes are pruned and split by the model's implied constraints, where it has those. They
//! are the easier, but only its own can prove anything.

use super::scales::Scales;
use crate::contract::{Context, Problem, Pruner, StopSignal, Strategy};
use crate::model::{System, Verdict};
use crate::search::frontier::Cell;
use crate::search::split::{Bisector, Split, Splitter};
use constraint_interval::Interval;

/// A box goes to the model's own constraints once its sides are this share of their sizes.
const SMALL_SHARE: f64 = 1.0 / 256.0;
/// After so many boxes the solutions are likely to be a continuum. The model's own constraints then
/// decide on all splits, and alone deal with small boxes.
const MOST_BOXES: u32 = 4000;

/// What the implied constraints make of a box.
#[derive(Clone, Copy, Debug)]
pub(super) enum Advice {
    Empty,
    Split(Split),
    Small,
    None,
}

pub(super) struct Implied {
    context: Context,
    pruner: Pruner,
    splitter: Splitter,
    boxes: u32,
}

impl Implied {
    pub fn new(problem: &Problem, strategy: &Strategy, signal: &StopSignal) -> Option<Self> {
        let system: System = problem.system.implied()?;
        let mut context: Context = Context::new(system, problem.precision, signal);
        context
            .problem
            .set_precisions(|variable| problem.precisions[variable]);
        Some(Self {
            context,
            pruner: strategy.pruner(),
            splitter: Splitter::new(Bisector::Automatic),
            boxes: 0,
        })
    }

    /// Forgets the last search, after `problem` has been bound again.
    pub fn restart(&mut self, problem: &Problem, signal: &StopSignal) {
        self.context.problem.system.bind_like(&problem.system);
        self.context.restart(signal);
        (self.context.problem).set_precisions(|variable| problem.precisions[variable]);
        self.pruner.restart();
        self.boxes = 0;
    }

    /// Narrows `bounds`, and charges that to `problem`.
    pub fn explore(
        &mut self,
        problem: &mut Problem,
        scales: &Scales,
        cell: Cell,
        bounds: &mut [Interval],
    ) -> Advice {
        let is_small = |bounds: &[Interval]| scales.is_within(problem, bounds, SMALL_SHARE);
        self.boxes = self.boxes.saturating_add(1);
        let is_late: bool = self.boxes > MOST_BOXES;
        if is_late && is_small(bounds) {
            return Advice::None;
        }
        let before: u64 = self.context.meter().work();
        let advice: Advice = if !self.pruner.prune(bounds, &mut self.context) {
            Advice::Empty
        } else if is_late {
            Advice::None
        } else if is_small(bounds) {
            Advice::Small
        } else {
            match self.context.verdict(bounds, |_| true) {
                Verdict::Violated => Advice::Empty,
                Verdict::Satisfied => Advice::None,
                Verdict::Undecided => (self.splitter.choose(&mut self.context, cell, bounds))
                    .map_or(Advice::None, Advice::Split),
            }
        };
        problem.meter.spend(self.context.meter().work() - before);
        advice
    }
}
