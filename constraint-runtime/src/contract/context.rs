//! One thread's view of the model, and the workspaces that its contractors share.

use super::meter::Meter;
use super::newton::Newton;
use super::problem::Problem;
use super::propagation::Propagator;
use super::relaxation::Relaxation;
use super::shaving::Shaver;
use super::shooting::Shooter;
use super::stop::StopSignal;

use crate::error::Error;
use crate::model::{Evaluation, System, Verdict};
use constraint_interval::{Interval, Regularity};

/// The precision outside a search: so fine that it stops nothing, with a square that is still a
/// normal number.
pub(crate) const FINEST_PRECISION: f64 = f64::from_bits((1023 - 511) << 52);
/// What it costs to ask whether to stop.
const STOP_CHECK_WORK: u64 = 20;

/// The model as a [`Contractor`](super::Contractor) sees it.
#[derive(Debug)]
pub struct Context {
    pub(crate) problem: Problem,
    /// For any use that is over before the next contractor runs.
    pub(crate) evaluation: Evaluation,
    pub(crate) propagator: Propagator,
    pub(crate) relaxation: Relaxation,
    pub(crate) shaver: Shaver,
    pub(super) shooter: Shooter,
    /// Only where the equations are as many as the unknowns.
    pub(crate) newton: Option<Newton>,
}

impl Context {
    /// The value of each scalar param, in declaration order.
    pub fn params(&self) -> &[Interval] {
        &self.problem.system.params
    }

    /// The width below which no side needs more narrowing. It is finer than the one that was set
    /// while a search goes on to finish a proof.
    pub fn precision(&self) -> f64 {
        self.problem.precision
    }

    /// For each running constraint: its index, an enclosure of its residual on `bounds`, and how
    /// regular it is there. See [`Evaluator`](crate::Evaluator) for both. Paving and optimising
    /// stop running a constraint once it holds on the whole box.
    ///
    /// # Errors
    /// If `bounds` has the wrong length.
    pub fn residuals<'a>(
        &'a mut self,
        bounds: &[Interval],
    ) -> Result<impl Iterator<Item = (usize, Interval, Regularity)> + use<'a>, Error> {
        self.check_length(bounds)?;
        let Self {
            problem,
            evaluation,
            ..
        } = self;
        problem.enclose(evaluation, bounds);
        Ok(problem.running().map(|(constraint, slot)| {
            (
                constraint,
                problem.residual(constraint, evaluation.values[slot]),
                evaluation.regularity(slot),
            )
        }))
    }

    /// For each running constraint: its index, and the variables that its residual depends on, each
    /// with an enclosure of the derivative on `bounds`. These bound its slopes only where
    /// [`Self::residuals`] finds it continuous.
    ///
    /// # Errors
    /// If `bounds` has the wrong length.
    pub fn jacobian<'a>(
        &'a mut self,
        bounds: &[Interval],
    ) -> Result<
        impl Iterator<Item = (usize, impl Iterator<Item = (usize, Interval)> + use<'a>)> + use<'a>,
        Error,
    > {
        self.check_length(bounds)?;
        self.problem.enclose(&mut self.evaluation, bounds);
        self.problem.differentiate(&mut self.evaluation);
        let (system, evaluation) = (&self.problem.system, &self.evaluation);
        Ok(self.problem.running().map(move |(constraint, slot)| {
            let factor = system.structure.tables.constraints[constraint].factor;
            let row = evaluation.gradient(system, slot);
            (
                constraint,
                row.map(move |(variable, derivative)| {
                    (variable, system.unscaled(factor, derivative))
                }),
            )
        }))
    }

    /// Counts work, in units of about a nanosecond. The other methods count their own.
    pub fn spend(&mut self, work: u64) {
        // No count of a caller's may overflow the meter.
        self.problem.meter.spend(work.min(u32::MAX.into()));
    }

    /// Whether the search is to stop, in which case a contractor should return what it has. Ask it
    /// in any long loop.
    pub fn is_stopped(&mut self) -> bool {
        // Asking is work too, so a loop that counts none still comes to look at the clock.
        self.problem.meter.spend(STOP_CHECK_WORK);
        self.problem.meter.is_stopped()
    }

    /// Runs every constraint of a bound `system`.
    pub(crate) fn new(system: System, precision: f64, signal: &StopSignal) -> Self {
        Self {
            newton: Newton::for_all_equations(&system.structure),
            problem: Problem::new(system, precision, signal),
            evaluation: Evaluation::default(),
            propagator: Propagator::default(),
            relaxation: Relaxation::default(),
            shaver: Shaver::default(),
            shooter: Shooter::default(),
        }
    }

    pub(crate) fn system(&self) -> &System {
        &self.problem.system
    }

    pub(crate) fn meter(&mut self) -> &mut Meter {
        &mut self.problem.meter
    }

    /// Narrows `bounds` by propagation alone. Returns false only if it holds no solution.
    pub(crate) fn propagate(&mut self, bounds: &mut [Interval]) -> bool {
        self.propagator.contract(&mut self.problem, bounds)
    }

    /// Whether the model is small enough for the linear relaxation.
    pub(crate) fn has_relaxation(&self) -> bool {
        Relaxation::fits(&self.problem)
    }

    /// Whether shooting applies to the propagator's box.
    pub(super) fn can_shoot(&mut self) -> bool {
        let bounds: &[Interval] = self.propagator.bounds(&self.problem);
        let square = self.newton.as_ref().map(Newton::square);
        square.is_some_and(|own| {
            self.problem.runs(own) && self.shooter.applies(&self.problem, own, bounds)
        })
    }

    /// Narrows `bounds` by propagation, and then as far as the linear relaxation allows.
    pub(crate) fn tighten(&mut self, bounds: &mut [Interval]) -> bool {
        let Self {
            problem,
            propagator,
            relaxation,
            ..
        } = self;
        let is_kept: bool = propagator.contract(problem, bounds)
            && (!Relaxation::fits(problem)
                || relaxation.tighten(problem, propagator) && propagator.run(problem));
        if is_kept {
            bounds.copy_from_slice(propagator.bounds(problem));
        }
        is_kept
    }

    /// Forgets the last search, after the system has been bound again.
    pub(crate) fn restart(&mut self, signal: &StopSignal) {
        self.problem.scope.select_all(&self.problem.system);
        self.problem.meter = Meter::new(signal);
        if let Some(newton) = &mut self.newton {
            newton.forget();
        }
    }

    pub(crate) fn check_length<T>(&self, entries: &[T]) -> Result<(), Error> {
        Error::unless_length(self.problem.dimension(), entries)
    }

    /// The weakest verdict on `bounds` of the running constraints that are `asked`.
    pub(crate) fn verdict(
        &mut self,
        bounds: &[Interval],
        asked: impl Fn(usize) -> bool,
    ) -> Verdict {
        self.problem.enclose(&mut self.evaluation, bounds);
        let constraints = self
            .problem
            .running()
            .map(|(constraint, _)| constraint)
            .filter(|&constraint| asked(constraint));
        let verdicts =
            constraints.map(|constraint| self.evaluation.verdict(&self.problem.system, constraint));
        verdicts.min().unwrap_or(Verdict::Satisfied)
    }
}
