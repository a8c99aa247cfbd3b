//! The search for all solutions.

use super::driver::Explorer;
use super::frontier::{Cell, Frontier};
use super::ordering::Sorter;
use super::splitter::{Bisector, Splitter};
use super::{Status, crowds};
use crate::boxes::BoxList;
use crate::boxes::relation::meet;
use crate::contract::{Context, Contractor, Isolation, Outcome, Strategy, Watch};
use crate::model::{System, Verdict};
use constraint_interval::{Interval, span};

/// The boxes of a result, in order.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Cover {
    pub boxes: BoxList,
    /// The status of each box, and its index in `boxes`.
    pub entries: Vec<(Status, usize)>,
}

impl Cover {
    pub fn new(dimension: usize) -> Self {
        Self { boxes: BoxList::new(dimension), entries: Vec::new() }
    }

    fn push(&mut self, status: Status, bounds: &[Interval]) {
        self.entries.push((status, self.boxes.len()));
        self.boxes.push(bounds);
    }
}

pub(crate) struct RootFinder {
    context: Context,
    strategy: Strategy,
    contractor: Box<dyn Contractor>,
    splitter: Splitter,
    /// Each holds exactly one root of the equations. One root may be here several times.
    roots: BoxList,
    inner: BoxList,
    unknown: BoxList,
    scratch: Vec<Interval>,
    order: Vec<usize>,
    sorter: Sorter,
}

impl Explorer for RootFinder {
    fn explore(&mut self, cell: Cell, bounds: &mut [Interval], frontier: &mut Frontier) -> bool {
        if self.contractor.contract(bounds, &mut self.context) == Outcome::Empty || self.keep_proved_root(bounds) {
            return false;
        }
        if self.context.problem.meter.is_stopped() {
            frontier.push(cell, bounds);
            return false;
        }
        match self.context.verdict(bounds, |_| true) {
            Verdict::Violated => return false,
            Verdict::Satisfied if !self.has_open_whole_side(bounds) => {
                self.keep_feasible(bounds);
                return false;
            }
            _ => {}
        }
        let Some((variable, halves)) = self.splitter.choose(&mut self.context, cell, bounds) else {
            self.settle(bounds);
            return false;
        };
        frontier.push_halves(cell, bounds, variable, halves);
        true
    }

    fn context(&mut self) -> &mut Context {
        &mut self.context
    }

    #[cfg(feature = "threads")]
    fn fork(&self, watch: &Watch) -> Self {
        Self::new(
            self.context.problem.system.clone(),
            self.context.problem.precision,
            &self.strategy,
            self.splitter.bisector,
            watch,
        )
    }

    #[cfg(feature = "threads")]
    fn join(&mut self, fork: &mut Self) {
        self.roots.append(&mut fork.roots);
        self.inner.append(&mut fork.inner);
        self.unknown.append(&mut fork.unknown);
    }
}

impl RootFinder {
    pub fn new(system: System, precision: f64, strategy: &Strategy, bisector: Bisector, watch: &Watch) -> Self {
        let list = || BoxList::new(system.dimension());
        let (scratch, order, sorter) = Default::default();
        Self {
            roots: list(),
            inner: list(),
            unknown: list(),
            context: Context::new(system, precision, watch),
            strategy: strategy.clone(),
            contractor: strategy.contractor(),
            splitter: Splitter::new(bisector),
            scratch,
            order,
            sorter,
        }
    }

    /// Forgets the last search, after the system has been bound again.
    pub fn restart(&mut self, watch: &Watch) {
        self.context.restart(watch);
        self.contractor.restart();
        [&mut self.roots, &mut self.inner, &mut self.unknown].into_iter().for_each(BoxList::clear);
    }

    /// Whether a whole variable has several values left, and few enough to be told apart.
    fn has_open_whole_side(&self, bounds: &[Interval]) -> bool {
        let structure = self.context.problem.system.structure;
        let is_open =
            |(side, &is_whole): (&Interval, &bool)| is_whole && !side.is_singleton() && side.is_common_interval();
        structure.has_whole && bounds.iter().zip(&structure.whole).any(is_open)
    }

    /// Keeps the root that Newton's method last proved, if `bounds` has no room for another.
    fn keep_proved_root(&mut self, bounds: &[Interval]) -> bool {
        let Some(newton) = &self.context.newton else { return false };
        let Some(root) = newton.root_around(bounds) else { return false };
        let system = &self.context.problem.system;
        // The proof holds for each value of a variable that is no unknown, so that value must be the only one.
        let is_fixed = |variable: usize| {
            if system.structure.whole[variable] {
                root[variable].is_singleton()
            } else {
                root[variable] == system.domain[variable]
            }
        };
        let is_one_root = (0..bounds.len())
            .all(|variable| is_fixed(variable) || newton.square.unknowns.binary_search(&variable).is_ok());
        if is_one_root {
            self.roots.push(root);
        }
        is_one_root
    }

