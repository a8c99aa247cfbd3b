//! Runs msolve and PHCpack through `run_algebraic.py`.

use std::path::Path;
use std::process::Command;

use super::{Peer, variable};
use crate::cases::Case;
use crate::run::Run;
use crate::{Result, ours, process, scratch};

/// Each with the variable that names its program.
const PEERS: [(&str, &str); 2] = [("msolve", "COMPARE_MSOLVE"), ("phcpack", "COMPARE_PHC")];
/// Time that the second gets beyond the first, so that noise does not decide a close race.
const HEAD_START: f64 = 1.1;

/// Whether they take the place of IBEX: if one is named, or the table lists their times.
pub fn are_wanted(case: &Case) -> bool {
    (PEERS.iter())
        .any(|(name, program)| variable(program).is_some() || listed(case, name).is_some())
}

fn listed(case: &Case, name: &str) -> Option<f64> {
    case.listed.number(&format!("{name}_seconds"))
}

/// Gives the faster.
pub fn solve(case: &Case, limit: f64) -> Result<Option<Peer>> {
    let mut programs: Vec<(&str, String)> = (PEERS.iter())
        .filter_map(|&(name, program)| Some((name, variable(program)?)))
        .collect();
    if programs.is_empty() {
        let seconds = PEERS.iter().filter_map(|(name, _)| listed(case, name));
        return Ok(Peer::listed(&case.listed, seconds.reduce(f64::min), None));
    }
    let expected = |name: &str| listed(case, name).unwrap_or(f64::INFINITY);
    programs.sort_by(|a, b| expected(a.0).total_cmp(&expected(b.0)));
    let script = Path::new(scratch::REPOSITORY).join("benches/compare/peers/run_algebraic.py");
    let mut best: Option<Peer> = None;
    for (name, program) in programs {
        let to_beat: f64 =
            (best.as_ref().and_then(|peer| peer.run.seconds())).unwrap_or(f64::INFINITY);
        let limit: f64 = limit.min(HEAD_START * to_beat);
        let peer: Peer = Peer::measure(name, || {
            let mut command = Command::new("python3");
            command
                .arg(&script)
                .args([name, &program])
                .arg(&case.file)
                .arg(limit.to_string());
            process::output_within(&mut command, limit)?
                .map_or(Ok(Run::default()), |answer| ours::parse(&answer))
        })?;
        if best.is_none() || peer.run.seconds().is_some_and(|seconds| seconds < to_beat) {
            best = Some(peer);
        }
    }
    Ok(best)
}
