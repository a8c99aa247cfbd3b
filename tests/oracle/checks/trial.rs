//! One case from start to end: ask the solver, gather points, and check each answer against them.

use crate::case::Case;
use crate::claims::optimum::{self, Goal};
use crate::claims::{Claim, boxes, cover, roots};
use crate::probes::Prober;
use crate::runs::{Run, Subjects};
use crate::samples::Samples;
use crate::settings::{
    CALLS, RELAXATION, STRUCTURED_CALLS, SYSTEM_CALLS, Settings, WIDEST_CHOSEN_GAP,
};
use constraint_oracle::{Answer, Call};
use fastrand::Rng;

/// The first runs of a case use the default methods.
const PLAIN_RUNS: usize = 4;

/// The goals of an answer that are about the problem that `samples` are about.
fn goals<'a>(call: Call, answer: &'a Answer, samples: &Samples<'a>) -> Vec<Goal<'a>> {
    let model = samples.instance.model;
    let goal = |(index, extreme)| match call {
        Call::Range => Goal {
            cost: &model.output,
            maximizes: index == 1,
            extreme,
        },
        _ => Goal {
            cost: &model.objective,
            maximizes: model.maximizes,
            extreme,
        },
    };
    let goals = answer.extremes.iter().enumerate().map(goal);
    goals
        .filter(|goal| goal.extreme.relaxed_by == samples.instance.relaxation)
        .collect()
}

fn check_goals(runs: &mut [Run], samples: &mut Samples<'_>, prober: &mut Prober<'_>) {
    for Run {
        settings,
        answer,
        verdicts,
        ..
    } in &mut *runs
    {
        for goal in goals(settings.call, answer, samples) {
            goal.check_best(samples, prober, verdicts);
            goal.check_gap(settings.gap.unwrap_or(WIDEST_CHOSEN_GAP), verdicts);
        }
    }
    for Run {
        settings,
        answer,
        verdicts,
        ..
    } in runs
    {
        for goal in goals(settings.call, answer, samples) {
            goal.check_bound(samples, verdicts);
        }
    }
}

pub fn run(case: &Case<'_>, subjects: &Subjects, rng: &mut Rng) -> Vec<Run> {
    let settings = |(index, &call)| {
        let is_plain = index < PLAIN_RUNS || (call == Call::OptimizeAll && rng.bool());
        Settings::new(case, call, is_plain, rng)
    };
    let mut all: Vec<Settings> = CALLS.iter().enumerate().map(settings).collect();
    let mut eager = |(index, &(call, is_plain)): (usize, &(Call, bool))| Settings {
        is_eager: index > 0,
        node_limit: 1000,
        ..Settings::new(case, call, is_plain, rng)
    };
    match (case.family.structure, case.family.system) {
        (Some(_), _) => all = STRUCTURED_CALLS.iter().enumerate().map(eager).collect(),
        (_, Some(_)) => all = SYSTEM_CALLS.iter().enumerate().map(eager).collect(),
        _ => all.extend([Call::Optimize, Call::Solve].map(|call| eager((1, &(call, true))))),
    }
    let mut runs: Vec<Run> = (all.into_iter())
        .map(|settings| Run::new(case, subjects, settings))
        .collect();
    let mut prober = Prober {
        case,
        rng: rng.fork(),
    };
    for instance in &case.instances {
        if case.instances.len() > 1 {
            runs.iter_mut()
                .for_each(|run| run.verdicts.context = format!("with p = {:?}, ", instance.params));
        }
        let mut samples = Samples::new(instance.clone(), &case.units);
        prober.survey(&mut samples);
        for Run {
            answer, verdicts, ..
        } in &mut runs
        {
            if let Some(cover) = &answer.cover {
                roots::check_cover(cover, &mut samples, &mut prober, verdicts);
                boxes::check(answer, &mut samples, &mut prober, verdicts);
                for _ in 0..prober.around_cover(&mut samples, cover) {
                    verdicts.confirm(Claim::Uncovered);
                }
            }
        }
        check_goals(&mut runs, &mut samples, &mut prober);
        check_goals(&mut runs, &mut samples.relaxed(RELAXATION), &mut prober);
        for Run {
            answer, verdicts, ..
        } in &mut runs
        {
            cover::check(answer, &samples, verdicts);
            optimum::check_range(answer, &samples, verdicts);
            optimum::check_optimizers(answer, &samples, case.family.is_zero_optimal, verdicts);
        }
    }
    let (answers, verdicts): (Vec<_>, Vec<_>) = runs
        .iter_mut()
        .map(|run| (&run.answer, &mut run.verdicts))
        .unzip();
    for (answer, verdicts) in answers.iter().zip(verdicts) {
        if let Some(region) = &answer.region {
            cover::check_volume(
                region,
                answers.iter().filter_map(|other| other.region.as_ref()),
                verdicts,
            );
        }
    }
    runs
}
