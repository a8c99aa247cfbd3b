//! What the search for all solutions does with one box.

use super::algebraic::Algebra;
use super::clouds::CloudTest;
use super::cover::Cover;
use super::findings::Findings;
use super::implied::Implied;
use super::listing::Lister;
use super::prover::{LastProof, RootProver, judge_root, proved_root};
use super::refiner::{Refinement, Refiner, Turn, push_halves};
use super::scales::DEFAULT_PRECISION;
use super::univariate::UnivariateRoots;
use crate::boxes::BoxList;
use crate::contract::{Context, Problem, Pruner, Separator, StopSignal, Strategy, bound_first_box};
use crate::model::{System, Verdict};
use crate::search::cases::Cases;
use crate::search::explorer::{Counts, Explorer, Pause};
use crate::search::frontier::{Cell, Frontier};
use crate::search::seams::at_upper_ends;
use crate::search::split::{Bisector, FarExclusion, LAST_COUNTABLE, Split, halves_of};
use crate::search::status::Status;
use constraint_interval::Interval;

/// A box of solutions with more whole points than this is returned as it is.
const MOST_LISTED: f64 = 10_000.0;

pub(crate) struct RootFinder {
    pub(super) context: Context,
    pub(super) strategy: Strategy,
    pub(super) pruner: Pruner,
    pub(super) cases: Option<Box<Cases<Self>>>,
    pub(super) separator: Option<Box<Separator>>,
    /// These three only if the solver chooses both the strategy and the splits.
    pub(super) implied: Option<Box<Implied>>,
    pub(super) algebra: Option<Box<Algebra>>,
    pub(super) univariate: Option<UnivariateRoots>,
    far_exclusion: FarExclusion,
    /// Only where tolerances make clouds of the roots.
    cloud_test: Option<CloudTest>,
    /// The precision that was set.
    pub(super) precision: Option<f64>,
    pub(super) refiner: Refiner,
    pub(super) prover: RootProver,
    pub(super) findings: Findings,
    lister: Lister,
    root: Vec<Interval>,
}

impl Explorer for RootFinder {
    /// Merging and sorting the result takes several times the memory of its boxes.
    const MOST_BOXES: usize = 2_000_000;

    fn explore(&mut self, cell: Cell, bounds: &mut [Interval], frontier: &mut Frontier) -> bool {
        let before: u64 = self.context.meter().work();
        let is_split: bool = match self.cases.is_some() || self.separator.is_some() {
            true => self.explore_with_logic(cell, bounds, frontier),
            false => self.explore_plainly(cell, bounds, frontier),
        };
        self.eliminate(self.context.problem.meter.work() - before, frontier);
        is_split
    }

    fn context(&mut self) -> &mut Context {
        &mut self.context
    }

    fn counts(&self) -> Counts {
        self.findings.counts()
    }

    fn count_solutions(&mut self) -> usize {
        self.lister.count_solutions(&self.findings)
    }

    #[inline]
    fn take_turn(&mut self, pause: &mut Pause<'_>) -> (u64, Option<u64>) {
        let unknown: &mut BoxList = &mut self.findings.unknown;
        (self.algebra.as_mut()).map_or((0, None), |own| {
            own.take_turn(&self.context, pause, unknown)
        })
    }

    #[cfg(feature = "threads")]
    fn fork(&self, signal: &StopSignal) -> Self {
        let mut fork: Self = Self::new(
            self.context.system().clone(),
            self.refiner.scales.precision,
            &self.strategy,
            self.refiner.splitter.bisector,
            signal,
        );
        if let Some((own, other)) = self.algebra.as_ref().zip(fork.algebra.as_mut()) {
            other.elimination.clone_from(&own.elimination);
        }
        fork
    }

    #[cfg(feature = "threads")]
    fn join(&mut self, fork: &mut Self) {
        self.findings.append(&mut fork.findings);
    }
}

