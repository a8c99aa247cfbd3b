//! The tables as one byte string, which costs the Rust compiler nothing however large it is.
//!
//! The format is free to change: writer and reader are always of one version, and nothing is saved
//! in it.

mod bytes;
mod error;
mod parts;
#[cfg(test)]
mod tests;
mod validate;

pub use error::TableError;

use crate::step::{ShapeSummary, Step};
use crate::tables::Tables;
use bytes::{Codec, read, read_list, write_list};

impl Tables {
    /// The bytes that [`Self::decode`] reads.
    pub fn encode(&self) -> Vec<u8> {
        let mut bytes = Vec::new();
        self.write(&mut bytes);
        for part in [&self.quantified, &self.implied] {
            part.is_some().write(&mut bytes);
            part.iter().for_each(|inner| inner.write(&mut bytes));
        }
        bytes
    }

    /// All but the quantified and the implied model.
    fn write(&self, out: &mut Vec<u8>) {
        self.shapes.write(out);
        self.name.write(out);
        self.fingerprint.write(out);
        self.params.write(out);
        self.variables.write(out);
        self.graph.write(out);
        self.domains.write(out);
        write_list(&self.steps, out, write_step);
        self.constants.write(out);
        self.constraints.write(out);
        self.objective.write(out);
        self.maximizes.write(out);
        self.outputs.write(out);
        self.fractions.write(out);
        self.conditions.write(out);
        self.failures.write(out);
        self.blocks.write(out);
    }

    /// Reads what [`Self::encode`] wrote.
    ///
    /// # Errors
    /// If the bytes end too early or too late, or an index or a count in them is out of range.
    #[inline]
    pub fn decode(mut bytes: &[u8]) -> Result<Self, TableError> {
        let input = &mut bytes;
        let mut tables: Self = Self::read(input)?;
        for part in [&mut tables.quantified, &mut tables.implied] {
            if read(input)? {
                *part = Some(Self::read(input)?.into());
            }
        }
        if !input.is_empty() {
            return Err(TableError::Malformed("ending"));
        }
        validate::tables(&tables).map(|()| tables)
    }

    #[inline]
    fn read(input: &mut &[u8]) -> Result<Self, TableError> {
        let shapes: Vec<_> = read(input)?;
        shapes.iter().try_for_each(validate::shape)?;
        let summaries: Vec<_> = shapes.iter().map(ShapeSummary::of).collect();
        Ok(Self {
            shapes,
            name: read(input)?,
            fingerprint: read(input)?,
            params: read(input)?,
            variables: read(input)?,
            graph: read(input)?,
            domains: read(input)?,
            steps: read_list(input, |input| read_step(input, &summaries))?,
            constants: read(input)?,
            constraints: read(input)?,
            objective: read(input)?,
            maximizes: read(input)?,
            outputs: read(input)?,
            fractions: read(input)?,
            conditions: read(input)?,
            failures: read(input)?,
            blocks: read(input)?,
            quantified: None,
            implied: None,
        })
    }
}

/// The other fields follow from these.
fn write_step(step: &Step, out: &mut Vec<u8>) {
    step.node.write(out);
    step.kind().write(out);
    step.inputs.write(out);
    step.first_constant.write(out);
}

#[inline]
fn read_step(input: &mut &[u8], shapes: &[ShapeSummary]) -> Result<Step, TableError> {
    let (node, kind) = (read(input)?, read(input)?);
    let (inputs, first_constant) = (read(input)?, read(input)?);
    Step::new(node, kind, inputs, first_constant, shapes).ok_or(TableError::Malformed("step"))
}
