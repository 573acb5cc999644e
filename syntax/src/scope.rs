//! The names in scope inside a term: bound variables, and the variables of a rule.

use foldhash::HashMap;
use sizecert_certs::{Term, Variable};

use crate::fault::{Fault, Result, cite};

/// The binders around the point that is being read. A look-up does not walk them.
#[derive(Default)]
pub(crate) struct Binders<'a> {
    levels: HashMap<&'a str, u32>,
    /// Each binder's name, and the level that it shadows.
    stack: Vec<Option<(&'a str, Option<u32>)>>,
}

impl<'a> Binders<'a> {
    pub fn push(&mut self, name: Option<&'a str>) {
        let level = self.stack.len() as u32;
        self.stack.push(name.map(|name| (name, self.levels.insert(name, level))));
    }

    /// Gives the binder's name.
    pub fn pop(&mut self) -> Option<&'a str> {
        let (name, shadowed) = self.stack.pop().flatten()?;
        match shadowed {
            Some(level) => self.levels.insert(name, level),
            None => self.levels.remove(name),
        };
        Some(name)
    }

    pub fn find(&self, name: &str) -> Option<Term> {
        self.levels.get(name).map(|level| Term::Bound(self.stack.len() as u32 - 1 - level))
    }
}

/// The pattern of a condition binds variables as a left side does, and its test is like a right side.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

/// A rule's variables, numbered by their first occurrence in the left side, then in its conditions,
/// then in the right side.
#[derive(Default)]
pub(crate) struct Variables {
    pub list: Vec<Variable>,
    /// Whether a test or the right side may have a variable that nothing binds.
    pub may_be_free: bool,
    /// Each name's number, and whether matching gives it a value.
    numbers: HashMap<String, (u32, bool)>,
}

impl Variables {
    pub fn wildcard(&mut self) -> Term {
        self.list.push(Variable { name: "_".into() });
        Term::Variable(self.list.len() as u32 - 1)
    }

    /// An occurrence in the left side. One in the domain of an abstraction is not `matched`.
    pub fn left(&mut self, name: &str, matched: bool) -> Term {
        if let Some((number, has_value)) = self.numbers.get_mut(name) {
            *has_value |= matched;
            return Term::Variable(*number);
        }
        let number = self.list.len() as u32;
        self.list.push(Variable { name: name.into() });
        self.numbers.insert(name.into(), (number, matched));
        Term::Variable(number)
    }

    pub fn occurs(&self, name: &str) -> bool {
        self.numbers.contains_key(name)
    }

    /// The number of a variable to which matching gives a value.
    pub fn matched(&self, name: &str) -> Option<u32> {
        self.numbers.get(name).and_then(|&(number, has_value)| has_value.then_some(number))
    }

    /// An occurrence in a format of the competition.
    pub fn occurrence(&mut self, side: Side, name: &str, offset: usize) -> Result<Term> {
        if side == Side::Left || self.may_be_free {
            return Ok(self.left(name, true));
        }
        self.matched(name).map(Term::Variable).ok_or_else(|| {
            let cause = "is not in the left side, which is supported only in a first-order system";
            Fault::unsupported(offset, format!("the variable {} {cause}", cite(name)))
        })
    }
}
