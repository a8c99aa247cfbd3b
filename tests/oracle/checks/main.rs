//! Every claim of the solver against a reference that shares no code with it, on generated models.
//! `docs/testing.md` tells how to run it longer, and how to replay a fault.

mod case;
mod claims;
mod features;
#[path = "../generate/mod.rs"]
mod generate;
mod point;
mod probes;
mod report;
mod runs;
mod samples;
mod settings;
mod trial;

use case::Case;
use constraint_reference::model;
use generate::{FIRST_PROGRAM, FIRST_STRUCTURED, FIRST_SYSTEM, Family, Selection, seeded};
use report::Report;
use runs::Subjects;
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::sync::Mutex;

/// A model with more variables, or a degenerate one, gets only one case in so many.
const LARGE_MODEL: (usize, usize) = (100, 3);

fn try_model(selection: &Selection, number: usize, report: &Mutex<Report>) {
    if selection.is_degenerate_only && !Family::is_degenerate(number)
        || selection.is_forms_only
            && !(generate::FIRST_WITH_FORMS..FIRST_STRUCTURED).contains(&number)
        || selection.is_structured_only && !(FIRST_STRUCTURED..FIRST_SYSTEM).contains(&number)
        || selection.is_systems_only && number < FIRST_SYSTEM
    {
        return;
    }
    let family = Family::new(selection.seed, number);
    let of_model = (!family.is_minibex).then(|| Subjects::of_model(&family, number));
    if let Some(subjects) = &of_model {
        assert_eq!(
            subjects.is_compiled(),
            selection.compiled.contains(&number),
            "the build had another environment"
        );
    }
    let stride = if family.model.variables.len() > LARGE_MODEL.0 || family.degeneracy.is_some() {
        LARGE_MODEL.1
    } else {
        1
    };
    for index in selection.cases.clone().step_by(stride) {
        let mut rng = seeded(selection.seed, &[2, number, index]);
        let case = Case::new(&family, &mut rng);
        let Some(subjects) = of_model.clone().or_else(|| Subjects::of_minibex(&case)) else {
            report.lock().unwrap().refused += 1;
            continue;
        };
        let replay = format!("{}:{number}:{index}", selection.seed);
        let runs = catch_unwind(AssertUnwindSafe(|| trial::run(&case, &subjects, &mut rng)))
            .unwrap_or_else(|_| panic!("the oracle itself fails on ORACLE_REPLAY={replay}"));
        report.lock().unwrap().add(&replay, &case, runs);
    }
}

#[test]
fn no_claim_is_refuted() {
    let selection = Selection::from_environment();
    let beside = |first: usize, stride: usize| {
        (selection.models.clone())
            .filter(move |number| number % stride == 0 && *number < FIRST_PROGRAM)
            .map(move |number| first + number)
    };
    let numbers = (selection.models.clone())
        .chain(beside(FIRST_PROGRAM, generate::MODELS_PER_PROGRAM))
        .chain(beside(
            generate::FIRST_WITH_FORMS,
            generate::MODELS_PER_WITH_FORMS,
        ))
        .chain(beside(FIRST_STRUCTURED, generate::MODELS_PER_STRUCTURED))
        .chain(beside(FIRST_SYSTEM, generate::MODELS_PER_SYSTEM));
    let (numbers, report) = (Mutex::new(numbers), Mutex::default());
    let next_number = || numbers.lock().unwrap().next();
    let work = || {
        std::iter::from_fn(next_number).for_each(|number| try_model(&selection, number, &report))
    };
    std::thread::scope(|scope| {
        for _ in 0..std::thread::available_parallelism().map_or(1, usize::from) {
            scope.spawn(work);
        }
    });
    let report = report.into_inner().unwrap();
    println!("{}", report.counts());
    let faults = report.faults();
    assert!(faults.is_empty(), "{faults}");
    if selection.is_full {
        assert_eq!(report.gaps(), [""; 0], "these were checked too little");
    }
}
