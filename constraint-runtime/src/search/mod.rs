//! Branch and prune. One driver and one frontier serve every kind of search.

mod bisect;
mod crowds;
mod driver;
mod frontier;
mod ordering;
#[cfg(feature = "threads")]
mod parallel;
mod resolution;
mod roots;
mod statistics;
mod status;

pub(crate) use driver::{Explorer, Search};
pub(crate) use frontier::Order;
pub(crate) use roots::{Cover, RootFinder};
pub use statistics::Statistics;
pub use status::Status;
