//! One forward and backward pass over a constraint, in the default back end and in inari, from the
//! same generated code, and in plain floating point.

use constraint_runtime::__private::{Inari, Native, Pass};
use constraint_runtime::{Evaluator, prelude::*};
use criterion::Criterion;
use std::hint::black_box;

model! {
    struct Leg {
        var a in -3..=3;
        var b in -3..=3;
        var c in -3..=3;
        var d in -3..=3;
        var e in -3..=3;
        var f in -3..=3;
        a*d + b*e + c*f - 6*a - 6*e == 52;
    }
}

/// The same sweeps on a point: the sum, and then each variable from the others.
fn plain_pass([a, b, c, d, e, f]: [f64; 6]) -> [f64; 6] {
    let terms: [f64; 3] = [a * (d - 6.0), e * (b - 6.0), c * f];
    let excess: f64 = terms[0] + terms[1] + terms[2] - 52.0;
    let [first, second, third] = terms.map(|term| term - excess);
    [
        first / (d - 6.0),
        second / e + 6.0,
        third / f,
        first / a + 6.0,
        second / (b - 6.0),
        third / c,
    ]
}

fn main() -> Result<(), Error> {
    let mut criterion = Criterion::default().configure_from_args();
    let (model, mut group) = (Leg::new(), criterion.benchmark_group("pass"));
    let domain = Evaluator::new(&model)?.domain();
    for (name, mut pass) in [
        ("default", Pass::new::<Native, _>(&model)?),
        ("inari", Pass::new::<Inari, _>(&model)?),
    ] {
        // A pass that can narrow nothing leaves early, and would flatter both.
        assert!(pass.run(&domain).is_some_and(|narrowed| narrowed != domain));
        group.bench_function(name, |bencher| {
            bencher.iter(|| black_box(pass.run(black_box(&domain))).is_some())
        });
    }
    group.bench_function("plain", |bencher| {
        bencher.iter(|| plain_pass(black_box([1.5; 6])))
    });
    group.finish();
    Ok(())
}
