//! Everything about a model that does not depend on its params.

use super::chain::Chain;
use super::kernel::Kernel;
use super::names::{Entries, Name, NameIndex};
use super::program::Programs;
use constraint_interval::BinaryFunction;
use constraint_ir::{Comparison, Constraint, Declaration, Kind, Node, Step, TableError, Tables};
use std::collections::HashSet;
use std::sync::{Arc, OnceLock};

/// A model's tables, with the indices that follow from them.
#[derive(Debug)]
pub struct Structure {
    pub(crate) tables: Tables,
    /// For each slot, the steps that read it: words of a bit set, each with its index.
    pub(crate) readers: Vec<Box<[(u32, u64)]>>,
    /// For each slot, whether it takes whole values only.
    pub(crate) whole: Vec<bool>,
    /// For each constraint, whether it is an equation that repeats an earlier one, or has a
    /// remainder. `System::dependent_verdict` decides it where the others hold.
    pub(crate) is_dependent: Vec<bool>,
    /// The nodes that hold no variable, in order.
    pub(crate) fixed_nodes: Vec<u32>,
    /// For each node, whether it holds a variable.
    pub(super) is_varying: Vec<bool>,
    pub(crate) has_whole: bool,
    /// Whether every enclosure is worked out in fractions too, since it has whole numbers or
    /// computes with the values of a step function.
    pub(super) is_exact: bool,
    pub(crate) has_choice: bool,
    /// The variables that are points of the circle, ascending.
    pub(crate) angles: Vec<usize>,
    /// Whether some constraint is half of an equation with a tolerance.
    pub(crate) has_tolerance: bool,
    /// For each slot, whether it is the indicator of a condition, and so is defined everywhere. It
    /// is empty if there is no condition.
    pub(super) is_indicator: Vec<bool>,
    /// What stands under the quantifiers. It is taken out of the tables.
    pub(crate) quantified: Option<Arc<Self>>,
    /// See [`Tables::implied`]. It is taken out of them too.
    pub(super) implied: Option<Arc<Self>>,
    /// The most inputs of any step.
    pub(crate) widest_step: usize,
    /// Names the model in what is saved.
    pub fingerprint: u128,
    /// Why the tables could not be read. Then they are empty, and `System::bind` refuses them.
    pub(super) damage: Option<TableError>,
    /// One for each shape, or none if all have generated kernels.
    pub(super) programs: Programs,
    variable_index: NameIndex,
    #[cfg(feature = "dynamic")]
    param_index: NameIndex,
    /// The generated kernels in our own arithmetic, from when the first system is made.
    pub(super) generated: OnceLock<Box<[Kernel]>>,
    nodes_of_steps: OnceLock<Vec<Box<[u32]>>>,
    derivative_chain: OnceLock<Chain>,
    affine_chain: OnceLock<Chain>,
}

impl Structure {
    /// Some callers cannot fail, so bytes that are no tables give a structure that is only
    /// [`Self::damage`].
    pub(super) fn decode(bytes: &[u8]) -> Self {
        Tables::decode(bytes).map_or_else(
            |error| Self {
                damage: Some(error),
                ..Self::new(Tables::default())
            },
            #[cfg(not(feature = "_interpret"))]
            Self::new,
            #[cfg(feature = "_interpret")]
            Self::interpreted,
        )
    }

    /// For a model with shapes that have no generated kernels.
    pub(crate) fn interpreted(tables: Tables) -> Self {
        let programs: Programs = Programs::new(&tables.shapes);
        let mut structure: Self = Self::new(tables);
        let parts = structure
            .quantified
            .iter_mut()
            .chain(&mut structure.implied);
        for inner in parts.filter_map(Arc::get_mut) {
            inner.programs = programs.clone();
        }
        Self {
            programs,
            ..structure
        }
    }

