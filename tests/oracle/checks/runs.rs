//! Asks the solver, within a budget of work.

use crate::case::Case;
use crate::claims::{Claim, Verdicts};
use crate::generate::Family;
use crate::settings::Settings;
use constraint_oracle::{Answer, Subject};
use constraint_runtime::{Error, Solver};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::rc::Rc;

const WORK: u64 = 300_000;
/// A search takes a second thread only after a million.
const WORK_FOR_TWO_THREADS: u64 = 4_000_000;
const STRUCTURED_WORK: u64 = 2_000_000;
const DEEP_WORK: u64 = 6_000_000;
/// What a side of a returned box costs to check.
const WORK_PER_SIDE: u64 = 10;
const NODES_TO_SHARE: u64 = 4;
const MOST_GROWTH: u64 = 8;
/// In Minibex the params are constants, so the reader sees an empty domain, a false constant
/// constraint or a division by 0. Any other error is a fault.
const REFUSALS: [&str; 3] = [
    "holds no real number",
    "holds no variable and is false",
    "this has no value",
];

/// A path that only this thread uses. Its file is removed when it is dropped.
struct Scratch(PathBuf);

impl Scratch {
    fn new(extension: &str) -> Self {
        let name = format!(
            "oracle-{}-{:?}.{extension}",
            std::process::id(),
            std::thread::current().id()
        );
        Self(Path::new(env!("CARGO_TARGET_TMPDIR")).join(name))
    }
}

impl Drop for Scratch {
    fn drop(&mut self) {
        let _ = std::fs::remove_file(&self.0);
    }
}

/// The ways in which the solver is given a model.
#[derive(Clone)]
pub struct Subjects {
    main: Rc<Subject>,
    /// The parsed form of a compiled model, which must give the same answers.
    twin: Option<Rc<Subject>>,
}

impl Subjects {
    /// For all cases of a model in the model language.
    pub fn of_model(family: &Family, number: usize) -> Self {
        let text = family.text();
        let parsed = Rc::new(
            constraint_oracle::parsed(&text).unwrap_or_else(|error| panic!("{error}\n{text}")),
        );
        match constraint_oracle::compiled(number) {
            Some(compiled) => Self {
                main: compiled.into(),
                twin: Some(parsed),
            },
            None => Self {
                main: parsed,
                twin: None,
            },
        }
    }

    pub fn is_compiled(&self) -> bool {
        self.twin.is_some()
    }

    /// For one case in Minibex, unless the reader has one of the [`REFUSALS`] for it.
    pub fn of_minibex(case: &Case<'_>) -> Option<Self> {
        let (file, text) = (Scratch::new("mbx"), case.text());
        std::fs::write(&file.0, &text).expect("the folder is Cargo's own");
        let is_refusal = |message: &String| REFUSALS.iter().any(|words| message.contains(words));
        match constraint_oracle::read(&file.0) {
            Ok(subject) => Some(Self {
                main: subject.into(),
                twin: None,
            }),
            Err(Error::InvalidModel { messages, .. }) if messages.iter().any(is_refusal) => None,
            Err(error) => panic!("{error}\n{text}"),
        }
    }
}

pub struct Run {
    pub settings: Settings,
    pub answer: Answer,
    pub verdicts: Verdicts,
    /// Whether it went on from the checkpoint of a search that a limit had stopped.
    pub is_resumed: bool,
}

fn ask(
    case: &Case<'_>,
    subject: &Subject,
    settings: &Settings,
    solver: &Solver,
) -> Result<Answer, String> {
    match catch_unwind(AssertUnwindSafe(|| {
        subject(&case.params, solver, settings.call)
    })) {
        Ok(Ok(answer)) => match answer
            .cover
            .iter()
            .flatten()
            .find(|(_, sides)| sides.iter().any(|side| side.is_empty()))
        {
            Some(found) => Err(format!("{found:?} has an empty side")),
            None => Ok(answer),
        },
        Ok(Err(Error::EmptyDomain { .. })) => Ok(Answer {
            cover: Some(Vec::new()),
            is_complete: true,
            ..Answer::default()
        }),
        Ok(Err(error)) => Err(error.to_string()),
        Err(panic) => {
            let message = panic
                .downcast_ref::<String>()
                .map(String::as_str)
                .or(panic.downcast_ref().copied());
            Err(format!("it panics: {}", message.unwrap_or_default()))
        }
    }
}

