//! Integer expressions in SMT-LIB, for constants that are too large for unary.

use std::fmt::Write;

use crate::search::solvers::{Literal, Model, atom};

/// No unknown is further from 0, so that sizes stay far from the limits of their numbers.
pub(super) const GREATEST: i64 = 1 << 20;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(super) enum Integer {
    Known(i64),
    Unknown(u32),
    Defined(u32),
}

impl std::fmt::Display for Integer {
    fn fmt(&self, formatter: &mut std::fmt::Formatter) -> std::fmt::Result {
        match *self {
            Integer::Known(value @ 0..) => write!(formatter, "{value}"),
            Integer::Known(value) => write!(formatter, "(- {})", value.unsigned_abs()),
            Integer::Unknown(number) => write!(formatter, "k{number}"),
            Integer::Defined(number) => write!(formatter, "d{number}"),
        }
    }
}

impl Integer {
    /// Only those of a template have a value in a model, and none of them is defined.
    pub fn value(self, model: &Model) -> i64 {
        match self {
            Integer::Known(value) => value,
            Integer::Unknown(number) => model.integers[number as usize],
            Integer::Defined(_) => unreachable!("a template holds no sum"),
        }
    }
}

#[derive(Default)]
pub(super) struct Integers {
    pub script: String,
    pub unknowns: u32,
    definitions: u32,
}

impl Integers {
    pub fn unknown(&mut self, least: i64, most: i64) -> Integer {
        let unknown = Integer::Unknown(self.unknowns);
        self.unknowns += 1;
        let (least, most) = (Integer::Known(least), Integer::Known(most));
        _ = writeln!(self.script, "(assert (<= {least} {unknown} {most}))");
        unknown
    }

    pub fn add(&mut self, a: Integer, b: Integer) -> Integer {
        match (a, b) {
            (Integer::Known(0), other) | (other, Integer::Known(0)) => other,
            (Integer::Known(a), Integer::Known(b)) => Integer::Known(a.saturating_add(b)),
            _ => self.define(format!("(+ {a} {b})")),
        }
    }

    pub fn max(&mut self, a: Integer, b: Integer) -> Integer {
        self.define(format!("(ite (<= {a} {b}) {b} {a})"))
    }

    /// The integer if the literal holds, and else 0.
    pub fn when(&mut self, literal: Literal, a: Integer) -> Integer {
        self.define(format!("(ite {} {a} 0)", atom(literal)))
    }

    /// If `guard`, then `a + gap ≤ b`.
    pub fn require_below(&mut self, guard: Literal, a: Integer, gap: usize, b: Integer) {
        _ = writeln!(self.script, "(assert (or {} (<= (+ {a} {gap}) {b})))", atom(-guard));
    }

    fn define(&mut self, expression: String) -> Integer {
        let defined = Integer::Defined(self.definitions);
        self.definitions += 1;
        _ = writeln!(self.script, "(define-fun {defined} () Int {expression})");
        defined
    }
}
