//! Domain reduction, the feasibility check and complementary boxing (Vu 2005, chapter 4).

use super::facets::Facets;
use super::method::{PavingMethod, PavingSettings};
use super::scopes::{Scopes, failing_values, mark_proved};
use super::slabs::share_of;
use crate::contract::{Context, Problem, Pruner, Strategy};
use crate::model::Verdict;
use crate::search::proofs::{Complement, Proofs};
use crate::search::split::halves_of;
use constraint_interval::{Interval, Regularity};

/// Which sides of a box are contracted.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Sides {
    All,
    /// Those of [`active_variables`], so that neighbours stay aligned.
    Active,
}

/// The variables that a running constraint depends on and that can still be split (Vu 2005,
/// definition 4.23).
pub(super) fn active_variables(
    problem: &Problem,
    bounds: &[Interval],
) -> impl Iterator<Item = usize> {
    (0..bounds.len()).filter(move |&variable| is_active(problem, variable, bounds[variable]))
}

fn is_active(problem: &Problem, variable: usize, side: Interval) -> bool {
    halves_of(problem, variable, side).is_some() && problem.is_constrained(variable)
}

pub(super) struct Checker {
    method: PavingMethod,
    /// Without one, propagation alone reduces.
    pruner: Option<Pruner>,
    pub scopes: Scopes,
    /// The constraints that the last check left undecided.
    pub open: Vec<usize>,
    /// What it proved.
    pub found: Proofs,
    /// Whether that includes complementary boxes.
    remembers: bool,
    /// Complementary boxes that hold wherever the next checks are, by rising constraint.
    pub inherited: Vec<Complement>,
    /// The open constraint with the smallest complementary box, if that is smaller than the box
    /// checked.
    best_constraint: Option<usize>,
    complement: Vec<Interval>,
    trial: Vec<Interval>,
    /// There are none unless `fits_facets`.
    pub facets: Facets,
    fits_facets: bool,
}

impl Checker {
    pub fn new(context: &Context, settings: &PavingSettings) -> Self {
        let strategy: &Strategy = &settings.strategy;
        // Stronger contractors pay where the solutions are points, but not along a boundary.
        let has_pruner = !strategy.is_default() || context.newton.is_some();
        Self {
            method: settings.method,
            pruner: has_pruner.then(|| strategy.pruner()),
            scopes: Scopes::default(),
            open: Vec::new(),
            found: Proofs::default(),
            remembers: settings.remembers_complements,
            inherited: Vec::new(),
            best_constraint: None,
            complement: Vec::new(),
            trial: Vec::new(),
            facets: Facets::default(),
            // Facets cut anywhere, also between two whole values.
            fits_facets: !has_pruner && !context.problem.structure().has_whole,
        }
    }

    /// An open constraint, and a part of the box checked outside which it holds.
    pub fn best_complement(&self) -> Option<(usize, &[Interval])> {
        self.best_constraint
            .map(|constraint| (constraint, &self.complement[..]))
    }

    /// Narrows a box, and checks what is left: by evaluation, and then by complementary boxing.
    pub fn reduce_and_check(
        &mut self,
        context: &mut Context,
        sides: Sides,
        bounds: &mut [Interval],
    ) -> Verdict {
        if self.fits_facets {
            let verdict = self.evaluate(context, bounds);
            if verdict != Verdict::Undecided {
                return verdict;
            }
            if !self.reduce_by_facets(context, sides, bounds) {
                return Verdict::Violated;
            }
        }
        if !self.facets.are_tight
            && (!self.reduce(context, sides, bounds)
                || self.evaluate(context, bounds) == Verdict::Violated)
        {
            return Verdict::Violated;
        }
        self.box_complements(context, sides, bounds);
        self.verdict()
    }

    fn verdict(&self) -> Verdict {
        if self.open.is_empty() {
            Verdict::Satisfied
        } else {
            Verdict::Undecided
        }
    }

    /// Domain reduction by the pruner or by propagation. Returns false if the box holds no
    /// solution.
    fn reduce(&mut self, context: &mut Context, sides: Sides, bounds: &mut [Interval]) -> bool {
        bounds.clone_into(&mut self.trial);
        let is_kept = match &mut self.pruner {
            Some(pruner) => pruner.prune(&mut self.trial, context),
            None => context.propagate(&mut self.trial),
        };
        if is_kept {
            self.adopt_trial(&context.problem, sides, bounds);
        }
        is_kept
    }

