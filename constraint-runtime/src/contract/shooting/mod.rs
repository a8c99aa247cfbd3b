//! Shooting: where one or two variables fix all others through a chain of equations, as in a
//! boundary value problem, only those few are searched.

mod pass;
mod search;
mod tearing;

pub(super) use search::{Shooter, Shot};
