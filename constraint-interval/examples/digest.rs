//! Prints a hash of the bits that each operation gives on seeded operands. Two processors must
//! print the same.

use constraint_interval::{Arithmetic, Backend, BinaryFunction, Function, Interval, Native, span};
use fastrand::Rng;
use std::hash::{DefaultHasher, Hash, Hasher};

const SAMPLES: usize = 3000;
const SPECIAL: [f64; 7] = [
    0.0,
    1.0,
    2.0,
    5e-324,
    f64::MIN_POSITIVE,
    f64::MAX,
    f64::INFINITY,
];

/// It takes no function of the platform's own library.
fn number(rng: &mut Rng) -> f64 {
    let magnitude: f64 = match rng.u8(..6) {
        0 => SPECIAL[rng.u8(..SPECIAL.len() as u8) as usize],
        1 => f64::from_bits(rng.u64(..f64::INFINITY.to_bits())),
        2 => rng.f64(),
        _ => 8.0 * rng.f64(),
    };
    if rng.bool() { magnitude } else { -magnitude }
}

fn interval(rng: &mut Rng) -> Native {
    let a: f64 = number(rng);
    let b: f64 = if rng.bool() {
        number(rng)
    } else {
        a * (1.0 + rng.f64() / 64.0)
    };
    Native::load(if rng.u8(..32) == 0 {
        Interval::EMPTY
    } else {
        span(a.min(b), a.max(b))
    })
}

fn print<const N: usize>(
    name: impl std::fmt::Debug,
    operation: impl Fn([Native; 3]) -> [Native; N],
) {
    let (mut rng, mut hasher) = (Rng::with_seed(0), DefaultHasher::new());
    for _ in 0..SAMPLES {
        for result in operation([(); 3].map(|()| interval(&mut rng))).map(Native::store) {
            let bounds: Option<[f64; 2]> =
                (!result.is_empty()).then(|| [result.inf(), result.sup()]);
            bounds
                .map(|bounds| bounds.map(f64::to_bits))
                .hash(&mut hasher);
        }
    }
    println!("{name:?} {:016x}", hasher.finish());
}

fn main() {
    print("sums", |[x, y, _]| {
        [x.plus(y), x.minus(y), x.meet(y), x.hull(y)]
    });
    print("products", |[x, y, z]| [x.times(y), x.times_rev(y, z)]);
    for exponent in 2..8 {
        print(exponent, |[x, y, _]| {
            [x.power(exponent), x.power_rev(exponent, y)]
        });
    }
    for function in Function::ALL {
        print(function, |[x, y, _]| {
            [x.unary(function), x.unary_rev(function, y)]
        });
    }
    for function in BinaryFunction::ALL {
        print(function, |[x, y, z]| {
            let (left, right) = x.binary_rev(function, y, z);
            [x.binary(function, y), left, right]
        });
    }
}
