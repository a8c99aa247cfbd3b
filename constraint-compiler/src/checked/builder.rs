//! Builds a [`Model`] for a front end: interns its expressions and folds its constants.

use std::cmp::Ordering;
use std::collections::{BTreeSet, HashMap};

use constraint_interval::{
    BinaryFunction, DIVISION_BY_ZERO, Function, Interval, ZERO_TO_NEGATIVE_POWER,
};
use constraint_ir::{Declaration, Failure, FailureKind, Kind};

use super::constant::Constant;
use super::fold::{self, Folded};
use super::formulas::{Formula, Logic, OpenBlocks};
use super::limits::{MAX_SCALARS, MAX_STEPS, TooLarge};
use super::model::{Chain, Constraint, Domain, Expr, ExprId, Model, Objective, Relation};

/// An operation that has no value anywhere, such as `1 / 0`.
#[derive(Clone, Copy, Debug)]
pub struct Undefined {
    /// The operation, unfolded. It can stand in a branch that may not be taken.
    pub expr: ExprId,
    /// Why, as a lower-case phrase.
    pub reason: &'static str,
}

/// A constant constraint that is false, or a domain without a point.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Unsatisfiable;

/// The most changeable thing that an expression holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Dependence {
    /// Constants only, though it may be unfolded.
    Constants,
    /// Params or interval constants.
    Params,
    /// Variables.
    Variables,
}

/// A model under construction.
///
/// Equal expressions get the same id. An operation on constants is folded unless it cannot be told
/// whether it is defined. Nothing else is simplified, so `0 * sqrt(x)` keeps its domain.
#[derive(Debug, Default)]
pub struct Builder {
    pub(super) model: Model,
    pub(super) logic: Logic,
    pub(super) blocks: OpenBlocks,
    ids: HashMap<Expr, ExprId>,
    dependences: Vec<Dependence>,
    totals: Vec<bool>,
    scalar_params: usize,
    steps: usize,
    /// In place of [`MAX_STEPS`].
    step_limit: Option<usize>,
}

/// Expressions.
impl Builder {
    fn intern(&mut self, expr: Expr) -> ExprId {
        let next = ExprId(self.model.exprs.len() as u32);
        let id = *self.ids.entry(expr.clone()).or_insert(next);
        if id == next {
            self.dependences.push(match expr {
                Expr::Variable(_) => Dependence::Variables,
                Expr::Param(_) | Expr::Uncertain(_) => Dependence::Params,
                _ => expr
                    .operands()
                    .map(|operand| self.dependence(operand))
                    .max()
                    .unwrap_or(Dependence::Constants),
            });
            let is_total: bool = expr.operands().all(|operand| self.is_total(operand));
            self.totals.push(is_total && self.is_always_defined(&expr));
            self.model.exprs.push(expr);
        }
        id
    }

    /// Whether the operation has a value wherever its operands have.
    fn is_always_defined(&self, expr: &Expr) -> bool {
        match *expr {
            Expr::Binary(BinaryFunction::Div, _, divisor) => {
                (self.as_constant(divisor).and_then(Constant::sign)).is_some_and(Ordering::is_ne)
            }
            Expr::Binary(function, ..) => function.is_total(),
            Expr::Unary(function, _) => function.is_total(),
            Expr::Power(_, exponent) => exponent >= 0,
            _ => true,
        }
    }

    /// Whether `expr` is known to have a value everywhere.
    pub fn is_total(&self, expr: ExprId) -> bool {
        self.totals[expr.0 as usize]
    }

    /// Whether `expr` is the constant 0.
    pub fn is_zero(&self, expr: ExprId) -> bool {
        self.as_constant(expr).is_some_and(Constant::is_zero)
    }

    /// The model so far.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// The value of `expr`, if it is a folded constant.
    pub fn as_constant(&self, expr: ExprId) -> Option<&Constant> {
        match &self.model.exprs[expr.0 as usize] {
            Expr::Constant(value) => Some(value),
            _ => None,
        }
    }

