//! A product of powers of the variables, in one word.

use std::cmp::Ordering;

pub(crate) const MOST_VARIABLES: usize = 15;

const DEGREE_SHIFT: u32 = 8 * MOST_VARIABLES as u32;
const EXPONENTS: u128 = (1 << DEGREE_SHIFT) - 1;
/// The top bit of each byte, which no exponent and no degree reaches.
const GUARDS: u128 = u128::MAX / 0xff * 0x80;

/// A byte for each exponent, and the degree above them. The order is graded reverse lexicographic.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Monomial(u128);

impl Monomial {
    pub const ONE: Self = Self(0);

    pub fn variable(variable: usize) -> Self {
        Self::power(variable, 1)
    }

    /// The exponent must be the degree of some monomial.
    pub fn power(variable: usize, exponent: u32) -> Self {
        debug_assert!(variable < MOST_VARIABLES && exponent < 0x80);
        Self(u128::from(exponent) * ((1 << (8 * variable)) + (1 << DEGREE_SHIFT)))
    }

    #[inline]
    pub fn exponent(self, variable: usize) -> u32 {
        u32::from(self.0.to_le_bytes()[variable])
    }

    #[inline]
    pub fn degree(self) -> u32 {
        (self.0 >> DEGREE_SHIFT) as u32
    }

    /// Each variable that occurs, with its exponent.
    #[inline]
    pub fn factors(self) -> impl Iterator<Item = (usize, u32)> {
        let mut left: u128 = self.0 & EXPONENTS;
        std::iter::from_fn(move || {
            let variable: usize = (left != 0).then(|| left.trailing_zeros() as usize / 8)?;
            left &= !(0xff << (8 * variable));
            Some((variable, self.exponent(variable)))
        })
    }

    /// `None` if the degree would pass 127.
    #[inline]
    pub fn times(self, other: Self) -> Option<Self> {
        let product: u128 = self.0 + other.0;
        (product & GUARDS == 0).then_some(Self(product))
    }

    /// `None` unless `divisor` divides it.
    #[inline]
    pub fn over(self, divisor: Self) -> Option<Self> {
        let difference: u128 = (self.0 | GUARDS) - divisor.0;
        (difference & GUARDS == GUARDS).then_some(Self(difference ^ GUARDS))
    }

    /// The least common multiple, unless its degree would pass 127.
    pub fn lcm(self, other: Self) -> Option<Self> {
        other.factors().try_fold(self, |all, (variable, exponent)| {
            let missing: u32 = exponent.saturating_sub(self.exponent(variable));
            all.times(Self::power(variable, missing))
        })
    }
}

impl Ord for Monomial {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        (self.0 ^ EXPONENTS).cmp(&(other.0 ^ EXPONENTS))
    }
}

impl PartialOrd for Monomial {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}
