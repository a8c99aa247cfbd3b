//! The constraints of a linear program, and the bounds that multipliers prove from them.
//!
//! All rigour is in this file. For any multipliers `y`, and `s = A z`, the identity
//! `c z = y s + (c - y A) z` bounds the cost from the bounds of `s` and `z` alone (Neumaier and
//! Shcherbina, 2004), so nothing rests on how `y` was found.

use crate::linear::lanes::{Block, Padded, padded_width, sum_pairs};

/// Scaled coefficients below this are dropped, so that no subnormal number arises. It is far below
/// one rounding error.
const NEGLIGIBLE: f64 = 1e-24;
/// Exceeds all underflow errors in a proof, yet is not subnormal.
const UNDERFLOW_MARGIN: f64 = 1e-290;
/// The roundings that a term of a proof meets outside the sums over the multipliers and the blocks.
const FIXED_ROUNDINGS: usize = 12;

/// A row `s = a z`, scaled so that the magnitudes of its coefficients sum to at most about 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct ScaledRow {
    start: usize,
    end: usize,
    pub centre: f64,
    pub radius: f64,
    /// How many rows were offered before it.
    pub index: usize,
    /// The factor by which it was scaled.
    pub scale: f64,
}

/// Rows over columns that lie within `[-1, 1]`.
///
/// Centres and radii are rounded to nearest. They are at most about 1, and [`Self::prove`] allows
/// for their errors.
#[derive(Clone, Debug, Default)]
pub(super) struct LinearProgram {
    pub columns: usize,
    pub centres: Padded,
    pub radii: Padded,
    pub rows: Vec<ScaledRow>,
    /// Whether some row or bound cannot be met even alone.
    pub is_contradictory: bool,
    /// The rows that were offered, with those that were left out.
    offered: usize,
    /// The row being written. It is zero between rows.
    pub new_row: Padded,
    /// The blocks of the rows that are not zero, each with its place in its row.
    blocks: Vec<(usize, Block)>,
}

impl LinearProgram {
    pub fn reset(&mut self, columns: usize) {
        let width = padded_width(columns);
        self.columns = columns;
        self.centres.reset(width, 0.0);
        self.radii.reset(width, 1.0);
        self.new_row.reset(width, 0.0);
        self.rows.clear();
        self.blocks.clear();
        (self.is_contradictory, self.offered) = (false, 0);
    }

    /// The number of blocks in a dense row.
    #[inline(always)]
    pub fn width(&self) -> usize {
        self.new_row.0.len()
    }

    #[inline(always)]
    pub fn blocks_of(&self, row: &ScaledRow) -> &[(usize, Block)] {
        &self.blocks[row.start..row.end]
    }

    /// Confines a column to `[lo, hi]`, which lies within `[-1, 1]`.
    pub fn confine(&mut self, column: usize, lo: f64, hi: f64) {
        self.centres[column] = 0.5 * (lo + hi);
        self.radii[column] = 0.5 * (hi - lo);
    }

    /// Adds `lo <= new_row z <= hi`, unless it says nothing or is not finite: leaving a row out
    /// only relaxes.
    #[inline(always)]
    pub fn commit_row(&mut self, lo: f64, hi: f64) {
        let norm = sum_pairs(&self.new_row.0, &self.new_row.0, |a, _| a.abs());
        // At least the exact norm: a sum errs by one rounding for each term, and never through
        // underflow.
        let norm_bound = norm * (1.0 + (self.columns + 4) as f64 * f64::EPSILON);
        self.is_contradictory |= lo > hi || lo > norm_bound || hi < -norm_bound;
        if (lo > -norm_bound || hi < norm_bound)
            && norm_bound > 0.0
            && norm_bound < LARGEST_NORM
            && !self.is_contradictory
        {
            let scale = unit_scale(norm_bound);
            let start = self.blocks.len();
            for (place, block) in self.new_row.0.iter().enumerate() {
                let scaled = block.zip(Block::splat(scale), |a, scale| {
                    if (a * scale).abs() < NEGLIGIBLE {
                        0.0
                    } else {
                        a * scale
                    }
                });
                if scaled != Block::ZERO {
                    self.blocks.push((place, scaled));
                }
            }
            // `max` and `min` also replace a NaN bound by the row's own range.
            let (lo, hi) = (lo.max(-norm_bound) * scale, hi.min(norm_bound) * scale);
            self.rows.push(ScaledRow {
                start,
                end: self.blocks.len(),
                centre: 0.5 * (lo + hi),
                radius: 0.5 * (hi - lo),
                index: self.offered,
                scale,
            });
        }
        self.offered += 1;
        self.new_row.0.fill(Block::ZERO);
    }

    /// Turns `costs` into reduced costs `r`, and returns a bound `b`, never NaN, such that every
    /// feasible `z` has `cost(z) >= b + sum |r_j| d_j`. Here `d_j` is the distance of `z_j` from
    /// its lower bound if `r_j` is positive, else from its upper bound. `multipliers` pairs rows
    /// with any numbers at all.
    #[inline(always)]
    pub fn prove(&self, costs: &mut [Block], multipliers: &[(usize, f64)]) -> f64 {
        let mut size = sum_pairs(costs, costs, |cost, _| cost.abs());
        let mut bound = 0.0;
        for &(row, multiplier) in multipliers {
            let row = &self.rows[row];
            bound += multiplier * row.centre - multiplier.abs() * row.radius;
            size += 2.0 * multiplier.abs();
            for &(place, block) in self.blocks_of(row) {
                costs[place] = costs[place] - Block::splat(multiplier) * block;
            }
        }
        bound += sum_pairs(costs, &self.centres.0, |cost, centre| cost * centre);
        bound -= sum_pairs(costs, &self.radii.0, |cost, radius| cost.abs() * radius);
        // The magnitudes of all terms sum to at most about `size`, and none passes through more
        // roundings than `roundings`, with those of the centres and radii. Each costs EPSILON / 2
        // at most, so half of the margin is spare. That covers second-order terms, dropped
        // coefficients and the last line.
        let roundings = (multipliers.len() + self.width() + FIXED_ROUNDINGS) as f64;
        let safe = bound - (size * roundings * f64::EPSILON + UNDERFLOW_MARGIN);
        if safe.is_finite() {
            safe
        } else {
            f64::NEG_INFINITY
        }
    }
}

/// The limit below which [`unit_scale`] works.
pub(super) const LARGEST_NORM: f64 = 1e307;

/// A normal power of two that brings `norm` below 1, and to at least a half unless `norm` is
/// subnormal.
#[inline(always)]
pub(super) fn unit_scale(norm: f64) -> f64 {
    // The two exponent fields sum to twice the bias, less one.
    f64::from_bits((2045 - (norm.to_bits() >> 52)) << 52)
}
