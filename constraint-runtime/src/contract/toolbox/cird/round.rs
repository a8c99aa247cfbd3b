//! One round of CIRD: node evaluation, and then node pruning (Vu 2005, algorithm 7.1).

use super::forms::NodeForms;
use super::scheme::{CirdScheme, Pruning};
use crate::contract::linear_program::LinearProgram;
use crate::contract::relaxation::LARGEST_TABLEAU;
use crate::contract::toolbox::primitives::Primitives;
use crate::contract::toolbox::ranges::{narrow, roots, sweep_preconditioned};
use crate::contract::{Context, Problem};
use crate::linear::rectangular::Preconditioner;
use crate::linear::rows::Rows;
use constraint_interval::{Interval, point, span};
use std::collections::HashMap;

/// The work of making a term of a row and solving for it.
const TERM_WORK: u64 = 30;

pub(in crate::contract::toolbox) struct Round {
    scheme: CirdScheme,
    nodes: Primitives,
    forms: Vec<NodeForms>,
    /// The box that the symbols of the variables span.
    sides: Vec<Interval>,
    /// The nodes that give rows. Those of the constraints come first.
    pruning_nodes: Vec<usize>,
    rows: Rows,
    /// The column of each symbol that is no variable.
    columns: HashMap<usize, usize>,
    /// What is left of each column.
    symbols: Vec<Interval>,
    preconditioner: Preconditioner,
    program: LinearProgram,
}

impl Round {
    pub fn new(scheme: CirdScheme) -> Self {
        let (nodes, sides, pruning_nodes, rows, columns, symbols, preconditioner, program) =
            Default::default();
        let forms: Vec<NodeForms> = scheme.arithmetics().map(NodeForms::new).collect();
        Self {
            scheme,
            nodes,
            forms,
            sides,
            pruning_nodes,
            rows,
            columns,
            symbols,
            preconditioner,
            program,
        }
    }

    pub fn contract(&mut self, bounds: &mut [Interval], context: &mut Context) -> bool {
        let (problem, nodes): (&mut Problem, &mut Primitives) =
            (&mut context.problem, &mut self.nodes);
        let is_backward: bool = self.scheme.has(Pruning::Backward);
        if !nodes.load(problem, bounds) || is_backward && !nodes.sweep_down(problem) {
            return false;
        }
        nodes.store(bounds);
        bounds.clone_into(&mut self.sides);
        if !(self.forms.iter_mut()).all(|forms| forms.evaluate(problem, nodes, &self.sides))
            || is_backward && !nodes.sweep_down(problem)
        {
            return false;
        }
        nodes.store(bounds);
        let constraints: usize = self.choose_nodes(problem);
        self.write_rows(problem);
        self.prune(problem, constraints * self.forms.len())
            && (self.sides.iter().enumerate()).all(|(variable, side)| {
                let allowed: Interval =
                    point(side.mid()) + point(side.rad()) * self.symbols[variable];
                !side.is_common_interval() || narrow(problem, bounds, variable, allowed)
            })
    }

    /// Returns how many are those of the constraints.
    fn choose_nodes(&mut self, problem: &Problem) -> usize {
        let chosen: &mut Vec<usize> = &mut self.pruning_nodes;
        chosen.clear();
        chosen.extend(roots(problem).map(|(slot, _)| problem.node_of(slot)));
        chosen.sort_unstable();
        let constraints: usize = chosen.len();
        if self.scheme.has(Pruning::Rows) || self.scheme.has(Pruning::NodeLp) {
            for &index in &self.nodes.live {
                // Only a node that is defined at every solution has a value there.
                if self.nodes.states[index].is_required
                    && chosen[..constraints].binary_search(&index).is_err()
                {
                    chosen.push(index);
                }
            }
        }
        constraints
    }

    fn write_rows(&mut self, problem: &mut Problem) {
        let variables: usize = self.sides.len();
        self.rows.clear();
        self.columns.clear();
        for &index in &self.pruning_nodes {
            for form in self.forms.iter().map(|forms| &forms.forms[index]) {
                problem.meter.spend(TERM_WORK * form.terms().len() as u64);
                let terms = form.terms().map(|(symbol, coefficient)| {
                    let next: usize = variables + self.columns.len();
                    match symbol < variables {
                        true => (symbol, coefficient),
                        false => (*self.columns.entry(symbol).or_insert(next), coefficient),
                    }
                });
                self.rows
                    .push(terms, self.nodes.ranges[index].0 - form.offset());
            }
        }
        self.symbols.clear();
        self.symbols
            .resize(variables + self.columns.len(), span(-1.0, 1.0));
    }

    fn prune(&mut self, problem: &mut Problem, of_constraints: usize) -> bool {
        let (scheme, symbols) = (self.scheme, &mut self.symbols);
        (!scheme.has(Pruning::Rows) || self.rows.narrow(symbols))
            && (!scheme.has(Pruning::Inverse)
                || sweep_preconditioned(
                    problem,
                    &mut self.preconditioner,
                    (&self.rows, of_constraints),
                    symbols,
                ))
            && match scheme.has(Pruning::NodeLp) {
                true => self.solve_program(problem, self.rows.len()),
                false => !scheme.has(Pruning::Lp) || self.solve_program(problem, of_constraints),
            }
    }

    /// Narrows the symbols of the variables by so many rows, unless they are too many.
    fn solve_program(&mut self, problem: &mut Problem, rows: usize) -> bool {
        if rows as f64 * self.symbols.len() as f64 > LARGEST_TABLEAU {
            return true;
        }
        self.program.reset(self.sides.len(), self.symbols.len());
        for (terms, allowed) in self.rows.iter().take(rows) {
            let rounding = terms.iter().map(|(_, each)| span(-each.rad(), each.rad()));
            let allowed: Interval = rounding.fold(allowed, |allowed, error| allowed + error);
            let terms = terms.iter().map(|&(column, each)| (column, each.mid()));
            (self.program.simplex).add_row(terms, allowed.inf(), allowed.sup());
        }
        self.program.tighten(&mut problem.meter, |_| true)
            && (self.symbols.iter_mut().zip(&self.program.symbols)).all(|(symbol, &left)| {
                *symbol = symbol.intersection(left);
                !symbol.is_empty()
            })
    }
}
