//! Branch and prune. One main loop, in `run`, and one frontier serve every kind of search.
//!
//! A kind of search is an [`Explorer`]: `roots`, `paving` or `optimum`. What happens around a
//! search is a [`Hook`](hook::Hook): `threads`, `turns`, `progress`, `saving` and `ranks`.

mod budget;
mod cases;
mod explorer;
mod feasible;
mod frontier;
mod hook;
mod limits;
mod optimum;
mod paving;
mod progress;
mod proofs;
#[cfg(feature = "mpi")]
pub(crate) mod ranks;
mod roots;
pub(crate) mod run;
#[cfg(feature = "serde")]
pub(crate) mod saving;
mod seams;
mod split;
mod state;
mod statistics;
mod status;
mod stop_reason;
#[cfg(feature = "threads")]
pub(crate) mod threads;
mod turns;

pub(crate) use explorer::Explorer;
pub(crate) use frontier::Order;
pub use frontier::SearchOrder;

pub(crate) use limits::Limits;
pub(crate) use optimum::{Gap, Goal, Incumbent, Obstacle, Optimizer};
pub use paving::PavingMethod;
pub(crate) use paving::{Paver, PavingSettings};
pub use progress::Progress;
pub(crate) use progress::{Listener, Reporter};
pub(crate) use roots::{Cover, RootFinder, Stream, holds_a_solution};
pub use split::Bisector;
pub(crate) use state::Search;
pub use statistics::Statistics;
pub use status::Status;
pub use stop_reason::StopReason;
pub(crate) use turns::Turns;
