//! The choice of the side to split.

use super::halves::{Split, best_split_by};
use super::resolution::{Resolution, needs_derivatives};
use super::scores::{BARRED, Bisector, mostly_radius, score_by_shape, score_by_smear};
use crate::contract::{Context, Problem, Square};
use crate::linear::triangular_blocks;
use crate::search::frontier::Cell;
use constraint_interval::Interval;

#[derive(Debug)]
pub(crate) struct Splitter {
    pub bisector: Bisector,
    resolution: Resolution,
    scores: Vec<f64>,
    /// The triangular block of each unknown, once it is needed.
    blocks: Vec<u32>,
}

impl Splitter {
    pub fn new(bisector: Bisector) -> Self {
        Self {
            bisector,
            resolution: Resolution::default(),
            scores: Vec::new(),
            blocks: Vec::new(),
        }
    }

    /// The variable to split and its halves, unless no split can help. The context's evaluation
    /// must have enclosed `bounds`.
    pub fn choose(
        &mut self,
        context: &mut Context,
        cell: Cell,
        bounds: &[Interval],
    ) -> Option<Split> {
        let Context {
            problem,
            evaluation,
            newton,
            ..
        } = context;
        let by_smear = matches!(self.bisector, Bisector::Automatic | Bisector::Smear);
        if by_smear || needs_derivatives(problem, evaluation, bounds) {
            problem.differentiate(evaluation);
        }
        if !score_by_shape(self.bisector, cell, bounds, &mut self.scores) {
            let is_by_radius: bool = newton.is_some() && self.bisector == Bisector::Automatic;
            let slope_of = |own: Interval| {
                if is_by_radius {
                    mostly_radius(own)
                } else {
                    own
                }
            };
            score_by_smear(problem, evaluation, bounds, slope_of, &mut self.scores);
        }
        if let Some(newton) = newton
            .as_ref()
            .filter(|_| self.bisector == Bisector::Automatic)
        {
            self.favour_early_blocks(problem, newton.square());
        }
        self.resolution
            .bar_futile_sides(problem, evaluation, bounds, &mut self.scores);
        // Splitting a real variable that nothing depends on would only repeat the search.
        for (variable, score) in self.scores.iter_mut().enumerate() {
            if !problem.is_constrained(variable) && !problem.is_whole(variable) {
                *score = BARRED;
            }
        }
        self.best(problem, bounds, |variable| problem.precisions[variable])
    }

    /// After [`Self::choose`], its choice at other precisions.
    #[inline]
    pub fn best(
        &self,
        problem: &Problem,
        bounds: &[Interval],
        precision_of: impl Fn(usize) -> f64,
    ) -> Option<Split> {
        best_split_by(
            bounds,
            &problem.structure().whole,
            &self.scores,
            precision_of,
        )
    }

    /// After [`Self::choose`], leaves a side out of further choices for the same box.
    pub fn bar(&mut self, variable: usize) {
        self.scores[variable] = BARRED;
    }

    /// Where some equations fix their unknowns without the others, those are settled first.
    /// Splitting elsewhere meanwhile would have each half settle them again.
    fn favour_early_blocks(&mut self, problem: &Problem, square: &Square) {
        if self.blocks.is_empty() {
            self.blocks = triangular_blocks(&square.pattern);
        }
        // No score reaches 2 for each constraint, so the block decides first.
        let (last, highest_score) = (
            self.blocks.len() as f64,
            2.0 * problem.scope.constraints.len() as f64,
        );
        if square.unknowns.len() == self.scores.len() {
            self.scores
                .iter_mut()
                .zip(&self.blocks)
                .for_each(|(score, &block)| *score += (last - f64::from(block)) * highest_score);
        }
    }
}
