//! Comparisons with the tightest results, from inari and MPFR.

use crate::accuracy::Slack;
use crate::operation::Operation;
use crate::sample::Sampler;
use constraint_interval::{Backend, Inari, Interval, point};

/// The number of samples of each operation, which `CONSTRAINT_SAMPLES` raises for a long run.
fn samples() -> usize {
    std::env::var("CONSTRAINT_SAMPLES").map_or(2000, |text| text.parse().expect("a number of samples"))
}

on_every_backend!(results_are_nearly_tightest, reverses_keep_a_point_given_its_tightest_value);

fn results_are_nearly_tightest<B: Backend>() {
    let mut sampler = Sampler::new(1);
    for operation in Operation::all() {
        for _ in 0..samples() {
            let (x, y) = (sampler.interval_or_empty(), operation.second_operand(sampler.interval_or_empty()));
            let (result, tightest) = (operation.apply::<B>(x, y), operation.apply::<Inari>(x, y));
            let is_close = tightest.subset(result) && Slack::of(operation).admits(result, tightest);
            assert!(is_close, "{operation:?} of {x:?} and {y:?} is {result:?}, against {tightest:?}");
        }
    }
}

fn reverses_keep_a_point_given_its_tightest_value<B: Backend>() {
    crate::properties::check_reverses::<B>(samples(), |operation, a, b| operation.apply::<Inari>(point(a), point(b)));
}

#[test]
fn sets_and_measures_agree() {
    let mut sampler = Sampler::new(2);
    for _ in 0..samples() * 10 {
        let (x, y) = (sampler.interval_or_empty(), sampler.interval_or_empty());
        let (a, b) = (inari::Interval::from(x), inari::Interval::from(y));
        assert_eq!(Interval::from(a), x);
        assert_eq!([x.intersection(y), x.convex_hull(y)], [a.intersection(b).into(), a.convex_hull(b).into()]);
        assert_eq!([x.subset(y), x.interior(y), x.disjoint(y)], [a.subset(b), a.interior(b), a.disjoint(b)]);
        if !x.is_empty() {
            assert_eq!([x.mid(), x.wid(), x.rad(), x.mag(), x.mig()], [a.mid(), a.wid(), a.rad(), a.mag(), a.mig()]);
        }
    }
}
