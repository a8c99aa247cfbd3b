//! The operators of [`Affine`], between forms, references to them, intervals and numbers.

use super::form::Affine;
use crate::Interval;
use std::borrow::Cow;
use std::ops::{Add, AddAssign, Div, DivAssign, Mul, MulAssign, Neg, Sub, SubAssign};

trait AsForm {
    fn form(&self) -> Cow<'_, Affine>;
}

impl AsForm for Affine {
    fn form(&self) -> Cow<'_, Affine> {
        Cow::Borrowed(self)
    }
}

impl AsForm for Interval {
    fn form(&self) -> Cow<'_, Affine> {
        Cow::Owned((*self).into())
    }
}

impl AsForm for f64 {
    fn form(&self) -> Cow<'_, Affine> {
        Cow::Owned((*self).into())
    }
}

macro_rules! operators {
    ($(
        $operator:ident $method:ident, $assign:ident $assign_method:ident:
        |$x:ident, $y:ident| $body:expr;
    )*) => {$(
        impl $operator<&Affine> for &Affine {
            type Output = Affine;

            fn $method(self, other: &Affine) -> Affine {
                let ($x, $y) = (self, other);
                $body
            }
        }

        impl<T> $assign<T> for Affine
        where
            for<'a> &'a Affine: $operator<T, Output = Affine>,
        {
            fn $assign_method(&mut self, other: T) {
                *self = $operator::$method(&*self, other);
            }
        }

        operators!(@mixed $operator $method: Affine, Affine; Affine, &Affine; &Affine, Affine);
        operators!(@mixed $operator $method: Affine, f64; &Affine, f64; f64, Affine; f64, &Affine);
        operators!(@mixed $operator $method: Affine, Interval; &Affine, Interval);
    )*};
    (@mixed $operator:ident $method:ident: $($left:ty, $right:ty);*) => {$(
        impl $operator<$right> for $left {
            type Output = Affine;

            fn $method(self, other: $right) -> Affine {
                $operator::$method(&*self.form(), &*other.form())
            }
        }
    )*};
}

operators! {
    Add add, AddAssign add_assign: |x, y| x.combine([1.0, 1.0], y, Interval::ZERO);
    Sub sub, SubAssign sub_assign: |x, y| x.combine([1.0, -1.0], y, Interval::ZERO);
    Mul mul, MulAssign mul_assign: |x, y| x.product(y);
    Div div, DivAssign div_assign: |x, y| x.quotient(y);
}

impl Neg for &Affine {
    type Output = Affine;

    fn neg(self) -> Affine {
        0.0 - self
    }
}

impl Neg for Affine {
    type Output = Affine;

    fn neg(self) -> Affine {
        -&self
    }
}
