//! One hash-consed table for the terms of two statements, so that equal terms have equal ids.

use std::collections::{HashMap, HashSet};

use sizecert_certs::{Statement, SymbolId, Term, TermId};

use crate::kernel::Budget;
use crate::kernel::reject::Result;

/// The two sides of a rule.
pub(super) type Sides = [TermId; 2];

pub(super) struct Table {
    terms: Vec<Term>,
    has_variable: Vec<bool>,
    ids: HashMap<Term, TermId>,
    /// Rules may share a large term, which is then walked once for each.
    budget: Budget,
}

fn children(term: Term) -> Option<[TermId; 2]> {
    match term {
        Term::Apply(a, b) | Term::Lambda(a, b) | Term::Product(a, b) => Some([a, b]),
        Term::Type | Term::Symbol(_) | Term::Bound(_) | Term::Variable(_) | Term::Hole => None,
    }
}

fn map_children(term: Term, new: impl Fn(TermId) -> TermId) -> Term {
    match term {
        Term::Apply(a, b) => Term::Apply(new(a), new(b)),
        Term::Lambda(a, b) => Term::Lambda(new(a), new(b)),
        Term::Product(a, b) => Term::Product(new(a), new(b)),
        leaf => leaf,
    }
}

impl Table {
    pub fn new(budget: Budget) -> Table {
        Table { terms: vec![], has_variable: vec![], ids: HashMap::new(), budget }
    }

    fn add(&mut self, term: Term) -> TermId {
        *self.ids.entry(term).or_insert_with(|| {
            let inherited = |ids: [TermId; 2]| ids.iter().any(|&id| self.has_variable[id as usize]);
            let found = matches!(term, Term::Variable(_)) || children(term).is_some_and(inherited);
            self.has_variable.push(found);
            self.terms.push(term);
            self.terms.len() as TermId - 1
        })
    }

    /// The id of each term of the statement, with its symbols renumbered. Unless `domains`, that
    /// of each abstraction becomes a hole.
    pub fn load(&mut self, from: &Statement, symbols: &[SymbolId], domains: bool) -> Vec<TermId> {
        let (hole, mut ids) = (self.add(Term::Hole), vec![]);
        for &term in &from.terms {
            let term = match map_children(term, |child| ids[child as usize]) {
                Term::Symbol(symbol) => Term::Symbol(symbols[symbol as usize]),
                Term::Lambda(_, body) if !domains => Term::Lambda(hole, body),
                term => term,
            };
            ids.push(self.add(term));
        }
        ids
    }

    /// The same rule, with its variables numbered in the order in which they first occur.
    pub fn renumber(&mut self, sides: Sides) -> Result<Sides> {
        let (mut new, mut variables) = (HashMap::new(), 0);
        let mut pending = vec![(sides[1], false), (sides[0], false)];
        while let Some((id, children_done)) = pending.pop() {
            self.budget.spend(1)?;
            if !self.has_variable[id as usize] || new.contains_key(&id) {
                continue;
            }
            let term = self.terms[id as usize];
            let term = match children(term) {
                Some([a, b]) if !children_done => {
                    pending.extend([(id, true), (b, false), (a, false)]);
                    continue;
                }
                Some(_) => map_children(term, |child| *new.get(&child).unwrap_or(&child)),
                None => {
                    variables += 1;
                    Term::Variable(variables - 1)
                }
            };
            new.insert(id, self.add(term));
        }
        Ok(sides.map(|side| *new.get(&side).unwrap_or(&side)))
    }

    /// Whether each second term is the first with holes filled, under one renaming of variables.
    pub fn fills(&self, mut pending: Vec<(TermId, TermId)>) -> Result<bool> {
        let (mut seen, mut forth, mut back) = (HashSet::new(), HashMap::new(), HashMap::new());
        while let Some((written, filled)) = pending.pop() {
            self.budget.spend(1)?;
            let same = written == filled && !self.has_variable[written as usize];
            if same || !seen.insert((written, filled)) {
                continue;
            }
            match (self.terms[written as usize], self.terms[filled as usize]) {
                (Term::Hole, _) => {}
                (Term::Variable(x), Term::Variable(y))
                    if *forth.entry(x).or_insert(y) == y && *back.entry(y).or_insert(x) == x => {}
                (Term::Apply(a, b), Term::Apply(c, d))
                | (Term::Lambda(a, b), Term::Lambda(c, d))
                | (Term::Product(a, b), Term::Product(c, d)) => pending.extend([(a, c), (b, d)]),
                _ => return Ok(false),
            }
        }
        Ok(true)
    }
}
