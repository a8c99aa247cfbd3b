//! One pass along the chain, in affine arithmetic.
//!
//! Each equation is relaxed on the sides as they then are, and solved for its variable. That gets a
//! form in the symbols of the torn variables and of all errors so far, which can cancel further on.

use super::tearing::{Stage, Tearing};
use crate::contract::problem::Problem;
use crate::model::{Linearization, System};
use constraint_interval::{Interval, point, rough_width, span, times_point, with_wide_vectors};

/// A pass ends after so many useless forms in a row: they leave more than this share of their
/// sides, and owe less than that share of their widths to the torn variables.
const MOST_USELESS: usize = 4;
const USELESS_SHARE: f64 = 0.5;
/// Exceeds the underflow errors in one form.
const UNDERFLOW: f64 = 1e-280;
const STAGE_WORK: u64 = 60;
const FORM_EVALUATIONS: u64 = 4;

/// How a pass ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Reach {
    Empty,
    PartWay,
    End,
}

/// A variable is `centre` plus the first `length` coefficients of its row times symbols in
/// `[-1, 1]`.
#[derive(Clone, Copy, Debug, Default)]
struct Head {
    centre: f64,
    length: usize,
    /// At least the sum of the coefficients' magnitudes.
    norm: f64,
}

#[derive(Debug, Default)]
pub(super) struct Pass {
    linearization: Linearization,
    heads: Vec<Head>,
    rows: Vec<Vec<f64>>,
    /// The form that is being made.
    sum: Vec<f64>,
    /// For each torn variable, its radius, and what is left of its symbol.
    symbols: Vec<(f64, Interval)>,
    useless: usize,
}

impl Pass {
    /// Narrows `bounds`. At every solution in it, the slots must lie in `ranges`.
    pub fn run(
        &mut self,
        problem: &mut Problem,
        tearing: &Tearing,
        ranges: &[Interval],
        bounds: &mut [Interval],
    ) -> Reach {
        self.begin(&problem.system, tearing, bounds);
        let mut reach: Reach = Reach::End;
        for stage in &tearing.stages {
            let steps: &[u32] = &tearing.steps[stage.steps.clone()];
            let works = steps
                .iter()
                .map(|&step| u64::from(problem.system.steps()[step as usize].work));
            problem.meter.spend(
                STAGE_WORK + FORM_EVALUATIONS * works.sum::<u64>() + self.sum.len() as u64 / 2,
            );
            self.linearization
                .linearize_slot(&problem.system, (stage.slot, steps), ranges, bounds);
            reach = self.solve(&problem.system, tearing, stage, ranges[stage.slot], bounds);
            if reach == Reach::End && problem.meter.is_stopped() {
                reach = Reach::PartWay;
            }
            if reach != Reach::End {
                break;
            }
        }
        for (&variable, &(radius, symbol)) in tearing.torn.iter().zip(&self.symbols) {
            let left: Interval = point(self.heads[variable].centre) + times_point(symbol, radius);
            bounds[variable] = bounds[variable].intersection(left);
            if bounds[variable].is_empty() {
                return Reach::Empty;
            }
        }
        reach
    }

    /// The sides of the torn variables must be bounded.
    fn begin(&mut self, system: &System, tearing: &Tearing, bounds: &[Interval]) {
        self.heads.resize(system.dimension(), Head::default());
        self.rows.resize(tearing.row_count, Vec::new());
        self.symbols.clear();
        self.useless = 0;
        self.sum.clear();
        for &variable in &tearing.torn {
            let (centre, radius): (f64, f64) = (bounds[variable].mid(), bounds[variable].rad());
            self.sum.fill(0.0);
            self.keep(tearing, variable, (centre, radius), 0.0);
            self.symbols.push((radius, span(-1.0, 1.0)));
        }
    }

    /// Gives `variable` the form in `sum`, whose norm is known, with a new symbol for the `radius`.
    fn keep(
        &mut self,
        tearing: &Tearing,
        variable: usize,
        (centre, radius): (f64, f64),
        norm: f64,
    ) {
        self.sum.push(radius);
        self.heads[variable] = Head {
            centre,
            length: self.sum.len(),
            norm: (norm + radius).next_up(),
        };
        self.sum.clone_into(&mut self.rows[tearing.rows[variable]]);
    }

