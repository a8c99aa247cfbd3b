//! Buchberger's algorithm, with the criteria of Gebauer and Möller (1988).

use super::ring::Ring;
use super::row::Row;
use crate::algebra::monomial::Monomial;
use crate::linear::ShouldContinue;

const MOST_ROWS: usize = 2000;

/// The least common multiple of two rows' leaders, and those rows.
type Pair = (Monomial, usize, usize);

#[derive(Debug)]
pub(super) struct Basis<R> {
    /// The equations that are yet to be added, the lowest last.
    inputs: Vec<Row<R>>,
    rows: Vec<Row<R>>,
    /// The rows whose leaders no other divides, the shortest first.
    minimal: Vec<usize>,
    /// The lowest last.
    pairs: Vec<Pair>,
}

impl<R: Ring> Basis<R> {
    pub fn new(mut inputs: Vec<Row<R>>) -> Self {
        inputs.retain(|row| !row.terms.is_empty());
        inputs.sort_by_key(|row| std::cmp::Reverse(row.leader()));
        Self {
            inputs,
            rows: Vec::new(),
            minimal: Vec::new(),
            pairs: Vec::new(),
        }
    }

    pub fn is_done(&self) -> bool {
        self.inputs.is_empty() && self.pairs.is_empty()
    }

    pub fn reducer_of(&self, monomial: Monomial) -> Option<&Row<R>> {
        let mut rows = self.minimal.iter().map(|&index| &self.rows[index]);
        rows.find(|row| monomial.over(row.leader()).is_some())
    }

    /// Whether some leader is a power of `variable`. Otherwise it has no eliminant.
    pub fn leads_with_power_of(&self, variable: usize) -> bool {
        let mut leaders = self.minimal.iter().map(|&index| self.rows[index].leader());
        leaders.any(|leader| leader.degree() == leader.exponent(variable))
    }

    /// Passes over what [`Self::step`] would take.
    pub fn skip(&mut self) {
        match self.is_input_next() {
            true => drop(self.inputs.pop()),
            false => drop(self.pairs.pop()),
        }
    }

    /// Takes the lowest equation or pair, and returns whether that gave a new row.
    pub fn step(&mut self, should_continue: ShouldContinue<'_>) -> Option<bool> {
        let mut row: Row<R> = if self.is_input_next() {
            self.inputs.pop()?
        } else {
            let (lcm, first, second) = self.pairs.pop()?;
            let mut row: Row<R> = self.rows[first].times(lcm.over(self.rows[first].leader())?)?;
            row.cancel(0, &self.rows[second], should_continue)?;
            row
        };
        row.reduce(0, |monomial| self.reducer_of(monomial), should_continue)?;
        if row.terms.is_empty() {
            return Some(false);
        }
        let leader: Monomial = row.leader();
        self.update_pairs(leader)?;
        self.minimal
            .retain(|&index| self.rows[index].leader().over(leader).is_none());
        self.minimal.push(self.rows.len());
        self.rows.push(row);
        self.minimal.sort_by_key(|&index| self.rows[index].len());
        let work: usize = 30 * (self.pairs.len() + self.minimal.len().pow(2) / 8);
        (should_continue(work as u64) && self.rows.len() <= MOST_ROWS).then_some(true)
    }

    fn is_input_next(&self) -> bool {
        let is_lowest = |row: &Row<R>| {
            self.pairs
                .last()
                .is_none_or(|pair| row.leader().degree() <= pair.0.degree())
        };
        self.inputs.last().is_some_and(is_lowest)
    }

    /// For a row with this `leader`, which is about to be added.
    fn update_pairs(&mut self, leader: Monomial) -> Option<()> {
        let rows: &[Row<R>] = &self.rows;
        let lcm_with = |index: usize| rows[index].leader().lcm(leader);
        self.pairs.retain(|&(lcm, first, second)| {
            lcm.over(leader).is_none() || [first, second].map(lcm_with).contains(&Some(lcm))
        });
        let mut new: Vec<(Monomial, bool, usize)> = Vec::new();
        for &index in &self.minimal {
            let lcm: Monomial = lcm_with(index)?;
            new.push((lcm, rows[index].leader().times(leader) != Some(lcm), index));
        }
        // Of pairs whose multiples divide each other the lowest is enough, and it is not needed if
        // its leaders have no factor in common.
        new.sort_unstable();
        for (at, &(lcm, has_common_factor, index)) in new.iter().enumerate() {
            if has_common_factor && new[..at].iter().all(|lower| lcm.over(lower.0).is_none()) {
                self.pairs.push((lcm, index, rows.len()));
            }
        }
        self.pairs.sort_unstable_by(|a, b| b.cmp(a));
        Some(())
    }
}
