//! The compiler behind `model!` and `include_model!`. Nothing here is stable: use `constraint-runtime`.

pub mod checked;
pub mod language;
pub mod minibex;
