//! The coefficients of the two runs.

use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{One, ToPrimitive, Zero};

/// A product of two residues, and the sum of two such, fit in a word.
const PRIME: u64 = (1 << 31) - 1;

pub(super) trait Ring: Clone + PartialEq {
    fn of(whole: &BigInt) -> Self;
    fn vanishes(&self) -> bool;
    /// `x`, which is not 0, and `y`, such that `x a + y b = 0`. Neither `a` nor `b` may be 0.
    fn cofactors(a: &Self, b: &Self) -> (Self, Self);
    fn scale(&mut self, factor: &Self);
    fn product(a: &Self, b: &Self) -> Self;
    fn add_product(&mut self, a: &Self, b: &Self);
    /// Divides all by a common factor, which keeps later work small. None may be 0.
    fn normalize(all: &mut [&mut Self]);
    fn words(&self) -> u64;
    /// The work of a product of numbers with so many words.
    fn product_work(a: u64, b: u64) -> u64;
    /// The work of [`Self::cofactors`] on numbers with so many words.
    fn cofactor_work(words: u64) -> u64;
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct Residue(u64);

impl Residue {
    /// By Fermat's little theorem.
    fn inverse(self) -> Self {
        let step = |all: u64, bit: u32| {
            all * all % PRIME * self.0.pow(((PRIME - 2) >> bit & 1) as u32) % PRIME
        };
        Self(if self.0 == 1 {
            1
        } else {
            (0..31).rev().fold(1, step)
        })
    }
}

impl Ring for Residue {
    fn of(whole: &BigInt) -> Self {
        Self(whole.mod_floor(&PRIME.into()).to_u64().unwrap_or(0))
    }

    fn vanishes(&self) -> bool {
        self.0 == 0
    }

    fn cofactors(a: &Self, b: &Self) -> (Self, Self) {
        (Self(1), Self::product(&Self(PRIME - a.0), &b.inverse()))
    }

    fn scale(&mut self, factor: &Self) {
        if factor.0 != 1 {
            *self = Self::product(self, factor);
        }
    }

    fn product(a: &Self, b: &Self) -> Self {
        Self(a.0 * b.0 % PRIME)
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        self.0 = (self.0 + a.0 * b.0) % PRIME;
    }

    fn normalize(all: &mut [&mut Self]) {
        let inverse: Self = all.first().map_or(Self(1), |first| first.inverse());
        all.iter_mut().for_each(|each| each.scale(&inverse));
    }

    fn words(&self) -> u64 {
        1
    }

    fn product_work(_: u64, _: u64) -> u64 {
        5
    }

    fn cofactor_work(_: u64) -> u64 {
        50
    }
}

impl Ring for BigInt {
    fn of(whole: &BigInt) -> Self {
        whole.clone()
    }

    fn vanishes(&self) -> bool {
        self.is_zero()
    }

    fn cofactors(a: &Self, b: &Self) -> (Self, Self) {
        let common: Self = common_divisor(a, b);
        (b / &common, -(a / &common))
    }

    fn scale(&mut self, factor: &Self) {
        if !factor.is_one() {
            *self *= factor;
        }
    }

    fn product(a: &Self, b: &Self) -> Self {
        a * b
    }

    fn add_product(&mut self, a: &Self, b: &Self) {
        *self += a * b;
    }

    fn normalize(all: &mut [&mut Self]) {
        let mut common: Self = Self::zero();
        for each in all.iter() {
            common = common_divisor(each, &common);
            if common.is_one() {
                return;
            }
        }
        all.iter_mut().for_each(|each| **each /= &common);
    }

    fn words(&self) -> u64 {
        self.bits() / 64 + 1
    }

    fn product_work(a: u64, b: u64) -> u64 {
        50 + a * b
    }

    fn cofactor_work(words: u64) -> u64 {
        words * (1000 + 60 * words)
    }
}

/// One division comes first, since the binary method is slow where lengths differ or `b` divides
/// `a`.
fn common_divisor(a: &BigInt, b: &BigInt) -> BigInt {
    match (a.is_zero() || b.is_zero(), a.bits() < b.bits()) {
        (true, _) => a.gcd(b),
        (false, true) => a.gcd(&(b % a)),
        (false, false) => b.gcd(&(a % b)),
    }
}
