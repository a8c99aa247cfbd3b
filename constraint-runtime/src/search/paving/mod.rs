//! The search that paves a feasible region (Vu 2005, chapter 4).

mod facets;
mod grain;
mod grid;
mod method;
mod operators;
#[cfg(feature = "serde")]
mod saved;
mod scopes;
mod slabs;
mod staircase;

pub use method::PavingMethod;

use super::driver::{Explorer, Kept};
use super::feasible::keep_feasible;
use super::frontier::{Cell, Frontier};
use super::splitter::Bisector;
use crate::boxes::BoxList;
use crate::contract::{Context, Strategy, Watch};
use crate::model::{System, Verdict};
use constraint_interval::Interval;
use operators::Operators;
use scopes::proof_bit;

/// The least share of a side that is cut off as a slab: Vu's fragmentation ratio.
const FRAGMENTATION: f64 = 0.25;
/// The same for a slab that is inner at once, and so costs no further search.
const INNER_FRAGMENTATION: f64 = 0.05;

/// What the user chose.
#[derive(Clone, Debug)]
pub(crate) struct PavingSettings {
    pub method: PavingMethod,
    pub precision: Option<f64>,
    pub strategy: Strategy,
    pub bisector: Bisector,
}

pub(crate) struct Paver {
    settings: PavingSettings,
    operators: Operators,
    /// Every point of each is a solution.
    pub inner: BoxList,
    /// Neither excluded nor proved, and not worth splitting.
    pub boundary: BoxList,
    scratch: Vec<Interval>,
    /// The stack of a staircase.
    waiting: Vec<Interval>,
}

impl Explorer for Paver {
    fn explore(&mut self, mut cell: Cell, bounds: &mut [Interval], frontier: &mut Frontier) -> bool {
        let method = self.settings.method;
        self.operators.enter(cell, bounds);
        let verdict = self.operators.reduce_and_check(bounds);
        let is_accepted = method != PavingMethod::Dmbc || self.operators.active(bounds).next().is_none();
        match verdict {
            Verdict::Violated => return false,
            Verdict::Satisfied if is_accepted => {
                self.keep_inner(bounds);
                return false;
            }
            // The reduction may have been cut short.
            _ if self.operators.context.problem.meter.has_given_up() => {
                frontier.push(cell, bounds);
                return false;
            }
            _ => {}
        }
        if method.drops_constraints() {
            cell.proved |= self.operators.proved;
            self.operators.enter(cell, bounds);
        }
        let waiting = frontier.len();
        self.divide(cell, bounds, frontier);
        frontier.len() > waiting
    }

    fn context(&mut self) -> &mut Context {
        &mut self.operators.context
    }

    fn kept(&self) -> Kept {
        Kept { boxes: self.inner.len() + self.boundary.len(), solutions: self.inner.len() }
    }

    #[cfg(feature = "threads")]
    fn fork(&self, watch: &Watch) -> Self {
        Self::new(self.system().clone(), self.settings.clone(), watch)
    }

    #[cfg(feature = "threads")]
    fn join(&mut self, fork: &mut Self) {
        self.inner.append(&mut fork.inner);
        self.boundary.append(&mut fork.boundary);
    }
}

impl Paver {
    pub fn new(system: System, settings: PavingSettings, watch: &Watch) -> Self {
        let (inner, boundary) = (BoxList::new(system.dimension()), BoxList::new(system.dimension()));
        Self {
            operators: Operators::new(system, &settings, watch),
            settings,
            inner,
            boundary,
            scratch: Vec::new(),
            waiting: Vec::new(),
        }
    }

    pub fn system(&self) -> &System {
        &self.operators.context.problem.system
    }

    /// The precision that was set, or else the one that suits the domain.
    pub fn precision(&self) -> f64 {
        self.operators.grain.precision
    }

    /// Splits a box that is not decided, or keeps it as boundary.
    fn divide(&mut self, mut cell: Cell, bounds: &mut [Interval], frontier: &mut Frontier) {
        let method = self.settings.method;
        let is_finished = match method {
            PavingMethod::Automatic => self.settings.bisector == Bisector::Automatic && self.pave_as_staircase(bounds),
            PavingMethod::Uca6Plus => self.pave_as_grid(bounds),
            _ => false,
        };
        if is_finished {
            return;
        }
        let may_cut = method == PavingMethod::Automatic || self.operators.active(bounds).next().is_some();
        if let Some(constraint) = self.operators.best_complement.filter(|_| method.drops_constraints() && may_cut) {
            let has_cut = self.cut_slabs(&mut cell, constraint, bounds, frontier);
            // What is left of a whole side may be a single value, which a check can settle.
            if has_cut && (method != PavingMethod::Automatic || self.system().structure.has_whole) {
                return frontier.push(cell, bounds);
            }
        }
        match self.operators.choose_halves(cell, bounds) {
            Some((variable, halves)) => frontier.push_halves(cell, bounds, variable, halves),
            None if self.operators.open.is_empty() => self.keep_inner(bounds),
            None => self.keep_boundary(bounds),
        }
    }

    /// Cuts slabs off `bounds` around the complementary box of `constraint`. Returns whether there were any.
    fn cut_slabs(
        &mut self,
        cell: &mut Cell,
        constraint: usize,
        bounds: &mut [Interval],
        frontier: &mut Frontier,
    ) -> bool {
        let system = &self.operators.context.problem.system;
        let (is_last, bit, structure) =
            (self.operators.open.len() == 1, proof_bit(system, constraint), system.structure);
        let is_thin_allowed = is_last && self.settings.method == PavingMethod::Automatic;
        let least = if is_thin_allowed { INNER_FRAGMENTATION } else { FRAGMENTATION };
        let mut has_cut = false;
        for variable in 0..bounds.len() {
            for cut in [slabs::cut_below, slabs::cut_above] {
                let core = self.operators.complement[variable];
                let Some([slab, rest]) = cut(bounds[variable], core, structure.whole[variable], least) else {
                    continue;
                };
                bounds[variable] = slab;
                if is_last {
                    self.keep_inner(bounds);
                } else {
                    *cell = cell.part(2, variable);
                    frontier.push(Cell { proved: cell.proved | bit, ..*cell }, bounds);
                }
                (bounds[variable], has_cut) = (rest, true);
            }
        }
        has_cut
    }

    /// Keeps an undecided box. Sides that were left alone to stay aligned need not be any longer.
    fn keep_boundary(&mut self, bounds: &[Interval]) {
        if self.settings.method != PavingMethod::Uca6Plus {
            self.boundary.push(bounds);
        } else if self.operators.reduce_trial(bounds) {
            self.boundary.push(&self.operators.trial);
        }
    }

    /// Keeps a box on which every constraint holds.
    fn keep_inner(&mut self, bounds: &[Interval]) {
        bounds.clone_into(&mut self.scratch);
        keep_feasible(&self.operators.context.problem.system, &mut self.scratch, &mut self.inner, &mut self.boundary);
    }
}
