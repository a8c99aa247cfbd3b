//! Vectors padded to blocks of four numbers, in a form that the optimiser turns into vector instructions.

use std::ops::{Add, Index, IndexMut, Mul, Sub};

pub(super) const LANES: usize = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(32))]
pub(super) struct Block(pub [f64; LANES]);

impl Block {
    pub const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn zip(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        let (a, b) = (self.0, other.0);
        Self([operation(a[0], b[0]), operation(a[1], b[1]), operation(a[2], b[2]), operation(a[3], b[3])])
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.zip(self, |a, _| a.abs())
    }

    #[inline(always)]
    pub fn sum(self) -> f64 {
        (self.0[0] + self.0[2]) + (self.0[1] + self.0[3])
    }
}

macro_rules! lane_wise {
    ($($name:ident $method:ident),*) => {$(
        impl $name for Block {
            type Output = Self;

            #[inline(always)]
            fn $method(self, other: Self) -> Self {
                self.zip(other, f64::$method)
            }
        }
    )*};
}
lane_wise!(Add add, Sub sub, Mul mul);

/// Numbers that can be reached one by one, or block by block.
#[derive(Clone, Debug, Default)]
pub(super) struct Padded(pub Vec<Block>);

impl Padded {
    /// Makes it `blocks` blocks of `value`.
    #[inline(always)]
    pub fn reset(&mut self, blocks: usize, value: f64) {
        self.0.clear();
        self.0.resize(blocks, Block::splat(value));
    }
}

impl Index<usize> for Padded {
    type Output = f64;

    #[inline(always)]
    fn index(&self, index: usize) -> &f64 {
        &self.0[index / LANES].0[index % LANES]
    }
}

impl IndexMut<usize> for Padded {
    #[inline(always)]
    fn index_mut(&mut self, index: usize) -> &mut f64 {
        &mut self.0[index / LANES].0[index % LANES]
    }
}

/// `target += factor * source`.
#[inline(always)]
pub(super) fn add_multiple(target: &mut [Block], factor: f64, source: &[Block]) {
    let factor = Block::splat(factor);
    for (target, &source) in target.iter_mut().zip(source) {
        *target = *target + factor * source;
    }
}

/// The sum of `term` over the pairs of blocks.
#[inline(always)]
pub(super) fn sum_pairs(a: &[Block], b: &[Block], term: impl Fn(Block, Block) -> Block) -> f64 {
    let mut sum = Block::ZERO;
    for (&a, &b) in a.iter().zip(b) {
        sum = sum + term(a, b);
    }
    sum.sum()
}

/// The smaller number in one instruction, or `b` if either is NaN.
#[inline(always)]
pub(super) fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The larger number in one instruction, or `b` if either is NaN.
#[inline(always)]
pub(super) fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
