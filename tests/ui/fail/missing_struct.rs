use constraint_runtime::prelude::*;

model! {
    var x in 0..=1;
}

fn main() {}
