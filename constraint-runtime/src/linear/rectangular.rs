//! Preconditions interval linear constraints of any shape (Vu 2005, remark 3.9 and section
//! 3.1.2.3).
//!
//! An inequality is a row whose slack variable has become the range of its sum. The multipliers are
//! found in plain floating point, and need not be accurate: any combination of rows is implied.

use super::rows::{Rows, Term, sum_on};
use constraint_interval::{Interval, point, span, times_point};

/// A side's radius counts as this much at least and at most, for the choice of pivots.
const RADII: [f64; 2] = [1e-100, 1e100];
/// An entry below this share of its row is left by rounding, and is no pivot.
const NEGLIGIBLE: f64 = 1e-12;

#[derive(Clone, Copy, Debug)]
struct RowState {
    /// The range of its sum on the box, which bounds the slack of an inequality.
    allowed: Interval,
    /// The size of its terms on the box.
    size: f64,
    /// How far its intervals leave its sum open.
    play: f64,
    is_pivot: bool,
}

/// Gauss-Jordan elimination on the midpoint matrix.
#[derive(Debug, Default)]
pub(crate) struct Preconditioner {
    /// The result.
    pub implied: Rows,
    /// Each row has its entries, and then the factor of each pivot row in it. One that is no pivot
    /// has itself besides.
    matrix: Vec<f64>,
    width: usize,
    states: Vec<RowState>,
    pivots: Vec<usize>,
    radii: Vec<f64>,
    sums: Vec<Interval>,
    magnitudes: Vec<f64>,
}

impl Preconditioner {
    /// Roughly the multiply-adds of [`Self::precondition`].
    pub fn work(rows: usize, columns: usize) -> u64 {
        (rows as u64 * columns as u64).saturating_mul(rows.min(columns) as u64)
    }

    /// Finds rows that the first `count` of `rows` imply on `sides`, each with few of the first
    /// `unknowns` columns. The rows that say most about the box become the pivots.
    pub fn precondition(
        &mut self,
        (rows, count): (&Rows, usize),
        sides: &[Interval],
        unknowns: usize,
    ) {
        self.load(rows.iter().take(count), sides, count.min(unknowns));
        while let Some((row, column)) = self.best_pivot(unknowns) {
            self.eliminate(row, column);
        }
        self.implied.clear();
        for (index, state) in self.states.iter().enumerate() {
            self.sums.clear();
            self.sums.resize(sides.len(), Interval::ZERO);
            let mut allowed: Interval = Interval::ZERO;
            let factors: &[f64] = &self.matrix[index * self.width + sides.len()..];
            let parts = self.pivots.iter().copied().zip(factors.iter().copied());
            // Leaving out a part gives another combination, which is implied too.
            for (source, factor) in (parts.chain((!state.is_pivot).then_some((index, 1.0))))
                .filter(|&(_, factor)| factor != 0.0 && factor.is_finite())
            {
                allowed += times_point(self.states[source].allowed, factor);
                for &(column, coefficient) in rows.get(source).0 {
                    self.sums[column] += times_point(coefficient, factor);
                }
            }
            self.implied
                .push(self.sums.iter().copied().enumerate(), allowed);
        }
    }

    /// Bounds all unbounded sides at once, if each dominates the others in some implied row. One
    /// row alone cannot, since rounding leaves a trace of every unknown in it.
    pub fn bound_by_dominance(&mut self, sides: &mut [Interval]) {
        let is_open = |unknown: usize| !sides[unknown].is_common_interval();
        self.magnitudes.clear();
        self.magnitudes.resize(sides.len(), f64::INFINITY);
        for (terms, mut rest) in self.implied.iter() {
            let open = terms.iter().filter(|term| is_open(term.0));
            let Some(&(largest, own)) = open.max_by(|a, b| a.1.mig().total_cmp(&b.1.mig())) else {
                continue;
            };
            let mut margin: Interval = point(own.mig());
            for &(unknown, coefficient) in terms.iter().filter(|term| term.0 != largest) {
                if is_open(unknown) {
                    margin -= coefficient.abs();
                } else {
                    rest -= coefficient * sides[unknown];
                }
            }
            if margin.is_common_interval() && margin.inf() > 0.0 && rest.is_common_interval() {
                self.magnitudes[largest] = self.magnitudes[largest].min((rest / margin).mag());
            }
        }
        // A bound holds at the points where its unknown is the largest in magnitude, and one always
        // is.
        let open = (0..sides.len()).filter(|&unknown| is_open(unknown));
        let bound: f64 = open
            .map(|unknown| self.magnitudes[unknown])
            .fold(0.0, f64::max);
        for side in sides.iter_mut().filter(|side| !side.is_common_interval()) {
            *side = side.intersection(span(-bound, bound));
        }
    }

    fn load<'a>(
        &mut self,
        rows: impl Iterator<Item = (&'a [Term], Interval)>,
        sides: &[Interval],
        most_pivots: usize,
    ) {
        self.radii.clear();
        (self.radii).extend(
            sides
                .iter()
                .map(|side| side.rad().clamp(RADII[0], RADII[1])),
        );
        self.width = sides.len() + most_pivots;
        self.matrix.clear();
        self.states.clear();
        self.pivots.clear();
        for (terms, allowed) in rows {
            let allowed: Interval = allowed.intersection(sum_on(terms, sides));
            let (start, mut size, mut play): (usize, f64, f64) =
                (self.matrix.len(), 0.0, allowed.rad());
            self.matrix.resize(start + self.width, 0.0);
            for &(column, coefficient) in terms {
                self.matrix[start + column] = coefficient.mid();
                size += coefficient.mag() * self.radii[column];
                play += coefficient.rad() * self.radii[column];
            }
            self.states.push(RowState {
                allowed,
                size,
                play: play + NEGLIGIBLE * size,
                is_pivot: false,
            });
        }
    }

    /// The entry whose term is largest for the play of its row.
    fn best_pivot(&self, unknowns: usize) -> Option<(usize, usize)> {
        (self.radii.len() + self.pivots.len() < self.width).then_some(())?;
        let (mut best, mut highest): (Option<(usize, usize)>, f64) = (None, 0.0);
        for (row, state) in self
            .states
            .iter()
            .enumerate()
            .filter(|(_, own)| !own.is_pivot)
        {
            for (column, entry) in self.matrix[row * self.width..][..unknowns]
                .iter()
                .enumerate()
            {
                let term: f64 = entry.abs() * self.radii[column];
                if term > NEGLIGIBLE * state.size && term / state.play > highest {
                    (best, highest) = (Some((row, column)), term / state.play);
                }
            }
        }
        best
    }

    fn eliminate(&mut self, pivot: usize, column: usize) {
        let (width, source): (usize, usize) = (self.width, pivot * self.width);
        self.matrix[source + self.radii.len() + self.pivots.len()] = 1.0;
        self.states[pivot].is_pivot = true;
        self.pivots.push(pivot);
        for target in (0..self.matrix.len())
            .step_by(width)
            .filter(|&start| start != source)
        {
            let factor: f64 = self.matrix[target + column] / self.matrix[source + column];
            for place in 0..width {
                self.matrix[target + place] -= factor * self.matrix[source + place];
            }
            self.matrix[target + column] = 0.0;
        }
    }
}
