//! Four complex numbers side by side, one for each path, and linear systems of them.

use super::complex::Complex;
use crate::linear::lanes::{Block, LANES, max, tag_of, tagged};
use std::ops::{Add, Mul, Sub};

/// The diagonal stays the pivot unless another squared modulus is this many times as large.
const PIVOT_BIAS: f64 = 16.0;
/// The bits that a row's number needs.
const ROW_MASK: u64 = 15;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Complexes {
    pub re: Block,
    pub im: Block,
}

impl Complexes {
    #[inline(always)]
    pub fn splat(z: Complex) -> Self {
        Self {
            re: Block::splat(z.re),
            im: Block::splat(z.im),
        }
    }

    pub fn get(&self, lane: usize) -> Complex {
        Complex::new(self.re.0[lane], self.im.0[lane])
    }

    pub fn set(&mut self, lane: usize, z: Complex) {
        (self.re.0[lane], self.im.0[lane]) = (z.re, z.im);
    }

    #[inline(always)]
    pub fn scaled(self, factor: Block) -> Self {
        Self {
            re: self.re * factor,
            im: self.im * factor,
        }
    }

    /// The squared moduli.
    #[inline(always)]
    pub fn norms(self) -> Block {
        self.re * self.re + self.im * self.im
    }

    #[inline(always)]
    fn reciprocal(self) -> Self {
        let factor: Block = Block::splat(1.0) / self.norms();
        Self {
            re: self.re * factor,
            im: Block::ZERO - self.im * factor,
        }
    }

    /// Its own lanes where `mask` is set, and those of `other` elsewhere.
    #[inline(always)]
    pub fn or(self, mask: Mask, other: Self) -> Self {
        Self {
            re: mask.select(self.re, other.re),
            im: mask.select(self.im, other.im),
        }
    }
}

impl Add for Complexes {
    type Output = Self;

    #[inline(always)]
    fn add(self, other: Self) -> Self {
        Self {
            re: self.re + other.re,
            im: self.im + other.im,
        }
    }
}

impl Sub for Complexes {
    type Output = Self;

    #[inline(always)]
    fn sub(self, other: Self) -> Self {
        Self {
            re: self.re - other.re,
            im: self.im - other.im,
        }
    }
}

impl Mul for Complexes {
    type Output = Self;

    #[inline(always)]
    fn mul(self, other: Self) -> Self {
        Self {
            re: self.re * other.re - self.im * other.im,
            im: self.re * other.im + self.im * other.re,
        }
    }
}

/// All ones in some lanes, and zeros in the others.
#[derive(Clone, Copy, Debug)]
pub(super) struct Mask([u64; LANES]);

impl Mask {
    #[inline(always)]
    pub fn of(is_set: [bool; LANES]) -> Self {
        Self(is_set.map(|is_set| u64::from(is_set).wrapping_neg()))
    }

    #[inline(always)]
    fn select(self, set: Block, clear: Block) -> Block {
        let lane = |at: usize| {
            f64::from_bits(set.0[at].to_bits() & self.0[at] | clear.0[at].to_bits() & !self.0[at])
        };
        Block([lane(0), lane(1), lane(2), lane(3)])
    }
}

/// The exponential of numbers that are at most 0, to about seven digits. It is 1 at 0, and stops
/// falling long before products would underflow.
#[inline(always)]
pub(super) fn fading(exponents: Block) -> Block {
    const LEAST_POWER: f64 = -250.0;
    // Adding this rounds to a whole number, and leaves that plus the bias in the lowest bits.
    const SHIFTER: f64 = 6_755_399_441_055_744.0 + 1023.0;
    exponents.zip(exponents, |exponent, _| {
        let power: f64 = max(exponent * std::f64::consts::LOG2_E, LEAST_POWER);
        let shifted: f64 = power + SHIFTER;
        let z: f64 = (power - (shifted - SHIFTER)) * std::f64::consts::LN_2;
        let (square, low): (f64, f64) = (z * z, 1.0 + z);
        let high: f64 = (1.0 / 24.0 + z * (1.0 / 120.0)) + square * (1.0 / 720.0);
        (low + square * ((0.5 + z * (1.0 / 6.0)) + square * high))
            * f64::from_bits(shifted.to_bits() << 52)
    })
}

/// Solves a system of `n` rows for its last two columns, and leaves the solutions in those. Each
/// lane has its own pivots, and a singular one gives NaN.
#[inline(always)]
pub(super) fn solve(matrix: &mut [Complexes], n: usize) {
    let width: usize = n + 2;
    for column in 0..n {
        let (own, below) = matrix[column * width..].split_at_mut(width);
        bring_up_pivots(own, below, column);
        let inverse: Complexes = own[column].reciprocal();
        let own: &mut [Complexes] = &mut own[column + 1..];
        for entry in own.iter_mut() {
            *entry = *entry * inverse;
        }
        for row in below.chunks_exact_mut(width) {
            let factor: Complexes = row[column];
            for (entry, &own) in row[column + 1..].iter_mut().zip(&*own) {
                *entry = *entry - factor * own;
            }
        }
    }
    for column in (1..n).rev() {
        let (above, own) = matrix.split_at_mut(column * width);
        let known: [Complexes; 2] = [own[n], own[n + 1]];
        for row in above.chunks_exact_mut(width) {
            row[n] = row[n] - row[column] * known[0];
            row[n + 1] = row[n + 1] - row[column] * known[1];
        }
    }
}

/// Exchanges each lane of the row `own` with that of the row `below` it that is largest in
/// `column`.
#[inline(always)]
fn bring_up_pivots(own: &mut [Complexes], below: &mut [Complexes], column: usize) {
    let width: usize = own.len();
    let tag = |norms: Block, row: usize| norms.zip(norms, |norm, _| tagged(norm, row, ROW_MASK));
    let mut best: Block = tag(own[column].norms() * Block::splat(PIVOT_BIAS), 0);
    for (at, row) in below.chunks_exact(width).enumerate() {
        best = tag(row[column].norms(), at + 1).zip(best, max);
    }
    let rows: [usize; LANES] = best.0.map(|best| tag_of(best, ROW_MASK));
    let mut left: u32 = rows.iter().fold(0, |set, row| set | 1 << row) >> 1;
    while left != 0 {
        let at: usize = left.trailing_zeros() as usize;
        left &= left - 1;
        let mask: Mask = Mask::of(rows.map(|row| row == at + 1));
        let other: &mut [Complexes] = &mut below[at * width..][column..width];
        for (own, other) in own[column..].iter_mut().zip(other) {
            (*own, *other) = (other.or(mask, *own), own.or(mask, *other));
        }
    }
}
