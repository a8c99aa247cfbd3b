use constraint_runtime::prelude::*;

model! {
    struct Model {
        var u[3] in 0..=2;
        u[3 / 2] == 1;
    }
}

fn main() {}
