//! A user's program, which `run` builds outside the checkout.

#![forbid(unsafe_code)]
#![deny(warnings)]

use constraint_runtime::prelude::*;

model! {
    struct Crossing {
        param slope;
        var x in -9..=9;
        var y in -9..=9;
        x^2 + y^2 == 25;
        y == slope * x;
    }
}

fn main() -> Result<(), Error> {
    let points = Solver::new().solve(&Crossing::new(0.75))?;
    println!("{points}");
    assert_eq!(points.len(), 2);
    for (point, x) in points.iter().zip([-4.0, 4.0]) {
        assert!(point.status() == Status::Unique && point.vars().x.contains(x));
    }
    Ok(())
}