    /// What `expr` depends on.
    pub fn dependence(&self, expr: ExprId) -> Dependence {
        self.dependences[expr.0 as usize]
    }

    /// The number `value`.
    pub fn constant(&mut self, value: Constant) -> ExprId {
        self.charge_for(&value);
        self.intern(Expr::Constant(value))
    }

    /// The whole number `value`.
    pub fn whole(&mut self, value: i64) -> ExprId {
        self.constant(Constant::from_i64(value))
    }

    /// A scalar variable, counted from what [`Self::declare_variable`] returns.
    pub fn variable(&mut self, index: u32) -> ExprId {
        self.intern(Expr::Variable(index))
    }

    /// A scalar param, counted from what [`Self::declare_param`] returns.
    pub fn param(&mut self, index: u32) -> ExprId {
        self.intern(Expr::Param(index))
    }

    /// A new interval constant, independent of all others. `range` encloses the reals between
    /// `ends`.
    pub fn uncertain(&mut self, range: Interval, ends: Domain) -> ExprId {
        self.model.uncertain_ends.push(ends);
        self.model.uncertain.push(range);
        self.intern(Expr::Uncertain(self.model.uncertain.len() as u32 - 1))
    }

    /// `-operand`.
    pub fn neg(&mut self, operand: ExprId) -> ExprId {
        match self.as_constant(operand) {
            Some(value) => self.constant(value.neg()),
            None => self.intern(Expr::Neg(operand)),
        }
    }

    /// The sum of `terms`: 0 without any.
    pub fn sum(&mut self, terms: Vec<ExprId>) -> ExprId {
        self.combine(terms, 0, Constant::add, Expr::Sum)
    }

    /// The product of `factors`: 1 without any.
    pub fn product(&mut self, factors: Vec<ExprId>) -> ExprId {
        self.combine(factors, 1, Constant::mul, Expr::Product)
    }

    /// `a * b`, without a factor of 1, and 0 if one is and the other has a value everywhere. It is
    /// for products that the user did not write out, as in those of matrices.
    pub fn short_product(&mut self, a: ExprId, b: ExprId) -> ExprId {
        for (factor, other) in [(a, b), (b, a)] {
            if self.as_constant(factor).is_some_and(Constant::is_one) {
                return other;
            }
            if self.is_zero(factor) && self.is_total(other) {
                return factor;
            }
        }
        self.product(vec![a, b])
    }

    /// The sum of those `terms` that are not 0.
    pub fn short_sum(&mut self, mut terms: Vec<ExprId>) -> ExprId {
        terms.retain(|&term| !self.is_zero(term));
        self.sum(terms)
    }

    /// 0 wherever `expr` has a value, and undefined elsewhere.
    pub fn where_defined(&mut self, expr: ExprId) -> ExprId {
        let zero: ExprId = self.whole(0);
        self.short_product(zero, expr)
    }

    /// `left - right`.
    pub fn sub(&mut self, left: ExprId, right: ExprId) -> ExprId {
        let right = self.neg(right);
        self.sum(vec![left, right])
    }

    /// `left - right`, or just `left` if `right` is 0: the residual of a comparison.
    pub fn residual(&mut self, left: ExprId, right: ExprId) -> ExprId {
        if self.is_zero(right) {
            left
        } else {
            self.sub(left, right)
        }
    }

    fn combine(
        &mut self,
        operands: Vec<ExprId>,
        neutral: i64,
        operation: fn(&Constant, &Constant) -> Constant,
        node: fn(Vec<ExprId>) -> Expr,
    ) -> ExprId {
        if let [only] = operands[..] {
            return only;
        }
        if operands
            .iter()
            .any(|&operand| self.as_constant(operand).is_none())
        {
            return self.intern(node(operands));
        }
        let mut total = Constant::from_i64(neutral);
        for operand in operands {
            if let Some(value) = self.as_constant(operand) {
                total = operation(&total, value);
                self.charge_for(&total);
            }
        }
        self.constant(total)
    }

