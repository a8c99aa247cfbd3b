//! The features that a run has, read off its model, and which of them must meet.

use crate::case::{Case, LAST_COUNTABLE};
use crate::claims::Claim;
use crate::generate::{Degeneracy, Role, Structure, System, forms::FORMS, minibex};
use crate::model::{Expr, Function, Operator, Relation, Variable};
use crate::runs::Run;
use crate::settings::{BISECTORS, CALLS, PAVING_METHODS, strategies};
use constraint_oracle::Call;
use constraint_runtime::PavingMethod;
use std::collections::BTreeSet;

/// Numbers of variables at which the compiler or the solver changes method.
const THRESHOLDS: [usize; 6] = [3, 12, 32, 64, 300, 400];
/// Beyond these, models are too costly to meet every other feature.
const HIGH_THRESHOLDS: [usize; 2] = [1000, 1500];
/// Twice the work after which a search takes a second thread.
const WORK_ON_TWO_THREADS: u64 = 2_000_000;

type Test = fn(&Case<'_>) -> bool;

/// Each must meet each other one, each size and each setting.
const TRAITS: [(&str, Test); 15] = [
    ("whole variable", |case| {
        has_variable(case, |variable| variable.is_whole)
    }),
    ("pinned variable", |case| {
        has_variable(case, Variable::is_pinned)
    }),
    ("unbounded variable", |case| {
        has_variable(case, |variable| variable.bounds.contains(&None))
    }),
    ("interval param", |case| {
        case.params.iter().any(|param| !param.is_singleton())
    }),
    ("bound on a variable", |case| {
        stated_bounds(case).any(|(of, _)| matches!(of, Expr::Variable(_)))
    }),
    ("bound on a shared expression", |case| {
        stated_bounds(case).any(|(of, _)| matches!(of, Expr::Shared(..)))
    }),
    ("fractional bound", |case| {
        bounds(case).any(|bound| {
            case.instances[0]
                .value(bound, &[])
                .is_ok_and(|value| value.nearest().fract() != 0.0)
        })
    }),
    ("enclosed bound", |case| {
        bounds(case).any(|bound| has_part(bound, is_enclosed))
    }),
    ("kink", |case| {
        uses(case, |part| {
            matches!(
                part,
                Expr::Call(Function::Abs, _) | Expr::Binary(Operator::Min | Operator::Max, _)
            )
        })
    }),
    ("jump", |case| {
        uses(case, |part| {
            matches!(
                part,
                Expr::Call(Function::Floor | Function::Ceil | Function::Sign, _) | Expr::If(..)
            )
        })
    }),
    ("elementary function", |case| {
        uses(case, |part| {
            matches!(
                part,
                Expr::Call(
                    Function::Exp | Function::Ln | Function::Sin | Function::Cos,
                    _
                )
            )
        })
    }),
    ("tiny scale", |case| {
        scales(case).any(|scale| scale < 1e-149)
    }),
    ("huge scale", |case| scales(case).any(|scale| scale > 1e149)),
    ("equation", |case| equations(case, true) > 0),
    ("equation without unknown", |case| {
        equations(case, false) > 0
    }),
];

/// Each must occur.
const RARE_TRAITS: [(&str, Test); 9] = [
    ("angle", |case| {
        has_variable(case, |variable| variable.is_angle)
    }),
    ("zero over zero", |case| {
        uses(case, |part| {
            matches!(part, Expr::Binary(Operator::Divide, parts)
                if matches!(&parts[0], Expr::Call(Function::Sin, x) if **x == parts[1]))
        })
    }),
    ("zero times infinity", |case| {
        uses(case, |part| {
            matches!(part, Expr::Binary(Operator::Multiply, parts)
                if matches!(&parts[1], Expr::Call(Function::Ln, x) if **x == parts[0]))
        })
    }),
    ("planted optimum", |case| case.family.is_zero_optimal),
    ("integer(e)", |case| {
        case.family
            .model
            .constraints
            .iter()
            .any(minibex::is_integer)
    }),
    ("surplus equation", |case| {
        equations(case, true) > unknowns(case)
    }),
    ("curve of solutions", |case| {
        (1..unknowns(case)).contains(&equations(case, true))
    }),
    ("inequalities alone", |case| {
        equations(case, true) + equations(case, false) == 0
    }),
    ("whole value near 2^53", |case| {
        let mut values = case.planted.iter().zip(&case.family.model.variables);
        values.any(|(value, variable)| variable.is_whole && value.abs() > LAST_COUNTABLE / 2.0)
    }),
];

const PAVING_OPTIONS: [&str; 2] = ["remembered complements", "grid of several sides"];

fn has_variable(case: &Case<'_>, test: fn(&Variable) -> bool) -> bool {
    case.family.model.variables.iter().any(test)
}

fn has_part(expr: &Expr, test: fn(&Expr) -> bool) -> bool {
    let mut found = false;
    expr.walk(&mut |part| found |= test(part));
    found
}

fn uses(case: &Case<'_>, test: fn(&Expr) -> bool) -> bool {
    case.family
        .model
        .constraints
        .iter()
        .any(|constraint| has_part(&constraint.left, test))
}

fn is_enclosed(part: &Expr) -> bool {
    matches!(part, Expr::Pi | Expr::Call(..))
        || matches!(part, Expr::Literal(literal) if literal.disguise.is_some())
}

/// Both sides of each inequality whose left side is a mere name.
fn stated_bounds<'a>(case: &Case<'a>) -> impl Iterator<Item = (&'a Expr, &'a Expr)> {
    (case.family.model.constraints.iter())
        .filter(|constraint| {
            constraint.relation != Relation::Equal
                && matches!(constraint.left, Expr::Variable(_) | Expr::Shared(..))
        })
        .map(|constraint| (&constraint.left, &constraint.right))
}

