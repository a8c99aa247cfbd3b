//! One node of a model in one variable, as straight-line code for its coefficients.

use crate::model::structure::Structure;
use crate::model::system::System;
use constraint_interval::Interval;
use constraint_ir::Node;

/// Above this degree, multiplying out seldom leaves the accuracy to part the roots.
const HIGHEST_DEGREE: usize = 16;

/// The first registers hold 1, and the centre. Each operation fills the next.
const ONE: u32 = 0;
const CENTRE: u32 = 1;
const FIRST_RESULT: u32 = 2;

#[derive(Clone, Copy, Debug)]
enum Operation {
    /// The value of a node without variables.
    Load(u32),
    Add(u32, u32),
    Multiply(u32, u32),
    Square(u32),
    Divide(u32, u32),
}

/// The registers of a polynomial's coefficients, from the constant up.
type Registers = Vec<u32>;

#[derive(Debug, Default)]
pub(crate) struct Univariate {
    operations: Vec<Operation>,
    result: Registers,
    values: Vec<Interval>,
    coefficients: Vec<Interval>,
}

impl Univariate {
    /// `None` unless the model has one variable, and `slot` is a polynomial in it.
    pub fn new(structure: &Structure, slot: usize) -> Option<Self> {
        (structure.dimension() == 1).then_some(())?;
        let (graph, root): (&[Node], usize) =
            (&structure.tables.graph, structure.tables.node_of(slot));
        let mut is_needed: Vec<bool> = vec![false; root + 1];
        is_needed[root] = true;
        for index in (0..=root).rev() {
            if is_needed[index] && structure.is_varying[index] {
                structure.is_polynomial_step(&graph[index]).then_some(())?;
                graph[index]
                    .operands()
                    .for_each(|each| is_needed[each] = true);
            }
        }
        let (mut own, mut of_nodes): (Self, Vec<Registers>) = Default::default();
        for (index, node) in graph[..=root].iter().enumerate() {
            let registers: Registers = match node {
                _ if !is_needed[index] => Vec::new(),
                Node::Constant(value) if value.enclosure == Interval::ONE => vec![ONE],
                _ if !structure.is_varying[index] => vec![own.push(Operation::Load(index as u32))],
                _ => own.plan(node, |operand| &of_nodes[operand as usize])?,
            };
            of_nodes.push(registers);
        }
        own.result = of_nodes.pop()?;
        own.values = vec![Interval::ONE; FIRST_RESULT as usize + own.operations.len()];
        Some(own)
    }

    pub fn work(&self) -> u64 {
        3 * self.operations.len() as u64
    }

    /// The coefficients of the node less `bound`, in the variable less `centre`, from the constant
    /// up. They hold wherever its constants are defined. Only the first call allocates.
    pub fn expand(&mut self, system: &System, centre: Interval, bound: Interval) -> &[Interval] {
        self.values[CENTRE as usize] = centre;
        for (at, &operation) in self.operations.iter().enumerate() {
            let value = |register: u32| self.values[register as usize];
            self.values[FIRST_RESULT as usize + at] = match operation {
                Operation::Load(node) => system.fixed[node as usize].0,
                Operation::Add(a, b) => value(a) + value(b),
                Operation::Multiply(a, b) => value(a) * value(b),
                Operation::Square(a) => value(a).sqr(),
                Operation::Divide(a, b) => value(a) / value(b),
            };
        }
        self.coefficients.clear();
        (self.coefficients).extend(
            self.result
                .iter()
                .map(|&register| self.values[register as usize]),
        );
        self.coefficients[0] -= bound;
        &self.coefficients
    }

    fn plan<'a>(&mut self, node: &Node, of: impl Fn(u32) -> &'a Registers) -> Option<Registers> {
        match *node {
            Node::Sum { offset, ref terms } => {
                terms
                    .iter()
                    .try_fold(of(offset).clone(), |mut sum, &[scale, term]| {
                        for (power, own) in
                            self.product(of(scale), of(term))?.into_iter().enumerate()
                        {
                            self.add_to(&mut sum, power, own);
                        }
                        Some(sum)
                    })
            }
            Node::Product(ref factors) => {
                (factors.iter()).try_fold(vec![ONE], |all, &each| self.product(&all, of(each)))
            }
            Node::Power(base, exponent) => {
                (1..exponent).try_fold(of(base).clone(), |all, _| self.product(&all, of(base)))
            }
            Node::Binary(_, [top, bottom]) => Some(
                of(top)
                    .iter()
                    .map(|&own| self.push(Operation::Divide(own, of(bottom)[0])))
                    .collect(),
            ),
            _ => Some(vec![CENTRE, ONE]),
        }
    }

    /// `None` if its degree is too high.
    fn product(&mut self, a: &[u32], b: &[u32]) -> Option<Registers> {
        (a.len() + b.len() <= HIGHEST_DEGREE + 2).then_some(())?;
        let (mut product, is_square): (Registers, bool) = (Vec::new(), a == b);
        for (i, &left) in a.iter().enumerate() {
            // A square has each mixed term twice.
            for (j, &right) in b.iter().enumerate().skip(if is_square { i } else { 0 }) {
                let mut term: u32 = match (left, right) {
                    (ONE, other) | (other, ONE) => other,
                    _ if left == right => self.push(Operation::Square(left)),
                    _ => self.push(Operation::Multiply(left, right)),
                };
                if is_square && i != j {
                    term = self.push(Operation::Add(term, term));
                }
                self.add_to(&mut product, i + j, term);
            }
        }
        Some(product)
    }

    /// `sum` must have all lower powers.
    fn add_to(&mut self, sum: &mut Registers, power: usize, term: u32) {
        match sum.get_mut(power) {
            Some(own) => *own = self.push(Operation::Add(*own, term)),
            None => sum.push(term),
        }
    }

    fn push(&mut self, operation: Operation) -> u32 {
        self.operations.push(operation);
        FIRST_RESULT + self.operations.len() as u32 - 1
    }
}
