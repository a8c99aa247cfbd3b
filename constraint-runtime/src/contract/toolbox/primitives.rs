//! The model as primitive constraints (van Emden 2001): each node of the graph ties its value to
//! those of its operands.

use super::ranges::roots;
use crate::contract::{Context, Problem};
use crate::linear::rows::{combine_others, times_rev};
use crate::model::{Node, enclose_node};
use constraint_interval::{Arithmetic, Backend, Interval, Native, Regularity, span, whole_part};
use std::ops::{Add, Mul};

/// The work of interpreting one operand of a node.
pub(super) const OPERAND_WORK: u64 = 15;

/// A range for each node, which holds its value at every solution at which it is defined.
#[derive(Default)]
pub(super) struct Primitives {
    /// The regularities are those that [`Self::enclose`] found.
    pub ranges: Vec<(Interval, Regularity)>,
    /// The operations that hold a variable and that the scope needs, ascending.
    pub live: Vec<usize>,
    /// Each node that has been narrowed or become required, after its range before that.
    pub changes: Vec<(Interval, usize)>,
    pub states: Vec<State>,
    others: Vec<Interval>,
}

#[derive(Clone, Copy, Default)]
pub(super) struct State {
    pub is_fixed: bool,
    is_whole: bool,
    pub is_live: bool,
    /// Whether it is known to be defined at every solution, without which it may not narrow its
    /// operands.
    pub is_required: bool,
}

pub(super) fn graph(problem: &Problem) -> &[Node] {
    &problem.system.structure.tables.graph
}

impl Primitives {
    pub fn range(&self, node: u32) -> Interval {
        self.ranges[node as usize].0
    }

    /// Evaluates the scope on `bounds`, with no regard to the constraints.
    pub fn enclose(&mut self, problem: &mut Problem, bounds: &[Interval]) {
        self.select(problem);
        self.ranges.clone_from(&problem.system.fixed);
        self.ranges
            .iter_mut()
            .zip(bounds)
            .for_each(|(range, &side)| *range = (side, Regularity::ContinuousNearby));
        for &index in &self.live {
            self.ranges[index] = enclose_node::<Native>(
                &graph(problem)[index],
                &problem.system.params,
                &self.ranges,
            );
        }
        problem
            .meter
            .spend(3 * OPERAND_WORK * self.live.len() as u64 + self.ranges.len() as u64);
    }

    /// Lets whole variables take any value, until the next evaluation.
    pub fn forget_whole_values(&mut self) {
        (self.states.iter_mut()).for_each(|state| state.is_whole = false);
    }

    fn select(&mut self, problem: &Problem) {
        let (structure, graph) = (&problem.system.structure, graph(problem));
        self.states.clear();
        self.states.resize(graph.len(), State::default());
        structure
            .fixed_nodes
            .iter()
            .for_each(|&node| self.states[node as usize].is_fixed = true);
        for slot in (0..structure.slot_count()).filter(|&slot| structure.whole[slot]) {
            self.states[problem.node_of(slot)].is_whole = true;
        }
        roots(problem).for_each(|(slot, _)| self.states[problem.node_of(slot)].is_live = true);
        self.live.clear();
        for index in (structure.dimension()..graph.len()).rev() {
            if self.states[index].is_live && !self.states[index].is_fixed {
                self.live.push(index);
                graph[index]
                    .operands()
                    .for_each(|operand| self.states[operand].is_live = true);
            }
        }
        self.live.reverse();
    }

    /// Evaluates, and meets the roots with their limits.
    pub fn load(&mut self, problem: &mut Problem, bounds: &[Interval]) -> bool {
        self.enclose(problem, bounds);
        self.changes.clear();
        let variables = (0..bounds.len()).map(|variable| (variable, Interval::ENTIRE));
        variables
            .chain(roots(problem))
            .all(|(slot, limit)| self.require(problem.node_of(slot) as u32, limit))
    }

    pub fn store(&self, bounds: &mut [Interval]) {
        bounds
            .iter_mut()
            .zip(&self.ranges)
            .for_each(|(side, range)| *side = range.0);
    }

    /// Structured propagation, cut short after its first cycle.
    pub fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> bool {
        let problem = &mut context.problem;
        let is_kept = self.load(problem, bounds) && self.sweep_down(problem);
        self.store(bounds);
        is_kept
    }

