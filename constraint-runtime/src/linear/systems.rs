//! Encloses the solutions of a dense interval linear system (Vu, 2005, chapter 3).
//!
//! A solution is any `x` with `A x = b` for some real `A` and `b` within the given intervals.
//! [`LinearSystem`] is square, and [`LinearConstraints`] takes any shape, and inequalities.
//!
//! ```
//! use constraint_runtime::Interval;
//! use constraint_runtime::linear_systems::LinearSystem;
//!
//! let (diagonal, coupling) = (Interval::new(3.0, 5.0)?, Interval::new(-1.0, 1.0)?);
//! let rows = [[diagonal, coupling], [coupling, diagonal]];
//! let system = LinearSystem::new(&rows, &[Interval::new(2.0, 4.0)?; 2])?;
//! let x = system.hull()?;
//! assert!(x[0].contains(2.0) && x[0].sup() < 2.000001);
//! # Ok::<(), constraint_runtime::Error>(())
//! ```

pub use super::constraints::LinearConstraints;
pub use crate::error::LinearSystemError;

use constraint_interval::{Interval, point, span};

use super::constraints::MOST_SWEEPS;
use crate::linear::dense::DenseSolver;
use crate::linear::{NewtonOutcome, Pattern};

/// The square system `A x = b`.
#[derive(Clone, Debug, PartialEq)]
pub struct LinearSystem {
    rows: Vec<Vec<Interval>>,
    rhs: Vec<Interval>,
}

impl LinearSystem {
    /// Takes the rows of `A`, and `b`.
    ///
    /// # Errors
    /// If the sizes do not match, or an interval is empty.
    pub fn new(
        rows: &[impl AsRef<[Interval]>],
        rhs: &[Interval],
    ) -> Result<Self, LinearSystemError> {
        let system = Self {
            rows: rows.iter().map(|row| row.as_ref().to_vec()).collect(),
            rhs: rhs.to_vec(),
        };
        system.check_length(rhs)?;
        for (row, entries) in system.rows.iter().enumerate() {
            if entries.len() != rows.len() {
                return Err(LinearSystemError::NotSquare {
                    row,
                    found: entries.len(),
                    expected: rows.len(),
                });
            }
            if entries
                .iter()
                .chain([&rhs[row]])
                .any(|entry| entry.is_empty())
            {
                return Err(LinearSystemError::EmptyEntry { row });
            }
        }
        Ok(system)
    }

    /// Narrows `start` by preconditioned Gauss-Seidel sweeps, keeping every solution in it. `None`
    /// proves that it has none. The box may be unbounded, and the matrix singular.
    ///
    /// # Errors
    /// If `start` has the wrong length.
    pub fn gauss_seidel(
        &self,
        start: &[Interval],
    ) -> Result<Option<Vec<Interval>>, LinearSystemError> {
        self.iterate(start, DenseSolver::gauss_seidel)
    }

    /// Like [`Self::gauss_seidel`], by Krawczyk's iteration, whose sweeps need no division and
    /// narrow less.
    ///
    /// # Errors
    /// If `start` has the wrong length.
    pub fn krawczyk(&self, start: &[Interval]) -> Result<Option<Vec<Interval>>, LinearSystemError> {
        self.iterate(start, DenseSolver::krawczyk)
    }

    /// Encloses all solutions by interval Gaussian elimination, without preconditioning.
    ///
    /// It suits diagonally dominant matrices and M-matrices. On others the widths can grow
    /// exponentially with the size.
    ///
    /// # Errors
    /// If every choice of a pivot holds zero, or a side is unbounded.
    pub fn lu(&self) -> Result<Vec<Interval>, LinearSystemError> {
        let rows = self
            .rows
            .iter()
            .zip(&self.rhs)
            .map(|(row, &constant)| [row, &[constant][..]].concat());
        let largest_mignitude = |rows: &[Vec<Interval>], step: usize| {
            (step..rows.len())
                .rev()
                .max_by(|&a, &b| rows[a][step].mig().total_cmp(&rows[b][step].mig()))
        };
        let solutions = eliminate(rows.collect(), largest_mignitude)?;
        Ok(solutions.iter().map(|row| row[0]).collect())
    }

