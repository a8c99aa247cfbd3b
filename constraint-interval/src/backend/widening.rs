//! The back ends that round to nearest and widen: the same kernel on a vector register and on
//! scalars.
//!
//! The cheapest and commonest rules are inlined into generated kernels. The others are calls to the
//! functions at the end of this file, which are not generic, and so are compiled once, in this
//! crate.

use crate::functions::{BinaryRules, Div, cos_rev, sin_rev, whole_power};
use crate::simd::{Lanes, Register, Scalars};
use crate::{Arithmetic, Backend, BinaryFunction, Function, Interval, interval, kernel};

/// Inlines the methods in optimised builds only. In a debug build, inlining would make the user's
/// crate slow to compile and to run, while a call reaches code that was compiled here.
macro_rules! inlined_in_release {
    ($($method:item)*) => {$(
        #[cfg_attr(not(debug_assertions), inline(always))]
        $method
    )*};
}

macro_rules! widening_backend {
    ($name:ident) => {
        impl Arithmetic for $name {
            type Stored = Interval;

            #[inline(always)]
            fn load(stored: Interval) -> Self {
                Self(interval::load(stored))
            }

            #[inline(always)]
            fn store(self) -> Interval {
                interval::store(self.0)
            }

            inlined_in_release! {
                fn exact(value: f64) -> Self {
                    Self(Lanes::from_array([-value, value]))
                }

                fn negated(self) -> Self {
                    Self(self.0.swap())
                }

                fn plus(self, other: Self) -> Self {
                    Self(kernel::add(self.0, other.0))
                }

                fn minus(self, other: Self) -> Self {
                    Self(kernel::add(self.0, other.0.swap()))
                }

                fn times(self, other: Self) -> Self {
                    Self(kernel::mul(self.0, other.0))
                }

                fn scaled(self, factor: Self) -> Self {
                    Self(kernel::scale(self.0, factor.0))
                }

                fn squared(self) -> Self {
                    Self(kernel::square(self.0))
                }

                fn power(self, exponent: u32) -> Self {
                    Self(whole_power::enclose_lanes(self.0, exponent))
                }

                fn unary(self, function: Function) -> Self {
                    Self::load(function.enclose(self.store()))
                }

                fn binary(self, function: BinaryFunction, other: Self) -> Self {
                    match function {
                        BinaryFunction::Div => Self(kernel::div(self.0, other.0)),
                        _ => Self::load(function.enclose(self.store(), other.store())),
                    }
                }

                fn unary_derivative(self, function: Function, value: Self) -> Self {
                    match function {
                        Function::Exp => value,
                        Function::Sin => Self::load(self.store().cos()),
                        Function::Cos => Self::load(self.store().sin()).negated(),
                        _ => Self::load(unary_derivative(self.store(), function, value.store())),
                    }
                }

                fn binary_derivatives(
                    self,
                    function: BinaryFunction,
                    other: Self,
                    value: Self,
                ) -> (Self, Self) {
                    if matches!(function, BinaryFunction::Div) {
                        return Div::derivatives(self, other, value);
                    }
                    let [by_self, by_other] =
                        binary_derivatives(self.store(), function, other.store(), value.store());
                    (Self::load(by_self), Self::load(by_other))
                }
            }
        }

        impl Backend for $name {
            inlined_in_release! {
                fn meet(self, other: Self) -> Self {
                    Self(kernel::meet(self.0, other.0))
                }

                fn hull(self, other: Self) -> Self {
                    Self(kernel::hull(self.0, other.0))
                }

                fn is_void(self) -> bool {
                    self.store().is_empty()
                }

                fn is_within(self, other: Self) -> bool {
                    kernel::is_within(self.0, other.0)
                }

                fn times_rev(self, other: Self, result: Self) -> Self {
                    Self(kernel::mul_rev(self.0, other.0, result.0))
                }

                fn squared_rev(self, result: Self) -> Self {
                    Self(kernel::abs_rev(self.0, kernel::sqrt(result.0)))
                }

                fn power_rev(self, exponent: u32, result: Self) -> Self {
                    match exponent {
                        2 => self.squared_rev(result),
                        _ => Self::load(power_rev(self.store(), exponent, result.store())),
                    }
                }

                fn unary_rev(self, function: Function, result: Self) -> Self {
                    match function {
                        Function::Exp => self.meet(Self::load(result.store().ln())),
                        Function::Ln => self.meet(Self::load(result.store().exp())),
                        Function::Sin => Self::load(sin_rev(self.store(), result.store())),
                        Function::Cos => Self::load(cos_rev(self.store(), result.store())),
                        _ => Self::load(unary_rev(self.store(), function, result.store())),
                    }
                }

                fn binary_rev(
                    self,
                    function: BinaryFunction,
                    other: Self,
                    result: Self,
                ) -> (Self, Self) {
                    if matches!(function, BinaryFunction::Div) {
                        return Div::reverse(self, other, result);
                    }
                    let [first, second] =
                        binary_rev(self.store(), function, other.store(), result.store());
                    (Self::load(first), Self::load(second))
                }
            }
        }
    };
}

/// An interval in one SSE2 or NEON register, or in two scalars on a target that has neither.
#[derive(Clone, Copy, Debug)]
pub struct Vector(Register);

widening_backend!(Vector);

/// An interval in two scalars, with the same results as the vector back end.
#[derive(Clone, Copy, Debug)]
pub struct Portable(Scalars);

widening_backend!(Portable);

/// The back end of this build.
#[cfg(not(feature = "portable"))]
pub type Native = Vector;
/// The back end of this build.
#[cfg(feature = "portable")]
pub type Native = Portable;

#[inline(never)]
fn power_rev(x: Interval, exponent: u32, result: Interval) -> Interval {
    let root = |power: Native, degree| Native::load(whole_power::odd_root(power.store(), degree));
    let (x, result) = (Native::load(x), Native::load(result));
    // The constants let the compiler specialise the commonest exponents.
    match exponent {
        3 => whole_power::reverse(x, 3, result, root).store(),
        4 => whole_power::reverse(x, 4, result, root).store(),
        _ => whole_power::reverse(x, exponent, result, root).store(),
    }
}

#[inline(never)]
fn unary_rev(x: Interval, function: Function, result: Interval) -> Interval {
    function
        .reverse(Native::load(x), Native::load(result))
        .store()
}

#[inline(never)]
fn binary_rev(
    a: Interval,
    function: BinaryFunction,
    b: Interval,
    result: Interval,
) -> [Interval; 2] {
    let (a, b) = function.reverse(Native::load(a), Native::load(b), Native::load(result));
    [a.store(), b.store()]
}

#[inline(never)]
fn unary_derivative(x: Interval, function: Function, value: Interval) -> Interval {
    function
        .derivative(Native::load(x), Native::load(value))
        .store()
}

#[inline(never)]
fn binary_derivatives(
    a: Interval,
    function: BinaryFunction,
    b: Interval,
    value: Interval,
) -> [Interval; 2] {
    let (by_a, by_b) = function.derivatives(Native::load(a), Native::load(b), Native::load(value));
    [by_a.store(), by_b.store()]
}
