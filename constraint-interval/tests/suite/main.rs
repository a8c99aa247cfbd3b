//! One suite for every back end.

/// Makes a test of each generic function on each back end.
macro_rules! on_every_backend {
    ($($(#[$attribute:meta])* $test:ident),* $(,)?) => {$(
        mod $test {
            #[test]
            $(#[$attribute])*
            fn vector() {
                super::$test::<constraint_interval::Vector>();
            }

            #[test]
            $(#[$attribute])*
            fn portable() {
                super::$test::<constraint_interval::Portable>();
            }

            #[cfg(feature = "inari")]
            #[test]
            $(#[$attribute])*
            fn inari() {
                super::$test::<constraint_interval::Inari>();
            }
        }
    )*};
}

mod accuracy;
mod cases;
mod itf1788;
#[cfg(feature = "inari")]
mod mpfr;
mod notation;
mod numbers;
mod operation;
mod properties;
mod rules;
mod sample;
mod singular;
mod special;
