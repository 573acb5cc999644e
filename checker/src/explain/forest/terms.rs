//! The terms and the contexts of the forest, with the names of their binders.

use rustc_hash::FxHashMap;
use serde::Serialize;
use sizecert_certs::TermId;
use sizecert_verifier::workbench::{EMPTY, Node, Terms};

use super::{Forest, Link, Names};

/// A bound variable: the entry before it, its name if the source has one, and its type if known.
#[derive(Serialize)]
pub(super) struct Entry(Link, Option<String>, Option<u32>);

/// The contexts of one derivation. The kernel's are lists of types, and have no names.
#[derive(Default)]
pub(super) struct Contexts {
    /// The first abstraction or product that binds the last variable of each.
    pub binders: FxHashMap<TermId, TermId>,
    entries: FxHashMap<TermId, u32>,
}

impl Forest {
    pub(super) fn term(&mut self, names: Names, terms: &Terms, root: TermId) -> Option<u32> {
        let mut open = vec![root];
        while let Some(&term) = open.last() {
            let node = terms[term].node;
            let parts = node.children().map(|(left, right)| [left, right]);
            if self.ids.contains_key(&term) {
                open.pop();
            } else if let Some(&part) = parts.iter().flatten().find(|p| !self.ids.contains_key(p)) {
                open.push(part);
            } else if self.take(1) {
                let id = self.terms.len() as u32;
                self.ids.insert(term, id);
                self.terms.push(self.node(node));
                if node.binds() > 0 {
                    self.binders.extend(names.0.binder(terms, names.1, term).map(|it| (id, it)));
                }
            } else {
                return None;
            }
        }
        Some(self.ids[&root])
    }

    fn node(&self, node: Node) -> (char, u32, u32) {
        match node {
            Node::Type => ('T', 0, 0),
            Node::Kind => ('K', 0, 0),
            Node::Hole => ('H', 0, 0),
            Node::Symbol(symbol) => ('S', symbol, 0),
            Node::Sized(symbol, slot) => ('Z', symbol, slot),
            Node::Bound(index) => ('B', index, 0),
            Node::Variable(variable) => ('V', variable, 0),
            Node::Apply(left, right) => ('A', self.ids[&left], self.ids[&right]),
            Node::Lambda(left, right) => ('L', self.ids[&left], self.ids[&right]),
            Node::Product(left, right) => ('P', self.ids[&left], self.ids[&right]),
        }
    }

    /// The last entry of one of the kernel's contexts. It is none for the empty one.
    pub(super) fn context(
        &mut self,
        names: Names,
        terms: &Terms,
        contexts: &mut Contexts,
        mut context: TermId,
    ) -> Link {
        let mut missing = vec![];
        while context != EMPTY && !contexts.entries.contains_key(&context) {
            let Node::Apply(outer, ty) = terms[context].node else { break };
            missing.push((context, ty));
            context = outer;
        }
        let mut last = contexts.entries.get(&context).copied();
        for (context, ty) in missing.into_iter().rev() {
            let binder = contexts.binders.get(&context);
            let name = binder.and_then(|&binder| names.0.binder(terms, names.1, binder));
            let ty = self.term(names, terms, ty);
            last = self.bind(Entry(last, name, ty));
            contexts.entries.extend(last.map(|entry| (context, entry)));
        }
        last
    }

    /// The context under a binder whose type is not shown.
    pub(super) fn under(
        &mut self,
        names: Names,
        terms: &Terms,
        outer: Link,
        binder: TermId,
    ) -> Link {
        self.bind(Entry(outer, names.0.binder(terms, names.1, binder), None))
    }

    fn bind(&mut self, entry: Entry) -> Link {
        self.take(1).then_some(())?;
        self.contexts.push(entry);
        Some(self.contexts.len() as u32 - 1)
    }
}
