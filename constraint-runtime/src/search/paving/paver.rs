//! What a paving does with one box.

use super::checker::{Checker, Sides, active_variables};
use super::findings::PavedBoxes;
use super::grid;
use super::method::{PavingMethod, PavingSettings};
use super::precision::Precision;
use super::scopes::mark_proved;
use super::slabs::{self, FRAGMENTATION, INNER_FRAGMENTATION};
use super::staircase::Staircase;
use crate::boxes::BoxList;
use crate::contract::{Context, Separator, StopSignal, bound_first_box};
use crate::model::{System, Verdict};
use crate::search::cases::Cases;
use crate::search::explorer::{Counts, Explorer};
use crate::search::frontier::{Cell, Frontier};
use crate::search::proofs::Proofs;
use crate::search::split::{Bisector, Split, Splitter, halves_of};
use constraint_interval::{Interval, point, rough_width};
use std::sync::Arc;

pub(crate) struct Paver {
    pub(super) settings: PavingSettings,
    pub(super) context: Context,
    pub(super) precision: Precision,
    pub(super) cases: Option<Box<Cases<Self>>>,
    pub(super) separator: Option<Box<Separator>>,
    /// Those on the box in hand.
    pub(super) proofs: Proofs,
    pub(super) checker: Checker,
    splitter: Splitter,
    staircase: Staircase,
    pub(super) found: PavedBoxes,
    scratch: Vec<Interval>,
}

impl Explorer for Paver {
    fn explore(&mut self, cell: Cell, bounds: &mut [Interval], frontier: &mut Frontier) -> bool {
        if self.precision.is_refuted
            || (cell.depth == 0 && !bound_first_box(&mut self.context, bounds))
        {
            return false;
        }
        match frontier.taken_proofs.take() {
            Some(proofs) => self.proofs = Arc::unwrap_or_clone(proofs),
            None => {
                self.proofs.proved.clear();
                self.proofs.complements.clear();
            }
        }
        self.proofs.proved.first = cell.proved;
        match self.cases.is_some() || self.separator.is_some() {
            true => self.explore_with_logic(cell, bounds, frontier),
            false => self.explore_plainly(cell, bounds, frontier),
        }
    }

    fn context(&mut self) -> &mut Context {
        &mut self.context
    }

    fn counts(&self) -> Counts {
        let PavedBoxes {
            inner, boundary, ..
        } = &self.found;
        Counts {
            boxes: inner.len() + boundary.len(),
            solutions: inner.len(),
        }
    }

    #[cfg(feature = "threads")]
    fn fork(&self, signal: &StopSignal) -> Self {
        Self::new(self.system().clone(), self.settings.clone(), signal)
    }

    #[cfg(feature = "threads")]
    fn join(&mut self, fork: &mut Self) {
        self.found.inner.append(&mut fork.found.inner);
        self.found.boundary.append(&mut fork.found.boundary);
    }
}

impl Paver {
    pub fn new(system: System, settings: PavingSettings, signal: &StopSignal) -> Self {
        let mut context = Context::new(system, f64::MIN_POSITIVE, signal);
        let bisector = if settings.bisector == Bisector::Automatic {
            Bisector::Widest
        } else {
            settings.bisector
        };
        Self {
            precision: Precision::new(&mut context, settings.precision, settings.is_uniform),
            checker: Checker::new(&context, &settings),
            proofs: Proofs::default(),
            splitter: Splitter::new(bisector),
            cases: Cases::new(context.system()),
            separator: Separator::new(context.system()).map(Box::new),
            staircase: Staircase::default(),
            found: PavedBoxes::new(context.problem.dimension()),
            scratch: Vec::new(),
            settings,
            context,
        }
    }

