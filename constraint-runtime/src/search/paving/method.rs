//! The searches that can pave, and their settings.

use crate::contract::Strategy;
use crate::search::split::Bisector;

/// How a region is paved. All but the default are from chapter 4 of Vu (2005).
///
/// Each contracts a box, and bisects it where nothing better applies. The *complementary box* of a
/// constraint holds every point of a box at which the constraint may fail or be undefined, so the
/// constraint is proved around it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum PavingMethod {
    /// Whatever leaves the least undecided for its time.
    #[default]
    Automatic,
    /// Bisects every box down to the precision, even inside the region, and only then checks it.
    Dmbc,
    /// Like [`Dmbc`](Self::Dmbc), but accepts a box of any size as soon as all complementary boxes
    /// are empty.
    DmbcPlus,
    /// Splits a box around the complementary box of one constraint, and drops a constraint wherever
    /// it is proved.
    Uca5,
    /// Like [`Uca5`](Self::Uca5), but finds the complementary box of every constraint, and splits
    /// around the smallest.
    Uca6,
    /// Like [`Uca6`](Self::Uca6), but leaves alone the sides that are narrow enough, so that
    /// neighbours stay aligned. A box with [few sides](crate::Solver::grid_dimensions) left to
    /// split is cut into a grid, whose cells are then merged. It gives the fewest boxes.
    Uca6Plus,
}

impl PavingMethod {
    /// Whether a proved constraint is dropped, and boxes are split around complementary boxes.
    pub(super) fn drops_constraints(self) -> bool {
        !matches!(self, Self::Dmbc | Self::DmbcPlus)
    }
}

/// What the user chose.
#[derive(Clone, Debug)]
pub(crate) struct PavingSettings {
    pub method: PavingMethod,
    pub precision: Option<f64>,
    /// Whether a default precision is the same for all variables.
    pub is_uniform: bool,
    pub strategy: Strategy,
    pub bisector: Bisector,
    pub remembers_complements: bool,
    /// The most active variables of a box that UCA6+ cuts into a grid.
    pub grid_dimensions: usize,
}
