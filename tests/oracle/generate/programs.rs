//! Linear and convex quadratic programs in variables that may lack bounds, with degenerate
//! vertices, dependent equations and complementarity.
//!
//! Many are built from their optimality conditions: the cost is a sum of terms that are 0 at the
//! planted point, and that no solution makes negative.

use super::expressions::{binary, call, decimal, power, whole};
use super::{Generator, Role};
use crate::model::Function::Abs;
use crate::model::Operator::{Multiply, Subtract};
use crate::model::Relation::{self, *};
use crate::model::{Expr, Variable};

impl Generator {
    /// Returns the cost, and whether it is nowhere below 0 on the solutions.
    pub(super) fn state_program(&mut self) -> (Expr, bool) {
        let mut costs: Vec<Expr> = Vec::new();
        for index in 0..self.rng.usize(2..=4) {
            costs.extend(self.declare_for_program(index));
        }
        let mut equations: Vec<Expr> = Vec::new();
        for _ in 0..self.variables.len() + self.rng.usize(..3) {
            let row: Expr = self.row();
            match self.rng.u32(..12) {
                0..4 => {
                    let relation: Relation = self.pick(&[AtLeast, AtMost]);
                    self.limit(row, relation, whole(1));
                }
                4..7 => {
                    let slack: Expr = self.deviation(row);
                    self.push(slack.clone(), AtLeast, whole(0));
                    costs.push(slack);
                }
                7 | 8 => equations.push(row),
                9 => {
                    let variable: Expr = Expr::Variable(self.rng.usize(..self.variables.len()));
                    let product: Expr = binary(Multiply, self.deviation(variable), row);
                    let relation: Relation = self.pick(&[Equal, AtMost]);
                    self.push(product, relation, whole(0));
                }
                10 => {
                    let bowl: Expr = self.bowl();
                    self.limit(bowl, AtMost, whole(1));
                }
                // Its vertices are no floats, and the planted point may miss it.
                _ => {
                    let relation: Relation = self.pick(&[AtLeast, AtMost, Equal]);
                    let bound: Expr = decimal(self.rng.i64(-9..=9), -1);
                    self.push(row, relation, bound);
                }
            }
        }
        self.state_with_their_sum(equations);
        costs.retain(|_| self.rng.u32(..4) > 0);
        costs.push(match self.rng.u32(..4) {
            0 => self.bowl(),
            1 => {
                let row: Expr = self.row();
                call(Abs, self.deviation(row))
            }
            // Two planes of points tie.
            2 => {
                let square: Expr = power(self.row(), 2);
                power(self.deviation(square), 2)
            }
            _ => whole(0),
        });
        let is_planted: bool = costs.len() > 1 && !self.one_in(3);
        if !is_planted {
            costs.push(self.row());
        }
        (Expr::Sum(costs), is_planted)
    }

    /// Returns the variable's distance from its lower bound, if the planted point is on that.
    fn declare_for_program(&mut self, index: usize) -> Option<Expr> {
        let variable: Expr = Expr::Variable(index);
        let (mut bounds, mut slack): ([Option<Expr>; 2], Option<Expr>) = ([None, None], None);
        match self.rng.u32(..6) {
            0 | 1 => {
                bounds[0] = Some(self.at_planted_point(&variable));
                slack = Some(self.deviation(variable));
            }
            2 => {
                bounds[1] = Some(self.param(Role::Bound {
                    of: variable,
                    relation: AtMost,
                    unit: whole(1),
                }));
            }
            _ => {}
        }
        let is_whole: bool = self.one_in(5);
        self.variables.push(Variable {
            is_whole,
            is_angle: false,
            bounds,
        });
        self.units.push(whole(1));
        slack
    }

    /// As equations, or as inequalities that leave each other no room.
    fn state_with_their_sum(&mut self, mut rows: Vec<Expr>) {
        let is_tight: bool = self.rng.bool();
        let last: usize = rows.len();
        if last > 1 {
            rows.push(Expr::Sum(rows.clone()));
        }
        for (index, row) in rows.into_iter().enumerate() {
            let relation: Relation = match is_tight && last > 1 {
                true if index == last => AtLeast,
                true => AtMost,
                false => Equal,
            };
            let right: Expr = self.at_planted_point(&row);
            self.push(row, relation, right);
        }
    }

    /// Linear in two variables or more, if there are two.
    pub(super) fn row(&mut self) -> Expr {
        let mut variables: Vec<usize> = self.indices(|_| true);
        self.rng.shuffle(&mut variables);
        let count: usize = self.rng.usize(variables.len().min(2)..=variables.len());
        self.linear(&variables[..count])
    }

    fn deviation(&mut self, expr: Expr) -> Expr {
        let planted: Expr = self.at_planted_point(&expr);
        binary(Subtract, expr, planted)
    }

    /// `a^2 + b^2 - k a b` with `k` of 1 or 2, which is 0 at the planted point and convex.
    fn bowl(&mut self) -> Expr {
        let [a, b]: [Expr; 2] = [self.row(), self.row()].map(|row| self.deviation(row));
        let factor: Expr = whole(self.pick(&[-1, -1, -2]));
        let mixed: Expr = binary(Multiply, binary(Multiply, a.clone(), b.clone()), factor);
        Expr::Sum(vec![power(a, 2), power(b, 2), mixed])
    }
}
