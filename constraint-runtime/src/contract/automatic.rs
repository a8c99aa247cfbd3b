//! The default strategy.

use super::gain::bits_gained;
use super::{Context, Contractor, Isolation, Outcome};
use constraint_interval::Interval;

#[derive(Clone, Debug, Default)]
pub(crate) struct Automatic {
    before: Vec<Interval>,
}

impl Contractor for Automatic {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        Outcome::kept_if(self.prune(bounds, context))
    }
}

impl Automatic {
    fn prune(&mut self, bounds: &mut [Interval], context: &mut Context) -> bool {
        let Context { problem, propagator, relaxation, newton, .. } = context;
        if !propagator.contract(problem, bounds) {
            return false;
        }
        loop {
            bounds.clone_into(&mut self.before);
            if bounds.len() <= 400 && !(relaxation.tighten(problem, propagator) && propagator.run(problem)) {
                return false;
            }
            bounds.copy_from_slice(propagator.bounds(problem));
            if let Some(newton) = newton {
                match newton.isolate(problem, bounds) {
                    Isolation::Empty => return false,
                    Isolation::Root => return true,
                    Isolation::Undecided if propagator.narrow_all(problem, bounds) => {}
                    Isolation::Undecided => return false,
                }
            }
            bounds.copy_from_slice(propagator.bounds(problem));
            if bits_gained(&self.before, bounds, problem.precision) < 1.0 || problem.meter.is_stopped() {
                return true;
            }
        }
    }
}
