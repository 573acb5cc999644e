//! The templates of a signed layer. Of each size's two components, the first bounds it from above,
//! and the second, negated, bounds it from below.

use sizecert_certs::Cell;

use super::algebra::{Algebra, DEBT, Form, Value, is_falling};
use super::circuit::{FALSE, Number, ONE};
use super::family::{Family, Floor};
use super::integers::{GREATEST, Integer};

/// What a sum is sure to be, whatever its coefficients.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Sign {
    NotNegative,
    NotPositive,
    Any,
}

/// Makes sizes over the variables `cells`.
pub(super) struct Signed<'a> {
    pub algebra: &'a mut Algebra,
    pub family: &'a Family,
    pub cells: Vec<Cell>,
}

impl Signed<'_> {
    /// A constructor's size function, in which each component keeps to its own sign.
    pub fn sigma(&mut self) -> Vec<Value> {
        [Sign::NotNegative, Sign::NotPositive].map(|sign| value(vec![self.sum(sign)])).into()
    }

    /// The size function that adds exactly 1 to the only argument.
    pub fn successor(&self) -> Vec<Value> {
        let component = |(&cell, step): (&Cell, i64)| {
            let step = Number::Integer(Integer::Known(step));
            value(vec![Form::from([(vec![], step), (vec![cell], ONE)])])
        };
        self.cells.iter().zip([1, -1]).map(component).collect()
    }

    pub fn result(&mut self, floor: Floor) -> Vec<Value> {
        let rising = self.not_negative(floor);
        // The greater of two arguments needs two alternatives in each component.
        let count = if floor == Floor::Rising && self.cells.len() > 2 { 2 } else { 1 };
        vec![rising, value((0..count).map(|_| self.sum(Sign::Any)).collect())]
    }

    pub fn measure(&mut self) -> Value {
        let mut measure = self.not_negative(Floor::Rising);
        let further = if self.cells.is_empty() { 0 } else { self.family.sums_in_a_measure - 1 };
        measure.forms.extend((0..further).map(|_| self.sum(Sign::Any)));
        measure
    }

    fn not_negative(&mut self, floor: Floor) -> Value {
        if self.cells.is_empty() {
            return value(vec![self.sum(Sign::NotNegative)]);
        }
        let sum = self.sum(Sign::Any);
        let floor = if floor == Floor::Rising { self.sum(Sign::NotNegative) } else { Form::new() };
        value(vec![sum, floor])
    }

    fn sum(&mut self, sign: Sign) -> Form {
        let (may_rise, may_fall) = (sign != Sign::NotPositive, sign != Sign::NotNegative);
        let circuit = &mut self.algebra.circuit;
        let mut form = Form::new();
        for &cell in &self.cells {
            let fits = if is_falling(cell) { may_fall } else { may_rise };
            if fits {
                form.insert(vec![cell], circuit.unknown(self.family.coefficient));
            }
        }
        if self.family.integers {
            let least = if may_fall { -GREATEST } else { 0 };
            let most = if may_rise { GREATEST } else { 0 };
            form.insert(vec![], Number::Integer(circuit.integers.unknown(least, most)));
            return form;
        }
        let constant = circuit.unknown(if may_rise { self.family.constant } else { 0 });
        let debt = circuit.unknown(if may_fall { self.family.debt } else { 0 });
        circuit.clause(&[-circuit.at_least(constant, 1), -circuit.at_least(debt, 1)]);
        form.extend([(vec![], constant), (DEBT.to_vec(), debt)]);
        form
    }
}

fn value(forms: Vec<Form>) -> Value {
    Value { forms, infinite: FALSE }
}
