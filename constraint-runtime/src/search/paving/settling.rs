//! What a paving does with a box that the search has no more use for.

use super::checker::{Sides, active_variables};
use super::method::PavingMethod;
use super::paver::Paver;
use super::slabs::FRAGMENTATION;
use crate::contract::Problem;
use crate::model::{Comparison, Verdict};
use crate::search::split::halves_of;
use constraint_interval::{Interval, rough_width};

/// The relaxation is applied so often at most to a box beside a curve, until it leaves this share.
const STRAY_ROUNDS: usize = 4;
const STALLED_SHARE: f64 = 0.9;
/// UCA6+ halves a row of merged cells if that decides the volume of so many cells. On Vu's regions,
/// 16 gave twice the boxes at worst, and 512 left half as much again undecided.
const CELLS_WORTH_A_SPLIT: f64 = 128.0;

impl Paver {
    /// The box need not stay aligned, so all its sides are contracted.
    pub(super) fn settle(&mut self, bounds: &mut [Interval]) {
        match (self.checker).reduce_and_check(&mut self.context, Sides::All, bounds) {
            Verdict::Satisfied => self.found.keep_inner(self.context.system(), bounds),
            Verdict::Violated => {}
            Verdict::Undecided if self.is_stray(bounds) => {}
            Verdict::Undecided => {
                if self.checker.open.len() == 1 {
                    self.cut_inner_slabs(bounds, FRAGMENTATION);
                }
                match self.halves_that_pay(bounds) {
                    Some(halves) => halves
                        .into_iter()
                        .for_each(|mut half| self.settle(&mut half)),
                    None => self.found.boundary.push(bounds),
                }
            }
        }
    }

    /// The halves of a row of merged cells, if they leave enough less undecided. That is so where
    /// the boundary runs at a shallow angle to the row.
    fn halves_that_pay(&mut self, bounds: &[Interval]) -> Option<[Vec<Interval>; 2]> {
        let problem: &Problem = &self.context.problem;
        let mut gain: f64 = cells(problem, bounds);
        (self.settings.method == PavingMethod::Uca6Plus
            && gain.is_finite()
            && gain >= CELLS_WORTH_A_SPLIT)
            .then_some(())?;
        let by_width = |&a: &usize, &b: &usize| {
            let width =
                |variable: usize| rough_width(bounds[variable]) / problem.precisions[variable];
            width(a).total_cmp(&width(b))
        };
        let variable: usize = active_variables(problem, bounds).max_by(by_width)?;
        let halves: [Vec<Interval>; 2] =
            halves_of(problem, variable, bounds[variable])?.map(|side| {
                let mut half: Vec<Interval> = bounds.to_vec();
                half[variable] = side;
                half
            });
        for mut half in halves.clone() {
            let checker = &mut self.checker;
            if checker.reduce_and_check(&mut self.context, Sides::All, &mut half)
                == Verdict::Undecided
            {
                let complement = checker
                    .best_complement()
                    .filter(|_| checker.open.len() == 1);
                gain -= cells(&self.context.problem, complement.map_or(&half, |own| own.1));
            }
        }
        (gain >= CELLS_WORTH_A_SPLIT && !self.context.meter().has_given_up()).then_some(halves)
    }

    /// Whether a box lies beside a curve, where each equation holds somewhere in it, but not all at
    /// one point. The linear relaxation shows that.
    fn is_stray(&mut self, bounds: &[Interval]) -> bool {
        let problem: &Problem = &self.context.problem;
        let is_equation =
            |&&each: &&usize| problem.constraints()[each].comparison == Comparison::Equal;
        if self.settings.method != PavingMethod::Automatic
            || self.checker.open.iter().filter(is_equation).count() < 2
        {
            return false;
        }
        let mut part: Vec<Interval> = bounds.to_vec();
        let extent = |sides: &[Interval]| -> f64 { sides.iter().copied().map(rough_width).sum() };
        // It converges fast on a box without a solution, and stalls on any other.
        for _ in 0..STRAY_ROUNDS {
            let before: f64 = extent(&part);
            if !self.context.tighten(&mut part) {
                return true;
            }
            if extent(&part) > STALLED_SHARE * before {
                break;
            }
        }
        false
    }
}

/// The volume of a box, in cells that are as wide as the precision.
fn cells(problem: &Problem, bounds: &[Interval]) -> f64 {
    let sides = bounds
        .iter()
        .enumerate()
        .map(|(variable, &side)| match rough_width(side) {
            width if problem.is_whole(variable) || width == 0.0 => width + 1.0,
            width => width / problem.precisions[variable],
        });
    sides.product()
}
