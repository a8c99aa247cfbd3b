//! Checks that every index in the tables is in range and that all counts agree, so that the runtime
//! can index without checking.

use super::error::TableError;
use crate::node::Node;
use crate::shape::{Op, Shape};
use crate::step::StepKind;
use crate::tables::{Declaration, Tables};

#[inline]
fn require(is_valid: bool, part: &'static str) -> Result<(), TableError> {
    is_valid.then_some(()).ok_or(TableError::Malformed(part))
}

pub(super) fn shape(shape: &Shape) -> Result<(), TableError> {
    let is_valid = |(position, &op): (usize, &Op)| match op {
        Op::Input(input) => input < shape.inputs,
        Op::Constant(constant) => constant < shape.constants,
        Op::Neg(a) | Op::Unary(_, a) => a < position,
        Op::Power(a, exponent) => a < position && exponent >= 2,
        Op::Scale(a, constant) => a < position && constant < shape.constants.saturating_sub(1),
        Op::Add(a, b) | Op::Sub(a, b) | Op::Mul(a, b) | Op::Binary(_, a, b) => a.max(b) < position,
    };
    require(
        !shape.ops.is_empty() && shape.ops.iter().enumerate().all(is_valid),
        "shape",
    )
}

/// Checks all but the shapes.
#[inline]
pub(super) fn tables(tables: &Tables) -> Result<(), TableError> {
    let is_node = |node: usize| node < tables.graph.len();
    let is_slot = |slot: usize| slot < tables.slot_count();
    require(
        scalar_count(&tables.variables) == Some(tables.domains.len()),
        "variable",
    )?;
    graph(tables)?;
    steps(tables)?;
    require(
        tables
            .domains
            .iter()
            .flatten()
            .flatten()
            .all(|&node| is_node(node)),
        "domain",
    )?;
    require(
        tables.constants.iter().all(|&node| is_node(node as usize)),
        "constant",
    )?;
    let of_conditions = tables.conditions.iter().map(|each| &each.constraint);
    for each in tables.constraints.iter().chain(of_conditions) {
        require(
            is_slot(each.slot)
                && is_node(each.bound)
                && is_node(each.factor)
                && each.remainder.is_none_or(is_node)
                && each.tolerance.is_none_or(is_node)
                && each
                    .condition
                    .is_none_or(|own| own < tables.conditions.len()),
            "constraint",
        )?;
    }
    logic(tables)?;
    require(tables.objective.is_none_or(is_slot), "objective")?;
    require(
        tables.outputs.iter().all(|&(_, slot)| is_slot(slot)),
        "output",
    )?;
    let mut fractions = tables.fractions.iter().map(|&(node, _)| node);
    require(
        fractions.clone().is_sorted() && fractions.all(is_node),
        "fraction",
    )
}

/// `None` on overflow.
#[inline]
fn scalar_count(declarations: &[Declaration]) -> Option<usize> {
    declarations.iter().try_fold(0_usize, |total, declaration| {
        let mut sizes = declaration.dims.iter();
        let parts: usize = declaration.kind.parts().len();
        total.checked_add(sizes.try_fold(parts, |count, &size| count.checked_mul(size))?)
    })
}

#[inline]
fn graph(tables: &Tables) -> Result<(), TableError> {
    let params = scalar_count(&tables.params).ok_or(TableError::Malformed("param"))?;
    let dimension = tables.domains.len();
    require(dimension <= tables.graph.len(), "node")?;
    for (position, node) in tables.graph.iter().enumerate() {
        let is_valid = match *node {
            Node::Variable(variable) => variable as usize == position && position < dimension,
            _ if position < dimension => false,
            Node::Param(param) => (param as usize) < params,
            Node::Product(ref factors) => factors.len() >= 2,
            Node::Power(_, exponent) => exponent >= 2,
            _ => true,
        };
        require(
            is_valid && node.operands().all(|operand| operand < position),
            "node",
        )?;
    }
    Ok(())
}

#[inline]
fn steps(tables: &Tables) -> Result<(), TableError> {
    let mut next_constant = 0_usize;
    for (step, slot) in tables.steps.iter().zip(tables.domains.len()..) {
        let inputs = step.inputs.len();
        let (has_its_inputs, constants) = match step.kind() {
            StepKind::Shape(id) => {
                let shape = &tables.shapes[id as usize];
                (inputs == shape.inputs, shape.constants)
            }
            StepKind::Sum { added } => (added as usize <= inputs, 1 + 2 * inputs),
            StepKind::Choice => (inputs == 3, 0),
        };
        let is_valid = has_its_inputs
            && step.inputs.iter().all(|&input| (input as usize) < slot)
            && (step.node as usize) < tables.graph.len()
            && step.first_constant as usize == next_constant;
        require(is_valid, "step")?;
        next_constant = next_constant.saturating_add(constants);
    }
    require(next_constant == tables.constants.len(), "step")
}

fn logic(tables: &Tables) -> Result<(), TableError> {
    let are_below = |indices: &[usize], end: usize| indices.iter().all(|&index| index < end);
    let (conditions, dimension): (usize, usize) = (tables.conditions.len(), tables.domains.len());
    for (position, each) in tables.conditions.iter().enumerate() {
        let is_slope =
            |&(variable, zero): &(usize, usize)| variable < dimension && zero < conditions;
        require(
            are_below(&each.parts, position)
                && (usize::from(!each.parts.is_empty())..=each.parts.len()).contains(&each.least)
                && each.gradient.iter().all(is_slope),
            "condition",
        )?;
    }
    let mut failing = tables
        .failures
        .iter()
        .flatten()
        .filter_map(|each| each.condition);
    require(failing.all(|condition| condition < conditions), "claim")?;
    for (position, each) in tables.blocks.iter().enumerate() {
        require(
            are_below(&each.variables, dimension)
                && are_below(&each.constraints, tables.constraints.len())
                && are_below(&each.blocks, position),
            "block",
        )?;
    }
    if let Some(inner) = &tables.implied {
        require(
            inner.shapes == tables.shapes
                && inner.params == tables.params
                && inner.variables == tables.variables,
            "implied model",
        )?;
        self::tables(inner)?;
    }
    tables.quantified.as_deref().map_or(Ok(()), |inner| {
        require(
            inner.shapes == tables.shapes
                && inner.params == tables.params
                && inner.variables.starts_with(&tables.variables)
                && !inner.blocks.is_empty(),
            "block",
        )?;
        self::tables(inner)
    })
}
