//! Square systems of the forms that the count of roots, elimination, shooting and the isolation of
//! one variable's roots look for.

use super::expressions::{binary, call, decimal, power, whole};
use super::{Generator, Role};
use crate::model::Function::{Exp, Sin, Sqrt};
use crate::model::Operator::{Divide, Multiply, Subtract};
use crate::model::Relation::{self, *};
use crate::model::{Expr, Variable};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum System {
    /// Polynomials with a few random terms, which mostly have as many roots as they can.
    Sparse,
    /// Products of linear factors, which have many real roots.
    Factored,
    /// Polynomials with the same highest terms, which have roots at infinity.
    Deficient,
    Univariate,
    /// Each equation gives the next variable.
    Recurrence,
}

impl System {
    pub const TURNS: [Self; 5] = [
        Self::Sparse,
        Self::Factored,
        Self::Deficient,
        Self::Univariate,
        Self::Recurrence,
    ];
}

impl Generator {
    pub(super) fn state_system(&mut self, system: System) {
        let count: usize = match system {
            System::Univariate => 1,
            System::Recurrence => self.pick(&[10, 11, 20]),
            _ => self.rng.usize(2..=3),
        };
        (0..count).for_each(|index| self.declare_for_system(system, index));
        self.scope = self.indices(|_| true);
        let highest: Expr = Expr::Sum(vec![self.monomial(3), self.monomial(3)]);
        for index in 0..count {
            let left: Expr = match system {
                System::Sparse => Expr::Sum(
                    (0..4)
                        .map(|term| self.monomial(3 - term / 2))
                        .chain([Expr::Variable(index)])
                        .collect(),
                ),
                System::Deficient => Expr::Sum(vec![
                    self.times_coefficient(highest.clone()),
                    self.monomial(2),
                    self.row(),
                ]),
                System::Factored => self.factored(2),
                System::Univariate => {
                    let degree: usize = self.rng.usize(2..=7);
                    self.factored(degree)
                }
                System::Recurrence => self.recurrence(index, count),
            };
            let is_product: bool = matches!(system, System::Factored | System::Univariate);
            match is_product && self.rng.bool() {
                true => self.push(left, Equal, whole(0)),
                false => self.state(left, Equal, true),
            }
        }
        if self.one_in(4) {
            let (row, relation) = (self.row(), self.pick(&[AtMost, Greater]));
            let left: Expr = self.pick(&[row.clone(), call(Sqrt, row)]);
            self.limit(left, relation, whole(1));
        }
    }

    fn declare_for_system(&mut self, system: System, index: usize) {
        let mut near = |relation: Relation| {
            Some(self.param(Role::Bound {
                of: Expr::Variable(index),
                relation,
                unit: whole(1),
            }))
        };
        let near: [Option<Expr>; 2] = [near(AtLeast), near(AtMost)];
        let bounds: [Option<Expr>; 2] = match self.rng.u32(..8) {
            0 => near,
            1 if system != System::Recurrence => [None, None],
            2 => [Some(whole(-1000)), Some(whole(1000))],
            _ => [Some(whole(-6)), Some(whole(7))],
        };
        self.variables.push(Variable {
            is_whole: false,
            is_angle: false,
            bounds,
        });
        self.units.push(whole(1));
    }

    fn monomial(&mut self, degree: usize) -> Expr {
        let factors: Vec<Expr> = (0..degree).map(|_| self.any_variable()).collect();
        let product = factors
            .into_iter()
            .reduce(|all, factor| binary(Multiply, all, factor));
        self.times_coefficient(product.unwrap_or(whole(1)))
    }

    /// The first factor is 0 at the planted point. Others may be the same, or all but.
    fn factored(&mut self, degree: usize) -> Expr {
        let row: Expr = self.row();
        let first: Expr = binary(Subtract, row.clone(), self.at_planted_point(&row));
        (1..degree).fold(first.clone(), |all, _| {
            let row: Expr = self.row();
            let factor: Expr = match self.rng.u32(..12) {
                0 => first.clone(),
                1 => Expr::Sum(vec![first.clone(), decimal(1, self.pick(&[-4, -9, -14]))]),
                2 => Expr::Sum(vec![power(row, 2), decimal(1, self.pick(&[0, -6, -20]))]),
                3 => binary(Divide, self.affine(row), whole(3)),
                _ => Expr::Sum(vec![row, self.coefficient()]),
            };
            binary(Multiply, all, factor)
        })
    }

    /// A second difference, of stride 2 in the longer chains, so that two variables must be torn.
    fn recurrence(&mut self, index: usize, count: usize) -> Expr {
        let (x, stride): (Expr, usize) = (Expr::Variable(index), count / 10);
        let curved: Expr = match self.rng.u32(..3) {
            0 => call(Exp, x.clone()),
            1 => call(Sin, x.clone()),
            _ => binary(Multiply, x.clone(), Expr::Variable(index.saturating_sub(1))),
        };
        let weight: Expr = decimal(self.pick(&[1, 2, -1]), -2);
        let neighbours = [
            index.checked_sub(stride),
            Some(index + stride).filter(|&next| next < count),
        ];
        let own = [
            binary(Multiply, whole(-2), x),
            binary(Multiply, weight, curved),
        ];
        Expr::Sum(
            neighbours
                .into_iter()
                .flatten()
                .map(Expr::Variable)
                .chain(own)
                .collect(),
        )
    }
}
