use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in -10..=10;
        2x == 1;
        3(x + 1) == 1;
    }
}

fn main() {}
