//! The ranges and forms of the nodes, for users.

use super::forms::NodeForms;
use crate::contract::toolbox::primitives::Primitives;
use crate::contract::{Context, Problem};
use crate::error::Error;
use constraint_interval::affine::AffineArithmetic;
use constraint_interval::{Affine, Interval};

impl Context {
    /// The variables and then the operations that every solution needs, each with its number in
    /// [`Evaluator::to_dot`](crate::Evaluator::to_dot), its range and its form. `None` proves that
    /// `bounds` holds no solution.
    ///
    /// The ranges are narrowed by the running constraints. For each solution in `bounds`, there are
    /// values of the symbols at which every form holds its node's value, and that lies in the
    /// node's range. Symbol `i` places variable `i` in its side of `bounds`, as in
    /// [`Affine::variable`]. [`AffineArithmetic::Standard`] has a further symbol for each
    /// operation, with its number.
    ///
    /// # Errors
    /// If `bounds` has the wrong length.
    #[allow(clippy::type_complexity, reason = "tuples, as in `residuals`")]
    pub fn nodes(
        &mut self,
        arithmetic: AffineArithmetic,
        bounds: &[Interval],
    ) -> Result<Option<Vec<(usize, Interval, Affine)>>, Error> {
        self.check_length(bounds)?;
        let (problem, mut nodes) = (&mut self.problem, Primitives::default());
        let mut forms = NodeForms::new(arithmetic);
        let is_kept: bool = nodes.load(problem, bounds)
            && nodes.sweep_down(problem)
            && forms.evaluate(problem, &mut nodes, bounds);
        Ok(is_kept.then(|| {
            (0..bounds.len())
                .chain(nodes.live.iter().copied())
                .filter(|&index| nodes.states[index].is_required)
                .map(|index| (index, nodes.ranges[index].0, forms.affine(&nodes, index)))
                .collect()
        }))
    }
}

/// The form of each running constraint's residual, at all points of `bounds` where it is defined.
pub(crate) fn residual_forms(
    problem: &mut Problem,
    arithmetic: AffineArithmetic,
    bounds: &[Interval],
) -> Vec<Affine> {
    let mut nodes = Primitives::default();
    // No node is required, and none is rounded to whole values, so that no point is left out.
    nodes.enclose(problem, bounds);
    nodes.forget_whole_values();
    let mut forms = NodeForms::new(arithmetic);
    let is_kept: bool = forms.evaluate(problem, &mut nodes, bounds);
    debug_assert!(is_kept);
    let residual = |(constraint, slot): (usize, usize)| {
        let factor: Interval = problem.system.fixed[problem.constraints()[constraint].factor].0;
        (forms.affine(&nodes, problem.node_of(slot)) - problem.system.targets[constraint].bound)
            * factor
    };
    problem.running().map(residual).collect()
}
