//! Random models. Compiling one is costly, so most of its numbers are params, and each has a
//! [`Role`] from which many cases are drawn.

mod complex;
mod constraints;
mod degenerate;
mod derivatives;
mod expressions;
pub mod forms;
mod indeterminate;
pub mod minibex;
mod padding;
mod programs;
mod selection;
mod structured;
mod systems;
mod text;
mod variables;

pub use selection::Selection;
pub use structured::Structure;
pub use systems::System;

use crate::model::{Comparison, Expr, Model, Operator, Relation, Variable};
pub use degenerate::Degeneracy;
use expressions::whole;
use fastrand::Rng;

/// Numbers of variables, on both sides of each count of terms, unknowns, constraints or columns at
/// which the compiler or the solver changes method. The small models lie on both sides of 3.
const SIZES: [usize; 12] = [12, 19, 32, 39, 63, 71, 300, 307, 400, 407, 1007, 1507];
/// One pair of models in so many has one of those sizes. It is prime to the number of [`Shape`]s.
const PAIRS_PER_LARGE: usize = 5;
/// The models from this number on are linear or quadratic programs. One is tried beside one other
/// model in so many.
pub const FIRST_PROGRAM: usize = 1_000_000;
pub const MODELS_PER_PROGRAM: usize = 3;
/// The same for the models that use [`forms`].
pub const FIRST_WITH_FORMS: usize = 2_000_000;
pub const MODELS_PER_WITH_FORMS: usize = 3;
/// The same for those with a [`Structure`].
pub const FIRST_STRUCTURED: usize = 3_000_000;
pub const MODELS_PER_STRUCTURED: usize = 2;
/// The same for those that are a [`System`].
pub const FIRST_SYSTEM: usize = 4_000_000;
pub const MODELS_PER_SYSTEM: usize = 3;

/// One model in so many is degenerate. The pairs are made of the others.
const MODELS_PER_DEGENERATE: usize = 5;

/// What a param is for.
#[derive(Clone, Debug)]
pub enum Role {
    /// A number of about 1.
    Coefficient,
    /// A scale, from 1e-150 to 1e150.
    Unit,
    /// The value of this variable at the planted point.
    Coordinate(usize),
    /// A number to which `of` stands in `relation` at the planted point, or nearly so, with a slack
    /// that is measured in `unit`.
    Limit {
        of: Expr,
        relation: Relation,
        unit: Expr,
    },
    /// The same for a bound of a domain, which is mostly further away.
    Bound {
        of: Expr,
        relation: Relation,
        unit: Expr,
    },
}

/// A model, with what it takes to draw cases of it.
pub struct Family {
    pub model: Model,
    pub roles: Vec<Role>,
    /// For each variable, the size of its typical values.
    pub units: Vec<Expr>,
    /// The planted values of the last variables, which only make the model large.
    pub padding: Vec<f64>,
    /// Whether it is written in Minibex, and so has no output and no interval param.
    pub is_minibex: bool,
    pub degeneracy: Option<Degeneracy>,
    pub structure: Option<Structure>,
    pub system: Option<System>,
    /// Expressions of the model, each with an identical one that is written in its place. The
    /// reference thus has the form whose sign is easy to tell.
    pub spellings: Vec<(Expr, Expr)>,
    /// Whether no solution is better than an objective of 0, which makes each that has it optimal.
    pub is_zero_optimal: bool,
}

/// How the number of equations compares with that of the real unknowns.
#[derive(Clone, Copy, PartialEq)]
enum Shape {
    Inequalities,
    Square,
    Fewer,
    Surplus,
}

/// What a model is meant to have.
#[derive(Clone, Copy)]
enum Wish {
    Whole,
    Pinned,
    Unbounded,
    BoundOnVariable,
    BoundOnShared,
    EnclosedBound,
    Kink,
    Jump,
    Elementary,
    Scaled,
    EquationWithoutUnknown,
}

/// These are granted to three models in four, and the others to half.
const FAVOURED: u32 = 1 << Wish::Whole as u32 | 1 << Wish::BoundOnVariable as u32;

