//! Starts an optimisation, or the two of a range, and collects the result.

use super::launch;
use super::settings::Settings;
use crate::clock::Instant;
use crate::contract::StopSignal;
use crate::error::Error;
use crate::model::System;
use crate::ranges::Output;
use crate::results::OptimumData;
use crate::search::{Goal, Optimizer, Order, Search, Statistics};
use constraint_interval::{Interval, span};

/// Optimises the model's own objective. Time limits count from `start`, here and below.
pub(super) fn optimize(
    settings: &Settings,
    system: System,
    start: Instant,
) -> Result<OptimumData, Error> {
    settings.check()?;
    let goal: Goal = own_goal(settings, &system)?;
    search(settings, system, goal, start)
}

/// The same, and keeps every optimal point.
pub(super) fn optimize_all(
    settings: &Settings,
    system: System,
    start: Instant,
) -> Result<OptimumData, Error> {
    settings.check_local()?;
    let goal: Goal = Goal {
        finds_all: true,
        ..own_goal(settings, &system)?
    };
    search(settings, system, goal, start)
}

fn own_goal(settings: &Settings, system: &System) -> Result<Goal, Error> {
    let tables = &system.structure.tables;
    let slot: usize = tables.objective.ok_or(Error::NoObjective)?;
    Ok(Goal {
        is_negated: tables.maximizes,
        ..Goal::minimum_of(slot, settings.gap, settings.relaxation)
    })
}

/// The minimum and the maximum of `output`, with settings that have been checked.
pub(super) fn optimize_both_ways(
    settings: &Settings,
    output: &Output,
    start: Instant,
) -> Result<[OptimumData; 2], Error> {
    let search_end = |maximizes: bool, searches_left: u32| {
        let now = Instant::now();
        let time_limit = settings
            .time_limit
            .map(|limit| limit.saturating_sub(now - start) / searches_left);
        let goal = Goal {
            maximizes,
            ..Goal::minimum_of(output.slot, settings.gap, settings.relaxation)
        };
        search(
            &Settings {
                time_limit,
                ..settings.clone()
            },
            output.system.clone(),
            goal,
            now,
        )
    };
    let mut ends = [search_end(false, 2)?, search_end(true, 1)?];
    // One pass may know more than a search that was stopped early, but nothing about relaxed
    // equations.
    let quick = if ends[0].relaxed_by().is_none() {
        output.enclosures().tightest()
    } else {
        Interval::ENTIRE
    };
    let known = OptimumData::enclose_both(&ends[0], &ends[1])
        .unwrap_or(Interval::EMPTY)
        .intersection(quick);
    for end in &mut ends {
        end.value = end
            .value
            .map(|value| narrow_far_end(value, known, end.goal))
            .filter(|_| !known.is_empty());
    }
    Ok(ends)
}

fn search(
    settings: &Settings,
    system: System,
    goal: Goal,
    start: Instant,
) -> Result<OptimumData, Error> {
    let mut signal = StopSignal::default();
    launch::arm(settings, &mut signal, start);
    let optimizer = Optimizer::new(system, goal, &settings.strategy, settings.bisector, &signal);
    let mut search = Search::new(optimizer, Order::Lowest, signal);
    if settings.is_eager {
        search.explorer().be_eager();
    }
    #[cfg(feature = "mpi")]
    if settings.world.is_some() {
        search.explorer().keep_one_tree();
    }
    search.seed();
    let ending = launch::run(settings, &mut search, start)?;

    let statistics = Statistics {
        elapsed: start.elapsed(),
        ..search.statistics()
    };
    let (optimizer, frontier) = search.parts();
    let (obstacle, optimizers) = (optimizer.obstacle(), optimizer.optimizers(frontier));
    let system = optimizer.system();
    Ok(OptimumData {
        structure: system.structure.clone(),
        params: system.params.clone(),
        is_uncertain: system.is_uncertain,
        goal: optimizer.goal(),
        obstacle,
        optimizers,
        value: optimizer.value(frontier),
        best: optimizer.best().cloned(),
        ending,
        statistics,
    })
}

/// Moves the bound that no solution passes. The other stays, since there may be no solution at all.
fn narrow_far_end(value: Interval, known: Interval, goal: Goal) -> Interval {
    value.intersection(goal.orient(span(goal.orient(known).inf(), f64::INFINITY)))
}
