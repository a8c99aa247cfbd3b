//! A model with values for its params. From here on, nothing is generic over the model.

use super::builtin;
use super::compiled::{Compiled, generated_kernels};
use super::enclose::enclose_node;
use super::exact::{ExactConstants, Rational};
use super::interpreter;
use super::kernel::{Kernel, Operands};
use super::structure::Structure;
use super::target::{Target, Verdict};
use crate::error::Error;
use constraint_interval::{Backend, Interval, Native, Regularity, span, whole_part};
use constraint_ir::{Constraint, Node, Step, Tables};
use std::cmp::Ordering;
use std::sync::{Arc, OnceLock};

type EncloseNode = fn(&Node, &[Interval], &[(Interval, Regularity)]) -> (Interval, Regularity);

#[derive(Clone, Debug)]
pub(crate) struct System {
    pub structure: Arc<Structure>,
    kernels: Vec<Kernel>,
    enclose_node: EncloseNode,
    pub params: Vec<Interval>,
    /// The range and regularity of each node that holds no variable.
    pub fixed: Vec<(Interval, Regularity)>,
    /// Those of an exact structure, which are always needed.
    exact_constants: ExactConstants,
    /// Those of any other, which few searches ask for.
    late_exact_constants: OnceLock<ExactConstants>,
    pub(super) constants: Vec<Interval>,
    pub(super) point_constants: Vec<f64>,
    /// For each step, whether one of its constants may be undefined for some value of the params.
    pub(super) has_partial_constant: Vec<bool>,
    /// Holds every point that is in the domain for some value of the params.
    pub domain: Vec<Interval>,
    /// Holds only points that are in the domain for all values of the params. A side may be empty.
    pub inner_domain: Vec<Interval>,
    /// One for each constraint.
    pub targets: Vec<Target>,
    /// Whether every step is defined and continuous everywhere.
    pub is_regular: bool,
    /// Whether some param is an interval.
    pub is_uncertain: bool,
    /// What stands under the quantifiers.
    pub quantified: Option<Box<Self>>,
}

impl System {
    pub fn of<M: Compiled>(model: &M) -> Result<Self, Error> {
        model.__check_params()?;
        let mut system = Self::unbound::<M>(model.__structure());
        system.bind(model.params())?;
        Ok(system)
    }

    /// A system of a model of type `M`, which needs [`Self::bind`] before any other use.
    pub fn unbound<M: Compiled>(structure: &Arc<Structure>) -> Self {
        Self::native(structure, generated_kernels::<M, Native>())
    }

    /// That of tables without params, all of whose shapes are interpreted.
    pub(super) fn interpreting(tables: Tables) -> Result<Self, Error> {
        let mut system: Self = Self::native(&Structure::interpreted(tables).into(), &[]);
        system.bind(&[])?;
        Ok(system)
    }

    /// Not generic, so that the built-in kernels and the interpreter are compiled with the runtime.
    fn native(structure: &Arc<Structure>, generated: &[Kernel]) -> Self {
        structure.generated.get_or_init(|| generated.into());
        Self::with_backend::<Native>(structure, generated)
    }

    /// The system of a result, which knows no type of model. `None` only if it had none.
    pub fn of_result(structure: &Arc<Structure>, params: &[Interval]) -> Option<Self> {
        let mut system = Self::with_backend::<Native>(structure, structure.generated.get()?);
        system.bind(params).ok()?;
        Some(system)
    }

    /// Like [`Self::unbound`], for kernels of the back end `A`. The shapes after the `generated`
    /// ones are interpreted.
    pub fn with_backend<A: Backend>(structure: &Arc<Structure>, generated: &[Kernel]) -> Self {
        let kernels = builtin::kernels::<A>().into_iter();
        let kernels = kernels.chain(generated.iter().copied());
        let kernels = kernels.chain(
            (structure.programs.all().iter().skip(generated.len())).map(interpreter::kernel::<A>),
        );
        Self {
            structure: Arc::clone(structure),
            kernels: kernels.collect(),
            enclose_node: enclose_node::<A>,
            params: Vec::new(),
            fixed: vec![(Interval::ENTIRE, Regularity::Partial); structure.tables.graph.len()],
            exact_constants: ExactConstants::default(),
            late_exact_constants: OnceLock::new(),
            constants: Vec::new(),
            point_constants: Vec::new(),
            has_partial_constant: Vec::new(),
            domain: Vec::new(),
            inner_domain: Vec::new(),
            targets: Vec::new(),
            is_regular: false,
            is_uncertain: false,
            quantified: (structure.quantified.as_ref())
                .map(|inner| Self::with_backend::<A>(inner, generated).into()),
        }
    }

