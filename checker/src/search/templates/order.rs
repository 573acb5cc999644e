//! The clauses that put one size below another, coefficient by coefficient.

use sizecert_certs::Cell;

use super::algebra::{Algebra, DEBT, Form, Value};
use super::circuit::{Bound, FALSE, Operation, TRUE, ZERO};
use crate::search::solvers::Literal;

impl Algebra {
    /// If `guard`, then `a ≤ b`, or `a < b` if `strict`. It ignores whether `b` is `inf`.
    pub fn require_below(&mut self, guard: Literal, a: &Value, strict: bool, b: &Value) {
        self.circuit.clause(&[-guard, -a.infinite]);
        let mut uppers: Vec<&Form> = b.forms.iter().collect();
        let stops_at_zero = !self.signed && b.forms.iter().all(|form| form.contains_key(&DEBT[..]));
        let zero = Form::new();
        uppers.extend((!strict && stops_at_zero).then_some(&zero));
        for form in a.forms.iter().filter(|_| guard != FALSE && a.infinite != TRUE) {
            let mut options = vec![guard];
            if uppers.len() > 1 {
                options = uppers.iter().map(|_| self.circuit.fresh()).collect();
                self.circuit.clause(&[&options[..], &[-guard]].concat());
            }
            for (&option, upper) in options.iter().zip(&uppers) {
                self.require_form_below(option, form, strict, upper);
            }
        }
    }

    fn require_form_below(&mut self, guard: Literal, a: &Form, strict: bool, b: &Form) {
        let of = |form: &Form, variables: &[Cell]| form.get(variables).copied().unwrap_or(ZERO);
        let constant = self.circuit.combine(Operation::Add, Bound::Upper, of(a, &[]), of(b, &DEBT));
        let room = self.circuit.combine(Operation::Add, Bound::Lower, of(b, &[]), of(a, &DEBT));
        self.circuit.require_below(guard, constant, strict.into(), self.offsets, room);
        let gap = usize::from(strict && self.offsets);
        for (variables, &coefficient) in a {
            if !variables.is_empty() && *variables != DEBT && !self.falls(variables) {
                self.circuit.require_below(guard, coefficient, gap, self.offsets, of(b, variables));
            }
        }
        for (variables, &coefficient) in b {
            if self.falls(variables) {
                self.circuit.require_below(guard, coefficient, 0, false, of(a, variables));
            }
        }
    }
}
