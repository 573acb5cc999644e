//! A rule as a reader hands it over, and the rules that stand for a declared theory.

use sizecert_certs::{Calculus, Firing, SymbolId, Term, TermId};

use crate::fault::Result;
use crate::scope::{Side, Variables};
use crate::terms::Terms;

pub(crate) struct Draft {
    pub offset: usize,
    pub variables: Variables,
    pub types: Vec<Option<TermId>>,
    pub left: TermId,
    pub right: TermId,
    pub firing: Firing,
}

/// A rule of one of the competition's formats, whose terms are not read yet.
pub(crate) struct Written<T> {
    pub offset: usize,
    pub left: T,
    pub right: T,
    /// Each test, with its pattern.
    pub conditions: Vec<[T; 2]>,
}

impl<T> Written<T> {
    /// Reads the terms in the order in which they bind variables. It also gives the tests and
    /// patterns in turn, for [`Terms::conditional`].
    pub fn read(
        self,
        calculus: Calculus,
        mut term: impl FnMut(T, Side, &mut Variables) -> Result<TermId>,
    ) -> Result<(Draft, Vec<TermId>)> {
        let mut variables = Variables::default();
        variables.may_be_free = calculus == Calculus::FirstOrder;
        let left = term(self.left, Side::Left, &mut variables)?;
        let mut conditions = vec![];
        for [test, pattern] in self.conditions {
            conditions.push(term(test, Side::Right, &mut variables)?);
            conditions.push(term(pattern, Side::Left, &mut variables)?);
        }
        let right = term(self.right, Side::Right, &mut variables)?;
        Ok((Draft::new(self.offset, variables, left, right), conditions))
    }
}

impl Terms {
    /// The firing of a rule that has these tests and patterns, in turn.
    pub fn conditional(&mut self, conditions: &[TermId]) -> Firing {
        if conditions.is_empty() {
            return Firing::Always;
        }
        let head = self.add(Term::Type);
        Firing::Conditional(conditions.iter().fold(head, |list, &t| self.add(Term::Apply(list, t))))
    }
}

/// The equations that can be declared of a binary symbol.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Theory {
    Commutative,
    AssociativeCommutative,
}

impl Theory {
    /// By its name in the competition's formats.
    pub fn named(name: &str) -> Option<Theory> {
        match name {
            "C" => Some(Theory::Commutative),
            "AC" => Some(Theory::AssociativeCommutative),
            _ => None,
        }
    }
}

impl Draft {
    pub fn new(offset: usize, variables: Variables, left: TermId, right: TermId) -> Draft {
        Draft { offset, variables, types: vec![], left, right, firing: Firing::Always }
    }

    /// `f $x $y --> f $y $x`.
    pub fn commutativity(offset: usize, symbol: SymbolId, terms: &mut Terms) -> Draft {
        let mut variables = Variables::default();
        let [x, y] = ["x", "y"].map(|name| terms.add(variables.left(name, true)));
        let left = binary(terms, symbol, x, y);
        let right = binary(terms, symbol, y, x);
        Draft { firing: Firing::Equation, ..Draft::new(offset, variables, left, right) }
    }

    /// `f (f $x $y) $z --> f $x (f $y $z)`.
    pub fn associativity(offset: usize, symbol: SymbolId, terms: &mut Terms) -> Draft {
        let mut variables = Variables::default();
        let [x, y, z] = ["x", "y", "z"].map(|name| terms.add(variables.left(name, true)));
        let first_two = binary(terms, symbol, x, y);
        let last_two = binary(terms, symbol, y, z);
        let left = binary(terms, symbol, first_two, z);
        let right = binary(terms, symbol, x, last_two);
        Draft { firing: Firing::Equation, ..Draft::new(offset, variables, left, right) }
    }
}

fn binary(terms: &mut Terms, symbol: SymbolId, first: TermId, second: TermId) -> TermId {
    let head = terms.add(Term::Symbol(symbol));
    let function = terms.add(Term::Apply(head, first));
    terms.add(Term::Apply(function, second))
}
