//! The checked model, where the front ends meet. Loops are unrolled, names resolved and constants
//! folded, so no later stage can fail or knows where the model came from.

mod builder;
mod constant;
mod definedness;
mod digest;
mod fingerprint;
pub(crate) mod fold;
mod formulas;
mod limits;
mod logic;
mod model;
mod outcome;
mod quantifiers;
#[cfg(test)]
mod tests;
mod unused;

pub use builder::{Builder, Dependence, Undefined, Unsatisfiable};
pub use constant::Constant;
pub use formulas::Formula;
pub use limits::{MAX_NESTING, MAX_SCALARS, MAX_STEPS, TooLarge};
pub use model::{
    Chain, Condition, Constraint, Domain, Expr, ExprId, Model, Objective, Quantified, Relation,
};
pub use outcome::{Checked, Origin, Sizing};
pub use unused::Unused;
