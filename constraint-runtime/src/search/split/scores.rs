//! Scores the sides of a box: by their smear relative to each constraint, or by the box's shape.

use crate::contract::Problem;
use crate::model::{Evaluation, Verdict};
use crate::search::frontier::Cell;
use constraint_interval::{Interval, point, rough_width};

/// The score of a side that must not be split.
pub(super) const BARRED: f64 = -1.0;
/// Added to a sum of smears before dividing by it.
pub(crate) const LEAST_TOTAL: f64 = 1e-300;
/// Slopes and widths count as this at most, so that sums of their products stay finite.
const LARGEST: f64 = 1e140;
/// A bounded side counts as this at most, so that an unbounded one is split before it.
const LARGEST_BOUNDED: f64 = 1e130;
/// Each variable's share counts for at least this much of its share by width, so that none is
/// passed over for ever.
const FAIRNESS: f64 = 1e-3;

/// Under the default, the radius of a slope has this weight in its smear, and its magnitude the
/// rest. The linear program and Newton's method deal with the rest, so a split gains most where
/// that varies.
const RADIUS_WEIGHT: f64 = 0.85;

/// How the side to split is chosen.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Bisector {
    /// Whatever suits the model and the kind of search.
    #[default]
    Automatic,
    /// The side with the largest share of each constraint's width, by the interval Jacobian, summed
    /// over constraints.
    Smear,
    /// The widest side.
    Widest,
    /// Each side in turn.
    RoundRobin,
}

/// How much of a slot's width one variable accounts for, kept finite so that shares can be taken.
pub(crate) fn smear(derivative: Interval, side: Interval) -> f64 {
    let slope = if derivative.is_empty() {
        LARGEST
    } else {
        derivative.mag().min(LARGEST)
    };
    let width: f64 = rough_width(side);
    slope
        * if width < f64::INFINITY {
            width.min(LARGEST_BOUNDED)
        } else {
            LARGEST
        }
}

/// A slope whose magnitude mostly tells how much `derivative` varies.
pub(super) fn mostly_radius(derivative: Interval) -> Interval {
    let size: f64 =
        (1.0 - RADIUS_WEIGHT) * derivative.mag() + RADIUS_WEIGHT * 0.5 * rough_width(derivative);
    if size.is_finite() {
        point(size)
    } else {
        derivative
    }
}

/// Scores each variable by its share of the smear of each undecided constraint, summed over those
/// constraints. `evaluation` has the values and derivatives on `bounds`.
pub(crate) fn score_by_smear(
    problem: &Problem,
    evaluation: &Evaluation,
    bounds: &[Interval],
    slope_of: impl Fn(Interval) -> Interval,
    scores: &mut Vec<f64>,
) {
    let system = &problem.system;
    scores.clear();
    scores.resize(bounds.len(), 0.0);
    for (_, slot) in problem
        .running()
        .filter(|&(constraint, _)| evaluation.verdict(system, constraint) != Verdict::Satisfied)
    {
        let smears = evaluation
            .gradient(system, slot)
            .map(|(variable, derivative)| {
                (
                    variable,
                    smear(slope_of(derivative), bounds[variable]),
                    smear(Interval::ONE, bounds[variable]),
                )
            });
        let (total, total_width) = smears
            .clone()
            .fold((LEAST_TOTAL, LEAST_TOTAL), |(a, b), (_, smear, width)| {
                (a + smear, b + width)
            });
        let (scale, width_scale) = (1.0 / total, FAIRNESS / total_width);
        for (variable, smear, width) in smears {
            scores[variable] += smear * scale + width * width_scale;
        }
    }
}

/// Scores the sides if `bisector` looks at the box alone, and returns whether it does.
pub(crate) fn score_by_shape(
    bisector: Bisector,
    cell: Cell,
    bounds: &[Interval],
    scores: &mut Vec<f64>,
) -> bool {
    scores.clear();
    match bisector {
        Bisector::Automatic | Bisector::Smear => return false,
        Bisector::Widest => scores.extend(bounds.iter().map(|&side| rough_width(side))),
        Bisector::RoundRobin => {
            let (count, next) = (bounds.len(), cell.last_split.wrapping_add(1) as usize);
            scores.extend(
                (0..count).map(|variable| (count - (variable + count - next) % count) as f64),
            );
        }
    }
    true
}
