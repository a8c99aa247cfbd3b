//! The affine arithmetics that Vu (2005) compares, on one kind of form.

mod form;
mod product;
#[cfg(test)]
mod tests;

pub use form::GeneralForm;
use std::fmt;

/// A kind of affine form, with its product (Vu 2005, chapters 2 and 5).
///
/// The name that [`Display`](fmt::Display) writes stands first. The times are those of a product of
/// forms with `n` noise symbols.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum AffineArithmetic {
    /// `revised`: one symbol for each variable, one radius for all errors, and Vu's product, which
    /// takes linear time.
    Revised,
    /// `standard`: each operation's error becomes a new symbol, so it can cancel later, and forms
    /// grow. It has Vu's product too.
    Standard,
    /// `kolev`: each symbol has its variable's radius. The product (Kolev 2001) is as tight as
    /// Vu's, and takes quadratic time.
    Kolev,
    /// `kolev-fast`: the same forms with Vu's product.
    KolevFast,
    /// `kolev-2002`: the same forms with Kolev's product in linear time, which is looser where
    /// square terms differ in sign.
    Kolev2002,
    /// `messine`: three errors, of which two have a known sign. The product (Messine 2002) takes
    /// quadratic time.
    Messine,
}

impl AffineArithmetic {
    /// Every one.
    pub const ALL: &[Self] = &[
        Self::Revised,
        Self::Standard,
        Self::Kolev,
        Self::KolevFast,
        Self::Kolev2002,
        Self::Messine,
    ];
}

impl fmt::Display for AffineArithmetic {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Revised => "revised",
            Self::Standard => "standard",
            Self::Kolev => "kolev",
            Self::KolevFast => "kolev-fast",
            Self::Kolev2002 => "kolev-2002",
            Self::Messine => "messine",
        })
    }
}
