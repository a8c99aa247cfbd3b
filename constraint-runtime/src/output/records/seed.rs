//! Tells a record which model to check itself against.

use crate::Model;
use crate::model::System;
use serde::de::Error;
use std::fmt;
use std::marker::PhantomData;

/// Reads a result of one model, as a [`DeserializeSeed`](serde::de::DeserializeSeed). A run-time
/// model's results need it, since their type does not tell the model.
///
/// It is made by [`Solutions::seed`](crate::Solutions::seed), [`Paving::seed`](crate::Paving::seed)
/// or [`Optimum::seed`](crate::Optimum::seed). The model's own params play no part.
pub struct ResultSeed<R> {
    /// Not bound yet.
    pub(super) system: System,
    result: PhantomData<fn() -> R>,
}

impl<R> ResultSeed<R> {
    pub(super) fn of<M: Model>(model: &M) -> Self {
        Self::new(System::unbound::<M>(model.__structure()))
    }

    pub(super) fn of_type<M: Model, E: Error>() -> Result<Self, E> {
        let structure = M::__shared_structure().ok_or_else(|| {
            E::custom("the result of a run-time model is read with its `seed`, given the model")
        })?;
        Ok(Self::new(System::unbound::<M>(structure.get())))
    }

    fn new(system: System) -> Self {
        Self {
            system,
            result: PhantomData,
        }
    }
}

impl<R> fmt::Debug for ResultSeed<R> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("ResultSeed")
            .field("model", &self.system.structure.tables.name)
            .finish_non_exhaustive()
    }
}