    fn folded_or(&mut self, folded: Folded, unfolded: Expr) -> Result<ExprId, Undefined> {
        match folded {
            Ok(Some(value)) => Ok(self.constant(value)),
            Ok(None) => Ok(self.intern(unfolded)),
            Err(reason) => Err(Undefined {
                expr: self.intern(unfolded),
                reason,
            }),
        }
    }

    /// `function(operand)`.
    pub fn unary(&mut self, function: Function, operand: ExprId) -> Result<ExprId, Undefined> {
        let folded = self
            .as_constant(operand)
            .map_or(Ok(None), |value| fold::unary(function, value));
        self.folded_or(folded, Expr::Unary(function, operand))
    }

    /// `function(left, right)`. Here `Pow` is the language's `^`: under a whole constant exponent
    /// it takes any base.
    pub fn binary(
        &mut self,
        function: BinaryFunction,
        left: ExprId,
        right: ExprId,
    ) -> Result<ExprId, Undefined> {
        if function == BinaryFunction::Pow
            && let Some(exponent) = self.as_constant(right)
        {
            if let Some(exponent) = exponent
                .as_i64()
                .filter(|exponent| exponent.abs() <= i64::from(i32::MAX))
            {
                return self.power(left, exponent as i32);
            }
            if let Some(exponent) = exponent
                .as_rational()
                .filter(|exponent| exponent.is_whole())
            {
                return self.huge_power(left, right, exponent.parts().0.bit(0));
            }
        }
        self.general_binary(function, left, right)
    }

    fn general_binary(
        &mut self,
        function: BinaryFunction,
        left: ExprId,
        right: ExprId,
    ) -> Result<ExprId, Undefined> {
        let folded = match (self.as_constant(left), self.as_constant(right)) {
            (Some(left), Some(right)) => fold::binary(function, left, right),
            (_, Some(right)) if function == BinaryFunction::Div && right.is_zero() => {
                Err(DIVISION_BY_ZERO)
            }
            _ => Ok(None),
        };
        self.folded_or(folded, Expr::Binary(function, left, right))
    }

    /// `base ^ exponent`, for any base.
    pub fn power(&mut self, base: ExprId, exponent: i32) -> Result<ExprId, Undefined> {
        let folded = match self.as_constant(base) {
            Some(base) if base.is_zero() && exponent < 0 => Err(ZERO_TO_NEGATIVE_POWER),
            base => Ok(base.and_then(|base| base.powi(exponent))),
        };
        self.folded_or(folded, Expr::Power(base, exponent))
    }

    /// A whole power too high for [`Expr::Power`]: `|base| ^ exponent`, with the base's sign if the
    /// exponent is odd.
    fn huge_power(
        &mut self,
        base: ExprId,
        exponent: ExprId,
        is_odd: bool,
    ) -> Result<ExprId, Undefined> {
        let magnitude = self.unary(Function::Abs, base)?;
        let power = self.general_binary(BinaryFunction::Pow, magnitude, exponent)?;
        if !is_odd {
            return Ok(power);
        }
        let sign = self.unary(Function::Sign, base)?;
        Ok(self.product(vec![sign, power]))
    }

    /// `then` where `test <= 0`, else `otherwise`.
    pub fn choice(&mut self, test: ExprId, then: ExprId, otherwise: ExprId) -> ExprId {
        match self.decide(test, Relation::NonPositive) {
            Some(true) => then,
            Some(false) => otherwise,
            None => self.intern(Expr::Choice([test, then, otherwise])),
        }
    }

