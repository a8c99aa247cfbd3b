//! Two lanes in a NEON register, with the results of the SSE2 instructions.

use super::lanes::Lanes;
use std::arch::aarch64::*;
use std::mem::transmute;

/// A NEON register.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Register(float64x2_t);

macro_rules! instructions {
    ($($name:ident($this:ident $(, $other:ident)?): $result:expr;)*) => {$(
        #[inline(always)]
        fn $name(self $(, $other: Self)?) -> Self {
            let $this: Self = self;
            // SAFETY: this module is compiled only for targets with NEON.
            unsafe { $result }
        }
    )*};
}

impl Register {
    #[inline(always)]
    fn bits(self) -> uint64x2_t {
        // SAFETY: both types are two words, and any bits are valid in either.
        unsafe { transmute::<float64x2_t, uint64x2_t>(self.0) }
    }

    #[inline(always)]
    fn from_bits(bits: uint64x2_t) -> Self {
        // SAFETY: both types are two words, and any bits are valid in either.
        Self(unsafe { transmute::<uint64x2_t, float64x2_t>(bits) })
    }
}

impl Lanes for Register {
    instructions! {
        add(a, b): Self(vaddq_f64(a.0, b.0));
        sub(a, b): Self(vsubq_f64(a.0, b.0));
        mul(a, b): Self(vmulq_f64(a.0, b.0));
        div(a, b): Self(vdivq_f64(a.0, b.0));
        sqrt(a): Self(vsqrtq_f64(a.0));
        // NEON's own minimum and maximum differ in NaN, and in the sign of 0.
        min(a, b): Self(vbslq_f64(vcltq_f64(a.0, b.0), a.0, b.0));
        max(a, b): Self(vbslq_f64(vcgtq_f64(a.0, b.0), a.0, b.0));
        and(a, b): Self::from_bits(vandq_u64(a.bits(), b.bits()));
        or(a, b): Self::from_bits(vorrq_u64(a.bits(), b.bits()));
        xor(a, b): Self::from_bits(veorq_u64(a.bits(), b.bits()));
        and_not(a, b): Self::from_bits(vbicq_u64(b.bits(), a.bits()));
        lt(a, b): Self::from_bits(vcltq_f64(a.0, b.0));
        le(a, b): Self::from_bits(vcleq_f64(a.0, b.0));
        not_le(a, b): Self::from_bits(vceqzq_u64(vcleq_f64(a.0, b.0)));
        unordered(a, b):
            Self::from_bits(vceqzq_u64(vandq_u64(vceqq_f64(a.0, a.0), vceqq_f64(b.0, b.0))));
        shift_into_exponent(a): Self::from_bits(vshlq_n_u64::<52>(a.bits()));
        shift_out_of_exponent(a): Self::from_bits(vshrq_n_u64::<52>(a.bits()));
        swap(a): Self(vextq_f64::<1>(a.0, a.0));
        firsts(a, b): Self(vzip1q_f64(a.0, b.0));
        seconds(a, b): Self(vzip2q_f64(a.0, b.0));
    }

    #[inline(always)]
    fn from_array(lanes: [f64; 2]) -> Self {
        // SAFETY: both types are two floats, in one order on a little-endian target.
        Self(unsafe { transmute::<[f64; 2], float64x2_t>(lanes) })
    }

    #[inline(always)]
    fn to_array(self) -> [f64; 2] {
        // SAFETY: both types are two floats, in one order on a little-endian target.
        unsafe { transmute::<float64x2_t, [f64; 2]>(self.0) }
    }

    #[inline(always)]
    fn signs(self) -> u32 {
        let [first, second] = self.to_array();
        u32::from(first.is_sign_negative()) | u32::from(second.is_sign_negative()) << 1
    }
}