    /// Solves the relaxed equation of a stage, whose slot lies in `allowed`.
    fn solve(
        &mut self,
        system: &System,
        tearing: &Tearing,
        stage: &Stage,
        allowed: Interval,
        bounds: &mut [Interval],
    ) -> Reach {
        let Some((offset, norm)) = self.substitute(system, tearing, stage, allowed) else {
            return Reach::PartWay;
        };
        let side: Interval = stage
            .gives
            .map_or(Interval::ZERO, |variable| bounds[variable]);
        let range: Interval = offset + span(-norm, norm);
        if range.disjoint(side) {
            return Reach::Empty;
        }
        if !range.subset(side) {
            self.narrow_symbols(side - offset, norm);
        }
        let Some(variable) = stage.gives else {
            return Reach::End;
        };
        bounds[variable] = side.intersection(range);
        self.keep(tearing, variable, (offset.mid(), offset.rad()), norm);
        let of_torn: f64 = self.sum[..self.symbols.len()]
            .iter()
            .map(|own| own.abs())
            .sum();
        let is_useless: bool = rough_width(bounds[variable]) > USELESS_SHARE * rough_width(side)
            && of_torn < USELESS_SHARE * self.heads[variable].norm;
        self.useless = if is_useless { self.useless + 1 } else { 0 };
        if self.useless < MOST_USELESS {
            Reach::End
        } else {
            Reach::PartWay
        }
    }

    /// The stage's variable, or 0 if it gives none, lies in the returned interval plus the form in
    /// `sum`. The number bounds that form's norm.
    fn substitute(
        &mut self,
        system: &System,
        tearing: &Tearing,
        stage: &Stage,
        allowed: Interval,
    ) -> Option<(Interval, f64)> {
        let (forms, terms) = (
            &self.linearization.forms,
            self.linearization.terms(system, stage.slot),
        );
        let form = &forms[stage.slot];
        // The terms, each a coefficient times `(x - centre) / spread` of a variable, add up to
        // `rest`.
        let mut rest: Interval = allowed - around(form.centre, form.error)?;
        let (mut centre, mut factor): (f64, Interval) = (0.0, Interval::ONE);
        if let Some(variable) = stage.gives {
            let (_, own) = terms
                .clone()
                .find(|term| term.0 == variable)
                .filter(|term| term.1.is_normal())?;
            (centre, factor) = (
                forms[variable].centre,
                point(forms[variable].spread) / point(own),
            );
        }
        self.sum.fill(0.0);
        let (mut offset, mut error): (Interval, f64) = (Interval::ZERO, UNDERFLOW);
        let share: f64 = (terms.clone().count() + 4) as f64 * f64::EPSILON;
        for (symbol, coefficient) in
            terms.filter(|term| Some(term.0) != stage.gives && term.1 != 0.0)
        {
            if symbol >= system.dimension() {
                rest += around(0.0, coefficient.abs())?;
                continue;
            }
            let (head, own) = (self.heads[symbol], &forms[symbol]);
            let weight: Interval = -(factor * around(coefficient, 0.0)?) / point(own.spread);
            weight.is_common_interval().then_some(())?;
            offset += weight * (point(head.centre) - point(own.centre));
            // Any member serves as the weight, if the error covers the others and the rounding.
            let (member, row): (f64, &[f64]) = (
                weight.sup(),
                &self.rows[tearing.rows[symbol]][..head.length],
            );
            error += ((member - weight.inf()) + share * member.abs() + UNDERFLOW) * head.norm;
            with_wide_vectors(|| {
                (self.sum.iter_mut().zip(row)).for_each(|(sum, own)| *sum += member * own)
            });
        }
        let offset: Interval =
            point(centre) + factor * rest + offset + around(0.0, error * (1.0 + 2.0 * share))?;
        let norm: f64 = norm_of(&self.sum) * (1.0 + (self.sum.len() + 4) as f64 * f64::EPSILON);
        (offset.is_common_interval() && norm.is_finite()).then_some((offset, norm))
    }

    /// The form in `sum`, which has this `norm`, lies in `allowed`.
    fn narrow_symbols(&mut self, allowed: Interval, norm: f64) {
        for ((_, symbol), &coefficient) in self.symbols.iter_mut().zip(&self.sum) {
            if coefficient != 0.0 {
                let others: f64 = (norm - coefficient.abs()).next_up();
                *symbol =
                    symbol.intersection((allowed + span(-others, others)) / point(coefficient));
            }
        }
    }
}

/// `None` unless both are finite.
#[inline(always)]
fn around(centre: f64, radius: f64) -> Option<Interval> {
    (centre.is_finite() && radius.is_finite()).then(|| point(centre) + span(-radius, radius))
}

/// The sum of the magnitudes, in an order that lets it use vector instructions.
fn norm_of(coefficients: &[f64]) -> f64 {
    let (blocks, rest) = coefficients.as_chunks::<8>();
    let mut sums: [f64; 8] = [0.0; 8];
    for block in blocks {
        (sums.iter_mut().zip(block)).for_each(|(sum, own)| *sum += own.abs());
    }
    sums.iter().chain(rest).map(|own| own.abs()).sum()
}
