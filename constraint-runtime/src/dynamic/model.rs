//! A model that owns its tables.

use super::late::LateParams;
use crate::error::Error;
use crate::model::kernel::Kernel;
use crate::model::{
    Compiled, HasObjective, LazyStructure, Model, Param, Sides, Structure, range_of,
};
use constraint_compiler::checked::{self, Sizing};
use constraint_compiler::language::Template;
use constraint_interval::{Backend, Interval};
use constraint_ir::{Declaration, Kind, Tables};
use std::fmt;
use std::sync::Arc;

/// What results call a model that has no name.
pub(super) const UNNAMED: &str = "Model";

/// A model that is read or built while the program runs. Needs the feature `dynamic`.
///
/// Every call takes it, and gives the very result that it gives for the same model compiled.
/// [`Solution::get`](crate::Solution::get) stands in for the fields of a compiled model's
/// variables. A clone shares the tables, and has its own params.
#[derive(Clone)]
pub struct DynamicModel {
    structure: Arc<Structure>,
    /// A param that is not set is empty.
    params: Vec<Interval>,
    /// If it is sized at run time. Then the two above are those of made-up sizes.
    late: Option<LateParams>,
    warnings: Arc<[String]>,
}

impl DynamicModel {
    pub(super) fn compile(name: &str, model: &checked::Model, warnings: Vec<String>) -> Self {
        let tables = constraint_compiler::compile(name, model);
        let params = tables.params.iter().map(Declaration::entry_count).sum();
        Self {
            structure: Arc::new(Structure::interpreted(tables)),
            params: vec![Interval::EMPTY; params],
            late: None,
            warnings: warnings.into(),
        }
    }

    /// Makes it a model that is sized at run time, given the sizing of each param.
    pub(super) fn sized_late(
        self,
        template: Template,
        sizings: impl Iterator<Item = Sizing>,
    ) -> Self {
        Self {
            late: Some(LateParams::new(template, self.structure.clone(), sizings)),
            ..self
        }
    }

    fn tables(&self) -> &Tables {
        &self.structure.tables
    }

    /// Sets a param, or one entry of an array such as `p[2]`, to an `f64` or an [`Interval`].
    /// Nothing is planned anew, unless it is a `usize` param and its value changes.
    ///
    /// # Errors
    /// If there is no such param, it is an array, or `value` is NaN, infinite or empty.
    pub fn set(&mut self, name: &str, value: impl Param) -> Result<(), Error> {
        self.set_all(name, &[value])
    }

    /// Sets every entry of an array of params, row by row, or of a part of it such as `m[1]`.
    ///
    /// An array that is sized at run time takes any number of rows. If that changes, the model is
    /// planned anew at its next use, which also reports sizes that do not fit.
    ///
    /// # Errors
    /// If there is no such param, it has another number of entries, or a value is NaN, infinite or
    /// empty. Then none is set.
    pub fn set_all(&mut self, name: &str, values: &[impl Param]) -> Result<(), Error> {
        let ranges = values.iter().map(|&value| range_of(value));
        if let Some(late) = &mut self.late
            && late.resize(name, &ranges.clone().collect::<Vec<Interval>>())?
        {
            return Ok(());
        }
        let structure: &Structure = self
            .late
            .as_ref()
            .map_or(Ok(&self.structure), |late| late.structure_for(name))?;
        let Some(entries) = structure.find_param(name) else {
            let fixed = || self.tables().params.iter().map(declared_form).collect();
            return Err(Error::UnknownParam {
                name: name.to_owned(),
                params: self
                    .late
                    .as_ref()
                    .map_or_else(fixed, LateParams::declared_forms),
            });
        };
        let expected = entries.dims.iter().product();
        if values.len() != expected {
            return Err(Error::WrongParamLength {
                name: name.to_owned(),
                expected,
                found: values.len(),
            });
        }
        if let Some(index) = ranges.clone().position(Interval::is_empty) {
            let name = structure.param_name(entries.first + index);
            return Err(Error::InvalidParam { name });
        }
        let (first, [declaration, offset]) = (entries.first, entries.within);
        let params: &mut [Interval] = match &mut self.late {
            Some(late) => &mut late.entries_mut(declaration)[offset..],
            None => &mut self.params[first..],
        };
        for (param, range) in params.iter_mut().zip(ranges) {
            *param = range;
        }
        Ok(())
    }

