//! Comparisons as constraints, of numbers and of arrays.

use super::value::{Tensor, entry_suffix};
use super::{Place, Reported, Unrolled, Unroller, Value};
use crate::checked::{ExprId, Formula, Relation, Unsatisfiable};
use crate::language::report::Certainty;
use crate::language::syntax::{Comparator, Syntax, SyntaxId};

/// One side of a comparison, with its value.
type Side = (SyntaxId, Unrolled<Tensor>);

/// One entry of a comparison.
struct Pair {
    name: Option<String>,
    place: Place,
    sides: [Value; 2],
}

impl<'a> Unroller<'a> {
    pub(super) fn constrain(&mut self, name: Option<&str>, condition: SyntaxId) -> Unrolled<()> {
        let message = match &self.tree[condition] {
            Syntax::Error => return Err(Reported),
            Syntax::Compare(first, links) => {
                let mut left: Side = self.side(*first);
                for &(comparison, node) in links {
                    let right: Side = self.side(node);
                    let _: Unrolled<()> =
                        self.compare_sides(name, [left, right.clone()], comparison);
                    left = right;
                }
                return Ok(());
            }
            Syntax::Within(nodes) => {
                let [left, right, tolerance] = nodes.map(|node| self.side(node).1);
                let operands: [Tensor; 3] = [left?, right?, tolerance?];
                let place: Place = self.tree.place_of(condition);
                let first: usize = self.builder.model().constraints.len();
                self.each_pair(name, place, &operands, &mut |unroller, pair, position| {
                    unroller.constrain_within(pair, nodes[2], operands[2].at(position))
                })?;
                self.note_chain([&operands[0], &operands[1]], Some(&operands[2]), first);
                return Ok(());
            }
            Syntax::All(parts) => {
                return parts
                    .iter()
                    .map(|&part| self.constrain(name, part))
                    .fold(Ok(()), Result::and);
            }
            Syntax::Any(parts) => return self.constrain_any(name, condition, parts),
            &Syntax::AtLeast(count, ref head, part) => {
                return self.constrain_at_least(name, condition, (count, head, part));
            }
            Syntax::Not(_) => "a constraint cannot have `!`: write the opposite comparison",
            _ => {
                "a constraint needs a relation: add `== 0`, or compare with `<=`, `>=`, `<` or `>`"
            }
        };
        Err(self.error_at(condition, message))
    }

    fn side(&mut self, node: SyntaxId) -> Side {
        // A part of a formula that has no value is merely false.
        match self.builder.is_in_formula() {
            true => (node, self.tensor(node)),
            false => (node, self.defined_tensor(node)),
        }
    }

    fn compare_sides(
        &mut self,
        name: Option<&str>,
        [(left_node, left), (right_node, right)]: [Side; 2],
        comparison: Comparator,
    ) -> Unrolled<()> {
        let place: Place = (self.tree.place_of(left_node)).to(self.tree.place_of(right_node));
        let (sides, first): ([Tensor; 2], usize) =
            ([left?, right?], self.builder.model().constraints.len());
        self.each_pair(name, place, &sides, &mut |unroller, pair, _| {
            if comparison == Comparator::Unequal {
                return unroller.constrain_unequal(pair);
            }
            if comparison != Comparator::Equal || pair.sides.iter().all(|side| side.is_real()) {
                return unroller.constrain_reals(pair, comparison);
            }
            let parts: [Pair; 2] = unroller.split(&pair);
            parts
                .into_iter()
                .try_for_each(|part| unroller.constrain_reals(part, comparison))
        })?;
        if comparison == Comparator::Equal {
            self.note_chain(sides.each_ref(), None, first);
        }
        Ok(())
    }

    /// Calls `add` with each entry of the first two `operands`, and its position.
    fn each_pair(
        &mut self,
        name: Option<&str>,
        place: Place,
        operands: &[Tensor],
        add: &mut dyn FnMut(&mut Self, Pair, usize) -> Unrolled<()>,
    ) -> Unrolled<()> {
        let dims: Vec<usize> = self.common_shape(place, "a comparison", operands)?;
        let name: Option<String> = name.map(|name| self.with_counters(name));
        (0..dims.iter().product()).try_for_each(|position| {
            let pair: Pair = Pair {
                name: name
                    .clone()
                    .map(|name| name + &entry_suffix(&dims, position)),
                place,
                sides: [0, 1].map(|side| operands[side].at(position)),
            };
            add(self, pair, position)
        })
    }

    /// `name` with the counters of the open loops as indices.
    pub(super) fn with_counters(&self, name: &str) -> String {
        let indices = self
            .counters
            .iter()
            .map(|(_, counter)| format!("[{counter}]"));
        name.to_owned() + &indices.collect::<String>()
    }

