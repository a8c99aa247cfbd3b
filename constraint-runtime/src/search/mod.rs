//! Branch and prune. One driver and one frontier serve every kind of search.

mod bisect;
mod control;
mod crowds;
mod driver;
mod feasible;
mod frontier;
mod gate;
mod mixed;
mod optimum;
mod ordering;
#[cfg(feature = "threads")]
mod parallel;
mod paving;
mod progress;
mod resolution;
mod roots;
mod splitter;
mod statistics;
mod status;

pub(crate) use control::Control;
pub use control::StopReason;
pub(crate) use driver::{Explorer, Search};
pub(crate) use frontier::Order;
pub use frontier::SearchOrder;
pub(crate) use optimum::{Gap, Goal, Incumbent, Optimizer};
pub use paving::PavingMethod;
pub(crate) use paving::{Paver, PavingSettings};
pub(crate) use progress::Listener;
pub use progress::Progress;
pub(crate) use roots::{Cover, RootFinder};
pub use splitter::Bisector;
pub use statistics::Statistics;
pub use status::Status;
