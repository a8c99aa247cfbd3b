//! Two jobs of a control loop, each solved again and again in one workspace: all poses of a
//! six-axis arm, and the crossings of rays with a surface.
//!
//! Run `cargo bench --bench control`.

use constraint_runtime::prelude::*;
use fastrand::Rng;
use std::f64::consts::{FRAC_PI_2, PI};
use std::time::Instant;

#[allow(dead_code, reason = "`main` is not used")]
#[path = "../examples/six_axis.rs"]
mod six_axis;

type Fallible<T> = Result<T, Box<dyn std::error::Error>>;

const TARGETS: usize = 100;
/// The rays are those of a square picture with so many on each side.
const PIXELS: u32 = 200;
/// Each time is the least of so many.
const REPEATS: usize = 3;

model! {
    struct Ray {
        param d[3];
        var t in 0..=10;
        fn f(x) { x^4 - 5 * x^2 }
        f(0.3 + t * d[0]) + f(0.2 + t * d[1]) + f(-6 + t * d[2]) + 11.8 == 0;
    }
}

/// The first three rows of the tool's matrix, by turning and moving a frame.
fn tool(angles: [f64; 6]) -> [[f64; 4]; 3] {
    let d: [f64; 6] = [0.089159, 0.0, 0.0, 0.10915, 0.09465, 0.0823];
    let a: [f64; 6] = [0.0, -0.425, -0.39225, 0.0, 0.0, 0.0];
    let alpha: [f64; 6] = [FRAC_PI_2, 0.0, 0.0, FRAC_PI_2, -FRAC_PI_2, 0.0];
    let turn = |u: f64, v: f64, by: f64| (u * by.cos() + v * by.sin(), v * by.cos() - u * by.sin());
    [[1.0, 0.0, 0.0], [0.0, 1.0, 0.0], [0.0, 0.0, 1.0]].map(|[mut x, mut y, mut z]| {
        let mut place: f64 = 0.0;
        for joint in 0..6 {
            (x, y) = turn(x, y, angles[joint]);
            place += d[joint] * z + a[joint] * x;
            (y, z) = turn(y, z, alpha[joint]);
        }
        [x, y, z, place]
    })
}

fn least_seconds(mut work: impl FnMut() -> Fallible<()>) -> Fallible<f64> {
    (0..REPEATS).try_fold(f64::INFINITY, |least, _| {
        let start: Instant = Instant::now();
        work()?;
        Ok(least.min(start.elapsed().as_secs_f64()))
    })
}

fn arm() -> Fallible<()> {
    let (mut rng, mut workspace) = (Rng::with_seed(0), Solver::new().threads(1).workspace());
    let (mut times, mut poses): (Vec<f64>, usize) = (Vec::new(), 0);
    for _ in 0..TARGETS {
        let angles: [f64; 6] = std::array::from_fn(|_| PI * (2.0 * rng.f64() - 1.0));
        let model = six_axis::SixAxis::new(
            tool(angles).map(|row| row.map(|entry| f64::from(entry as f32))),
        );
        times.push(1e3 * least_seconds(|| Ok(workspace.solve(&model).map(drop)?))?);
        let found = workspace.solve(&model)?;
        let has_angles = |sides: &[Interval]| {
            sides
                .iter()
                .zip(angles)
                .all(|(side, angle)| side.contains(angle))
        };
        if !found.is_complete() || !found.iter().any(|pose| has_angles(pose.bounds())) {
            return Err(format!("no pose has the angles {angles:?}").into());
        }
        poses += found.len();
    }
    times.sort_by(f64::total_cmp);
    let (median, slowest): (f64, f64) = (times[TARGETS / 2], times[TARGETS - 1]);
    println!(
        "arm: {poses} poses of {TARGETS} targets; {median:.2} ms in the median, and {slowest:.2} ms at most"
    );
    Ok(())
}

fn rays() -> Fallible<()> {
    let offset = |pixel: u32| (f64::from(pixel) + 0.5) / f64::from(PIXELS) - 0.5;
    let ray = |at: u32| {
        let direction: [f64; 3] = [offset(at / PIXELS), offset(at % PIXELS), 1.0];
        let length: f64 = direction.iter().map(|each| each * each).sum::<f64>().sqrt();
        Ray::new(direction.map(|each| each / length))
    };
    let rays: Vec<Ray> = (0..PIXELS * PIXELS).map(ray).collect();
    let (mut workspace, mut crossings) = (Solver::new().threads(1).precision(1e-6).workspace(), 0);
    let seconds: f64 = least_seconds(|| {
        crossings = 0;
        for ray in &rays {
            crossings += workspace
                .solve(ray)?
                .iter()
                .filter(|root| root.status() == Status::Unique)
                .count();
        }
        Ok(())
    })?;
    let each: f64 = 1e6 * seconds / rays.len() as f64;
    println!(
        "rays: {crossings} proved crossings of {} rays; {each:.2} µs for each ray",
        rays.len()
    );
    Ok(())
}

fn main() -> Fallible<()> {
    arm()?;
    rays()
}
