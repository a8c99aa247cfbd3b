//! CIRD as a generic scheme, on the interpreted graph (Vu 2005, chapter 7). The instance that the
//! default strategy uses runs on the kernels, in `relaxation`.

mod forms;
mod reading;
mod round;
mod scheme;

pub(crate) use reading::residual_forms;
pub(super) use round::Round;
pub use scheme::{CirdScheme, Pruning};