    /// Keeps a box on which every constraint holds. What may lie outside the exact domain stays undecided.
    fn keep_feasible(&mut self, bounds: &mut [Interval]) {
        let system = &self.context.problem.system;
        for variable in 0..bounds.len() {
            let (side, inner) = (bounds[variable], bounds[variable].intersection(system.inner_domain[variable]));
            if inner.is_empty() {
                return self.unknown.push(bounds);
            }
            for sliver in [span(side.inf(), inner.inf()), span(inner.sup(), side.sup())] {
                if sliver.inf() < sliver.sup() {
                    bounds[variable] = sliver;
                    self.unknown.push(bounds);
                }
            }
            bounds[variable] = inner;
        }
        self.inner.push(bounds);
    }

    /// The last word on a box that will not be split.
    fn settle(&mut self, bounds: &mut [Interval]) {
        let Context { problem, newton, .. } = &mut self.context;
        let is_empty = newton.as_mut().is_some_and(|newton| newton.isolate(problem, bounds) == Isolation::Empty);
        if !is_empty && !self.keep_proved_root(bounds) {
            self.unknown.push(bounds);
        }
    }

    /// Writes the result: each root once, crowds merged, and the boxes of `frontier` as pending.
    pub fn finish(&mut self, frontier: &Frontier, cover: &mut Cover) {
        cover.boxes.clear();
        cover.entries.clear();
        self.list_roots(cover);
        crowds::merge(&self.context.problem, &mut self.unknown, [&cover.boxes, &self.inner]);
        for bounds in self.inner.iter() {
            cover.push(
                if bounds.iter().all(|side| side.is_singleton()) { Status::Unique } else { Status::Inner },
                bounds,
            );
        }
        self.unknown.iter().for_each(|bounds| cover.push(Status::Unknown, bounds));
        frontier.iter().for_each(|(_, bounds)| cover.push(Status::Pending, bounds));
        self.sorter.sort(&mut cover.entries, cover.boxes.dimension(), |&(_, index)| cover.boxes.get(index));
    }

    fn list_roots(&mut self, cover: &mut Cover) {
        let (roots, mut order) = (std::mem::replace(&mut self.roots, BoxList::new(0)), std::mem::take(&mut self.order));
        order.clear();
        order.extend(0..roots.len());
        self.sorter.sort(&mut order, roots.dimension(), |&index| roots.get(index));
        let mut root = std::mem::take(&mut self.scratch);
        while let Some(index) = order.pop() {
            roots.get(index).clone_into(&mut root);
            // Boxes that meet are in one tie.
            let tie_start =
                self.sorter.ties.iter().find(|tie| tie.contains(&order.len())).map_or(order.len(), |tie| tie.start);
            let mut others = order[tie_start..].iter().map(|&other| roots.get(other));
            if !others.any(|other| meet(&root, other) && self.is_same_root(&mut root, other)) {
                roots.get(index).clone_into(&mut root);
                if let Some(status) = self.judge_root(&root) {
                    cover.push(status, &root);
                }
            }
        }
        (self.roots, self.order, self.scratch) = (roots, order, root);
    }

    /// Whether two proved boxes hold the same root: their hull, which `root` becomes, has room for one only.
    fn is_same_root(&mut self, root: &mut [Interval], other: &[Interval]) -> bool {
        let is_within = |a: &[Interval], b: &[Interval]| a.iter().zip(b).all(|(a, b)| a.subset(*b));
        let is_nested = is_within(root, other) || is_within(other, root);
        crate::boxes::relation::enclose(root, other);
        let Context { problem, newton, .. } = &mut self.context;
        is_nested || newton.as_mut().is_some_and(|newton| newton.is_injective(problem, root))
    }

    /// The status of a root of the equations, or `None` if it is no solution.
    fn judge_root(&mut self, root: &[Interval]) -> Option<Status> {
        let Context { problem, evaluation, newton, .. } = &mut self.context;
        let square = &newton.as_ref()?.square;
        let system = &problem.system;
        let is_inside = |variable: usize| {
            root[variable].subset(system.inner_domain[variable])
                || (system.structure.is_pinned(variable) && square.unknowns.binary_search(&variable).is_err())
        };
        let mut verdict = if (0..root.len()).all(is_inside) {
            Verdict::Satisfied
        } else if meet(root, &system.domain) {
            Verdict::Undecided
        } else {
            Verdict::Violated
        };
        if square.equations.len() < system.targets.len() {
            problem.enclose(evaluation, root);
            let others = (0..problem.system.targets.len())
                .filter(|constraint| square.equations.binary_search(constraint).is_err());
            verdict =
                others.map(|constraint| evaluation.verdict(&problem.system, constraint)).fold(verdict, Verdict::min);
        }
        match verdict {
            Verdict::Satisfied => Some(Status::Unique),
            Verdict::Undecided => Some(Status::Borderline),
            Verdict::Violated => None,
        }
    }
}