    /// The same steps under other constraints.
    pub(super) fn with_constraints(&self, constraints: Vec<Constraint>) -> Self {
        Self {
            quantified: self.quantified.clone(),
            programs: self.programs.clone(),
            ..Self::new(Tables {
                constraints,
                ..self.tables.clone()
            })
        }
    }

    /// Whether a constraint says that at least so many of its parts hold.
    pub(crate) fn is_disjunction(&self, constraint: &Constraint) -> bool {
        (constraint.condition).is_some_and(|own| !self.tables.conditions[own].parts.is_empty())
    }

    pub(crate) fn has_disjunction(&self) -> bool {
        self.tables
            .constraints
            .iter()
            .any(|each| self.is_disjunction(each))
    }

    fn new(mut tables: Tables) -> Self {
        let (whole, varying) = (whole_slots(&tables), varying_nodes(&tables));
        let has_whole = whole.contains(&true);
        Self {
            quantified: tables
                .quantified
                .take()
                .map(|inner| Self::new(*inner).into()),
            implied: tables.implied.take().map(|inner| Self::new(*inner).into()),
            is_indicator: indicators(&tables),
            is_dependent: dependent_equations(&tables),
            readers: readers(&tables),
            fixed_nodes: (0..varying.len() as u32)
                .filter(|&node| !varying[node as usize])
                .collect(),
            is_exact: has_whole || computes_with_steps(&tables, &varying),
            is_varying: varying,
            has_whole,
            has_choice: tables.steps.iter().any(Step::is_choice),
            angles: (tables
                .variables
                .iter()
                .flat_map(Declaration::entry_kinds)
                .enumerate())
            .filter_map(|(variable, kind)| (kind == Kind::Angle).then_some(variable))
            .collect(),
            has_tolerance: tables
                .constraints
                .iter()
                .any(|each| each.tolerance.is_some()),
            widest_step: tables
                .steps
                .iter()
                .map(|step| step.inputs.len())
                .max()
                .unwrap_or(0),
            whole,
            fingerprint: tables.fingerprint,
            damage: None,
            tables,
            programs: Programs::default(),
            variable_index: NameIndex::default(),
            #[cfg(feature = "dynamic")]
            param_index: NameIndex::default(),
            generated: OnceLock::new(),
            nodes_of_steps: OnceLock::new(),
            derivative_chain: OnceLock::new(),
            affine_chain: OnceLock::new(),
        }
    }

    /// The number of scalar variables.
    #[inline]
    pub(crate) fn dimension(&self) -> usize {
        self.tables.domains.len()
    }

    #[inline]
    pub(crate) fn slot_count(&self) -> usize {
        self.whole.len()
    }

    pub(crate) fn has_equation(&self) -> bool {
        self.tables
            .constraints
            .iter()
            .any(|constraint| constraint.comparison == Comparison::Equal)
    }

    /// Whether a variable's two bounds are the same number, so that it is no unknown.
    pub(crate) fn is_pinned(&self, variable: usize) -> bool {
        matches!(self.tables.domains[variable], [Some(lower), Some(upper)] if lower == upper)
    }

    /// Whether a node is a polynomial in those of its operands that hold a variable.
    pub(super) fn is_polynomial_step(&self, node: &Node) -> bool {
        match *node {
            Node::Variable(_) | Node::Sum { .. } | Node::Product(_) | Node::Power(..) => true,
            Node::Binary(BinaryFunction::Div, [_, bottom]) => !self.is_varying[bottom as usize],
            _ => false,
        }
    }

    /// For each slot, whether it is not linear in the variables.
    pub(crate) fn curved_slots(&self) -> Vec<bool> {
        let mut is_curved: Vec<bool> = vec![false; self.dimension()];
        for step in &self.tables.steps {
            is_curved.push(
                !step.is_linear || step.inputs.iter().any(|&input| is_curved[input as usize]),
            );
        }
        is_curved
    }