impl RootFinder {
    pub fn new(
        system: System,
        precision: Option<f64>,
        strategy: &Strategy,
        bisector: Bisector,
        signal: &StopSignal,
    ) -> Self {
        let mut context = Context::new(system, DEFAULT_PRECISION, signal);
        let prover = RootProver::new(&context);
        let mut refiner = Refiner::new(bisector, context.newton.is_some() || prover.is_mixed());
        refiner.restart(&mut context.problem, precision);
        let uses_algebra: bool = strategy.uses_algebra() && bisector == Bisector::Automatic;
        let implied = uses_algebra.then(|| Implied::new(&context.problem, strategy, signal));
        Self {
            implied: implied.flatten().map(Box::new),
            algebra: (uses_algebra && Algebra::suits(&context)).then(Box::default),
            univariate: uses_algebra
                .then(|| UnivariateRoots::new(&context))
                .flatten(),
            strategy: strategy.clone(),
            pruner: strategy.pruner(),
            cases: Cases::new(context.system()),
            separator: Separator::new(context.system()).map(Box::new),
            far_exclusion: FarExclusion::default(),
            cloud_test: CloudTest::new(context.problem.structure()),
            precision,
            refiner,
            prover,
            findings: Findings::new(context.problem.dimension()),
            lister: Lister::default(),
            root: Vec::new(),
            context,
        }
    }

    /// Takes disjunctions by their indicators alone, and knows nothing of quantifiers.
    pub(super) fn explore_plainly(
        &mut self,
        mut cell: Cell,
        bounds: &mut [Interval],
        frontier: &mut Frontier,
    ) -> bool {
        // A box that was deferred has its turn now, and so have its parts.
        cell.priority = Cell::ROOT.priority;
        if let Some(is_split) = self.take_shortcut(cell, bounds, frontier) {
            return is_split;
        }
        self.refiner.enter(&mut self.context.problem, bounds);
        // Contraction may empty the box, or prove the one root in it.
        if (cell.depth == 0 && !bound_first_box(&mut self.context, bounds))
            || !self.pruner.prune(bounds, &mut self.context)
            || self.put_back_if_cut_short(cell, bounds, frontier)
            || self.keep_proved_root(bounds)
        {
            return false;
        }
        restore_pinned_sides(self.context.system(), bounds);
        // Evaluation may decide what is left. Otherwise it is split, for as long as that can help.
        let verdict = self.context.verdict(bounds, |_| true);
        let Context {
            problem,
            evaluation,
            ..
        } = &mut self.context;
        let split: Option<(Split, Turn)> = match verdict {
            Verdict::Violated => None,
            Verdict::Undecided if self.far_exclusion.excludes(problem, evaluation, bounds) => None,
            Verdict::Undecided => self.refine(cell, bounds, frontier),
            Verdict::Satisfied => {
                let split: Option<Split> = split_to_list_whole_values(problem, bounds);
                if split.is_none() {
                    self.findings.keep_solutions(&problem.system, bounds);
                }
                split.map(|split| (split, Turn::Next))
            }
        };
        if let Some(split) = split {
            push_halves(&self.context.problem, frontier, cell, bounds, split);
        }
        split.is_some()
    }

    /// Forgets the last search, after the system has been bound again.
    pub fn restart(&mut self, signal: &StopSignal) {
        self.context.restart(signal);
        self.pruner.restart();
        self.cases = Cases::new(self.context.system());
        self.separator = Separator::new(self.context.system()).map(Box::new);
        self.refiner
            .restart(&mut self.context.problem, self.precision);
        self.findings.clear();
        self.implied
            .iter_mut()
            .for_each(|own| own.restart(&self.context.problem, signal));
        self.algebra.iter_mut().for_each(|own| own.restart());
        self.univariate.iter_mut().for_each(UnivariateRoots::forget);
    }

    /// Gives the algebraic methods their turn before the first node.
    pub fn be_eager(&mut self) {
        self.algebra.iter_mut().for_each(|own| own.is_eager = true);
    }

    /// Writes the result, with the boxes of `frontier` as pending.
    pub fn finish(&mut self, frontier: &Frontier, cover: &mut Cover) {
        self.lister.list(
            &mut self.context,
            &mut self.prover,
            &self.refiner.scales,
            &mut self.findings,
            frontier,
            cover,
        );
    }

    /// A box whose treatment a stop has cut short waits again, or a resumed search would keep a
    /// rougher answer.
    fn put_back_if_cut_short(
        &mut self,
        cell: Cell,
        bounds: &[Interval],
        frontier: &mut Frontier,
    ) -> bool {
        let is_cut_short = self.context.meter().has_given_up();
        if is_cut_short {
            frontier.push(cell, bounds);
        }
        is_cut_short
    }

    /// Deals with `bounds` if it has room for no root but the one that Newton's method last proved.
    fn keep_proved_root(&mut self, bounds: &[Interval]) -> bool {
        let Some(root) = proved_root(&self.context, bounds) else {
            return false;
        };
        root.clone_into(&mut self.root);
        match judge_root(&mut self.context, &self.root) {
            Some(Status::Unknown) => self.findings.unknown.push(bounds),
            Some(status) => self.keep_root(status),
            None => {}
        }
        self.refiner.note_proof();
        true
    }

