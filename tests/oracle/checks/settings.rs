//! The calls and the settings that a case is run with.

use crate::case::Case;
use crate::generate::{minibex, pick};
use constraint_oracle::Call;
use constraint_runtime::contractors::Method;
use constraint_runtime::{Bisector, PavingMethod, SearchOrder, Solver, Strategy};
use fastrand::Rng;

/// Each case is run once for each entry.
pub const CALLS: [Call; 13] = {
    use Call::*;
    [
        Solve,
        Pave,
        Optimize,
        Range,
        Solve,
        Pave,
        Optimize,
        SolveLazily,
        Solve,
        Pave,
        Optimize,
        Range,
        OptimizeAll,
    ]
};
/// The same for a model with a structure, each with whether it uses the default methods.
pub const STRUCTURED_CALLS: [(Call, bool); 6] = {
    use Call::*;
    [
        (Optimize, true),
        (Optimize, true),
        (Optimize, true),
        (Optimize, false),
        (Range, true),
        (OptimizeAll, true),
    ]
};
/// The same for a square system of a special form.
pub const SYSTEM_CALLS: [(Call, bool); 6] = {
    use Call::*;
    [
        (Solve, true),
        (Solve, true),
        (Solve, true),
        (SolveLazily, true),
        (Solve, false),
        (Pave, true),
    ]
};
pub const BISECTORS: [Bisector; 4] = [
    Bisector::Automatic,
    Bisector::Smear,
    Bisector::Widest,
    Bisector::RoundRobin,
];
pub const PAVING_METHODS: [PavingMethod; 6] = {
    use PavingMethod::*;
    [Automatic, Dmbc, DmbcPlus, Uca5, Uca6, Uca6Plus]
};
/// No gap that the solver chooses is wider.
pub const WIDEST_CHOSEN_GAP: [f64; 2] = [1e-6, 1e-6];
/// The epsilon of `relax_equations`.
pub const RELAXATION: f64 = 1e-3;

/// The most variables for the strategies that would take seconds for one box of a larger model.
const MOST_VARIABLES: [(&str, usize); 11] = [
    ("structured-box", 4),
    ("adapted-box", 6),
    ("mixed", 100),
    ("relational-box", 4),
    ("functional-box", 12),
    ("bc3", 12),
    ("bc4", 12),
    ("probing", 12),
    ("3b", 12),
    ("3bcid", 100),
    ("acid", 100),
];

/// The name of each built-in strategy.
pub fn strategies() -> Vec<String> {
    let automatic = [
        "auto",
        "auto-without-lp",
        "auto-without-shaving",
        "auto-without-newton",
        "auto-without-shooting-algebra",
    ];
    automatic
        .map(String::from)
        .into_iter()
        .chain(Method::ALL.iter().map(Method::to_string))
        .collect()
}

#[derive(Clone, Debug)]
pub struct Settings {
    pub call: Call,
    /// One of [`strategies`].
    pub method: String,
    /// It has that method in it.
    pub strategy: String,
    pub bisector: Bisector,
    pub paving_method: PavingMethod,
    pub remembers_complements: bool,
    pub grid_dimensions: usize,
    pub order: SearchOrder,
    pub threads: usize,
    pub node_limit: u64,
    pub precision: Option<f64>,
    /// The solver chooses one if there is none.
    pub gap: Option<[f64; 2]>,
    pub relaxation: Option<f64>,
    /// Whether it is stopped early, and then goes on from a checkpoint.
    pub resumes: bool,
    /// Whether it may run long enough for a search to notice that it stalls.
    pub is_deep: bool,
    /// Whether it starts with the methods that a small model would never reach.
    pub is_eager: bool,
}

impl Settings {
    /// With `is_plain`, the methods are those that a user gets who chooses none.
    pub fn new(case: &Case<'_>, call: Call, is_plain: bool, rng: &mut Rng) -> Self {
        let call = if call == Call::Range && case.family.is_minibex {
            Call::Solve
        } else {
            call
        };
        let mut methods = strategies();
        methods.retain(|name| {
            MOST_VARIABLES
                .iter()
                .all(|(slow, most)| slow != name || case.planted.len() <= *most)
        });
        let method = if is_plain {
            "auto".to_owned()
        } else {
            pick(rng, &methods)
        };
        let strategy = match rng.u32(..6) {
            0 if !is_plain => format!("{method}+auto"),
            1 if !is_plain => format!("(hc4+{method})*"),
            _ => method.clone(),
        };
        // The reference has `integer(e)` as an equation, and would relax it. The solver does not.
        let has_integer = (case.family.model.constraints.iter()).any(minibex::is_integer);
        let threads = if rng.u32(..8) == 0 { 2 } else { 1 };
        let unit = pick(rng, &case.units[..case.family.core()]);
        let shares: &[f64] = if call == Call::Pave {
            &[0.5, 0.1, 0.01, 1e-6]
        } else {
            &[0.1, 1e-4, 1e-8, 1e-8, 1e-18]
        };
        let is_deep =
            case.family.degeneracy.is_some() && matches!(call, Call::Solve | Call::SolveLazily);
        Self {
            call,
            is_deep,
            is_eager: false,
            method,
            strategy,
            bisector: if is_plain {
                Bisector::Automatic
            } else {
                pick(rng, &BISECTORS)
            },
            paving_method: if is_plain {
                PavingMethod::Automatic
            } else {
                pick(rng, &PAVING_METHODS)
            },
            remembers_complements: !is_plain && rng.bool(),
            grid_dimensions: rng.usize(..4),
            order: pick(rng, &[SearchOrder::DepthFirst, SearchOrder::BreadthFirst]),
            threads,
            node_limit: if threads == 2 || is_deep {
                4000
            } else {
                pick(rng, &[1, 4, 30, 100, 1000, 1000])
            },
            precision: (rng.u32(..4) > if is_deep { 2 } else { 0 })
                .then(|| unit * pick(rng, shares)),
            gap: pick(
                rng,
                &[
                    None,
                    None,
                    Some([1e-6, 1e-6]),
                    Some([0.0, 1e-12]),
                    Some([0.0, 0.0]),
                    Some([0.1, 0.0]),
                    Some([0.0, 1e-3]),
                ],
            ),
            relaxation: (call == Call::Optimize && rng.u32(..4) == 0 && !has_integer)
                .then_some(RELAXATION),
            resumes: !matches!(call, Call::SolveLazily | Call::Range | Call::OptimizeAll)
                && rng.u32(..6) == 0,
        }
    }

    pub fn solver(&self) -> Solver {
        let mut solver = Solver::new()
            .strategy(
                self.strategy
                    .parse::<Strategy>()
                    .expect("the names are built in"),
            )
            .bisector(self.bisector)
            .paving_method(self.paving_method)
            .remember_complements(self.remembers_complements)
            .grid_dimensions(self.grid_dimensions)
            .search_order(self.order)
            .threads(self.threads)
            .node_limit(self.node_limit);
        if self.is_eager {
            solver = solver.__eager();
        }
        if let Some([absolute, relative]) = self.gap {
            solver = solver.gap(absolute, relative);
        }
        if let Some(precision) = self.precision {
            solver = solver.precision(precision);
        }
        if let Some(epsilon) = self.relaxation {
            solver = solver.relax_equations(epsilon);
        }
        solver
    }
}
