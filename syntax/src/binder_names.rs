//! The names that a source gives its bound variables. A statement has none.

use std::collections::HashMap;
use std::ops::Range;

use sizecert_certs::{RuleId, SymbolId, TermId};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Owner {
    Symbol(SymbolId),
    Rule(RuleId),
}

#[derive(Clone, Debug, Default)]
pub(crate) struct BinderNames {
    /// Each abstraction or product with its name, in the order in which they end.
    binders: Vec<(TermId, Box<str>)>,
    owners: HashMap<Owner, Range<usize>>,
    /// How many have an owner.
    owned: usize,
}

impl BinderNames {
    pub fn add(&mut self, binder: TermId, name: &str) {
        self.binders.push((binder, name.into()));
    }

    /// Gives `owner` all that were added since the last one.
    pub fn assign(&mut self, owner: Owner) {
        if self.owned < self.binders.len() {
            self.owners.insert(owner, self.owned..self.binders.len());
            self.owned = self.binders.len();
        }
    }

    /// A binder that is no part of the statement gets an id that no term has.
    pub fn renumber(&mut self, new_ids: &[Option<TermId>]) {
        for (binder, _) in &mut self.binders {
            *binder = new_ids[*binder as usize].unwrap_or(TermId::MAX);
        }
    }

    pub fn of(&self, owner: Owner) -> &[(TermId, Box<str>)] {
        self.owners.get(&owner).map_or(&[], |range| &self.binders[range.clone()])
    }
}
