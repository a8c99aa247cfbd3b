//! Solving, with memory that is kept from one solve to the next.

use crate::contract::Watch;
use crate::model::System;
use crate::search::{Explorer, RootFinder, Search};
use crate::solutions::Report;
use crate::{Error, Model, Solutions, Solver};
use constraint_interval::Interval;
use std::fmt;
use std::time::Instant;

const DEFAULT_PRECISION: f64 = 1e-8;

/// Solves one model again and again with new params, as a control loop does. Made by [`Solver::workspace`].
///
/// It allocates only to grow, so after the first solves it allocates nothing, unless a search is large enough for
/// threads or leaves several undecided boxes to merge. Each result is the one that [`Solver::solve`] gives.
pub struct Workspace<M> {
    engine: Engine,
    solutions: Solutions<M>,
}

impl<M: Model> Workspace<M> {
    pub(crate) fn new(solver: Solver) -> Self {
        Self { engine: Engine { solver, unbound: System::unbound::<M>, search: None }, solutions: Solutions::new() }
    }

    /// Like [`Solver::solve`]. The result lasts until the next call; clone it to keep it.
    ///
    /// # Errors
    /// If a setting or a param is out of range. The workspace stays usable.
    pub fn solve(&mut self, model: &M) -> Result<&Solutions<M>, Error> {
        self.engine.solve(model.params(), &mut self.solutions.report)?;
        Ok(&self.solutions)
    }

    pub(crate) fn into_solutions(mut self, model: &M) -> Result<Solutions<M>, Error> {
        self.solve(model)?;
        Ok(self.solutions)
    }
}

impl<M> fmt::Debug for Workspace<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace").field("solver", &self.engine.solver).finish_non_exhaustive()
    }
}

/// The part that is not generic, and so is compiled once.
struct Engine {
    solver: Solver,
    unbound: fn() -> System,
    search: Option<Box<Search<RootFinder>>>,
}

impl Engine {
    fn solve(&mut self, params: &[Interval], report: &mut Report) -> Result<(), Error> {
        let start = Instant::now();
        let search = prepare(&mut self.search, &self.solver, self.unbound, params, start)?;
        search.seed();
        report.stop_reason = search.conduct(&self.solver.control, start)?;
        let (finder, frontier) = search.parts();
        finder.finish(frontier, &mut report.cover);
        params.clone_into(&mut report.params);
        report.statistics = search.statistics();
        report.statistics.elapsed = start.elapsed();
        Ok(())
    }
}

/// Makes a search, or readies the last one for new params.
fn prepare<'a>(
    search: &'a mut Option<Box<Search<RootFinder>>>,
    solver: &Solver,
    unbound: fn() -> System,
    params: &[Interval],
    start: Instant,
) -> Result<&'a mut Search<RootFinder>, Error> {
    solver.check_settings()?;
    let search = match search {
        Some(search) => {
            search.explorer().context().problem.system.bind(params)?;
            search
        }
        vacant => {
            let (mut system, watch) = (unbound(), Watch::default());
            system.bind(params)?;
            let precision = solver.precision.unwrap_or(DEFAULT_PRECISION);
            let finder = RootFinder::new(system, precision, &solver.strategy, solver.bisector, &watch);
            vacant.insert(Box::new(Search::new(finder, solver.order.into(), watch)))
        }
    };
    solver.control.arm(&mut search.watch, start);
    search.restart_with(RootFinder::restart);
    Ok(search)
}
