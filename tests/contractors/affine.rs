//! CIRD as a scheme: its affine arithmetics, its prunings, and what a user's contractor sees.

use crate::{assert_near, contract, interval, model_of};
use constraint_runtime::contractors::AffineArithmetic;
use constraint_runtime::{
    Affine, Context, Contractor, Evaluator, Model, Outcome, Strategy, prelude::*,
};

model! {
    /// Example 7.1 of Vu (2005). Its one solution is (1, 1).
    struct Example {
        var x in 1..=3;
        var y in 1..=9;
        x^2 - 2 * x * y + sqrt(y) == 0;
        4 * x + 3 * x * y + 2 * sqrt(y) <= 9;
    }
}

fn forms(model: &impl Model, arithmetic: AffineArithmetic) -> Vec<Affine> {
    let mut evaluator = Evaluator::new(model).unwrap();
    evaluator
        .affine_forms(arithmetic, &evaluator.domain())
        .unwrap()
}

/// What a form leaves open, once the variables are known.
fn error(form: &Affine, variables: usize) -> f64 {
    let others = form.terms().filter(|term| term.0 >= variables);
    form.error() + others.map(|term| term.1.abs()).sum::<f64>()
}

#[test]
fn every_arithmetic_gives_the_forms_of_the_thesis() {
    let model = model_of! { var x in 1..=3; var y in 1..=9; x^2 == 0; x * y == 0; 3 >= sqrt(y); };
    let expected = [
        [4.5, 4.0, 0.0, 0.5],
        [10.0, 5.0, 8.0, 4.0],
        [-0.875, 0.0, 1.0, 0.125],
    ];
    for &arithmetic in AffineArithmetic::ALL {
        for (form, expected) in forms(&model, arithmetic).iter().zip(expected) {
            let found = [
                form.center(),
                form.coefficient(0),
                form.coefficient(1),
                error(form, 2),
            ];
            assert!(
                found
                    .iter()
                    .zip(expected)
                    .all(|(a, b)| (a - b).abs() < 1e-9),
                "{arithmetic}: {form}"
            );
        }
    }
}

/// Section 5.4.2: Vu's product is as tight as Kolev's of 2001, and tighter than that of 2002.
#[test]
fn the_products_compare_as_the_thesis_says() {
    // With `a = 2 + ε + δ` and `b = 3 + ε - δ`, the products of symbols are `ε² - δ²` and two more.
    let model = model_of! { var x in -1..=1; var y in -1..=1; (2 + x + y) * (3 + x - y) == 0; };
    for &arithmetic in AffineArithmetic::ALL {
        let expected = if arithmetic == AffineArithmetic::Kolev2002 {
            4.0
        } else {
            3.0
        };
        let found = error(&forms(&model, arithmetic)[0], 2);
        assert!((found - expected).abs() < 1e-9, "{arithmetic}: {found}");
    }
}

#[test]
fn only_standard_forms_cancel_an_error_between_constraints() {
    let model = model_of! {
        var x in -1..=1;
        var y in -1..=1;
        var z in -1..=1;
        sin(9 * x * y) + z + x == 0;
        sin(9 * x * y) - z + x == 0;
    };
    let width = |strategy| contract(&model, strategy).unwrap()[2].wid();
    assert!(width("cird:standard:lp") < 1e-9 && width("cird:standard:inverse") < 1e-9);
    assert!(width("cird:revised:lp") > 1.0);
}

