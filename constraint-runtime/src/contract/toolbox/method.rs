//! The list of methods, their names, and how each is put together.

use super::acid::{self, Acid};
use super::centred::{CenteredForm, Expansion};
use super::chaotic::{Chaotic, FairOrder};
use super::cird::{CirdScheme, Pruning, Round};
use super::domination::Domination;
use super::operators::NewtonOperators;
use super::polytope::Polytope;
use super::primitives::Primitives;
use super::ranges::{narrow, roots};
use super::revise::{Reviser, Revision};
use super::slicing::{FINEST, Slicer};
use crate::contract::combinators::FixedPoint;
use crate::contract::linearized::Operator;
use crate::contract::{Context, Contractor, Outcome, Pruner};
use constraint_interval::Interval;
use constraint_interval::affine::AffineArithmetic;
use std::fmt;

/// How often kB halves a side in the search for its outermost slices.
const KB_LEVELS: u32 = 4;
/// Kolev's operator, as (3.115) in Vu (2005) has it.
const KOLEV: CirdScheme = CirdScheme::new(&[AffineArithmetic::Standard], &[Pruning::Inverse]);

/// A pruning method. Convert it to a [`Strategy`](crate::Strategy) to use it.
///
/// Each is sound on every model, and does nothing where it does not apply. Those that iterate stop
/// once a round gains little. The name that [`Display`](fmt::Display) writes and a strategy parses
/// stands first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// `hc3`, `hc3-stack`, `hc3-random`: chaotic iteration over the primitive constraints, one for
    /// each operation, to their common fixed point. Slow convergence is cut off.
    Hc3(FairOrder),
    /// `structured`: one sweep up the primitive constraints and one down (van Emden 2001).
    Structured,
    /// `hc4`: evaluates and projects one constraint at a time. Constraints share nothing but the
    /// variables.
    Hc4,
    /// `fbpd`: forward-backward propagation on the whole DAG, which keeps the ranges of shared
    /// subexpressions.
    Fbpd,
    /// `bc3`: for each constraint and variable, cuts off the outer slices that evaluation refutes,
    /// down to a 64th.
    Bc3,
    /// `bc4`: HC4, with BC3's slices for a variable that occurs more than once in a constraint.
    Bc4,
    /// `functional-box`: cuts off the outer slices that evaluating the system refutes, down to the
    /// precision.
    FunctionalBox,
    /// `relational-box`: cuts off the outer slices that propagating the system refutes, down to the
    /// precision.
    RelationalBox,
    /// `probing`: propagates each half of each side on trial, and drops those that fail.
    Probing,
    /// `2b`, `3b`, `4b`, …: cuts off the outer slices that (k-1)B refutes, down to a 16th. For a k
    /// of 2 or less it is FBPD. The cost grows exponentially with k.
    Kb(u8),
    /// `3bcid`: shaves each variable, and narrows all others to the hull of the surviving slices.
    Cid,
    /// `acid`: 3BCID on as many variables as have lately been worth it (Neveu, Trombettoni and
    /// Araya 2015).
    Acid,
    /// `gauss-seidel`: solves each constraint's mean-value form for its steepest variable, without
    /// preconditioning.
    GaussSeidel,
    /// `krawczyk`: one step of Krawczyk's operator, if the equations are as many as the real
    /// unknowns. On a large sparse system it is the next method.
    Krawczyk,
    /// `hansen-sengupta`: likewise, one preconditioned Gauss-Seidel sweep.
    HansenSengupta,
    /// `newton`: likewise, one interval Newton step, if the Jacobian is proved regular. The box may
    /// be unbounded.
    Newton,
    /// `mean-value`, `slope`, `taylor`, `mixed`: solves each constraint's form for each of its
    /// variables.
    Centred(CenteredForm),
    /// `range-test`: discards a box on which evaluation refutes a constraint. Like the next three,
    /// it narrows nothing.
    RangeTest,
    /// `lipschitz-test`: discards a box if a constraint is further off at the centre than its
    /// slopes can make up.
    LipschitzTest,
    /// `taylor-test`: discards a box on which a second-order Taylor form refutes a constraint.
    TaylorTest,
    /// `lp-test`: discards a box on which the affine forms of the constraints have no common
    /// solution.
    LpTest,
    /// `mccormick`: narrows to the hull of a linear program with McCormick's rows for products,
    /// squares and quotients. It is skipped on a model of more than 1000 variables and operations.
    McCormick,
    /// `corner-taylor`: FBPD and a linear program over first-order expansions at two opposite
    /// corners, to a fixed point (Araya, Trombettoni and Neveu 2012).
    CornerTaylor,
    /// `cird`: FBPD and a linear program over affine forms, to a fixed point (Vu 2005).
    Cird,
    /// `cird:messine:backward:lp`, …: CIRD with the forms and prunings of your choice, to a fixed
    /// point.
    CirdWith(CirdScheme),
    /// `structured-box`: like `relational-box`, but each trial is cut short after one sweep up and
    /// one down (van Emden 2001).
    StructuredBox,
    /// `adapted-box`: the same, with slices that stay coarse while other sides are wide.
    AdaptedBox,
    /// `domination-1`, `domination-2`, …: discards a box by the Taylor terms below this order, up
    /// to 8, and a dominating series for the rest (Georg 2003). It applies to sums and products of
    /// `exp`, `sin`, `cos`, `sinh` and `cosh`, and is `range-test` on other constraints.
    Domination(u8),
    /// `rectangular`: one preconditioned Gauss-Seidel sweep over the mean-value forms of all
    /// equations and inequalities, however many. It does not precondition above some 200 of each.
    Rectangular,
    /// `quad`: `mccormick` with rows for all whole powers too, to a fixed point.
    Quad,
    /// `kolev`: one step of Kolev's operator, which encloses each constraint between two parallel
    /// planes and inverts their matrix. It has the limit of `rectangular`.
    Kolev,
}

