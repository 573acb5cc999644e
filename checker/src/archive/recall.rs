//! What the old manifest and the stored certificates settle, with no search.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use sizecert_verifier::Verdict;

use super::growth::Fate;
use super::imports::Id;
use super::library::{Library, Proof};

impl<'a> Library<'a> {
    pub fn old_certificate(&self, id: Id) -> Option<&'a str> {
        self.members[id].old?.certificate.as_deref()
    }

    pub fn was_proved(&self, id: Id) -> bool {
        self.members[id].old.is_some_and(|old| old.verdict == Verdict::Yes.name())
    }

    /// A loop that still holds, or a MAYBE for which nothing has changed.
    pub fn known_fate(&self, id: Id) -> Option<Fate> {
        let stored = self.find_stored(&[id]);
        let terminates_alone = match stored {
            Some(proof) if proof.verdict == Verdict::No => return Some(Fate::Loops(proof.into())),
            stored => stored.is_some_and(|proof| proof.objection.is_none()),
        };
        let old = self.members[id].old.filter(|old| old.attempt_sha256.is_some())?;
        let clashes = old.clashes.iter().map(|name| self.ids.get(&**name).copied());
        let clashes: Vec<Id> = clashes.collect::<Option<_>>()?;
        let is_outdated = self.arguments.retry
            || (terminates_alone && clashes.is_empty())
            || old.attempt_sha256 != self.attempt(id, &clashes);
        (!is_outdated).then_some(Fate::Maybe { clashes, why: None })
    }

    /// Each old proof that still holds, with the sources of `family` that list it. The one that most
    /// of them list comes first, and among equals the one that imports most.
    pub fn old_proofs(&self, family: &[Id]) -> impl Iterator<Item = (Vec<Id>, Proof)> {
        let mut listers = BTreeMap::<&str, (Vec<Id>, usize)>::new();
        for (position, &id) in family.iter().enumerate() {
            if let Some(name) = self.old_certificate(id).filter(|_| self.was_proved(id)) {
                let (set, last) = listers.entry(name).or_default();
                set.push(id);
                *last = position;
            }
        }
        let mut listers = Vec::from_iter(listers);
        listers.sort_by_key(|(_, (set, last))| Reverse((set.len(), *last)));
        listers.into_iter().filter_map(|(name, (set, _))| {
            let proof = self.holding(name, &set).filter(|proof| proof.verdict == Verdict::Yes)?;
            Some((set, proof))
        })
    }

    /// The largest certificate that was written for sources of this family, whether it holds or not.
    pub fn earlier_certificate(&self, family: &[Id]) -> Option<Vec<u8>> {
        let named = family.iter().flat_map(|&id| self.stored_for(id)).copied();
        let mut names: Vec<&str> = named.collect();
        names.extend(family.iter().filter_map(|&id| self.old_certificate(id)));
        names.sort_unstable();
        names.dedup();
        let length =
            |name: &&str| Some(self.folder.locate(name.as_ref()).ok()?.metadata().ok()?.len());
        self.bytes_of(names.into_iter().max_by_key(length)?)
    }
}
