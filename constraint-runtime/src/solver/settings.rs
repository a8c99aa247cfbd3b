//! Every setting of the solver, with its default and its range.

use crate::contract::{CancelToken, Strategy};
use crate::error::Error;
use crate::search::{Bisector, Gap, Listener, PavingMethod, SearchOrder};
use std::time::Duration;

/// The bytes of all stored boxes, unless a limit on boxes is set.
pub(super) const DEFAULT_MEMORY: usize = 1 << 30;

/// The methods of [`Solver`](crate::Solver) of the same names say what each means.
#[derive(Clone, Debug)]
pub(super) struct Settings {
    // What is sought. Without a precision, each search chooses its own from the problem.
    pub precision: Option<f64>,
    pub gap: Option<Gap>,
    pub relaxation: Option<f64>,

    // How it is sought.
    pub strategy: Strategy,
    pub bisector: Bisector,
    pub order: SearchOrder,
    pub paving_method: PavingMethod,
    pub remembers_complements: bool,
    pub grid_dimensions: usize,
    pub is_eager: bool,

    // When to stop.
    pub time_limit: Option<Duration>,
    pub node_limit: Option<u64>,
    pub solution_limit: Option<usize>,
    pub box_limit: Option<usize>,
    pub token: Option<CancelToken>,

    // Where it runs, and who hears of it.
    pub threads: usize,
    pub listener: Option<Listener>,
    #[cfg(feature = "serde")]
    pub checkpoint: Option<std::path::PathBuf>,
    #[cfg(feature = "serde")]
    pub checkpoint_interval: Duration,
    #[cfg(feature = "mpi")]
    pub world: Option<crate::search::ranks::World>,
}

impl Default for Settings {
    fn default() -> Self {
        Self {
            precision: None,
            gap: None,
            relaxation: None,
            strategy: Strategy::default(),
            bisector: Bisector::Automatic,
            order: SearchOrder::DepthFirst,
            paving_method: PavingMethod::Automatic,
            remembers_complements: false,
            grid_dimensions: 1,
            is_eager: false,
            time_limit: None,
            node_limit: None,
            solution_limit: None,
            box_limit: None,
            token: None,
            threads: usize::MAX,
            listener: None,
            #[cfg(feature = "serde")]
            checkpoint: None,
            #[cfg(feature = "serde")]
            checkpoint_interval: Duration::from_secs(60),
            #[cfg(feature = "mpi")]
            world: None,
        }
    }
}

impl Settings {
    /// Refuses the first setting that is out of range.
    pub fn check(&self) -> Result<(), Error> {
        let require = |holds: bool, name, value: f64, expected| {
            if holds {
                Ok(())
            } else {
                Err(Error::InvalidSetting {
                    name,
                    value: value.to_string(),
                    expected,
                })
            }
        };
        if let Some(precision) = self.precision {
            require(precision > 0.0, "precision", precision, "above zero")?;
        }
        require(
            self.threads > 0,
            "threads",
            self.threads as f64,
            "at least 1",
        )?;
        for half in self.gap.iter().flat_map(|gap| [gap.absolute, gap.relative]) {
            require(
                half >= 0.0 && half.is_finite(),
                "gap",
                half,
                "finite and not negative",
            )?;
        }
        if let Some(epsilon) = self.relaxation {
            require(
                epsilon > 0.0 && epsilon.is_finite(),
                "relax_equations",
                epsilon,
                "finite and above zero",
            )?;
        }
        Ok(())
    }

    /// The same for a call that can be neither saved nor shared between ranks.
    pub fn check_local(&self) -> Result<(), Error> {
        #[cfg(feature = "serde")]
        if self.checkpoint.is_some() {
            return Err(Error::only_for_whole_searches("checkpoint"));
        }
        #[cfg(feature = "mpi")]
        if self.world.is_some() {
            return Err(Error::only_for_whole_searches("world"));
        }
        self.check()
    }
}
