//! Problems with the structure that branch and cut, the search of parts and least squares look for.

use super::expressions::{binary, call, decimal, fraction, power, whole};
use super::{Generator, Role};
use crate::model::Function::{Abs, Cos, Exp, Ln, Sin, Sqrt};
use crate::model::Operator::{Divide, Max, Min, Multiply, Powf, Subtract};
use crate::model::Relation::{self, *};
use crate::model::{Expr, Variable};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Structure {
    /// Whole variables in linear rows and products, with implications.
    MixedInteger,
    /// Products whose factors add up to a constant.
    Bilinear,
    /// Quadratic forms that are convex, or miss that narrowly.
    Quadratic,
    /// Norms, entropies, perspectives and products of powers.
    Convex,
    Separable,
    /// Separable once one whole variable is fixed.
    Linked,
    LeastSquares,
}

impl Structure {
    pub const TURNS: [Self; 7] = [
        Self::MixedInteger,
        Self::Bilinear,
        Self::Quadratic,
        Self::Convex,
        Self::Separable,
        Self::Linked,
        Self::LeastSquares,
    ];
}

fn times(a: Expr, b: Expr) -> Expr {
    binary(Multiply, a, b)
}

impl Generator {
    /// Returns the cost.
    pub(super) fn state_structure(&mut self, structure: Structure) -> Expr {
        use Structure::*;
        let count: usize = match structure {
            MixedInteger => self.rng.usize(4..=8),
            LeastSquares => self.rng.usize(2..=3),
            _ => self.rng.usize(3..=5),
        };
        (0..count).for_each(|index| self.declare_for_structure(structure, index));
        self.scope = self.indices(|_| true);
        let costs: Vec<Expr> = match structure {
            Separable | Linked => self.state_parts(structure == Linked),
            LeastSquares => self.residuals(),
            _ => {
                (0..self.rng.usize(1..=3)).for_each(|_| self.state_for_structure(structure));
                let terms = (0..self.rng.usize(1..=3)).map(|_| self.term(structure));
                terms
                    .collect::<Vec<Expr>>()
                    .into_iter()
                    .chain([self.row()])
                    .collect()
            }
        };
        if !self.one_in(3) {
            return Expr::Sum(costs);
        }
        // A variable that only names the cost.
        let lower: Option<Expr> = self.one_in(4).then(|| whole(-3));
        self.variables.push(Variable {
            is_whole: false,
            is_angle: false,
            bounds: [lower, None],
        });
        self.units.push(whole(1));
        let (name, relation) = (Expr::Variable(count), self.pick(&[Equal, Equal, AtLeast]));
        let scaled: Expr = times(
            self.pick(&[whole(1), whole(3), decimal(1, -1)]),
            name.clone(),
        );
        self.limit(
            binary(Subtract, scaled, Expr::Sum(costs)),
            relation,
            whole(1),
        );
        name
    }

    fn declare_for_structure(&mut self, structure: Structure, index: usize) {
        let is_whole: bool = match structure {
            Structure::MixedInteger => !self.one_in(4),
            Structure::Linked => index == 0,
            _ => self.one_in(6),
        };
        let mut near = |relation: Relation| {
            Some(self.param(Role::Bound {
                of: Expr::Variable(index),
                relation,
                unit: whole(1),
            }))
        };
        let near: [Option<Expr>; 2] = [near(AtLeast), near(AtMost)];
        let bounds: [Option<Expr>; 2] = match (structure, self.rng.u32(..6)) {
            (Structure::MixedInteger, 0..3) if is_whole => [Some(whole(0)), Some(whole(1))],
            (Structure::Convex, 0..=3) => [
                Some(self.pick(&[whole(0), fraction(1, 4), decimal(1, -1)])),
                Some(whole(5)),
            ],
            (Structure::Convex, 4) => [Some(whole(-3)), Some(fraction(-1, 4))],
            (_, 5) => near,
            _ => [Some(whole(-3)), Some(whole(5))],
        };
        self.variables.push(Variable {
            is_whole,
            is_angle: false,
            bounds,
        });
        self.units.push(whole(1));
    }

    pub(super) fn any_variable(&mut self) -> Expr {
        Expr::Variable(self.scope[self.rng.usize(..self.scope.len())])
    }

    /// With small whole coefficients, or tenths.
    fn lattice_row(&mut self) -> Expr {
        let exponent: i32 = self.pick(&[0, 0, -1]);
        let terms = self.scope.clone().into_iter().map(|variable| {
            times(
                decimal(self.rng.i64(-7..=9), exponent),
                Expr::Variable(variable),
            )
        });
        Expr::Sum(terms.collect())
    }

    fn state_for_structure(&mut self, structure: Structure) {
        let relation: Relation = self.pick(&[AtMost, AtMost, AtLeast, Equal]);
        let left: Expr = match (structure, self.rng.u32(..4)) {
            // Where the switch is 1, the two inequalities are an equation.
            (Structure::MixedInteger, 0) => {
                let (row, switch): (Expr, Expr) = (self.row(), self.any_variable());
                let slack: Expr = times(whole(30), binary(Subtract, whole(1), switch));
                self.push(row.clone(), AtMost, slack.clone());
                return self.push(times(whole(-1), row), AtMost, slack);
            }
            (Structure::MixedInteger, 1 | 2) => self.lattice_row(),
            (Structure::Bilinear, 0 | 1) => Expr::Sum(vec![
                Expr::Variable(0),
                Expr::Variable(1),
                self.any_variable(),
            ]),
            (_, 0) => self.row(),
            _ => Expr::Sum(vec![self.term(structure), self.any_variable()]),
        };
        self.limit(left, relation, whole(1));
    }

