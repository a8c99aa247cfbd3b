#![deny(deprecated)]

use constraint_runtime::prelude::*;

model! {
    #[allow(deprecated)]
    struct Allowed {
        var x in -10..=10;
        var y in 0..=1;
        x == 1;
    }
}

model! {
    struct Underscored {
        var x in -10..=10;
        var _y in 0..=1;
        x == 1;
    }
}

fn main() {
    let _ = (Allowed::new(), Underscored::new());
}
