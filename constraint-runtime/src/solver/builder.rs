//! The solver, and the methods that change its settings.

use super::settings::Settings;
use crate::contract::{CancelToken, Strategy};
use crate::search::{Bisector, Gap, Listener, PavingMethod, Progress, SearchOrder};
use std::time::Duration;

/// Solves models. Without settings, it picks a good strategy for each by itself.
#[derive(Clone, Debug, Default)]
#[must_use]
pub struct Solver {
    pub(super) settings: Settings,
}

impl Solver {
    /// The default settings.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the absolute width at which a side is no longer split, and to which proved roots are
    /// narrowed where arithmetic allows. Solving may go finer to finish a proof. By default each
    /// variable gets a precision that suits its domain, and a curve or a region is covered
    /// coarsely. [`Self::optimize`] ignores it, and stops at the [gap](Self::gap).
    pub fn precision(mut self, precision: f64) -> Self {
        self.settings.precision = Some(precision);
        self
    }

    /// Sets the most threads to use. By default, a search that is not small uses all of rayon's
    /// current pool.
    pub fn threads(mut self, threads: usize) -> Self {
        self.settings.threads = threads;
        self
    }

    /// Stops a search after this long. What is left of it is returned as
    /// [`Pending`](crate::Status::Pending).
    pub fn time_limit(mut self, limit: Duration) -> Self {
        self.settings.time_limit = Some(limit);
        self
    }

    /// Stops a search once this call has explored so many boxes. On one thread it stops at the same
    /// place every time.
    pub fn node_limit(mut self, nodes: u64) -> Self {
        self.settings.node_limit = Some(nodes);
        self
    }

    /// Stops a search once so many boxes are proved to hold a solution: `Unique` and `Inner` ones
    /// when solving, inner ones when paving. The last node of each thread may add a few more.
    /// Optimising keeps only its best solution, so there 1 stops at the first, and a higher limit
    /// is never reached.
    pub fn solution_limit(mut self, solutions: usize) -> Self {
        self.settings.solution_limit = Some(solutions);
        self
    }

    /// Stops a search once it stores so many boxes, found and waiting together. The default is what
    /// fits in 1 GiB, and for solving two million at most. `usize::MAX` lifts it.
    pub fn box_limit(mut self, boxes: usize) -> Self {
        self.settings.box_limit = Some(boxes);
        self
    }

    /// Stops a search as soon as `token` is cancelled.
    pub fn cancel_token(mut self, token: CancelToken) -> Self {
        self.settings.token = Some(token);
        self
    }

    /// Calls `callback` about ten times a second while a search runs, and once when it ends. It
    /// runs on the thread that called the solver, between nodes, and the search waits for it.
    pub fn on_progress(mut self, callback: impl Fn(&Progress) + Send + Sync + 'static) -> Self {
        self.settings.listener = Some(Listener::new(callback));
        self
    }

    /// Keeps the state of a search in the file at `path`: at the start, [every so
    /// often](Self::checkpoint_interval), and at the end, whether it is complete or stopped. If the
    /// file exists, the search goes on from it. Needs the feature `serde`.
    ///
    /// The file is replaced in one step and never removed. One that is damaged, or belongs to
    /// another model, other params, another call or other tolerances, gives
    /// [`Error::Checkpoint`](crate::Error::Checkpoint), as does a new one that cannot be written. A
    /// save that fails later does not stop the search: see
    /// [`Solutions::failed_save`](crate::Solutions::failed_save).
    #[cfg(feature = "serde")]
    pub fn checkpoint(mut self, path: impl Into<std::path::PathBuf>) -> Self {
        self.settings.checkpoint = Some(path.into());
        self
    }

    /// Sets the time between two saves of the [checkpoint](Self::checkpoint), which is a minute by
    /// default.
    #[cfg(feature = "serde")]
    pub fn checkpoint_interval(mut self, interval: Duration) -> Self {
        self.settings.checkpoint_interval = interval;
        self
    }

    /// Shares each search between all ranks of `world`, which must make the same calls in the same
    /// order. Needs the feature `mpi`.
    ///
    /// Rank 0 gets the result, and only its limits, token, callback and checkpoint count. The other
    /// ranks get the whole domain as pending, with
    /// [`StopReason::NotRankZero`](crate::StopReason::NotRankZero).
    #[cfg(feature = "mpi")]
    pub fn world(mut self, world: &crate::search::ranks::World) -> Self {
        self.settings.world = Some(world.clone());
        self
    }

    /// Sets how boxes are contracted.
    pub fn strategy(mut self, strategy: Strategy) -> Self {
        self.settings.strategy = strategy;
        self
    }

    /// Sets how the side to split is chosen.
    pub fn bisector(mut self, bisector: Bisector) -> Self {
        self.settings.bisector = bisector;
        self
    }

    /// Sets the order in which [`Self::solve`] takes the waiting boxes.
    pub fn search_order(mut self, order: SearchOrder) -> Self {
        self.settings.order = order;
        self
    }

    /// Sets how far apart the bounds of an optimum may stay: [`Self::optimize`] stops when their
    /// distance is at most `absolute`, or at most `relative` times the one nearer to zero. Either
    /// may be 0.
    ///
    /// By default both are 1e-6 at most, and less where the objective is small or hardly varies, so
    /// that its units do not matter.
    pub fn gap(mut self, absolute: f64, relative: f64) -> Self {
        self.settings.gap = Some(Gap { absolute, relative });
        self
    }

    /// Makes [`Self::optimize`] read each equation `a == b` as `abs(a - b) <= epsilon`.
    ///
    /// That is another problem, whose optimum may be better than the model's. Its points are easier
    /// to prove feasible, which helps where equations are redundant or singular.
    /// [`Optimum::relaxed_by`](crate::Optimum::relaxed_by) tells that it was used.
    pub fn relax_equations(mut self, epsilon: f64) -> Self {
        self.settings.relaxation = Some(epsilon);
        self
    }

    /// For this project's tests alone: a search takes up at once the methods that a small
    /// problem would never reach.
    #[doc(hidden)]
    pub fn __eager(mut self) -> Self {
        self.settings.is_eager = true;
        self
    }

    /// Sets the search that [`Self::pave`] uses.
    pub fn paving_method(mut self, paving_method: PavingMethod) -> Self {
        self.settings.paving_method = paving_method;
        self
    }

    /// Sets whether the parts of a box start from its complementary boxes when they
    /// [pave](Self::pave), as in Vu's option `MEM`. By default they do not.
    pub fn remember_complements(mut self, remembers: bool) -> Self {
        self.settings.remembers_complements = remembers;
        self
    }

    /// Sets how many sides of a box may be left to split for [`PavingMethod::Uca6Plus`] to cut it
    /// into a grid: Vu's `D_stop`. The default is 1, and 0 means no grid.
    pub fn grid_dimensions(mut self, dimensions: usize) -> Self {
        self.settings.grid_dimensions = dimensions;
        self
    }
}