    /// Narrows the operands of each node, from the roots to the variables.
    pub fn sweep_down(&mut self, problem: &mut Problem) -> bool {
        (0..self.live.len())
            .rev()
            .all(|place| self.project(problem, self.live[place]))
    }

    /// Narrows a node from its operands, and them from it.
    pub fn revise(&mut self, problem: &mut Problem, index: usize) -> bool {
        self.evaluate(problem, index) && self.project(problem, index)
    }

    /// Narrows a node from its operands.
    pub fn evaluate(&mut self, problem: &Problem, index: usize) -> bool {
        let (value, _) =
            enclose_node::<Native>(&graph(problem)[index], &problem.system.params, &self.ranges);
        self.narrow(index, value)
    }

    fn project(&mut self, problem: &mut Problem, index: usize) -> bool {
        let node = &problem.system.structure.tables.graph[index];
        problem
            .meter
            .spend(3 * OPERAND_WORK * node.operands().count() as u64);
        let (result, load) = (self.ranges[index].0, |node| Native::load(self.range(node)));
        match *node {
            _ if !self.states[index].is_required => true,
            Node::Sum { offset, ref terms } => self.project_sum(offset, terms, result),
            Node::Product(ref factors) => {
                let factor = |place: usize| self.ranges[factors[place] as usize].0;
                combine_others(
                    factors.len(),
                    factor,
                    [Interval::ONE; 2],
                    Mul::mul,
                    &mut self.others,
                );
                let mut places = factors.iter().enumerate();
                places.all(|(place, &node)| {
                    self.require(
                        node,
                        times_rev(self.range(node), self.others[place], result),
                    )
                })
            }
            Node::Power(base, exponent) => self.require(
                base,
                load(base).power_rev(exponent, Native::load(result)).store(),
            ),
            Node::Unary(function, operand) => self.require(
                operand,
                load(operand)
                    .unary_rev(function, Native::load(result))
                    .store(),
            ),
            Node::Binary(function, [a, b]) => {
                let (left, right) = load(a).binary_rev(function, load(b), Native::load(result));
                self.require(a, left.store()) && self.require(b, right.store())
            }
            Node::Choice(operands) => self.project_choice(operands, result),
            _ => true,
        }
    }

    fn project_sum(&mut self, offset: u32, terms: &[[u32; 2]], result: Interval) -> bool {
        let range = |node: u32| self.ranges[node as usize].0;
        let term = |place: usize| range(terms[place][0]) * range(terms[place][1]);
        combine_others(
            terms.len(),
            term,
            [range(offset), Interval::ZERO],
            Add::add,
            &mut self.others,
        );
        terms.iter().enumerate().all(|(place, &[scale, node])| {
            self.require(
                node,
                times_rev(
                    self.range(node),
                    self.range(scale),
                    result - self.others[place],
                ),
            )
        })
    }

    fn project_choice(&mut self, [test, then, otherwise]: [u32; 3], result: Interval) -> bool {
        let then_is_open = self.range(test).inf() <= 0.0 && !self.range(then).disjoint(result);
        let otherwise_is_open =
            self.range(test).sup() > 0.0 && !self.range(otherwise).disjoint(result);
        match (then_is_open, otherwise_is_open) {
            (true, true) => self.require(test, Interval::ENTIRE),
            (true, false) => {
                self.require(test, span(f64::NEG_INFINITY, 0.0)) && self.require(then, result)
            }
            (false, true) => {
                self.require(test, span(0.0, f64::INFINITY)) && self.require(otherwise, result)
            }
            (false, false) => false,
        }
    }

    /// Notes that at every solution `node` is defined and lies in `allowed`.
    fn require(&mut self, node: u32, allowed: Interval) -> bool {
        let state = &mut self.states[node as usize];
        if state.is_fixed {
            return !self.range(node).disjoint(allowed);
        }
        if !std::mem::replace(&mut state.is_required, true) {
            self.changes.push((Interval::ENTIRE, node as usize));
        }
        self.narrow(node as usize, allowed)
    }

    /// Notes that the node lies in `allowed` at every solution at which it is defined.
    pub fn narrow(&mut self, index: usize, allowed: Interval) -> bool {
        let (old, state) = (self.ranges[index].0, self.states[index]);
        let new = if state.is_whole {
            whole_part(old.intersection(allowed))
        } else {
            old.intersection(allowed)
        };
        if !old.subset(new) {
            self.ranges[index].0 = new;
            self.changes.push((old, index));
        }
        !(new.is_empty() && state.is_required)
    }
}
