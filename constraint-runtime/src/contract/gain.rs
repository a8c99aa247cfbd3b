//! How much a contractor shrank a box.

use constraint_interval::{Interval, rough_width};

/// The number of bisections that would have taken as much volume from `before`. Sides no wider than `precision` count
/// for nothing, and no side for more than a few.
pub(crate) fn bits_gained(before: &[Interval], after: &[Interval], precision: f64) -> f64 {
    const LARGEST_FACTOR: f64 = 16.0;
    let (mut factor, mut bits) = (1.0, 0.0);
    for (&old, &new) in before.iter().zip(after) {
        let (old, new) = (rough_width(old), rough_width(new));
        if old > new && old > precision {
            factor *= (old / new).min(LARGEST_FACTOR);
            if factor > 1e300 {
                bits += rough_log2(std::mem::replace(&mut factor, 1.0));
            }
        }
    }
    bits + rough_log2(factor)
}

/// Exact at powers of two and linear between them. Unlike the platform's logarithm, it is the same everywhere.
fn rough_log2(value: f64) -> f64 {
    (value.to_bits() - 1_f64.to_bits()) as f64 / (1_u64 << 52) as f64
}
