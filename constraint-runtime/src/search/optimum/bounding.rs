//! Contracts a box under the cut on the cost, and bounds the cost from below.

use super::goal::Goal;
use crate::contract::{Context, bits_gained};
use constraint_interval::{Interval, point, span, times_point};

/// The dense simplex is too slow beyond this many variables.
const LARGEST_PROGRAM: usize = 400;

#[derive(Debug, Default)]
pub(super) struct Bounder {
    /// Where the relaxation is cheapest, or else some point of the box.
    pub start: Vec<f64>,
    costs: Vec<f64>,
    symbols: Vec<Interval>,
    before: Vec<Interval>,
}

// As in propagation, false means that the box holds no solution under the cut.
impl Bounder {
    /// Propagates, and solves the relaxation for the cost. Leaves the result in the propagator.
    pub fn bound(&mut self, context: &mut Context, goal: &Goal, bounds: &mut [Interval]) -> bool {
        let is_kept = context.propagator.contract(&mut context.problem, bounds);
        self.start.clear();
        self.start.extend(bounds.iter().map(|&side| typical_point(side)));
        is_kept && (bounds.len() > LARGEST_PROGRAM || self.minimize(context, goal))
    }

    /// After [`Self::bound`], narrows the propagator's box for as long as that pays.
    pub fn tighten(&mut self, context: &mut Context, goal: &Goal) -> bool {
        while context.problem.system.dimension() <= LARGEST_PROGRAM && !context.problem.meter.is_stopped() {
            let Context { problem, propagator, relaxation, .. } = context;
            propagator.bounds(problem).clone_into(&mut self.before);
            if !(relaxation.tighten(problem, propagator) && propagator.run(problem) && self.minimize(context, goal)) {
                return false;
            }
            let Context { problem, propagator, .. } = context;
            if bits_gained(&self.before, propagator.bounds(problem), problem.precision) < 1.0 {
                break;
            }
        }
        true
    }

    fn minimize(&mut self, context: &mut Context, goal: &Goal) -> bool {
        let Context { problem, propagator, relaxation, .. } = context;
        if !relaxation.load(problem, &propagator.ranges.slots) {
            return false;
        }
        let (system, simplex, forms) = (&problem.system, &mut relaxation.simplex, &relaxation.linearization.forms);
        self.costs.clear();
        self.costs.resize(system.structure.affine_chain().column_count, 0.0);
        for (symbol, coefficient) in relaxation.linearization.terms(system, goal.slot) {
            self.costs[symbol] = goal.sign() * coefficient;
        }
        let before = simplex.work();
        let least = simplex.minimize(&self.costs);
        problem.meter.spend((simplex.work() - before) / 2);
        let Some(least) = least else { return false };
        for ((start, form), symbol) in self.start.iter_mut().zip(forms).zip(simplex.point()) {
            *start = if form.spread > 0.0 { form.centre + form.spread * symbol } else { typical_point(form.range) };
        }
        let form = forms[goal.slot];
        if !form.error.is_finite() {
            return true;
        }
        // The cost is its linear part plus a member of this.
        let rest = point(goal.sign() * form.centre) + span(-form.error, form.error);
        let cost = goal.orient(form.range).intersection(span(least, f64::INFINITY) + rest);
        self.symbols.clear();
        self.symbols.resize(self.start.len(), span(-1.0, 1.0));
        if cost.is_empty() || !simplex.tighten_by_cost((cost - rest).sup(), &mut self.symbols) {
            return false;
        }
        let is_kept = self.symbols.iter().zip(forms).enumerate().all(|(variable, (&symbol, form))| {
            form.spread == 0.0
                || propagator.narrow(problem, variable, point(form.centre) + times_point(symbol, form.spread))
        });
        is_kept && propagator.narrow(problem, goal.slot, goal.orient(cost)) && propagator.run(problem)
    }
}

/// The middle of a side, or a moderate member of an unbounded one.
fn typical_point(side: Interval) -> f64 {
    let (lo, hi) = (side.inf(), side.sup());
    match (lo.is_finite(), hi.is_finite()) {
        (true, false) => (lo + lo.abs() + 1.0).min(f64::MAX),
        (false, true) => (hi - hi.abs() - 1.0).max(f64::MIN),
        _ => side.mid(),
    }
}
