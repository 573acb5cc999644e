//! Clauses about small numbers in unary: the number `n` is the literals "n ≥ 1", "n ≥ 2", and so on.
//!
//! Every operation here is monotone, so a left side needs only a bound from below and a right side
//! only one from above: half the clauses. Arithmetic saturates at a cap, which is safe from below,
//! and from above counts as too large for any comparison. A number may also be an integer of the
//! solver's own arithmetic, which is exact and may be negative. No two of those are multiplied.

use rustc_hash::FxHashMap;

use super::integers::{Integer, Integers};
use crate::search::solvers::{Formula, Literal, Model};

pub(super) const TRUE: Literal = 1;
pub(super) const FALSE: Literal = -1;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Number {
    /// An index into the circuit's lists of literals.
    Unary(u32),
    Integer(Integer),
}
pub(super) const ZERO: Number = Number::Unary(0);
pub(super) const ONE: Number = Number::Unary(1);

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Bound {
    Lower,
    Upper,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Operation {
    Add,
    Multiply,
    Max,
    /// Adds two offsets, where `unit + k` stands for the offset `k`, and 0 for none. A sum that is
    /// too low for that is rounded to the side of its bound.
    Shift {
        unit: usize,
    },
    /// Takes 1 from a number unless a bit is set.
    Decrement,
}

impl Operation {
    fn apply(self, bound: Bound, a: usize, b: usize, cap: usize) -> usize {
        match self {
            Operation::Add => a + b,
            Operation::Multiply => a * b,
            Operation::Max => a.max(b),
            Operation::Shift { .. } if a == 0 || b == 0 => 0,
            Operation::Shift { .. } if bound == Bound::Upper && a.max(b) == cap => cap,
            Operation::Shift { unit } => {
                (a + b).saturating_sub(unit).max(usize::from(bound == Bound::Upper))
            }
            Operation::Decrement if a == cap => cap,
            Operation::Decrement => (a + b).saturating_sub(1),
        }
    }
}

pub(super) struct Circuit {
    variables: Literal,
    /// Each clause ends in 0.
    clauses: Vec<Literal>,
    pub integers: Integers,
    cap: usize,
    numbers: Vec<Vec<Literal>>,
    ids: FxHashMap<Vec<Literal>, Number>,
    results: FxHashMap<(Operation, Bound, Number, Number), Number>,
}

impl Circuit {
    pub fn new(cap: usize) -> Circuit {
        let (integers, numbers, ids, results) = Default::default();
        let mut circuit = Circuit {
            variables: TRUE,
            clauses: vec![TRUE, 0],
            integers,
            cap,
            numbers,
            ids,
            results,
        };
        circuit.constant(0);
        circuit.constant(1);
        circuit
    }

    pub fn formula(&self) -> Formula<'_> {
        Formula {
            variables: self.variables,
            clauses: &self.clauses,
            integers: self.integers.unknowns as usize,
            arithmetic: &self.integers.script,
        }
    }

    /// About the number of its literals.
    pub fn size(&self) -> usize {
        self.clauses.len() + self.integers.script.len() / 4
    }

    pub fn fresh(&mut self) -> Literal {
        self.variables += 1;
        self.variables
    }

    pub fn clause(&mut self, literals: &[Literal]) {
        if !literals.contains(&TRUE) {
            let start = self.clauses.len();
            self.clauses.extend(literals.iter().filter(|&&literal| literal != FALSE));
            self.clauses.extend((self.clauses.len() == start).then_some(FALSE));
            self.clauses.push(0);
        }
    }

    /// A literal that is true if all of one of the conjunctions are.
    pub fn implied_by(&mut self, mut conjunctions: Vec<Vec<Literal>>) -> Literal {
        conjunctions.retain(|conjunction| !conjunction.contains(&FALSE));
        conjunctions
            .iter_mut()
            .for_each(|conjunction| conjunction.retain(|&literal| literal != TRUE));
        conjunctions.dedup();
        match &conjunctions[..] {
            [] => FALSE,
            all if all.iter().any(Vec::is_empty) => TRUE,
            [only] if only.len() == 1 => only[0],
            all => {
                let result = self.fresh();
                for conjunction in all {
                    self.clause(
                        &conjunction
                            .iter()
                            .map(|literal| -literal)
                            .chain([result])
                            .collect::<Vec<_>>(),
                    );
                }
                result
            }
        }
    }

    pub fn constant(&mut self, value: u64) -> Number {
        self.number(vec![TRUE; value.min(self.cap as u64) as usize])
    }

    /// `value` if the literal is true, and else 0.
    pub fn either(&mut self, literal: Literal, value: usize) -> Number {
        self.number(vec![literal; value])
    }

    pub fn unknown(&mut self, most: usize) -> Number {
        self.unknown_from(1, most)
    }

    /// 0, or a number from `least` to `most`.
    pub fn unknown_from(&mut self, least: usize, most: usize) -> Number {
        let literals: Vec<Literal> = (least..=most.min(self.cap)).map(|_| self.fresh()).collect();
        self.order(&literals);
        let first = literals.first().into_iter().flat_map(|&first| vec![first; least - 1]);
        self.number(first.chain(literals.iter().copied()).collect())
    }

    pub fn at_least(&self, number: Number, value: usize) -> Literal {
        let literal = |index| self.literals(number).get(index).copied().unwrap_or(FALSE);
        value.checked_sub(1).map_or(TRUE, literal)
    }

    pub fn value(&self, number: Number, model: &Model) -> i64 {
        match number {
            Number::Integer(integer) => integer.value(model),
            _ => self.literals(number).iter().filter(|&&bit| model.holds(bit)).count() as i64,
        }
    }

    /// If `guard`, then `a + gap ≤ b`. With `unless_zero`, 0 is below everything, even itself.
    pub fn require_below(
        &mut self,
        guard: Literal,
        a: Number,
        gap: usize,
        unless_zero: bool,
        b: Number,
    ) {
        if let Number::Integer(_) = a.max(b) {
            let (a, b) = (self.as_integer(a), self.as_integer(b));
            return self.integers.require_below(guard, a, gap, b);
        }
        if a == b && gap == 0 && self.range(a).1 < self.cap {
            return;
        }
        for value in usize::from(unless_zero)..=self.range(a).1 {
            let room = if value < self.cap { self.at_least(b, value + gap) } else { FALSE };
            self.clause(&[-guard, -self.at_least(a, value), room]);
            if room == FALSE {
                break;
            }
        }
    }

    pub fn combine(&mut self, operation: Operation, bound: Bound, a: Number, b: Number) -> Number {
        let (a, b) = if operation == Operation::Decrement { (a, b) } else { (a.min(b), a.max(b)) };
        if a == b && operation == Operation::Max {
            return a;
        }
        if let Some(&known) = self.results.get(&(operation, bound, a, b)) {
            return known;
        }
        let result = match b {
            Number::Integer(b) => Number::Integer(self.combine_integers(operation, a, b)),
            Number::Unary(_) => self.combine_unary(operation, bound, a, b),
        };
        self.results.insert((operation, bound, a, b), result);
        result
    }

    fn combine_integers(&mut self, operation: Operation, a: Number, b: Integer) -> Integer {
        if operation == Operation::Multiply {
            return self.scale(a, b);
        }
        let a = self.as_integer(a);
        match operation {
            Operation::Max => self.integers.max(a, b),
            _ => self.integers.add(a, b),
        }
    }

    fn as_integer(&mut self, number: Number) -> Integer {
        match number {
            Number::Integer(integer) => integer,
            Number::Unary(_) => self.scale(number, Integer::Known(1)),
        }
    }

    /// A unary number times an integer.
    fn scale(&mut self, unary: Number, integer: Integer) -> Integer {
        let mut sum = Integer::Known(0);
        for literal in self.literals(unary).to_vec() {
            let term = if literal == TRUE { integer } else { self.integers.when(literal, integer) };
            sum = self.integers.add(sum, term);
        }
        sum
    }

    fn combine_unary(
        &mut self,
        operation: Operation,
        bound: Bound,
        a: Number,
        b: Number,
    ) -> Number {
        let ((a_least, a_most), (b_least, b_most), cap) = (self.range(a), self.range(b), self.cap);
        let apply = |i, j| operation.apply(bound, i, j, cap).min(cap);
        let values = 1..=apply(a_most, b_most);
        if a_least == a_most || b_least == b_most {
            let (other, most) = if a_least == a_most { (b, b_most) } else { (a, a_most) };
            let at = |k| if a_least == a_most { apply(a_least, k) } else { apply(k, b_least) };
            let literal = |value| {
                (0..=most).find(|&k| at(k) >= value).map_or(FALSE, |k| self.at_least(other, k))
            };
            self.number(values.map(literal).collect())
        } else {
            let literals: Vec<Literal> = values
                .map(|value| if value <= apply(a_least, b_least) { TRUE } else { self.fresh() })
                .collect();
            self.order(&literals);
            let result = self.number(literals);
            for (i, j) in (a_least..=a_most).flat_map(|i| (b_least..=b_most).map(move |j| (i, j))) {
                // An argument that makes no difference beyond this point is left out of the clause.
                let value = apply(i, j);
                match bound {
                    Bound::Upper
                        if (i == a_least || apply(i - 1, j) < value)
                            && (j == b_least || apply(i, j - 1) < value) =>
                    {
                        self.clause(&[
                            -self.at_least(a, i),
                            -self.at_least(b, j),
                            self.at_least(result, value),
                        ]);
                    }
                    Bound::Lower
                        if (i == a_most || apply(i + 1, j) > value)
                            && (j == b_most || apply(i, j + 1) > value) =>
                    {
                        self.clause(&[
                            self.at_least(a, i + 1),
                            self.at_least(b, j + 1),
                            -self.at_least(result, value + 1),
                        ]);
                    }
                    _ => {}
                }
            }
            result
        }
    }

    fn literals(&self, number: Number) -> &[Literal] {
        let Number::Unary(index) = number else { unreachable!("only constants are integers") };
        &self.numbers[index as usize]
    }

    fn range(&self, number: Number) -> (usize, usize) {
        let literals = self.literals(number);
        (literals.iter().take_while(|&&literal| literal == TRUE).count(), literals.len())
    }

    fn order(&mut self, literals: &[Literal]) {
        literals.windows(2).for_each(|pair| self.clause(&[pair[0], -pair[1]]));
    }

    fn number(&mut self, mut literals: Vec<Literal>) -> Number {
        literals.retain(|&literal| literal != FALSE);
        *self.ids.entry(literals).or_insert_with_key(|literals| {
            self.numbers.push(literals.clone());
            Number::Unary(self.numbers.len() as u32 - 1)
        })
    }
}
