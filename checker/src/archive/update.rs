//! Brings the entries of connected sources up to date, searching only if it must.

use std::cell::OnceCell;
use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::Arc;

use sizecert_syntax::ReadError;
use sizecert_verifier::archive::Entry;
use sizecert_verifier::describe::{self, Scope};

use super::growth::{Fate, Growth, Why};
use super::imports::Id;
use super::library::{Library, Proof};
use super::members::maybe;
use super::{changes, families};
use crate::system::output::Failure;
use crate::system::parallel;

pub(super) enum Action {
    Kept,
    /// The entry changed, and nothing of the source was searched.
    Listed,
    Searched,
    /// Under `--check`: not in the manifest.
    New,
    /// Under `--check`: the entry is no longer true.
    Stale,
    /// In the manifest, but not in the folder.
    Missing,
    /// The old entry and its certificate stay, so that a slip of the pen loses no proof.
    Failed(Failure),
}

pub(super) struct Update {
    pub path: PathBuf,
    pub action: Action,
    pub entry: Option<Entry>,
    /// The bytes of the entry's certificate, if they are not stored yet.
    pub certificate: Option<Arc<[u8]>>,
    /// Why it has no certificate, or none that the flags of this run accept.
    pub reason: Option<String>,
    pub scope: Scope,
    was_proved: bool,
}

impl Update {
    pub fn new(path: &Path, action: Action, entry: Option<Entry>) -> Update {
        Update {
            path: path.into(),
            action,
            entry,
            certificate: None,
            reason: None,
            scope: Scope::default(),
            was_proved: false,
        }
    }

    pub fn because(self, reason: &str) -> Update {
        Update { reason: Some(reason.into()), ..self }
    }

    pub fn certificate_name(&self) -> Option<&str> {
        self.entry.as_ref()?.certificate.as_deref()
    }

    /// Whether at most the name of its certificate has changed.
    pub fn is_quiet(&self) -> bool {
        let is_renamed = self.was_proved && matches!(self.action, Action::Listed);
        self.reason.is_none() && (is_renamed || matches!(self.action, Action::Kept))
    }

    pub fn is_certified(&self) -> bool {
        let has_failed = matches!(self.action, Action::Failed(_));
        self.certificate_name().is_some() && self.reason.is_none() && !has_failed
    }
}

