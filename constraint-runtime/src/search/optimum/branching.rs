//! Which side to split when optimising.

use super::local::Task;
use crate::contract::Problem;
use crate::model::{Evaluation, Verdict};
use crate::search::bisect::smear;
use constraint_interval::Interval;

/// Scores each variable by its share of the smear of the cost and of each undecided demand.
pub(super) fn score(
    problem: &Problem,
    task: Task<'_>,
    evaluation: &Evaluation,
    bounds: &[Interval],
    scores: &mut Vec<f64>,
) {
    let system = &problem.system;
    scores.clear();
    scores.resize(bounds.len(), 0.0);
    let open = task.demands.iter().filter(|demand| demand.verdict(system, evaluation) != Verdict::Satisfied);
    for slot in open.map(|demand| demand.slot).chain([task.goal.slot]) {
        let smears =
            evaluation.gradient(system, slot).map(|(variable, slope)| (variable, smear(slope, bounds[variable])));
        let total = smears.clone().map(|(_, smear)| smear).sum::<f64>() + 1e-300;
        smears.for_each(|(variable, smear)| scores[variable] += smear / total);
    }
}
