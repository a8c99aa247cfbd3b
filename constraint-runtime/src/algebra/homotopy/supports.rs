//! A square system, scaled and laid out for evaluation, with the random data of its homotopy.

use super::complex::{Complex, turned};
use crate::algebra::coefficient::{Coefficient, power_of_two};
use crate::algebra::monomial::{MOST_VARIABLES, Monomial};
use crate::algebra::polynomials::Polynomials;
use constraint_interval::{Interval, point};
use std::ops::Range;

/// The random part of a height is below this. Ties are rare then, and sums are still exact.
pub(super) const HEIGHTS: i64 = 1 << 30;
/// Heights fall by this times the squared length of a point. Inner points then lie above the
/// others, which makes fewer cells.
const BULGE: i64 = HEIGHTS / 3;
/// The sweeps that fit the scales, which need only be right to a factor of two.
const SCALING_SWEEPS: usize = 12;
/// No scale of a variable or of an equation has an exponent beyond this.
const LARGEST_SCALE: f64 = 200.0;

/// A point of a support.
#[derive(Clone, Debug)]
pub(super) struct Point {
    pub monomial: Monomial,
    /// The place of its monomial in [`Supports::tree`].
    pub place: usize,
    /// Its entries of [`Supports::factors`].
    pub factors: Range<usize>,
    /// Its coefficient in the scaled system, which may be 0 at the origin.
    pub coefficient: Interval,
    /// Its coefficient in the start system is this many turns on the unit circle.
    pub turns: f64,
    pub start: Complex,
    pub height: i64,
}

/// A monomial other than 1, as an earlier one times a variable.
#[derive(Clone, Copy, Debug)]
pub(super) struct Link {
    pub parent: usize,
    pub variable: usize,
}

/// A variable of a monomial, with its exponent.
#[derive(Clone, Copy, Debug)]
pub(super) struct Factor {
    pub variable: usize,
    pub exponent: f64,
    /// The place in the tree of the monomial over that variable.
    pub quotient: usize,
}

#[derive(Debug, Default)]
pub(super) struct Supports {
    /// The number of equations, and of variables.
    pub size: usize,
    /// Equation by equation, each with its highest degree first and the origin last.
    pub points: Vec<Point>,
    ends: Vec<usize>,
    pub factors: Vec<Factor>,
    /// Entry `i` makes the monomial at place `i + 1`. That at place 0 is 1.
    pub tree: Vec<Link>,
    monomials: Vec<Monomial>,
    /// Each variable of the system is its scale times that of the scaled system.
    pub scales: [f64; MOST_VARIABLES],
    pub random: Random,
}

impl Supports {
    /// `None` if an equation is constant, or scaling overflows.
    pub fn load(&mut self, system: &Polynomials<Interval>, seed: u64) -> Option<()> {
        (self.size, self.random) = (system.len(), Random(seed));
        self.build_tree(system);
        let (of_equations, of_variables) = fit_exponents(system);
        self.scales = of_variables.map(|exponent| power_of_two(exponent as i64));
        self.points.clear();
        self.ends.clear();
        self.factors.clear();
        for (terms, exponent) in system.iter().zip(of_equations) {
            (terms.first()?.0 != Monomial::ONE).then_some(())?;
            let origin =
                (terms.last()?.0 != Monomial::ONE).then_some((Monomial::ONE, Interval::ZERO));
            for (monomial, coefficient) in terms.iter().copied().chain(origin) {
                let shares = monomial
                    .factors()
                    .map(|(at, own)| of_variables[at] * f64::from(own));
                let exponent: f64 = exponent + shares.sum::<f64>();
                (exponent.abs() < 4.0 * LARGEST_SCALE).then_some(())?;
                self.push(
                    monomial,
                    coefficient.times(&point(power_of_two(exponent as i64)))?,
                );
            }
            self.ends.push(self.points.len());
        }
        Some(())
    }

    /// The places of one equation's points.
    #[inline]
    pub fn of(&self, equation: usize) -> Range<usize> {
        equation.checked_sub(1).map_or(0, |last| self.ends[last])..self.ends[equation]
    }

    pub fn degree(&self, equation: usize) -> u32 {
        self.points[self.of(equation).start].monomial.degree()
    }

    /// Gives each monomial of the tree a value, from that of its parent and its variable.
    #[inline(always)]
    pub fn walk<T: Copy>(&self, values: &mut Vec<T>, one: T, next: impl Fn(T, usize) -> T) {
        values.resize(self.tree.len() + 1, one);
        values[0] = one;
        for (at, link) in self.tree.iter().enumerate() {
            values[at + 1] = next(values[link.parent], link.variable);
        }
    }

