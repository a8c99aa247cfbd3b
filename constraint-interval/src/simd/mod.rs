//! Vector instructions: the only module with `unsafe`.
//!
//! The kernel and the series are written against [`Lanes`]. Another instruction set needs a file
//! that implements it, and a case of [`Register`].

#![allow(
    unsafe_code,
    reason = "vector instructions have no safe form without a target feature on every caller"
)]

mod avx2;
mod lanes;
#[cfg(all(
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little"
))]
mod neon;
mod scalars;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
mod sse2;

pub use avx2::with_wide_vectors;
pub(crate) use lanes::Lanes;
#[cfg(all(
    target_arch = "aarch64",
    target_feature = "neon",
    target_endian = "little"
))]
pub(crate) use neon::Register;
pub(crate) use scalars::Scalars;
#[cfg(all(target_arch = "x86_64", target_feature = "sse2"))]
pub(crate) use sse2::Register;

/// Other targets have no vector kernel.
#[cfg(not(any(
    all(target_arch = "x86_64", target_feature = "sse2"),
    all(
        target_arch = "aarch64",
        target_feature = "neon",
        target_endian = "little"
    )
)))]
pub(crate) type Register = Scalars;

/// The lanes that this build computes with.
#[cfg(not(feature = "portable"))]
pub(crate) type Pair = Register;
/// The lanes that this build computes with.
#[cfg(feature = "portable")]
pub(crate) type Pair = Scalars;
