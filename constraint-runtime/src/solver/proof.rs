//! Proves the claims of a model, by a search for a solution in each way that one can fail.
//!
//! Each search minimises the residual of the failing comparison. That leads to the worst
//! counterexample first, and lets monotonicity shrink the boxes.

use super::launch;
use super::settings::Settings;
use crate::clock::Instant;
use crate::contract::StopSignal;
use crate::error::Error;
use crate::model::{Comparison, Evaluation, Scope, System};
use crate::results::{Counterexample, ProofData};
use crate::search::{Goal, Optimizer, Order, Search, Statistics, Status, StopReason};
use constraint_interval::Interval;
use constraint_ir::{Constraint, Failure, FailureKind};
use std::collections::VecDeque;

/// The searches take turns, so that a hard one hides no easy counterexample. Each turn starts anew,
/// with so many nodes at first and so many times more than the last.
const FIRST_TURN: u64 = 2000;
const GROWTH: u64 = 8;

/// What one search has shown.
struct Outcome {
    found: Option<Vec<Interval>>,
    /// Whether it has shown that there is no solution.
    is_excluded: bool,
    remaining: Vec<(Status, Vec<Interval>)>,
    stop_reason: Option<StopReason>,
    statistics: Statistics,
}

pub(super) fn prove(
    settings: &Settings,
    system: &System,
    start: Instant,
) -> Result<ProofData, Error> {
    settings.check_local()?;
    let failures: &[Failure] = system
        .structure
        .tables
        .failures
        .as_ref()
        .ok_or(Error::NoClaim)?;
    let mut proof = ProofData {
        structure: system.structure.clone(),
        params: system.params.clone(),
        counterexample: None,
        open_claims: Vec::new(),
        remaining: Vec::new(),
        stop_reason: None,
        statistics: Statistics::default(),
    };
    let mut waiting: VecDeque<(&Failure, u64)> = failures
        .iter()
        .map(|failure| (failure, FIRST_TURN))
        .collect();
    while let Some((failure, turn)) = waiting.pop_front() {
        let left: Option<u64> = settings
            .node_limit
            .map(|limit| limit.saturating_sub(proof.statistics.nodes));
        let is_last_turn: bool = waiting.is_empty() || left.is_some_and(|left| left <= turn);
        let nodes: Option<u64> = if is_last_turn { left } else { Some(turn) };
        let outcome: Outcome = search(settings, failing(system, failure), nodes, start)?;
        proof.statistics.nodes += outcome.statistics.nodes;
        proof.statistics.splits += outcome.statistics.splits;
        proof.statistics.work += outcome.statistics.work;
        match outcome.found {
            Some(bounds) if failure.kind != FailureKind::Unspecified => {
                proof.counterexample = Some(counterexample(system, failure, bounds));
                (proof.open_claims, proof.remaining, proof.stop_reason) = Default::default();
                break;
            }
            _ if outcome.is_excluded => {}
            None if !is_last_turn && outcome.stop_reason == Some(StopReason::NodeLimit) => {
                waiting.push_back((failure, turn.saturating_mul(GROWTH)));
            }
            found => {
                if !proof.open_claims.contains(&failure.claim) {
                    proof.open_claims.push(failure.claim.clone());
                }
                proof.stop_reason = proof
                    .stop_reason
                    .or(outcome.stop_reason.filter(|_| found.is_none()));
                proof
                    .remaining
                    .extend(found.map(|bounds| (Status::Unknown, bounds)));
                proof.remaining.extend(outcome.remaining);
            }
        }
    }
    proof.statistics.elapsed = start.elapsed();
    Ok(proof)
}

/// The model whose solutions are those of `system` that fail in this way.
fn failing(system: &System, failure: &Failure) -> System {
    let tables = &system.structure.tables;
    let mut constraints: Vec<Constraint> = match failure.kind {
        FailureKind::Unspecified => Vec::new(),
        _ => tables.constraints.clone(),
    };
    let (mut pending, mut is_seen): (Vec<usize>, Vec<bool>) = (
        failure.condition.into_iter().collect(),
        vec![false; tables.conditions.len()],
    );
    while let Some(next) = pending.pop() {
        let condition = &tables.conditions[next];
        match condition.parts.len() {
            _ if std::mem::replace(&mut is_seen[next], true) => {}
            count @ 1.. if count == condition.least => pending.extend(condition.parts.iter().rev()),
            _ => constraints.push(condition.constraint.clone()),
        }
    }
    system.with_constraints(constraints)
}

/// The last inequality that is no mere bound, pushed away from its limit. Without one, any goal
/// will do.
fn goal_of(system: &System) -> Goal {
    let structure = &system.structure;
    let inequalities = structure.tables.constraints.iter().filter(|each| {
        !matches!(each.comparison, Comparison::Equal | Comparison::Whole)
            && !structure.is_disjunction(each)
    });
    let last =
        inequalities.max_by_key(|each| each.condition.is_some() || each.slot >= system.dimension());
    Goal {
        maximizes: last
            .is_some_and(|each| matches!(each.comparison, Comparison::AtLeast | Comparison::Above)),
        ..Goal::minimum_of(last.map_or(0, |each| each.slot), None, None)
    }
}

fn search(
    settings: &Settings,
    system: System,
    node_limit: Option<u64>,
    start: Instant,
) -> Result<Outcome, Error> {
    let settings = Settings {
        node_limit,
        solution_limit: Some(1),
        ..settings.clone()
    };
    let (mut signal, goal): (StopSignal, Goal) = (StopSignal::default(), goal_of(&system));
    launch::arm(&settings, &mut signal, start);
    let mut optimizer: Optimizer =
        Optimizer::new(system, goal, &settings.strategy, settings.bisector, &signal);
    optimizer.seek_a_counterexample();
    let mut search = Search::new(optimizer, Order::Lowest, signal);
    search.seed();
    let stop_reason: Option<StopReason> = launch::run(&settings, &mut search, start)?.stop_reason;
    let statistics: Statistics = search.statistics();
    let (optimizer, frontier) = search.parts();
    let undecided = optimizer
        .take_undecided()
        .into_iter()
        .map(|bounds| (Status::Unknown, bounds));
    let pending = frontier
        .iter()
        .map(|(_, bounds)| (Status::Pending, bounds.to_vec()));
    Ok(Outcome {
        found: optimizer.best().map(|best| best.bounds.clone()),
        is_excluded: optimizer.value(frontier).is_none(),
        remaining: undecided.chain(pending).collect(),
        stop_reason,
        statistics,
    })
}

fn counterexample(system: &System, failure: &Failure, bounds: Vec<Interval>) -> Counterexample {
    let miss = failure
        .condition
        .filter(|_| failure.kind == FailureKind::Missed)
        .map(|condition| {
            let source: &Constraint = &system.structure.tables.conditions[condition].constraint;
            let (mut scope, mut evaluation): (Scope, Evaluation) = Default::default();
            scope.select(system, |_| false, [source.slot]);
            evaluation.evaluate(system, &scope, &bounds);
            system
                .unscaled(
                    source.factor,
                    evaluation.values[source.slot] - system.target_of(source).bound,
                )
                .abs()
        });
    Counterexample {
        bounds,
        claim: failure.claim.clone(),
        kind: failure.kind,
        miss,
    }
}
