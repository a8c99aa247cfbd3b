//! Starts a search for all solutions.

use super::launch;
use super::settings::Settings;
use crate::clock::Instant;
use crate::contract::StopSignal;
use crate::model::System;
use crate::search::{RootFinder, Search};

/// A search for the solutions of a bound `system`, which has yet to be started.
pub(super) fn new_search(settings: &Settings, system: System) -> Box<Search<RootFinder>> {
    let signal = StopSignal::default();
    let mut finder = RootFinder::new(
        system,
        settings.precision,
        &settings.strategy,
        settings.bisector,
        &signal,
    );
    if settings.is_eager {
        finder.be_eager();
    }
    Box::new(Search::new(finder, settings.order.into(), signal))
}

/// Makes it forget any earlier search, and seeds it.
pub(super) fn restart(settings: &Settings, search: &mut Search<RootFinder>, start: Instant) {
    launch::arm(settings, &mut search.signal, start);
    search.restart_with(RootFinder::restart);
}
