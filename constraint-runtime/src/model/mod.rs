//! What a model implements, and its evaluation by generated kernels or by the interpreter.

mod builtin;
mod chain;
mod compiled;
mod cost_terms;
mod curve;
mod dot;
mod enclose;
mod evaluation;
mod exact;
mod exact_slots;
mod form;
mod interpreter;
pub mod kernel;
mod late;
pub(crate) mod lifted;
mod linearization;
mod minorant;
mod names;
mod outlined;
mod packing;
mod part;
mod polynomial;
mod program;
mod scope;
mod second_order;
mod separation;
mod structure;
mod system;
mod target;
mod taylor;
mod units;

pub(crate) use builtin::{certain_branch, choice_branches};
#[cfg(feature = "inari")]
pub(crate) use compiled::generated_kernels;
pub(crate) use compiled::static_structure;
pub use compiled::{Compiled, HasClaim, HasObjective, LazyStructure, Model};
pub(crate) use constraint_ir::{Comparison, Node, Step};
pub(crate) use cost_terms::{CostName, CostTerms};
pub(crate) use enclose::enclose_node;
pub(crate) use evaluation::Evaluation;
pub(crate) use exact::Rational;
#[cfg(feature = "dynamic")]
pub(crate) use late::no_structure;
pub use late::{Argument, Planned};
pub(crate) use linearization::Linearization;
pub(crate) use minorant::Minorant;
pub(crate) use names::{Name, lasting};
#[cfg(feature = "dynamic")]
pub(crate) use packing::range_of;
pub use packing::{Pack, Param, Sides};
pub(crate) use polynomial::{
    Equations, Expansion, Number, Quadratic, TERM_WORK, Univariate, WeightedSquare,
};
pub(crate) use scope::{Bits, Scope};
pub(crate) use second_order::{QuadraticModel, SecondOrder};
pub(crate) use separation::{Part, parts_of};
pub use structure::Structure;
pub(crate) use system::System;
pub(crate) use target::{Target, Verdict};
pub(crate) use taylor::TaylorForm;
pub(crate) use units::slot_sizes;
