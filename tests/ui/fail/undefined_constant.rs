use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in -10..=10;
        x == sqrt(-1);
        x <= sum(i in 0..3, 1 / i);
    }
}

fn main() {}
