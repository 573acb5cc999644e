//! Divides connected sources into families, each of which can be read as one system.
//!
//! There is one family, unless two `.cac` files declare one name, or two Dedukti modules have one.
//! Nothing can import both of those.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};
use std::sync::Arc;

use sizecert_certs::{Term, TermId};
use sizecert_syntax::{Format, ReadError, Source};

use super::imports::Id;
use super::library::Library;

/// The file that each name of a family belongs to.
type Taken = HashMap<String, Option<Id>>;

#[derive(Default)]
pub(super) struct Division {
    pub families: Vec<Vec<Id>>,
    pub unread: BTreeMap<Id, ReadError>,
}

pub(super) fn divide(library: &Library, component: &[Id]) -> Division {
    let is_whole = |source: Arc<Source>| component.len() == 1 || keeps_to_imports(library, &source);
    if library.read(component).is_ok_and(is_whole) {
        return Division { families: vec![component.to_vec()], ..Division::default() };
    }
    let mut unread = BTreeMap::new();
    let mut families: Vec<(Vec<Id>, Taken)> = vec![];
    for &id in component {
        let names = match library.read(&[id]) {
            Ok(source) => names(library, &source),
            Err(error) => {
                unread.insert(id, error);
                continue;
            }
        };
        let fits = |taken: &Taken| {
            names.iter().rev().all(|(name, file)| taken.get(name).is_none_or(|owner| owner == file))
        };
        match families.iter_mut().find(|(_, taken)| fits(taken)) {
            Some((members, taken)) => {
                members.push(id);
                taken.extend(names);
            }
            None => families.push((vec![id], names.into_iter().collect())),
        }
    }
    // Two files may also give one symbol a hint.
    let readable =
        |(members, _): (Vec<Id>, _)| match members.len() == 1 || library.read(&members).is_ok() {
            true => vec![members],
            false => members.into_iter().map(|id| vec![id]).collect(),
        };
    Division { families: families.into_iter().flat_map(readable).collect(), unread }
}

fn file_ids(library: &Library, source: &Source) -> Vec<Option<Id>> {
    source.files.iter().map(|file| library.imports.id_of(&file.path)).collect()
}

/// The names that must mean one thing in a family, each with its file.
fn names(library: &Library, source: &Source) -> Vec<(String, Option<Id>)> {
    let ids = file_ids(library, source);
    if source.format == Format::Dk {
        let modules = source.files.iter().map(|file| file.path.file_stem().unwrap_or_default());
        return modules.map(|module| module.to_string_lossy().into()).zip(ids).collect();
    }
    let symbols = source.statement.symbols.iter().zip(&source.symbol_places);
    symbols.map(|(symbol, place)| (symbol.name.clone(), ids[place.file as usize])).collect()
}

/// Read together, a `.cac` file can use a symbol of one that it forgot to import.
fn keeps_to_imports(library: &Library, source: &Source) -> bool {
    if source.format != Format::Cac {
        return true;
    }
    let (statement, ids) = (&source.statement, file_ids(library, source));
    let types = statement.symbols.iter().map(|symbol| [symbol.ty; 2]).zip(&source.symbol_places);
    let rules = statement.rules.iter().map(|rule| [rule.left, rule.right]).zip(&source.rule_places);
    let mut written = vec![vec![]; source.files.len()];
    let mut imports_first = vec![];
    for (terms, place) in types.chain(rules) {
        if written[place.file as usize].is_empty() {
            imports_first.push(place.file as usize);
        }
        written[place.file as usize].extend(terms);
    }
    let mut known = HashSet::new();
    imports_first.into_iter().all(|file| {
        let used = files_used(source, std::mem::take(&mut written[file]));
        used.into_iter().all(|other| {
            let pair = ids[file].zip(ids[other]);
            pair.is_some_and(|(file, other)| library.imports.sees(file, other, &mut known))
        })
    })
}

/// The files that declare the symbols of these terms.
fn files_used(source: &Source, mut pending: Vec<TermId>) -> BTreeSet<usize> {
    let (mut files, mut seen) = (BTreeSet::new(), HashSet::new());
    while let Some(term) = pending.pop() {
        match source.statement.terms[term as usize] {
            Term::Symbol(symbol) => {
                files.insert(source.symbol_places[symbol as usize].file as usize);
            }
            Term::Apply(a, b) | Term::Lambda(a, b) | Term::Product(a, b) if seen.insert(term) => {
                pending.extend([a, b]);
            }
            _ => {}
        }
    }
    files
}
