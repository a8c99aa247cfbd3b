//! What generated code needs for a model that is sized at run time.

use super::compiled::{Compiled, HasClaim, HasObjective, LazyStructure, Model};
use super::kernel::Kernel;
use super::packing::{Param, range_of};
use super::structure::Structure;
use crate::error::Error;
use constraint_interval::{Backend, Interval};
use std::fmt;
use std::sync::Arc;

/// The tables for some sizes, and the value of each scalar param.
#[derive(Clone)]
pub struct Planned {
    /// The tables.
    pub structure: Arc<Structure>,
    /// The params.
    pub params: Vec<Interval>,
}

impl PartialEq for Planned {
    fn eq(&self, other: &Self) -> bool {
        self.structure.fingerprint == other.structure.fingerprint && self.params == other.params
    }
}

impl fmt::Debug for Planned {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Planned")
            .field("variables", &self.structure.dimension())
            .field("params", &self.params)
            .finish_non_exhaustive()
    }
}

/// One argument of `new`, laid out flat.
#[derive(Debug, Default)]
pub struct Argument {
    pub(crate) values: Vec<Interval>,
    /// The lengths that were met at each depth, as the least and the greatest.
    pub(crate) lengths: Vec<[usize; 2]>,
    /// Its value, if it is a `usize`.
    #[cfg_attr(
        not(feature = "dynamic"),
        expect(dead_code, reason = "only planning reads it")
    )]
    pub(crate) count: Option<usize>,
}

impl Argument {
    /// A number, or rows of them.
    pub fn of(data: &(impl Data + ?Sized)) -> Self {
        let mut argument: Self = Self::default();
        data.gather(0, &mut argument);
        argument
    }

    /// A size.
    pub fn count(count: usize) -> Self {
        Self {
            count: Some(count),
            ..Self::default()
        }
    }
}

/// A param, or rows of them.
pub trait Data {
    /// Adds itself to `argument`, in which it lies under so many rows.
    fn gather(&self, depth: usize, argument: &mut Argument);
}

impl<P: Param> Data for P {
    #[inline]
    fn gather(&self, _: usize, argument: &mut Argument) {
        argument.values.push(range_of(*self));
    }
}

impl<T: Data> Data for [T] {
    fn gather(&self, depth: usize, argument: &mut Argument) {
        match argument.lengths.get_mut(depth) {
            Some([least, most]) => {
                (*least, *most) = (self.len().min(*least), self.len().max(*most))
            }
            None => argument.lengths.push([self.len(); 2]),
        }
        self.iter().for_each(|row| row.gather(depth + 1, argument));
    }
}

impl<T: Data, const N: usize> Data for [T; N] {
    fn gather(&self, depth: usize, argument: &mut Argument) {
        self[..].gather(depth, argument);
    }
}

impl<T: Data> Data for Vec<T> {
    fn gather(&self, depth: usize, argument: &mut Argument) {
        self[..].gather(depth, argument);
    }
}

/// The tables of no model.
pub(crate) fn no_structure() -> &'static Arc<Structure> {
    static NONE: LazyStructure = LazyStructure::new(&[]);
    NONE.get()
}

impl<M: Model> Compiled for Result<M, Error> {
    fn __shared_structure() -> Option<&'static LazyStructure> {
        M::__shared_structure()
    }

    fn __structure(&self) -> &Arc<Structure> {
        self.as_ref().map_or(no_structure(), M::__structure)
    }

    fn kernels<A: Backend>() -> &'static [Kernel] {
        M::kernels::<A>()
    }

    fn params(&self) -> &[Interval] {
        self.as_ref().map_or(&[], M::params)
    }

    fn __check_params(&self) -> Result<(), Error> {
        self.as_ref().map_err(Error::clone)?.__check_params()
    }
}

/// What a `new` that can fail returns may be passed on as it is, as for any other model. The call
/// then gives its error.
#[diagnostic::do_not_recommend]
impl<M: Model> Model for Result<M, Error> {
    type Vars = M::Vars;

    fn __vars(sides: super::Sides<'_>) -> Self::Vars {
        M::__vars(sides)
    }
}

#[diagnostic::do_not_recommend]
impl<M: HasObjective> HasObjective for Result<M, Error> {}

#[diagnostic::do_not_recommend]
impl<M: HasClaim> HasClaim for Result<M, Error> {}
