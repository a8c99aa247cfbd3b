use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in -10..=10;
        log(x) == 1;
    }
}

fn main() {}