impl Method {
    /// Every method, with a few standing for those that take a choice.
    pub const ALL: &[Self] = &[
        Self::Hc3(FairOrder::Queue),
        Self::Hc3(FairOrder::Stack),
        Self::Hc3(FairOrder::Random),
        Self::Structured,
        Self::Hc4,
        Self::Fbpd,
        Self::Bc3,
        Self::Bc4,
        Self::FunctionalBox,
        Self::RelationalBox,
        Self::Probing,
        Self::Kb(3),
        Self::Cid,
        Self::Acid,
        Self::GaussSeidel,
        Self::Krawczyk,
        Self::HansenSengupta,
        Self::Newton,
        Self::Centred(CenteredForm::MeanValue),
        Self::Centred(CenteredForm::Slope),
        Self::Centred(CenteredForm::Taylor),
        Self::RangeTest,
        Self::LipschitzTest,
        Self::TaylorTest,
        Self::LpTest,
        Self::McCormick,
        Self::CornerTaylor,
        Self::Cird,
        Self::cird_with(
            &[AffineArithmetic::Messine, AffineArithmetic::Kolev2002],
            Pruning::Rows,
        ),
        Self::cird_with(
            &[AffineArithmetic::Revised, AffineArithmetic::Kolev],
            Pruning::Lp,
        ),
        Self::cird_with(
            &[AffineArithmetic::Standard, AffineArithmetic::KolevFast],
            Pruning::NodeLp,
        ),
        Self::StructuredBox,
        Self::AdaptedBox,
        Self::Domination(3),
        Self::Rectangular,
        Self::Centred(CenteredForm::Mixed),
        Self::Quad,
        Self::Kolev,
    ];

    const fn cird_with(arithmetics: &[AffineArithmetic], pruning: Pruning) -> Self {
        Self::CirdWith(CirdScheme::new(arithmetics, &[Pruning::Backward, pruning]))
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        let kb = name
            .strip_suffix('b')
            .and_then(|k| k.parse().ok())
            .map(Self::Kb);
        Self::ALL
            .iter()
            .copied()
            .find(|method| method.to_string() == name)
            .or(kb)
            .or_else(|| {
                name.strip_prefix("domination-")?
                    .parse()
                    .ok()
                    .map(Self::Domination)
            })
            .or_else(|| CirdScheme::named(name).map(Self::CirdWith))
    }

