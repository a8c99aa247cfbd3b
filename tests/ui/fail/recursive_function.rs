use constraint_runtime::prelude::*;

model! {
    struct Model {
        var x in -10..=10;
        fn f(a) { a * f(a - 1) }
        fn even(a) { odd(a) }
        fn odd(a) { even(a) }
        f(x) == odd(x);
    }
}

fn main() {}
