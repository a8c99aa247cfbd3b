//! Complex numbers and small matrices, in floating point.

use constraint_interval::{point, sin_cos};

pub(super) type Complex = num_complex::Complex<f64>;

/// At least the modulus, but for one rounding.
#[inline(always)]
pub(super) fn size(z: Complex) -> f64 {
    z.re.abs() + z.im.abs()
}

/// The point of the unit circle after so many turns. It is the same on every platform.
pub(super) fn turned(turns: f64) -> Complex {
    let (sine, cosine) = sin_cos(point(std::f64::consts::TAU * turns));
    Complex::new(cosine.mid(), sine.mid())
}

/// Inverts a matrix of `n` rows in place, by Gauss-Jordan elimination. A singular one gives NaN.
pub(super) fn invert(matrix: &mut [Complex], n: usize) {
    let mut pivots = [0_usize; crate::algebra::monomial::MOST_VARIABLES];
    for column in 0..n {
        let size_in = |row: &usize| size(matrix[row * n + column]).to_bits();
        pivots[column] = (column..n).max_by_key(size_in).unwrap_or(column);
        (0..n).for_each(|at| matrix.swap(column * n + at, pivots[column] * n + at));
        let (above, rest) = matrix.split_at_mut(column * n);
        let (own, below) = rest.split_at_mut(n);
        let inverse: Complex = std::mem::replace(&mut own[column], Complex::ONE).inv();
        own.iter_mut().for_each(|entry| *entry *= inverse);
        for row in above.chunks_exact_mut(n).chain(below.chunks_exact_mut(n)) {
            let factor: Complex = std::mem::take(&mut row[column]);
            if factor != Complex::ZERO {
                (row.iter_mut().zip(&*own)).for_each(|(entry, &own)| *entry -= factor * own);
            }
        }
    }
    for column in (0..n).rev() {
        (matrix.chunks_exact_mut(n)).for_each(|row| row.swap(column, pivots[column]));
    }
}
