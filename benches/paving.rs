//! Prints the memory of ten million boxes, the time to cluster, and each method's pavings of the
//! regions of Vu (2005).
//!
//! Run `cargo bench --bench paving`. Memory is measured only on Linux.

#[path = "../tests/paving/models.rs"]
mod models;

use constraint_runtime::prelude::*;
use constraint_runtime::{Model, PavingMethod};
use std::hint::black_box;
use std::time::Instant;

/// The best time of three, in milliseconds.
fn milliseconds<T>(mut action: impl FnMut() -> T) -> f64 {
    let run = |_| {
        let start = Instant::now();
        black_box(action());
        start.elapsed().as_secs_f64() * 1e3
    };
    (0..3).map(run).fold(f64::INFINITY, f64::min)
}

fn box_count<M>(paving: &Paving<M>) -> usize {
    paving.inner().len() + paving.boundary().len()
}

/// The most memory that this process has had resident, in bytes.
fn peak_memory() -> Option<f64> {
    let status = std::fs::read_to_string("/proc/self/status").ok()?;
    let line = status
        .lines()
        .find_map(|line| line.strip_prefix("VmHWM:"))?;
    Some(line.trim_end_matches("kB").trim().parse::<f64>().ok()? * 1024.0)
}

/// It runs first, while the peak is its own.
fn memory() -> Result<(), Error> {
    let paving = Solver::new().precision(1.2e-5).pave(&models::F24::new())?;
    let bounds = (box_count(&paving) * 2 * size_of::<Interval>()) as f64;
    println!(
        "{} boxes in {:.2?}, whose bounds take {:.0} MB",
        box_count(&paving),
        paving.stats().elapsed,
        bounds / 1e6
    );
    if let Some(peak) = peak_memory() {
        println!(
            "peak memory of the process: {:.0} MB, or {:.2} times that",
            peak / 1e6,
            peak / bounds
        );
    }
    Ok(())
}

fn clustering() -> Result<(), Error> {
    println!(
        "\n| Boxes | Clusters | Clustering (ms) | Figure (ms) | Figure (kB) |\n|---|---|---|---|---|"
    );
    for precision in [2.5e-2, 2.5e-3, 2.5e-4, 1.2e-4] {
        let paving = Solver::new()
            .threads(1)
            .precision(precision)
            .pave(&models::F24::new())?;
        let (clustering, drawing) = (
            milliseconds(|| paving.clusters()),
            milliseconds(|| paving.to_svg()),
        );
        let (clusters, size) = (paving.clusters().len(), paving.to_svg().len() / 1000);
        println!(
            "| {} | {clusters} | {clustering:.1} | {drawing:.0} | {size} |",
            box_count(&paving)
        );
    }
    Ok(())
}

fn methods<M: Model>(name: &str, model: &M, precision: f64) -> Result<(), Error> {
    use PavingMethod::{Automatic, Uca5, Uca6, Uca6Plus};
    let plain = [Uca5, Uca6, Uca6Plus, Automatic].map(|method| (method, 1, false));
    let with_options = [(Uca6, 1, true), (Uca6Plus, 2, false), (Uca6Plus, 3, false)];
    for (method, grid, remembers) in plain.into_iter().chain(with_options) {
        let solver = Solver::new()
            .threads(1)
            .precision(precision)
            .paving_method(method)
            .grid_dimensions(grid)
            .remember_complements(remembers);
        let paving = solver.pave(model)?;
        let (inner, boundary) = (paving.inner().len(), paving.boundary().len());
        let (share, time) = (
            paving.inner_volume() / paving.outer_volume(),
            paving.stats().elapsed.as_secs_f64() * 1e3,
        );
        println!(
            "| {name} | {precision} | {method:?} | {grid} | {remembers} | {inner} | {boundary} | {share:.4} | {time:.1} |"
        );
    }
    Ok(())
}

fn main() -> Result<(), Error> {
    memory()?;
    clustering()?;
    println!(
        "\n| Model | Precision | Method | Grid | Remembers | Inner | Boundary | Inner share | Time (ms) |\n|---|---|---|---|---|---|---|---|---|"
    );
    methods("WP", &models::Wp::new(), 0.1)?;
    methods("P3", &models::P3::new(), 0.1)?;
    methods("P2", &models::P2::new(), 0.1)?;
    methods("FD", &models::Bridge::new(), 0.1)?;
    methods("CD", &models::Column::new(), 0.01)
}
