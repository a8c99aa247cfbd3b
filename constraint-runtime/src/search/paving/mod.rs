//! The search that paves a feasible region (Vu 2005, chapter 4).

mod checker;
mod facets;
mod findings;
mod grid;
mod logic;
mod method;
mod paver;
mod precision;
#[cfg(feature = "serde")]
mod saved;
mod scopes;
mod settling;
mod slabs;
mod staircase;

pub use method::PavingMethod;
pub(crate) use method::PavingSettings;
pub(crate) use paver::Paver;
