use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in -10..=10;
        x != 0;
        x < -1 || x > 1;
    }
}

fn main() {}
