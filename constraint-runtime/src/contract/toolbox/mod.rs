//! The pruning methods of the literature, each by itself.

use super::combinators::FixedPoint;
use super::{Context, Contractor, Outcome};
use constraint_interval::Interval;
use std::fmt;

/// A pruning method. Convert it to a [`Strategy`](crate::Strategy) to use it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Method {
    /// `fbpd`: forward-backward propagation on the whole DAG.
    Fbpd,
    /// `cird`: propagation and a linear program over affine forms, to a fixed point.
    Cird,
}

impl Method {
    /// Every method.
    pub const ALL: &[Self] = &[Self::Fbpd, Self::Cird];

    pub(super) fn named(name: &str) -> Option<Self> {
        Self::ALL.iter().copied().find(|method| method.to_string() == name)
    }

    pub(super) fn contractor(self) -> Box<dyn Contractor> {
        match self {
            Self::Fbpd => Box::new(Stateless(fbpd)),
            Self::Cird => Box::new(FixedPoint::new(Box::new(Stateless(cird)))),
        }
    }
}

impl fmt::Display for Method {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Fbpd => "fbpd",
            Self::Cird => "cird",
        })
    }
}

struct Stateless(fn(&mut [Interval], &mut Context) -> bool);

impl Contractor for Stateless {
    fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> Outcome {
        Outcome::kept_if(self.0(bounds, context))
    }
}

fn fbpd(bounds: &mut [Interval], context: &mut Context) -> bool {
    context.propagator.contract(&mut context.problem, bounds)
}

fn cird(bounds: &mut [Interval], context: &mut Context) -> bool {
    let Context { problem, propagator, relaxation, .. } = context;
    let is_kept =
        propagator.contract(problem, bounds) && relaxation.tighten(problem, propagator) && propagator.run(problem);
    bounds.copy_from_slice(propagator.bounds(problem));
    is_kept
}