    fn term(&mut self, structure: Structure) -> Expr {
        let [x, y, z]: [Expr; 3] = [(); 3].map(|()| self.any_variable());
        let term: Expr = match (structure, self.rng.u32(..10)) {
            (Structure::MixedInteger, 0..3) => return self.lattice_row(),
            (Structure::MixedInteger, 3) => times(times(x, y), z),
            (Structure::MixedInteger, 4) => power(self.affine(x), 2),
            (Structure::MixedInteger, 5) => call(Exp, self.affine(x)),
            (Structure::MixedInteger, _) => return times(x, self.lattice_row()),
            (Structure::Bilinear, 0) => times(self.row(), self.row()),
            (Structure::Bilinear, 1) => binary(Divide, x, self.affine(y)),
            (Structure::Bilinear, 2) => binary(self.pick(&[Min, Max]), times(x, y), call(Abs, z)),
            (Structure::Bilinear, _) => times(x, self.row()),
            (Structure::Quadratic, _) => self.quadratic_form(),
            (_, 0) => call(
                Sqrt,
                Expr::Sum(vec![
                    power(self.affine(x), 2),
                    power(self.row(), 2),
                    power(y, 2),
                ]),
            ),
            (_, 1) => call(
                Ln,
                Expr::Sum(vec![call(Exp, self.affine(x)), call(Exp, self.row())]),
            ),
            (_, 2) => times(
                x.clone(),
                call(Ln, binary(Divide, self.times_coefficient(x), y)),
            ),
            (_, 3) => times(x.clone(), Expr::Sum(vec![call(Ln, x), self.coefficient()])),
            (_, 4) => {
                let (function, ratio) = (
                    self.pick(&[Ln, Exp, Sqrt, Sin]),
                    binary(Divide, x, y.clone()),
                );
                times(y, call(function, self.affine(ratio)))
            }
            (_, 5) => binary(Divide, power(self.affine(x), 2), y),
            (_, 6) => call(Exp, times(decimal(self.rng.i64(-15..=25), -1), call(Ln, x))),
            _ => {
                let tenths: &[i64] =
                    self.pick(&[&[-5, -3, -12][..], &[2, 3, 1], &[25, -5, -2, 11]]);
                let powers =
                    [x, y, z].map(|base| binary(Powf, base, decimal(self.pick(tenths), -1)));
                powers.into_iter().reduce(times).expect("there are three")
            }
        };
        self.times_coefficient(term)
    }

    /// `B' B + s I` multiplied out, where `B` may lack rank and `s` is 0, tiny or not.
    fn quadratic_form(&mut self) -> Expr {
        let size: usize = self.scope.len();
        let factor: Vec<Vec<i64>> = (0..self.rng.usize(1..=size))
            .map(|_| (0..size).map(|_| self.rng.i64(-3..=3)).collect())
            .collect();
        let shift: Expr = decimal(self.pick(&[0, 1, -1]), self.pick(&[0, -3, -9, -14]));
        let mut terms: Vec<Expr> = Vec::new();
        for (j, k) in (0..size).flat_map(|j| (0..=j).map(move |k| (j, k))) {
            let entry: i64 = factor.iter().map(|row| row[j] * row[k]).sum();
            let weight: Expr = if j == k {
                Expr::Sum(vec![whole(entry), shift.clone()])
            } else {
                whole(2 * entry)
            };
            terms.push(times(weight, times(Expr::Variable(j), Expr::Variable(k))));
        }
        Expr::Sum(terms)
    }

    /// A term of the cost for each part, which has one variable or two, and may have a constraint.
    fn state_parts(&mut self, is_linked: bool) -> Vec<Expr> {
        let (all, mut costs): (Vec<usize>, Vec<Expr>) = (self.scope.clone(), Vec::new());
        for own in all[usize::from(is_linked)..].chunks(self.rng.usize(1..=2)) {
            self.scope = own.to_vec();
            let [x, y]: [Expr; 2] = [(); 2].map(|()| self.any_variable());
            let wave: Expr = times(call(Cos, times(whole(3), x)), self.affine(y));
            let cost: Expr = Expr::Sum(vec![wave, self.expression(2)]);
            costs.push(if is_linked {
                times(self.affine(Expr::Variable(0)), cost)
            } else {
                cost
            });
            if self.rng.bool() {
                let (left, relation) = (self.expression(1), self.pick(&[AtMost, AtLeast, Equal]));
                let link: Expr = if is_linked {
                    Expr::Variable(0)
                } else {
                    whole(0)
                };
                self.limit(Expr::Sum(vec![left, link]), relation, whole(1));
            }
        }
        self.scope = all;
        costs
    }

    /// One curve fitted to several points.
    fn residuals(&mut self) -> Vec<Expr> {
        let (kind, [a, b, c]) = (
            self.rng.u32(..5),
            [0, 1, self.scope.len() - 1].map(Expr::Variable),
        );
        if self.one_in(4) {
            let row: Expr = self.row();
            self.limit(row, AtMost, whole(1));
        }
        let residual = |step: i64| {
            let inner: Expr = times(fraction(step, 4), b.clone());
            let curve: Expr = match kind {
                0 => times(a.clone(), call(Exp, inner)),
                1 => binary(Divide, a.clone(), Expr::Sum(vec![inner, whole(2)])),
                2 => times(a.clone(), call(Sin, Expr::Sum(vec![inner, c.clone()]))),
                3 => binary(Powf, Expr::Sum(vec![whole(1), call(Exp, inner)]), a.clone()),
                _ => Expr::Sum(vec![self.expression(2), inner]),
            };
            let square: Expr = power(Expr::Sum(vec![curve, c.clone(), self.coefficient()]), 2);
            times(self.pick(&[whole(1), whole(1), decimal(3, -1)]), square)
        };
        (1..=6).map(residual).collect()
    }
}
