//! The names in scope inside a term: bound variables, and the variables of a rule.

use std::collections::HashMap;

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

    pub fn pop(&mut self) {
        match self.stack.pop().flatten() {
            Some((name, Some(shadowed))) => self.levels.insert(name, shadowed),
            Some((name, None)) => self.levels.remove(name),
            None => None,
        };
    }

    pub fn find(&self, name: &str) -> Option<Term> {
        self.levels.get(name).map(|level| Term::Bound(self.stack.len() as u32 - 1 - level))
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Side {
    Left,
    Right,
}

/// A rule's variables, numbered by their first occurrence in the left side.
#[derive(Default)]
pub(crate) struct Variables {
    pub list: Vec<Variable>,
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

    /// An occurrence in a format of the competition, where a right side may have extra variables.
    pub fn occurrence(&mut self, side: Side, name: &str, offset: usize) -> Result<Term> {
        if side == Side::Left {
            return Ok(self.left(name, true));
        }
        self.matched(name).map(Term::Variable).ok_or_else(|| {
            let cause = "a variable of the right side that is not in the left side";
            Fault::unsupported(offset, format!("{} is {cause}, which is not supported", cite(name)))
        })
    }
}
