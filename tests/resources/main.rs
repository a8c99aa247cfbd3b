//! What a search uses: memory, threads and stack.
//!
//! No test here may use rayon's global pool, because one of them checks that it was never started.

mod allocation;
mod scale;
mod threads;

use constraint_runtime::prelude::*;

model! {
    /// The cyclic 5-roots problem, whose last right side is 1 in Vu (2005).
    struct Cyclic {
        param last;
        var x[5] in -10..=10;
        for length in 1..5 {
            sum(start in 0..5, product(i in start..start + length, x[if i < 5 { i } else { i - 5 }])) == 0;
        }
        product(i in 0..5, x[i]) == last;
    }
}

model! {
    struct Arm {
        param x;
        param y;
        var shoulder in -PI..=PI;
        var elbow in -PI..=PI;
        1.2 * cos(shoulder) + 0.8 * cos(shoulder + elbow) == x;
        1.2 * sin(shoulder) + 0.8 * sin(shoulder + elbow) == y;
    }
}
