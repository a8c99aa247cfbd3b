//! The Minibex front end, from the bytes of a file to the checked model.

mod benchmarks;
