//! How a system differs from what an earlier certificate is about, with no verifying.
//!
//! It is rough: it ignores the names of modules, and all that a source may leave out. So it can show
//! that two systems differ, and never that they agree.

use std::collections::{BTreeSet, HashSet};
use std::hash::{DefaultHasher, Hash, Hasher};

use sizecert_certs::{MAGIC, Statement, Term};
use sizecert_syntax::Source;

use super::imports::Id;
use super::library::Library;

/// Whether the numbers of a rule's variables count. A certificate may number them otherwise.
#[derive(Clone, Copy)]
enum Variables {
    Numbered,
    Alike,
}

/// It comes first after the version, so the proof, which is far longer, is not read.
fn statement_of(certificate: &[u8]) -> Option<Statement> {
    let payload = certificate.strip_prefix(MAGIC)?.get(size_of::<u32>()..)?;
    let decoded = bincode::serde::borrow_decode_from_slice(payload, bincode::config::standard());
    Some(decoded.ok()?.0)
}

/// False only if comparing the two would fail.
pub(super) fn may_be_about(certificate: &[u8], statement: &Statement) -> bool {
    let Some(proved) = statement_of(certificate) else { return false };
    let size = |it: &Statement| (it.symbols.len(), it.rules.len());
    size(&proved) == size(statement)
        && new_items(&proved, statement, Variables::Alike).is_some_and(|new| new.is_empty())
}

/// The files that hold something new. This only chooses words in the summary, and whether to wait
/// for an invalid source.
pub(super) fn since(library: &Library, earlier: &[u8], set: &[Id]) -> Option<BTreeSet<Id>> {
    let earlier = statement_of(earlier)?;
    let Source { statement, symbol_places, rule_places, files, .. } = &*library.read(set).ok()?;
    let places = [&symbol_places[..], rule_places].concat();
    let new = new_items(&earlier, statement, Variables::Numbered)?;
    let changed: BTreeSet<usize> = new.into_iter().map(|item| places[item].file as usize).collect();
    Some(changed.into_iter().filter_map(|file| library.imports.id_of(&files[file].path)).collect())
}

/// Those of today's symbols and then rules, counted together, that `earlier` does not have.
fn new_items(earlier: &Statement, today: &Statement, variables: Variables) -> Option<Vec<usize>> {
    let known: HashSet<u64> = items(earlier, variables)?.into_iter().flatten().collect();
    let today = items(today, variables)?;
    Some((0..today.len()).filter(|&item| !known.contains(&today[item][0])).collect())
}

fn hash(value: impl Hash) -> u64 {
    let mut hasher = DefaultHasher::new();
    value.hash(&mut hasher);
    hasher.finish()
}

/// For each symbol and then each rule: its hash, and its hash with the type left out.
fn items(statement: &Statement, variables: Variables) -> Option<Vec<[u64; 2]>> {
    let names: Vec<u64> =
        statement.symbols.iter().map(|it| hash(it.name.rsplit('.').next())).collect();
    let mut terms: Vec<u64> = vec![];
    for &term in &statement.terms {
        let of = |id: u32| terms.get(id as usize);
        terms.push(match term {
            Term::Symbol(symbol) => *names.get(symbol as usize)?,
            Term::Apply(function, argument) => hash(("apply", of(function)?, of(argument)?)),
            // A definition may leave out the type of its body, and give those of its parameters.
            Term::Product(_, body) if *of(body)? == hash(Term::Hole) => hash(Term::Hole),
            Term::Product(domain, body) => hash(("product", of(domain)?, of(body)?)),
            Term::Lambda(_, body) => hash(("lambda", of(body)?)),
            Term::Variable(_) if matches!(variables, Variables::Alike) => hash("variable"),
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
