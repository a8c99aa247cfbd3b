//! Runs the statements of a [`Tree`]: unrolls loops, inlines functions and hands the result to the
//! [`Builder`].

mod angle;
mod arithmetic;
mod chain;
mod complex;
mod condition;
mod constraint;
mod data;
mod declaration;
mod derivative;
mod expression;
mod forecast;
mod logic;
mod matrix;
mod preview;
mod undefined;
mod value;

pub use data::Sizes;

use std::collections::HashMap;

use constraint_ir::Kind;

use super::report::{Certainty, Place, Report, Reported};
use super::syntax::{Binding, Loop, Statement, SyntaxId, Tree};
use crate::checked::{Builder, Checked, ExprId, Objective, Origin, TooLarge};
use forecast::Body;
use value::{Array, Tensor, Value, entry_suffix};

type Unrolled<T> = Result<T, Reported>;

/// All but the errors, which go to `report`, and the number of steps that it took.
pub fn unroll(
    tree: &Tree,
    sizes: Sizes,
    step_limit: usize,
    report: &mut Report,
) -> (Checked, usize) {
    let mut unroller = Unroller::new(tree, sizes, report);
    unroller.builder.limit_steps(step_limit);
    unroller.run(&tree.statements);
    if unroller.report.is_clean()
        && unroller.variable_origins.len() == unroller.bound_variables.len()
    {
        unroller.error(
            tree.place,
            "a model needs an unknown: declare one, as in `var x in 0..=1;`",
        );
    }
    // A broken statement may be the one that uses a variable or a row.
    let mut warnings = Vec::new();
    if unroller.report.is_clean() {
        warnings = unroller.warnings();
        unroller.check_lengths();
    }
    let steps: usize = unroller.builder.steps();
    let checked = Checked {
        model: unroller.builder.finish(),
        param_origins: unroller.param_origins,
        variable_origins: (unroller.variable_origins.into_iter().enumerate())
            .filter(|(index, _)| unroller.bound_variables.binary_search(index).is_err())
            .map(|(_, origin)| origin)
            .collect(),
        warnings,
        ..Checked::default()
    };
    (checked, steps)
}

/// Evaluates the constants of a set of definitions, for their mistakes.
pub fn unroll_definitions(tree: &Tree, report: &mut Report) {
    Unroller::new(tree, Sizes::None, report).run(&tree.statements);
}

