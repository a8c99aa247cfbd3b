//! Adds expressions to those of a finished model. All that are added have a value everywhere, so a
//! product with 0 is 0.

use crate::checked::{Constant, Domain, Expr, ExprId, Model};
use constraint_interval::Function;
use std::collections::HashMap;

/// The entries of a square matrix, row by row.
pub(super) type Matrix = Vec<ExprId>;

pub(super) struct Exprs {
    all: Vec<Expr>,
    ids: HashMap<Expr, ExprId>,
    is_varying: Vec<bool>,
    domains: Vec<Domain>,
}

impl Exprs {
    pub fn new(model: &Model) -> Self {
        let mut exprs: Self = Self {
            all: Vec::new(),
            ids: HashMap::new(),
            is_varying: Vec::new(),
            domains: model.domains.clone(),
        };
        model
            .exprs
            .iter()
            .for_each(|expr| exprs.append(expr.clone()));
        exprs
    }

    pub fn finish(self) -> Vec<Expr> {
        self.all
    }

    pub fn get(&self, id: ExprId) -> &Expr {
        &self.all[id.0 as usize]
    }

    pub fn is_varying(&self, id: ExprId) -> bool {
        self.is_varying[id.0 as usize]
    }

    pub fn push(&mut self, expr: Expr) -> ExprId {
        if !self.ids.contains_key(&expr) {
            self.append(expr.clone());
        }
        self.ids[&expr]
    }

    fn append(&mut self, expr: Expr) {
        let varies: bool =
            matches!(expr, Expr::Variable(_)) || expr.operands().any(|each| self.is_varying(each));
        self.is_varying.push(varies);
        self.ids
            .entry(expr.clone())
            .or_insert(ExprId(self.all.len() as u32));
        self.all.push(expr);
    }

    pub fn constant(&mut self, value: Constant) -> ExprId {
        self.push(Expr::Constant(value))
    }

    fn as_constant(&self, id: ExprId) -> Option<&Constant> {
        match self.get(id) {
            Expr::Constant(value) => Some(value),
            _ => None,
        }
    }

    pub fn sum(&mut self, terms: impl IntoIterator<Item = ExprId>) -> ExprId {
        let (constant, mut terms) = self.fold(terms, Constant::from_i64(0), Constant::add);
        if terms.is_empty() || !constant.is_zero() {
            terms.push(self.constant(constant));
        }
        if let [only] = terms[..] {
            only
        } else {
            self.push(Expr::Sum(terms))
        }
    }

    pub fn product(&mut self, factors: impl IntoIterator<Item = ExprId>) -> ExprId {
        let (constant, mut factors) = self.fold(factors, Constant::from_i64(1), Constant::mul);
        if constant.is_zero() {
            factors.clear();
        }
        if factors.is_empty() || !constant.is_one() {
            factors.push(self.constant(constant));
        }
        if let [only] = factors[..] {
            only
        } else {
            self.push(Expr::Product(factors))
        }
    }

    /// The constants among `operands` combined, and the others.
    fn fold(
        &self,
        operands: impl IntoIterator<Item = ExprId>,
        mut constant: Constant,
        combine: fn(&Constant, &Constant) -> Constant,
    ) -> (Constant, Vec<ExprId>) {
        let mut others: Vec<ExprId> = Vec::new();
        for operand in operands {
            match self.as_constant(operand) {
                Some(value) => constant = combine(&constant, value),
                None => others.push(operand),
            }
        }
        (constant, others)
    }

    pub fn minus(&mut self, left: ExprId, right: ExprId) -> ExprId {
        let negated: ExprId = self.push(Expr::Neg(right));
        self.sum([left, negated])
    }

    /// At least the magnitude of an expression without variables.
    pub fn magnitude(&mut self, id: ExprId) -> ExprId {
        match self.as_constant(id).map(|value| value.enclosure().mag()) {
            Some(magnitude) if magnitude.is_finite() => {
                self.constant(Constant::from_f64(magnitude))
            }
            _ => self.push(Expr::Unary(Function::Abs, id)),
        }
    }

    /// An expression without variables that is at least the magnitude of `id` on the domain.
    pub fn bound(&mut self, id: ExprId) -> Option<ExprId> {
        match *self.get(id) {
            Expr::Unary(Function::Sin | Function::Cos, _) => {
                Some(self.constant(Constant::from_i64(1)))
            }
            _ if !self.is_varying(id) => Some(self.magnitude(id)),
            Expr::Variable(variable) => {
                let Domain { lower, upper } = self.domains[variable as usize];
                let ends: [ExprId; 2] = [lower?, upper?].map(|end| self.magnitude(end));
                Some(self.sum(ends))
            }
            _ => None,
        }
    }

    pub fn matrix_sum(&mut self, a: &Matrix, b: &Matrix) -> Matrix {
        a.iter().zip(b).map(|(&a, &b)| self.sum([a, b])).collect()
    }

    pub fn matrix_product(&mut self, a: &Matrix, b: &Matrix) -> Matrix {
        let size: usize = a.len().isqrt();
        let entry = |at: usize| {
            let term = |k: usize| self.product([a[at / size * size + k], b[k * size + at % size]]);
            let terms: Vec<ExprId> = (0..size).map(term).collect();
            self.sum(terms)
        };
        (0..a.len()).map(entry).collect()
    }

    pub fn sum_of_products(&mut self, first: [&Matrix; 2], second: [&Matrix; 2]) -> Matrix {
        let [first, second] = [first, second].map(|[a, b]| self.matrix_product(a, b));
        self.matrix_sum(&first, &second)
    }

    /// There must be one at least.
    pub fn product_of_all<'a>(&mut self, mut factors: impl Iterator<Item = &'a Matrix>) -> Matrix {
        let first: Matrix = factors.next().cloned().unwrap_or_default();
        factors.fold(first, |all, factor| self.matrix_product(&all, factor))
    }
}
