//! Sizes whose coefficients are unknown.

use std::collections::BTreeMap;

use sizecert_certs::{Cell, Monomial, Size};

use super::circuit::{Bound, Circuit, FALSE, Number, Operation, TRUE, ZERO};
use super::family::{Family, Shape};
use crate::search::solvers::Literal;

/// Past this many polynomials under one `max`, a bound gives up some exactness.
const ALTERNATIVES: usize = 32;

/// A coefficient for each product of variables.
pub(super) type Form = BTreeMap<Vec<Cell>, Number>;

/// The key of a number that is taken from a form, which may then be negative.
pub(super) const DEBT: [Cell; 1] = [Cell::MAX];

/// The greatest of some forms. There is at least one.
#[derive(Clone, Debug)]
pub(super) struct Value {
    pub forms: Vec<Form>,
    /// True if the size may be `inf`.
    pub infinite: Literal,
}

pub(super) struct Algebra {
    pub circuit: Circuit,
    /// Whether a form is read as `max(c, x + c1, y + c2, ...)`, and not as a polynomial. Such forms are
    /// closed under `max`. A coefficient `unit + k` then stands for the offset `k`, and 0 for no term.
    pub offsets: bool,
    /// The coefficient that leaves a variable as it is. Above 1, offsets may be negative.
    pub unit: usize,
    /// The same, as a number of the circuit.
    one: Number,
    /// Whether every other variable is falling: at most 0. No subtraction stops at 0 then.
    pub signed: bool,
    /// Past this many, the arguments of a sum give up their debts.
    pub alternatives_in_a_sum: usize,
    /// Operations on coefficients so far, which bounds the time and memory of the encoding.
    pub work: usize,
}

impl Algebra {
    pub fn new(family: &Family) -> Algebra {
        let offsets = family.shape == Shape::Offsets;
        let unit = if offsets { 1 + 2 * family.debt } else { 1 };
        let mut circuit = Circuit::new(family.cap + unit - 1);
        Algebra {
            one: circuit.constant(unit as u64),
            circuit,
            offsets,
            unit,
            signed: family.is_signed(),
            alternatives_in_a_sum: family.alternatives_in_a_sum,
            work: 0,
        }
    }

    pub fn zero(&self) -> Value {
        let constant = self.offsets.then_some((vec![], self.one));
        Value { forms: vec![constant.into_iter().collect()], infinite: FALSE }
    }

    pub fn infinity(&self) -> Value {
        Value { infinite: TRUE, ..self.zero() }
    }

    pub fn variable(&self, cell: Cell) -> Value {
        let mut value = self.zero();
        value.forms[0].insert(vec![cell], self.one);
        value
    }

    /// A size that the user gave, as polynomials.
    pub fn known(&mut self, size: &Size) -> Value {
        let Size::Max(polynomials) = size else { return self.infinity() };
        let mut form = |polynomial: &Vec<Monomial>| {
            polynomial
                .iter()
                .map(|monomial| {
                    (monomial.variables.clone(), self.circuit.constant(monomial.coefficient))
                })
                .collect()
        };
        Value { forms: polynomials.iter().map(&mut form).collect(), infinite: FALSE }
    }

    /// The greatest of the values whose guards hold, and 0 if none does.
    pub fn max(&mut self, bound: Bound, values: &[(Literal, &Value)]) -> Value {
        if let [(TRUE, only)] = values {
            return (*only).clone();
        }
        let mut forms = if self.offsets || values.is_empty() { self.zero().forms } else { vec![] };
        for &(guard, value) in values {
            let scale = Form::from([(vec![], self.circuit.either(guard, self.unit))]);
            forms.extend(value.forms.iter().map(|form| self.multiply(bound, &scale, form)));
        }
        let infinite = self
            .circuit
            .implied_by(values.iter().map(|&(guard, value)| vec![guard, value.infinite]).collect());
        Value { forms: self.limit(bound, forms), infinite }
    }

    /// Puts `arguments` for the variables of `function`.
    pub fn apply(&mut self, bound: Bound, function: &Value, arguments: &[Value]) -> Value {
        let (mut forms, mut infinite) = (vec![], vec![vec![function.infinite]]);
        for form in &function.forms {
            let mut sums = self.zero().forms;
            let terms = || form.iter().filter(|(variables, _)| **variables != DEBT);
            let factors = terms()
                .flat_map(|(variables, _)| variables)
                .map(|&variable| arguments[variable as usize].forms.len());
            let is_crowded = factors.fold(1, usize::saturating_mul) > self.alternatives_in_a_sum;
            for (variables, &coefficient) in terms() {
                let mut products = vec![Form::from([(vec![], coefficient)])];
                for argument in variables.iter().map(|&variable| &arguments[variable as usize]) {
                    infinite.push(vec![self.circuit.at_least(coefficient, 1), argument.infinite]);
                    let is_spared = self.signed && argument.forms.len() == 1;
                    let paid = (is_crowded && bound == Bound::Upper && !is_spared)
                        .then(|| self.without_debts(&argument.forms));
                    products = self.pairwise(
                        bound,
                        &products,
                        paid.as_ref().unwrap_or(&argument.forms),
                        Algebra::multiply,
                    );
                }
                sums = self.pairwise(bound, &sums, &products, Algebra::add);
            }
            if let Some(&debt) = form.get(&DEBT[..]) {
                for sum in &mut sums {
                    let entry = sum.entry(DEBT.to_vec()).or_insert(ZERO);
                    let side = self.side(bound, &DEBT);
                    *entry = self.circuit.combine(Operation::Add, side, *entry, debt);
                }
                // The subtraction stops at 0. A bound from below need not know.
                sums.extend((bound == Bound::Upper && !self.signed).then(Form::new));
            }
            forms.append(&mut sums);
        }
        Value { forms: self.limit(bound, forms), infinite: self.circuit.implied_by(infinite) }
    }

