//! Isolates the real roots of a polynomial in one variable.
//!
//! On an interval, a polynomial has as many roots as its Bernstein coefficients have changes of
//! sign, or fewer by an even number (Descartes's rule). Every sum is computed a second time on
//! bounds of the errors, with all signs dropped, and a sign counts only if the sum exceeds that.

use constraint_interval::{Interval, span};

/// The bound of each coefficient's error is at least this. An underflow errs by far less, and is
/// multiplied by no more afterwards.
const FLOOR: f64 = 1e-280;
/// Off the middle, because roots like round numbers.
const CUT: f64 = 0.48;
const VISITS_PER_DEGREE: usize = 48;
const NEWTON_STEPS: usize = 60;
/// After a step of this share of the interval, the next is lost in rounding.
const CONVERGED: f64 = 1e-8;

/// A value, and a bound of its error.
type Bounded = [f64; 2];

/// What holds for every choice from the coefficients.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Piece {
    /// It holds exactly one root, which is simple.
    Root(Interval),
    Undecided(Interval),
}

/// It allocates only to grow.
#[derive(Debug, Default)]
pub(crate) struct Isolator {
    /// From the highest power down.
    coefficients: Vec<Bounded>,
    /// Pascal's triangle, row by row.
    binomials: Vec<f64>,
    bernstein: Vec<Bounded>,
    /// Each with the number of its ancestors at whose ends the sign was in doubt.
    pending: Vec<(f64, f64, u32)>,
    pub work: u64,
}

impl Isolator {
    /// Gives ascending pieces that hold all roots in a bounded `side` to `take`, for as long as
    /// that returns true. The `coefficients` start at the constant. An interval with an end that
    /// may be a root is split `patience` times.
    pub fn isolate(
        &mut self,
        coefficients: &[Interval],
        side: Interval,
        patience: u32,
        mut take: impl FnMut(Piece) -> bool,
    ) -> bool {
        self.load(coefficients);
        self.pending.clear();
        self.pending.push((side.inf(), side.sup(), 0));
        let mut visits: usize = VISITS_PER_DEGREE * coefficients.len();
        while let Some((lo, hi, doubts)) = self.pending.pop() {
            self.convert(lo, hi);
            let (first, last) = (self.bernstein[0], self.bernstein[coefficients.len() - 1]);
            let doubts: u32 = doubts + u32::from(!is_certain(first) || !is_certain(last));
            let cut: f64 = (1.0 - CUT) * lo + CUT * hi;
            let piece: Piece = match self.changes_of_sign() {
                Some(0) => continue,
                Some(1) => Piece::Root(self.narrow(lo, hi)),
                _ if doubts <= patience
                    && self
                        .bernstein
                        .iter()
                        .any(|own| own[1].is_infinite() || is_certain(*own))
                    && visits > 0
                    && lo < cut
                    && cut < hi =>
                {
                    self.pending.extend([(cut, hi, doubts), (lo, cut, doubts)]);
                    visits -= 1;
                    continue;
                }
                _ => Piece::Undecided(span(lo, hi)),
            };
            if !take(piece) {
                return false;
            }
        }
        true
    }

    fn load(&mut self, coefficients: &[Interval]) {
        // A term passes through four roundings for each degree at most, with those of its binomial,
        // and so does its bound. This is twice what they need.
        let share: f64 = (4 * coefficients.len() + 4) as f64 * f64::EPSILON;
        self.coefficients.clear();
        self.coefficients
            .extend(coefficients.iter().rev().map(|own| {
                let middle: f64 = 0.5 * own.inf() + 0.5 * own.sup();
                let radius: f64 = (own.sup() - middle).max(middle - own.inf());
                [middle, radius + share * (radius + middle.abs()) + FLOOR]
            }));
        self.bernstein.resize(coefficients.len(), [0.0; 2]);
        if self.binomials.len() < coefficients.len() * (coefficients.len() + 1) / 2 {
            self.binomials.clear();
            for (row, at) in
                (0..coefficients.len()).flat_map(|row| (0..=row).map(move |at| (row, at)))
            {
                let above = |back: usize| self.binomials[self.binomials.len() - row - back];
                let is_edge: bool = at == 0 || at == row;
                self.binomials
                    .push(if is_edge { 1.0 } else { above(0) + above(1) });
            }
        }
    }

    /// The coefficients in `y` of `(1 + y)^d p((lo + hi y) / (1 + y))`, by Horner's rule. They are
    /// Bernstein's, times binomials.
    #[inline]
    fn convert(&mut self, lo: f64, hi: f64) {
        // The loops of a known length unroll.
        match self.coefficients.len() {
            3 => self.convert_with(3, lo, hi),
            4 => self.convert_with(4, lo, hi),
            5 => self.convert_with(5, lo, hi),
            length => self.convert_with(length, lo, hi),
        }
    }