#[test]
fn each_pruning_adds_to_the_last() {
    // Evaluation narrows nothing, and one pass down the graph solves the example.
    assert_near(
        contract(&Example::new(), "cird:interval"),
        &[[1.0, 3.0], [1.0, 9.0]],
        0.0,
    );
    assert_near(
        contract(&Example::new(), "cird:interval:backward"),
        &[[1.0; 2]; 2],
        1e-9,
    );
    // Intervals lose that both terms grow together.
    let bent = model_of! { var x in -0.5..=0.5; exp(x) - sin(x) + x / 2 == 1; };
    assert!(contract(&bent, "cird:interval:backward").unwrap()[0].wid() > 0.5);
    assert_near(contract(&bent, "cird:revised:rows"), &[[0.0; 2]], 1e-9);
    // Neither row says anything alone.
    let cross = model_of! { var x in -1..=1; var y in -1..=1; x + y == 0; x - y == 0; };
    assert_near(
        contract(&cross, "cird:revised:rows"),
        &[[-1.0, 1.0]; 2],
        0.0,
    );
    assert_near(contract(&cross, "cird:revised:lp"), &[[0.0; 2]; 2], 1e-9);
    // Only the sums inside the constraints are linear enough.
    let inside =
        model_of! { var x in -4..=4; var y in -4..=4; (x + y)^4 <= 0.0001; (x - y)^4 <= 0.0001; };
    assert!(contract(&inside, "cird:revised:backward:lp").unwrap()[0].wid() > 7.0);
    assert_near(
        contract(&inside, "cird:revised:backward:node-lp"),
        &[[-0.1, 0.1]; 2],
        1e-9,
    );
}

#[test]
fn schemes_are_read_in_any_order_and_bad_ones_refused() {
    let name = |text: &str| text.parse::<Strategy>().map(|own| own.to_string()).ok();
    assert_eq!(
        name("cird:lp:messine:interval:kolev-2002:lp").unwrap(),
        "cird:kolev-2002:messine:lp"
    );
    assert_eq!(
        ["cird:", "cird:hansen", "cird:lp:", "domination-"].map(name),
        [None, None, None, None]
    );
}

/// Kolev (1998): the operator is the hull of the linear enclosure, and converges with order two.
#[test]
fn kolevs_operator_gives_its_known_image_and_converges_quadratically() {
    // On [1, 2], x² lies in 3 x + [-2.25, -2].
    let root = model_of! { var x in 1..=2; x^2 == 2; };
    assert_near(contract(&root, "kolev"), &[[4.0 / 3.0, 4.25 / 3.0]], 1e-12);
    let separable = model_of! { var x; var y; x^2 + y^2 == 5; exp(x - 1) - y^3 == -7; };
    let mut evaluator = Evaluator::new(&separable).unwrap();
    for radius in [1e-1, 1e-2, 1e-3, 1e-4] {
        let bounds = [1.0, 2.0].map(|at| interval(at - radius, at + radius / 2.0));
        let image = crate::contract_box(&mut evaluator, "kolev", &bounds).unwrap();
        assert!(image[0].contains(1.0) && image[1].contains(2.0));
        assert!(
            image.iter().all(|side| side.wid() < 3.0 * radius * radius),
            "{image:?}"
        );
    }
}

/// Solves each node's form for each of its variables.
#[derive(Clone)]
struct ByForms;

impl Contractor for ByForms {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        let Some(nodes) = context.nodes(AffineArithmetic::Revised, bounds).unwrap() else {
            return Outcome::Empty;
        };
        let variables: Vec<_> = (0..bounds.len())
            .map(|index| Affine::variable(index, bounds[index]))
            .collect();
        for (_, range, form) in nodes {
            for (variable, coefficient) in form.terms() {
                let slope = coefficient / variables[variable].coefficient(variable);
                let rest = (&form - &variables[variable] * slope).range();
                bounds[variable] =
                    bounds[variable].intersection((range - rest) / interval(slope, slope));
            }
        }
        Outcome::Kept
    }
}

#[test]
fn a_contractor_of_ones_own_prunes_by_ranges_and_forms() {
    let model = model_of! { var x in -0.5..=0.5; exp(x) - sin(x) + x / 2 == 1; };
    let mut evaluator = Evaluator::new(&model).unwrap();
    let strategy = Strategy::custom(ByForms).fixed_point();
    assert_near(
        evaluator
            .contract_with(&strategy, &evaluator.domain())
            .unwrap(),
        &[[0.0; 2]],
        1e-9,
    );
    assert_eq!(
        evaluator.contract_with(&strategy, &[interval(0.2, 0.21)]),
        Ok(None)
    );
    let roots = Solver::new()
        .strategy(strategy)
        .solve(&Example::new())
        .unwrap();
    assert!(
        roots
            .iter()
            .any(|root| root.bounds().iter().all(|side| side.contains(1.0)))
    );
}