    pub(crate) fn pruner(self) -> Pruner {
        let repeated = |inner| Pruner::new(FixedPoint::new(inner));
        let sliced = |inner: Self, levels| {
            repeated(with(Slicer::new(inner.pruner(), levels), Slicer::contract))
        };
        let operator = |operator| {
            with(NewtonOperators::default(), move |own, b, c| {
                own.contract(operator, b, c)
            })
        };
        let test = |form| {
            with(Expansion::default(), move |own, b, c| {
                own.admits(form, b, c)
            })
        };
        let round = |scheme| with(Round::new(scheme), Round::contract);
        match self {
            Self::Hc3(order) => with(Chaotic::new(order), Chaotic::contract),
            Self::Structured => with(Primitives::default(), Primitives::contract),
            Self::Hc4 => with(Reviser::new(Revision::Hull), Reviser::contract),
            Self::Fbpd | Self::Kb(..=2) => {
                with((), |(), bounds, context| context.propagate(bounds))
            }
            Self::Bc3 => with(Reviser::new(Revision::Slices), Reviser::contract),
            Self::Bc4 => with(Reviser::new(Revision::Both), Reviser::contract),
            Self::FunctionalBox => sliced(Self::RangeTest, FINEST),
            Self::RelationalBox => sliced(Self::Fbpd, FINEST),
            Self::Probing => sliced(Self::Fbpd, 1),
            Self::Kb(k) => sliced(Self::Kb(k - 1), KB_LEVELS),
            Self::Cid => with((), |(), bounds, context| acid::shave_all(bounds, context)),
            Self::Acid => Pruner::new(Acid::default()),
            Self::GaussSeidel => with(Expansion::default(), Expansion::gauss_seidel),
            Self::Krawczyk => operator(Operator::Krawczyk),
            Self::HansenSengupta => operator(Operator::HansenSengupta),
            Self::Newton => operator(Operator::Newton),
            Self::Centred(form) => with(Expansion::default(), move |own, b, c| {
                own.contract(form, b, c)
            }),
            Self::RangeTest => with((), |(), bounds, context| range_test(bounds, context)),
            Self::LipschitzTest => test(CenteredForm::MeanValue),
            Self::TaylorTest => test(CenteredForm::Taylor),
            Self::LpTest => with((), |(), bounds, context| lp_test(bounds, context)),
            Self::McCormick => with(Polytope::default(), Polytope::mccormick),
            Self::CornerTaylor => repeated(with(Polytope::default(), |own, b, c| {
                c.propagate(b) && own.corners(b, c)
            })),
            Self::Cird => repeated(with((), |(), bounds, context| cird(bounds, context))),
            Self::CirdWith(scheme) => repeated(round(scheme)),
            Self::StructuredBox => sliced(Self::Structured, FINEST),
            Self::AdaptedBox => repeated(with(
                Slicer::adapted(Self::Structured.pruner()),
                Slicer::contract,
            )),
            Self::Domination(order) => with(Domination::new(order), Domination::admits),
            Self::Rectangular => with(Expansion::default(), Expansion::rectangular),
            Self::Quad => repeated(with(Polytope::default(), Polytope::quad)),
            Self::Kolev => round(KOLEV),
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Hc3(FairOrder::Queue) => "hc3",
            Self::Hc3(FairOrder::Stack) => "hc3-stack",
            Self::Hc3(FairOrder::Random) => "hc3-random",
            Self::Structured => "structured",
            Self::Hc4 => "hc4",
            Self::Fbpd => "fbpd",
            Self::Bc3 => "bc3",
            Self::Bc4 => "bc4",
            Self::FunctionalBox => "functional-box",
            Self::RelationalBox => "relational-box",
            Self::Probing => "probing",
            Self::Kb(k) => return f.pad(&format!("{k}b")),
            Self::Cid => "3bcid",
            Self::Acid => "acid",
            Self::GaussSeidel => "gauss-seidel",
            Self::Krawczyk => "krawczyk",
            Self::HansenSengupta => "hansen-sengupta",
            Self::Newton => "newton",
            Self::Centred(CenteredForm::MeanValue) => "mean-value",
            Self::Centred(CenteredForm::Slope) => "slope",
            Self::Centred(CenteredForm::Taylor) => "taylor",
            Self::RangeTest => "range-test",
            Self::LipschitzTest => "lipschitz-test",
            Self::TaylorTest => "taylor-test",
            Self::LpTest => "lp-test",
            Self::McCormick => "mccormick",
            Self::CornerTaylor => "corner-taylor",
            Self::Cird => "cird",
            Self::CirdWith(scheme) => return scheme.fmt(f),
            Self::StructuredBox => "structured-box",
            Self::AdaptedBox => "adapted-box",
            Self::Domination(order) => return f.pad(&format!("domination-{order}")),
            Self::Rectangular => "rectangular",
            Self::Centred(CenteredForm::Mixed) => "mixed",
            Self::Quad => "quad",
            Self::Kolev => "kolev",
        })
    }
}

/// The contractor that runs `prune` in a `workspace`, which learns nothing from one box for the
/// next.
fn with<W, F>(workspace: W, prune: F) -> Pruner
where
    W: Send + 'static,
    F: Fn(&mut W, &mut [Interval], &mut Context) -> bool + Send + 'static,
{
    struct With<W, F>(W, F);

    impl<W: Send, F: Fn(&mut W, &mut [Interval], &mut Context) -> bool + Send> Contractor
        for With<W, F>
    {
        fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
            Outcome::kept_if(self.1(&mut self.0, bounds, context))
        }
    }

    Pruner::new(With(workspace, prune))
}

fn cird(bounds: &mut [Interval], context: &mut Context) -> bool {
    let Context {
        problem,
        propagator,
        relaxation,
        ..
    } = context;
    let is_kept = propagator.contract(problem, bounds)
        && relaxation.tighten(problem, propagator)
        && propagator.run(problem);
    if is_kept {
        bounds.copy_from_slice(propagator.bounds(problem));
    }
    is_kept
}

/// Leaves the roots' values, met with their limits, in the context's evaluation.
fn range_test(bounds: &[Interval], context: &mut Context) -> bool {
    let Context {
        problem,
        evaluation,
        ..
    } = context;
    evaluation.evaluate(&problem.system, &problem.scope, bounds);
    problem.meter.spend(problem.scope.work);
    roots(problem).all(|(slot, limit)| narrow(problem, &mut evaluation.values, slot, limit))
}

fn lp_test(bounds: &[Interval], context: &mut Context) -> bool {
    if !range_test(bounds, context) {
        return false;
    }
    let Context {
        problem,
        evaluation,
        relaxation,
        ..
    } = context;

    let is_feasible =
        relaxation.load(problem, &evaluation.values) && relaxation.program.simplex.check_feasible();
    relaxation.program.charge(&mut problem.meter);
    is_feasible
}
