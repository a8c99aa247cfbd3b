//! A model's evaluators, for use without a search.

use super::context::{Context, FINEST_PRECISION};
use super::stop::StopSignal;
use super::strategy::Strategy;
use super::toolbox::{CenteredForm, Existence, Expansion, NewtonOperators, residual_forms};
use crate::error::Error;
use crate::model::{Evaluation, Model, Structure, System, lasting, static_structure};
use constraint_interval::affine::AffineArithmetic;
use constraint_interval::{Affine, Interval, Regularity};

/// Evaluates, differentiates and contracts a model.
///
/// Points and boxes have one entry for each scalar variable, in declaration order and with arrays
/// row by row. A constraint's *residual* is its left side minus its right, or the reverse for `>=`
/// and `>`, so that an equation holds where it is 0 and an inequality where it is not positive. A
/// chain counts as one constraint for each comparison.
///
/// ```
/// use constraint_runtime::{Evaluator, prelude::*};
///
/// model! {
///     struct Circle {
///         var x in -2..=2;
///         var y in -2..=2;
///         x^2 + y^2 == 1;
///     }
/// }
///
/// let mut circle = Evaluator::new(&Circle::new())?;
/// assert_eq!(circle.residuals(&[3.0, 4.0])?, [24.0]);
/// let narrowed = circle.contract(&circle.domain())?.expect("the circle has points");
/// assert!(narrowed[0].contains(1.0) && narrowed[0].sup() < 1.001);
/// # Ok::<(), Error>(())
/// ```
#[derive(Debug)]
pub struct Evaluator {
    context: Context,
    point: Evaluation<f64>,
    /// For a compiled model's names, which outlive the evaluator.
    compiled: Option<&'static Structure>,
}

impl Evaluator {
    /// Readies `model` with its params.
    ///
    /// # Errors
    /// If a param is out of range.
    pub fn new<M: Model>(model: &M) -> Result<Self, Error> {
        Ok(Self::of(System::of(model)?, static_structure::<M>()))
    }

    fn of(system: System, compiled: Option<&'static Structure>) -> Self {
        Self {
            context: Context::new(system, FINEST_PRECISION, &StopSignal::default()),
            point: Evaluation::default(),
            compiled,
        }
    }

    fn system(&self) -> &System {
        self.context.system()
    }

    /// The variables' domains, rounded outward.
    pub fn domain(&self) -> Vec<Interval> {
        self.system().domain.clone()
    }

    /// The name of each scalar variable, such as `u[3]`.
    pub fn variable_names(&self) -> Vec<String> {
        self.system().structure.variable_names().collect()
    }