    /// Evaluates everything that depends on the params alone. Only the first call allocates.
    pub fn bind(&mut self, params: &[Interval]) -> Result<(), Error> {
        if let Some(damage) = self.structure.damage {
            return Err(Error::DamagedModel {
                cause: damage.to_string(),
            });
        }
        if let Some(index) = params.iter().position(|param| param.is_empty()) {
            return Err(Error::InvalidParam {
                name: self.structure.param_name(index),
            });
        }
        self.bind_params(params);
        self.bind_domain()?;
        self.quantified
            .as_mut()
            .map_or(Ok(()), |inner| inner.bind(params))
    }

    /// The same bound model under other constraints, which are of its tables.
    pub fn with_constraints(&self, constraints: Vec<Constraint>) -> Self {
        Self {
            targets: constraints
                .iter()
                .map(|each| self.target_of(each))
                .collect(),
            structure: self.structure.with_constraints(constraints).into(),
            ..self.clone()
        }
    }

    /// The bound model of [`Tables::implied`], if there is one.
    pub fn implied(&self) -> Option<Self> {
        let generated: &[Kernel] = self.structure.generated.get()?;
        let mut implied: Self =
            Self::with_backend::<Native>(self.structure.implied.as_ref()?, generated);
        implied.bind_like(self);
        Some(implied)
    }

    /// Takes the params and the domain of a model with the same declarations.
    pub fn bind_like(&mut self, other: &Self) {
        self.bind_params(&other.params);
        self.domain.clone_from(&other.domain);
        self.inner_domain.clone_from(&other.inner_domain);
    }

    #[inline]
    pub fn target_of(&self, constraint: &Constraint) -> Target {
        Target {
            comparison: constraint.comparison,
            bound: self.fixed[constraint.bound].0,
        }
    }

    /// Like [`Self::bind`] for params that are not empty, but leaves the domain as it is.
    pub fn bind_params(&mut self, params: &[Interval]) {
        let (structure, tables) = (&self.structure, &self.structure.tables);
        params.clone_into(&mut self.params);
        self.late_exact_constants.take();
        self.is_uncertain = params.iter().any(|param| !param.is_singleton());
        for &index in &structure.fixed_nodes {
            let node = &tables.graph[index as usize];
            let known = (self.enclose_node)(node, params, &self.fixed);
            self.fixed[index as usize] = if structure.is_exact {
                self.exact_constants.sharpen(tables, index as usize, known)
            } else {
                known
            };
            self.is_uncertain |= matches!(node, Node::Uncertain(_));
        }
        self.targets.clear();
        self.targets
            .extend((tables.constraints.iter()).map(|constraint| Target {
                comparison: constraint.comparison,
                bound: self.fixed[constraint.bound].0,
            }));
        self.bind_constants();
    }

    fn bind_constants(&mut self) {
        let tables = &self.structure.tables;
        self.constants.clear();
        self.constants.extend(
            tables
                .constants
                .iter()
                .map(|&node| self.fixed[node as usize].0),
        );
        let mut point_constants = std::mem::take(&mut self.point_constants);
        point_constants.clear();
        point_constants.extend(
            tables
                .constants
                .iter()
                .map(|&node| self.nearest(node as usize)),
        );
        self.point_constants = point_constants;
        let ends = tables
            .steps
            .iter()
            .skip(1)
            .map(|step| step.first_constant as usize)
            .chain([tables.constants.len()]);
        self.has_partial_constant.clear();
        self.has_partial_constant
            .extend(tables.steps.iter().zip(ends).map(|(step, end)| {
                let own = &tables.constants[step.first_constant as usize..end];
                own.iter()
                    .any(|&node| self.fixed[node as usize].1 == Regularity::Partial)
            }));
        self.is_regular = !self.has_partial_constant.contains(&true)
            && tables
                .steps
                .iter()
                .all(|step| self.kernel(step).regularity.is_none());
    }

