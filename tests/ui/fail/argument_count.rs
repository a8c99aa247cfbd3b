use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in -10..=10;
        fn mean(a, b) { (a + b) / 2 }
        sin(x, 1) == atan2(x);
        mean(x) == x.powi();
    }
}

fn main() {}
