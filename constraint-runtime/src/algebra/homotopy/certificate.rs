//! Proves in whole numbers that a list of mixed cells is complete.
//!
//! Each support is extended by the corners of the simplex of its degree, which lie higher than
//! anything else. The mixed volume of the extended supports is the product of the degrees. So if
//! distinct mixed cells of their subdivision have that volume in all, there is no other. Those
//! without a corner are then all the mixed cells of the supports themselves.

use super::supports::{HEIGHTS, Supports};
use crate::algebra::monomial::{MOST_VARIABLES, Monomial};
use std::ops::Range;

/// For each support, the two ends of an edge, as places among the extended points.
pub(super) type Cell = [[u16; 2]; MOST_VARIABLES];

#[derive(Clone, Copy, Debug)]
pub(super) struct Lifted {
    pub monomial: Monomial,
    /// 1 for a corner and else 0, and the height. They are compared in that order.
    pub lifting: [i64; 2],
}

/// The points of each support, and then its corners: the origin, and one on each axis.
#[derive(Debug, Default)]
pub(super) struct Extended {
    pub points: Vec<Lifted>,
    ends: Vec<usize>,
    pub bezout_number: u64,
}

impl Extended {
    /// The corners alone have one mixed cell, whose edge in support `i` lies along axis `i`. `None`
    /// if the numbers are too large.
    pub fn load(&mut self, supports: &mut Supports) -> Option<()> {
        self.points.clear();
        self.ends.clear();
        self.bezout_number = 1;
        for equation in 0..supports.size {
            let degree: u32 = supports.degree(equation);
            self.bezout_number = self.bezout_number.checked_mul(u64::from(degree))?;
            let own = supports.points[supports.of(equation)].iter();
            self.points.extend(own.map(|point| Lifted {
                monomial: point.monomial,
                lifting: [0, point.height],
            }));
            self.points.push(Lifted {
                monomial: Monomial::ONE,
                lifting: [1, 0],
            });
            for variable in 0..supports.size {
                let floor: i64 = i64::from(variable != equation) * i64::from(degree) * HEIGHTS;
                self.points.push(Lifted {
                    monomial: Monomial::power(variable, degree),
                    lifting: [1, floor + supports.random.below(HEIGHTS)],
                });
            }
            self.ends.push(self.points.len());
        }
        (self.points.len() <= usize::from(u16::MAX)).then_some(())
    }

    pub fn size(&self) -> usize {
        self.ends.len()
    }

    #[inline]
    pub fn of(&self, support: usize) -> Range<usize> {
        support.checked_sub(1).map_or(0, |last| self.ends[last])..self.ends[support]
    }

    /// The place of a support's first corner.
    #[inline]
    pub fn first_corner(&self, support: usize) -> usize {
        self.ends[support] - self.size() - 1
    }

    pub fn has_corner(&self, cell: &Cell) -> bool {
        let mut ends = cell[..self.size()].iter().flatten();
        ends.any(|&end| self.points[usize::from(end)].lifting[0] != 0)
    }

    /// One entry of the matrix whose rows are the edges of `cell`.
    pub fn entry(&self, cell: &Cell, support: usize, variable: usize) -> i64 {
        let [a, b] = cell[support].map(|end| self.points[usize::from(end)].monomial);
        i64::from(b.exponent(variable)) - i64::from(a.exponent(variable))
    }

    /// The volume of `cell`, if some normal makes its edges lower than all other points of their
    /// supports.
    pub fn volume_of(&self, cell: &Cell) -> Option<u64> {
        let (volume, normals) = self.solve_for_normals(cell)?;
        let level = |place: usize| {
            let point: &Lifted = &self.points[place];
            let mut level: [i128; 2] = point
                .lifting
                .map(|own| i128::from(own) * i128::from(volume));
            for (variable, exponent) in point.monomial.factors() {
                level[0] += i128::from(normals[variable][0]) * i128::from(exponent);
                level[1] += i128::from(normals[variable][1]) * i128::from(exponent);
            }
            level
        };
        let is_lowest = |support: usize| {
            let [a, b] = cell[support].map(usize::from);
            let (own, places): ([i128; 2], Range<usize>) = (level(a), self.of(support));
            places.contains(&a)
                && places.contains(&b)
                && own == level(b)
                && places
                    .into_iter()
                    .all(|other| other == a || other == b || level(other) > own)
        };
        (0..self.size()).all(is_lowest).then_some(volume as u64)
    }

