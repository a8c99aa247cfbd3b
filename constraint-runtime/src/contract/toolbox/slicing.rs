//! Cuts off the outer slices of a side that a test refutes. Probing, box consistency and kB differ
//! in the test and in how thin the slices get.

use super::ranges::rounded;

use crate::contract::{Context, Pruner};
use constraint_interval::{Interval, rough_width, span};

/// Enough halvings to go from a bounded side to neighbouring floats, other than near zero.
pub(super) const FINEST: u32 = 64;
/// The tests allowed at each end, for each level. Without a limit, a weak test could visit every
/// slice.
const TESTS_PER_LEVEL: u32 = 8;
/// Adapted slices are this share of the widest other side, or of their own if that is narrower.
const ADAPTED_SHARE: f64 = 1.0 / 16.0;

/// What is left of `side` between its outermost slices that survive `test`, which returns what it
/// leaves of a slice. Slices are halved `levels` times, or down to `width`.
pub(super) fn trim(
    side: Interval,
    levels: u32,
    width: f64,
    test: &mut dyn FnMut(Interval) -> Interval,
) -> Interval {
    let mut search = EndSearch {
        test,
        width,
        tests_left: 0,
        is_upper: false,
    };
    let mut outermost = |is_upper| {
        (search.is_upper, search.tests_left) = (is_upper, TESTS_PER_LEVEL * levels);
        search.within(side, levels)
    };
    let ends = outermost(false).and_then(|lowest| Some(span(lowest.inf(), outermost(true)?.sup())));
    ends.unwrap_or(Interval::EMPTY)
}

struct EndSearch<'a> {
    test: &'a mut dyn FnMut(Interval) -> Interval,
    width: f64,
    tests_left: u32,
    is_upper: bool,
}

impl EndSearch<'_> {
    /// The outermost part of `slice` that is not refuted. Each half is tested before it is entered,
    /// which mends ZERO2 of van Emden 2001.
    fn within(&mut self, slice: Interval, levels: u32) -> Option<Interval> {
        let middle = slice.mid();
        let is_divisible =
            slice.inf() < middle && middle < slice.sup() && rough_width(slice) > self.width;
        if levels == 0 || self.tests_left == 0 || !is_divisible {
            return Some(slice);
        }
        let (lower, upper) = (span(slice.inf(), middle), span(middle, slice.sup()));
        (if self.is_upper {
            [upper, lower]
        } else {
            [lower, upper]
        })
        .into_iter()
        .find_map(|half| {
            self.tests_left = self.tests_left.saturating_sub(1);
            let left = (self.test)(half);
            if left.is_empty() {
                None
            } else {
                self.within(left, levels - 1)
            }
        })
    }
}

/// Trims each side once, with a contractor as the test.
pub(super) struct Slicer {
    inner: Pruner,
    levels: u32,
    /// Whether slices stay coarse while other sides are wide (van Emden 2001, section 6).
    is_adapted: bool,
    trial: Vec<Interval>,
}

impl Slicer {
    pub fn new(inner: Pruner, levels: u32) -> Self {
        Self {
            inner,
            levels,
            is_adapted: false,
            trial: Vec::new(),
        }
    }

    pub fn adapted(inner: Pruner) -> Self {
        Self {
            is_adapted: true,
            ..Self::new(inner, FINEST)
        }
    }

    fn slice_width(&self, bounds: &[Interval], variable: usize) -> f64 {
        let others = (0..bounds.len()).filter(|&other| self.is_adapted && other != variable);
        let widest: f64 = others
            .map(|other| rough_width(bounds[other]))
            .fold(0.0, f64::max);
        (ADAPTED_SHARE * widest.min(rough_width(bounds[variable]))).min(f64::MAX)
    }

    pub fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> bool {
        self.inner.prune_as_part(bounds, context)
            && (0..bounds.len()).all(|variable| {
                let (side, levels) = (bounds[variable], self.levels);
                let width: f64 = self.slice_width(bounds, variable).max(context.precision());
                bounds[variable] = trim(side, levels, width, &mut |slice| {
                    self.probe(bounds, variable, slice, context)
                });
                !bounds[variable].is_empty()
            })
    }

    fn probe(
        &mut self,
        bounds: &[Interval],
        variable: usize,
        slice: Interval,
        context: &mut Context,
    ) -> Interval {
        let slice = rounded(&context.problem, variable, slice);
        if slice.is_empty() || context.is_stopped() {
            return slice;
        }
        bounds.clone_into(&mut self.trial);
        self.trial[variable] = slice;
        if self.inner.prune_as_part(&mut self.trial, context) {
            self.trial[variable]
        } else {
            Interval::EMPTY
        }
    }
}