    /// Whether `relation` holds of `expr`, if that is a constant for which it can be told.
    pub fn decide(&self, expr: ExprId, relation: Relation) -> Option<bool> {
        let value = self.as_constant(expr)?;
        match relation {
            Relation::Zero => value.sign().map(Ordering::is_eq),
            Relation::NonPositive => value.sign().map(Ordering::is_le),
            Relation::Negative => value.sign().map(Ordering::is_lt),
            Relation::Whole => value
                .sub(&fold::unary(Function::Floor, value).ok()??)
                .sign()
                .map(Ordering::is_eq),
        }
    }
}

/// The size limit.
impl Builder {
    /// Counts `steps` of unrolling. A front end calls it for each operation, operand and turn of a
    /// loop.
    pub fn spend(&mut self, steps: usize) -> Result<(), TooLarge> {
        self.steps = self.steps.saturating_add(steps);
        if self.steps > self.step_limit() {
            Err(TooLarge::Steps)
        } else {
            Ok(())
        }
    }

    /// The expressions that `root` is made of, itself included, operands first. Each counts as
    /// steps.
    pub fn subexpressions(&mut self, root: ExprId) -> Result<Vec<(ExprId, Expr)>, TooLarge> {
        let mut pending = BTreeSet::from([root]);
        let mut parts = Vec::new();
        while let Some(id) = pending.pop_last() {
            let expr = self.model.exprs[id.0 as usize].clone();
            self.spend(1 + expr.operands().count())?;
            pending.extend(expr.operands());
            parts.push((id, expr));
        }
        parts.reverse();
        Ok(parts)
    }

    /// The most steps.
    pub fn step_limit(&self) -> usize {
        self.step_limit.unwrap_or(MAX_STEPS)
    }

    /// Replaces [`MAX_STEPS`].
    pub fn limit_steps(&mut self, limit: usize) {
        self.step_limit = Some(limit);
    }

    /// The steps counted so far.
    pub fn steps(&self) -> usize {
        self.steps
    }

    /// Arithmetic on a fraction takes time quadratic in its length, so a long one counts for more.
    fn charge_for(&mut self, value: &Constant) {
        let words = value.scale.bits() as usize / 64;
        self.steps = self.steps.saturating_add(words * (words + 4));
    }
}

/// Declarations and constraints.
impl Builder {
    /// Declares an unbounded variable, and returns the index of its first entry. Names need not
    /// differ.
    pub fn declare_variable(
        &mut self,
        name: &str,
        dims: Vec<usize>,
        whole: bool,
    ) -> Result<u32, TooLarge> {
        self.declare_as(name, dims, if whole { Kind::Whole } else { Kind::Real })
    }

    /// The same for a variable of any kind.
    pub fn declare_as(
        &mut self,
        name: &str,
        dims: Vec<usize>,
        kind: Kind,
    ) -> Result<u32, TooLarge> {
        let first = self.model.domains.len();
        let end: usize = grown(first, &[&dims[..], &[kind.parts().len()]].concat())?;
        self.model.domains.resize(end, Domain::default());
        self.model.variables.push(Declaration {
            name: name.to_owned(),
            kind,
            dims,
        });
        Ok(first as u32)
    }

    /// Declares a param, and returns the index of its first entry.
    pub fn declare_param(&mut self, name: &str, dims: Vec<usize>) -> Result<u32, TooLarge> {
        let first = self.scalar_params;
        self.scalar_params = grown(first, &dims)?;
        self.model.params.push(Declaration {
            name: name.to_owned(),
            dims,
            kind: Kind::Real,
        });
        Ok(first as u32)
    }

    /// Whether no point can lie in `domain`, or no whole one if `whole`.
    pub fn is_empty(&self, domain: Domain, whole: bool) -> bool {
        let bound = |expr: Option<ExprId>, rounding| {
            let value = self.as_constant(expr?)?;
            if whole {
                fold::unary(rounding, value).ok()?
            } else {
                Some(value.clone())
            }
        };
        let bounds = bound(domain.lower, Function::Ceil).zip(bound(domain.upper, Function::Floor));
        bounds.is_some_and(|(lower, upper)| lower.sub(&upper).sign() == Some(Ordering::Greater))
    }

