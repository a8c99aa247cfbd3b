//! Proves a simple complex root near a point, for every choice from the coefficients.
//!
//! Let `Y` be any matrix, and `D` the polydisc with radii `r` about `x`. If `|Y f(x)| + C r < r`,
//! where `C` bounds `|I - Y J|` on `D`, then `z - Y f(z)` is a contraction of `D` into itself, and
//! `J` is regular there (Krawczyk 1969).
//!
//! Everything is computed in plain floats. A monomial with every variable replaced by a bound of
//! its modulus is a *majorant*. It bounds the monomial, its rounding error is a small share of
//! that, and the growth of the majorant from `|x|` to `|x| + r` bounds the change of the monomial
//! on `D`.

use super::complex::{Complex, invert, size};
use super::supports::Supports;
use crate::algebra::monomial::MOST_VARIABLES;
use constraint_interval::{Interval, point, span};

/// Added to each majorant and each bound. Even its rounding exceeds every error from underflow.
const FLOOR: f64 = 1e-140;
/// Each attempt takes radii of this many times what the last one needed.
const INFLATION: f64 = 2.0;
const ATTEMPTS: usize = 4;

type Vector = [f64; MOST_VARIABLES];

/// It allocates only to grow.
#[derive(Debug, Default)]
pub(super) struct Prover {
    monomials: Vec<Complex>,
    /// The majorants at the centre, and on the polydisc.
    near: Vec<f64>,
    far: Vec<f64>,
    jacobian: Vec<Complex>,
    inverse: Vec<Complex>,
    /// The moduli of `I - Y J` as it was computed, and of `Y`.
    defect: Vec<f64>,
    weights: Vec<f64>,
}

impl Prover {
    pub fn work(supports: &Supports) -> u64 {
        (3 * supports.size.pow(3) + 30 * supports.points.len() + 500) as u64
    }

    /// Adds to `discs` the real and the imaginary side of each variable of a box that holds a
    /// simple root. Returns whether it has.
    pub fn prove(
        &mut self,
        supports: &Supports,
        centre: &[Complex],
        discs: &mut Vec<Interval>,
    ) -> bool {
        let (n, share): (usize, f64) = (supports.size, rounding_share(supports));
        let mut moduli: Vector = Vector::default();
        (moduli.iter_mut().zip(centre)).for_each(|(own, &z)| *own = size(z) * (1.0 + f64::EPSILON));
        supports.walk(&mut self.near, 1.0, |parent, at| {
            parent * moduli[at] + FLOOR
        });
        let offsets: Vector = self.linearize(supports, centre, share);
        let mut needed: Vector = offsets;
        for _ in 0..ATTEMPTS {
            let radii: Vector = needed.map(|needed| INFLATION * needed);
            let spread: Vector = self.spread(supports, &moduli, &radii, share);
            for row in 0..n {
                let dot = |matrix: &[f64], vector: &Vector| -> f64 {
                    matrix[row * n..][..n]
                        .iter()
                        .zip(vector)
                        .map(|(a, b)| a * b)
                        .sum()
                };
                let bound: f64 =
                    offsets[row] + dot(&self.defect, &radii) + dot(&self.weights, &spread);
                needed[row] = bound * (1.0 + share) + FLOOR;
            }
            if (0..n).all(|row| needed[row] < radii[row] && radii[row] < f64::MAX) {
                let sides = centre.iter().zip(needed).flat_map(|(z, radius)| {
                    [z.re, z.im].map(|part| point(part) + span(-radius, radius))
                });
                discs.extend(sides);
                return true;
            }
        }
        false
    }

    /// Finds `Y` and the defect at the centre, and returns a bound of `|Y f|` there.
    fn linearize(&mut self, supports: &Supports, centre: &[Complex], share: f64) -> Vector {
        let n: usize = supports.size;
        supports.walk(&mut self.monomials, Complex::ONE, |parent, at| {
            parent * centre[at]
        });
        self.jacobian.clear();
        self.jacobian.resize(n * n, Complex::ZERO);
        let (mut values, mut errors) = ([Complex::ZERO; MOST_VARIABLES], Vector::default());
        for (equation, row) in self.jacobian.chunks_exact_mut(n).enumerate() {
            for point in &supports.points[supports.of(equation)] {
                let (middle, radius): (f64, f64) = ball(point.coefficient, share);
                values[equation] += self.monomials[point.place] * middle;
                errors[equation] += radius * self.near[point.place] + FLOOR;
                for factor in &supports.factors[point.factors.clone()] {
                    row[factor.variable] +=
                        self.monomials[factor.quotient] * (middle * factor.exponent);
                }
            }
        }
        self.inverse.clone_from(&self.jacobian);
        invert(&mut self.inverse, n);
        self.weights.clear();
        self.weights
            .extend(self.inverse.iter().map(|&entry| size(entry)));
        self.defect.clear();
        let mut offsets: Vector = Vector::default();
        for (at, row) in self.inverse.chunks_exact(n).enumerate() {
            let (mut product, mut step) = ([Complex::ZERO; MOST_VARIABLES], Complex::ZERO);
            for (inner, &entry) in row.iter().enumerate() {
                let other = product.iter_mut().zip(&self.jacobian[inner * n..][..n]);
                other.for_each(|(sum, &other)| *sum += entry * other);
                step += entry * values[inner];
                offsets[at] += size(entry) * errors[inner];
            }
            product[at].re -= 1.0;
            self.defect
                .extend(product[..n].iter().map(|&entry| size(entry) + FLOOR));
            offsets[at] += size(step) + FLOOR;
        }
        offsets
    }

    /// For each equation, a bound of `|J - J'| r` on the polydisc, where `J'` is the Jacobian as it
    /// was computed. It also covers the rounding of the product with `Y`.
    fn spread(
        &mut self,
        supports: &Supports,
        moduli: &Vector,
        radii: &Vector,
        share: f64,
    ) -> Vector {
        supports.walk(&mut self.far, 1.0, |parent, at| {
            parent * (moduli[at] + radii[at]) + FLOOR
        });
        let mut spread: Vector = Vector::default();
        for (equation, total) in spread[..supports.size].iter_mut().enumerate() {
            for point in &supports.points[supports.of(equation)] {
                let (middle, radius): (f64, f64) = ball(point.coefficient, share);
                for factor in &supports.factors[point.factors.clone()] {
                    let (near, far): (f64, f64) =
                        (self.near[factor.quotient], self.far[factor.quotient]);
                    let change: f64 = middle.abs() * (far - near) + radius * far + FLOOR;
                    *total += factor.exponent * change * radii[factor.variable];
                }
            }
        }
        spread
    }
}

/// A bound of all relative rounding errors together. A complex product errs by less than 3 half
/// epsilons, and a sum by 1 for each term. A monomial takes one product for each degree, and its
/// two majorants, whose difference is taken, three roundings each. The product with `Y` adds one
/// product and one sum. This is more than twice the total.
fn rounding_share(supports: &Supports) -> f64 {
    let of = |equation: usize| 9 * supports.degree(equation) as usize + supports.of(equation).len();
    let longest: usize = (0..supports.size).map(of).max().unwrap_or(0);
    (longest + 2 * supports.size + 16) as f64 * f64::EPSILON
}

/// The middle of a coefficient, and its radius with that `share` of its magnitude.
#[inline(always)]
fn ball(coefficient: Interval, share: f64) -> (f64, f64) {
    let middle: f64 = 0.5 * coefficient.inf() + 0.5 * coefficient.sup();
    let radius: f64 = (coefficient.sup() - middle).max(middle - coefficient.inf());
    (middle, radius + share * (radius + middle.abs()))
}
