//! An order in which each equation gives one more variable, once a few are *torn*: taken as known.

use crate::contract::square::Square;
use crate::model::{Node, Structure};
use std::collections::VecDeque;
use std::ops::Range;

pub(super) const MOST_TORN: usize = 2;
/// With fewer unknowns for each torn one, the other techniques are as quick.
const LEAST_UNKNOWNS_PER_TORN: usize = 10;
/// A pass takes time in the square of the unknowns.
const MOST_UNKNOWNS: usize = 5000;
/// A step that several equations read is run for each, up to this many times all steps.
const MOST_REPEATS: usize = 4;

/// One equation in its turn.
#[derive(Clone, Debug)]
pub(super) struct Stage {
    pub slot: usize,
    /// `None` if all its variables are known before it.
    pub gives: Option<usize>,
    /// Its entries of [`Tearing::steps`].
    pub steps: Range<usize>,
}

#[derive(Debug, Default)]
pub(super) struct Tearing {
    pub torn: Vec<usize>,
    pub stages: Vec<Stage>,
    pub steps: Vec<u32>,
    /// For each variable, where its form is kept. One that is no longer read gives its row away.
    pub rows: Vec<usize>,
    pub row_count: usize,
}

impl Tearing {
    /// It takes the equation with the fewest unknown variables next, and tears all of those but one
    /// in which it is linear.
    pub fn new(structure: &Structure, square: &Square) -> Option<Self> {
        let n: usize = structure.dimension();
        let most_torn: usize = MOST_TORN.min(n / LEAST_UNKNOWNS_PER_TORN);
        (square.unknowns.len() == n && n <= MOST_UNKNOWNS && most_torn > 0).then_some(())?;
        let pattern = &square.pattern;
        let mut left: Vec<usize> = (0..n).map(|row| pattern.columns(row).len()).collect();
        (*left.iter().min()? <= most_torn + 1).then_some(())?;
        let mut readers: Vec<(u32, usize)> = (0..n)
            .flat_map(|row| {
                pattern
                    .columns(row)
                    .iter()
                    .map(move |&column| (column, row))
            })
            .collect();
        readers.sort_unstable();
        let (mut is_known, mut is_used): (Vec<bool>, Vec<bool>) = (vec![false; n], vec![false; n]);
        let (mut tearing, mut ready): (Self, VecDeque<usize>) = Default::default();
        while tearing.stages.len() < n {
            let fewest = || {
                (0..n)
                    .filter(|&row| !is_used[row])
                    .min_by_key(|&row| left[row])
            };
            let row: usize = ready.pop_front().or_else(fewest)?;
            if std::mem::replace(&mut is_used[row], true) {
                continue;
            }
            let slot: usize = structure.tables.constraints[square.equations[row]].slot;
            let columns = pattern.columns(row).iter().map(|&column| column as usize);
            let unknown = columns.filter(|&column| !is_known[column]);
            let gives: Option<usize> = unknown
                .clone()
                .max_by_key(|&each| is_linear_in(structure, slot, each));
            gives
                .is_none_or(|variable| is_linear_in(structure, slot, variable))
                .then_some(())?;
            let first_torn: usize = tearing.torn.len();
            tearing
                .torn
                .extend(unknown.filter(|&each| Some(each) != gives));
            (tearing.torn.len() <= most_torn).then_some(())?;
            for variable in tearing.torn[first_torn..].iter().copied().chain(gives) {
                is_known[variable] = true;
                let first: usize = readers.partition_point(|reader| (reader.0 as usize) < variable);
                for &(_, reader) in readers[first..]
                    .iter()
                    .take_while(|reader| reader.0 as usize == variable)
                {
                    left[reader] -= 1;
                    ready.extend((left[reader] == 1).then_some(reader));
                }
            }
            tearing.push_stage(structure, slot, gives)?;
        }
        (!tearing.torn.is_empty() && !is_known.contains(&false)).then_some(())?;
        tearing.assign_rows(structure);
        Some(tearing)
    }

    fn push_stage(
        &mut self,
        structure: &Structure,
        slot: usize,
        gives: Option<usize>,
    ) -> Option<()> {
        let (first, dimension): (usize, usize) = (self.steps.len(), structure.dimension());
        let step_of = |slot: u32| slot.checked_sub(dimension as u32);
        self.steps.extend(step_of(slot as u32));
        let mut next: usize = first;
        while let Some(&step) = self.steps.get(next) {
            for input in structure.tables.steps[step as usize]
                .inputs
                .iter()
                .filter_map(|&each| step_of(each))
            {
                if !self.steps[first..].contains(&input) {
                    self.steps.push(input);
                }
            }
            next += 1;
            (self.steps.len() <= MOST_REPEATS * structure.tables.steps.len()
                && next - first <= 256)
                .then_some(())?;
        }
        self.steps[first..].sort_unstable();
        self.stages.push(Stage {
            slot,
            gives,
            steps: first..self.steps.len(),
        });
        Some(())
    }

    fn assign_rows(&mut self, structure: &Structure) {
        let mut last_reader: Vec<usize> = vec![0; structure.dimension()];
        for (at, stage) in self.stages.iter().enumerate() {
            (structure.variables_of(stage.slot).iter())
                .for_each(|&each| last_reader[each as usize] = at);
        }
        self.rows = vec![0; structure.dimension()];
        self.torn
            .iter()
            .enumerate()
            .for_each(|(row, &variable)| self.rows[variable] = row);
        self.row_count = self.torn.len();
        let mut free: Vec<usize> = Vec::new();
        for (at, stage) in self.stages.iter().enumerate() {
            if let Some(variable) = stage.gives {
                self.rows[variable] = free.pop().unwrap_or(self.row_count);
                self.row_count = self.row_count.max(self.rows[variable] + 1);
            }
            let variables = structure
                .variables_of(stage.slot)
                .iter()
                .map(|&each| each as usize);
            free.extend(
                variables
                    .filter(|&each| last_reader[each] == at)
                    .map(|each| self.rows[each]),
            );
        }
    }
}

/// Whether `variable` is a term of the sum in `slot`, and no other term holds it. It only guides a
/// choice, so what lies too deep is taken to hold it.
fn is_linear_in(structure: &Structure, slot: usize, variable: usize) -> bool {
    const DEEPEST: usize = 6;
    fn holds(graph: &[Node], node: usize, variable: usize, depth: usize) -> bool {
        node == variable
            || graph[node]
                .operands()
                .any(|each| depth == 0 || holds(graph, each, variable, depth - 1))
    }
    let graph: &[Node] = &structure.tables.graph;
    let root: &Node = &graph[structure.tables.node_of(slot)];
    let mut holders = root
        .operands()
        .filter(|&term| holds(graph, term, variable, DEEPEST));
    matches!(root, Node::Sum { .. }) && holders.next() == Some(variable) && holders.next().is_none()
}
