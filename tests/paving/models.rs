//! Regions from appendix C of Vu (2005). The benchmark uses them too.

use constraint_runtime::model;

#[allow(dead_code, reason = "only the model is used")]
#[path = "../../examples/bridge.rs"]
mod bridge;
#[allow(dead_code, reason = "only the model is used")]
#[path = "../../examples/column.rs"]
mod column;

pub use bridge::Bridge;
pub use column::Column;

model! {
    pub struct Wp {
        var x in -50..=50;
        var y in 0..=50;
        20 <= sqrt(x^2 + y^2) <= 50;
        12 * y / sqrt((x - 12)^2 + y^2) <= 10;
    }
}

model! {
    pub struct P2 {
        var x in 0..=15;
        var y in 1..=200;
        var z in -10..=10;
        x^2 <= y;
        ln(y) + 1 >= z;
        x * z <= 1;
    }
}

model! {
    pub struct P3 {
        var x in 0..=15;
        var y in 1..=200;
        var z in 0..=10;
        x^2 <= y;
        ln(y) + 1 >= z;
        x * z <= 1;
        x^1.5 + ln(1.5 * z + 1) <= y + 1;
    }
}

model! {
    pub struct F24 {
        var x in -4..=4;
        var y in -4..=4;
        sin(x * sin(y)) >= cos(y * cos(x));
    }
}
