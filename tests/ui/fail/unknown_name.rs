use constraint_runtime::prelude::*;

model! {
    struct Model {
        var radius in 0..=5;
        raduis^2 == pi;
        radius <= height;
    }
}

fn main() {}
