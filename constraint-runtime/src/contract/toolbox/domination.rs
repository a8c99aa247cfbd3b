//! The exclusion tests of Xu, Zhang and Leung (1997) and Georg (2003), after Vu (2005), (3.72) and
//! (3.76).
//!
//! Let each coefficient of the power series of `g` bound the magnitude of that of `f`. The same
//! then holds for their expansions about `|c|` and `c`. So on a box with the centre `c` and the
//! radii `r`, the terms of `f` from degree `k` on add up to no more than those of `g` at `|c| + r`,
//! which are `g(|c| + r)` less its lower terms. The thesis misprints both tests.

use super::primitives::{Primitives, graph};
use super::ranges::roots;
use super::series::{HIGHEST_DEGREE, Series, SeriesArithmetic};
use crate::contract::{Context, Problem};
use crate::model::Node;
use constraint_interval::{BinaryFunction, Function, Interval, point, span};

/// The work of one term of a series.
const TERM_WORK: u64 = 30;

/// What is expanded.
#[derive(Clone, Copy, PartialEq)]
enum Subject {
    /// `f` about `c`, in the offsets over their radii.
    Function,
    /// `g(|c| + t r)`, in `t`.
    Dominant,
    /// `g(|c| + r)`.
    DominantAtCorner,
}

/// A series for each node that is a power series on all of space, and whose sides are bounded.
struct NodeSeries {
    subject: Subject,
    arithmetic: SeriesArithmetic,
    series: Vec<Option<Series>>,
}

pub(super) struct Domination {
    order: usize,
    nodes: Primitives,
    expansions: [NodeSeries; 3],
}

impl Domination {
    pub fn new(order: u8) -> Self {
        let subjects = [
            Subject::Function,
            Subject::Dominant,
            Subject::DominantAtCorner,
        ];
        Self {
            order: usize::from(order).clamp(1, HIGHEST_DEGREE + 1),
            nodes: Primitives::default(),
            expansions: subjects.map(|subject| NodeSeries {
                subject,
                arithmetic: SeriesArithmetic::default(),
                series: Vec::new(),
            }),
        }
    }

    /// Returns false only if `bounds` holds no solution.
    pub fn admits(&mut self, bounds: &mut [Interval], context: &mut Context) -> bool {
        let problem: &mut Problem = &mut context.problem;
        self.nodes.enclose(problem, bounds);
        for expansion in &mut self.expansions {
            expansion.expand(problem, &self.nodes, self.order);
        }
        roots(problem).all(|(slot, limit)| {
            let node: usize = problem.node_of(slot);
            let range: Interval = match self.expansions.each_ref().map(|own| own.sums(node)) {
                [Some(f), Some(g), Some([at_corner, _])] => {
                    let reach: f64 = (f[1] + (at_corner - g[0] - g[1])).mag();
                    f[0] + span(-reach, reach)
                }
                _ => self.nodes.ranges[node].0,
            };
            !range.disjoint(limit)
        })
    }
}

impl NodeSeries {
    /// The constant term of a node, and the sum of the magnitudes of its others.
    fn sums(&self, node: usize) -> Option<[Interval; 2]> {
        let series: &Series = self.series[node].as_ref()?;
        Some([
            self.arithmetic.value(series),
            self.arithmetic.variation(series),
        ])
    }

    fn expand(&mut self, problem: &mut Problem, nodes: &Primitives, order: usize) {
        let is_value: bool = self.subject == Subject::DominantAtCorner;
        self.arithmetic.reset(if is_value { 1 } else { order });
        self.series.clear();
        for (index, &(range, _)) in nodes.ranges.iter().enumerate() {
            let series: Option<Series> = match index < problem.dimension() {
                true => self.of_variable(index, range),
                false => (self.subject.constant(range))
                    .filter(|_| nodes.states[index].is_fixed)
                    .map(|value| self.arithmetic.constant(value)),
            };
            self.series.push(series);
        }
        for &index in &nodes.live {
            if problem.meter.is_stopped() {
                return;
            }
            self.series[index] = self.of_operation(&graph(problem)[index], nodes);
            problem
                .meter
                .spend(TERM_WORK * std::mem::take(&mut self.arithmetic.work));
        }
    }

    fn of_variable(&mut self, variable: usize, side: Interval) -> Option<Series> {
        side.is_common_interval().then_some(())?;
        let (centre, radius): (Interval, Interval) = (point(side.mid()), point(side.rad()));
        match self.subject {
            Subject::Function => self.arithmetic.line(centre, radius, variable),
            Subject::Dominant => self.arithmetic.line(centre.abs(), radius, 0),
            Subject::DominantAtCorner => Some(self.arithmetic.constant(centre.abs() + radius)),
        }
    }

    /// Sums, products and compositions of dominants dominate.
    fn of_operation(&mut self, node: &Node, nodes: &Primitives) -> Option<Series> {
        let (subject, arithmetic) = (self.subject, &mut self.arithmetic);
        let series = |node: u32| self.series[node as usize].clone();
        let constant = |node: u32| subject.constant(nodes.range(node));
        match *node {
            Node::Sum { offset, ref terms } => {
                let parts = terms
                    .iter()
                    .map(|&[scale, term]| constant(scale).zip(series(term)));
                arithmetic.sum(constant(offset)?, parts)
            }
            Node::Product(ref factors) => (factors[1..].iter())
                .try_fold(series(factors[0])?, |all, &factor| {
                    arithmetic.times(&all, &series(factor)?)
                }),
            Node::Power(base, exponent) => arithmetic.power(&series(base)?, exponent),
            Node::Unary(function, operand) => {
                let function: Function = match function {
                    Function::Sin if subject != Subject::Function => Function::Sinh,
                    Function::Cos if subject != Subject::Function => Function::Cosh,
                    _ => function,
                };
                arithmetic.through(function, &series(operand)?)
            }
            Node::Binary(BinaryFunction::Div, [top, bottom])
                if nodes.states[bottom as usize].is_fixed =>
            {
                let scale: Option<Interval> = subject.constant(nodes.range(bottom).recip());
                arithmetic.sum(Interval::ZERO, [scale.zip(series(top))])
            }
            // Both are one function, but their dominants differ, so each subject must take the
            // same.
            Node::Binary(BinaryFunction::Same, [first, _]) => series(first),
            _ => None,
        }
    }
}

impl Subject {
    fn constant(self, range: Interval) -> Option<Interval> {
        let own: Interval = if self == Self::Function {
            range
        } else {
            point(range.mag())
        };
        range.is_common_interval().then_some(own)
    }
}
