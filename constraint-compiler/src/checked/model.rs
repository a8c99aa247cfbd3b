//! A model as a list of expressions, with the constraints and declarations that refer to them.

use constraint_interval::{Arithmetic, BinaryFunction, Function, Interval};
use constraint_ir::{Block, Declaration, Failure};

use super::constant::Constant;

/// The position of an expression in [`Model::exprs`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct ExprId(pub u32);

/// One operation. Its operands come before it in [`Model::exprs`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Expr {
    /// One real number, certainly defined.
    Constant(Constant),
    /// An entry of the params, counted over all of them in order, arrays row by row.
    Param(u32),
    /// An entry of [`Model::uncertain`].
    Uncertain(u32),
    /// An entry of the variables, counted like the params.
    Variable(u32),
    /// The negation.
    Neg(ExprId),
    /// The sum of any number of terms.
    Sum(Vec<ExprId>),
    /// The product of any number of factors.
    Product(Vec<ExprId>),
    /// A whole power: any base, except 0 under a negative exponent. `0^0` is 1.
    Power(ExprId, i32),
    /// A function of one operand.
    Unary(Function, ExprId),
    /// A function of two operands.
    Binary(BinaryFunction, ExprId, ExprId),
    /// `[test, then, otherwise]`: `then` where `test <= 0`, else `otherwise`. Only the branch taken
    /// must be defined.
    Choice([ExprId; 3]),
}

impl Expr {
    /// Its operands, in order.
    pub fn operands(&self) -> impl Iterator<Item = ExprId> {
        let (listed, last): (&[ExprId], _) = match self {
            Self::Constant(_) | Self::Param(_) | Self::Uncertain(_) | Self::Variable(_) => {
                (&[], None)
            }
            Self::Neg(operand) | Self::Power(operand, _) | Self::Unary(_, operand) => {
                (&[], Some(*operand))
            }
            Self::Binary(_, left, right) => (std::slice::from_ref(left), Some(*right)),
            Self::Sum(operands) | Self::Product(operands) => (operands, None),
            Self::Choice(operands) => (operands, None),
        };
        listed.iter().copied().chain(last)
    }
}

/// What a constraint asks of its expression, besides being defined.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Relation {
    /// `== 0`.
    Zero,
    /// `<= 0`.
    NonPositive,
    /// `< 0`.
    Negative,
    /// It is a whole number.
    Whole,
}

/// One scalar constraint.
#[derive(Clone, Debug)]
pub struct Constraint {
    /// The user's name for it, with the loop counters if any, as in `balance[3]`.
    pub name: Option<String>,
    /// The left side minus the right, or the reverse for `>=` and `>`.
    pub expr: ExprId,
    /// What must hold.
    pub relation: Relation,
    /// For either half of `a == b within tolerance`: that tolerance, if it holds no variable. It
    /// only tells a search where to stop.
    pub tolerance: Option<ExprId>,
    /// The entry of [`Model::conditions`] that it states, if any.
    pub condition: Option<usize>,
}

/// A [`constraint_ir::Condition`] in expressions.
#[derive(Clone, Debug)]
#[allow(missing_docs, reason = "each is as it is there")]
pub struct Condition {
    pub constraint: Constraint,
    pub least: usize,
    pub parts: Vec<usize>,
    pub gradient: Vec<(usize, usize)>,
}

/// What stands under `exists` and `forall`. Its variables are counted on from the free ones.
#[derive(Clone, Debug, Default)]
pub struct Quantified {
    /// The bound variables.
    pub variables: Vec<Declaration>,
    /// One for each of their scalars.
    pub domains: Vec<Domain>,
    /// Those of all blocks.
    pub constraints: Vec<Constraint>,
    /// See [`constraint_ir::Tables::blocks`].
    pub blocks: Vec<Block>,
}

/// An equation on a product of square matrices. It only tells how some constraints were written.
#[derive(Clone, Debug)]
pub struct Chain {
    /// The rows of each matrix.
    pub size: usize,
    /// Each row by row. All entries have a value everywhere.
    pub factors: Vec<Vec<ExprId>>,
    /// What the product equals.
    pub target: Vec<ExprId>,
    /// How far each entry may be from that.
    pub tolerance: Vec<ExprId>,
    /// The constraints that say so.
    pub constraints: std::ops::Range<usize>,
}

/// The exact bounds of one scalar variable. They hold no variable, and `None` is unbounded.
#[derive(Clone, Copy, Debug, Default)]
pub struct Domain {
    /// The lower bound.
    pub lower: Option<ExprId>,
    /// The upper bound.
    pub upper: Option<ExprId>,
}

/// The quantity to optimise.
#[derive(Clone, Copy, Debug)]
pub struct Objective {
    /// The expression as written.
    pub expr: ExprId,
    /// Whether larger is better.
    pub maximize: bool,
}