    /// Takes disjunctions by their indicators alone, and knows nothing of quantifiers.
    pub(super) fn explore_plainly(
        &mut self,
        cell: Cell,
        bounds: &mut [Interval],
        frontier: &mut Frontier,
    ) -> bool {
        let method = self.settings.method;
        self.enter(bounds);
        std::mem::swap(&mut self.checker.inherited, &mut self.proofs.complements);
        let sides = if method == PavingMethod::Uca6Plus {
            Sides::Active
        } else {
            Sides::All
        };
        match self
            .checker
            .reduce_and_check(&mut self.context, sides, bounds)
        {
            Verdict::Violated => return false,
            Verdict::Satisfied
                if method != PavingMethod::Dmbc || !self.has_active_variable(bounds) =>
            {
                self.found.keep_inner(self.context.system(), bounds);
                return false;
            }
            // The reduction may have been cut short.
            _ if self.context.meter().has_given_up() => {
                frontier.push(cell, bounds);
                return false;
            }
            _ => {}
        }
        if method.drops_constraints() {
            self.proofs.proved.insert_all(&self.checker.found.proved);
            self.enter(bounds);
        }
        std::mem::swap(
            &mut self.proofs.complements,
            &mut self.checker.found.complements,
        );
        let waiting = frontier.len();
        if !self.pave_at_once(bounds) {
            self.divide(cell, bounds, frontier);
        }
        frontier.len() > waiting
    }

    /// Finds the precision again, before the first box.
    #[cfg(feature = "serde")]
    pub(super) fn measure_domain(&mut self) {
        let PavingSettings {
            precision,
            is_uniform,
            ..
        } = self.settings;
        self.context.problem.set_precisions(|_| f64::MIN_POSITIVE);
        self.precision = Precision::new(&mut self.context, precision, is_uniform);
    }

    pub fn system(&self) -> &System {
        self.context.system()
    }

    /// The precision that was set, or else the one that suits the widest side of the domain.
    pub fn precision(&self) -> f64 {
        self.precision.finest
    }

    /// Gives up the inner and the boundary boxes.
    pub fn take_boxes(&mut self) -> [BoxList; 2] {
        let none = PavedBoxes::new(self.system().dimension());
        let PavedBoxes {
            inner, boundary, ..
        } = std::mem::replace(&mut self.found, none);
        [inner, boundary]
    }

    /// Runs the constraints that are not proved, at the precision that holds on `bounds`.
    #[inline]
    pub(super) fn enter(&mut self, bounds: &[Interval]) {
        let problem = &mut self.context.problem;
        self.checker.scopes.leave_out(problem, &self.proofs.proved);
        self.precision.follow(problem, bounds);
    }

    fn has_active_variable(&self, bounds: &[Interval]) -> bool {
        active_variables(&self.context.problem, bounds)
            .next()
            .is_some()
    }

    /// Paves all of a box by the method's last stage, if it has one and that applies.
    fn pave_at_once(&mut self, bounds: &mut [Interval]) -> bool {
        let Self {
            settings,
            context,
            checker,
            staircase,
            found,
            ..
        } = self;
        match (settings.method, settings.bisector, &checker.open[..]) {
            (PavingMethod::Automatic, Bisector::Automatic, &[constraint]) => staircase.pave(
                &mut context.problem,
                &checker.facets,
                constraint,
                bounds,
                found,
            ),
            (PavingMethod::Uca6Plus, ..) => {
                let Some([inner, undecided]) =
                    grid::check_cells(checker, context, settings.grid_dimensions, bounds)
                else {
                    return false;
                };
                inner
                    .iter()
                    .for_each(|cells| found.keep_inner(context.system(), cells));
                for cells in undecided.iter() {
                    bounds.copy_from_slice(cells);
                    self.settle(bounds);
                }
                true
            }
            _ => false,
        }
    }

