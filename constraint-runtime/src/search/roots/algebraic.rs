//! The algebraic methods for a square polynomial system, which run beside branch and prune.

use super::counting::{LONGEST_TURN, RootCounter};
use super::eliminating::Elimination;
use crate::algebra::{Counting, MOST_VARIABLES};
use crate::boxes::BoxList;
use crate::contract::{Context, Newton};
use crate::search::explorer::Pause;
use crate::search::frontier::{Cell, Frontier};
use constraint_interval::Interval;

/// The work of a search at which counting starts, for each variable, and at which elimination does.
const WORK_BEFORE_COUNTING: u64 = 18_000;
const WORK_BEFORE_ELIMINATION: u64 = 3_000_000;
/// Between two turns, the search's work grows by this part.
const GROWTH_PART: u64 = 4;
/// An eager search is taken to have done this much.
const EAGER_CREDIT: u64 = 10_000_000;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Stage {
    #[default]
    NotBegun,
    Counting,
    /// The count goes on, but elimination has had its chance to begin.
    Both,
    Counted,
    Over,
}

#[derive(Debug, Default)]
pub(super) struct Algebra {
    /// Whether it starts before the first node.
    pub is_eager: bool,
    stage: Stage,
    /// The work of its turns in this search.
    spent: u64,
    /// The work at which the next is due. Pauses before that, as for a report, must change nothing.
    due: u64,
    counter: RootCounter,
    pub elimination: Option<Elimination>,
}

impl Algebra {
    /// Whether the equations of `context` may be its kind.
    pub fn suits(context: &Context) -> bool {
        let dimension: usize = context.problem.dimension();
        let has_all = |newton: &Newton| newton.square().unknowns.len() == dimension;
        (2..=MOST_VARIABLES).contains(&dimension) && context.newton.as_ref().is_some_and(has_all)
    }

    pub fn restart(&mut self) {
        (self.stage, self.spent, self.due, self.elimination) = Default::default();
    }

    /// See [`Explorer::take_turn`](crate::search::Explorer::take_turn).
    pub fn take_turn(
        &mut self,
        context: &Context,
        pause: &mut Pause<'_>,
        unknown: &mut BoxList,
    ) -> (u64, Option<u64>) {
        let first: u64 = WORK_BEFORE_COUNTING * context.problem.dimension() as u64;
        if self.stage == Stage::NotBegun && !self.is_eager {
            self.due = first;
        }
        let before: u64 = self.spent;
        if pause.work >= self.due {
            let searched: u64 = pause.work.saturating_sub(self.spent);
            let credit: u64 = searched + if self.is_eager { EAGER_CREDIT } else { 0 };
            self.advance(context, credit, pause.threads);
            let wait: u64 = match self.spent - before >= LONGEST_TURN / 2 {
                true => 1,
                false => searched.max(first) / GROWTH_PART,
            };
            self.due = pause.work + (self.spent - before) + wait;
        }
        let work: u64 = self.spent - before;
        if self.stage == Stage::Counted {
            if work > 0 {
                reopen(unknown, pause.frontier);
            }
            // Another rank may send boxes at any pause.
            (pause.frontiers()).for_each(|frontier| self.counter.keep_only_roots(frontier));
        }
        let goes_on: bool = !matches!(self.stage, Stage::Counted | Stage::Over);
        (work, goes_on.then(|| self.due - pause.work - work))
    }

    fn advance(&mut self, context: &Context, credit: u64, threads: usize) {
        let Some(newton) = &context.newton else {
            return self.stage = Stage::Over;
        };
        let (system, equations) = (context.system(), &newton.square().equations);
        if self.stage == Stage::NotBegun {
            let is_polynomial: bool = self.counter.begin(system, equations, &mut self.spent);
            self.stage = if is_polynomial {
                Stage::Counting
            } else {
                Stage::Over
            };
        }
        if matches!(self.stage, Stage::Counting | Stage::Both) {
            (self.counter).advance(
                credit,
                threads,
                context.problem.meter.signal(),
                &mut self.spent,
            );
        }
        match (self.stage, self.counter.state()) {
            (Stage::Counting | Stage::Both, Counting::Complete) => {
                (self.stage, self.elimination) = (Stage::Counted, None);
            }
            // Where the paths are known, they are the quicker way.
            (Stage::Counting, Counting::Cells | Counting::Failed | Counting::Unlucky)
                if credit >= WORK_BEFORE_ELIMINATION =>
            {
                self.elimination = Elimination::new(system, equations, credit, &mut self.spent);
                self.stage = Stage::Both;
            }
            (Stage::Both, _) if self.counter.has_given_up() => self.stage = Stage::Over,
            _ => {}
        }
    }

    /// Narrows a box by what elimination has found, and returns whether anything is left.
    #[inline]
    pub fn narrow(&self, bounds: &mut [Interval]) -> bool {
        self.elimination
            .as_ref()
            .is_none_or(|own| own.narrow(bounds))
    }
}

/// Lets the boxes that were left undecided wait again, now that more is known.
pub(super) fn reopen(unknown: &mut BoxList, frontier: &mut Frontier) {
    let cell: Cell = Cell {
        share: 0.0,
        depth: 1,
        ..Cell::ROOT
    };
    unknown
        .iter()
        .for_each(|bounds| frontier.push(cell, bounds));
    unknown.clear();
}
