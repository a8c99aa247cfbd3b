use super::Eliminator;
use crate::algebra::tests::system;
use constraint_interval::Interval;
use constraint_ir::Rational;

/// For each variable, the intervals that were found for it.
fn values(equations: &[Vec<(i64, Vec<u32>)>], variables: usize) -> Vec<Option<Vec<Interval>>> {
    let mut eliminator = Eliminator::new(&system(equations, Rational::whole), variables);
    while eliminator.step(&mut |_| true).is_some() {}
    let of = |variable| {
        eliminator
            .values
            .iter()
            .find(|own| own.0 == variable)
            .map(|own| own.1.clone())
    };
    (0..variables).map(of).collect()
}

fn are_around(found: &Option<Vec<Interval>>, expected: &[f64]) -> bool {
    let found = found.as_ref().unwrap();
    found.len() == expected.len()
        && found
            .iter()
            .zip(expected)
            .all(|(own, &value)| own.contains(value) && own.wid() < 0.1)
}

fn circle(x: i64, constant: i64) -> Vec<(i64, Vec<u32>)> {
    vec![
        (1, vec![2]),
        (1, vec![0, 2]),
        (x, vec![1]),
        (constant, vec![]),
    ]
}

#[test]
fn two_circles_meet_twice_or_touch_or_miss() {
    let crossing = values(&[circle(0, -25), circle(-12, 11)], 2);
    assert!(are_around(&crossing[0], &[3.0]) && are_around(&crossing[1], &[-4.0, 4.0]));
    let touching = values(&[circle(0, -25), circle(-12, 35)], 2);
    assert!(are_around(&touching[0], &[5.0]) && are_around(&touching[1], &[0.0]));
    assert!(are_around(
        &values(&[circle(0, -25), circle(-12, 47)], 2)[1],
        &[]
    ));
    assert!(are_around(
        &values(&[circle(0, -25), circle(0, -1)], 2)[0],
        &[]
    ));
}

#[test]
fn a_variable_along_a_line_of_roots_gets_no_values() {
    // (x - 1) (x - 2) = 0 and (x - 1) (y - 3) = 0.
    let first = vec![(1, vec![2]), (-3, vec![1]), (2, vec![])];
    let found = values(
        &[
            first,
            vec![
                (1, vec![1, 1]),
                (-3, vec![1]),
                (-1, vec![0, 1]),
                (3, vec![]),
            ],
        ],
        2,
    );
    assert!(are_around(&found[0], &[1.0, 2.0]) && found[1].is_none());
}

#[test]
fn an_unlucky_prime_loses_no_root() {
    // p x² - x = 0 has only the root 0 modulo p, and y = p x is 0 there too.
    let prime = (1 << 31) - 1;
    let found = values(
        &[
            vec![(prime, vec![2]), (-1, vec![1])],
            vec![(1, vec![0, 1]), (-prime, vec![1])],
        ],
        2,
    );
    for (own, root) in found.iter().zip([1.0 / prime as f64, 1.0]) {
        assert!(
            own.as_ref()
                .is_none_or(|own| own.iter().any(|side| side.contains(root))),
            "{found:?}"
        );
    }
    assert!(found.iter().any(Option::is_some));
}

#[test]
fn roots_of_very_different_sizes_are_kept() {
    // (x - 2^40) (2^20 x + 1) = 0 and y = -x.
    let first = vec![
        (1 << 20, vec![2]),
        (1 - (1 << 60), vec![1]),
        (-(1 << 40), vec![]),
    ];
    let found = values(&[first, vec![(1, vec![0, 1]), (1, vec![1])]], 2);
    for root in [-(2_f64.powi(40)), 2_f64.powi(-20)] {
        assert!(
            found[1]
                .as_ref()
                .unwrap()
                .iter()
                .any(|side| side.contains(root))
        );
    }
}
