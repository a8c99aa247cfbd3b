//! Seeded models against a count of every point in machine integers.

use crate::points;
use constraint_runtime::prelude::*;

model! {
    struct Grid {
        param c[8];
        var x: int in -6..=6;
        var y: int in -5..=5;
        var z: int in 1..=4;
        (c[0] * x^2 + c[1] * x * y) / 3 + c[2] * z / 10 <= c[3];
        abs(x - c[4]) / z < max(y, c[5]) / 3 + 2;
        floor((x + c[6] * y) / 3) * 3 + c[7] * (z - 1) == x + c[6] * y;
        minimize (c[1] * x + c[2] * y * z) / 7 + c[0] * x * y;
    }
}

struct Instance {
    model: Grid,
    solutions: Vec<Vec<i64>>,
}

fn instances(count: u64) -> impl Iterator<Item = Instance> {
    (0..count).map(|seed| {
        let mut random = fastrand::Rng::with_seed(seed);
        let c: [i64; 8] = std::array::from_fn(|_| random.i64(-3..=3));
        let grid = (-6..=6).flat_map(|x| (-5..=5).flat_map(move |y| (1..=4).map(move |z| [x, y, z])));
        let holds = |&[x, y, z]: &[i64; 3]| {
            10 * (c[0] * x * x + c[1] * x * y) + 3 * c[2] * z <= 30 * c[3]
                && 3 * (x - c[4]).abs() < (y.max(c[5]) + 6) * z
                && (x + c[6] * y).rem_euclid(3) == c[7] * (z - 1)
        };
        let solutions = grid.filter(holds).map(Vec::from).collect();
        Instance { model: Grid::new(c.map(|each| each as f64)), solutions }
    })
}

#[test]
fn solving_lists_every_point_once() {
    for (seed, instance) in instances(150).enumerate() {
        assert_eq!(points(&instance.model), instance.solutions, "seed {seed}");
    }
}
