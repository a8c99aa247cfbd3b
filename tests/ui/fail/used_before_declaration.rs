use constraint_runtime::prelude::*;

model! {
    struct Model {
        x == 1;
        var x in -10..=10;
    }
}

fn main() {}
