//! Which files of a system hold something that an earlier certificate is not about.
//!
//! This only chooses words in the summary, and whether to wait for an invalid source. So it can be
//! rough: it ignores the names of modules, and all that a source may leave out.

use std::collections::{BTreeSet, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use sizecert_certs::{Certificate, Statement, Term};
use sizecert_syntax::Source;

use super::imports::Id;
use super::library::Library;

pub(super) fn since(library: &Library, earlier: &[u8], set: &[Id]) -> Option<BTreeSet<Id>> {
    let earlier = Certificate::decode(earlier).ok()?.statement;
    let known: HashSet<u64> = items(&earlier)?.into_iter().flatten().collect();
    let Source { statement, symbol_places, rule_places, files, .. } = library.read(set).ok()?;
    let placed = items(&statement)?.into_iter().zip(symbol_places.iter().chain(&rule_places));
    let changed = placed.filter(|([item, _], _)| !known.contains(item));
    let changed: BTreeSet<usize> = changed.map(|(_, place)| place.file as usize).collect();
    Some(changed.into_iter().filter_map(|file| library.imports.id_of(&files[file].path)).collect())
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// For each symbol and then each rule: its hash, and its hash with the type left out.
fn items(statement: &Statement) -> Option<Vec<[u64; 2]>> {
    let names: Vec<u64> =
        statement.symbols.iter().map(|it| hash(it.name.rsplit('.').next())).collect();
    let mut terms: Vec<u64> = vec![];
    for &term in &statement.terms {
        let of = |id: u32| terms.get(id as usize);
        terms.push(match term {
            Term::Symbol(symbol) => *names.get(symbol as usize)?,
            Term::Apply(function, argument) => hash(("apply", of(function)?, of(argument)?)),
            Term::Product(domain, body) => hash(("product", of(domain)?, of(body)?)),
            Term::Lambda(_, body) => hash(("lambda", of(body)?)),
            leaf => hash(leaf),
        });
    }
    let of = |id: u32| terms.get(id as usize).copied();
    let symbols = statement.symbols.iter().zip(names);
    let symbols =
        symbols.map(|(it, name)| Some([hash((name, of(it.ty)?)), hash((name, hash(Term::Hole)))]));
    let rules = statement.rules.iter().map(|it| Some([hash((of(it.left)?, of(it.right)?)); 2]));
    symbols.chain(rules).collect()
}