    /// The hull of the solutions of the preconditioned system, up to rounding (Hansen, Bliek and
    /// Rohn, in the form of Ning and Kearfott, 1997).
    ///
    /// It encloses all solutions, and is their own hull if the midpoint of `A` is diagonal.
    ///
    /// # Errors
    /// If the preconditioned matrix is not proved to be an H-matrix, or a side is unbounded.
    pub fn hull(&self) -> Result<Vec<Interval>, LinearSystemError> {
        let size = self.rows.len();
        let system = self.preconditioned().ok_or(LinearSystemError::NotBounded)?;
        // The comparison matrix, then `|b|`, then the identity.
        let augmented = (0..size).map(|row| {
            let comparison = (0..size).map(|column| match system.entry(row, column) {
                entry if row == column => entry.mig(),
                entry => -entry.mag(),
            });
            let identity = (0..size).map(|column| f64::from(row == column));
            comparison
                .chain([system.constant(row).mag()])
                .chain(identity)
                .map(point)
                .collect()
        });
        // Positive pivots on the diagonal prove the H-matrix property, on which the formula rests.
        let positive =
            |rows: &[Vec<Interval>], step: usize| (rows[step][step].inf() > 0.0).then_some(step);
        let solutions = eliminate(augmented.collect(), positive)?;
        let around_zero = |radius: Interval| span(-radius.mag(), radius.mag());
        let sides = solutions.iter().enumerate().map(|(row, solved)| {
            let (bound, inverse) = (solved[0], solved[1 + row]);
            let (diagonal, rhs) = (system.entry(row, row), -system.constant(row));
            let denominator =
                diagonal + around_zero(point(diagonal.mig()) - Interval::ONE / inverse);
            let side = (rhs + around_zero(bound / inverse - point(rhs.mag()))) / denominator;
            side.is_common_interval()
                .then_some(side)
                .ok_or(LinearSystemError::NotBounded)
        });
        sides.collect()
    }

    fn check_length(&self, vector: &[Interval]) -> Result<(), LinearSystemError> {
        let (found, expected) = (vector.len(), self.rows.len());
        if found == expected {
            Ok(())
        } else {
            Err(LinearSystemError::WrongLength { found, expected })
        }
    }

    /// The system times the inverse of its midpoint, or as it is if there is none. `None` if an
    /// entry is unbounded.
    fn preconditioned(&self) -> Option<DenseSolver> {
        let size = self.rows.len();
        let matrix = self.rows.concat();
        let mut solver = DenseSolver::new(&Pattern::full(size));
        if !solver.precondition(&matrix, &mut |_| true) {
            let identity: Vec<_> = (0..size * size)
                .map(|place| point(f64::from(place % (size + 1) == 0)))
                .collect();
            solver.precondition(&identity, &mut |_| true);
        }
        let residual: Vec<_> = self.rhs.iter().map(|&constant| -constant).collect();
        solver
            .multiply(&matrix, &residual, &mut |_| true)
            .then_some(solver)
    }

    fn iterate(
        &self,
        start: &[Interval],
        sweep: fn(&mut DenseSolver, &mut [Interval]) -> NewtonOutcome,
    ) -> Result<Option<Vec<Interval>>, LinearSystemError> {
        self.check_length(start)?;
        let mut sides = start.to_vec();
        let mut solver = self.preconditioned();
        let mut before = sides.clone();
        // A first enclosure bounds an unbounded box, on which the sweeps could do nothing.
        if solver
            .as_mut()
            .is_some_and(|solver| solver.enclose(&mut before, &mut |_| true))
        {
            sides
                .iter_mut()
                .zip(&before)
                .for_each(|(side, &bound)| *side = side.intersection(bound));
        }
        if sides.iter().any(|side| side.is_empty()) {
            return Ok(None);
        }
        let Some(mut solver) = solver else {
            return Ok(Some(sides));
        };
        for _ in 0..MOST_SWEEPS {
            before.copy_from_slice(&sides);
            if sweep(&mut solver, &mut sides) == NewtonOutcome::Empty {
                return Ok(None);
            }
            if sides == before {
                break;
            }
        }
        Ok(Some(sides))
    }
}

/// Solves a square system whose rows go on with any number of right-hand sides, and returns the
/// solutions in their place. `pivot_row` chooses among the remaining rows at each step.
fn eliminate(
    mut rows: Vec<Vec<Interval>>,
    pivot_row: impl Fn(&[Vec<Interval>], usize) -> Option<usize>,
) -> Result<Vec<Vec<Interval>>, LinearSystemError> {
    let size = rows.len();
    let subtract = |target: &mut [Interval], factor: Interval, source: &[Interval]| {
        target
            .iter_mut()
            .zip(source)
            .for_each(|(target, &source)| *target -= factor * source);
    };
    // Forward elimination.
    for step in 0..size {
        let chosen = pivot_row(&rows, step).filter(|&row| rows[row][step].mig() > 0.0);
        rows.swap(step, chosen.ok_or(LinearSystemError::NotBounded)?);
        let (done, below) = rows.split_at_mut(step + 1);
        for row in below {
            let factor = row[step] / done[step][step];
            subtract(&mut row[step + 1..], factor, &done[step][step + 1..]);
        }
    }
    // Back substitution.
    for step in (0..size).rev() {
        let (above, solved) = rows.split_at_mut(step);
        let (matrix, solution) = solved[0].split_at_mut(size);
        solution.iter_mut().for_each(|value| *value /= matrix[step]);
        for row in above {
            let factor = row[step];
            subtract(&mut row[size..], factor, solution);
        }
    }
    let solutions: Vec<_> = rows.iter().map(|row| row[size..].to_vec()).collect();
    let bounded = solutions
        .iter()
        .flatten()
        .all(|value| value.is_common_interval());
    bounded
        .then_some(solutions)
        .ok_or(LinearSystemError::NotBounded)
}
