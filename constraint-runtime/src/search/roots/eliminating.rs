//! Elimination gets a share of each thread's work, between its nodes. So no thread waits for it.

use crate::algebra::Eliminator;
use crate::contract::Meter;
use crate::model::{Equations, Rational, System};
use constraint_interval::Interval;
use std::sync::{Arc, Mutex};

/// The shares of the search's work that the two runs get. The exact one takes some tens of times as
/// much as the modular, and is all but done once it has given one eliminant.
const MODULAR_SHARE: f64 = 0.05;
const EXACT_SHARE: f64 = 0.3;
const FINISHING_SHARE: f64 = 2.0;
/// Past this much work, the exact run is unlikely to end, and gets the modular one's share.
const HOPEFUL_WORK: u64 = 600_000_000;
/// A thread takes a turn after this much work of its own.
const WORK_BETWEEN_TURNS: u64 = 200_000;
const TERM_WORK: u64 = 300;

/// A variable, and intervals that hold it at every solution.
type Values = (usize, Vec<Interval>);

#[derive(Debug)]
struct Shared {
    /// `None` once it is over.
    eliminator: Option<Eliminator>,
    values: Vec<Values>,
    /// The work of the search that it has not yet had its share of.
    credit: f64,
    spent: u64,
}

/// One thread's part. A clone is another's.
#[derive(Clone, Debug)]
pub(super) struct Elimination {
    shared: Arc<Mutex<Shared>>,
    values: Vec<Values>,
    /// This thread's work since its last turn.
    credit: u64,
    is_over: bool,
}

impl Elimination {
    /// `None` unless the `equations` are polynomials with rational coefficients. The search has
    /// done so much work, the `credit`.
    pub fn new(system: &System, equations: &[usize], credit: u64, spent: &mut u64) -> Option<Self> {
        let mut exact: Equations<Rational> = Equations::default();
        let is_exact: bool = exact.expand(system, equations).is_some();
        *spent += TERM_WORK * exact.terms_written() as u64;
        is_exact.then(|| Self {
            shared: Arc::new(Mutex::new(Shared {
                eliminator: Some(Eliminator::new(&exact.polynomials, system.dimension())),
                values: Vec::new(),
                credit: credit as f64,
                spent: 0,
            })),
            values: Vec::new(),
            credit: WORK_BETWEEN_TURNS,
            is_over: false,
        })
    }

    /// Takes note of the `work` of a node, and perhaps a turn. Returns whether more values are
    /// known.
    pub fn follow(&mut self, work: u64, meter: &mut Meter) -> bool {
        self.credit += work;
        if self.is_over || self.credit < WORK_BETWEEN_TURNS {
            return false;
        }
        let Ok(mut shared) = self.shared.try_lock() else {
            return false;
        };
        shared.advance(std::mem::take(&mut self.credit), meter);
        let known: usize = self.values.len();
        self.values.extend_from_slice(&shared.values[known..]);
        self.is_over = shared.eliminator.is_none();
        self.values.len() > known
    }

    /// Narrows each side to the values that are known for it, and returns whether any are left.
    #[inline]
    pub fn narrow(&self, bounds: &mut [Interval]) -> bool {
        self.values.iter().all(|(variable, values)| {
            let side: Interval = bounds[*variable];
            let parts = values.iter().map(|value| value.intersection(side));
            bounds[*variable] = parts.fold(Interval::EMPTY, Interval::convex_hull);
            !bounds[*variable].is_empty()
        })
    }
}

impl Shared {
    fn advance(&mut self, credit: u64, meter: &mut Meter) {
        self.credit += credit as f64;
        while self.credit > 0.0
            && let Some(eliminator) = &mut self.eliminator
        {
            let share: f64 = match (eliminator.is_exact(), self.values.is_empty()) {
                (true, false) => FINISHING_SHARE,
                (true, true) if self.spent < HOPEFUL_WORK => EXACT_SHARE,
                _ => MODULAR_SHARE,
            };
            let before: u64 = meter.work();
            let goes_on: bool = eliminator.step(&mut |work| meter.goes_on(work)).is_some();
            self.values.append(&mut eliminator.values);
            self.spent += meter.work() - before;
            self.credit -= (meter.work() - before) as f64 / share;
            if !goes_on {
                self.eliminator = None;
            }
        }
    }
}