struct Generator {
    rng: Rng,
    /// One bit for each [`Wish`].
    wishes: u32,
    /// Whether it has few and short constraints. In a crowded model, one method often hides the
    /// fault of another.
    is_lean: bool,
    is_minibex: bool,
    has_forms: bool,
    maximizes: bool,
    variables: Vec<Variable>,
    units: Vec<Expr>,
    /// The variables that new expressions may use.
    scope: Vec<usize>,
    roles: Vec<Role>,
    /// The `let`s so far.
    shared: Vec<Expr>,
    constraints: Vec<Comparison>,
    spellings: Vec<(Expr, Expr)>,
}

pub fn pick<T: Clone>(rng: &mut Rng, choices: &[T]) -> T {
    choices[rng.usize(..choices.len())].clone()
}

/// A generator of its own for each list of numbers.
pub fn seeded(seed: u64, path: &[usize]) -> Rng {
    let mix = |mut rng: Rng, &part: &usize| Rng::with_seed(rng.u64(..) ^ part as u64).fork();
    path.iter().fold(Rng::with_seed(seed), mix)
}

impl Generator {
    fn new(mut rng: Rng, wishes: u32, is_minibex: bool) -> Self {
        Self {
            wishes,
            is_lean: rng.bool(),
            is_minibex,
            has_forms: false,
            maximizes: rng.bool() && !is_minibex,
            variables: Vec::new(),
            units: Vec::new(),
            scope: Vec::new(),
            // `new` takes an array, which cannot be empty.
            roles: vec![Role::Coefficient],
            shared: Vec::new(),
            constraints: Vec::new(),
            spellings: Vec::new(),
            rng,
        }
    }

    fn finish(mut self, objective: Expr, output: Expr, padding: Vec<f64>) -> Family {
        self.units.resize(self.variables.len(), whole(1));
        let model = Model {
            variables: self.variables,
            constraints: self.constraints,
            objective,
            maximizes: self.maximizes,
            output,
        };
        Family {
            model,
            roles: self.roles,
            units: self.units,
            padding,
            is_minibex: self.is_minibex,
            degeneracy: None,
            structure: None,
            system: None,
            spellings: self.spellings,
            is_zero_optimal: false,
        }
    }

    fn wants(&self, wish: Wish) -> bool {
        self.wishes >> wish as u32 & 1 == 1
    }

    fn pick<T: Clone>(&mut self, choices: &[T]) -> T {
        pick(&mut self.rng, choices)
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    fn param(&mut self, role: Role) -> Expr {
        self.roles.push(role);
        Expr::Param(self.roles.len() - 1)
    }

    fn indices(&self, is_wanted: impl Fn(&Variable) -> bool) -> Vec<usize> {
        (0..self.variables.len())
            .filter(|&index| is_wanted(&self.variables[index]))
            .collect()
    }
}

impl Family {
    pub fn new(seed: u64, number: usize) -> Self {
        let degenerates = number / MODELS_PER_DEGENERATE;
        if number >= FIRST_SYSTEM {
            Self::system(seed, number)
        } else if number >= FIRST_STRUCTURED {
            Self::structured(seed, number)
        } else if number >= FIRST_WITH_FORMS {
            Self::with_forms(seed, number)
        } else if number >= FIRST_PROGRAM {
            Self::program(seed, number)
        } else if Self::is_degenerate(number) {
            Self::degenerate(seed, degenerates)
        } else {
            Self::ordinary(seed, number - degenerates)
        }
    }

    pub fn is_degenerate(number: usize) -> bool {
        number < FIRST_PROGRAM && number % MODELS_PER_DEGENERATE == MODELS_PER_DEGENERATE - 1
    }

    fn program(seed: u64, number: usize) -> Self {
        let mut generator = Generator::new(seeded(seed, &[4, number]), 0, false);
        let (mut objective, is_zero_optimal) = generator.state_program();
        if generator.maximizes {
            objective = expressions::binary(Operator::Subtract, whole(0), objective);
        }
        let output = generator.row();
        Self {
            is_zero_optimal,
            ..generator.finish(objective, output, Vec::new())
        }
    }

