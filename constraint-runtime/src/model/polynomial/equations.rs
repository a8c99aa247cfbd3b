//! Equations multiplied out, if they are polynomial in the variables.

use super::number::Number;
use crate::algebra::{Coefficient, MOST_VARIABLES, Monomial, Polynomials};
use crate::model::exact::Rational;
use crate::model::system::System;
use constraint_interval::{BinaryFunction, Interval};
use constraint_ir::Node;

/// Marks a node that no equation depends on, and one that is yet to be expanded.
const UNUSED: usize = usize::MAX;
const NEEDED: usize = usize::MAX - 1;

/// A coefficient that can stand for a node without variables.
pub(crate) trait OfNode: Coefficient {
    const MINUS_ONE: Self;

    fn of_node(system: &System, node: usize) -> Option<Self>;
}

impl OfNode for Interval {
    const MINUS_ONE: Self = constraint_interval::point(-1.0);

    fn of_node(system: &System, node: usize) -> Option<Self> {
        Some(system.fixed[node].0).filter(|range| range.is_common_interval())
    }
}

impl OfNode for Rational {
    const MINUS_ONE: Self = Self::whole(-1);

    fn of_node(system: &System, node: usize) -> Option<Self> {
        match system.number(node) {
            Number::Exact(value) => Some(value),
            Number::Within(_) => None,
        }
    }
}

/// It allocates only to grow.
#[derive(Debug)]
pub(crate) struct Equations<C> {
    /// Each is 0 at every solution, for some choice from its coefficients.
    pub polynomials: Polynomials<C>,
    of_nodes: Polynomials<C>,
    /// For each node, its place among those.
    places: Vec<usize>,
}

impl<C> Default for Equations<C> {
    fn default() -> Self {
        Self {
            polynomials: Polynomials::default(),
            of_nodes: Polynomials::default(),
            places: Vec::new(),
        }
    }
}

impl<C: OfNode> Equations<C> {
    /// `None` if one of the `equations` is no polynomial, or they are too large.
    pub fn expand(&mut self, system: &System, equations: &[usize]) -> Option<()> {
        let tables = &system.structure.tables;
        let node_of = |equation: usize| tables.node_of(tables.constraints[equation].slot);
        self.polynomials.clear();
        self.of_nodes.clear();
        (system.dimension() <= MOST_VARIABLES).then_some(())?;
        self.mark_needed(system, equations.iter().map(|&each| node_of(each)))?;
        for node in 0..tables.graph.len() {
            if self.places[node] == NEEDED {
                self.places[node] = self.expand_node(system, node)?;
            }
        }
        for &equation in equations {
            for (monomial, coefficient) in self.of_nodes.get(self.places[node_of(equation)]) {
                self.polynomials.add_term(*monomial, coefficient.clone())?;
            }
            let bound: C = C::of_node(system, tables.constraints[equation].bound)?;
            (self.polynomials).add_term(Monomial::ONE, bound.times(&C::MINUS_ONE)?)?;
            self.polynomials.close()?;
        }
        Some(())
    }

    /// How many terms the last expansion wrote.
    pub fn terms_written(&self) -> usize {
        self.of_nodes.written + self.polynomials.written
    }

    fn mark_needed(&mut self, system: &System, roots: impl Iterator<Item = usize>) -> Option<()> {
        let (graph, is_varying) = (&system.structure.tables.graph, &system.structure.is_varying);
        self.places.clear();
        self.places.resize(graph.len(), UNUSED);
        roots.for_each(|node| self.places[node] = NEEDED);
        for (index, node) in graph.iter().enumerate().rev() {
            if self.places[index] == NEEDED && is_varying[index] {
                system.structure.is_polynomial_step(node).then_some(())?;
                node.operands().for_each(|each| self.places[each] = NEEDED);
            }
        }
        Some(())
    }

    fn expand_node(&mut self, system: &System, node: usize) -> Option<usize> {
        let (list, place) = (&mut self.of_nodes, |node: u32| self.places[node as usize]);
        match system.structure.tables.graph[node] {
            _ if !system.structure.is_varying[node] => {
                list.add_term(Monomial::ONE, C::of_node(system, node)?)?;
            }
            Node::Variable(_) => list.add_term(Monomial::variable(node), C::ONE)?,
            Node::Sum { offset, ref terms } => {
                list.add_multiple(&(Monomial::ONE, C::ONE), place(offset))?;
                for &[scale, term] in terms {
                    list.add_product(place(scale), place(term))?;
                }
            }
            Node::Product(ref factors) => {
                return product(list, factors.iter().map(|&factor| place(factor)));
            }
            Node::Power(base, exponent) => {
                return product(list, std::iter::repeat_n(place(base), exponent as usize));
            }
            Node::Binary(BinaryFunction::Div, [top, bottom]) => {
                let factor: C = C::of_node(system, bottom as usize)?.reciprocal()?;
                list.add_multiple(&(Monomial::ONE, factor), place(top))?;
            }
            _ => return None,
        }
        list.close()
    }
}

fn product<C: Coefficient>(
    list: &mut Polynomials<C>,
    mut factors: impl Iterator<Item = usize>,
) -> Option<usize> {
    let mut all: usize = factors.next()?;
    for factor in factors {
        // A huge power of 0 would write no term, and so meet no limit.
        if list.get(all).is_empty() {
            break;
        }
        list.add_product(all, factor)?;
        all = list.close()?;
    }
    Some(all)
}