impl Library<'_> {
    pub fn update(&self, component: &[Id]) -> Vec<Update> {
        let division = families::divide(self, component);
        let invalid = division.unread.iter().filter(|(_, it)| matches!(it, ReadError::Invalid(_)));
        let unread = invalid.filter_map(|(&id, _)| self.old_certificate(id)).collect();
        let update = |family: &Vec<Id>| self.update_family(family, &unread);
        let families = parallel::map(&division.families, self.jobs, update);
        let unread = division.unread.into_iter().map(|(id, error)| match error {
            ReadError::Unsupported(_) => {
                self.entered(id, maybe(), Action::Listed).because("unsupported")
            }
            ReadError::Invalid(diagnostic) => self.failed(id, Failure::invalid(diagnostic)),
        });
        families.into_iter().flatten().chain(unread).collect()
    }

    /// `of_unread` are the old certificates of the connected sources that cannot be read.
    fn update_family(&self, family: &[Id], of_unread: &BTreeSet<&str>) -> Vec<Update> {
        let known = family.iter().filter_map(|&id| Some((id, self.known_fate(id)?)));
        let mut growth = Growth::new(self, family, known.collect());
        if let Some(updates) = self.waiting(family, of_unread) {
            return updates;
        } else if self.arguments.check {
            return self.check(family, growth.left_out);
        }
        let wanted = growth.open();
        let earlier = || self.earlier_certificate(family).map(Arc::<[u8]>::from);
        let stored = OnceCell::new();
        let stored = || stored.get_or_init(|| self.find_stored(&wanted)).clone();
        // The listed proof cannot be enough for a newcomer, so it is verified only if this fails.
        if wanted.iter().any(|&id| !self.was_proved(id)) && stored().is_none() {
            let earlier = earlier();
            earlier.iter().for_each(|earlier| growth.recall(earlier.clone()));
            if growth.cover_all() {
                return self.updates(growth, earlier.as_deref());
            }
        }
        let mut old = self.old_proofs(family).next();
        let is_enough = |(set, proof): &(Vec<Id>, Proof)| {
            set.len() == wanted.len() && proof.objection.is_none()
        };
        if !wanted.is_empty() && !old.as_ref().is_some_and(is_enough) {
            old = stored().map(|proof| (wanted.clone(), proof)).or(old);
        }
        let refused = old.take_if(|(_, proof)| proof.objection.is_some());
        if let Some((set, proof)) = old {
            growth.adopt(&set, proof);
        }
        let mut open = growth.open();
        let earlier = (!open.is_empty()).then(earlier).flatten();
        earlier.iter().for_each(|earlier| growth.recall(earlier.clone()));
        match refused {
            // With the flags that it was made with, that proof is the better start.
            Some((set, proof)) if growth.join(&open).is_err() => growth.adopt(&set, proof),
            Some(_) => {}
            None => {
                let newcomers = open.iter().copied().filter(|&id| !self.was_proved(id));
                let later = self.imports.above(newcomers);
                open.sort_by_key(|&id| !self.was_proved(id) || later.contains(&id));
                growth.run(open);
            }
        }
        self.updates(growth, earlier.as_deref())
    }

    /// The old entries, if they share a certificate with a source that cannot be read just now, and
    /// nothing else has changed. A forgotten `-I` then changes no file.
    fn waiting(&self, family: &[Id], of_unread: &BTreeSet<&str>) -> Option<Vec<Update>> {
        let name = family.iter().find_map(|&id| of_unread.get(self.old_certificate(id)?))?;
        let (set, others): (Vec<Id>, Vec<Id>) =
            family.iter().partition(|&&id| self.old_certificate(id) == Some(name));
        let is_unchanged = others.iter().all(|&id| self.members[id].old.is_some())
            && changes::since(self, &self.bytes_of(name)?, &set)?.is_empty();
        is_unchanged.then(|| family.iter().map(|&id| self.left_alone(id, Action::Kept)).collect())
    }

    fn check(&self, family: &[Id], known: BTreeMap<Id, Fate>) -> Vec<Update> {
        let mut updates: BTreeMap<Id, Update> =
            known.into_iter().map(|(id, fate)| (id, self.left_out(id, fate))).collect();
        for (set, proof) in self.old_proofs(family) {
            updates.extend(set.into_iter().map(|id| (id, self.covered(id, &proof, false))));
        }
        family.iter().map(|&id| updates.remove(&id).unwrap_or_else(|| self.outdated(id))).collect()
    }

    fn updates(&self, growth: Growth, earlier: Option<&[u8]>) -> Vec<Update> {
        let mut updates = vec![];
        if let Some(proof) = &growth.proof {
            let changed = earlier.filter(|_| proof.is_new);
            let changed = changed.and_then(|it| changes::since(self, it, &growth.covered));
            // If nothing is new then something has gone, and where it stood is not known.
            let affected = changed
                .filter(|changed| !changed.is_empty())
                .map(|changed| &changed | &self.imports.above(changed.iter().copied()));
            let is_affected = |id| affected.as_ref().is_none_or(|affected| affected.contains(&id));
            updates
                .extend(growth.covered.iter().map(|&id| self.covered(id, proof, is_affected(id))));
        }
        for id in growth.open() {
            let reason = "not searched, since the proof of the others needs other flags";
            let old = self.members[id].old.filter(|old| old.certificate.is_none());
            let entry = old.cloned().unwrap_or_else(maybe);
            updates.push(self.entered(id, entry, Action::Listed).because(reason));
        }
        updates.extend(growth.left_out.into_iter().map(|(id, fate)| self.left_out(id, fate)));
        updates
    }

    fn covered(&self, id: Id, proof: &Proof, is_affected: bool) -> Update {
        let action = if proof.is_new && is_affected { Action::Searched } else { Action::Listed };
        let mut update = self.entered(id, proof.entry.clone(), action);
        if self.arguments.check && proof.objection.is_some() {
            update = self.outdated(id);
        }
        let certificate = proof.is_new.then(|| proof.bytes.clone());
        let was_proved = self.was_proved(id);
        Update {
            certificate,
            reason: proof.objection.clone(),
            scope: proof.scope.clone(),
            was_proved,
            ..update
        }
    }

    fn left_out(&self, id: Id, fate: Fate) -> Update {
        let (clashes, why) = match fate {
            Fate::Loops(proof) => return self.covered(id, &proof, true),
            Fate::Failed(failure) => return self.failed(id, failure),
            Fate::Maybe { clashes, why } => (clashes, why),
        };
        let name = |id: Id| describe::name(self.members[id].name);
        let others = clashes.iter().map(|&id| name(id)).collect::<Vec<_>>().join(", ");
        let reason = match (&why, clashes.is_empty()) {
            (None, true) => None,
            (None, false) => Some(format!("it clashes with {others}")),
            (Some(Why::Cause(cause)), true) => Some(cause.clone()),
            (Some(Why::Cause(cause)), false) => Some(format!(
                "it terminates alone, but has no proof together with {others}: {cause}"
            )),
            (Some(Why::LoopsTogether), _) => {
                Some(format!("it terminates alone, but loops together with {others}"))
            }
            (Some(Why::Imports(import)), _) => Some(format!("it imports {}", name(*import))),
        };
        let action = match why {
            None => {
                let old = self.members[id].old.cloned().unwrap_or_else(maybe);
                return Update { reason, ..self.entered(id, old, Action::Listed) };
            }
            Some(Why::Imports(_)) => Action::Listed,
            Some(_) => Action::Searched,
        };
        let entry = Entry {
            attempt_sha256: self.attempt(id, &clashes),
            clashes: clashes.iter().map(|&id| self.members[id].name.into()).collect(),
            ..maybe()
        };
        Update { reason, ..self.entered(id, entry, action) }
    }

    fn entered(&self, id: Id, entry: Entry, action: Action) -> Update {
        let member = &self.members[id];
        let entry = member.entry(entry);
        let action = match action {
            Action::Listed if member.old == Some(&entry) => Action::Kept,
            _ if self.arguments.check => return self.outdated(id),
            action => action,
        };
        Update::new(member.name.as_ref(), action, Some(entry))
    }

    fn outdated(&self, id: Id) -> Update {
        let member = &self.members[id];
        let action = if member.old.is_some() { Action::Stale } else { Action::New };
        Update::new(member.name.as_ref(), action, None)
    }

    fn failed(&self, id: Id, failure: Failure) -> Update {
        self.left_alone(id, Action::Failed(failure))
    }

    fn left_alone(&self, id: Id, action: Action) -> Update {
        Update::new(self.members[id].name.as_ref(), action, self.members[id].old.cloned())
    }
}
