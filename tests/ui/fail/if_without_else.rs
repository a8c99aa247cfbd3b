use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in -10..=10;
        x == if x > 0 { 1 };
    }
}

fn main() {}
