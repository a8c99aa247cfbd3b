//! Limits, lazy solving, saved results, checkpoints and several ranks.

#[cfg(feature = "serde")]
mod checkpoints;
#[cfg(feature = "mpi")]
mod cluster;
#[cfg(feature = "serde")]
mod fixtures;
mod lazy;
mod limits;
mod models;
#[cfg(feature = "serde")]
mod processes;
#[cfg(feature = "serde")]
mod records;
