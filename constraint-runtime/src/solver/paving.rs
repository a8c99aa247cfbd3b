//! Starts a paving, and collects its result.

use super::launch;
use super::settings::Settings;
use crate::clock::Instant;
use crate::contract::StopSignal;
use crate::error::Error;
use crate::model::System;
use crate::results::PavingData;
use crate::search::{Paver, PavingSettings, Search, Statistics};
use std::sync::OnceLock;

pub(super) fn pave(settings: &Settings, system: System) -> Result<PavingData, Error> {
    settings.check()?;
    let (start, mut signal) = (Instant::now(), StopSignal::default());
    launch::arm(settings, &mut signal, start);
    let own = PavingSettings {
        method: settings.paving_method,
        precision: settings.precision,
        is_uniform: false,
        strategy: settings.strategy.clone(),
        bisector: settings.bisector,
        remembers_complements: settings.remembers_complements,
        grid_dimensions: settings.grid_dimensions,
    };
    let mut search = Search::new(
        Paver::new(system, own, &signal),
        settings.order.into(),
        signal,
    );
    search.seed();
    let ending = launch::run(settings, &mut search, start)?;

    let counts = search.statistics();
    let (paver, frontier) = search.parts();
    let [inner, mut boundary] = paver.take_boxes();
    boundary.extend(frontier.iter().map(|(_, bounds)| bounds));
    let system = paver.system();
    Ok(PavingData {
        structure: system.structure.clone(),
        params: system.params.clone(),
        domain: system.domain.clone(),
        precision: paver.precision(),
        inner,
        boundary,
        pending: frontier.len(),
        ending,
        statistics: Statistics {
            elapsed: start.elapsed(),
            ..counts
        },
        indices: OnceLock::new(),
    })
}
