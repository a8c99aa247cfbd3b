//! All roots, beside `ibexsolve`, or msolve and PHCpack.

use super::{Agreement, Mode, Trial};
use crate::cases::Case;
use crate::options::Options;
use crate::peers::{self, Peer, algebraic, ibex};
use crate::run::{Kind, Run, Status};
use crate::{Result, check};

const DEFAULT_PRECISION: f64 = 1e-6;

pub struct Solve;

impl Mode for Solve {
    fn columns(&self) -> &'static [&'static str] {
        &[
            "roots",
            "nodes",
            "borderline",
            "undecided",
            "splits",
            "peer_nodes",
        ]
    }

    fn run_peer(&self, case: &Case, options: &Options) -> Result<Option<Peer>> {
        match algebraic::are_wanted(case) {
            true => algebraic::solve(case, options.limit),
            false => ibex::solve(case, precision(options), options.limit),
        }
    }

    fn run_ours(&self, trial: &Trial) -> Result<Run> {
        run_with(trial, Vec::new())
    }

    fn check(&self, trial: &Trial, ours: &Run) -> Result<Agreement> {
        if ours.status == Status::Killed {
            return Ok(Agreement::Unchecked);
        }
        let listed = trial.case.listed.number("roots");
        if let Some(count) = listed {
            check::root_count(ours, count as usize)?;
        }
        let peer = trial.peer.filter(|peer| peer.name != peers::LISTED);
        if let Some(peer) = peer {
            check::roots(ours, &peer.run)?;
        }
        Ok(Agreement::with(
            peer.is_some_and(|peer| peer.run.status == Status::Done),
            listed.is_some(),
        ))
    }
}

fn precision(options: &Options) -> f64 {
    options.precision.unwrap_or(DEFAULT_PRECISION)
}

/// Runs a binary that answers with roots.
pub(super) fn run_with(trial: &Trial, mut settings: Vec<String>) -> Result<Run> {
    settings.push(format!("precision={}", precision(trial.options)));
    let mut run = trial.variant.run(trial.executable, &settings)?;
    if run.status == Status::Killed {
        return Ok(run);
    }
    let (borderline, undecided) = (run.count(Kind::Borderline), run.count(Kind::Undecided));
    run.figures
        .set("roots", run.count(Kind::Proved) + borderline);
    run.figures.set("borderline", borderline);
    run.figures.set("undecided", undecided);
    // Undecided boxes are a full answer only where the peer ends with some too, as at a multiple
    // root.
    let is_unavoidable =
        |peer: &Peer| peer.run.status == Status::Done && peer.run.count(Kind::Undecided) > 0;
    if run.status == Status::Done && undecided > 0 && !trial.peer.is_some_and(is_unavoidable) {
        run.status = Status::Open;
    }
    Ok(run)
}
