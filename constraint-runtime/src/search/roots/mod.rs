//! The search for all solutions.

mod algebraic;
mod clouds;
mod counting;
mod cover;
mod cut_test;
mod degree;
mod eliminating;
mod existence;
mod finder;
mod findings;
mod finer;
mod implied;
mod listing;
mod logic;
mod merge_undecided;
mod mixed;
mod ordering;
mod projection;
mod prover;
mod refiner;
#[cfg(feature = "serde")]
mod saved;
mod scales;
mod shortcuts;
mod stall;
mod stream;
mod taylor_test;
mod univariate;
mod widening;

pub(crate) use cover::Cover;
pub(crate) use existence::holds_a_solution;
pub(crate) use finder::RootFinder;
pub(crate) use stream::Stream;
