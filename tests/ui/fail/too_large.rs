use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in -10..=10;
        for i in 0..100_000 {
            sum(j in 0..100_000, x^j) >= i;
        }
    }
}

fn main() {}
