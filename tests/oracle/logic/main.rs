//! Disjunctions with equations, quantifiers and claims against brute force, on whole numbers and on
//! grids. `ORACLE_SEED` and `ORACLE_MODELS` choose the models.

mod formula;

use constraint_reference::model::{Expr, Model};
use constraint_reference::{Instance, Real, Truth};
use constraint_runtime::contractors::Method;
use constraint_runtime::prelude::*;
use constraint_runtime::{DynamicModel, PavingMethod};
use fastrand::Rng;
use formula::{Formula, Term, term};
use std::collections::BTreeMap;

const NODES: u64 = 150;
const BOXES_CHECKED: usize = 6;

struct Trial<'a> {
    text: String,
    instance: Instance<'a>,
    constraints: Vec<Formula>,
    claim: Formula,
    objective: Term,
    whole: Vec<bool>,
    /// The points of the grid that are solutions.
    solutions: Vec<Vec<f64>>,
    confirmed: &'a mut BTreeMap<&'static str, usize>,
}

fn exact(point: &[f64]) -> Vec<Real> {
    point.iter().copied().map(Real::of).collect()
}

fn enclosure(sides: &[Interval]) -> Vec<Real> {
    sides
        .iter()
        .map(|side| Real::of(side.inf()).hull(&Real::of(side.sup())))
        .collect()
}

fn is_inside(point: &[f64], sides: &[Interval]) -> bool {
    sides
        .iter()
        .zip(point)
        .all(|(side, &value)| side.contains(value))
}

impl Trial<'_> {
    fn truth(&self, place: &[Real]) -> Truth {
        Truth::all(
            self.constraints
                .iter()
                .map(|each| each.truth(&self.instance, place, 0)),
        )
    }

    fn check(&mut self, claim: &'static str, holds: bool, detail: impl std::fmt::Debug) {
        assert!(holds, "{claim} is refuted by {detail:?} in\n{}", self.text);
        *self.confirmed.entry(claim).or_default() += 1;
    }

    fn check_cover(&mut self, boxes: Vec<(Status, bool, Vec<Interval>)>, rng: &mut Rng) {
        for point in self.solutions.clone() {
            let holders = || boxes.iter().filter(|each| is_inside(&point, &each.2));
            self.check("covered", holders().count() > 0, &point);
            self.check(
                "listed once",
                holders().filter(|each| each.0 == Status::Unique).count() < 2,
                &point,
            );
        }
        let mut proved: Vec<_> = boxes.iter().filter(|each| each.1).collect();
        rng.shuffle(&mut proved);
        for (status, _, sides) in proved.into_iter().take(BOXES_CHECKED) {
            match status {
                Status::Inner => {
                    let corner: Vec<f64> = sides
                        .iter()
                        .map(|side| if rng.bool() { side.inf() } else { side.sup() })
                        .collect();
                    self.check(
                        "inner",
                        self.truth(&exact(&corner)) != Truth::False,
                        &corner,
                    );
                }
                Status::Unique => self.check_unique("unique", sides),
                _ => self.check(
                    "holds a solution",
                    self.truth(&enclosure(sides)) != Truth::False,
                    sides,
                ),
            }
        }
    }

    fn check_unique(&mut self, claim: &'static str, sides: &[Interval]) {
        let ends = [Interval::inf, Interval::sup]
            .map(|end| exact(&sides.iter().copied().map(end).collect::<Vec<_>>()));
        let has_two = ends[0] != ends[1] && ends.iter().all(|end| self.truth(end) == Truth::True);
        self.check(
            claim,
            !has_two && self.truth(&enclosure(sides)) != Truth::False,
            sides,
        );
    }

    fn check_optimum(&mut self, optimum: &Optimum<DynamicModel>) {
        let value = optimum.value().unwrap_or(Interval::EMPTY);
        let cost = |this: &Self, place: &[Real]| {
            this.instance
                .value(&this.objective.0, place)
                .map(|cost| cost.doubles())
        };
        for point in self.solutions.clone() {
            if let Ok([_, [_, most]]) = cost(self, &exact(&point)) {
                self.check("bound", value.inf() <= most, (&point, value));
            }
        }
        if let Some(best) = optimum.best() {
            self.check_unique("best", best.bounds());
            if let Ok([[least, _], _]) = cost(self, &enclosure(best.bounds())) {
                self.check("best cost", least <= value.sup(), (best.bounds(), value));
            }
        }
    }

    fn check_proof(&mut self, proof: &Proof<DynamicModel>) {
        let claim = |this: &Self, place: &[Real]| this.claim.truth(&this.instance, place, 0);
        let failing = self
            .solutions
            .iter()
            .find(|point| claim(self, &exact(point)) == Truth::False)
            .cloned();
        match proof.counterexample() {
            Some(found) => {
                let place = enclosure(found.bounds());
                self.check(
                    "refuted",
                    self.truth(&place) != Truth::False && claim(self, &place) != Truth::True,
                    found.bounds(),
                );
            }
            None if proof.verdict() == Verdict::Proved => {
                self.check("proved", failing.is_none(), &failing)
            }
            None => self.check("undecided", proof.remaining().len() > 0, proof),
        }
    }

    fn run(&mut self, model: &DynamicModel, rng: &mut Rng) {
        let solver = Solver::new().node_limit(NODES).threads(rng.usize(1..=2));
        let solver = match rng.choice(Method::ALL).filter(|_| rng.bool()) {
            Some(method) => solver.strategy((*method).into()),
            None => solver,
        };
        let roots = solver.solve(model).unwrap();
        let is_proved = |(index, root): (usize, constraint_runtime::Solution<'_, DynamicModel>)| {
            let holds = (root.status() != Status::Unknown || index < BOXES_CHECKED)
                && root.holds_a_solution();
            (root.status(), holds, root.bounds().to_vec())
        };
        self.check_cover(roots.iter().enumerate().map(is_proved).collect(), rng);
        let methods = [
            PavingMethod::Automatic,
            PavingMethod::Automatic,
            PavingMethod::Dmbc,
            PavingMethod::Uca6,
            PavingMethod::Uca6Plus,
        ];
        let paving = solver
            .clone()
            .precision(0.1)
            .paving_method(rng.choice(methods).unwrap())
            .remember_complements(rng.bool())
            .grid_dimensions(rng.usize(..4))
            .pave(model)
            .unwrap();
        let boxes = paving.iter().map(|each| {
            (
                each.status(),
                each.status() == Status::Inner,
                each.bounds().to_vec(),
            )
        });
        self.check_cover(boxes.collect(), rng);
        let optimum = if rng.bool() {
            solver.optimize(model)
        } else {
            solver.optimize_all(model)
        };
        self.check_optimum(&optimum.unwrap());
        self.check_proof(&solver.prove(model).unwrap());
    }

    fn grid(&self, rng: &mut Rng) -> Vec<Vec<f64>> {
        let mut points = vec![Vec::new()];
        for &is_whole in &self.whole {
            let values = (-8..=8)
                .step_by(if is_whole { 4 } else { 1 })
                .map(|quarters| f64::from(quarters) / 4.0);
            points = points
                .iter()
                .flat_map(|point| values.clone().map(|value| [point, &[value][..]].concat()))
                .collect();
        }
        rng.shuffle(&mut points);
        let has_block = self
            .constraints
            .iter()
            .any(|each| matches!(each, Formula::Block { .. }));
        points.truncate(if has_block { 25 } else { 150 });
        points
    }
}