    /// The variables that `slot` depends on, ascending.
    #[inline]
    pub(crate) fn variables_of(&self, slot: usize) -> &[u32] {
        self.derivative_chain().columns_of(slot)
    }

    /// The params that `slot` depends on, ascending.
    pub(crate) fn params_of(&self, slot: usize) -> Vec<u32> {
        let mut is_reached = vec![false; self.tables.graph.len()];
        is_reached[self.tables.node_of(slot)] = true;
        let mut params = Vec::new();
        for (index, node) in self.tables.graph.iter().enumerate().rev() {
            match node {
                _ if !is_reached[index] => {}
                Node::Param(param) => params.push(*param),
                _ => node
                    .operands()
                    .for_each(|operand| is_reached[operand] = true),
            }
        }
        params.sort_unstable();
        params
    }

    /// See [`nodes_of_steps`].
    #[inline]
    pub(super) fn nodes_of_step(&self, step: usize) -> &[u32] {
        &(self.nodes_of_steps).get_or_init(|| nodes_of_steps(&self.tables, &self.is_varying))[step]
    }

    /// The real variables that are not pinned.
    pub(crate) fn unknowns(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.dimension()).filter(|&variable| self.is_unknown(variable))
    }

    #[inline]
    pub(crate) fn is_unknown(&self, variable: usize) -> bool {
        !self.whole[variable] && !self.is_pinned(variable)
    }

    /// The equations that hold an unknown and do not depend on others.
    pub(crate) fn independent_equations(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.tables.constraints.len()).filter(|&index| {
            let constraint: &Constraint = &self.tables.constraints[index];
            constraint.comparison == Comparison::Equal
                && !self.is_dependent[index]
                && (self.variables_of(constraint.slot).iter())
                    .any(|&variable| self.is_unknown(variable as usize))
        })
    }

    #[inline]
    pub(crate) fn derivative_chain(&self) -> &Chain {
        self.derivative_chain
            .get_or_init(|| Chain::over_variables(&self.tables))
    }

    #[inline]
    pub(crate) fn affine_chain(&self) -> &Chain {
        self.affine_chain
            .get_or_init(|| Chain::over_noise_symbols(&self.tables))
    }

    /// The name of each scalar variable, such as `u[3]`.
    pub(crate) fn variable_names(&self) -> impl Iterator<Item = String> {
        self.tables
            .variables
            .iter()
            .flat_map(Declaration::entry_names)
    }

    /// The name of each scalar param.
    pub(crate) fn param_names(&self) -> impl Iterator<Item = String> {
        self.tables.params.iter().flat_map(Declaration::entry_names)
    }

    /// The name of one scalar param.
    pub(crate) fn param_name(&self, index: usize) -> String {
        self.param_names().nth(index).unwrap_or_default()
    }

    pub(crate) fn output_names(&self) -> Vec<String> {
        let outputs = self.tables.outputs.iter();
        outputs.map(|(name, _)| name.clone()).collect()
    }

    /// The name that `pick` takes from the tables. It is copied unless the model is `compiled`.
    pub(crate) fn name(
        &self,
        compiled: Option<&'static Self>,
        pick: impl Fn(&Tables) -> &str,
    ) -> Name {
        compiled.map_or_else(
            || pick(&self.tables).to_owned().into(),
            |compiled| pick(&compiled.tables).into(),
        )
    }

    /// The variables that a name such as `u` or `u[3]` stands for.
    pub(crate) fn find_variable(&self, name: &str) -> Option<Entries<'_>> {
        self.variable_index.find(&self.tables.variables, name)
    }

    /// The params that a name such as `p` or `p[2]` stands for.
    #[cfg(feature = "dynamic")]
    pub(crate) fn find_param(&self, name: &str) -> Option<Entries<'_>> {
        self.param_index.find(&self.tables.params, name)
    }
}

