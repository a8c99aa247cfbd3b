//! Compares the affine arithmetics on products of sums, in tightness and in time.
//!
//! Run `cargo bench --bench affine`.

use constraint_runtime::contractors::AffineArithmetic;
use constraint_runtime::{Evaluator, Model, prelude::*};
use std::time::Instant;

const REPEATS: usize = 300;

macro_rules! products {
    ($name:ident, $size:literal) => {
        model! {
            struct $name {
                var x[$size] in 0.5..=1;
                fn wave(k) { sum(i in 0..$size, cos(k * i) * x[i]) }
                wave(1) * wave(2) * wave(3) * wave(4) - wave(2) * wave(5) * wave(6) == 0;
            }
        }
    };
}

products!(Few, 8);
products!(Many, 128);

/// The width of the form's range, and the least microseconds that finding it takes.
fn measure(model: &impl Model, arithmetic: AffineArithmetic) -> Result<[f64; 2], Error> {
    let mut evaluator = Evaluator::new(model)?;
    let domain: Vec<Interval> = evaluator.domain();
    (0..REPEATS).try_fold([0.0, f64::INFINITY], |[_, least], _| {
        let start: Instant = Instant::now();
        let width: f64 = evaluator.affine_forms(arithmetic, &domain)?[0]
            .range()
            .wid();
        Ok([width, least.min(1e6 * start.elapsed().as_secs_f64())])
    })
}

fn main() -> Result<(), Error> {
    println!(
        "| Form | Width, 8 variables | µs | Width, 128 variables | µs |\n|---|--:|--:|--:|--:|"
    );
    let both = |arithmetic| {
        Ok::<_, Error>([
            measure(&Few::new(), arithmetic)?,
            measure(&Many::new(), arithmetic)?,
        ])
    };
    let revised: [[f64; 2]; 2] = both(AffineArithmetic::Revised)?;
    for &arithmetic in AffineArithmetic::ALL {
        print!("| `{arithmetic}` |");
        for ([width, time], [unit, _]) in both(arithmetic)?.into_iter().zip(revised) {
            print!(" {:.3} | {time:.0} |", width / unit);
        }
        println!();
    }
    Ok(())
}
