use super::cells::Traversal;
use super::certificate::{Cell, Certificate, Extended};
use super::complex::Complex;
use super::krawczyk::Prover;
use super::supports::Supports;
use super::{Counting, RootCount};
use crate::algebra::Polynomials;
use crate::algebra::tests::system;
use constraint_interval::{Interval, point, span};
use fastrand::Rng;

type Equations = Vec<Vec<(i64, Vec<u32>)>>;

fn enclosed(equations: &Equations) -> Polynomials<Interval> {
    system(equations, |whole| point(whole as f64))
}

fn count(equations: &Equations) -> RootCount {
    let mut count = RootCount::default();
    count.start(&enclosed(equations), 0);
    count.find_cells(u64::MAX);
    while count.state == Counting::Paths {
        count.follow_paths(0, 1, &|| false);
    }
    count
}

fn real_roots(count: &RootCount) -> Vec<Interval> {
    let mut sides = Vec::new();
    count.real_roots(&mut sides);
    sides
}

fn cyclic(n: usize) -> Equations {
    let run = |first: usize, length: usize| {
        (0..n)
            .map(|at| u32::from((at + n - first) % n < length))
            .collect()
    };
    let mut equations: Equations = (1..n)
        .map(|length| (0..n).map(|first| (1, run(first, length))).collect())
        .collect();
    equations.push(vec![(1, vec![1; n]), (-1, vec![])]);
    equations
}

#[test]
fn the_cyclic_systems_have_their_known_counts() {
    // Björck and Fröberg (1991). Cyclic-4 has curves of roots, and so must not be counted.
    for (n, complex, real) in [(3, 6, 0), (5, 70, 10), (6, 156, 24)] {
        let count = count(&cyclic(n));
        assert_eq!(
            (count.state, count.bound(), real_roots(&count).len()),
            (Counting::Complete, complex, real * n)
        );
    }
    assert_eq!(count(&cyclic(4)).state, Counting::Failed);
}

/// Twice the area of the convex hull, by Andrew's chains.
fn doubled_area(mut points: Vec<[i64; 2]>) -> i64 {
    points.sort_unstable();
    let cross = |o: [i64; 2], a: [i64; 2], b: [i64; 2]| {
        (a[0] - o[0]) * (b[1] - o[1]) - (a[1] - o[1]) * (b[0] - o[0])
    };
    let mut total = 0;
    for _ in 0..2 {
        let mut chain: Vec<[i64; 2]> = Vec::new();
        for &next in &points {
            while matches!(chain[..], [.., o, a] if cross(o, a, next) <= 0) {
                chain.pop();
            }
            chain.push(next);
        }
        total += chain
            .windows(2)
            .map(|edge| cross([0, 0], edge[0], edge[1]))
            .sum::<i64>();
        points.reverse();
    }
    total
}

#[test]
fn the_bound_in_the_plane_is_the_mixed_area() {
    let mut rng = Rng::with_seed(0);
    let mut complete = 0;
    for _ in 0..300 {
        let supports = [(); 2].map(|()| {
            let others = (0..rng.usize(1..6)).map(|_| [rng.i64(0..5), rng.i64(0..5)]);
            others.chain([[0, 0]]).collect::<Vec<_>>()
        });
        let sums = supports[0]
            .iter()
            .flat_map(|a| supports[1].iter().map(|b| [a[0] + b[0], a[1] + b[1]]));
        let mixed = (doubled_area(sums.collect())
            - supports.iter().cloned().map(doubled_area).sum::<i64>())
            / 2;
        let mut term = |at: &[i64; 2]| (rng.i64(1..1000), at.map(|each| each as u32).to_vec());
        let count = count(
            &supports
                .iter()
                .map(|points| points.iter().map(&mut term).collect())
                .collect(),
        );
        assert_eq!(count.bound() as i64, mixed, "{supports:?}");
        complete += usize::from(count.state == Counting::Complete);
    }
    assert!(complete > 250, "{complete}");
}

#[test]
fn a_certificate_needs_every_cell_once_and_no_other() {
    let (mut supports, mut extended, mut traversal) = <(Supports, Extended, Traversal)>::default();
    supports.load(&enclosed(&cyclic(4)), 0).unwrap();
    extended.load(&mut supports).unwrap();
    traversal.start(&supports, &extended);
    let mut cells: Vec<Cell> = Vec::new();
    while !traversal.is_done() {
        cells.extend(traversal.step(&supports, &extended));
    }
    let is_accepted = |cells: &[Cell]| {
        let mut certificate = Certificate::default();
        cells
            .iter()
            .all(|&cell| certificate.add(&extended, cell).is_some())
            && certificate.conclude(&extended)
    };
    assert!(is_accepted(&cells));
    for at in 0..cells.len() {
        let mut others = cells.clone();
        others.remove(at);
        assert!(!is_accepted(&others));
        for &cell in &others {
            assert!(!is_accepted(&[&others[..], &[cell]].concat()));
        }
        for end in extended
            .of(1)
            .map(|end| end as u16)
            .filter(|end| !cells[at][1].contains(end))
        {
            let mut changed = cells[at];
            changed[1][0] = end;
            assert!(!is_accepted(&[&others[..], &[changed]].concat()));
        }
    }
}

#[test]
fn roots_on_the_axes_are_counted() {
    // x (x - 2) = 0 and y (y - x - 1) = 0.
    let count = count(&vec![
        vec![(1, vec![2]), (-2, vec![1])],
        vec![(1, vec![0, 2]), (-1, vec![1, 1]), (-1, vec![0, 1])],
    ]);
    let sides = real_roots(&count);
    assert_eq!((count.state, sides.len()), (Counting::Complete, 8));
    for [x, y] in [[0.0, 0.0], [0.0, 1.0], [2.0, 0.0], [2.0, 3.0]] {
        assert!(
            sides
                .chunks(2)
                .any(|root| root[0].contains(x) && root[1].contains(y))
        );
    }
}

#[test]
fn a_double_root_or_a_root_at_infinity_gives_no_count() {
    let circle = |shift: i64| {
        vec![
            (1, vec![2]),
            (1, vec![0, 2]),
            (shift, vec![1]),
            (-1, vec![]),
        ]
    };
    assert_eq!(
        count(&vec![circle(0), vec![(1, vec![1]), (-1, vec![])]]).state,
        Counting::Failed
    );
    assert_eq!(count(&vec![circle(0), circle(1)]).state, Counting::Failed);
}

#[test]
fn a_proved_box_holds_the_root_for_every_choice_of_coefficients() {
    let proved = |constant: Interval, x: f64| {
        let equations = vec![
            vec![(1, vec![2]), (0, vec![])],
            vec![(1, vec![0, 1]), (-1, vec![1])],
        ];
        let (mut supports, mut discs) = (Supports::default(), Vec::new());
        let of = |whole: i64| {
            if whole == 0 {
                constant
            } else {
                point(whole as f64)
            }
        };
        supports.load(&system(&equations, of), 0).unwrap();
        let centre = [0, 1].map(|at| Complex::from(x / supports.scales[at]));
        Prover::default()
            .prove(&supports, &centre, &mut discs)
            .then(|| discs[0] * point(supports.scales[0]))
    };
    for x in [1.95, 1.99, 2.0, 2.03] {
        assert!(proved(point(-4.0), x).unwrap().contains(2.0));
        assert!(
            span(1.984375, 2.015625)
                .subset(proved(span(-4.062744140625, -3.937744140625), x).unwrap())
        );
    }
    assert_eq!(
        (proved(point(-4.0), 0.1), proved(span(-1e-3, 1e-3), 0.01)),
        (None, None)
    );
}
