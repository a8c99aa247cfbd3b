//! The functions of the language, and how well each behaves on a box.

/// A function of one real.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[allow(missing_docs, reason = "the variants are the usual mathematical names")]
pub enum Function {
    Sqrt,
    Exp,
    Ln,
    Sin,
    Cos,
    Tan,
    Asin,
    Acos,
    Atan,
    Sinh,
    Cosh,
    Tanh,
    Asinh,
    Acosh,
    Atanh,
    Abs,
    Sign,
    Floor,
    Ceil,
}

/// A function of two reals, other than a sum or a product.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub enum BinaryFunction {
    /// `a / b`, undefined where `b` is 0.
    Div,
    /// `a ^ b`, defined where `a > 0`, or `a = 0` and `b > 0`.
    Pow,
    /// The angle in (-pi, pi] of the point with ordinate `a` and abscissa `b`, undefined at the origin.
    Atan2,
    /// The smaller operand.
    Min,
    /// The larger operand.
    Max,
}

/// What is proved about an expression on a box. Each level implies those before it, so a composition has the minimum
/// of its parts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Regularity {
    /// Nothing: it may be undefined somewhere in the box.
    Partial,
    /// It is defined on the whole box.
    Defined,
    /// Its restriction to the box is continuous.
    Continuous,
    /// It is defined and continuous on an open set around the box.
    ContinuousNearby,
}
