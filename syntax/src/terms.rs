//! A hash-consed table of terms.

use foldhash::HashMap;
use sizecert_certs::{Term, TermId};

#[derive(Default)]
pub(crate) struct Terms {
    nodes: Vec<Term>,
    /// For each term, how many binders around it its indices reach.
    reach: Vec<u32>,
    /// For each term, the first one that has it as its later child. Most terms have no second, so
    /// most look-ups end here, without the cache miss of a large hash table.
    first_parents: Vec<Option<TermId>>,
    /// The other terms that have children.
    later_parents: HashMap<Term, TermId>,
    /// Indexed by [`leaf_slot`].
    leaves: Vec<Option<TermId>>,
}

pub(crate) fn children(term: Term) -> Option<(TermId, TermId)> {
    match term {
        Term::Apply(a, b) | Term::Lambda(a, b) | Term::Product(a, b) => Some((a, b)),
        Term::Type | Term::Symbol(_) | Term::Bound(_) | Term::Variable(_) | Term::Hole => None,
    }
}

fn with_children(term: Term, a: TermId, b: TermId) -> Term {
    match term {
        Term::Apply(..) => Term::Apply(a, b),
        Term::Lambda(..) => Term::Lambda(a, b),
        Term::Product(..) => Term::Product(a, b),
        leaf => leaf,
    }
}

/// How many binders a node puts around its second child.
fn binders(term: Term) -> u32 {
    matches!(term, Term::Lambda(..) | Term::Product(..)).into()
}

/// A distinct number for each leaf. Readers count symbols and variables from 0, so these are dense.
fn leaf_slot(leaf: Term) -> usize {
    match leaf {
        Term::Symbol(symbol) => 2 + 3 * symbol as usize,
        Term::Bound(index) => 3 + 3 * index as usize,
        Term::Variable(number) => 4 + 3 * number as usize,
        _ => usize::from(leaf == Term::Hole),
    }
}

impl Terms {
    pub fn nodes(&self) -> &[Term] {
        &self.nodes
    }

    pub fn get(&self, id: TermId) -> Term {
        self.nodes[id as usize]
    }

    pub fn add(&mut self, term: Term) -> TermId {
        let fresh = self.nodes.len() as TermId;
        let id = if let Some((a, b)) = children(term) {
            let first = *self.first_parents[a.max(b) as usize].get_or_insert(fresh);
            if first == fresh || self.get(first) == term {
                first
            } else {
                *self.later_parents.entry(term).or_insert(fresh)
            }
        } else {
            let slot = leaf_slot(term);
            self.leaves.resize(self.leaves.len().max(slot + 1), None);
            *self.leaves[slot].get_or_insert(fresh)
        };
        if id == fresh {
            let reach = |id: TermId| self.reach[id as usize];
            self.reach.push(match (term, children(term)) {
                (Term::Bound(index), _) => index + 1,
                (_, Some((a, b))) => reach(a).max(reach(b).saturating_sub(binders(term))),
                _ => 0,
            });
            self.first_parents.push(None);
            self.nodes.push(term);
        }
        id
    }

    /// Extends an application that is being read, or starts one.
    pub fn apply(&mut self, function: Option<TermId>, argument: TermId) -> TermId {
        function.map_or(argument, |function| self.add(Term::Apply(function, argument)))
    }

    pub fn head(&self, mut id: TermId) -> Term {
        while let Term::Apply(function, _) = self.get(id) {
            id = function;
        }
        self.get(id)
    }

    /// The same term under one more binder, unless that takes more steps than `budget` has left.
    pub fn shift(&mut self, root: TermId, budget: &mut usize) -> Option<TermId> {
        let mut shifted: HashMap<(TermId, u32), TermId> = HashMap::default();
        let mut pending = vec![(root, 0)];
        while let Some(&(id, depth)) = pending.last() {
            let term = self.get(id);
            let result = match (term, children(term)) {
                _ if self.reach[id as usize] <= depth => id,
                (Term::Bound(index), _) => self.add(Term::Bound(index + 1)),
                (_, None) => id,
                (_, Some((a, b))) => {
                    *budget = budget.checked_sub(1)?;
                    let parts = [(a, depth), (b, depth + binders(term))];
                    let (Some(&a), Some(&b)) = (shifted.get(&parts[0]), shifted.get(&parts[1]))
                    else {
                        pending
                            .extend(parts.into_iter().filter(|part| !shifted.contains_key(part)));
                        continue;
                    };
                    self.add(with_children(term, a, b))
                }
            };
            shifted.insert((id, depth), result);
            pending.pop();
        }
        shifted.get(&(root, 0)).copied()
    }

    /// The terms under `roots` in the order of a walk from left to right, which does not depend on
    /// the order in which they were read. Each root is given its new id, and the new id of every term
    /// comes with the table.
    pub fn renumber<'a>(
        self,
        roots: impl Iterator<Item = &'a mut TermId>,
    ) -> (Vec<Term>, Vec<Option<TermId>>) {
        drop((self.reach, self.first_parents, self.later_parents, self.leaves));
        let mut new: Vec<Option<TermId>> = vec![None; self.nodes.len()];
        let (mut table, mut pending) = (Vec::with_capacity(self.nodes.len()), vec![]);
        for root in roots {
            *root = loop {
                if let Some(id) = new[*root as usize] {
                    break id;
                }
                let id = pending.pop().unwrap_or(*root);
                let mut term = self.nodes[id as usize];
                if let Some((a, b)) = children(term) {
                    let (Some(a), Some(b)) = (new[a as usize], new[b as usize]) else {
                        pending.extend([id, if new[a as usize].is_none() { a } else { b }]);
                        continue;
                    };
                    term = with_children(term, a, b);
                }
                new[id as usize] = Some(table.len() as TermId);
                table.push(term);
            };
        }
        (table, new)
    }
}
