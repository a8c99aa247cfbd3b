//! Why a call was refused.

use std::fmt;

/// A setting, a param or an argument that makes no sense. A model without solutions is not an error.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub enum Error {
    /// A param is NaN, infinite or an empty interval.
    #[non_exhaustive]
    InvalidParam {
        /// Its name, with the indices of an array's entry.
        name: String,
    },
    /// With these params, the bounds of a variable are undefined or leave it no value.
    #[non_exhaustive]
    EmptyDomain {
        /// Its name, with the indices of an array's entry.
        variable: String,
    },
    /// A setting of the solver is out of range.
    #[non_exhaustive]
    InvalidSetting {
        /// The method that set it.
        name: &'static str,
        /// What was given.
        value: String,
        /// What it must be.
        expected: &'static str,
    },
    /// A point or a box does not have one entry for each variable.
    #[non_exhaustive]
    WrongLength {
        /// The number of variables, counting each entry of an array.
        expected: usize,
        /// The number of entries given.
        found: usize,
    },
    /// A figure cannot be drawn as it was asked for.
    Figure(crate::FigureError),
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::InvalidParam { name } => {
                write!(
                    f,
                    "the param `{name}` is NaN, infinite or empty, but must be a real number or an interval of them"
                )
            }
            Self::EmptyDomain { variable } => {
                write!(f, "with these params, the bounds of `{variable}` are undefined or leave it no value")
            }
            Self::InvalidSetting { name, value, expected } => write!(f, "`{name}` is {value}, but must be {expected}"),
            Self::Figure(error) => error.fmt(f),
            Self::WrongLength { expected, found } => {
                write!(f, "the model has {expected} variables, but {found} values were given")
            }
        }
    }
}

impl std::error::Error for Error {}

impl From<crate::FigureError> for Error {
    fn from(error: crate::FigureError) -> Self {
        Self::Figure(error)
    }
}