    /// Bounds one scalar variable. See [`Self::is_empty`] for checking the bounds.
    pub fn set_domain(&mut self, variable: u32, domain: Domain) {
        self.model.domains[variable as usize] = domain;
    }

    /// Adds a constraint, unless it is constant and can be decided.
    pub fn constrain(
        &mut self,
        name: Option<String>,
        expr: ExprId,
        relation: Relation,
    ) -> Result<(), Unsatisfiable> {
        self.add_constraint(Constraint {
            name,
            expr,
            relation,
            tolerance: None,
            condition: None,
        })
    }

    /// Adds `-tolerance <= residual <= tolerance`, as two constraints.
    pub fn constrain_within(
        &mut self,
        name: Option<String>,
        residual: ExprId,
        tolerance: ExprId,
    ) -> Result<(), Unsatisfiable> {
        for side in [residual, self.neg(residual)] {
            let expr: ExprId = self.residual(side, tolerance);
            self.add_constraint(Constraint {
                name: name.clone(),
                expr,
                relation: Relation::NonPositive,
                tolerance: (self.dependence(tolerance) < Dependence::Variables)
                    .then_some(tolerance),
                condition: None,
            })?;
        }
        Ok(())
    }

    /// Keeps it if all entries of its factors have a value everywhere.
    pub fn add_chain(&mut self, chain: Chain) {
        if chain
            .factors
            .iter()
            .flatten()
            .all(|&entry| self.is_total(entry))
        {
            self.model.chains.push(chain);
        }
    }

    fn add_constraint(&mut self, constraint: Constraint) -> Result<(), Unsatisfiable> {
        if self.logic.is_collecting() {
            let formula: Formula = self.formula_of(constraint);
            return self.require(None, formula);
        }
        match self.decide(constraint.expr, constraint.relation) {
            Some(true) => {}
            Some(false) => return Err(Unsatisfiable),
            None => self.push_constraint(constraint),
        }
        Ok(())
    }

    /// Adds a constraint that no point meets, for a front end to which that is no mistake.
    pub fn contradict(&mut self, name: Option<String>) {
        let (expr, relation) = (self.whole(1), Relation::NonPositive);
        self.model.constraints.push(Constraint {
            name,
            expr,
            relation,
            tolerance: None,
            condition: None,
        });
    }

    /// Notes that the model has a claim, and one way in which that fails, if any.
    pub fn add_failure(&mut self, claim: &str, formula: Formula, kind: FailureKind) {
        let failures: &mut Vec<Failure> = self.model.failures.get_or_insert_default();
        let condition: Option<usize> = match formula {
            Formula::Known(false) => return,
            Formula::Known(true) => None,
            Formula::Open(id) => Some(id),
        };
        failures.push(Failure {
            claim: claim.to_owned(),
            condition,
            kind,
        });
    }

    /// See [`constraint_ir::Condition::gradient`].
    pub fn set_gradient(&mut self, condition: usize, gradient: Vec<(usize, usize)>) {
        self.model.conditions[condition].gradient = gradient;
    }

    /// Sets the objective.
    pub fn set_objective(&mut self, objective: Objective) {
        self.model.objective = Some(objective);
    }

    /// Adds an output.
    pub fn add_output(&mut self, name: String, expr: ExprId) {
        self.model.outputs.push((name, expr));
    }

    /// The finished model.
    pub fn finish(mut self) -> Model {
        self.set_bound_variables_apart();
        self.model
    }
}

/// `count` plus the entries of an array with sizes `dims`.
fn grown(count: usize, dims: &[usize]) -> Result<usize, TooLarge> {
    // An empty array still needs a Rust type, so its other sizes are limited too.
    let room = dims
        .iter()
        .fold(1_usize, |room, &size| room.saturating_mul(size.max(1)));
    if room > MAX_SCALARS - count {
        Err(TooLarge::Scalars)
    } else {
        Ok(count + dims.iter().product::<usize>())
    }
}
