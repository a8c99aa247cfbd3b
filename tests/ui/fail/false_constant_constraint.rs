use constraint_runtime::prelude::*;

model! {
    struct Model {
        const N = 3;
        var x in -10..=10;
        x == 1;
        N >= 4;
    }
}

fn main() {}
