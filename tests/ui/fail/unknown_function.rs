use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in -10..=10;
        sine(x) + x.tnah() == wave(x);
    }
}

fn main() {}