    fn push(&mut self, monomial: Monomial, coefficient: Interval) {
        let first: usize = self.factors.len();
        for (variable, exponent) in monomial.factors() {
            self.factors.push(Factor {
                variable,
                exponent: f64::from(exponent),
                quotient: self.place_of(quotient(monomial, variable)),
            });
        }
        let squares: i64 = monomial
            .factors()
            .map(|(_, own)| i64::from(own * own))
            .sum();
        let turns: f64 = self.random.below(HEIGHTS) as f64 / HEIGHTS as f64;
        self.points.push(Point {
            monomial,
            place: self.place_of(monomial),
            factors: first..self.factors.len(),
            coefficient,
            turns,
            start: turned(turns),
            height: self.random.below(HEIGHTS) - BULGE * squares,
        });
    }

    fn place_of(&self, monomial: Monomial) -> usize {
        self.monomials.partition_point(|&other| other < monomial)
    }

    /// It has each monomial of the system and of its Jacobian.
    fn build_tree(&mut self, system: &Polynomials<Interval>) {
        self.monomials.clear();
        self.monomials.push(Monomial::ONE);
        for &(monomial, _) in system.iter().flatten() {
            self.monomials.push(monomial);
            for (variable, _) in monomial.factors() {
                let mut divisor: Monomial = quotient(monomial, variable);
                while let Some((first, _)) = divisor.factors().next() {
                    self.monomials.push(divisor);
                    divisor = quotient(divisor, first);
                }
            }
        }
        self.monomials.sort_unstable();
        self.monomials.dedup();
        self.tree.clear();
        for &monomial in &self.monomials {
            if let Some((variable, _)) = monomial.factors().next() {
                let parent: usize = self.place_of(quotient(monomial, variable));
                self.tree.push(Link { parent, variable });
            }
        }
    }
}

/// The variable must occur.
fn quotient(monomial: Monomial, variable: usize) -> Monomial {
    monomial
        .over(Monomial::variable(variable))
        .unwrap_or(Monomial::ONE)
}

/// The whole binary exponents of the equations' and the variables' scales that bring the
/// coefficients nearest to 1, in least squares (Morgan 1987).
fn fit_exponents(system: &Polynomials<Interval>) -> ([f64; MOST_VARIABLES], [f64; MOST_VARIABLES]) {
    let (mut rows, mut columns) = ([0.0; MOST_VARIABLES], [0.0; MOST_VARIABLES]);
    // A coefficient that may be 0 is likely to be rounding, whose size says nothing.
    let sized = |terms| {
        (terms as &[(Monomial, Interval)])
            .iter()
            .filter(|term| term.1.mig() > 0.0)
    };
    let excess = |&(monomial, coefficient): &(Monomial, Interval), columns: &[f64]| {
        let shares = monomial
            .factors()
            .map(|(at, own)| columns[at] * f64::from(own));
        (coefficient.mag().to_bits() >> 52) as f64 - 1023.0 + shares.sum::<f64>()
    };
    let fit_rows = |rows: &mut [f64], columns: &[f64]| {
        for (row, terms) in rows.iter_mut().zip(system.iter()) {
            let total: f64 = sized(terms).map(|term| excess(term, columns)).sum();
            *row = -total / sized(terms).count().max(1) as f64;
        }
    };
    for _ in 0..SCALING_SWEEPS {
        fit_rows(&mut rows, &columns);
        // A step that weighs each term by its degree too moves all variables at once, and is
        // stable.
        let (mut pulls, mut weights) = ([0.0; MOST_VARIABLES], [1e-9; MOST_VARIABLES]);
        for (row, terms) in rows.iter().zip(system.iter()) {
            for term in sized(terms) {
                let excess: f64 = row + excess(term, &columns);
                for (at, own) in term.0.factors() {
                    pulls[at] += f64::from(own) * excess;
                    weights[at] += f64::from(own * term.0.degree());
                }
            }
        }
        (0..MOST_VARIABLES).for_each(|at| columns[at] -= pulls[at] / weights[at]);
    }
    let whole = |exponent: f64| {
        exponent
            .clamp(-LARGEST_SCALE, LARGEST_SCALE)
            .round_ties_even()
    };
    columns = columns.map(whole);
    fit_rows(&mut rows, &columns);
    (rows.map(whole), columns)
}

/// A seeded sequence (SplitMix64), so that every run takes the same paths.
#[derive(Clone, Debug, Default)]
pub(super) struct Random(u64);

impl Random {
    pub fn below(&mut self, limit: i64) -> i64 {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed: u64 = (self.0 ^ (self.0 >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed: u64 = (mixed ^ (mixed >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ (mixed >> 31)) % limit as u64) as i64
    }
}
