use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in 0..=1;
        for i in 0..3 {
            var y in 0..=1;
            x + y == i;
        }
    }
}

fn main() {}
