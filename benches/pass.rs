//! One forward and backward pass over a constraint, in the default back end and in inari, from the same generated code.

use constraint_runtime::__private::{Inari, Native, Pass};
use constraint_runtime::{Evaluator, prelude::*};
use criterion::Criterion;
use std::hint::black_box;

model! {
    struct Leg {
        var a in 0..=5;
        var b in 0..=5;
        var c in 0..=5;
        var d in 0..=5;
        var e in 0..=5;
        var f in 0..=5;
        a*d + b*e + c*f - 6*a - 6*e == 52;
    }
}

fn main() -> Result<(), Error> {
    let mut criterion = Criterion::default().configure_from_args();
    let (model, mut group) = (Leg::new(), criterion.benchmark_group("pass"));
    let domain = Evaluator::new(&model)?.domain();
    for (name, mut pass) in [("default", Pass::new::<Native, _>(&model)?), ("inari", Pass::new::<Inari, _>(&model)?)] {
        // A pass that can narrow nothing leaves early, and would flatter both.
        assert!(pass.run(&domain).is_some_and(|narrowed| narrowed != domain));
        group.bench_function(name, |bencher| bencher.iter(|| black_box(pass.run(black_box(&domain))).is_some()));
    }
    group.finish();
    Ok(())
}