    /// The name of each constraint, if it has one. A constraint that is true whatever the variables
    /// may be left out.
    ///
    /// Called on a run-time model, it keeps one copy of each distinct name until the program ends.
    pub fn constraint_names(&self) -> Vec<Option<&'static str>> {
        let structure = &self.system().structure;
        let names = (0..structure.tables.constraints.len())
            .map(|index| structure.name(self.compiled, |tables| &tables.constraints[index].name));
        names
            .map(|name| (!name.is_empty()).then(|| lasting(&name)))
            .collect()
    }

    /// Each residual at `point`, in plain floating point: NaN where it is undefined. An interval
    /// param counts as its midpoint.
    ///
    /// # Errors
    /// If `point` has the wrong length.
    pub fn residuals(&mut self, point: &[f64]) -> Result<Vec<f64>, Error> {
        self.context.check_length(point)?;
        let problem = &self.context.problem;
        self.point.evaluate(&problem.system, &problem.scope, point);
        let nearest = |node: usize| problem.system.nearest(node);
        let constraints = problem.constraints().iter();
        Ok(constraints
            .map(|each| nearest(each.factor) * (self.point.values[each.slot] - nearest(each.bound)))
            .collect())
    }

    /// Encloses each residual on the part of `bounds` where it is defined, and says how regular it
    /// is there.
    ///
    /// # Errors
    /// If `bounds` has the wrong length.
    pub fn enclose(&mut self, bounds: &[Interval]) -> Result<Vec<(Interval, Regularity)>, Error> {
        Ok(self
            .context
            .residuals(bounds)?
            .map(|(_, residual, regularity)| (residual, regularity))
            .collect())
    }

    /// For each residual, the variables that it depends on, ascending, each with an enclosure of
    /// the derivative by it. Where [`Self::enclose`] finds the residual continuous, these also
    /// bound its slopes, across kinks too.
    ///
    /// # Errors
    /// If `bounds` has the wrong length.
    pub fn jacobian(&mut self, bounds: &[Interval]) -> Result<Vec<Vec<(usize, Interval)>>, Error> {
        Ok(self
            .context
            .jacobian(bounds)?
            .map(|(_, row)| row.collect())
            .collect())
    }

    /// Narrows `bounds` by forward and backward propagation, and loses no solution. `None` proves
    /// that it holds none.
    ///
    /// # Errors
    /// If `bounds` has the wrong length.
    pub fn contract(&mut self, bounds: &[Interval]) -> Result<Option<Vec<Interval>>, Error> {
        self.context.check_length(bounds)?;
        let mut bounds = bounds.to_vec();
        Ok(self.context.propagate(&mut bounds).then_some(bounds))
    }

    /// Narrows `bounds` by `strategy`, as a search does once for each box. `None` proves that it
    /// holds no solution.
    ///
    /// # Errors
    /// If `bounds` has the wrong length.
    pub fn contract_with(
        &mut self,
        strategy: &Strategy,
        bounds: &[Interval],
    ) -> Result<Option<Vec<Interval>>, Error> {
        let mut bounds = bounds.to_vec();
        let is_kept = self.has_points(&bounds)?
            && self.system().round_whole_sides(&mut bounds)
            && strategy.pruner().prune(&mut bounds, &mut self.context);
        Ok(is_kept.then_some(bounds))
    }

    /// Encloses each residual on `bounds` by `form`, or as [`Self::enclose`] does where the form
    /// does not apply. On a wide box the latter is often narrower.
    ///
    /// # Errors
    /// If `bounds` has the wrong length.
    pub fn enclose_with(
        &mut self,
        form: CenteredForm,
        bounds: &[Interval],
    ) -> Result<Vec<Interval>, Error> {
        let structure = self.system().structure.clone();
        let constraints = &structure.tables.constraints;
        if !self.has_points(bounds)? {
            return Ok(vec![Interval::EMPTY; constraints.len()]);
        }
        let (problem, mut expansion) = (&mut self.context.problem, Expansion::default());
        expansion.expand(problem, form, bounds);
        let residuals = constraints.iter().enumerate().map(|(index, constraint)| {
            let value = expansion.enclose(problem, form, constraint.slot);
            problem.residual(index, value)
        });
        Ok(residuals.collect())
    }

    /// Each residual as an affine form, on the part of `bounds` where it is defined. The symbols
    /// are those of [`Context::nodes`].
    ///
    /// # Errors
    /// If `bounds` has the wrong length.
    pub fn affine_forms(
        &mut self,
        arithmetic: AffineArithmetic,
        bounds: &[Interval],
    ) -> Result<Vec<Affine>, Error> {
        if !self.has_points(bounds)? {
            return Ok(vec![Interval::EMPTY.into(); self.system().targets.len()]);
        }
        Ok(residual_forms(
            &mut self.context.problem,
            arithmetic,
            bounds,
        ))
    }

    /// Tests whether `bounds` holds a solution, and only one, by the interval Newton and
    /// Hansen-Sengupta operators. The variables' domains play no part.
    ///
    /// A proof needs as many equations as real unknowns, one value for each other variable, and a
    /// box that is small but leaves room around the root.
    ///
    /// # Errors
    /// If `bounds` has the wrong length.
    pub fn certify(&mut self, bounds: &[Interval]) -> Result<Existence, Error> {
        let has_points = self.has_points(bounds)?;
        Ok(if has_points {
            NewtonOperators::default().certify(bounds, &mut self.context)
        } else {
            Existence::NoSolution
        })
    }

    /// The model's DAG as Graphviz text.
    pub fn to_dot(&self) -> String {
        self.system().structure.to_dot()
    }

    fn has_points(&self, bounds: &[Interval]) -> Result<bool, Error> {
        self.context.check_length(bounds)?;
        Ok(!bounds.iter().any(|side| side.is_empty()))
    }
}