/// A whole model.
#[derive(Clone, Debug, Default)]
pub struct Model {
    /// Every expression, operands first. Some may be unused.
    pub exprs: Vec<Expr>,
    /// The params, in declaration order.
    pub params: Vec<Declaration>,
    /// Interval constants, which act as interval params with a fixed range.
    pub uncertain: Vec<Interval>,
    /// The exact ends of each of those.
    pub uncertain_ends: Vec<Domain>,
    /// The variables in declaration order.
    pub variables: Vec<Declaration>,
    /// One domain for each scalar variable.
    pub domains: Vec<Domain>,
    /// The constraints.
    pub constraints: Vec<Constraint>,
    /// The objective, if any.
    pub objective: Option<Objective>,
    /// The named outputs.
    pub outputs: Vec<(String, ExprId)>,
    /// The parts of disjunctions and of claims, each after its own parts. Some may be unused.
    pub conditions: Vec<Condition>,
    /// Every way in which a claim can fail. `None` if there is no claim.
    pub failures: Option<Vec<Failure>>,
    /// `None` if there is no quantifier.
    pub quantified: Option<Quantified>,
    /// They mean nothing if there is a quantifier.
    pub chains: Vec<Chain>,
}

impl Model {
    /// Gives a model without an objective the objective 0.
    pub fn ensure_objective(&mut self) {
        if self.objective.is_none() {
            self.objective = Some(Objective {
                expr: ExprId(self.exprs.len() as u32),
                maximize: false,
            });
            self.exprs.push(Expr::Constant(Constant::from_i64(0)));
        }
    }

    /// What stands under the quantifiers, as a model of its own.
    pub fn quantified_part(&self) -> Option<Self> {
        let part: &Quantified = self.quantified.as_ref()?;
        Some(Self {
            variables: [&self.variables[..], &part.variables].concat(),
            domains: [&self.domains[..], &part.domains].concat(),
            constraints: part.constraints.clone(),
            objective: None,
            outputs: Vec::new(),
            failures: None,
            quantified: None,
            ..self.clone()
        })
    }

    /// The conditions that the constraints and the claims need, ascending.
    pub fn used_conditions(&self) -> Vec<usize> {
        let mut is_used: Vec<bool> = vec![false; self.conditions.len()];
        let of_claims = self.failures.iter().flatten().map(|each| each.condition);
        let roots = self
            .constraints
            .iter()
            .map(|each| each.condition)
            .chain(of_claims);
        let mut pending: Vec<usize> = roots.flatten().collect();
        while let Some(next) = pending.pop() {
            if !std::mem::replace(&mut is_used[next], true) {
                pending.extend(&self.conditions[next].parts);
                pending.extend(self.conditions[next].gradient.iter().map(|&(_, zero)| zero));
            }
        }
        (0..is_used.len()).filter(|&each| is_used[each]).collect()
    }

    /// The constraints, and then those of the [`Self::used_conditions`].
    pub fn all_constraints(&self) -> impl Iterator<Item = &Constraint> {
        let used = self.used_conditions().into_iter();
        (self.constraints.iter()).chain(used.map(|each| &self.conditions[each].constraint))
    }

    /// The expressions that all those constraints, the objective and the outputs are.
    pub fn roots(&self) -> impl Iterator<Item = ExprId> {
        let constraints = self.all_constraints().map(|constraint| constraint.expr);
        constraints
            .chain(self.objective.map(|objective| objective.expr))
            .chain(self.outputs.iter().map(|&(_, expr)| expr))
    }

    /// For each expression, whether it is part of one of the [`Self::roots`].
    pub fn reached(&self) -> Vec<bool> {
        self.reached_with(Vec::new())
    }

    pub(super) fn reached_with(&self, further: Vec<ExprId>) -> Vec<bool> {
        let mut is_reached = vec![false; self.exprs.len()];
        for root in self.roots().chain(further) {
            is_reached[root.0 as usize] = true;
        }
        for (position, expr) in self.exprs.iter().enumerate().rev() {
            if is_reached[position] {
                expr.operands()
                    .for_each(|operand| is_reached[operand.0 as usize] = true);
            }
        }
        is_reached
    }

    /// What `expr` means, in plain floating point: NaN where it is undefined. An interval constant
    /// counts as its midpoint. It recurses and shares nothing, so it suits small expressions only.
    pub fn evaluate(&self, expr: ExprId, variables: &[f64], params: &[f64]) -> f64 {
        let of = |operand: &ExprId| self.evaluate(*operand, variables, params);
        match &self.exprs[expr.0 as usize] {
            Expr::Constant(value) => value.nearest(),
            Expr::Param(index) => params[*index as usize],
            Expr::Uncertain(index) => self.uncertain[*index as usize].mid(),
            Expr::Variable(index) => variables[*index as usize],
            Expr::Neg(operand) => -of(operand),
            Expr::Sum(terms) => terms.iter().map(of).sum(),
            Expr::Product(factors) => factors.iter().map(of).product(),
            Expr::Power(base, exponent) => of(base).powi(*exponent),
            Expr::Unary(function, operand) => of(operand).unary(*function),
            Expr::Binary(function, left, right) => of(left).binary(*function, of(right)),
            Expr::Choice([test, then, otherwise]) => match of(test) {
                test if test.is_nan() => f64::NAN,
                test => of(if test <= 0.0 { then } else { otherwise }),
            },
        }
    }
}