    /// The params that give the model its sizes: its `usize` params, and the arrays that are sized
    /// at run time. Until they are set and fit, it has no names of variables, params or outputs.
    pub fn sizing_params(&self) -> Vec<String> {
        self.late
            .as_ref()
            .map_or_else(Vec::new, LateParams::sizing_names)
    }

    /// Plans a model that is sized at run time now, and not at its next use.
    ///
    /// # Errors
    /// If one of the [`sizing_params`](Self::sizing_params) is not set, or they do not fit it.
    pub fn plan(&self) -> Result<(), Error> {
        self.late
            .as_ref()
            .map_or(Ok(()), |late| late.planned().map(drop))
    }

    /// What results call it: the name after `struct`, or else that of its file, or `Model`.
    pub fn name(&self) -> &str {
        &self.tables().name
    }

    /// The name of each scalar variable, such as `u[3]`, in the order of a box's sides.
    pub fn variable_names(&self) -> Vec<String> {
        self.__structure().variable_names().collect()
    }

    /// For each scalar variable, whether it is declared to take whole values only.
    pub fn whole_variables(&self) -> Vec<bool> {
        let variables = self.__structure().tables.variables.iter();
        (variables.flat_map(Declaration::entry_kinds))
            .map(|kind| kind == Kind::Whole)
            .collect()
    }

    /// The name of each scalar param, such as `p[2]`.
    pub fn param_names(&self) -> Vec<String> {
        self.__structure().param_names().collect()
    }

    /// The name of each output.
    pub fn output_names(&self) -> Vec<String> {
        self.__structure().output_names()
    }

    /// Whether it has something to [optimise](crate::Solver::optimize).
    pub fn has_objective(&self) -> bool {
        self.tables().objective.is_some()
    }

    /// Whether it has a `claim`.
    pub fn has_claim(&self) -> bool {
        self.tables().failures.is_some()
    }

    /// Whether it has an objective that is to be as large as it can be.
    pub fn maximizes(&self) -> bool {
        self.tables().maximizes
    }

    /// What the reader found suspect but not wrong, each with its place.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

/// As in `p[3]` for an array of three.
fn declared_form(param: &Declaration) -> String {
    let sizes = param.dims.iter().map(|size| format!("[{size}]"));
    std::iter::once(param.name.clone()).chain(sizes).collect()
}

impl fmt::Debug for DynamicModel {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("DynamicModel")
            .field("name", &self.name())
            .field("variables", &self.__structure().dimension())
            .field("constraints", &self.__structure().tables.constraints.len())
            .field("params", &self.params())
            .finish_non_exhaustive()
    }
}

impl Compiled for DynamicModel {
    fn __shared_structure() -> Option<&'static LazyStructure> {
        None
    }

    fn __structure(&self) -> &Arc<Structure> {
        self.late
            .as_ref()
            .map_or(&self.structure, LateParams::structure)
    }

    fn kernels<A: Backend>() -> &'static [Kernel] {
        &[]
    }

    fn params(&self) -> &[Interval] {
        self.late.as_ref().map_or(&self.params, LateParams::values)
    }

    fn __check_params(&self) -> Result<(), Error> {
        self.plan()?;
        match self.params().iter().position(|param| param.is_empty()) {
            Some(index) => Err(Error::UnsetParam {
                name: self.__structure().param_name(index),
            }),
            None => Ok(()),
        }
    }
}

impl Model for DynamicModel {
    /// One side for each scalar variable.
    type Vars = Vec<Interval>;

    fn __vars(sides: Sides<'_>) -> Self::Vars {
        sides.bounds.to_vec()
    }
}

/// Whether it has one is found when it is optimised.
impl HasObjective for DynamicModel {}

/// Whether it has one is found when it is to be proved.
impl crate::model::HasClaim for DynamicModel {}