impl Run {
    pub fn new(case: &Case<'_>, subjects: &Subjects, settings: Settings) -> Self {
        let mut run = Self::within_budget(case, &subjects.main, &settings);
        if let Some(twin) = &subjects.twin {
            run.compare_with(case, twin);
        }
        if !run.verdicts.refuted.is_empty() {
            return run;
        }
        let mut last = run.settings.clone();
        if settings.threads > 1
            && (WORK_FOR_TWO_THREADS / 4..WORK_FOR_TWO_THREADS * 8).contains(&run.answer.work)
        {
            (last.threads, last.node_limit) =
                (settings.threads, last.node_limit.max(NODES_TO_SHARE));
        } else if !settings.resumes {
            return run;
        }
        let again = if settings.resumes {
            // The twin opens the file, if there is one.
            Self::resumed(
                case,
                [
                    &subjects.main,
                    subjects.twin.as_ref().unwrap_or(&subjects.main),
                ],
                last,
            )
        } else {
            Self::once(case, &subjects.main, last)
        };
        run.verdicts.refuted = again.verdicts.refuted;
        Self {
            verdicts: run.verdicts,
            ..again
        }
    }

    /// On one thread. Nodes differ in cost by factors of thousands, so this raises the node limit
    /// in steps, while the solver's own count of its work allows. Unlike a time limit, that
    /// repeats.
    fn within_budget(case: &Case<'_>, subject: &Subject, settings: &Settings) -> Self {
        let budget = if settings.is_deep || case.family.system.is_some() {
            DEEP_WORK
        } else if settings.threads == 1 && case.family.structure.is_some() {
            STRUCTURED_WORK
        } else if settings.threads == 1 {
            WORK
        } else {
            WORK_FOR_TWO_THREADS
        };
        let with = |node_limit| {
            Self::once(
                case,
                subject,
                Settings {
                    node_limit,
                    threads: 1,
                    ..settings.clone()
                },
            )
        };
        let mut run = with(1);
        while !run.answer.is_complete && run.verdicts.refuted.is_empty() {
            let sides = run.answer.cover.as_ref().map_or(0, Vec::len) * case.planted.len();
            let work = run.answer.work + WORK_PER_SIDE * sides as u64;
            let node_limit = (run.settings.node_limit * (budget / work.max(1)).min(MOST_GROWTH))
                .min(settings.node_limit);
            if node_limit <= run.settings.node_limit {
                break;
            }
            run = with(node_limit);
        }
        run
    }

    fn once(case: &Case<'_>, subject: &Subject, settings: Settings) -> Self {
        Self::of(ask(case, subject, &settings, &settings.solver()), settings)
    }

    fn resumed(case: &Case<'_>, [first, second]: [&Subject; 2], settings: Settings) -> Self {
        let file = Scratch::new("search");
        let solver = settings.solver().checkpoint(&file.0);
        let stopped = ask(
            case,
            first,
            &settings,
            &solver.clone().node_limit(settings.node_limit / 8 + 1),
        );
        let is_resumed = stopped.as_ref().is_ok_and(|answer| !answer.is_complete);
        Self {
            is_resumed,
            ..Self::of(
                stopped.and_then(|_| ask(case, second, &settings, &solver)),
                settings,
            )
        }
    }

    fn of(answer: Result<Answer, String>, settings: Settings) -> Self {
        let mut verdicts = Verdicts::default();
        verdicts.require(Claim::Returns, answer.is_ok(), || {
            answer.as_ref().err().cloned().unwrap_or_default()
        });
        Self {
            settings,
            answer: answer.unwrap_or_default(),
            verdicts,
            is_resumed: false,
        }
    }

    fn compare_with(&mut self, case: &Case<'_>, twin: &Subject) {
        let (own, other) = (
            &self.answer,
            ask(case, twin, &self.settings, &self.settings.solver()),
        );
        let is_same = other.as_ref().is_ok_and(|other| other == own);
        self.verdicts.require(Claim::SameAnswer, is_same, || {
            format!("compiled, it is {own:?}\nparsed, it is {other:?}")
        });
    }
}
