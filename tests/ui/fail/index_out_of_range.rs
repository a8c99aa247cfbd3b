use constraint_runtime::prelude::*;

model! {
    struct Model {
        const N = 4;
        var u[N] in 0..=1;
        for i in 0..N {
            u[i + 1] == u[i]^2;
        }
    }
}

fn main() {}
