//! What the fuzz targets share. `docs/testing.md` says how to run them.

use std::path::Path;

use sizecert_certs::{MAGIC, Statement, VERSION, sha256_hex};
use sizecert_syntax::print::Notation;
use sizecert_syntax::{Format, ReadOptions, Source, decode_text, print, read_bytes};

/// Any bytes give a statement that survives printing, or an error with a place.
pub fn read(format: Format, bytes: &[u8]) {
    if may_import_from_elsewhere(format, &decode_text(bytes)) {
        return;
    }
    let path = Path::new(env!("CARGO_MANIFEST_DIR")).join("library/input");
    match read_bytes(&path.with_extension(format.name()), bytes, &ReadOptions::default()) {
        Ok(source) => {
            assert_eq!(source.symbol_places.len(), source.statement.symbols.len());
            assert_eq!(source.rule_places.len(), source.statement.rules.len());
            for &place in source.symbol_places.iter().chain(&source.rule_places) {
                let text = &source.files[place.file as usize].text;
                assert!(text.is_char_boundary(place.offset as usize));
            }
            assert_round_trip(&source.statement);
            show(&source);
        }
        Err(error) => {
            assert!(error.diagnostic().line > 0, "an error with no place: {error}");
            assert_harmless(&error.to_string());
        }
    }
}

/// Writes the last rule and the last symbol as a message would.
fn show(source: &Source) {
    let (statement, notation) = (&source.statement, Notation::of(source));
    let last = |count: usize| count.saturating_sub(1) as u32;
    assert_harmless(&notation.rule(statement, last(statement.rules.len()), 400));
    assert_harmless(&notation.declaration(statement, last(statement.symbols.len()), 400));
    if let Some(&place) = source.rule_places.last() {
        assert_harmless(&source.diagnostic(place, "").to_string());
    }
}

/// Keeps the readers to the files of `library/`. A Dedukti module is never a path.
fn may_import_from_elsewhere(format: Format, text: &str) -> bool {
    format == Format::Cac
        && text.split("import").skip(1).any(|rest| !rest.starts_with(" \"nat.cac\""))
}

fn assert_round_trip(statement: &Statement) {
    let text = print::statement(statement);
    assert_harmless(&text);
    if text.ends_with('…') {
        return;
    }
    let back = read_bytes(Path::new("back.cac"), text.as_bytes(), &ReadOptions::default());
    let back = back.unwrap_or_else(|error| panic!("{error}\nin\n{text}")).statement;
    // The declared types of variables come last in the table, and are no part of what is printed.
    let terms = statement.terms[..back.terms.len()].to_vec();
    assert!(back == Statement { terms, ..statement.clone() }, "another statement:\n{text}");
}

/// Nothing in the text can steer a terminal.
pub fn assert_harmless(text: &str) {
    let steers = |c: char| c != '\n' && c.is_control() || ('\u{2028}'..='\u{202E}').contains(&c);
    assert!(!text.contains(steers), "{text:?}");
}

/// The input with its magic and its hash made right. It keeps its version, if there is such a one,
/// since a payload decodes under only one.
pub fn seal(input: &[u8]) -> Vec<u8> {
    let given = input.get(MAGIC.len()..).and_then(<[u8]>::first_chunk).copied();
    let version = given.map_or(VERSION, u32::from_le_bytes).clamp(1, VERSION);
    let payload = input.get(MAGIC.len() + 4..input.len().saturating_sub(32)).unwrap_or(&[]);
    let hex = sha256_hex(payload);
    let hash = (0..32).map(|i| u8::from_str_radix(&hex[2 * i..][..2], 16).unwrap());
    [&MAGIC[..], &version.to_le_bytes(), payload, &hash.collect::<Vec<_>>()].concat()
}
