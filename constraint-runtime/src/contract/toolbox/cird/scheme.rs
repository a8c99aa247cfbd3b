//! The choices that CIRD leaves open, and their names.

use constraint_interval::affine::AffineArithmetic;
use std::fmt;

/// How CIRD narrows the nodes. At each solution, a node's form takes a value in the node's range.
///
/// The name that [`Display`](fmt::Display) writes stands first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Pruning {
    /// `backward`: narrows the ranges of each node's operands by its own.
    Backward,
    /// `rows`: solves each node's form for each of its symbols.
    Rows,
    /// `inverse`: solves the forms of the constraints together, by the inverse of their matrix.
    Inverse,
    /// `lp`: narrows the symbols by a linear program over the forms of the constraints.
    Lp,
    /// `node-lp`: the same over the forms of all nodes.
    NodeLp,
}

impl Pruning {
    /// Every one, in the order in which they run.
    pub const ALL: &[Self] = &[
        Self::Backward,
        Self::Rows,
        Self::Inverse,
        Self::Lp,
        Self::NodeLp,
    ];
}

impl fmt::Display for Pruning {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(match self {
            Self::Backward => "backward",
            Self::Rows => "rows",
            Self::Inverse => "inverse",
            Self::Lp => "lp",
            Self::NodeLp => "node-lp",
        })
    }
}

/// An instance of CIRD (Vu 2005, chapter 7): the forms that each node keeps beside its interval
/// range, and the ways of pruning by them.
///
/// Its name is `cird:` and then its parts with colons between them, as in
/// `cird:messine:backward:lp`. Without a form, the first part is `interval`.
///
/// ```
/// use constraint_runtime::Strategy;
/// use constraint_runtime::contractors::{AffineArithmetic, CirdScheme, Method, Pruning};
///
/// let scheme = CirdScheme::new(&[AffineArithmetic::Messine], &[Pruning::Backward, Pruning::Lp]);
/// let strategy = Strategy::from(Method::CirdWith(scheme));
/// assert_eq!(strategy.to_string(), "cird:messine:backward:lp");
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct CirdScheme {
    /// A bit for each.
    arithmetics: u32,
    prunings: u32,
}

impl CirdScheme {
    /// Order and repeats do not matter. Without [`Pruning::Backward`], the only nodes that prune
    /// are the constraints' own.
    pub const fn new(mut arithmetics: &[AffineArithmetic], mut prunings: &[Pruning]) -> Self {
        let mut own = Self {
            arithmetics: 0,
            prunings: 0,
        };
        while let [first, rest @ ..] = arithmetics {
            (own.arithmetics, arithmetics) = (own.arithmetics | 1 << *first as u32, rest);
        }
        while let [first, rest @ ..] = prunings {
            (own.prunings, prunings) = (own.prunings | 1 << *first as u32, rest);
        }
        own
    }

    pub(crate) fn named(name: &str) -> Option<Self> {
        let (mut arithmetics, mut prunings): (Vec<AffineArithmetic>, Vec<Pruning>) =
            Default::default();
        for word in name
            .strip_prefix("cird:")?
            .split(':')
            .filter(|&word| word != "interval")
        {
            match AffineArithmetic::ALL
                .iter()
                .find(|each| each.to_string() == word)
            {
                Some(&arithmetic) => arithmetics.push(arithmetic),
                None => prunings.push(*Pruning::ALL.iter().find(|each| each.to_string() == word)?),
            }
        }
        Some(Self::new(&arithmetics, &prunings))
    }

    pub(super) fn arithmetics(self) -> impl Iterator<Item = AffineArithmetic> {
        (AffineArithmetic::ALL.iter().copied())
            .filter(move |&each| self.arithmetics >> each as u32 & 1 == 1)
    }

    pub(super) fn has(self, pruning: Pruning) -> bool {
        self.prunings >> pruning as u32 & 1 == 1
    }
}

impl fmt::Display for CirdScheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut words: Vec<String> = self.arithmetics().map(|each| each.to_string()).collect();
        words.extend(words.is_empty().then(|| "interval".to_owned()));
        let prunings = Pruning::ALL.iter().filter(|&&each| self.has(each));
        words.extend(prunings.map(Pruning::to_string));
        f.pad(&format!("cird:{}", words.join(":")))
    }
}

impl fmt::Debug for CirdScheme {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "CirdScheme({self})")
    }
}