fn readers(tables: &Tables) -> Vec<Box<[(u32, u64)]>> {
    let mut readers: Vec<Vec<(u32, u64)>> = vec![Vec::new(); tables.slot_count()];
    for (index, step) in tables.steps.iter().enumerate() {
        let (word, bit) = ((index / 64) as u32, 1 << (index % 64));
        for &input in &step.inputs {
            match readers[input as usize].last_mut() {
                Some(last) if last.0 == word => last.1 |= bit,
                _ => readers[input as usize].push((word, bit)),
            }
        }
    }
    readers.into_iter().map(Vec::into_boxed_slice).collect()
}

fn whole_slots(tables: &Tables) -> Vec<bool> {
    let mut whole: Vec<bool> = tables
        .variables
        .iter()
        .flat_map(Declaration::entry_kinds)
        .map(|kind| kind == Kind::Whole)
        .collect();
    whole.resize(tables.slot_count(), false);
    for constraint in &tables.constraints {
        whole[constraint.slot] |= constraint.comparison == Comparison::Whole;
    }
    whole
}

fn indicators(tables: &Tables) -> Vec<bool> {
    let mut is_indicator: Vec<bool> = Vec::new();
    for condition in tables
        .conditions
        .iter()
        .filter(|each| !each.parts.is_empty())
    {
        is_indicator.resize(tables.slot_count(), false);
        is_indicator[condition.constraint.slot] = true;
    }
    is_indicator
}

fn varying_nodes(tables: &Tables) -> Vec<bool> {
    let mut varying = Vec::with_capacity(tables.graph.len());
    for node in &tables.graph {
        varying.push(
            matches!(node, Node::Variable(_)) || node.operands().any(|operand| varying[operand]),
        );
    }
    varying
}

fn dependent_equations(tables: &Tables) -> Vec<bool> {
    let mut equations: HashSet<(usize, usize)> = HashSet::new();
    let is_dependent = |each: &Constraint| {
        each.comparison == Comparison::Equal
            && (!equations.insert((each.slot, each.bound)) || each.remainder.is_some())
    };
    tables.constraints.iter().map(is_dependent).collect()
}

/// Whether some arithmetic has only constants and the values of step functions for operands. The
/// kernels would widen its result, which is often exactly on a bound.
fn computes_with_steps(tables: &Tables, is_varying: &[bool]) -> bool {
    let mut is_stepped: Vec<bool> = Vec::with_capacity(tables.graph.len());
    tables.graph.iter().zip(is_varying).any(|(node, &varies)| {
        let on_steps: bool = node.operands().all(|operand| is_stepped[operand]);
        let (own, is_arithmetic): (bool, bool) = match *node {
            _ if !varies => (true, false),
            Node::Variable(_) => (false, false),
            Node::Unary(function, _) if !function.is_continuous() && function.is_total() => {
                (true, false)
            }
            Node::Choice([_, then, otherwise]) => (
                is_stepped[then as usize] || is_stepped[otherwise as usize],
                false,
            ),
            _ => (on_steps, on_steps),
        };
        is_stepped.push(own);
        is_arithmetic
    })
}

/// For each step, the nodes that it computes from its inputs and constants, in order.
fn nodes_of_steps(tables: &Tables, is_varying: &[bool]) -> Vec<Box<[u32]>> {
    let mut last_visitor = vec![usize::MAX; tables.graph.len()];
    let nodes_of = |index: usize| {
        let step = &tables.steps[index];
        for &input in &step.inputs {
            last_visitor[tables.node_of(input as usize)] = index;
        }
        let (mut nodes, mut pending) = (Vec::new(), vec![step.node as usize]);
        while let Some(node) = pending.pop() {
            if is_varying[node] && std::mem::replace(&mut last_visitor[node], index) != index {
                nodes.push(node as u32);
                pending.extend(tables.graph[node].operands());
            }
        }
        nodes.sort_unstable();
        nodes.into()
    };
    (0..tables.steps.len()).map(nodes_of).collect()
}
