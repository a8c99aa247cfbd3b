//! Paves a region in the browser, for `index.html`. `docs/embedding.md` says how to build it.

#![cfg(target_family = "wasm")]

use constraint_runtime::{SearchOrder, prelude::*};
use std::time::Duration;
use wasm_bindgen::prelude::*;

model! {
    /// The places that two telescopic legs can both reach.
    struct Reach {
        param spacing;
        param shortest;
        param longest;
        var x in -4..=4;
        var y in -4..=4;
        shortest^2 <= (x - spacing / 2)^2 + y^2 <= longest^2;
        shortest^2 <= (x + spacing / 2)^2 + y^2 <= longest^2;
    }
}

#[wasm_bindgen(getter_with_clone)]
pub struct Picture {
    pub svg: String,
    pub least_area: f64,
    pub greatest_area: f64,
    pub is_complete: bool,
    pub milliseconds: f64,
}

#[wasm_bindgen]
pub fn pave(
    spacing: f64,
    shortest: f64,
    longest: f64,
    precision: f64,
    milliseconds: u32,
) -> Result<Picture, JsError> {
    // Breadth first, a search that the limit stops is still evenly refined.
    let paving = Solver::new()
        .precision(precision)
        .search_order(SearchOrder::BreadthFirst)
        .time_limit(Duration::from_millis(milliseconds.into()))
        .pave(&Reach::new(spacing, shortest, longest))?;
    Ok(Picture {
        svg: paving
            .figure()
            .x_range(-4.0..=4.0)?
            .y_range(-4.0..=4.0)?
            .to_svg(),
        least_area: paving.inner_volume(),
        greatest_area: paving.outer_volume(),
        is_complete: paving.is_complete(),
        milliseconds: 1e3 * paving.stats().elapsed.as_secs_f64(),
    })
}
