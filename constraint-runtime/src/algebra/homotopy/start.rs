//! Where the paths of one mixed cell begin: at the roots of a binomial system.

use super::certificate::{Cell, Extended};
use super::complex::{Complex, invert, turned};
use super::supports::{HEIGHTS, Supports};
use crate::algebra::monomial::MOST_VARIABLES;

#[derive(Debug, Default)]
pub(super) struct Start {
    /// For each point of the supports, how far it lies above the cell. Its term fades at that rate.
    pub slacks: Vec<f64>,
    /// The least and the greatest that are not 0.
    pub least_slack: f64,
    pub greatest_slack: f64,
    inverse: Vec<Complex>,
    /// The turns that the monomial of each edge must have, but for whole ones.
    turns: [f64; MOST_VARIABLES],
    /// How many whole turns of each edge give different roots. Their product is the volume.
    periods: [u64; MOST_VARIABLES],
    products: Vec<f64>,
}

impl Start {
    pub fn load(&mut self, supports: &Supports, extended: &Extended, cell: &Cell) {
        let n: usize = supports.size;
        let ends_of = |support: usize| {
            let shift: usize = extended.of(support).start - supports.of(support).start;
            cell[support].map(|end| usize::from(end) - shift)
        };
        self.inverse.clear();
        (self.inverse).extend(
            (0..n * n).map(|at| Complex::from(extended.entry(cell, at / n, at % n) as f64)),
        );
        invert(&mut self.inverse, n);
        let mut falls = [0.0; MOST_VARIABLES];
        for (support, fall) in falls[..n].iter_mut().enumerate() {
            let [a, b] = ends_of(support).map(|end| &supports.points[end]);
            *fall = (a.height - b.height) as f64;
            self.turns[support] = a.turns - b.turns + 0.5;
        }
        let normal: [f64; MOST_VARIABLES] = self.solve(n, &falls);
        supports.walk(&mut self.products, 0.0, |sum, variable| {
            sum + normal[variable]
        });
        let level = |place: usize| {
            let point = &supports.points[place];
            (self.products[point.place] + point.height as f64) / HEIGHTS as f64
        };
        self.slacks.clear();
        (self.least_slack, self.greatest_slack) = (1.0, 1.0);
        for support in 0..n {
            let ends: [usize; 2] = ends_of(support);
            for place in supports.of(support) {
                let mut slack: f64 = 0.0;
                if !ends.contains(&place) {
                    slack = (level(place) - level(ends[0])).max(f64::EPSILON);
                    self.least_slack = self.least_slack.min(slack);
                    self.greatest_slack = self.greatest_slack.max(slack);
                }
                self.slacks.push(slack);
            }
        }
        self.periods = periods(extended, cell);
    }

    /// The root with this number, which is below the cell's volume.
    pub fn root(&self, n: usize, mut number: u64) -> impl Iterator<Item = Complex> {
        let mut turns: [f64; MOST_VARIABLES] = self.turns;
        for (turns, &period) in turns.iter_mut().zip(&self.periods[..n]) {
            *turns += (number % period) as f64;
            number /= period;
        }
        self.solve(n, &turns).into_iter().take(n).map(turned)
    }

    fn solve(&self, n: usize, right: &[f64]) -> [f64; MOST_VARIABLES] {
        let mut solution = [0.0; MOST_VARIABLES];
        for (entry, row) in solution.iter_mut().zip(self.inverse.chunks_exact(n)) {
            *entry = row
                .iter()
                .zip(right)
                .map(|(own, right)| own.re * right)
                .sum();
        }
        solution
    }
}

/// The diagonal of the edges' Hermite form, by Euclid's algorithm on their columns.
fn periods(extended: &Extended, cell: &Cell) -> [u64; MOST_VARIABLES] {
    let n: usize = extended.size();
    let mut columns = [[0_i64; MOST_VARIABLES]; MOST_VARIABLES];
    (0..n * n).for_each(|at| columns[at / n][at % n] = extended.entry(cell, at % n, at / n));
    let mut periods = [1_u64; MOST_VARIABLES];
    for row in 0..n {
        for other in row + 1..n {
            while columns[other][row] != 0 {
                let quotient: i64 = columns[row][row].wrapping_div(columns[other][row]);
                let divisor = columns[other];
                for (entry, part) in columns[row][row..n].iter_mut().zip(&divisor[row..n]) {
                    *entry = entry.wrapping_sub(quotient.wrapping_mul(*part));
                }
                columns.swap(row, other);
            }
        }
        periods[row] = columns[row][row].unsigned_abs().max(1);
    }
    periods
}
