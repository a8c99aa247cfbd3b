use super::*;
use constraint_interval::{Interval, point, span};
use fastrand::Rng;

/// Each term is a coefficient and the exponents of the variables.
pub(super) fn system<C: Coefficient>(
    equations: &[Vec<(i64, Vec<u32>)>],
    of: impl Fn(i64) -> C,
) -> Polynomials<C> {
    let mut list = Polynomials::default();
    for terms in equations {
        for (coefficient, exponents) in terms {
            list.add_term(monomial(exponents), of(*coefficient))
                .unwrap();
        }
        list.close().unwrap();
    }
    list
}

fn monomial(exponents: &[u32]) -> Monomial {
    let powers = exponents
        .iter()
        .enumerate()
        .map(|(at, &own)| Monomial::power(at, own));
    powers.fold(Monomial::ONE, |all, power| all.times(power).unwrap())
}

#[test]
fn monomials_are_ordered_by_degree_and_then_against_the_last_variable() {
    let ascending = [
        [0, 0, 0],
        [0, 0, 1],
        [1, 0, 0],
        [0, 0, 2],
        [0, 1, 1],
        [1, 0, 1],
        [0, 2, 0],
        [2, 0, 0],
    ];
    assert!(
        ascending
            .map(|each| monomial(&each))
            .is_sorted_by(|a, b| a < b)
    );
}

#[test]
fn monomials_divide_and_never_overflow() {
    let (a, b) = (monomial(&[3, 0, 2]), monomial(&[1, 4, 0]));
    assert_eq!(a.lcm(b), Some(monomial(&[3, 4, 2])));
    assert_eq!((a.over(b), a.times(b).unwrap().over(b)), (None, Some(a)));
    assert_eq!(Monomial::power(14, 100).times(Monomial::power(0, 28)), None);
    assert_eq!(a.factors().collect::<Vec<_>>(), [(0, 3), (2, 2)]);
}

#[test]
fn a_coefficient_stays_a_point_only_if_it_is_exact() {
    let mut rng = Rng::with_seed(0);
    let mut points = 0;
    for _ in 0..20_000 {
        let [a, b] =
            [(); 2].map(|()| (rng.i64(-(1 << 53)..1 << 53) >> rng.u32(..53)) << rng.u32(..4));
        let [x, y] = [a, b].map(|each| point(each as f64));
        let (a, b) = (i128::from(a), i128::from(b));
        for (result, exact) in [
            (Coefficient::plus(&x, &y), a + b),
            (Coefficient::times(&x, &y), a * b),
        ] {
            let result = result.unwrap();
            assert!(result.inf().ceil() as i128 <= exact && exact <= result.sup().floor() as i128);
            points += usize::from(result.is_singleton());
        }
    }
    assert!(points > 20_000, "{points}");
}

/// The coefficients are whole numbers below 2^53.
fn with_roots(roots: &[i64]) -> Vec<Interval> {
    let mut whole = vec![1_i64];
    for root in roots {
        whole.insert(0, 0);
        (0..whole.len() - 1).for_each(|at| whole[at] -= root * whole[at + 1]);
    }
    whole.into_iter().map(|each| point(each as f64)).collect()
}

fn pieces(coefficients: &[Interval], side: Interval) -> Vec<Piece> {
    let mut all = Vec::new();
    Isolator::default().isolate(coefficients, side, 8, |piece| {
        all.push(piece);
        true
    });
    all
}

#[test]
fn every_root_is_in_a_piece_and_a_proved_piece_has_one() {
    let mut rng = Rng::with_seed(1);
    let mut proved = 0;
    for _ in 0..2000 {
        let roots: Vec<i64> = (0..rng.usize(1..=9)).map(|_| rng.i64(-12..=12)).collect();
        let side = span(
            f64::from(rng.i32(-30..0)) / 2.0,
            f64::from(rng.i32(0..30)) / 2.0,
        );
        let pieces = pieces(&with_roots(&roots), side);
        for &root in roots.iter().filter(|&&root| side.contains(root as f64)) {
            let holds =
                |&(Piece::Root(own) | Piece::Undecided(own)): &Piece| own.contains(root as f64);
            assert!(pieces.iter().any(holds), "{roots:?} {pieces:?}");
        }
        for piece in pieces {
            if let Piece::Root(own) = piece {
                assert_eq!(
                    roots
                        .iter()
                        .filter(|&&root| own.contains(root as f64))
                        .count(),
                    1
                );
                proved += 1;
            }
        }
    }
    assert!(proved > 3000, "{proved}");
}

#[test]
fn a_piece_holds_the_root_for_every_choice_of_coefficients() {
    let [Piece::Root(root)] = pieces(
        &[span(-2.25, -1.0), Interval::ZERO, Interval::ONE],
        span(0.0, 4.0),
    )[..] else {
        panic!("the root is not isolated");
    };
    assert!(span(1.0, 1.5).subset(root));
}

#[test]
fn overflow_and_underflow_decide_nothing() {
    for size in [1e-200, 1e200] {
        let pieces = pieces(
            &[point(-size), Interval::ZERO, point(1.0 / size)],
            span(-3.0 * size, 2.0 * size),
        );
        for root in [-size, size] {
            let near = span(root - 1e-9 * size, root + 1e-9 * size);
            assert!(
                pieces
                    .iter()
                    .any(|&(Piece::Root(own) | Piece::Undecided(own))| !own.disjoint(near))
            );
        }
    }
}