    /// A bound from above with no debt, so that a sum of several has few alternatives. Each form pays
    /// 1 of its debt if its constant allows, and is let off the rest. Falling variables go too.
    fn without_debts(&mut self, forms: &[Form]) -> Vec<Form> {
        let mut paid = forms.to_vec();
        for form in &mut paid {
            form.retain(|variables, _| !self.falls(variables));
            if let Some(debt) = form.remove(&DEBT[..]) {
                let (free, constant) = (
                    self.circuit.either(-self.circuit.at_least(debt, 1), 1),
                    form.entry(vec![]).or_insert(ZERO),
                );
                *constant =
                    self.circuit.combine(Operation::Decrement, Bound::Upper, *constant, free);
            }
        }
        if paid.len() > 1
            && let Some(constant) = paid.pop_if(|form| is_constant(form))
        {
            paid[0] = self.merge(Operation::Max, Bound::Upper, paid[0].clone(), &constant);
        }
        paid
    }

    /// Whether the key is a falling variable.
    pub fn falls(&self, variables: &[Cell]) -> bool {
        self.signed && variables != DEBT && variables.iter().copied().any(is_falling)
    }

    /// What lowers a form is bounded from the other side.
    fn side(&self, bound: Bound, variables: &[Cell]) -> Bound {
        match (variables == DEBT || self.falls(variables), bound) {
            (true, Bound::Lower) => Bound::Upper,
            (true, Bound::Upper) => Bound::Lower,
            (false, _) => bound,
        }
    }

    fn add(&mut self, bound: Bound, a: &Form, b: &Form) -> Form {
        self.merge(if self.offsets { Operation::Max } else { Operation::Add }, bound, a.clone(), b)
    }

    fn merge(&mut self, operation: Operation, bound: Bound, mut a: Form, b: &Form) -> Form {
        self.work += a.len() + b.len();
        for (variables, &coefficient) in b {
            let entry = a.entry(variables.clone()).or_insert(ZERO);
            let side = self.side(bound, variables);
            *entry = self.circuit.combine(operation, side, *entry, coefficient);
        }
        a
    }

    fn multiply(&mut self, bound: Bound, a: &Form, b: &Form) -> Form {
        let (times, plus) = if self.offsets {
            (Operation::Shift { unit: self.unit }, Operation::Max)
        } else {
            (Operation::Multiply, Operation::Add)
        };
        let mut product = Form::new();
        for ((m, &c), (n, &d)) in a.iter().flat_map(|m| b.iter().map(move |n| (m, n))) {
            if self.is_exhausted() {
                break;
            }
            self.work += 1 + m.len() + n.len();
            let mut variables = [&m[..], n].concat();
            variables.sort_unstable();
            let bound = self.side(bound, &variables);
            let coefficient = self.circuit.combine(times, bound, c, d);
            if coefficient != ZERO {
                let entry = product.entry(variables).or_insert(ZERO);
                *entry = self.circuit.combine(plus, bound, *entry, coefficient);
            }
        }
        product
    }

    /// Whether the encoding has grown too large for any round. What it says from then on is unusable.
    pub fn is_exhausted(&self) -> bool {
        self.work > super::MOST_LITERALS || self.circuit.size() > super::MOST_LITERALS
    }

    fn pairwise(
        &mut self,
        bound: Bound,
        a: &[Form],
        b: &[Form],
        operation: fn(&mut Self, Bound, &Form, &Form) -> Form,
    ) -> Vec<Form> {
        let forms = a
            .iter()
            .flat_map(|a| b.iter().map(move |b| (a, b)))
            .map(|(a, b)| operation(self, bound, a, b))
            .collect();
        self.limit(bound, forms)
    }

    /// From below, alternatives may be dropped. From above, they may be merged coefficient by coefficient.
    fn limit(&mut self, bound: Bound, mut forms: Vec<Form>) -> Vec<Form> {
        forms.dedup();
        if !self.offsets && forms.len() > 1 {
            let constants: Vec<Form> = forms.extract_if(.., |form| is_constant(form)).collect();
            let constant =
                constants.into_iter().reduce(|a, b| self.merge(Operation::Max, bound, a, &b));
            forms.extend(constant);
        }
        if bound == Bound::Upper && forms.len() > ALTERNATIVES {
            forms = self.without_debts(&forms);
        }
        let most = if self.offsets { 1 } else { ALTERNATIVES };
        for (index, extra) in forms.split_off(most.min(forms.len())).iter().enumerate() {
            if self.offsets || bound == Bound::Upper {
                let kept = std::mem::take(&mut forms[index % most]);
                forms[index % most] = self.merge(Operation::Max, bound, kept, extra);
            }
        }
        forms
    }
}

/// In a signed layer, of its two components.
pub(super) fn is_falling(cell: Cell) -> bool {
    cell % 2 == 1
}

fn is_constant(form: &Form) -> bool {
    form.keys().all(Vec::is_empty)
}
