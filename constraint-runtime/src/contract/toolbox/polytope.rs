//! Linear relaxations other than affine forms: McCormick's and Quad (Vu 2005, chapter 3), and
//! expansions at corners (Araya, Trombettoni and Neveu 2012).

use super::primitives::{Primitives, graph};
use super::quantities::{Program, Quantity};
use super::ranges::roots;
use crate::contract::Context;
use crate::model::{Evaluation, Node};
use constraint_interval::{Interval, Regularity, point};

/// The tableau is dense, so its memory grows with the square of this.
const MOST_COLUMNS: usize = 1000;

#[derive(Default)]
pub(super) struct Polytope {
    program: Program,
    primitives: Primitives,
    at_corner: Evaluation,
    corner: Vec<Interval>,
}

impl Polytope {
    pub fn mccormick(&mut self, bounds: &mut [Interval], context: &mut Context) -> bool {
        self.relax_nodes(false, bounds, context)
    }

    pub fn quad(&mut self, bounds: &mut [Interval], context: &mut Context) -> bool {
        self.relax_nodes(true, bounds, context)
    }

    fn relax_nodes(
        &mut self,
        has_powers: bool,
        bounds: &mut [Interval],
        context: &mut Context,
    ) -> bool {
        if !self.primitives.contract(bounds, context) {
            return false;
        }
        let (
            problem,
            Self {
                program,
                primitives,
                ..
            },
        ) = (&mut context.problem, self);
        // Only a node that is defined at every solution has a value there.
        let required = || {
            primitives
                .live
                .iter()
                .copied()
                .filter(|&index| primitives.states[index].is_required)
        };
        let size = |index: usize| match graph(problem)[index] {
            Node::Product(ref factors) => factors.len() - 1,
            Node::Power(_, exponent) if has_powers => 2 * exponent.ilog2() as usize,
            _ => 1,
        };
        let operations: usize = required().map(size).sum();
        if bounds.len() + operations > MOST_COLUMNS {
            return true;
        }
        program.reset(bounds, operations);
        let rest = primitives.ranges[bounds.len()..]
            .iter()
            .map(|&(range, _)| Quantity {
                range,
                column: None,
            });
        program.quantities.extend(rest);
        for index in required() {
            program.quantities[index] = program.quantity(primitives.ranges[index].0);
            let result: Quantity = program.quantities[index];
            match graph(problem)[index] {
                Node::Power(base, exponent) if has_powers => {
                    program.add_power(base, exponent, result)
                }
                ref node => program.add_node(node, result),
            }
        }
        program.tighten(problem, bounds)
    }

    pub fn corners(&mut self, bounds: &mut [Interval], context: &mut Context) -> bool {
        let Context {
            problem,
            evaluation,
            ..
        } = context;
        problem.enclose(evaluation, bounds);
        problem.differentiate(evaluation);
        self.program.reset(bounds, 0);
        for is_opposite in [false, true] {
            // The parity of the bounds' bits picks a corner as good as at random, and the same one
            // in every run.
            let is_upper = |side: Interval| {
                ((side.inf().to_bits() ^ side.sup().to_bits()).count_ones() % 2 == 1) != is_opposite
            };
            let end = |side: Interval| {
                if is_upper(side) {
                    side.sup()
                } else {
                    side.inf()
                }
                .clamp(f64::MIN, f64::MAX)
            };
            self.corner.clear();
            self.corner
                .extend(bounds.iter().map(|&side| point(end(side))));
            problem.enclose(&mut self.at_corner, &self.corner);
            for (slot, limit) in roots(problem)
                .filter(|&(slot, _)| evaluation.regularity(slot) >= Regularity::Continuous)
            {
                let gradient = evaluation.gradient(&problem.system, slot);
                for is_above in [false, true] {
                    // With these ends of the derivatives, what the plane leaves out has one sign.
                    let plane = gradient.clone().map(|(variable, slopes)| {
                        let slope = if is_upper(bounds[variable]) == is_above {
                            slopes.inf()
                        } else {
                            slopes.sup()
                        };
                        (variable, point(slope.clamp(f64::MIN, f64::MAX)), slopes)
                    });
                    self.add_plane(plane, limit - self.at_corner.values[slot]);
                }
            }
        }
        self.program.tighten(problem, bounds)
    }

    /// Adds that `sum of slopes * (x - corner)` lies in `allowed`, with one slope standing for each
    /// interval of them.
    fn add_plane(
        &mut self,
        plane: impl Iterator<Item = (usize, Interval, Interval)>,
        mut allowed: Interval,
    ) {
        for (variable, slope, slopes) in plane {
            let (x, corner) = (self.program.quantities[variable], self.corner[variable]);
            allowed += slope * corner - (slopes - slope) * (x.range - corner);
            self.program.add_term(slope, x, &mut allowed);
        }
        self.program.finish_row(allowed);
    }
}