    /// Splits a box that is not decided, or keeps it as boundary.
    fn divide(&mut self, mut cell: Cell, bounds: &mut [Interval], frontier: &mut Frontier) {
        let (method, open) = (self.settings.method, self.checker.open.len());
        let is_automatic = method == PavingMethod::Automatic;
        if method.drops_constraints() && (is_automatic || self.has_active_variable(bounds)) {
            let has_cut = match open {
                1 => self.cut_inner_slabs(
                    bounds,
                    if is_automatic {
                        INNER_FRAGMENTATION
                    } else {
                        FRAGMENTATION
                    },
                ),
                _ => self.cut_waiting_slabs(&mut cell, bounds, frontier),
            };
            // The default saves a check by bisecting at once, unless a whole side may be down to
            // one value.
            if has_cut && (!is_automatic || self.system().structure.has_whole) {
                let proofs: Option<Arc<Proofs>> = share(&self.proofs, &mut cell);
                return frontier.push_with(cell, proofs.as_ref(), bounds);
            }
        }
        match self.choose_split(cell, bounds) {
            Some(split) => {
                let proofs: Option<Arc<Proofs>> = share(&self.proofs, &mut cell);
                frontier.push_halves_with(cell, proofs.as_ref(), bounds, split);
            }
            None if open == 0 => self.found.keep_inner(self.context.system(), bounds),
            // Where boundaries meet, a second look often clears a box that would stand apart as a
            // cluster.
            None if method == PavingMethod::Uca6Plus || (is_automatic && open > 1) => {
                self.settle(bounds)
            }
            None => self.found.boundary.push(bounds),
        }
    }

    /// Box splitting where one constraint is open, so that the slabs are inner. Returns whether
    /// there were any.
    pub(super) fn cut_inner_slabs(&mut self, bounds: &mut [Interval], least: f64) -> bool {
        let Some((_, complement)) = self.checker.best_complement() else {
            return false;
        };
        let system = self.context.system();
        slabs::cut_around(
            bounds,
            complement,
            &system.structure.whole,
            least,
            |_, slab| self.found.keep_inner(system, slab),
        )
    }

    /// The same where several constraints are open. The slabs wait, with one of them proved.
    fn cut_waiting_slabs(
        &self,
        cell: &mut Cell,
        bounds: &mut [Interval],
        frontier: &mut Frontier,
    ) -> bool {
        let Some((constraint, complement)) = self.checker.best_complement() else {
            return false;
        };
        let system: &System = self.system();
        slabs::cut_around(
            bounds,
            complement,
            &system.structure.whole,
            FRAGMENTATION,
            |variable, slab| {
                *cell = cell.part(2, variable);
                let (mut own, mut proofs): (Cell, Proofs) = (*cell, self.proofs.clone());
                mark_proved(&mut proofs.proved, system, constraint);
                let proofs: Option<Arc<Proofs>> = share(&proofs, &mut own);
                frontier.push_with(own, proofs.as_ref(), slab);
            },
        )
    }

    /// The bisection of a box, unless none can help. A box around `bounds` must have been checked.
    fn choose_split(&mut self, cell: Cell, bounds: &[Interval]) -> Option<Split> {
        let Context {
            problem,
            evaluation,
            ..
        } = &self.context;
        if self.splitter.bisector == Bisector::Widest
            && !problem.system.is_uncertain
            && problem.is_bounded(evaluation)
        {
            let width =
                |variable: usize| self.precision.weights[variable] * rough_width(bounds[variable]);
            let by_width = |&a: &usize, &b: &usize| width(a).total_cmp(&width(b));
            let widest = active_variables(problem, bounds).max_by(by_width)?;
            return Some((widest, halves_of(problem, widest, bounds[widest])?));
        }
        // The splitter passes over a side that is a point.
        let if_constrained = |(variable, &side)| {
            if problem.is_constrained(variable) {
                side
            } else {
                point(0.0)
            }
        };
        self.scratch.clear();
        self.scratch
            .extend(bounds.iter().enumerate().map(if_constrained));
        self.splitter.choose(&mut self.context, cell, &self.scratch)
    }
}

/// Writes `proofs` into `cell`, and returns them too unless they fit.
#[inline]
fn share(proofs: &Proofs, cell: &mut Cell) -> Option<Arc<Proofs>> {
    cell.proved = proofs.proved.first;
    (!proofs.fits_a_cell()).then(|| Arc::new(proofs.clone()))
}
