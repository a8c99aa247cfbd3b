//! A linear program whose columns are variables and nodes, with the rows of McCormick and of Quad
//! (Vu 2005, section 3.3.1.1).

use super::curves::Curve;
use super::ranges::narrow;
use crate::contract::Problem;
use crate::contract::linear_program::LinearProgram;
use crate::model::Node;
use constraint_interval::affine::Line;
use constraint_interval::{BinaryFunction, Interval, point, span};
use std::collections::HashMap;

/// A quantity outside these gets no column, so that products of coefficients stay normal numbers.
const LARGEST_QUANTITY: f64 = 1e100;
const LEAST_RADIUS: f64 = 1e-100;

/// A value at a solution, which is `centre + radius * z` for a column `z` in `[-1, 1]` if it has
/// one.
#[derive(Clone, Copy)]
pub(super) struct Quantity {
    pub range: Interval,
    pub column: Option<usize>,
}

/// A linear program over quantities, whose first ones are the variables.
#[derive(Default)]
pub(super) struct Program {
    lp: LinearProgram,
    pub quantities: Vec<Quantity>,
    columns: usize,
    draft: Vec<(usize, Interval)>,
    /// The quantity of a node to a power.
    powers: HashMap<(u32, u32), Quantity>,
}

impl Program {
    pub fn reset(&mut self, bounds: &[Interval], further_columns: usize) {
        self.lp.reset(bounds.len(), bounds.len() + further_columns);
        self.columns = 0;
        self.quantities.clear();
        self.powers.clear();
        for &side in bounds {
            let variable = self.quantity(side);
            self.quantities.push(variable);
        }
    }

    pub fn quantity(&mut self, range: Interval) -> Quantity {
        self.columns += 1;
        Quantity {
            range,
            column: Some(self.columns - 1)
                .filter(|_| range.mag() < LARGEST_QUANTITY && range.rad() > LEAST_RADIUS),
        }
    }

    pub fn add_node(&mut self, node: &Node, result: Quantity) {
        let operand = |program: &Self, node: u32| program.quantities[node as usize];
        match *node {
            Node::Sum { offset, ref terms } => {
                let mut allowed = -operand(self, offset).range;
                self.add_term(-Interval::ONE, result, &mut allowed);
                for &[scale, term] in terms {
                    self.add_term(
                        operand(self, scale).range,
                        operand(self, term),
                        &mut allowed,
                    );
                }
                self.finish_row(allowed);
            }
            Node::Product(ref factors) => {
                let mut product = operand(self, factors[0]);
                for (place, &factor) in factors.iter().enumerate().skip(1) {
                    let (left, right) = (product, operand(self, factor));
                    product = if place + 1 == factors.len() {
                        result
                    } else {
                        self.quantity(left.range * right.range)
                    };
                    self.add_product(left, right, product);
                }
            }
            Node::Power(base, 2) => {
                self.add_product(operand(self, base), operand(self, base), result)
            }
            Node::Binary(BinaryFunction::Div, [a, b]) => {
                self.add_product(result, operand(self, b), operand(self, a))
            }
            _ => {}
        }
    }

    /// Ties `result` to a whole power of the node `base`: by the lines that enclose that, and as a
    /// square or product of lower powers, which all nodes share (Lebbah, Michel and Rueher 2003).
    pub fn add_power(&mut self, base: u32, exponent: u32, result: Quantity) {
        let x: Quantity = self.quantities[base as usize];
        if let Some(&known) = self.powers.get(&(base, exponent)) {
            return self.add_line(result, 1.0, known, Interval::ZERO);
        }
        self.powers.insert((base, exponent), result);
        let line: Line = Line::of_power(exponent, x.range);
        self.add_line(result, line.slope, x, line.offset);
        let lower: u32 = if exponent.is_multiple_of(2) {
            exponent / 2
        } else {
            exponent - 1
        };
        let [left, right] = [lower, exponent - lower].map(|part| self.power(base, part));
        self.add_product(left, right, result);
    }

    fn power(&mut self, base: u32, exponent: u32) -> Quantity {
        let x: Quantity = self.quantities[base as usize];
        let known = (exponent == 1)
            .then_some(x)
            .or(self.powers.get(&(base, exponent)).copied());
        known.unwrap_or_else(|| {
            let result: Quantity = self.quantity(Curve::Power(exponent).value(x.range));
            self.add_power(base, exponent, result);
            result
        })
    }

    /// `y` lies in `slope * x + offset`.
    fn add_line(&mut self, y: Quantity, slope: f64, x: Quantity, mut offset: Interval) {
        self.add_term(Interval::ONE, y, &mut offset);
        self.add_term(point(-slope), x, &mut offset);
        self.finish_row(offset);
    }

    /// At each corner `(a, b)`, `product - b x - a y + a b` is `(x - a) (y - b)`, which has one
    /// sign.
    fn add_product(&mut self, x: Quantity, y: Quantity, product: Quantity) {
        let ends = |factor: Quantity| {
            [factor.range.inf(), factor.range.sup()]
                .into_iter()
                .filter(|end| end.is_finite())
        };
        for (a, b) in ends(x).flat_map(|a| ends(y).map(move |b| (point(a), point(b)))) {
            let mut allowed = (x.range - a) * (y.range - b) - a * b;
            for (coefficient, quantity) in [(Interval::ONE, product), (-b, x), (-a, y)] {
                self.add_term(coefficient, quantity, &mut allowed);
            }
            self.finish_row(allowed);
        }
    }

    /// Adds a term to the row in hand, whose sum lies in `allowed`, and moves its constant part
    /// over there.
    pub fn add_term(&mut self, coefficient: Interval, quantity: Quantity, allowed: &mut Interval) {
        let Some(column) = quantity.column else {
            return *allowed -= coefficient * quantity.range;
        };
        *allowed -= coefficient * point(quantity.range.mid());
        self.draft
            .push((column, coefficient * point(quantity.range.rad())));
    }

    /// Rounds the coefficients to floats, and widens `allowed` by what that can change.
    pub fn finish_row(&mut self, allowed: Interval) {
        self.draft.sort_unstable_by_key(|&(column, _)| column);
        self.draft
            .dedup_by(|later, kept| (later.0 == kept.0).then(|| kept.1 += later.1).is_some());
        let rounding =
            |&(_, coefficient): &(usize, Interval)| span(-coefficient.rad(), coefficient.rad());
        let allowed = self
            .draft
            .iter()
            .map(rounding)
            .fold(allowed, |allowed, error| allowed + error);
        let terms = self
            .draft
            .drain(..)
            .map(|(column, coefficient)| (column, coefficient.mid()));
        if !allowed.is_empty() && !allowed.is_entire() {
            self.lp.simplex.add_row(terms, allowed.inf(), allowed.sup());
        }
    }

    pub fn tighten(&mut self, problem: &mut Problem, bounds: &mut [Interval]) -> bool {
        let quantities = &self.quantities;
        let is_scaled = |variable: usize| quantities[variable].column.is_some();
        self.lp.tighten(&mut problem.meter, is_scaled)
            && (0..bounds.len())
                .filter(|&variable| is_scaled(variable))
                .all(|variable| {
                    let side = quantities[variable].range;
                    narrow(
                        problem,
                        bounds,
                        variable,
                        point(side.mid()) + point(side.rad()) * self.lp.symbols[variable],
                    )
                })
    }
}
