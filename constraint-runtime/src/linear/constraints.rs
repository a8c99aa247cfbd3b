//! Interval linear equations and inequalities, in any number.

use super::rectangular::Preconditioner;
use super::rows::Rows;
use crate::error::LinearSystemError;
use constraint_interval::{Interval, span};

/// The iterations stop after this many sweeps, even if the box still shrinks.
pub(super) const MOST_SWEEPS: usize = 200;
/// The pivots are chosen so often, since a smaller box makes other inequalities matter.
const PRECONDITIONINGS: usize = 4;

/// Linear equations and inequalities, which may be more or fewer than the unknowns.
///
/// A solution satisfies each for some real coefficients and right side within the given intervals.
///
/// ```
/// use constraint_runtime::Interval;
/// use constraint_runtime::linear_systems::LinearConstraints;
///
/// let (one, two) = (Interval::ONE, Interval::new(2.0, 2.0)?);
/// let mut wedge = LinearConstraints::new(2);
/// wedge.equal(&[one, one], two)?.at_most(&[-one, one], one)?.at_least(&[-one, one], Interval::ZERO)?;
/// let x = wedge.gauss_seidel(&[Interval::new(0.0, 10.0)?; 2])?.expect("there are solutions");
/// assert!(x[0].contains(0.5) && x[0].contains(1.0) && x[0].wid() < 0.500001);
/// # Ok::<(), constraint_runtime::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct LinearConstraints {
    unknowns: usize,
    rows: Rows,
}

impl LinearConstraints {
    /// Starts with no constraint on so many unknowns.
    pub fn new(unknowns: usize) -> Self {
        let rows: Rows = Rows::default();
        Self { unknowns, rows }
    }

    /// Adds `row · x = rhs`.
    ///
    /// # Errors
    /// If `row` has the wrong length, or an interval is empty. Nothing is added then.
    pub fn equal(
        &mut self,
        row: &[Interval],
        rhs: Interval,
    ) -> Result<&mut Self, LinearSystemError> {
        self.check_length(row)?;
        if rhs.is_empty() || row.iter().any(|entry| entry.is_empty()) {
            let row: usize = self.rows.len();
            return Err(LinearSystemError::EmptyEntry { row });
        }
        self.rows.push(row.iter().copied().enumerate(), rhs);
        Ok(self)
    }

    /// Adds `row · x <= rhs`.
    ///
    /// # Errors
    /// As for [`Self::equal`].
    pub fn at_most(
        &mut self,
        row: &[Interval],
        rhs: Interval,
    ) -> Result<&mut Self, LinearSystemError> {
        self.equal(row, rhs - span(0.0, f64::INFINITY))
    }

    /// Adds `row · x >= rhs`.
    ///
    /// # Errors
    /// As for [`Self::equal`].
    pub fn at_least(
        &mut self,
        row: &[Interval],
        rhs: Interval,
    ) -> Result<&mut Self, LinearSystemError> {
        self.equal(row, rhs + span(0.0, f64::INFINITY))
    }

    /// Narrows `start` by Gauss-Seidel sweeps over the constraints and their preconditioned form,
    /// keeping every solution in it. `None` proves that it has none.
    ///
    /// The result need not be the hull. Where only several inequalities together bound an unknown,
    /// its side must be bounded at the start.
    ///
    /// # Errors
    /// If `start` has the wrong length.
    pub fn gauss_seidel(
        &self,
        start: &[Interval],
    ) -> Result<Option<Vec<Interval>>, LinearSystemError> {
        self.check_length(start)?;
        let mut sides: Vec<Interval> = start.to_vec();
        let is_kept: bool = !sides.iter().any(|side| side.is_empty())
            && (0..PRECONDITIONINGS).all(|_| self.iterate(&mut sides));
        Ok(is_kept.then_some(sides))
    }

    fn iterate(&self, sides: &mut [Interval]) -> bool {
        let (mut rows, mut preconditioner) = (self.rows.merged(), Preconditioner::default());
        if !rows.narrow(sides) {
            return false;
        }
        preconditioner.precondition((&rows, rows.len()), sides, self.unknowns);
        preconditioner.bound_by_dominance(sides);
        for _ in 0..MOST_SWEEPS {
            let before: Vec<Interval> = sides.to_vec();
            if !(preconditioner.implied.narrow(sides) && rows.narrow(sides)) {
                return false;
            }
            if sides == before {
                break;
            }
        }
        true
    }

    fn check_length(&self, entries: &[Interval]) -> Result<(), LinearSystemError> {
        let (found, expected) = (entries.len(), self.unknowns);
        (found == expected)
            .then_some(())
            .ok_or(LinearSystemError::WrongUnknowns { found, expected })
    }
}
