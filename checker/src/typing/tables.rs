//! The tables of a certificate that all derivations share.

use std::collections::BTreeSet;
use std::hash::Hash;
use std::sync::Arc;

use rustc_hash::FxHashMap;
use sizecert_certs::{Access, Statement, Subtyping, SubtypingId, SymbolId, Term, TermId};
use sizecert_syntax::Source;
use sizecert_syntax::print::Notation;
use sizecert_verifier::workbench::{Node, Terms, Theory};

use crate::show::Names;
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
    /// For the names and the syntax of messages.
    source: Arc<Source>,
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
    pub fn new(source: &Source, kernel: &Theory) -> Tables {
        let exported = kernel.ids.iter().copied().zip(0..).collect();
        let (subtypings, accesses, shapes, matched) = Default::default();
        let statement = source.statement.clone();
        let source = Arc::new(source.clone());
        Tables { statement, source, subtypings, accesses, shapes, matched, exported }
    }

    pub fn names(&self) -> Names<'_> {
        Names { notation: Notation::of(&self.source), ..Names::from(&self.statement) }
    }

    /// Adds one of the kernel's terms to the statement's table.
    pub fn export(&mut self, kernel: &mut Theory, term: TermId) -> TermId {
        let mut added = vec![];
        let id =
            export(&mut self.statement.terms, &mut self.exported, &kernel.terms, term, &mut added);
        kernel.fill().ids.extend(added);
        id
    }
}

/// Adds one of the kernel's terms to a statement's table. `known` has the ids of those that it holds.
pub(crate) fn export_into(
    table: &mut Vec<Term>,
    known: &mut FxHashMap<TermId, TermId>,
    terms: &Terms,
    term: TermId,
) -> TermId {
    export(table, known, terms, term, &mut vec![])
}

fn export(
    table: &mut Vec<Term>,
    known: &mut FxHashMap<TermId, TermId>,
    terms: &Terms,
    term: TermId,
    added: &mut Vec<TermId>,
) -> TermId {
    if let Some(&id) = known.get(&term) {
        return id;
    }
    let mut child = |child| deeper(|| export(table, known, terms, child, added));
    let entry = match terms[term].node {
        Node::Type => Term::Type,
        Node::Kind | Node::Hole => Term::Hole,
        Node::Symbol(symbol) | Node::Sized(symbol, _) => Term::Symbol(symbol),
        Node::Bound(index) => Term::Bound(index),
        Node::Variable(variable) => Term::Variable(variable),
        Node::Apply(left, right) => Term::Apply(child(left), child(right)),
        Node::Lambda(left, right) => Term::Lambda(child(left), child(right)),
        Node::Product(left, right) => Term::Product(child(left), child(right)),
    };
    let id = table.len() as TermId;
    table.push(entry);
    added.push(term);
    known.insert(term, id);
    id
}
