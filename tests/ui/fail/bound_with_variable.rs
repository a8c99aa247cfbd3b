use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in -10..=10;
        var y in 0..=x + 1;
        x == y;
    }
}

fn main() {}