struct Unroller<'a> {
    tree: &'a Tree<'a>,
    report: &'a mut Report,
    builder: Builder,
    data: data::Data<'a>,
    param_origins: Vec<Origin>,
    variable_origins: Vec<Origin>,
    /// Those of them that a quantifier binds, ascending.
    bound_variables: Vec<usize>,
    /// That of each scalar variable.
    kinds: Vec<Kind>,
    bindings: Vec<Unrolled<Value>>,
    arrays: Vec<Array>,
    /// The result of each call so far. A function sees only its arguments and top-level names,
    /// which never change.
    calls: HashMap<(usize, Vec<Value>), Unrolled<Value>>,
    call_depth: usize,
    /// While shared definitions run, the call or the `use` that led to them, and its name. Errors
    /// go there, since the definitions may be in another crate and right for other arguments.
    entrance: Option<(Place, &'a str)>,
    /// The running loops, outermost first.
    counters: Vec<(&'a str, i64)>,
    /// How often the current code is certain to run.
    repeats: usize,
    is_too_large: bool,
    undefined: undefined::Tracker,
    /// For the expressions looked at so far, once there is an angle.
    windings: Option<Vec<angle::Winding>>,
    /// The square of each norm and modulus.
    squares: HashMap<ExprId, ExprId>,
    products: chain::Products,
}

impl<'a> Unroller<'a> {
    fn new(tree: &'a Tree<'a>, sizes: Sizes<'a>, report: &'a mut Report) -> Self {
        Self {
            tree,
            report,
            builder: Builder::default(),
            data: data::Data::new(sizes),
            param_origins: Vec::new(),
            variable_origins: Vec::new(),
            bound_variables: Vec::new(),
            kinds: Vec::new(),
            bindings: vec![Err(Reported); tree.bindings],
            arrays: Vec::new(),
            calls: HashMap::new(),
            call_depth: 0,
            entrance: None,
            counters: Vec::new(),
            repeats: 1,
            is_too_large: false,
            undefined: undefined::Tracker::default(),
            windings: None,
            squares: HashMap::new(),
            products: chain::Products::default(),
        }
    }

    fn run(&mut self, statements: &'a [Statement<'a>]) {
        for statement in statements {
            // An error is already in the report, and the next statement may have one of its own.
            let _: Unrolled<()> = self.statement(statement);
        }
    }

    fn statement(&mut self, statement: &'a Statement<'a>) -> Unrolled<()> {
        match statement {
            Statement::Define(definition) => self.define(definition),
            Statement::Declare(declaration) => self.declare(declaration)?,
            &Statement::Constrain(name, condition) => self.constrain(name, condition)?,
            Statement::Claim(text, condition) => self.claim(text, *condition)?,
            Statement::Quantify {
                is_universal,
                variable,
                body,
            } => self.quantify(*is_universal, variable, body)?,
            Statement::For(head, body) => {
                self.repeat(head, Body::Statements(body), &mut |unroller| {
                    unroller.run(body)
                })?
            }
            Statement::If(branches, otherwise) => {
                let taken: &[Statement] = self.taken_branch(branches)?.unwrap_or(otherwise);
                self.with_unknown_repeats(|unroller| unroller.run(taken));
            }
            &Statement::Import(name, place, ref constants) => {
                self.entering(Some((place, name)), |unroller| unroller.run(constants));
            }
            &Statement::Optimize { value, maximize } => {
                // The stub of a broken model has an objective too.
                let expr = (self.defined_number(value))
                    .and_then(|expr| self.periodic(self.tree.place_of(value), expr))
                    .unwrap_or_else(|Reported| self.builder.whole(0));
                self.builder.set_objective(Objective { expr, maximize });
            }
            &Statement::Output(name, binding, value) => self.output(name, binding, value)?,
        }
        Ok(())
    }

    /// An array or a complex number gives one output for each real number in it.
    fn output(&mut self, name: &str, binding: Binding, node: SyntaxId) -> Unrolled<()> {
        let Tensor { dims, entries } = self.defined_tensor(node)?;
        self.bindings[binding.0] = Ok(self.nested(&dims, &entries));
        for (position, entry) in entries.into_iter().enumerate() {
            let kind: Kind = if entry.is_real() {
                Kind::Real
            } else {
                Kind::Complex
            };
            for (part, expr) in kind.parts().iter().zip(self.all_parts(&[entry])) {
                self.periodic(self.tree.place_of(node), expr)?;
                let subscripts: String = entry_suffix(&dims, position);
                self.builder
                    .add_output(format!("{name}{subscripts}{part}"), expr);
            }
        }
        Ok(())
    }

    /// Runs `code`, and reports its errors at `entrance` unless there is an earlier one.
    fn entering<T>(
        &mut self,
        entrance: Option<(Place, &'a str)>,
        code: impl FnOnce(&mut Self) -> T,
    ) -> T {
        let outer = self.entrance;
        self.entrance = outer.or(entrance);
        let result: T = code(self);
        self.entrance = outer;
        result
    }

    /// Calls `turn` for each value of the counter.
    fn repeat(
        &mut self,
        head: &'a Loop<'a>,
        body: Body<'a>,
        turn: &mut dyn FnMut(&mut Self),
    ) -> Unrolled<()> {
        if self.counters.is_empty() {
            self.forecast(head, body)?;
        }
        let (start, turns) = self.range(head)?;
        let repeats = if head.is_fixed {
            self.repeats.saturating_mul(turns)
        } else {
            turns
        };
        // Looking ahead to the later turns of the outer loops saves running them up to the limit.
        let must_pass_limit = repeats.saturating_mul(head.size) > self.builder.step_limit();
        let place = self.range_place(head);
        self.spend(
            if must_pass_limit {
                usize::MAX
            } else {
                turns * head.size
            },
            place,
        )?;
        let outer_repeats = std::mem::replace(&mut self.repeats, repeats);
        for offset in 0..turns {
            let counter = start + offset as i64;
            self.bindings[head.counter.0] = Ok(Value::Whole(counter));
            self.counters.push((head.name, counter));
            turn(self);
            self.counters.pop();
            if self.spend(0, place).is_err() {
                break;
            }
        }
        self.repeats = outer_repeats;
        self.spend(0, place)
    }

    /// The counter's first value and the number of turns.
    fn range(&mut self, head: &Loop) -> Unrolled<(i64, usize)> {
        let [start, end] =
            [head.start, head.end].map(|bound| self.whole(bound, "the bound of a loop"));
        Ok((start?, head.turns(start?, end?)))
    }

    fn range_place(&self, head: &Loop) -> Place {
        self.tree
            .place_of(head.start)
            .to(self.tree.place_of(head.end))
    }

    /// Runs `code` where it is not known how often it runs.
    fn with_unknown_repeats<T>(&mut self, code: impl FnOnce(&mut Self) -> T) -> T {
        let repeats = std::mem::replace(&mut self.repeats, 1);
        let result = code(self);
        self.repeats = repeats;
        result
    }

    fn spend(&mut self, steps: usize, place: Place) -> Unrolled<()> {
        self.builder
            .spend(steps)
            .map_err(|limit| self.too_large(place, limit))
    }

    /// Reports the first limit that is passed: the others follow from it.
    fn too_large(&mut self, place: Place, limit: TooLarge) -> Reported {
        if !std::mem::replace(&mut self.is_too_large, true) {
            let place: Place = self.entrance.map_or(place, |(entrance, _)| entrance);
            self.report
                .error_of(Certainty::ForTheseSizes, place, || limit.to_string());
        }
        Reported
    }

    fn error(&mut self, place: Place, message: impl AsRef<str>) -> Reported {
        self.error_of(Certainty::Likely, place, message.as_ref())
    }

    fn error_of(&mut self, certainty: Certainty, place: Place, message: &str) -> Reported {
        let (place, message) = self.located(place, message);
        self.report.error_of(certainty, place, || message)
    }

    /// Where an error at `place` is shown, and its message with its circumstances.
    fn located(&self, place: Place, message: &str) -> (Place, String) {
        let counters: String = describe_counters(&self.counters);
        match self.entrance {
            Some((entrance, name)) => (entrance, format!("in `{name}`: {message}{counters}")),
            None => (place, format!("{message}{counters}")),
        }
    }

    fn error_at(&mut self, node: SyntaxId, message: impl AsRef<str>) -> Reported {
        self.error(self.tree.place_of(node), message)
    }
}

/// The end of a message from inside loops, such as ` (where i = 2, j = 0)`.
fn describe_counters(counters: &[(&str, i64)]) -> String {
    let values: Vec<_> = counters
        .iter()
        .map(|(name, value)| format!("{name} = {value}"))
        .collect();
    if values.is_empty() {
        String::new()
    } else {
        format!(" (where {})", values.join(", "))
    }
}