    /// The magnitude of the edges' determinant, and that times the normal for each part of the
    /// lifting, by fraction-free elimination (Bareiss 1968).
    fn solve_for_normals(&self, cell: &Cell) -> Option<(i64, [[i64; 2]; MOST_VARIABLES])> {
        let n: usize = self.size();
        let mut rows = [[0_i64; MOST_VARIABLES + 2]; MOST_VARIABLES];
        for (support, row) in rows[..n].iter_mut().enumerate() {
            (0..n).for_each(|variable| row[variable] = self.entry(cell, support, variable));
            let [a, b] = cell[support].map(|end| self.points[usize::from(end)].lifting);
            (row[n], row[n + 1]) = (a[0] - b[0], a[1] - b[1]);
        }
        let mut last: i64 = 1;
        for column in 0..n {
            let usable = (column..n).filter(|&row| rows[row][column] != 0);
            let chosen: usize = usable.min_by_key(|&row| rows[row][column].unsigned_abs())?;
            rows.swap(column, chosen);
            // With positive pivots, most rows of a sparse matrix stay as they are.
            if rows[column][column] < 0 {
                for entry in &mut rows[column][column..n + 2] {
                    *entry = entry.checked_neg()?;
                }
            }
            let own: [i64; MOST_VARIABLES + 2] = rows[column];
            let pivot: i64 = own[column];
            for row in rows[column + 1..n].iter_mut() {
                let factor: i64 = row[column];
                if factor == 0 && pivot == last {
                    continue;
                }
                for at in column + 1..n + 2 {
                    let cross: i64 =
                        (row[at].checked_mul(pivot)?).checked_sub(own[at].checked_mul(factor)?)?;
                    row[at] = if last == 1 || cross == 0 {
                        cross
                    } else {
                        cross / last
                    };
                }
            }
            last = pivot;
        }
        let mut normals = [[0_i64; 2]; MOST_VARIABLES];
        for (row, part) in (0..n).rev().flat_map(|row| [(row, 0), (row, 1)]) {
            let mut total: i64 = rows[row][n + part].checked_mul(last)?;
            for at in row + 1..n {
                total = total.checked_sub(rows[row][at].checked_mul(normals[at][part])?)?;
            }
            normals[row][part] = total / rows[row][row];
        }
        Some((last, normals))
    }
}

/// The cells that have been proved so far.
#[derive(Debug, Default)]
pub(super) struct Certificate {
    /// Each with its volume.
    cells: Vec<(Cell, u64)>,
    volume: u64,
    /// The volume of those without a corner.
    pub mixed_volume: u64,
}

impl Certificate {
    pub fn clear(&mut self) {
        self.cells.clear();
        (self.volume, self.mixed_volume) = (0, 0);
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// `None` if it is no mixed cell.
    pub fn add(&mut self, extended: &Extended, mut cell: Cell) -> Option<()> {
        cell.iter_mut().for_each(|edge| edge.sort_unstable());
        cell[extended.size()..].fill([0; 2]);
        let volume: u64 = extended.volume_of(&cell)?;
        self.volume = self.volume.checked_add(volume)?;
        self.mixed_volume += if extended.has_corner(&cell) {
            0
        } else {
            volume
        };
        self.cells.push((cell, volume));
        Some(())
    }

    /// Whether the cells are all that there are. If so, it keeps only those without a corner.
    pub fn conclude(&mut self, extended: &Extended) -> bool {
        self.cells.sort_unstable();
        let is_complete: bool = self.volume == extended.bezout_number
            && self.cells.windows(2).all(|pair| pair[0].0 != pair[1].0);
        self.cells.retain(|(cell, _)| !extended.has_corner(cell));
        is_complete
    }

    pub fn cells(&self) -> &[(Cell, u64)] {
        &self.cells
    }
}
