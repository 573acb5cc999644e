//! Which file of a library imports which.

use std::collections::{BTreeSet, HashMap, HashSet};
use std::path::{Path, PathBuf};

use sizecert_syntax::{ReadOptions, imports};

/// The number of a file. The sources come first, in order of path, then what they import from elsewhere.
pub(super) type Id = usize;

pub(super) struct Imports {
    sources: usize,
    by_canonical_path: HashMap<PathBuf, Id>,
    imported: Vec<Vec<Id>>,
    importers: Vec<Vec<Id>>,
}

fn canonical(path: &Path) -> PathBuf {
    path.canonicalize().unwrap_or_else(|_| path.into())
}

impl Imports {
    pub fn new(mut files: Vec<PathBuf>, options: &ReadOptions) -> Imports {
        let sources = files.len();
        let mut by_canonical_path: HashMap<_, _> =
            files.iter().map(|path| canonical(path)).zip(0..).collect();
        let mut imported: Vec<Vec<Id>> = vec![];
        while let Some(file) = files.get(imported.len()) {
            let found = imports(file, options).into_iter().map(|path| {
                *by_canonical_path.entry(canonical(&path)).or_insert_with(|| {
                    files.push(path);
                    files.len() - 1
                })
            });
            imported.push(found.collect());
        }
        let mut importers = vec![vec![]; files.len()];
        for (importer, imported) in imported.iter().enumerate() {
            imported.iter().for_each(|&id| importers[id].push(importer));
        }
        Imports { sources, by_canonical_path, imported, importers }
    }

    pub fn id_of(&self, path: &Path) -> Option<Id> {
        self.by_canonical_path.get(&canonical(path)).copied()
    }

    /// All that these files import, directly or not.
    pub fn below(&self, files: impl IntoIterator<Item = Id>) -> BTreeSet<Id> {
        reach(files, |id| self.imported[id].iter())
    }

    /// All that import one of these files, directly or not.
    pub fn above(&self, files: impl IntoIterator<Item = Id>) -> BTreeSet<Id> {
        reach(files, |id| self.importers[id].iter())
    }

    /// Those that none of the others imports, in order of path.
    pub fn tops(&self, files: &[Id]) -> Vec<Id> {
        if let [only] = files {
            return vec![*only];
        }
        let below = self.below(files.iter().copied());
        let tops: BTreeSet<Id> = files.iter().copied().filter(|id| !below.contains(id)).collect();
        tops.into_iter().collect()
    }

    /// Whether `file` is `other` or imports it. `known` holds the pairs for which that was found,
    /// so that a chain is not walked down again for each of its links.
    pub fn sees(&self, file: Id, other: Id, known: &mut HashSet<(Id, Id)>) -> bool {
        let (mut queue, mut seen) = (vec![file], HashSet::new());
        let mut next = 0;
        while let Some(&id) = queue.get(next) {
            if id == other || known.contains(&(id, other)) {
                known.insert((file, other));
                return true;
            }
            queue.extend(self.imported[id].iter().filter(|&&import| seen.insert(import)));
            next += 1;
        }
        false
    }

    /// The sets of sources that imports connect. In each, a source comes after what it imports.
    pub fn components(&self) -> Vec<Vec<Id>> {
        let mut component_of = vec![None; self.imported.len()];
        let mut components: Vec<Vec<Id>> = vec![];
        for source in self.imports_first() {
            let component = component_of[source].unwrap_or(components.len());
            if component == components.len() {
                components.push(vec![]);
                let connected =
                    reach([source], |id| self.imported[id].iter().chain(&self.importers[id]));
                connected.into_iter().for_each(|id| component_of[id] = Some(component));
            }
            components[component].push(source);
        }
        components
    }

    fn imports_first(&self) -> Vec<Id> {
        let mut entered = vec![false; self.imported.len()];
        let mut pending: Vec<_> = (0..self.sources).rev().map(|id| (id, false)).collect();
        let mut order = vec![];
        while let Some((id, imports_are_done)) = pending.pop() {
            if imports_are_done {
                order.push(id);
            } else if !std::mem::replace(&mut entered[id], true) {
                pending.push((id, true));
                pending.extend(self.imported[id].iter().rev().map(|&import| (import, false)));
            }
        }
        order.retain(|&id| id < self.sources);
        order
    }
}

/// What one step or more leads to.
fn reach<'a, Steps: Iterator<Item = &'a Id>>(
    from: impl IntoIterator<Item = Id>,
    steps: impl Fn(Id) -> Steps,
) -> BTreeSet<Id> {
    let (mut pending, mut reached) = (Vec::from_iter(from), BTreeSet::new());
    while let Some(id) = pending.pop() {
        pending.extend(steps(id).filter(|&&next| reached.insert(next)));
    }
    reached
}
