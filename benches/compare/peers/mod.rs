//! Runs the peers that the environment names.

pub mod algebraic;
pub mod codac;
pub mod ibex;
pub mod scip;

use crate::run::{Run, Status};
use crate::table::Row;
use crate::{Result, meter};

/// The name of a peer that was not run, and whose figures come from the table.
pub const LISTED: &str = "listed";

pub struct Peer {
    pub name: String,
    pub run: Run,
}

impl Peer {
    /// Stands in for an absent peer, if the table has its time.
    fn listed(row: &Row, seconds: Option<f64>, nodes: Option<f64>) -> Option<Self> {
        let mut figures = row.clone();
        figures.set("seconds", seconds?);
        if let Some(nodes) = nodes {
            figures.set("nodes", nodes);
        }
        Some(Self {
            name: LISTED.into(),
            run: Run {
                status: Status::Done,
                figures,
                boxes: Vec::new(),
            },
        })
    }

    /// Runs a peer by calling `once`, and again for a median if it finishes quickly.
    fn measure(name: &str, once: impl Fn() -> Result<Run>) -> Result<Self> {
        let mut run = once()?;
        if let Some(first) = run.seconds() {
            let again = || once().map(|run| run.seconds().unwrap_or(f64::INFINITY));
            run.figures
                .set("seconds", meter::median_seconds(first, again)?);
        }
        Ok(Self {
            name: name.into(),
            run,
        })
    }
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|value| !value.is_empty())
}
