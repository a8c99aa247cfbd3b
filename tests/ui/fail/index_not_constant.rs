use constraint_runtime::prelude::*;

model! {
    struct Model {
        param k;
        var u[3] in 0..=2;
        u[u[0]] == u[k];
    }
}

fn main() {}
