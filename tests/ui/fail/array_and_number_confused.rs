use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in -10..=10;
        var u[3] in 0..=2;
        u + x[0] == u.1;
    }
}

fn main() {}
