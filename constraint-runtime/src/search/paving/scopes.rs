//! The partial DAGs of a paving. Making one takes time in proportion to the model, so they are
//! kept.

use crate::contract::Problem;
use crate::model::{Comparison, Scope, System};
use crate::search::proofs::ConstraintSet;
use constraint_interval::{Interval, span};
use std::mem::swap;

/// How many sets of running constraints are kept. A depth-first search comes back to the same few.
const KEPT: usize = 64;

/// The values of a constraint's slot at which it may fail, with their limit points. Only an
/// inequality has a complement that is worth contracting.
pub(super) fn failing_values(system: &System, constraint: usize) -> Option<Interval> {
    let target = system.targets[constraint];
    match target.comparison {
        Comparison::AtMost | Comparison::Below => Some(span(target.bound.inf(), f64::INFINITY)),
        Comparison::AtLeast | Comparison::Above => {
            Some(span(f64::NEG_INFINITY, target.bound.sup()))
        }
        Comparison::Equal | Comparison::Whole => None,
    }
}

/// Adds a constraint to the `proved`, if it may be dropped. Newton's method counts on every
/// equation.
#[inline]
pub(super) fn mark_proved(proved: &mut ConstraintSet, system: &System, constraint: usize) {
    if failing_values(system, constraint).is_some() {
        proved.insert(constraint);
    }
}

#[derive(Debug, Default)]
pub(super) struct Scopes {
    /// The constraints that the problem's own scope leaves out.
    proved: ConstraintSet,
    /// Other scopes, each with what it leaves out.
    spare: Vec<(ConstraintSet, Scope)>,
    /// The place in `spare` that is given up next.
    oldest: usize,
    /// For each constraint that has needed it, the scope of its negation.
    negated: Vec<Option<Scope>>,
}

impl Scopes {
    /// Makes `problem` run the constraints that are not `proved`.
    #[inline]
    pub fn leave_out(&mut self, problem: &mut Problem, proved: &ConstraintSet) {
        if *proved != self.proved {
            let place = self.spare.iter().position(|spare| spare.0 == *proved);
            let place = place.unwrap_or_else(|| self.make(&problem.system, proved));
            swap(&mut self.spare[place].0, &mut self.proved);
            swap(&mut self.spare[place].1, &mut problem.scope);
        }
    }

    fn make(&mut self, system: &System, proved: &ConstraintSet) -> usize {
        let place = self.oldest;
        self.oldest = (place + 1) % KEPT;
        if place == self.spare.len() {
            self.spare.push(Default::default());
        }
        self.spare[place].0.clone_from(proved);
        self.spare[place].1.select(
            system,
            |constraint| {
                !proved.contains(constraint) || failing_values(system, constraint).is_none()
            },
            [],
        );
        place
    }

    /// Runs `action` on the problem whose one constraint is that the slot of `constraint` lies in
    /// `failing`.
    pub fn with_negation<T>(
        &mut self,
        problem: &mut Problem,
        (constraint, failing): (usize, Interval),
        action: impl FnOnce(&mut Problem) -> T,
    ) -> T {
        let system = &problem.system;
        self.negated.resize_with(system.targets.len(), || None);
        let scope = self.negated[constraint].get_or_insert_with(|| {
            let (mut scope, slot) = (
                Scope::default(),
                system.structure.tables.constraints[constraint].slot,
            );
            scope.select(system, |_| false, [slot]);
            scope.limits[slot] = failing;
            scope
        });
        swap(scope, &mut problem.scope);
        let result = action(problem);
        swap(scope, &mut problem.scope);
        result
    }
}
