//! Linear algebra on arrays of numbers, written out entry by entry.

use std::collections::HashMap;

use constraint_interval::Function;

use super::value::{Tensor, describe_shape};
use super::{Place, Reported, Unrolled, Unroller, Value};
use crate::checked::ExprId;
use crate::language::builtin::{ArrayFunction, Builtin};

/// The determinant keeps its sets of columns in one word.
const LARGEST_DETERMINANT: usize = 64;

fn number(value: Value) -> Tensor {
    Tensor {
        dims: Vec::new(),
        entries: vec![value],
    }
}

impl Unroller<'_> {
    /// `a * b`: a multiple if either is a number, and else the matrix product. A vector is a column
    /// on the right. On the left it is a row, unless the other has one row.
    pub(super) fn matrix_product(
        &mut self,
        place: Place,
        a: Tensor,
        b: Tensor,
    ) -> Unrolled<Tensor> {
        let (inner, dims): (usize, Vec<usize>) = match (&a.dims[..], &b.dims[..]) {
            ([], _) | (_, []) => {
                let mut multiply =
                    |unroller: &mut Self, pair: &[Value]| Ok(unroller.times(pair[0], pair[1]));
                return self.entrywise((place, "`*`"), &[a, b], &mut multiply);
            }
            (&[rows, inner], &[other, columns]) if inner == other => (inner, vec![rows, columns]),
            (&[rows, inner], &[other]) if inner == other => (inner, vec![rows]),
            (&[inner], &[other, columns]) if inner == other => (inner, vec![columns]),
            (&[rows], &[1, columns]) => (1, vec![rows, columns]),
            (left, right) => {
                let advice: &str = match (left, right) {
                    ([_], [_]) => {
                        "write `dot(a, b)`, or `[for i in 0..N { a[i] * b[i] }]` for the product of each pair"
                    }
                    _ => "the columns on the left must be as many as the rows on the right",
                };
                let [left, right] = [left, right].map(describe_shape);
                let message = format!(
                    "`*` is the matrix product, which {left} and {right} do not have: {advice}"
                );
                return Err(self.error(place, message));
            }
        };
        let (count, columns): (usize, usize) =
            (dims.iter().product(), b.dims.get(1).copied().unwrap_or(1));
        self.spend(count.saturating_mul(inner.max(1)), place)?;
        let entry = |position: usize| {
            let (row, column): (usize, usize) = (position / columns, position % columns);
            let pair = |k: usize| (a.entries[row * inner + k], b.entries[k * columns + column]);
            self.sum_of_products((0..inner).map(pair))
        };
        let entries: Vec<Value> = (0..count).map(entry).collect();
        let product: Tensor = Tensor { dims, entries };
        self.products.record([&a, &b], &product);
        Ok(product)
    }

    pub(super) fn array_function(
        &mut self,
        place: Place,
        function: ArrayFunction,
        arguments: &[Tensor],
    ) -> Unrolled<Tensor> {
        use ArrayFunction::{Cross, Det, Dot, Norm, Trace, Transpose};
        let (a, b): (&Tensor, &Tensor) = (&arguments[0], &arguments[arguments.len() - 1]);
        Ok(match (function, &a.dims[..]) {
            (Dot, [_]) if a.dims == b.dims => number(
                self.sum_of_products(a.entries.iter().copied().zip(b.entries.iter().copied())),
            ),
            (Cross, [2]) if a.dims == b.dims => number(self.wedge(a, b, [0, 1])),
            (Cross, [3]) if a.dims == b.dims => Tensor {
                dims: vec![3],
                entries: [[1, 2], [2, 0], [0, 1]]
                    .map(|plane| self.wedge(a, b, plane))
                    .into(),
            },
            (Norm, _) => number(self.norm(place, &a.entries)),
            (Transpose, &[length]) => Tensor {
                dims: vec![1, length],
                entries: a.entries.clone(),
            },
            (Transpose, &[rows, columns]) => Tensor {
                dims: vec![columns, rows],
                entries: (0..a.entries.len())
                    .map(|at| a.entries[at % rows * columns + at / rows])
                    .collect(),
            },
            (Trace, &[rows, columns]) if rows == columns => {
                let diagonal: Vec<Value> = a.entries.iter().copied().step_by(rows + 1).collect();
                number(self.add_all(&diagonal))
            }
            (Det, &[rows, columns]) if rows == columns && rows <= LARGEST_DETERMINANT => {
                number(self.determinant(place, a)?)
            }
            _ => return Err(self.wrong_shapes(place, function, arguments)),
        })
    }

    fn wrong_shapes(
        &mut self,
        place: Place,
        function: ArrayFunction,
        arguments: &[Tensor],
    ) -> Reported {
        let wanted: String = match function {
            ArrayFunction::Dot => "two vectors of one length".to_owned(),
            ArrayFunction::Cross => "two vectors of 3, or two of 2".to_owned(),
            ArrayFunction::Trace => "a square matrix".to_owned(),
            ArrayFunction::Det => format!("a square matrix of {LARGEST_DETERMINANT} rows at most"),
            _ => "a vector or a matrix".to_owned(),
        };
        let found: Vec<String> = arguments
            .iter()
            .map(|each| describe_shape(&each.dims))
            .collect();
        let name: &str = Builtin::OfArrays(function).name();
        self.error(
            place,
            format!("`{name}` takes {wanted}, not {}", found.join(" and ")),
        )
    }

    /// `a[i] * b[j] - a[j] * b[i]`.
    fn wedge(&mut self, a: &Tensor, b: &Tensor, [i, j]: [usize; 2]) -> Value {
        let negated: Value = self.negate(a.entries[j]);
        self.sum_of_products([(a.entries[i], b.entries[j]), (negated, b.entries[i])].into_iter())
    }

    fn norm(&mut self, place: Place, entries: &[Value]) -> Value {
        let square = |&entry: &Value| match entry {
            Value::Complex(z) => self.squared_modulus(z),
            real => {
                let x: ExprId = self.expr(real);
                self.builder.short_product(x, x)
            }
        };
        let squares: Vec<ExprId> = entries.iter().map(square).collect();
        let total: ExprId = self.builder.short_sum(squares);
        let norm: ExprId = self.unary(place, Function::Sqrt, total);
        self.note_square(norm, total);
        Value::Expr(norm)
    }

    fn determinant(&mut self, place: Place, matrix: &Tensor) -> Unrolled<Value> {
        let value: Value = self.minor(place, matrix, 0, &mut HashMap::new())?;
        // A row of zeros passes over the other entries, which must have values even so.
        let mut terms: Vec<Value> = vec![value];
        for &entry in &matrix.entries {
            let zero: Value = self.times(Value::Whole(0), entry);
            let z = self.complex(zero);
            terms.extend(
                (!self.builder.is_zero(z.re) || !self.builder.is_zero(z.im)).then_some(zero),
            );
        }
        Ok(self.add_all(&terms))
    }

    /// The determinant of the last rows, without the `taken` columns, by Laplace's expansion. It
    /// has no division, and each minor is made once.
    fn minor(
        &mut self,
        place: Place,
        matrix: &Tensor,
        taken: u64,
        known: &mut HashMap<u64, Value>,
    ) -> Unrolled<Value> {
        let (size, row): (usize, usize) = (matrix.dims[0], taken.count_ones() as usize);
        if row == size {
            return Ok(Value::Whole(1));
        }
        if let Some(&value) = known.get(&taken) {
            return Ok(value);
        }
        self.spend(2 * size, place)?;
        let mut pairs: Vec<(Value, Value)> = Vec::new();
        for (order, column) in (0..size)
            .filter(|column| taken >> column & 1 == 0)
            .enumerate()
        {
            let entry: Value = matrix.entries[row * size + column];
            if !self.is_zero(entry) {
                let signed: Value = if order % 2 == 0 {
                    entry
                } else {
                    self.negate(entry)
                };
                pairs.push((
                    signed,
                    self.minor(place, matrix, taken | 1 << column, known)?,
                ));
            }
        }
        let value: Value = self.sum_of_products(pairs.into_iter());
        known.insert(taken, value);
        Ok(value)
    }
}