    /// Domain reduction by facets, after an evaluation.
    fn reduce_by_facets(
        &mut self,
        context: &mut Context,
        sides: Sides,
        bounds: &mut [Interval],
    ) -> bool {
        let Context {
            problem,
            evaluation,
            ..
        } = context;
        bounds.clone_into(&mut self.trial);
        let is_kept =
            self.facets.fit(problem, evaluation, &self.open) && self.facets.reduce(&mut self.trial);
        if is_kept {
            self.adopt_trial(problem, sides, bounds);
        }
        is_kept
    }

    fn adopt_trial(&mut self, problem: &Problem, sides: Sides, bounds: &mut [Interval]) {
        self.restore_other_sides(problem, sides, bounds);
        bounds.copy_from_slice(&self.trial);
        debug_assert!(problem.system.has_whole_ends(bounds));
    }

    /// Gives the trial back the sides of `bounds` that are not to be contracted.
    fn restore_other_sides(&mut self, problem: &Problem, sides: Sides, bounds: &[Interval]) {
        if sides == Sides::Active {
            for (variable, &side) in bounds.iter().enumerate() {
                if !is_active(problem, variable, side) {
                    self.trial[variable] = side;
                }
            }
        }
    }

    /// Sorts the running constraints into the proved and the open, by their ranges.
    fn evaluate(&mut self, context: &mut Context, bounds: &[Interval]) -> Verdict {
        let Context {
            problem,
            evaluation,
            ..
        } = context;
        problem.enclose(evaluation, bounds);
        self.open.clear();
        self.found.proved.clear();
        self.found.complements.clear();
        self.best_constraint = None;
        for (constraint, _) in problem.running() {
            match evaluation.verdict(&problem.system, constraint) {
                Verdict::Violated => return Verdict::Violated,
                Verdict::Undecided => self.open.push(constraint),
                Verdict::Satisfied => {
                    mark_proved(&mut self.found.proved, &problem.system, constraint)
                }
            }
        }
        self.verdict()
    }

    /// Closes the open constraints whose complementary box is empty, and finds the best among the
    /// others.
    fn box_complements(&mut self, context: &mut Context, sides: Sides, bounds: &[Interval]) {
        let stops_at_first = matches!(
            self.method,
            PavingMethod::Dmbc | PavingMethod::DmbcPlus | PavingMethod::Uca5
        );
        let (mut place, mut least_share) = (0, 1.0);
        while let Some(&constraint) = self.open.get(place) {
            // An equation has no complementary box.
            if failing_values(context.system(), constraint).is_none() {
                place += 1;
                continue;
            }
            if !self.box_complement(context, sides, constraint, bounds) {
                self.found.proved.insert(constraint);
                self.open.remove(place);
                continue;
            }
            let share = share_of(bounds, &self.trial);
            if self.remembers && self.trial != bounds {
                self.found
                    .complements
                    .push((constraint, self.trial.clone()));
            }
            if share < least_share {
                (least_share, self.best_constraint) = (share, Some(constraint));
                std::mem::swap(&mut self.complement, &mut self.trial);
            }
            if stops_at_first {
                return;
            }
            place += 1;
        }
    }

    /// Makes the trial a box outside which `constraint` holds on `bounds`. Returns false if it
    /// holds throughout.
    ///
    /// Contracting the negation, as Vu does, would also drop the points where the constraint is
    /// undefined, and so call them feasible. It is therefore done only where evaluation has shown
    /// that there are none.
    fn box_complement(
        &mut self,
        context: &mut Context,
        sides: Sides,
        constraint: usize,
        bounds: &[Interval],
    ) -> bool {
        let Context {
            problem,
            evaluation,
            propagator,
            ..
        } = context;
        bounds.clone_into(&mut self.trial);
        if let Ok(place) = self
            .inherited
            .binary_search_by_key(&constraint, |each| each.0)
        {
            for (side, &known) in self.trial.iter_mut().zip(&self.inherited[place].1) {
                *side = side.intersection(known);
            }
            if self.trial.iter().any(|side| side.is_empty()) {
                return false;
            }
        }
        let slot = problem.slot_of(constraint);
        let is_defined = evaluation.regularity(slot) >= Regularity::Defined;
        let Some(failing) = failing_values(&problem.system, constraint).filter(|_| is_defined)
        else {
            self.restore_other_sides(problem, sides, bounds);
            return true;
        };
        if self
            .facets
            .of(constraint)
            .is_some_and(|facet| !self.facets.keep_failing(facet, &mut self.trial))
        {
            return false;
        }
        let contract = |problem: &mut _| propagator.contract(problem, &mut self.trial);
        let is_kept = self.facets.are_tight
            || self
                .scopes
                .with_negation(problem, (constraint, failing), contract);
        if is_kept {
            self.restore_other_sides(problem, sides, bounds);
        }
        is_kept
    }
}
