#![deny(deprecated)]

use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in -10..=10;
        var y in 0..=1;
        var u[3] in 0..=1;
        x + u[0] == u[1];
    }
}

fn main() {}
