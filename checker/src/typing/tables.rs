//! The tables of a certificate that all derivations share.

use std::collections::BTreeSet;
use std::hash::Hash;

use rustc_hash::FxHashMap;
use sizecert_certs::{Access, Statement, Subtyping, SubtypingId, SymbolId, Term, TermId};
use sizecert_verifier::workbench::{Node, Theory};

use crate::stack::deeper;

/// A list that holds each entry once.
#[derive(Clone, Debug)]
pub(crate) struct Table<T> {
    pub entries: Vec<T>,
    ids: FxHashMap<T, u32>,
}

impl<T> Default for Table<T> {
    fn default() -> Self {
        Table { entries: vec![], ids: FxHashMap::default() }
    }
}

impl<T: Clone + Eq + Hash> Table<T> {
    pub fn share(&mut self, entry: T) -> u32 {
        if let Some(&id) = self.ids.get(&entry) {
            return id;
        }
        self.ids.insert(entry.clone(), self.entries.len() as u32);
        self.push(entry)
    }

    /// Adds an entry that must stay apart from any that look the same.
    pub fn push(&mut self, entry: T) -> u32 {
        self.entries.push(entry);
        self.entries.len() as u32 - 1
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Tables {
    /// The source's statement, with its holes filled so far.
    pub statement: Statement,
    pub subtypings: Table<Subtyping>,
    pub accesses: Table<Access>,
    /// For a type, the proof that it is below itself at other sizes.
    pub shapes: FxHashMap<TermId, SubtypingId>,
    /// The symbols that some pattern uses to build a constant type.
    pub matched: BTreeSet<SymbolId>,
    /// The statement's id of each of the kernel's terms that it has.
    exported: FxHashMap<TermId, TermId>,
}

impl Tables {
    pub fn new(statement: &Statement, kernel: &Theory) -> Tables {
        let exported = kernel.ids.iter().copied().zip(0..).collect();
        let (subtypings, accesses, shapes, matched) = Default::default();
        Tables { statement: statement.clone(), subtypings, accesses, shapes, matched, exported }
    }

    /// Adds one of the kernel's terms to the statement's table.
    pub fn export(&mut self, kernel: &mut Theory, term: TermId) -> TermId {
        if let Some(&id) = self.exported.get(&term) {
            return id;
        }
        let node = kernel.terms[term].node;
        let mut child = |child| deeper(|| self.export(kernel, child));
        let entry = match node {
            Node::Type => Term::Type,
            Node::Kind | Node::Hole => Term::Hole,
            Node::Symbol(symbol) | Node::Sized(symbol, _) => Term::Symbol(symbol),
            Node::Bound(index) => Term::Bound(index),
            Node::Variable(variable) => Term::Variable(variable),
            Node::Apply(left, right) => Term::Apply(child(left), child(right)),
            Node::Lambda(left, right) => Term::Lambda(child(left), child(right)),
            Node::Product(left, right) => Term::Product(child(left), child(right)),
        };
        let id = self.statement.terms.len() as TermId;
        self.statement.terms.push(entry);
        kernel.list_term(term);
        self.exported.insert(term, id);
        id
    }
}
