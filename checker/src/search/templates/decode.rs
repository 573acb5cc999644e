//! The size that a model gives a value.

use sizecert_certs::{Monomial, Polynomial, Size};

use super::algebra::{Algebra, DEBT, Form, Value};
use crate::search::solvers::Model;

impl Algebra {
    /// It is not yet in normal form.
    pub fn decode(&self, value: &Value, model: &Model) -> Size {
        if model.holds(value.infinite) {
            return Size::Infinity;
        }
        let mut parts: Vec<_> = value.forms.iter().map(|form| self.parts(form, model)).collect();
        if self.offsets {
            parts = parts.into_iter().flat_map(|form| self.alternatives(form)).collect();
        }
        // One subtraction serves all the forms, so those that owe less get more.
        let less = parts.iter().map(|(constant, _)| -constant).fold(0, i64::max);
        let raise = |(constant, mut polynomial): (i64, Polynomial)| {
            polynomial.push(number(constant + less));
            polynomial
        };
        let polynomials = parts.into_iter().map(raise).collect();
        if less == 0 { Size::Max(polynomials) } else { Size::Minus(polynomials, less as u64) }
    }

    /// The constant less the debt, and the terms with a variable.
    fn parts(&self, form: &Form, model: &Model) -> (i64, Polynomial) {
        let (mut constant, mut polynomial) = (0, vec![]);
        for (variables, &number) in form {
            match self.circuit.value(number, model) {
                0 => {}
                value if variables.is_empty() => constant += value,
                value if *variables == DEBT => constant -= value,
                value => polynomial
                    .push(Monomial { variables: variables.clone(), coefficient: value as u64 }),
            }
        }
        (constant, polynomial)
    }

    /// Those of `max(c, x + c1, y + c2)`.
    fn alternatives(&self, (constant, terms): (i64, Polynomial)) -> Vec<(i64, Polynomial)> {
        let unit = self.unit as i64;
        let shifted = |Monomial { variables, coefficient }| {
            (coefficient as i64 - unit, vec![Monomial { variables, coefficient: 1 }])
        };
        let constant = (constant > 0).then(|| (constant - unit, vec![]));
        constant.into_iter().chain(terms.into_iter().map(shifted)).collect()
    }
}

fn number(value: i64) -> Monomial {
    Monomial { variables: vec![], coefficient: value as u64 }
}
