//! The calls that start a search. Each hands over at once to code that is not generic over the
//! model.

use super::builder::Solver;
use super::lazy::LazySolutions;
use super::workspace::Workspace;
use super::{optimum, paving, proof};
use crate::clock::Instant;
use crate::error::Error;
use crate::model::{HasClaim, HasObjective, Model, System, static_structure};
use crate::ranges::Output;
use crate::results::{Optimum, OutputRange, Paving, Proof, Solutions};

impl Solver {
    /// Finds boxes that together hold every solution of `model`, each with what is proved about it.
    ///
    /// # Errors
    /// If a setting or a param is out of range, a checkpoint cannot be used, or MPI ranks cannot
    /// work together.
    pub fn solve<M: Model>(&self, model: &M) -> Result<Solutions<M>, Error> {
        self.workspace().into_solutions(model)
    }

    /// Makes a workspace with these settings, in which a model can be solved again and again
    /// without allocating.
    pub fn workspace<M: Model>(&self) -> Workspace<M> {
        Workspace::new(self.settings.clone())
    }

    /// Like [`Self::solve`], but searches only while the next box is asked for, and yields each
    /// root once as it is found. All its boxes together hold every solution. The time limit counts
    /// from this call.
    ///
    /// `Unknown` boxes come last, with those around one point merged, unless there are thousands.
    /// If a limit stops the search, the `Pending` boxes follow.
    ///
    /// # Errors
    /// If a setting or a param is out of range, or a checkpoint or a world is set.
    pub fn solve_lazily<M: Model>(&self, model: &M) -> Result<LazySolutions<M>, Error> {
        LazySolutions::start(&self.settings, System::of(model)?)
    }

    /// Covers the solutions of `model` with inner boxes, which hold nothing else, and undecided
    /// boxes.
    ///
    /// The default precision suits the size of the domain: in two variables it is about a
    /// thousandth of each side, and in three a hundredth. In a direction in which the region may be
    /// unbounded, it grows far from 0.
    ///
    /// # Errors
    /// If a setting or a param is out of range, a checkpoint cannot be used, or MPI ranks cannot
    /// work together.
    pub fn pave<M: Model>(&self, model: &M) -> Result<Paving<M>, Error> {
        paving::pave(&self.settings, System::of(model)?).map(Paving::new)
    }

    /// Encloses the infimum or the supremum of the model's objective, and finds a solution that
    /// comes within the [gap](Self::gap) of it. It ignores [`precision`](Self::precision).
    ///
    /// # Errors
    /// If a run-time model has no objective, a setting or a param is out of range, a checkpoint
    /// cannot be used, or MPI ranks cannot work together.
    pub fn optimize<M: HasObjective>(&self, model: &M) -> Result<Optimum<M>, Error> {
        let start = Instant::now();
        optimum::optimize(&self.settings, System::of(model)?, start).map(Optimum::new)
    }

    /// Like [`Self::optimize`], but also encloses every point at which the optimum is attained: see
    /// [`Optimum::optimizers`].
    ///
    /// # Errors
    /// If a run-time model has no objective, a setting or a param is out of range, or a checkpoint
    /// or a world is set.
    pub fn optimize_all<M: HasObjective>(&self, model: &M) -> Result<Optimum<M>, Error> {
        let start: Instant = Instant::now();
        optimum::optimize_all(&self.settings, System::of(model)?, start).map(Optimum::new)
    }

    /// Shows that each claim of `model` is defined and true at every solution of its constraints,
    /// or finds a solution at which one is not. It ignores the precision and the gap, and relaxes
    /// no equation.
    ///
    /// # Errors
    /// If a run-time model has no claim, a setting or a param is out of range, or a checkpoint or a
    /// world is set.
    pub fn prove<M: HasClaim>(&self, model: &M) -> Result<Proof<M>, Error> {
        let start: Instant = Instant::now();
        proof::prove(&self.settings, &System::of(model)?, start).map(Proof::new)
    }

    /// Finds the range of the output called `name` over all solutions at which it is defined, each
    /// end to within the [gap](Self::gap). The model's objective plays no part.
    ///
    /// It minimises and then maximises. The two searches share the time limit, and have the other
    /// limits each.
    ///
    /// # Errors
    /// If the model has no such output, a setting or a param is out of range, or a checkpoint or a
    /// world is set.
    pub fn range<M: Model>(&self, model: &M, name: &str) -> Result<OutputRange<M>, Error> {
        let start = Instant::now();
        let system = System::of(model)?;
        self.settings.check_local()?;
        let output = Output::named(system, static_structure::<M>(), name)?;
        let [minimum, maximum] = optimum::optimize_both_ways(&self.settings, &output, start)?;
        Ok(OutputRange::new(output.name, minimum, maximum))
    }
}
