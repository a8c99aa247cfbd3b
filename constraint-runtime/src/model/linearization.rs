//! An affine form for every slot, beside its interval range (Vu 2005, chapter 7).

use super::form::{Form, LARGEST_SPREAD, UNDERFLOW};
use super::scope::Scope;
use super::system::System;
use constraint_interval::Interval;

/// Each slot as `centre + sum of coefficient * symbol`, give or take an error, with symbols in
/// `[-1, 1]`. The first symbols are the variables; the others are errors that several slots share.
#[derive(Clone, Debug, Default)]
pub(crate) struct Linearization {
    pub forms: Vec<Form>,
    /// The entries of the structure's affine chain.
    coefficients: Vec<f64>,
    slopes: Vec<f64>,
}

impl Linearization {
    /// Finds forms that hold at every point where the slots lie in `ranges`. Returns false if it
    /// sees that no solution is such a point.
    pub fn linearize(&mut self, system: &System, scope: &Scope, ranges: &[Interval]) -> bool {
        let dimension: usize = system.dimension();
        self.make_room(system);
        for (variable, &range) in ranges[..dimension].iter().enumerate() {
            self.set_variable(variable, range);
        }
        scope.steps.iter().all(|&index| {
            let slot = dimension + index as usize;
            self.forms[slot] = self.step(system, index as usize, ranges[slot]);
            !(self.forms[slot].range.is_empty() && scope.required.contains(index as usize))
        })
    }

    /// Finds the form of one slot from all the `steps` that it depends on, with the variables in
    /// `bounds`. The forms of other slots no longer hold.
    pub fn linearize_slot(
        &mut self,
        system: &System,
        (slot, steps): (usize, &[u32]),
        ranges: &[Interval],
        bounds: &[Interval],
    ) {
        self.make_room(system);
        for &variable in system.structure.variables_of(slot) {
            self.set_variable(variable as usize, bounds[variable as usize]);
        }
        for &index in steps {
            let slot: usize = system.dimension() + index as usize;
            self.forms[slot] = self.step(system, index as usize, ranges[slot]);
        }
    }

    #[inline(always)]
    fn make_room(&mut self, system: &System) {
        let structure = &system.structure;
        self.forms.resize(structure.slot_count(), Form::ZERO);
        self.coefficients
            .resize(structure.affine_chain().entry_count(), 0.0);
        self.slopes.resize(structure.widest_step, 0.0);
    }

    #[inline(always)]
    fn set_variable(&mut self, variable: usize, range: Interval) {
        let mut form: Form = Form::within(range);
        if form.error <= LARGEST_SPREAD {
            form.spread = std::mem::take(&mut form.error);
        }
        (self.forms[variable], self.coefficients[variable]) = (form, form.spread);
    }

    #[inline(always)]
    fn step(&mut self, system: &System, index: usize, range: Interval) -> Form {
        let (step, chain) = (&system.steps()[index], system.structure.affine_chain());
        let links = &chain.links[index];
        let mut form =
            (system.kernel(step).affine)(&system.operands(step, &self.forms), &mut self.slopes);
        let (earlier, own) = chain.split(system.dimension() + index, &mut self.coefficients);
        if !links.nested.is_empty() || links.has_symbol {
            own.fill(0.0);
        }
        for &(input, place) in &links.direct {
            own[place as usize] =
                self.slopes[input as usize] * earlier[step.inputs[input as usize] as usize];
        }
        for nested in &links.nested {
            let slope = self.slopes[nested.input as usize];
            for (&place, coefficient) in nested
                .places
                .iter()
                .zip(&earlier[nested.first_entry as usize..])
            {
                own[place as usize] += slope * coefficient;
            }
        }
        // A coefficient is rounded twice for each input at most, and the kernel's spread bounds all
        // their terms.
        form.error +=
            (form.spread * (step.inputs.len() + 2) as f64 + form.error) * f64::EPSILON + UNDERFLOW;
        form.spread = own.iter().map(|coefficient| coefficient.abs()).sum();
        form.spread *= 1.0 + (own.len() + 2) as f64 * f64::EPSILON;
        form.range = form.range.intersection(range);
        if !is_moderate(&form) {
            form = Form::within(form.range);
            own.fill(0.0);
        }
        form.range = form.tight_range();
        if let (true, Some(symbol)) = (links.has_symbol && is_moderate(&form), own.last_mut()) {
            *symbol = std::mem::take(&mut form.error);
            form.spread = (form.spread + *symbol) * (1.0 + 2.0 * f64::EPSILON);
        }
        form
    }

    /// The symbols of `slot`, ascending, each with its coefficient.
    #[inline]
    pub fn terms(
        &self,
        system: &System,
        slot: usize,
    ) -> impl Iterator<Item = (usize, f64)> + Clone {
        let chain = system.structure.affine_chain();
        let coefficients = &self.coefficients[chain.entries_of(slot)];
        chain
            .columns_of(slot)
            .iter()
            .zip(coefficients)
            .map(|(&symbol, &coefficient)| (symbol as usize, coefficient))
    }
}

/// False for NaN too.
#[inline(always)]
fn is_moderate(form: &Form) -> bool {
    form.spread + form.error <= LARGEST_SPREAD && form.centre.is_finite()
}