    /// Keeps [`Self::root`]. One at half a turn is proved again at the upper end of the angle's
    /// range, where it meets the copy that the search finds there.
    fn keep_root(&mut self, status: Status) {
        let Some(mut moved) = at_upper_ends(self.context.problem.structure(), &self.root) else {
            return self.findings.keep_root(status, &self.root);
        };
        let proved: Option<&[Interval]> = match self.prover.prove(&mut self.context, &mut moved) {
            LastProof::Unique => Some(&moved),
            // It is the same root, since the moved box holds that one and has room for no other.
            LastProof::Open => proved_root(&self.context, &moved),
            LastProof::Empty => None,
        };
        // The other constraints must hold on the new box too. A root that lies past the range there
        // has no copy.
        let proved: Option<Vec<Interval>> = proved.map(<[Interval]>::to_vec);
        let root: Option<Vec<Interval>> = proved.filter(|root| {
            self.context.newton.is_none() || judge_root(&mut self.context, root) == Some(status)
        });
        self.findings
            .keep_root(status, root.as_ref().unwrap_or(&self.root));
    }

    /// Keeps a box in which the tolerances leave nothing to resolve, as narrow as it can be made.
    pub(super) fn keep_cloud(&mut self, bounds: &mut [Interval]) -> bool {
        let (context, scales) = (&mut self.context, &self.refiner.scales);
        if !(self.cloud_test.as_mut())
            .is_some_and(|test| test.is_at_tolerance(context, scales, bounds))
        {
            return false;
        }
        if context.tighten(bounds) {
            self.findings.unknown.push(bounds);
        }
        self.refiner.note_proof();
        true
    }

    /// The split of an undecided box. If there is none, the box has been dealt with.
    fn refine(
        &mut self,
        cell: Cell,
        bounds: &mut [Interval],
        frontier: &mut Frontier,
    ) -> Option<(Split, Turn)> {
        if self.keep_cloud(bounds) {
            return None;
        }
        let boxes: usize = frontier.len() + self.findings.inner.len() + self.findings.unknown.len();
        let mut refinement: Refinement =
            self.refiner.refine(&mut self.context, cell, bounds, boxes);
        if matches!(refinement, Refinement::Narrow | Refinement::Futile)
            && self.settles(cell, bounds, frontier)
        {
            return None;
        }
        if refinement == Refinement::Narrow {
            refinement = self.refiner.refine_narrow(&mut self.context, bounds);
        }
        match refinement {
            Refinement::Split(split, turn) => return Some((split, turn)),
            Refinement::Narrow | Refinement::Futile => self.findings.unknown.push(bounds),
            Refinement::Empty => {}
        }
        None
    }

    /// Makes a last attempt at a proof, and returns whether that has dealt with the box.
    fn settles(&mut self, cell: Cell, bounds: &mut [Interval], frontier: &mut Frontier) -> bool {
        match self.prover.prove(&mut self.context, bounds) {
            LastProof::Empty => true,
            LastProof::Unique => {
                bounds.clone_into(&mut self.root);
                self.keep_root(Status::Unique);
                self.refiner.note_proof();
                true
            }
            LastProof::Open => {
                self.put_back_if_cut_short(cell, bounds, frontier) || self.keep_proved_root(bounds)
            }
        }
    }
}

/// A variable that is pinned to an interval param is that param, and proofs must hold for all its
/// values.
fn restore_pinned_sides(system: &System, bounds: &mut [Interval]) {
    if system.is_uncertain {
        for (variable, side) in bounds.iter_mut().enumerate() {
            if system.structure.is_pinned(variable) && !system.structure.whole[variable] {
                *side = system.domain[variable];
            }
        }
    }
}

/// A split of a whole variable, if those have several values left, and few enough to be listed one
/// by one.
fn split_to_list_whole_values(problem: &Problem, bounds: &[Interval]) -> Option<Split> {
    let mut whole = (0..bounds.len()).filter(|&variable| problem.is_whole(variable));
    let count = |side: Interval| {
        if side.mag() < LAST_COUNTABLE {
            side.wid() + 1.0
        } else {
            f64::INFINITY
        }
    };
    let points: f64 = whole
        .clone()
        .map(|variable| count(bounds[variable]))
        .product();
    if !(2.0..=MOST_LISTED).contains(&points) {
        return None;
    }
    whole.find_map(|variable| Some((variable, halves_of(problem, variable, bounds[variable])?)))
}