fn setting(name: &str, default: u64) -> u64 {
    std::env::var(name).map_or(default, |text| text.parse().expect(name))
}

#[test]
fn no_claim_is_refuted() {
    let empty = Model {
        variables: Vec::new(),
        constraints: Vec::new(),
        objective: Expr::Pi,
        maximizes: false,
        output: Expr::Pi,
    };
    let (mut confirmed, models) = (BTreeMap::new(), setting("ORACLE_MODELS", 600));
    for number in 0..models {
        let rng = &mut Rng::with_seed(setting("ORACLE_SEED", 0) << 32 | number).fork();
        let whole: Vec<bool> = (0..rng.usize(1..=2)).map(|_| rng.u32(..3) == 0).collect();
        let (count, equations) = (whole.len(), rng.choice([0, 3, 8]).unwrap());
        let mut constraints = Vec::new();
        if number % 2 == 0 {
            constraints.push(Formula::block(rng, count, true));
        }
        for _ in 0..rng.usize(..2) + 1 - constraints.len() {
            let depth = rng.choice([0, 1, 1, 1, 2]).unwrap();
            constraints.push(Formula::plain(rng, count, depth, equations));
        }
        let depth = rng.u32(..2);
        let (claim, objective) = (Formula::plain(rng, count, depth, 1), term(rng, 0, count, 1));
        let declare = |(index, &is_whole)| {
            format!(
                "var x{index}{} in -2..=2;\n",
                if is_whole { ": int" } else { "" }
            )
        };
        let param = rng.choice([0.5, -1.0, 0.1]).unwrap();
        let text = format!(
            "// Model {number}, with p = {param}\nparam p;\n{}{}claim {};\nminimize {};",
            whole.iter().enumerate().map(declare).collect::<String>(),
            constraints
                .iter()
                .map(|each| each.statement(count) + "\n")
                .collect::<String>(),
            claim.condition(),
            objective.1
        );
        let mut model =
            DynamicModel::parse(&text).unwrap_or_else(|error| panic!("{error}\n{text}"));
        let spread = if rng.u32(..6) == 0 { 0.01 } else { 0.0 };
        model
            .set("p", Interval::new(param, param + spread).unwrap())
            .unwrap();
        let instance = Instance {
            model: &empty,
            params: vec![Real::of(param)],
            relaxation: None,
        };
        let mut trial = Trial {
            text,
            instance,
            constraints,
            claim,
            objective,
            whole,
            solutions: Vec::new(),
            confirmed: &mut confirmed,
        };
        trial.solutions = trial
            .grid(rng)
            .into_iter()
            .filter(|point| trial.truth(&exact(point)) == Truth::True)
            .collect();
        let outcome =
            std::panic::catch_unwind(std::panic::AssertUnwindSafe(|| trial.run(&model, rng)));
        assert!(outcome.is_ok(), "in\n{}", trial.text);
    }
    println!("{confirmed:?}");
    for claim in [
        "covered",
        "inner",
        "unique",
        "holds a solution",
        "bound",
        "best",
        "proved",
        "refuted",
    ] {
        assert!(confirmed[claim] >= 20, "{claim} was checked too little");
    }
}
