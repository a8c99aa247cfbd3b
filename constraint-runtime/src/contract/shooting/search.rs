//! Bisects the torn variables, with one pass for each slice. Every side becomes the hull of what is
//! left of it.

use super::pass::{Pass, Reach};
use super::tearing::Tearing;
use crate::boxes::relation::enclose;
use crate::contract::problem::Problem;
use crate::contract::propagation::Propagator;
use crate::contract::square::Square;
use constraint_interval::{Interval, rough_width, span};

const MOST_PASSES: usize = 2000;
/// With more slices left than this, their hull gains little.
const MOST_KEPT: usize = 8;
/// A slice that keeps less than this share of its width has another pass before it is split.
const CONVERGING: f64 = 0.5;
/// A slice is kept at this share of its size, or of the first slice's width if that is less.
const NARROW_SHARE: f64 = 1e-7;
const NARROWEST_SHARE: f64 = 1e-14;
/// Off the middle, because roots like round numbers.
const CUT: f64 = 0.48;

/// What shooting found out about a box.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::contract) enum Shot {
    Empty,
    /// It is the hull of several small boxes, which only a split can part.
    Several,
    Narrowed,
}

/// It allocates only to grow.
#[derive(Debug, Default)]
pub(crate) struct Shooter {
    /// Once it has been looked for.
    tearing: Option<Option<Tearing>>,
    pass: Pass,
    /// The sides of the slices that wait.
    pending: Vec<Interval>,
    slice: Vec<Interval>,
    hull: Vec<Interval>,
}

impl Shooter {
    /// Whether it has a chain, whose torn variables are bounded in `bounds`.
    pub(in crate::contract) fn applies(
        &mut self,
        problem: &Problem,
        square: &Square,
        bounds: &[Interval],
    ) -> bool {
        let tearing =
            (self.tearing).get_or_insert_with(|| Tearing::new(problem.structure(), square));
        let is_bounded = |&variable: &usize| rough_width(bounds[variable]).is_finite();
        tearing
            .as_ref()
            .is_some_and(|tearing| tearing.torn.iter().all(is_bounded))
    }

    /// Narrows the propagator's variables, and leaves that to be propagated. It must apply, and the
    /// square's equations must be running.
    pub(in crate::contract) fn shoot(
        &mut self,
        problem: &mut Problem,
        propagator: &mut Propagator,
    ) -> Shot {
        let Some(Some(tearing)) = &self.tearing else {
            return Shot::Narrowed;
        };
        let (n, ranges): (usize, &[Interval]) = (problem.dimension(), &propagator.ranges.slots);
        ranges[..n].clone_into(&mut self.pending);
        self.hull.clear();
        self.hull.resize(n, Interval::EMPTY);
        let (mut passes, mut kept, mut is_resolved): (usize, usize, bool) = (0, 0, true);
        // The width of a torn side as a share of what it was, or 0 if it is narrow.
        let share_of = |slice: &[Interval], variable: usize| {
            let (own, first): (f64, f64) =
                (rough_width(slice[variable]), rough_width(ranges[variable]));
            let is_narrow: bool =
                own <= NARROW_SHARE * slice[variable].mag() || own <= NARROWEST_SHARE * first;
            if is_narrow { 0.0 } else { own / first }
        };
        let widest = |slice: &[Interval]| {
            let shares = tearing
                .torn
                .iter()
                .map(|&variable| (share_of(slice, variable), variable));
            shares.fold(
                (0.0, 0),
                |widest, own| if own.0 > widest.0 { own } else { widest },
            )
        };
        while let Some(start) = self.pending.len().checked_sub(n) {
            self.slice.clear();
            self.slice.extend(self.pending.drain(start..));
            if passes >= MOST_PASSES || kept >= MOST_KEPT || problem.meter.is_stopped() {
                enclose(&mut self.hull, &self.slice);
                is_resolved = false;
                continue;
            }
            let (before, _) = widest(&self.slice);
            let reach: Reach = self.pass.run(problem, tearing, ranges, &mut self.slice);
            passes += 1;
            if reach == Reach::Empty {
                continue;
            }
            let (after, variable) = widest(&self.slice);
            let side: Interval = self.slice[variable];
            let cut: f64 = (1.0 - CUT) * side.inf() + CUT * side.sup();
            if after < CONVERGING * before {
                self.pending.extend_from_slice(&self.slice);
            } else if after > 0.0 && side.inf() < cut && cut < side.sup() {
                for half in [span(cut, side.sup()), span(side.inf(), cut)] {
                    self.slice[variable] = half;
                    self.pending.extend_from_slice(&self.slice);
                }
            } else {
                enclose(&mut self.hull, &self.slice);
                kept += if reach == Reach::End { 1 } else { MOST_KEPT };
                is_resolved &= reach == Reach::End;
            }
        }
        let mut sides = self.hull.iter().enumerate();
        let are_apart: bool = is_resolved && kept > 1 && widest(&self.hull).0 > 0.0;
        if !sides
            .all(|(variable, &side)| !side.is_empty() && propagator.narrow(problem, variable, side))
        {
            Shot::Empty
        } else if are_apart {
            Shot::Several
        } else {
            Shot::Narrowed
        }
    }
}
