use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in 0..1;
        x^2 == 0.5;
    }
}

fn main() {}
