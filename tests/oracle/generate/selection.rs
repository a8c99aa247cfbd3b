//! Which models and cases a run covers.

use std::ops::Range;

const MODELS: usize = 300;
const COMPILED: usize = 37;
const CASES: usize = 3;

pub struct Selection {
    pub seed: u64,
    pub models: Range<usize>,
    /// The models that go through the macro too. A replay compiles its model if a full run would.
    pub compiled: Range<usize>,
    /// Those of each model.
    pub cases: Range<usize>,
    /// Whether the ordinary models are skipped.
    pub is_degenerate_only: bool,
    /// Whether only the models with forms are tried.
    pub is_forms_only: bool,
    /// Whether only those with a structure are.
    pub is_structured_only: bool,
    /// Whether only the square systems of special forms are.
    pub is_systems_only: bool,
    /// Whether it is at least as large as the default, and so must cover every feature.
    pub is_full: bool,
}

fn number(name: &str, text: &str) -> usize {
    text.parse()
        .unwrap_or_else(|_| panic!("{name} has `{text}` in place of a whole number"))
}

fn setting(name: &str, default: usize) -> usize {
    std::env::var(name).map_or(default, |text| number(name, &text))
}

impl Selection {
    pub fn from_environment() -> Self {
        let compiled = setting("ORACLE_COMPILED", COMPILED);
        if let Ok(text) = std::env::var("ORACLE_REPLAY") {
            let parts: Vec<usize> = text
                .split(':')
                .map(|part| number("ORACLE_REPLAY", part))
                .collect();
            let [seed, model, case] = parts[..] else {
                panic!("ORACLE_REPLAY must be seed:model:case")
            };
            return Self {
                seed: seed as u64,
                models: model..model + 1,
                compiled: model..compiled.min(model + 1),
                cases: case..case + 1,
                is_degenerate_only: false,
                is_forms_only: false,
                is_structured_only: false,
                is_systems_only: false,
                is_full: false,
            };
        }
        let (models, cases) = (
            setting("ORACLE_MODELS", MODELS),
            setting("ORACLE_CASES", CASES),
        );
        assert!(
            models > 0 && cases > 0,
            "the oracle needs a model and a case"
        );
        let is_degenerate_only = setting("ORACLE_DEGENERATE", 0) > 0;
        let is_forms_only = setting("ORACLE_FORMS", 0) > 0;
        let is_structured_only = setting("ORACLE_STRUCTURED", 0) > 0;
        let is_systems_only = setting("ORACLE_SYSTEMS", 0) > 0;
        Self {
            seed: setting("ORACLE_SEED", 0) as u64,
            models: 0..models,
            compiled: 0..compiled.min(models),
            cases: 0..cases,
            is_degenerate_only,
            is_forms_only,
            is_structured_only,
            is_systems_only,
            is_full: !is_degenerate_only
                && !is_forms_only
                && !is_structured_only
                && !is_systems_only
                && models >= MODELS
                && compiled >= COMPILED
                && cases >= CASES,
        }
    }
}
