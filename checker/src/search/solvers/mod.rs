//! The solvers. Clauses alone go to a SAT solver, and clauses with integer arithmetic go to Z3.
//! Both count their work and not their time, so a run repeats. Nothing that they say is trusted.

mod library;
mod sat;
mod z3;

use super::Stop;

/// A variable's number, negative for its negation.
pub(super) type Literal = i32;

/// What a solver is asked to satisfy.
#[derive(Clone, Copy)]
pub(super) struct Formula<'a> {
    /// The greatest Boolean variable. In `arithmetic` the variable `n` is `bn`.
    pub variables: Literal,
    /// Each ends in 0.
    pub clauses: &'a [Literal],
    /// How many integer variables there are: `k0`, `k1`, and so on.
    pub integers: usize,
    /// Definitions and assertions in SMT-LIB.
    pub arithmetic: &'a str,
}

impl Formula<'_> {
    fn each_clause(&self) -> impl Iterator<Item = &[Literal]> {
        self.clauses.split(|&literal| literal == 0).filter(|clause| !clause.is_empty())
    }
}

/// The value of each variable, by its number.
pub(super) struct Model {
    booleans: Vec<bool>,
    pub integers: Vec<i64>,
}

impl Model {
    pub fn holds(&self, literal: Literal) -> bool {
        self.booleans[literal.unsigned_abs() as usize] == (literal > 0)
    }
}

pub(super) enum Reply {
    Model(Model),
    Unsatisfiable,
    Unknown,
}

/// Why a solver could not work, as a sentence for the user.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Failure(pub String);

pub(super) trait Solver {
    fn add(&mut self, clause: &[Literal]);

    fn check(&mut self, conflicts: u32) -> Result<Reply, Failure>;
}

pub(super) fn start<'a>(formula: Formula, stop: Stop<'a>) -> Result<Box<dyn Solver + 'a>, Failure> {
    if formula.arithmetic.is_empty() {
        Ok(Box::new(sat::Sat::new(formula, stop)))
    } else {
        Ok(Box::new(z3::Z3::new(formula, stop)?))
    }
}

/// A literal in SMT-LIB.
pub(super) fn atom(literal: Literal) -> String {
    if literal > 0 { format!("b{literal}") } else { format!("(not b{})", -literal) }
}
