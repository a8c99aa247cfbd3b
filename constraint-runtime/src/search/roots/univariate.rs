//! A polynomial equation in one variable needs no branch and prune if its roots are simple.

use crate::algebra::{Isolator, Piece};
use crate::contract::Context;
use crate::model::{System, Univariate};
use constraint_interval::{Interval, point, rough_width};

/// A root is as narrow as Newton's method would leave it, at this share of its size.
const NARROW_ENOUGH: f64 = 1e-12;
/// Powers are taken about the middle of a domain that is no wider than this. A wide one says
/// nothing about where the roots are.
const WIDEST_CENTRED: f64 = 100.0;

#[derive(Debug)]
pub(super) struct UnivariateRoots {
    equation: usize,
    polynomial: Univariate,
    isolator: Isolator,
    /// Each holds exactly one root of the equation.
    roots: Vec<Interval>,
}

impl UnivariateRoots {
    pub fn new(context: &Context) -> Option<Self> {
        let &[equation] = &context.newton.as_ref()?.square().equations[..] else {
            return None;
        };
        let structure = context.problem.structure();
        structure.is_unknown(0).then_some(())?;
        Some(Self {
            polynomial: Univariate::new(structure, context.problem.slot_of(equation))?,
            equation,
            isolator: Isolator::default(),
            roots: Vec::new(),
        })
    }

    pub fn forget(&mut self) {
        self.roots.clear();
    }

    /// Parts of `side` that hold all its roots, ascending, unless one of them is in doubt.
    pub fn isolate(&mut self, context: &mut Context, side: Interval) -> Option<&[Interval]> {
        let system: &System = context.system();
        (side.is_common_interval() && system.is_regular && !system.is_uncertain).then_some(())?;
        let centre: f64 = if rough_width(side) <= WIDEST_CENTRED {
            side.mid()
        } else {
            0.0
        };
        let bound: Interval = system.targets[self.equation].bound;
        let coefficients: &[Interval] = self.polynomial.expand(system, point(centre), bound);
        let offsets: Interval = side - point(centre);
        self.roots.clear();
        let is_isolated: bool = offsets.is_common_interval()
            && coefficients.iter().all(|each| each.is_common_interval())
            && self.isolator.isolate(coefficients, offsets, 0, |piece| {
                let Piece::Root(offset) = piece else {
                    return false;
                };
                // Rounding outward must not take in the next root, or pass the domain.
                let root: Interval = offset + point(centre);
                let is_apart: bool = self.roots.last().is_none_or(|last| last.sup() < root.inf());
                self.roots.push(root);
                is_apart && root.subset(side)
            });
        (context.meter()).spend(self.polynomial.work() + std::mem::take(&mut self.isolator.work));
        if !is_isolated {
            self.roots.clear();
        }
        is_isolated.then_some(&self.roots)
    }

    /// Whether `side` is one of the last parts, and needs no more narrowing.
    pub fn has_proved(&self, side: Interval, precision: f64) -> bool {
        rough_width(side) <= (0.5 * precision).min(NARROW_ENOUGH * side.mag())
            && self.roots.contains(&side)
    }
}
