use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in -10..=10;
        x^2 = 2;
    }
}

fn main() {}
