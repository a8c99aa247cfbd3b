//! All that the compiler hands to the runtime about a model.

use crate::constraint::Constraint;
use crate::logic::{Block, Condition, Failure};
use crate::node::Node;
use crate::rational::Rational;
use crate::shape::Shape;
use crate::step::Step;

/// The values of a variable.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// Real numbers. Every param is of this kind.
    Real,
    /// Whole numbers.
    Whole,
    /// Complex numbers, each of which is two scalars: its real part, and then its imaginary part.
    Complex,
    /// Points of the circle. Nothing in the model changes when one grows by a whole turn.
    Angle,
}

impl Kind {
    /// What the name of each scalar of one value ends with.
    #[inline]
    pub fn parts(self) -> &'static [&'static str] {
        match self {
            Self::Complex => &[".re", ".im"],
            _ => &[""],
        }
    }
}

/// A param or a variable as it was declared: a scalar or an array.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Declaration {
    /// The name as the user spelt it.
    pub name: String,
    /// Its values.
    pub kind: Kind,
    /// The array's sizes, outermost first; none for a scalar.
    pub dims: Vec<usize>,
}

impl Declaration {
    /// The number of its scalar entries.
    #[inline]
    pub fn entry_count(&self) -> usize {
        self.dims.iter().product::<usize>() * self.kind.parts().len()
    }

    /// Its kind, once for each scalar entry.
    #[inline]
    pub fn entry_kinds(&self) -> impl Iterator<Item = Kind> + use<> {
        std::iter::repeat_n(self.kind, self.entry_count())
    }

    /// The name of an entry, such as `u[3][0]` or `z[1].im`. Entries are counted row by row.
    #[inline]
    pub fn entry_name(&self, entry: usize) -> String {
        let (mut name, mut stride) = (self.name.clone(), self.entry_count());
        for size in &self.dims {
            stride /= size;
            name += &format!("[{}]", entry / stride % size);
        }
        name + self.kind.parts()[entry % stride]
    }

    /// The name of each entry.
    #[inline]
    pub fn entry_names(&self) -> impl Iterator<Item = String> {
        (0..self.entry_count()).map(|entry| self.entry_name(entry))
    }
}

/// A compiled model. It owns all its data.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Tables {
    /// The model's name.
    pub name: String,
    /// Names the model in what is saved.
    pub fingerprint: u128,
    /// The params, in the order of declaration.
    pub params: Vec<Declaration>,
    /// The variables, in the order of declaration.
    pub variables: Vec<Declaration>,
    /// The DAG.
    pub graph: Vec<Node>,
    /// The nodes that bound each scalar variable below and above.
    pub domains: Vec<[Option<usize>; 2]>,
    /// The shapes of the steps, each once.
    pub shapes: Vec<Shape>,
    /// The steps, each after those that it reads.
    pub steps: Vec<Step>,
    /// The node of each constant of each step, in order.
    pub constants: Vec<u32>,
    /// The constraints, in the order of the source.
    pub constraints: Vec<Constraint>,
    /// The slot to minimise, which is the negated objective if `maximizes`.
    pub objective: Option<usize>,
    /// Whether the user maximises.
    pub maximizes: bool,
    /// The name and the slot of each output.
    pub outputs: Vec<(String, usize)>,
    /// The constant nodes that are rational but no doubles, ascending.
    pub fractions: Vec<(usize, Rational)>,
    /// The parts of disjunctions and of claims, each after its own parts.
    pub conditions: Vec<Condition>,
    /// Every way in which a claim can fail. `None` if there is no claim.
    pub failures: Option<Vec<Failure>>,
    /// What stands under `exists` and `forall`, as a model of its own with the same params and
    /// shapes. Its first variables are those of this one, and the bound ones follow.
    pub quantified: Option<Box<Tables>>,
    /// A model with the same variables, params and shapes, whose constraints are easier and hold at
    /// every solution of this one.
    pub implied: Option<Box<Tables>>,
    /// In a quantified model, the blocks that share out its constraints, each after those inside
    /// it. The last holds the outermost ones, and binds nothing.
    pub blocks: Vec<Block>,
}

impl Tables {
    /// The node of the graph that a slot holds.
    #[inline]
    pub fn node_of(&self, slot: usize) -> usize {
        slot.checked_sub(self.domains.len())
            .map_or(slot, |step| self.steps[step].node as usize)
    }

    /// The number of slots: one for each scalar variable and each step.
    #[inline]
    pub fn slot_count(&self) -> usize {
        self.domains.len() + self.steps.len()
    }
}
