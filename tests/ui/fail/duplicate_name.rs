use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in -10..=10;
        param x;
        edge: x <= 1;
        edge: x >= 0;
    }
}

fn main() {}
