//! The last stage of UCA6+: a box with few active variables is cut into a grid, whose cells are
//! checked and merged.

use super::checker::{Checker, Sides, active_variables};
use crate::boxes::{BoxList, compact};
use crate::contract::Context;
use crate::model::Verdict;
use constraint_interval::{Interval, rough_width, round, span};
use std::ops::Range;

/// A box of more cells than this, on one side or in all, is split in the usual way first. That
/// keeps each step of the search short.
const MOST_CELLS: [f64; 2] = [256.0, 4096.0];

/// An active side, cut into `count` cells.
struct Axis {
    variable: usize,
    side: Interval,
    count: u32,
}

impl Axis {
    /// Whatever the rounding, the cuts ascend from one bound to the other, so the cells cover the
    /// side.
    fn cut(&self, number: u32) -> f64 {
        let step: f64 = rough_width(self.side) / f64::from(self.count);
        match number == self.count {
            true => self.side.sup(),
            false => (self.side.inf() + step * f64::from(number)).min(self.side.sup()),
        }
    }
}

/// The inner and the undecided boxes, if the box has from one to `dimensions` active variables,
/// which are real and not too wide. `bounds` is then left in no particular state.
pub(super) fn check_cells(
    checker: &mut Checker,
    context: &mut Context,
    dimensions: usize,
    bounds: &mut [Interval],
) -> Option<[BoxList; 2]> {
    let axes: Vec<Axis> = find_axes(context, dimensions, bounds)?;
    let (mut inner, mut undecided) = (BoxList::new(bounds.len()), BoxList::new(bounds.len()));
    // A block of cells is checked at once, and halved only if that decides nothing.
    let mut blocks: Vec<Vec<Range<u32>>> = vec![axes.iter().map(|axis| 0..axis.count).collect()];
    let mut reduced: Vec<Interval> = Vec::new();
    while let Some(mut block) = blocks.pop() {
        for (axis, cells) in axes.iter().zip(&block) {
            bounds[axis.variable] = span(axis.cut(cells.start), axis.cut(cells.end));
        }
        bounds.clone_into(&mut reduced);
        let longest = (0..block.len()).max_by_key(|&axis| block[axis].len());
        let longest: Option<usize> = longest.filter(|&axis| block[axis].len() > 1);
        match (
            checker.reduce_and_check(context, Sides::Active, &mut reduced),
            longest,
        ) {
            (Verdict::Violated, _) => {}
            (Verdict::Satisfied, _) if longest.is_none() || reduced == bounds => {
                inner.push(&reduced)
            }
            (_, Some(axis)) if !context.meter().has_given_up() => {
                let Range { start, end } = block[axis];
                block[axis] = start.midpoint(end)..end;
                blocks.push(block.clone());
                block[axis] = start..start.midpoint(end);
                blocks.push(block);
            }
            _ => undecided.push(&reduced),
        }
    }
    Some([compact(&inner), compact(&undecided)])
}

fn find_axes(context: &Context, dimensions: usize, bounds: &[Interval]) -> Option<Vec<Axis>> {
    let (problem, mut axes, mut cells) = (&context.problem, Vec::new(), 1.0);
    for variable in active_variables(problem, bounds) {
        let side: Interval = bounds[variable];
        let count: f64 = round::ceil(rough_width(side) / problem.precisions[variable]).max(1.0);
        cells *= count;
        let fits: bool =
            axes.len() < dimensions && count <= MOST_CELLS[0] && cells <= MOST_CELLS[1];
        (fits && !problem.is_whole(variable)).then_some(())?;
        let count: u32 = count as u32;
        axes.push(Axis {
            variable,
            side,
            count,
        });
    }
    Some(axes).filter(|axes| !axes.is_empty())
}
