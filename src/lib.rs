//! Compiles and runs the examples in the README and under `docs/`.