    fn bind_domain(&mut self) -> Result<(), Error> {
        self.domain.clear();
        self.inner_domain.clear();
        for (variable, &bounds) in self.structure.tables.domains.iter().enumerate() {
            let ends = bounds.map(|bound| Some(self.fixed[bound?].0));
            let [mut outer, mut inner] = between(ends);
            if outer.is_empty() {
                return Err(Error::EmptyDomain {
                    variable: self
                        .structure
                        .variable_names()
                        .nth(variable)
                        .unwrap_or_default(),
                });
            }
            // Bounds that are in order but have no whole number between them are no error: there is
            // no solution.
            if self.structure.whole[variable] {
                let [first, last] = self.exact_constants.whole_ends(bounds);
                [outer, inner] = between([first.or(ends[0]), last.or(ends[1])]).map(whole_part);
            }
            let is_defined = bounds
                .iter()
                .flatten()
                .all(|&node| self.fixed[node].1 > Regularity::Partial);
            self.domain.push(outer);
            self.inner_domain
                .push(if is_defined { inner } else { Interval::EMPTY });
        }
        Ok(())
    }

    /// The exact values of the nodes that hold no variable.
    #[inline]
    pub(super) fn exact_constants(&self) -> &ExactConstants {
        if self.structure.is_exact {
            return &self.exact_constants;
        }
        self.late_exact_constants.get_or_init(|| {
            let mut constants = ExactConstants::default();
            for node in self.structure.fixed_nodes.iter().map(|&node| node as usize) {
                constants.sharpen(&self.structure.tables, node, self.fixed[node]);
            }
            constants
        })
    }

    /// Whether `value` is proved to lie in the domain of `variable`, for every value of the params.
    pub(super) fn admits(&self, variable: usize, value: &Rational) -> bool {
        let enclosure: Interval = value.tightest_enclosure();
        let is_within = |bound: Option<usize>, outside: Ordering| {
            bound.is_none_or(|node| match self.exact_constants().value(node) {
                Ok(exact) => value.compare(exact) != outside,
                Err(_) if self.fixed[node].1 == Regularity::Partial => false,
                Err(_) if outside == Ordering::Less => enclosure.inf() >= self.fixed[node].0.sup(),
                Err(_) => enclosure.sup() <= self.fixed[node].0.inf(),
            })
        };
        let [lower, upper] = self.structure.tables.domains[variable];
        (!self.structure.whole[variable] || value.is_whole())
            && is_within(lower, Ordering::Less)
            && is_within(upper, Ordering::Greater)
    }

    /// What is proved about a dependent equation, wherever the equations before it hold.
    pub fn dependent_verdict(&self, constraint: usize) -> Verdict {
        debug_assert!(self.structure.is_dependent[constraint]);
        let Some(remainder) = self.structure.tables.constraints[constraint].remainder else {
            return Verdict::Satisfied;
        };
        let (value, regularity): (Interval, Regularity) = self.fixed[remainder];
        match Target::ZERO.verdict(value, regularity) {
            Verdict::Undecided => match self.exact_constants().value(remainder) {
                Ok(exact) if exact.sign().is_eq() => Verdict::Satisfied,
                Ok(_) => Verdict::Violated,
                Err(_) => Verdict::Undecided,
            },
            verdict => verdict,
        }
    }

    /// The weakest of those verdicts, which holds wherever all independent equations do.
    pub fn verdict_of_dependent_equations(&self) -> Verdict {
        (0..self.targets.len())
            .filter(|&constraint| self.structure.is_dependent[constraint])
            .map(|constraint| self.dependent_verdict(constraint))
            .min()
            .unwrap_or(Verdict::Satisfied)
    }

