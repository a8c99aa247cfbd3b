//! The default strategy.

use super::gain::bits_gained;
use super::{Context, Contractor, Isolation, Outcome};
use constraint_interval::Interval;

/// What the default may use beside propagation. Switching one off shows what it is worth.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Techniques {
    pub relaxation: bool,
    pub shaving: bool,
    pub newton: bool,
}

impl Default for Techniques {
    fn default() -> Self {
        Self { relaxation: true, shaving: true, newton: true }
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Automatic {
    techniques: Techniques,
    before: Vec<Interval>,
}

impl Contractor for Automatic {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        Outcome::kept_if(self.prune(bounds, context))
    }
}

impl Automatic {
    pub fn new(techniques: Techniques) -> Self {
        Self { techniques, ..Self::default() }
    }

    fn prune(&mut self, bounds: &mut [Interval], context: &mut Context) -> bool {
        let Context { problem, propagator, relaxation, newton, .. } = context;
        if !propagator.contract(problem, bounds) {
            return false;
        }
        loop {
            bounds.clone_into(&mut self.before);
            if self.techniques.relaxation
                && bounds.len() <= 400
                && !(relaxation.tighten(problem, propagator) && propagator.run(problem))
            {
                return false;
            }
            bounds.copy_from_slice(propagator.bounds(problem));
            if let Some(newton) =
                newton.as_mut().filter(|newton| self.techniques.newton && problem.runs(&newton.square))
            {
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