fn bounds<'a>(case: &Case<'a>) -> impl Iterator<Item = &'a Expr> {
    let of_domains = case
        .family
        .model
        .variables
        .iter()
        .flat_map(|variable| variable.bounds.iter().flatten());
    of_domains.chain(stated_bounds(case).map(|(_, bound)| bound))
}

fn scales(case: &Case<'_>) -> impl Iterator<Item = f64> {
    let params = case
        .family
        .roles
        .iter()
        .zip(&case.params)
        .filter(|(role, _)| matches!(role, Role::Unit));
    params
        .map(|(_, param)| param.inf())
        .chain(case.units.iter().copied())
}

fn unknowns(case: &Case<'_>) -> usize {
    case.family
        .model
        .variables
        .iter()
        .filter(|variable| variable.is_free())
        .count()
}

fn equations(case: &Case<'_>, with_unknown: bool) -> usize {
    let model = &case.family.model;
    (model
        .constraints
        .iter()
        .filter(|constraint| constraint.relation == Relation::Equal))
    .filter(|equation| {
        equation
            .variables()
            .iter()
            .any(|&variable| model.variables[variable].is_free())
            == with_unknown
    })
    .count()
}

fn size(threshold: usize, is_over: bool) -> String {
    format!(
        "{} {threshold} variables",
        if is_over { "over" } else { "at most" }
    )
}

fn named(setting: impl std::fmt::Debug, kind: &str) -> String {
    format!("{kind} {setting:?}")
}

pub fn of_case(case: &Case<'_>) -> Vec<String> {
    let traits = TRAITS
        .iter()
        .chain(&RARE_TRAITS)
        .filter(|(_, test)| test(case))
        .map(|(name, _)| name.to_string());
    let sizes = THRESHOLDS
        .iter()
        .chain(&HIGH_THRESHOLDS)
        .map(|&threshold| size(threshold, case.planted.len() > threshold));
    let degeneracy = case.family.degeneracy.map(|kind| format!("{kind:?}"));
    let mut forms = BTreeSet::new();
    case.family.model.walk(&mut |part| {
        if let Expr::Form(form) = part {
            forms.insert(form.name.to_owned());
        }
    });
    let structure = case.family.structure.map(|kind| named(kind, "structure"));
    traits
        .chain(sizes)
        .chain(degeneracy)
        .chain(structure)
        .chain(case.family.system.map(|kind| named(kind, "system")))
        .chain(forms)
        .collect()
}

