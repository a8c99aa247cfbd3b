//! Gathers the tables from the checked model, its DAG and its plan.

use crate::checked::Model;
use crate::dag::{self, LoweredModel, NodeId};
use crate::plan::Plan;
use constraint_ir::{
    Condition, Constraint, Enclosed, Failure, Node, Rational, ShapeSummary, Step, Tables,
};

pub(crate) fn assemble(name: &str, model: &Model, lowered: &LoweredModel, plan: Plan) -> Tables {
    let nodes = KeptNodes::new(lowered, &plan);
    let slot = |node: NodeId| plan.slots[&node] as usize;
    let index = |node: NodeId| nodes.position(node) as usize;
    let summaries: Vec<_> = plan.shapes.iter().map(ShapeSummary::of).collect();
    let (mut steps, mut constants) = (Vec::new(), Vec::new());
    for step in plan.steps {
        let (node, first_constant) = (nodes.position(step.node), constants.len() as u32);
        let made = Step::new(
            node,
            step.kind,
            step.inputs.into(),
            first_constant,
            &summaries,
        );
        steps.push(made.expect("a plan lists the shapes of its steps"));
        constants.extend(step.constants.iter().map(|&id| nodes.position(id)));
    }
    let used: Vec<usize> = model.used_conditions();
    let place = |condition: usize| used.partition_point(|&earlier| earlier < condition);
    let mut constraints: Vec<Constraint> = (lowered.all_constraints().zip(model.all_constraints()))
        .map(|(constraint, source)| Constraint {
            name: source.name.clone().unwrap_or_default(),
            slot: slot(constraint.node),
            comparison: constraint.comparison,
            bound: index(constraint.bound),
            factor: index(constraint.factor),
            remainder: constraint.remainder.map(index),
            tolerance: constraint.tolerance.map(index),
            condition: source.condition.map(place),
        })
        .collect();
    let sources = used.iter().map(|&each| &model.conditions[each]);
    let conditions = (constraints
        .split_off(model.constraints.len())
        .into_iter()
        .zip(sources))
    .map(|(constraint, source)| Condition {
        constraint,
        least: source.least,
        parts: source.parts.iter().copied().map(place).collect(),
        gradient: (source.gradient.iter())
            .map(|&(variable, zero)| (variable, place(zero)))
            .collect(),
    });
    let mut failures: Option<Vec<Failure>> = model.failures.clone();
    for failure in failures.iter_mut().flatten() {
        failure.condition = failure.condition.map(place);
    }
    let outputs = lowered.outputs.iter().zip(&model.outputs);
    Tables {
        name: name.to_owned(),
        fingerprint: model.fingerprint(),
        params: model.params.clone(),
        variables: model.variables.clone(),
        graph: nodes
            .ids
            .iter()
            .map(|&id| nodes.convert(model, lowered.dag.node(id)))
            .collect(),
        domains: lowered
            .domains
            .iter()
            .map(|&[lower, upper]| [lower.map(index), upper.map(index)])
            .collect(),
        shapes: plan.shapes,
        steps,
        constants,
        constraints,
        conditions: conditions.collect(),
        failures,
        quantified: None,
        implied: None,
        blocks: Vec::new(),
        objective: lowered.objective.map(slot),
        maximizes: model.objective.is_some_and(|objective| objective.maximize),
        outputs: outputs
            .map(|(&node, (name, _))| (name.clone(), slot(node)))
            .collect(),
        fractions: fractions(lowered, &nodes),
    }
}

/// The rational constants that no double holds.
fn fractions(lowered: &LoweredModel, nodes: &KeptNodes) -> Vec<(usize, Rational)> {
    let fraction = |(position, &id): (usize, &NodeId)| {
        let constant = lowered
            .dag
            .as_constant(id)
            .filter(|constant| !constant.enclosure().is_singleton())?;
        Some((position, constant.as_rational()?.with_limit()?))
    };
    nodes.ids.iter().enumerate().filter_map(fraction).collect()
}

/// The nodes that something refers to. Lowering and rewriting leave others behind.
struct KeptNodes {
    /// Ascending.
    ids: Vec<NodeId>,
    /// For each node of the DAG that is kept, its position in `ids`.
    positions: Vec<u32>,
}

impl KeptNodes {
    fn new(lowered: &LoweredModel, plan: &Plan) -> Self {
        let dag = &lowered.dag;
        let mut roots = lowered.roots();
        roots.extend(dag.ids().take(lowered.domains.len()));
        roots.extend(lowered.domains.iter().flatten().flatten());
        roots.extend(lowered.all_constraints().flat_map(|each| {
            [each.bound, each.factor]
                .into_iter()
                .chain(each.remainder)
                .chain(each.tolerance)
        }));
        roots.extend(plan.steps.iter().flat_map(|step| &step.constants));
        let uses = dag.count_uses(roots);
        let ids: Vec<NodeId> = dag.ids().filter(|id| uses[id.index()] > 0).collect();
        let mut positions = vec![u32::MAX; dag.len()];
        for (position, id) in ids.iter().enumerate() {
            positions[id.index()] = position as u32;
        }
        Self { ids, positions }
    }

    fn position(&self, id: NodeId) -> u32 {
        self.positions[id.index()]
    }

    /// `node` with its operands renumbered and its constant enclosed.
    fn convert(&self, model: &Model, node: &dag::Node) -> Node {
        let at = |id| self.position(id);
        match *node {
            Node::Constant(ref value) => Node::Constant(Enclosed {
                enclosure: value.enclosure(),
                nearest: value.nearest(),
            }),
            Node::Param(index) => Node::Param(index),
            Node::Uncertain(index) => Node::Uncertain(model.uncertain[index as usize]),
            Node::Variable(index) => Node::Variable(index),
            Node::Sum { offset, ref terms } => Node::Sum {
                offset: at(offset),
                terms: terms
                    .iter()
                    .map(|&[scale, node]| [at(scale), at(node)])
                    .collect(),
            },
            Node::Product(ref factors) => Node::Product(factors.iter().map(|&id| at(id)).collect()),
            Node::Power(base, exponent) => Node::Power(at(base), exponent),
            Node::Unary(function, operand) => Node::Unary(function, at(operand)),
            Node::Binary(function, [a, b]) => Node::Binary(function, [at(a), at(b)]),
            Node::Choice(operands) => Node::Choice(operands.map(at)),
        }
    }
}
