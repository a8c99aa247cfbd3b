//! The last stage of the default method. Where one constraint is left and its boundary is flat at the scale of the
//! precision, its facet alone decides all further boxes, and the model is not evaluated again.

use super::{INNER_FRAGMENTATION, Paver, slabs};
use crate::search::bisect::halves;
use crate::search::feasible::keep_feasible;
use constraint_interval::{Interval, rough_width};

/// A boundary is flat if the gap of its facet is this share of what the level varies over a box of the precision.
const FLAT_GAP: f64 = 0.1;
/// A box that would give more steps than about this is split in the usual way first, so that a search can stop soon.
const MOST_STEPS: f64 = 256.0;
/// What one box costs, for each variable.
const STEP_WORK: u64 = 25;

impl Paver {
    /// Returns false, and does nothing, unless the boundary in the box is one flat piece.
    pub(super) fn pave_as_staircase(&mut self, bounds: &mut [Interval]) -> bool {
        let Self { operators, inner, boundary, scratch, waiting, .. } = self;
        let (facets, problem, core) = (&operators.facets, &mut operators.context.problem, &mut operators.trial);
        let &[constraint] = &operators.open[..] else { return false };
        let Some(facet) = facets.of(constraint) else { return false };
        let terms = facets.terms(facet);
        let variation = problem.precision * terms.iter().map(|term| term.slope.abs()).sum::<f64>();
        let cuts = terms.iter().map(|term| (rough_width(bounds[term.variable]) / problem.precision).max(1.0));
        let steps = cuts.clone().product::<f64>() / cuts.fold(f64::MAX, f64::min);
        if !(facet.gap() <= FLAT_GAP * variation && steps <= MOST_STEPS) {
            return false;
        }
        bounds.clone_into(waiting);
        while let Some(last) = waiting.len().checked_sub(bounds.len()) {
            problem.meter.spend(STEP_WORK * bounds.len() as u64);
            let step = &mut waiting[last..];
            if !facets.keep_holding(facet, step) {
                waiting.truncate(last);
                continue;
            }
            step.clone_into(core);
            if !facets.keep_failing(facet, core) {
                keep_feasible(&problem.system, step, inner, boundary);
                waiting.truncate(last);
                continue;
            }
            for term in terms {
                let (variable, cut) =
                    (term.variable, if term.slope > 0.0 { slabs::cut_below } else { slabs::cut_above });
                if let Some([slab, rest]) = cut(step[variable], core[variable], false, INNER_FRAGMENTATION) {
                    step.clone_into(scratch);
                    (scratch[variable], step[variable]) = (slab, rest);
                    keep_feasible(&problem.system, scratch, inner, boundary);
                }
            }
            let splits = terms
                .iter()
                .filter_map(|term| Some((term.variable, halves(problem, term.variable, step[term.variable])?)));
            if let Some((variable, [lower, upper])) =
                splits.max_by(|a, b| rough_width(step[a.0]).total_cmp(&rough_width(step[b.0])))
            {
                step[variable] = upper;
                waiting.extend_from_within(last..);
                waiting[last + bounds.len() + variable] = lower;
            } else {
                boundary.push(step);
                waiting.truncate(last);
            }
        }
        true
    }
}
