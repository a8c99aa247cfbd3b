//! The entry points of the model macros. Use them through `constraint-runtime`.
