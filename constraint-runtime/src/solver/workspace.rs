//! Solving, with memory that is kept from one solve to the next.

use super::settings::Settings;
use super::{launch, roots};
use crate::clock::Instant;
use crate::error::Error;
use crate::model::{Model, Structure, System};
use crate::results::{Solutions, SolutionsData};
use crate::search::{Explorer, RootFinder, Search, Statistics};
use constraint_interval::Interval;
use std::fmt;
use std::sync::Arc;

/// Solves one model again and again with new params, as a control loop does. Made by
/// [`Solver::workspace`](crate::Solver::workspace).
///
/// It allocates only to grow, so after the first solves it allocates nothing, unless a search is
/// large enough for threads, on however many it runs, or leaves undecided boxes, or has surplus
/// equations to decide exactly. Each result is the one that [`Solver::solve`](crate::Solver::solve)
/// gives.
pub struct Workspace<M> {
    engine: Engine,
    /// It tells which model the search was made for.
    solutions: Option<Solutions<M>>,
}

impl<M: Model> Workspace<M> {
    pub(super) fn new(settings: Settings) -> Self {
        Self {
            engine: Engine {
                settings,
                unbound: System::unbound::<M>,
                search: None,
            },
            solutions: None,
        }
    }

    /// Like [`Solver::solve`](crate::Solver::solve). The result lasts until the next call; clone it
    /// to keep it.
    ///
    /// Run-time models may take turns. The memory is kept for a model and its clones, and made anew
    /// for any other.
    ///
    /// # Errors
    /// If a setting or a param is out of range. The workspace stays usable.
    pub fn solve(&mut self, model: &M) -> Result<&Solutions<M>, Error> {
        let structure = model.__structure();
        let is_other = |last: &mut Solutions<M>| !Arc::ptr_eq(&last.data.structure, structure);
        if self.solutions.take_if(is_other).is_some() {
            self.engine.search = None;
        }
        let solutions = (self.solutions).get_or_insert_with(|| Solutions::new(structure.clone()));
        self.engine.solve_model(model, solutions)?;
        Ok(solutions)
    }

    pub(super) fn into_solutions(mut self, model: &M) -> Result<Solutions<M>, Error> {
        let mut solutions = Solutions::new(model.__structure().clone());
        self.engine.solve_model(model, &mut solutions)?;
        Ok(solutions)
    }
}

impl<M> fmt::Debug for Workspace<M> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Workspace")
            .field("settings", &self.engine.settings)
            .finish_non_exhaustive()
    }
}

/// The part that is not generic, and so is compiled once.
struct Engine {
    settings: Settings,
    unbound: fn(&Arc<Structure>) -> System,
    search: Option<Box<Search<RootFinder>>>,
}

impl Engine {
    fn solve_model<M: Model>(&mut self, model: &M, into: &mut Solutions<M>) -> Result<(), Error> {
        model.__check_params()?;
        self.solve(model.params(), &mut into.data)
    }

    fn solve(&mut self, params: &[Interval], data: &mut SolutionsData) -> Result<(), Error> {
        let start = Instant::now();
        self.settings.check()?;
        let search = match &mut self.search {
            Some(search) => {
                search.explorer().context().problem.system.bind(params)?;
                search
            }
            vacant => {
                let mut system = (self.unbound)(&data.structure);
                system.bind(params)?;
                vacant.insert(roots::new_search(&self.settings, system))
            }
        };
        roots::restart(&self.settings, search, start);
        data.ending = launch::run(&self.settings, search, start)?;
        let (finder, frontier) = search.parts();
        finder.finish(frontier, &mut data.cover);
        params.clone_into(&mut data.params);
        data.statistics = Statistics {
            elapsed: start.elapsed(),
            ..search.statistics()
        };
        Ok(())
    }
}
