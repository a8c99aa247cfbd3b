use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in -10..=10;
        const TWICE = 2 * x;
        TWICE == 1;
    }
}

fn main() {}
