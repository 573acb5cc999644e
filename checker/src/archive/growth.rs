//! The search for as large a part of a family as one proof can cover.
//!
//! The whole is tried first. Where that fails, the sources that the report points at are tried
//! alone. If each of those terminates, halving finds the ones that clash.

use std::collections::{BTreeMap, BTreeSet, HashMap};
use std::sync::Arc;

use sizecert::Cause;

use super::imports::Id;
use super::library::{Library, Proof, Setback};
use crate::system::output::Failure;
use crate::system::parallel;
use crate::system::settings::Goal;

/// What becomes of a source that the family's proof does not cover.
#[derive(Clone)]
pub(super) enum Fate {
    Loops(Box<Proof>),
    Maybe {
        /// It terminates alone, and no proof was found for it together with these.
        clashes: Vec<Id>,
        /// None if the answer is that of an earlier run.
        why: Option<Why>,
    },
    Failed(Failure),
}

#[derive(Clone)]
pub(super) enum Why {
    /// The main cause of the report.
    Cause(String),
    LoopsTogether,
    Imports(Id),
}

pub(super) struct Growth<'a> {
    library: &'a Library<'a>,
    /// A source comes after what it imports.
    family: &'a [Id],
    /// The sources that `proof` covers, in the same order.
    pub covered: Vec<Id>,
    pub proof: Option<Proof>,
    pub left_out: BTreeMap<Id, Fate>,
    earlier: Option<Arc<[u8]>>,
    /// By the tops of the set that was searched.
    results: HashMap<Vec<Id>, Result<Proof, Setback>>,
}

impl<'a> Growth<'a> {
    pub fn new(library: &'a Library, family: &'a [Id], left_out: BTreeMap<Id, Fate>) -> Self {
        let (covered, proof, earlier, results) = Default::default();
        Growth { library, family, covered, proof, left_out, earlier, results }
    }

    /// Lets each search reuse this certificate, unless a larger one is known.
    pub fn recall(&mut self, certificate: Arc<[u8]>) {
        if self.earlier.as_ref().is_none_or(|earlier| earlier.len() < certificate.len()) {
            self.earlier = Some(certificate);
            // With this proof to start from, a search that ran out of time may now finish.
            self.results.retain(|_, result| {
                !matches!(result, Err(Setback::Maybe(cause, _)) if cause == Cause::TimeLimit.name())
            });
        }
    }

    /// Takes a proof of `set`, which covers what those sources import too.
    pub fn adopt(&mut self, set: &[Id], proof: Proof) {
        let mut covered = self.library.imports.below(set.iter().copied());
        covered.extend(set);
        self.covered = self.family.iter().copied().filter(|id| covered.contains(id)).collect();
        self.left_out.retain(|id, _| !covered.contains(id));
        self.recall(proof.bytes.clone());
        self.proof = Some(proof);
    }

    /// The sources that are neither covered nor left out.
    pub fn open(&self) -> Vec<Id> {
        let mut covered = self.covered.clone();
        covered.sort_unstable();
        let is_open =
            |id: &Id| covered.binary_search(id).is_err() && !self.left_out.contains_key(id);
        self.family.iter().copied().filter(is_open).collect()
    }

    fn seeks_proofs(&self) -> bool {
        !matches!(self.library.arguments.search.goal, Goal::Nontermination)
    }

    /// Tries all the open sources at once, unless one imports a source that is left out.
    pub fn cover_all(&mut self) -> bool {
        let blocked = self.library.imports.above(self.left_out.keys().copied());
        let open = self.open();
        self.seeks_proofs()
            && !open.iter().any(|id| blocked.contains(id))
            && self.join(&open).is_ok()
    }

    /// Of two sources that clash, the one that comes first in `open` is covered.
    pub fn run(&mut self, open: Vec<Id>) {
        if !self.seeks_proofs() {
            self.examine(&open);
            return;
        }
        let mut batches = vec![open];
        while let Some(mut batch) = batches.pop() {
            let blocked = self.library.imports.above(self.left_out.keys().copied());
            batch.retain(|id| !blocked.contains(id) && !self.left_out.contains_key(id));
            if batch.is_empty() {
                continue;
            }
            let Err(setback) = self.join(&batch) else { continue };
            if let [id] = batch[..] {
                self.leave_out(id, setback);
            } else if self.examine(&self.suspects(&setback, &batch)) {
                batches.push(batch);
            } else {
                let second = batch.split_off(batch.len() / 2);
                batches.extend([second, batch]);
            }
        }
        self.settle_importers();
    }

    pub fn join(&mut self, batch: &[Id]) -> Result<(), Setback> {
        let set = [&self.covered, batch].concat();
        self.search(&set).map(|proof| self.adopt(&set, proof))
    }

    fn search(&mut self, set: &[Id]) -> Result<Proof, Setback> {
        let result = self.results.entry(self.library.imports.tops(set));
        result.or_insert_with(|| self.library.search(set, self.earlier.as_deref())).clone()
    }

