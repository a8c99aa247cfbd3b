//! Node evaluation in an affine arithmetic (Vu 2005, definition 7.4).

use crate::contract::Problem;
use crate::contract::toolbox::primitives::{Primitives, graph};
use crate::model::{Node, certain_branch};
use constraint_interval::affine::{AffineArithmetic, GeneralForm, Line, Plane};
use constraint_interval::{Affine, Interval, point};

/// The work of one operation, of each of its terms, and of each pair of terms in a product that
/// takes quadratic time.
const OPERATION_WORK: u64 = 100;
const TERM_WORK: u64 = 20;
const PAIR_WORK: u64 = 3;
/// After so much work on one box, nodes get forms without terms. That bounds the memory, and the
/// time until a stop is seen.
const MOST_WORK: u64 = 40_000_000;

/// For each node, a form that holds wherever its range does. Symbol `i` is variable `i`, or the
/// error of node `i` in standard forms.
pub(super) struct NodeForms {
    arithmetic: AffineArithmetic,
    pub forms: Vec<GeneralForm>,
    /// The form of the node in hand so far, and its next value.
    result: GeneralForm,
    next: GeneralForm,
    work: u64,
}

impl NodeForms {
    pub fn new(arithmetic: AffineArithmetic) -> Self {
        let (forms, result, next, work) = Default::default();
        Self {
            arithmetic,
            forms,
            result,
            next,
            work,
        }
    }

    /// Finds the form of each live node, and meets the node's range with it. Returns false only if
    /// there is no solution. The symbols of the variables span `sides`.
    pub fn evaluate(
        &mut self,
        problem: &mut Problem,
        nodes: &mut Primitives,
        sides: &[Interval],
    ) -> bool {
        self.forms
            .resize_with(nodes.ranges.len(), GeneralForm::default);
        for (index, form) in self.forms.iter_mut().enumerate() {
            match sides.get(index) {
                Some(&side) => form.set_variable(self.arithmetic, index, side),
                None => form.set_constant(nodes.ranges[index].0),
            }
        }
        self.work = 0;
        for place in 0..nodes.live.len() {
            if self.work > MOST_WORK || problem.meter.is_stopped() {
                break;
            }
            let (index, before): (usize, u64) = (nodes.live[place], self.work);
            let is_found: bool =
                self.find(&graph(problem)[index], nodes).is_some() && self.result.is_bounded();
            problem.meter.spend(OPERATION_WORK + self.work - before);
            if !nodes.evaluate(problem, index)
                || is_found && !nodes.narrow(index, self.result.range())
            {
                return false;
            }
            match is_found {
                true => self.forms[index].set(&self.result),
                false => self.forms[index].set_constant(nodes.ranges[index].0),
            }
            if self.arithmetic == AffineArithmetic::Standard {
                self.forms[index].name_error(index);
            }
        }
        true
    }

    /// A node's form, or its range if that says more.
    pub fn affine(&self, nodes: &Primitives, index: usize) -> Affine {
        match &self.forms[index] {
            form if form.is_bounded() => form.to_affine(),
            _ => nodes.ranges[index].0.into(),
        }
    }

    /// Makes the result the form of `node`, unless that takes too much work or it has none.
    fn find(&mut self, node: &Node, nodes: &Primitives) -> Option<()> {
        match *node {
            Node::Sum { offset, ref terms } => {
                self.start(offset);
                terms.iter().try_for_each(|&[scale, term]| {
                    let (scale, slope) = (nodes.range(scale), nodes.range(scale).mid());
                    self.add(
                        1.0,
                        (slope, term),
                        (scale - point(slope)) * nodes.range(term),
                    )
                })
            }
            Node::Product(ref factors) => {
                self.start(factors[0]);
                (factors[1..].iter()).try_for_each(|&factor| self.multiply(factor))
            }
            // Only a product gives an error with a sign.
            Node::Power(base, 2) if self.arithmetic == AffineArithmetic::Messine => {
                self.start(base);
                self.multiply(base)
            }
            Node::Power(base, exponent) => {
                self.follow(Line::of_power(exponent, nodes.range(base)), base)
            }
            Node::Unary(function, operand) => {
                self.follow(Line::of(function, nodes.range(operand)), operand)
            }
            Node::Binary(function, [a, b]) => {
                let Plane { slopes, offset } = Plane::of(function, nodes.range(a), nodes.range(b));
                self.start(a);
                self.add(slopes[0], (slopes[1], b), offset)
            }
            Node::Choice(operands) => {
                certain_branch(nodes.range(operands[0])).map(|taken| self.start(operands[taken]))
            }
            _ => None,
        }
    }

    fn start(&mut self, node: u32) {
        self.result.set(&self.forms[node as usize]);
    }

    fn follow(&mut self, line: Line, node: u32) -> Option<()> {
        self.result.set_constant(Interval::ZERO);
        self.add(0.0, (line.slope, node), line.offset)
    }

    /// Scales the result, and adds a multiple of a node and `offset`.
    fn add(&mut self, scale: f64, (slope, node): (f64, u32), offset: Interval) -> Option<()> {
        self.afford(node, 0)?;
        (self.next).set_sum(
            (scale, &self.result),
            (slope, &self.forms[node as usize]),
            offset,
        );
        std::mem::swap(&mut self.next, &mut self.result);
        Some(())
    }

    fn multiply(&mut self, node: u32) -> Option<()> {
        let is_quadratic: bool = matches!(
            self.arithmetic,
            AffineArithmetic::Kolev | AffineArithmetic::Messine
        );
        self.afford(node, if is_quadratic { PAIR_WORK } else { 0 })?;
        (self.next).set_product(self.arithmetic, &self.result, &self.forms[node as usize]);
        std::mem::swap(&mut self.next, &mut self.result);
        Some(())
    }

    /// Counts an operation on the result and a node, if it may still be done.
    fn afford(&mut self, node: u32, pair_work: u64) -> Option<()> {
        let [left, right] =
            [&self.result, &self.forms[node as usize]].map(|form| form.terms().len() as u64);
        let work: u64 = self.work + TERM_WORK * (left + right) + pair_work * left * right;
        self.work = work.min(MOST_WORK + 1);
        (work <= MOST_WORK).then_some(())
    }
}