    #[inline(always)]
    fn convert_with(&mut self, length: usize, lo: f64, hi: f64) {
        let (lo, hi): (Bounded, Bounded) = ([lo, lo.abs()], [hi, hi.abs()]);
        let (coefficients, bernstein) =
            (&self.coefficients[..length], &mut self.bernstein[..length]);
        let binomials: &[f64] = &self.binomials[..length * (length + 1) / 2];
        for (degree, coefficient) in coefficients.iter().enumerate() {
            bernstein[degree] = [0.0; 2];
            let mut below: Bounded = [0.0; 2];
            for place in 0..degree + 1 {
                let (entry, binomial) = (
                    bernstein[place],
                    binomials[degree * (degree + 1) / 2 + place],
                );
                let new = |at: usize| {
                    entry[at] * lo[at] + (below[at] * hi[at] + coefficient[at] * binomial)
                };
                (below, bernstein[place]) = (entry, [new(0), new(1)]);
            }
        }
        self.work += (20 + length * length) as u64;
    }

    /// `None` if some sign is in doubt.
    #[inline]
    fn changes_of_sign(&self) -> Option<usize> {
        let changes = self
            .bernstein
            .windows(2)
            .filter(|pair| (pair[0][0] < 0.0) != (pair[1][0] < 0.0));
        let is_known: bool = self
            .bernstein
            .iter()
            .fold(true, |all, &each| all & is_certain(each));
        is_known.then(|| changes.count())
    }

    /// Narrows an interval with one change of sign, by Newton's method kept within a bracket.
    fn narrow(&mut self, lo: f64, hi: f64) -> Interval {
        let rises: bool = self.bernstein[0][0] < 0.0;
        let (mut bracket, mut x, mut slope) = ([lo, hi], self.first_guess(lo, hi), 0.0);
        for _ in 0..NEWTON_STEPS {
            let value: f64;
            (value, slope) = (self.coefficients.iter()).fold((0.0, 0.0), |(value, slope), own| {
                (value * x + own[0], slope * x + value)
            });
            bracket[usize::from((value > 0.0) == rises)] = x;
            let next: f64 = x - value / slope;
            let is_converged: bool = (next - x).abs() <= CONVERGED * (hi - lo).min(x.abs());
            let is_inside: bool = bracket[0] <= next && next <= bracket[1];
            x = if is_inside {
                next
            } else {
                0.5 * bracket[0] + 0.5 * bracket[1]
            };
            self.work += 4 * self.coefficients.len() as u64;
            if is_converged && is_inside {
                break;
            }
        }
        let margin: f64 = 1.5 * self.value_at(x)[1] / slope.abs() + 2.0 * f64::EPSILON * x.abs();
        // Each end moves in only if it has the sign that it had.
        let moved = |end: f64, to: f64, is_negative: bool| {
            let value: Bounded = self.value_at(to);
            let is_same: bool = is_certain(value) && (value[0] < 0.0) == is_negative;
            if is_same && lo < to && to < hi {
                to
            } else {
                end
            }
        };
        span(moved(lo, x - margin, rises), moved(hi, x + margin, !rises))
    }

    /// Where the control polygon crosses 0.
    fn first_guess(&self, lo: f64, hi: f64) -> f64 {
        let degree: usize = self.bernstein.len() - 1;
        let row: &[f64] = &self.binomials[degree * (degree + 1) / 2..];
        let is_like_first = |own: &&Bounded| (own[0] < 0.0) == (self.bernstein[0][0] < 0.0);
        let at: usize = self.bernstein.iter().filter(is_like_first).count() - 1;
        let (left, right) = (
            self.bernstein[at][0] * row[at + 1],
            self.bernstein[at + 1][0] * row[at],
        );
        let share: f64 = (at as f64 + left / (left - right)) / degree as f64;
        ((1.0 - share) * lo + share * hi).max(lo).min(hi)
    }

    #[inline]
    fn value_at(&self, x: f64) -> Bounded {
        (self.coefficients.iter()).fold([0.0; 2], |sum, own| {
            [sum[0] * x + own[0], sum[1] * x.abs() + own[1]]
        })
    }
}

/// False after an overflow too.
#[inline(always)]
fn is_certain([value, error]: Bounded) -> bool {
    (value.abs() > error) & (value.abs() < f64::INFINITY)
}
