use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in -10..=10;
        minimize x;
        maximize x^2;
    }
}

fn main() {}