    /// One side is less than the other, or the reverse, in some part.
    fn constrain_unequal(&mut self, pair: Pair) -> Unrolled<()> {
        let mut ways: Vec<Formula> = Vec::new();
        for part in self.split(&pair) {
            let [left, right] = self.reals(&part)?;
            let residual: ExprId = self.builder.residual(left, right);
            self.periodic(pair.place, residual)?;
            for side in [residual, self.builder.neg(residual)] {
                ways.push(self.builder.below_zero(side));
            }
        }
        let formula: Formula = self.builder.any(&ways);
        self.require(pair.name, pair.place, formula)
    }

    /// The real parts, and the imaginary ones.
    fn split(&mut self, pair: &Pair) -> [Pair; 2] {
        let [left, right] = pair.sides.map(|side| self.complex(side));
        [(".re", [left.re, right.re]), (".im", [left.im, right.im])].map(|(suffix, sides)| Pair {
            name: pair.name.clone().map(|name| name + suffix),
            place: pair.place,
            sides: sides.map(Value::Expr),
        })
    }

    fn reals(&mut self, pair: &Pair) -> Unrolled<[ExprId; 2]> {
        match pair.sides.map(|side| self.as_real(side)) {
            [Some(left), Some(right)] => Ok([left, right]),
            _ => Err(self.error(
                pair.place,
                "complex numbers have no order: compare `re(z)`, `im(z)` or `abs(z)`",
            )),
        }
    }

    fn constrain_reals(&mut self, pair: Pair, comparison: Comparator) -> Unrolled<()> {
        let sides @ [left, right] = self.reals(&pair)?;
        let (small, large, relation) = match comparison {
            Comparator::Equal | Comparator::Unequal => (left, right, Relation::Zero),
            Comparator::AtMost => (left, right, Relation::NonPositive),
            Comparator::Less => (left, right, Relation::Negative),
            Comparator::AtLeast => (right, left, Relation::NonPositive),
            Comparator::Greater => (right, left, Relation::Negative),
        };
        let residual: ExprId = self.builder.residual(small, large);
        self.periodic(pair.place, residual)?;
        (self.builder.constrain(pair.name, residual, relation))
            .map_err(|Unsatisfiable| self.always_false(pair.place, sides))
    }

    fn constrain_within(&mut self, pair: Pair, node: SyntaxId, tolerance: Value) -> Unrolled<()> {
        let tolerance: ExprId = self.real(node, tolerance)?;
        if self.builder.decide(tolerance, Relation::Negative) == Some(true) {
            return Err(self.error_at(node, "a tolerance cannot be negative: give its size"));
        }
        self.periodic(self.tree.place_of(node), tolerance)?;
        if pair.sides.iter().all(|side| side.is_real()) {
            return self.constrain_band(pair, tolerance);
        }
        // The square around the disc follows from it, and gives the search its straight sides.
        for part in self.split(&pair) {
            self.constrain_band(part, tolerance)?;
        }
        let negated: Value = self.negate(pair.sides[1]);
        let difference: Value = self.add_all(&[pair.sides[0], negated]);
        let difference = self.complex(difference);
        let sides: [Value; 2] = [self.modulus(pair.place, difference), tolerance].map(Value::Expr);
        self.constrain_reals(Pair { sides, ..pair }, Comparator::AtMost)
    }

    fn constrain_band(&mut self, pair: Pair, tolerance: ExprId) -> Unrolled<()> {
        if self.builder.is_zero(tolerance) {
            return self.constrain_reals(pair, Comparator::Equal);
        }
        let sides @ [left, right] = self.reals(&pair)?;
        let residual: ExprId = self.builder.residual(left, right);
        self.periodic(pair.place, residual)?;
        (self
            .builder
            .constrain_within(pair.name, residual, tolerance))
        .map_err(|Unsatisfiable| self.always_false(pair.place, sides))
    }

    fn always_false(&mut self, place: Place, sides: [ExprId; 2]) -> Reported {
        let [left, right] = sides.map(|side| self.describe(side));
        let message: String = if self.data.is_given() {
            format!("this constraint is false for these sizes, as it compares {left} with {right}")
        } else {
            format!(
                "this constraint is always false, as it compares {left} with {right}: correct or remove it"
            )
        };
        self.error_of(Certainty::ForTheseSizes, place, &message)
    }

    /// A constant's value, for a message.
    pub(super) fn describe(&self, constant: ExprId) -> String {
        self.builder
            .as_constant(constant)
            .map(ToString::to_string)
            .unwrap_or_default()
    }
}