    /// The sources that a report points at, but for those that import another of them.
    fn suspects(&self, setback: &Setback, batch: &[Id]) -> Vec<Id> {
        let (Setback::Maybe(_, files) | Setback::Failed(_, files)) = setback else { return vec![] };
        let named: Vec<Id> = batch.iter().copied().filter(|id| files.contains(id)).collect();
        let above = self.library.imports.above(named.iter().copied());
        named.into_iter().filter(|id| !above.contains(id)).collect()
    }

    /// Tries each source alone, and leaves out those that get no YES. Says whether there is one.
    fn examine(&mut self, sources: &[Id]) -> bool {
        let (library, earlier) = (self.library, self.earlier.as_deref());
        let untried: Vec<_> =
            sources.iter().filter(|&&id| !self.results.contains_key(&vec![id])).collect();
        let search = |&&id: &&Id| (vec![id], library.search(&[id], earlier));
        self.results.extend(parallel::map(&untried, library.jobs, search));
        let before = self.left_out.len();
        for &id in sources {
            let fate = match self.search(&[id]) {
                Ok(_) => continue,
                Err(Setback::Loops(proof)) => Fate::Loops(proof),
                Err(Setback::Maybe(cause, _)) => {
                    Fate::Maybe { clashes: vec![], why: Some(Why::Cause(cause)) }
                }
                Err(Setback::Failed(failure, _)) => Fate::Failed(failure),
            };
            self.left_out.insert(id, fate);
        }
        self.left_out.len() > before
    }

    /// For a source that could not be joined to the covered ones.
    fn leave_out(&mut self, id: Id, setback: Setback) {
        if self.examine(&[id]) {
            return;
        }
        let (clashes, setback) = self.clashes(id, setback);
        let fate = match setback {
            Setback::Loops(_) => Fate::Maybe { clashes, why: Some(Why::LoopsTogether) },
            Setback::Maybe(cause, _) => Fate::Maybe { clashes, why: Some(Why::Cause(cause)) },
            Setback::Failed(failure, _) => Fate::Failed(failure),
        };
        self.left_out.insert(id, fate);
    }

    /// A few covered sources with which `id` fails already, and how. Each is the last of the shortest
    /// run of candidates that is enough, together with those found before it.
    fn clashes(&mut self, id: Id, mut setback: Setback) -> (Vec<Id>, Setback) {
        let imported = self.library.imports.below([id]);
        let mut candidates = self.covered.clone();
        candidates.retain(|other| !imported.contains(other));
        let mut found = vec![id];
        while !candidates.is_empty() && self.search(&found).map_err(|it| setback = it).is_ok() {
            let (mut too_few, mut enough) = (0, candidates.len());
            while enough - too_few > 1 {
                let middle = too_few.midpoint(enough);
                match self.search(&[&found, &candidates[..middle]].concat()) {
                    Ok(_) => too_few = middle,
                    Err(smaller) => (enough, setback) = (middle, smaller),
                }
            }
            found.push(candidates[too_few]);
            candidates.truncate(too_few);
        }
        (found.split_off(1), setback)
    }

    /// What imports a source with no proof has none either, as a rule. But it may loop, be invalid, or
    /// hold the hint that was missing. So the largest such systems are tried, and speak for their parts.
    fn settle_importers(&mut self) {
        for (&id, fate) in &self.left_out.clone() {
            if let Fate::Maybe { clashes, .. } = fate
                && !clashes.is_empty()
            {
                let fate = Fate::Maybe { clashes: clashes.clone(), why: Some(Why::Imports(id)) };
                self.settle(&self.library.imports.above([id]), &fate);
            }
        }
        while let tops = self.library.imports.tops(&self.open())
            && !tops.is_empty()
        {
            self.examine(&tops);
            for top in tops {
                match self.left_out.get(&top) {
                    Some(Fate::Maybe { .. }) => self.settle_below(top),
                    Some(_) => {}
                    None => self.join(&[top]).unwrap_or_else(|it| self.leave_out(top, it)),
                }
            }
        }
    }

    fn settle_below(&mut self, top: Id) {
        let imports = &self.library.imports;
        let below = imports.below([top]);
        let culprits: Vec<Id> =
            self.left_out.keys().copied().filter(|id| below.contains(id)).collect();
        for culprit in culprits {
            let fate = Fate::Maybe { clashes: vec![], why: Some(Why::Imports(culprit)) };
            self.settle(&(&imports.above([culprit]) & &below), &fate);
        }
    }

    /// Gives a fate to those of `sources` that are open.
    fn settle(&mut self, sources: &BTreeSet<Id>, fate: &Fate) {
        for id in self.open().into_iter().filter(|id| sources.contains(id)) {
            self.left_out.insert(id, fate.clone());
        }
    }
}
