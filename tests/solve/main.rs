//! `Solver::solve` and the evaluators, from `model!` to the result.

mod check;
mod hard_cases;
mod papers;
mod strategies;
mod thesis;