pub fn of_run(run: &Run) -> Vec<String> {
    let (settings, answer) = (&run.settings, &run.answer);
    let has_two = settings.threads == 2
        && answer.work > WORK_ON_TWO_THREADS
        && settings.call != Call::SolveLazily;
    let mut features = vec![
        named(settings.call, "call"),
        named(&settings.method, "strategy"),
        named(settings.bisector, "bisector"),
        if answer.is_complete {
            "complete"
        } else {
            "stopped"
        }
        .to_owned(),
    ];
    features.extend((settings.threads == 1).then(|| "one thread".to_owned()));
    features.extend(settings.is_eager.then(|| "eager".to_owned()));
    features.extend(run.is_resumed.then(|| "resumed".to_owned()));
    features.extend(
        run.verdicts
            .confirmed
            .contains_key(&Claim::SameAnswer)
            .then(|| "compiled".to_owned()),
    );
    features.extend(has_two.then(|| "two threads".to_owned()));
    features.extend(
        (settings.call == Call::Pave).then(|| named(settings.paving_method, "paving method")),
    );
    if settings.call == Call::Pave {
        let is_grid =
            settings.paving_method == PavingMethod::Uca6Plus && settings.grid_dimensions > 1;
        let options = PAVING_OPTIONS
            .into_iter()
            .zip([settings.remembers_complements, is_grid]);
        features.extend(
            options
                .filter(|option| option.1)
                .map(|option| option.0.to_owned()),
        );
    }
    features.extend(
        answer
            .extremes
            .iter()
            .find_map(|extreme| extreme.relaxed_by)
            .map(|_| "relaxed".to_owned()),
    );
    features
}

/// The pairs that some run must have, each in order. A feature that need only occur is paired with
/// itself.
pub fn required() -> BTreeSet<[String; 2]> {
    let traits = TRAITS.map(|(name, _)| name.to_owned());
    let sizes: Vec<String> = THRESHOLDS
        .iter()
        .flat_map(|&threshold| [size(threshold, false), size(threshold, true)])
        .collect();
    let searches =
        [Call::Solve, Call::Pave, Call::Optimize, Call::Range].map(|call| named(call, "call"));
    let calls = CALLS.map(|call| named(call, "call"));
    let strategies: Vec<String> = strategies()
        .iter()
        .map(|name| named(name, "strategy"))
        .collect();
    let bisectors = BISECTORS.map(|bisector| named(bisector, "bisector"));
    let paving_methods = PAVING_METHODS.map(|method| named(method, "paving method"));
    let (threads, endings) = (
        ["one thread", "two threads"].map(String::from),
        ["complete", "stopped"].map(String::from),
    );
    let modes = ["relaxed", "resumed", "compiled"].map(String::from);

    let mut pairs = BTreeSet::new();
    let mut cross = |these: &[String], those: &[&[String]]| {
        for (this, that) in these.iter().flat_map(|this| {
            those
                .concat()
                .into_iter()
                .map(move |that| (this.clone(), that))
        }) {
            pairs.insert(if this < that {
                [this, that]
            } else {
                [that, this]
            });
        }
    };
    cross(
        &traits,
        &[
            &traits,
            &sizes,
            &calls,
            &strategies,
            &bisectors,
            &paving_methods,
            &threads,
            &endings,
            &modes,
        ],
    );
    cross(&sizes, &[&calls, &bisectors, &threads, &endings]);
    cross(&searches, &[&strategies, &bisectors, &threads, &endings]);
    cross(&bisectors, &[&strategies, &paving_methods, &threads]);
    cross(&searches[..3], &[&modes[1..]]);
    cross(
        &Degeneracy::TURNS.map(|kind| format!("{kind:?}")),
        &[&searches[..3]],
    );
    let eager = ["eager".to_owned()];
    cross(&eager, &[&traits, &threads, &endings, &modes]);
    let structures = Structure::TURNS.map(|kind| named(kind, "structure"));
    cross(
        &structures,
        &[&eager, &searches[2..], &threads[..1], &endings, &modes[..1]],
    );
    let systems = System::TURNS.map(|kind| named(kind, "system"));
    cross(
        &systems,
        &[
            &eager,
            &calls[7..8],
            &traits[3..4],
            &threads[..1],
            &endings[..1],
            &modes[1..2],
        ],
    );
    let forms = FORMS.map(String::from);
    cross(&forms, &[&searches[..3]]);
    cross(&forms[..5], &[&traits[..4], &strategies]);
    cross(&paving_methods, &[&threads, &endings]);
    cross(
        &PAVING_OPTIONS.map(String::from),
        &[&traits, &threads, &endings],
    );
    let rare = RARE_TRAITS
        .map(|(name, _)| name.to_owned())
        .into_iter()
        .chain(HIGH_THRESHOLDS.map(|threshold| size(threshold, true)));
    pairs.extend(rare.map(|name| [name.clone(), name]));
    pairs
}