    /// Whether all of `side` is in the domain of `variable`, for every value of the params. The
    /// side of an angle may reach past the ends of its range, where the circle goes on.
    #[inline]
    pub fn is_inside(&self, variable: usize, side: Interval) -> bool {
        side.subset(self.inner_domain[variable])
            || (self.structure.angles.binary_search(&variable).is_ok()
                && !side.disjoint(self.domain[variable]))
    }

    /// Lets the inner domain of each angle reach a little past the ends of its range.
    pub fn open_angles(&mut self) {
        const REACH: f64 = std::f64::consts::PI + 1e-6;
        for &angle in &self.structure.angles {
            self.inner_domain[angle] = span(-REACH, REACH);
        }
    }

    /// Whether a real variable is pinned to a number that is defined for every value of the params.
    pub fn has_one_value(&self, variable: usize) -> bool {
        let structure = &self.structure;
        structure.is_pinned(variable)
            && !structure.whole[variable]
            && structure.tables.domains[variable][0]
                .is_some_and(|node| self.fixed[node].1 > Regularity::Partial)
    }

    /// Rounds the sides of whole variables inward, and returns whether each has a value left.
    #[inline]
    pub fn round_whole_sides(&self, bounds: &mut [Interval]) -> bool {
        !self.structure.has_whole
            || bounds
                .iter_mut()
                .zip(&self.structure.whole)
                .filter(|(_, is_whole)| **is_whole)
                .all(|(side, _)| {
                    *side = whole_part(*side);
                    !side.is_empty()
                })
    }

    /// Whether each side of a whole variable is as [`Self::round_whole_sides`] leaves it.
    pub fn has_whole_ends(&self, bounds: &[Interval]) -> bool {
        let mut sides = bounds.iter().zip(&self.structure.whole);
        !self.structure.has_whole
            || sides.all(|(&side, &is_whole)| !is_whole || whole_part(side) == side)
    }

    /// A float near a node that holds no variable.
    pub fn nearest(&self, node: usize) -> f64 {
        match self.structure.tables.graph[node] {
            Node::Constant(value) => value.nearest,
            _ => self.fixed[node].0.mid(),
        }
    }

    /// `value` times a constraint's `factor`, which is exact for the usual 1 and -1.
    pub fn unscaled(&self, factor: usize, value: Interval) -> Interval {
        match self.fixed[factor].0 {
            factor if factor == Interval::ONE => value,
            factor if factor == -Interval::ONE => -value,
            factor => factor * value,
        }
    }

    /// The number of scalar variables.
    #[inline]
    pub fn dimension(&self) -> usize {
        self.structure.dimension()
    }

    #[inline]
    pub fn steps(&self) -> &[Step] {
        &self.structure.tables.steps
    }

    #[inline]
    pub fn kernel(&self, step: &Step) -> &Kernel {
        &self.kernels[step.kernel as usize]
    }

    /// What `step` reads, when the slots hold intervals or affine forms.
    #[inline]
    pub fn operands<'a, T>(&'a self, step: &'a Step, slots: &'a [T]) -> Operands<'a, T, Interval> {
        self.operands_with(step, slots, &self.constants)
    }

    /// What `step` reads, given the constants of all steps.
    #[inline]
    pub(super) fn operands_with<'a, T, C>(
        &'a self,
        step: &'a Step,
        slots: &'a [T],
        constants: &'a [C],
    ) -> Operands<'a, T, C> {
        Operands {
            slots,
            inputs: &step.inputs,
            constants: &constants[step.first_constant as usize..],
            step,
            programs: &self.structure.programs,
        }
    }
}

/// What may lie between two enclosed bounds, and what certainly does.
fn between([lower, upper]: [Option<Interval>; 2]) -> [Interval; 2] {
    let side = |lower_end: fn(Interval) -> f64, upper_end: fn(Interval) -> f64| {
        span(
            lower.map_or(f64::NEG_INFINITY, lower_end),
            upper.map_or(f64::INFINITY, upper_end),
        )
    };
    [
        side(Interval::inf, Interval::sup),
        side(Interval::sup, Interval::inf),
    ]
}
