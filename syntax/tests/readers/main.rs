//! The readers and the printer, through the crate's public interface.

mod ari;
mod cac;
mod conditions;
mod dedukti;
mod depth;
mod diagnostics;
mod dk;
mod encodings;
mod equations;
mod imports;
mod library;
mod notation;
mod printing;
mod restraints;
mod trs;
mod usage;
mod xtc;

use std::collections::HashSet;
use std::path::Path;

use sizecert_certs::Statement;
use sizecert_syntax::{ReadError, ReadOptions, Source, print, read_bytes};

const SAMPLES: [(&str, &str); 6] = [
    ("map.cac", include_str!("../samples/map.cac")),
    ("map.dk", include_str!("../samples/map.dk")),
    ("map.ari", include_str!("../samples/map.ari")),
    ("plus.ari", include_str!("../samples/plus.ari")),
    ("plus.trs", include_str!("../samples/plus.trs")),
    ("plus.xml", include_str!("../samples/plus.xml")),
];

fn sample(name: &str) -> &'static str {
    SAMPLES.iter().find(|sample| sample.0 == name).unwrap().1
}

fn try_read(path: &str, bytes: impl AsRef<[u8]>) -> Result<Source, ReadError> {
    read_bytes(Path::new(path), bytes.as_ref(), &ReadOptions::default())
}

/// Reads a text, and checks on the way that its statement survives printing.
#[track_caller]
fn read(path: &str, text: impl AsRef<[u8]>) -> Source {
    let source = try_read(path, text).unwrap_or_else(|error| panic!("{error}"));
    assert_round_trip(&source.statement);
    source
}

#[track_caller]
fn assert_round_trip(statement: &Statement) {
    let text = print::statement(statement);
    let back = try_read("back.cac", &text).unwrap_or_else(|error| panic!("{error}")).statement;
    assert_eq!(HashSet::<_>::from_iter(&statement.terms).len(), statement.terms.len());
    // The declared types of variables come last in the table, and are no part of what is printed.
    let terms = statement.terms[..back.terms.len()].to_vec();
    assert!(back == Statement { terms, ..statement.clone() }, "another statement:\n{text:.2000}");
}

fn rules(source: &Source) -> Vec<String> {
    (0..source.statement.rules.len() as u32).map(|id| print::rule(&source.statement, id)).collect()
}

fn names(source: &Source) -> Vec<&str> {
    source.statement.symbols.iter().map(|symbol| &*symbol.name).collect()
}

/// `‸` in the text marks where the error must point.
#[track_caller]
fn invalid(path: &str, marked: &str, cause: &str) {
    let (before, after) = marked.split_once('‸').unwrap();
    let Err(ReadError::Invalid(error)) = try_read(path, [before, after].concat()) else {
        panic!("not refused as invalid: {marked}");
    };
    let line = before.split('\n').count();
    let column = before.rsplit('\n').next().unwrap().chars().count() + 1;
    assert!(error.message.contains(cause), "{error}");
    assert_eq!((error.line as usize, error.column as usize), (line, column), "{error}");
}

#[track_caller]
fn unsupported(path: &str, text: &str, cause: &str) {
    match try_read(path, text) {
        Err(ReadError::Unsupported(error)) => assert!(error.message.contains(cause), "{error}"),
        Err(error) => panic!("refused as invalid: {error}"),
        Ok(_) => panic!("accepted: {text}"),
    }
}

/// A file of `tests/cases/faults/valid`, which its own tool accepts.
fn valid_case(name: &str) -> String {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../tests/cases/faults/valid");
    std::fs::read_to_string(folder.join(name)).unwrap()
}

#[test]
fn files_that_their_own_tools_accept_are_not_invalid() {
    for (name, count) in [
        ("private-with-rules.dk", 1),
        ("operator-name.dk", 2),
        ("unknown-directive.dk", 0),
        ("less-than-in-name.xml", 1),
    ] {
        assert_eq!(rules(&read(name, valid_case(name))).len(), count, "{name}");
    }
    unsupported("a.trs", &valid_case("typed-sections.trs"), "higher-order dialect");
}
