use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in 2..=1.5;
        var n: int in 0.2..=0.8;
        x == n;
    }
}

fn main() {}