    fn structured(seed: u64, number: usize) -> Self {
        let wishes = 1 << Wish::Elementary as u32 | 1 << Wish::Kink as u32;
        let mut generator = Generator::new(seeded(seed, &[6, number]), wishes, false);
        let structure = Structure::TURNS[number % Structure::TURNS.len()];
        let mut objective = generator.state_structure(structure);
        if generator.maximizes {
            objective = expressions::binary(Operator::Subtract, whole(0), objective);
        }
        let output = generator.row();
        Self {
            structure: Some(structure),
            ..generator.finish(objective, output, Vec::new())
        }
    }

    fn system(seed: u64, number: usize) -> Self {
        let mut rng = seeded(seed, &[7, number]);
        let wishes = u32::from(rng.u32(..4) == 0) << Wish::Scaled as u32;
        let mut generator = Generator::new(rng, wishes, false);
        let system = System::TURNS[number % System::TURNS.len()];
        generator.state_system(system);
        let (objective, output) = (generator.row(), generator.row());
        Self {
            system: Some(system),
            ..generator.finish(objective, output, Vec::new())
        }
    }

    fn with_forms(seed: u64, number: usize) -> Self {
        use Shape::*;
        let mut rng = seeded(seed, &[5, number]);
        let wishes = rng.u32(..);
        let mut generator = Generator::new(rng, wishes, false);
        generator.has_forms = true;
        let shape = generator.pick(&[Inequalities, Square, Square, Square, Fewer, Surplus]);
        generator.declare_variables(shape);
        generator.state_constraints(shape);
        generator.scope = generator.indices(|_| true);
        let (objective, output) = (generator.goal(), generator.goal());
        generator.finish(objective, output, Vec::new())
    }

    fn degenerate(seed: u64, number: usize) -> Self {
        let mut rng = seeded(seed, &[3, number]);
        let wishes = rng.u32(..) & degenerate::WISHES;
        let mut generator = Generator::new(rng, wishes, false);
        let degeneracy = Degeneracy::TURNS[number % Degeneracy::TURNS.len()];
        generator.state_degenerate(degeneracy);
        let (objective, output) = (generator.goal(), generator.goal());
        Self {
            degeneracy: Some(degeneracy),
            ..generator.finish(objective, output, Vec::new())
        }
    }

    /// These come in pairs of one size with opposite wishes, so that each size meets each wish.
    fn ordinary(seed: u64, number: usize) -> Self {
        use Shape::*;
        let pair = number / 2;
        let wishes = seeded(seed, &[0, pair]).u32(..);
        let mut rng = seeded(seed, &[1, number]);
        // One of the two in the pair before each large one.
        let is_minibex = number % (2 * PAIRS_PER_LARGE) == 2 * PAIRS_PER_LARGE - 3;
        let wishes = [wishes, !wishes][number % 2] | (rng.u32(..) & FAVOURED);
        let mut generator = Generator::new(rng, wishes, is_minibex);
        let shapes = [
            [Inequalities, Square],
            [Square, Fewer],
            [Square, Inequalities],
            [Inequalities, Surplus],
        ];
        let shape = shapes[pair % shapes.len()][number % 2];
        generator.declare_variables(shape);
        generator.state_constraints(shape);
        generator.scope = generator.indices(|_| true);
        let (mut objective, output) = (generator.goal(), generator.goal());
        let mut padding = Vec::new();
        if pair % PAIRS_PER_LARGE == PAIRS_PER_LARGE - 1 {
            let cost;
            (padding, cost) = generator.pad(SIZES[pair / PAIRS_PER_LARGE % SIZES.len()], shape);
            objective = Expr::Sum(vec![objective, cost]);
        }
        generator.finish(objective, output, padding)
    }

    /// The number of variables before the padding.
    pub fn core(&self) -> usize {
        self.model.variables.len() - self.padding.len()
    }
}
