//! Why a linear system cannot be used.

use std::fmt;

/// Why a system cannot be set up or solved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum LinearSystemError {
    /// A row is not as long as the matrix is high.
    #[non_exhaustive]
    NotSquare {
        /// The row, from 0.
        row: usize,
        /// Its length.
        found: usize,
        /// The number of rows.
        expected: usize,
    },
    /// The right-hand side or the starting box does not have one entry for each row.
    #[non_exhaustive]
    WrongLength {
        /// Its length.
        found: usize,
        /// The number of rows.
        expected: usize,
    },
    /// An equation has an empty interval in it.
    #[non_exhaustive]
    EmptyEntry {
        /// The row, from 0.
        row: usize,
    },
    /// The method could not bound the solutions: the matrix may be singular, or an interval too
    /// wide.
    NotBounded,
    /// A row or the starting box does not have one entry for each unknown.
    #[non_exhaustive]
    WrongUnknowns {
        /// Its length.
        found: usize,
        /// The number of unknowns.
        expected: usize,
    },
}

impl fmt::Display for LinearSystemError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::NotSquare {
                row,
                found,
                expected,
            } => {
                write!(
                    f,
                    "the matrix must be square, but it has {expected} rows \
 and row {row} has {found} entries"
                )
            }
            Self::WrongLength { found, expected } => {
                write!(
                    f,
                    "the matrix has {expected} rows, but the vector has {found} entries"
                )
            }
            Self::WrongUnknowns { found, expected } => {
                write!(f, "there are {expected} unknowns, but {found} entries")
            }
            Self::EmptyEntry { row } => write!(f, "row {row} holds an empty interval"),
            Self::NotBounded => f.write_str(
                "the solutions could not be bounded: the matrix may be singular, \
 or an interval too wide",
            ),
        }
    }
}

impl std::error::Error for LinearSystemError {}
