//! Vectors padded to blocks of four numbers, in a form that the optimiser turns into vector
//! instructions.

use std::ops::{Add, Div, Index, IndexMut, Mul, Sub};

pub(crate) const LANES: usize = 4;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[repr(align(32))]
pub(crate) struct Block(pub [f64; LANES]);

impl Block {
    pub const ZERO: Self = Self([0.0; LANES]);

    #[inline(always)]
    pub fn splat(value: f64) -> Self {
        Self([value; LANES])
    }

    #[inline(always)]
    pub fn zip(self, other: Self, operation: impl Fn(f64, f64) -> f64) -> Self {
        let (a, b) = (self.0, other.0);
        Self([
            operation(a[0], b[0]),
            operation(a[1], b[1]),
            operation(a[2], b[2]),
            operation(a[3], b[3]),
        ])
    }

    #[inline(always)]
    pub fn abs(self) -> Self {
        self.zip(self, |a, _| a.abs())
    }

    #[inline(always)]
    pub fn reduce(self, operation: impl Fn(f64, f64) -> f64) -> f64 {
        operation(
            operation(self.0[0], self.0[2]),
            operation(self.0[1], self.0[3]),
        )
    }

    /// Block `at` of the vector that is 1 at `index` and 0 elsewhere.
    #[inline(always)]
    pub fn unit(at: usize, index: usize) -> Self {
        const UNITS: [Block; LANES + 1] = [
            Block([1.0, 0.0, 0.0, 0.0]),
            Block([0.0, 1.0, 0.0, 0.0]),
            Block([0.0, 0.0, 1.0, 0.0]),
            Block([0.0, 0.0, 0.0, 1.0]),
            Block::ZERO,
        ];
        UNITS[index.wrapping_sub(at * LANES).min(LANES)]
    }

    /// Like [`tagged`], for indices that are held in the bits of `tags`.
    #[inline(always)]
    pub fn tagged(self, tags: Self, mask: u64) -> Self {
        self.zip(tags, |value, tag| {
            tagged(value, tag.to_bits() as usize, mask)
        })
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
lane_wise!(Add add, Sub sub, Mul mul, Div div);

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

/// `value`, with `index` in place of its bits in `mask`. One minimum or maximum then finds both,
/// without a branch, and no two are equal.
#[inline(always)]
pub(crate) fn tagged(value: f64, index: usize, mask: u64) -> f64 {
    f64::from_bits(value.to_bits() & !mask | index as u64)
}

/// The index that [`tagged`] put in `value`.
#[inline(always)]
pub(crate) fn tag_of(value: f64, mask: u64) -> usize {
    (value.to_bits() & mask) as usize
}

/// The bits that an index below `count` needs.
#[inline(always)]
pub(crate) fn index_mask(count: usize) -> u64 {
    count.next_power_of_two() as u64 - 1
}

/// The number of blocks for `count` numbers, rounded up to one that [`for_width`] has a case for.
pub(super) fn padded_width(count: usize) -> usize {
    match count.div_ceil(LANES).max(1) {
        width @ ..=8 => width.next_multiple_of(2),
        width @ ..=12 => width.next_multiple_of(4),
        width => width,
    }
}

/// Runs `$body` on wide vectors, with the constant `$known` set to a small width, or else to 0.
/// Loops over a short row then unroll, and the row stays in registers.
macro_rules! for_width {
    ($width:expr, $known:ident => $body:block) => {
        for_width!($width, $known => $body, 2 => 2, 4 => 4, 6 => 6, 8 => 8, 12 => 12, _ => 0)
    };
    ($width:expr, $known:ident => $body:block, $($case:pat => $value:literal),*) => {
        match $width {$(
            $case => constraint_interval::with_wide_vectors(
                #[inline(always)]
                || {
                    const $known: usize = $value;
                    $body
                },
            ),
        )*}
    };
}
pub(super) use for_width;

/// `width`, as a constant if [`for_width`] made it one.
#[inline(always)]
pub(super) fn known_width<const W: usize>(width: usize) -> usize {
    if W > 0 { W } else { width }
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
    sum.reduce(f64::add)
}

/// The smaller number in one instruction, or `b` if either is NaN.
#[inline(always)]
pub(crate) fn min(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

/// The larger number in one instruction, or `b` if either is NaN.
#[inline(always)]
pub(crate) fn max(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}
