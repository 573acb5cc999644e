//! `sizecert-syntax`.

use std::path::{Path, PathBuf};

use sizecert_certs::{Statement, SymbolId, TermId};
use sizecert_syntax::print::{self, View};
use sizecert_syntax::*;

use crate::{TERMINATES, each, read};

#[test]
fn a_source_keeps_its_fields() {
    let source = read(TERMINATES);
    let Source {
        format,
        statement,
        hints,
        symbol_places,
        rule_places,
        variable_types,
        injective,
        files,
    } = source;
    let _: (&Statement, &Vec<Vec<Option<TermId>>>, &Vec<SymbolId>) =
        (&statement, &variable_types, &injective);
    let File { path, text, .. } = &files[0];
    assert_eq!((format, &**path, &**text), (Format::Cac, Path::new("a.cac"), TERMINATES));
    let source = Source {
        format,
        statement,
        hints,
        symbol_places,
        rule_places,
        variable_types,
        injective,
        files,
    };
    let Place { file, offset } = source.rule_places[0];
    let Diagnostic { path, line, column, excerpt, message } =
        source.diagnostic(Place { file, offset }, "here");
    let shown = Diagnostic { path, line, column, excerpt, message }.to_string();
    assert!(shown.starts_with("a.cac:2:31: here"), "{shown}");
}

#[test]
fn hints_keep_their_fields() {
    let Hints { types, measures, leasts } = read(TERMINATES).hints;
    let SizedTypeHint { symbol, annotations } = &types[0];
    let Annotation { occurrence, size, place: _ } = &annotations[1];
    let size: &SizeExpression = size;
    assert_eq!((*symbol, *occurrence), (1, 1));
    assert_eq!(*size, [SizeToken::Variable("a".into()), SizeToken::Number(1), SizeToken::Add]);
    match &size[0] {
        SizeToken::Number(_) | SizeToken::Variable(_) | SizeToken::Infinity => {}
        SizeToken::Add | SizeToken::Multiply | SizeToken::Max => {}
    }
    let MeasureHint { symbol, groups, place: _ } = &measures[0];
    assert_eq!((*symbol, groups.len()), (2, 1));
    let LeastHint { symbol, least, place: _ } = &leasts[0];
    assert_eq!((*symbol, *least), (0, 0u64));
}

#[test]
fn reading_keeps_its_options_and_errors() {
    let options = ReadOptions { format: Some(Format::Trs), include: Vec::<PathBuf>::new() };
    let error = read_file(Path::new("there is no such file"), &options).unwrap_err();
    let (ReadError::Invalid(diagnostic) | ReadError::Unsupported(diagnostic)) = &error;
    assert_eq!(diagnostic, error.diagnostic());
    let formats = [Format::Cac, Format::Xtc, Format::Ari, Format::Trs, Format::Dk];
    assert_eq!(formats.map(Format::name), ["cac", "xtc", "ari", "trs", "dk"]);
    assert_eq!(Format::from_extension(Path::new("a.xml")), Some(Format::Xtc));
    let parsed: Result<Format, UnknownFormat> = Format::Dk.to_string().parse();
    assert_eq!(parsed, Ok(Format::Dk));
    let limit: usize = MAX_SOURCE_BYTES;
    assert!(limit >= 256 << 20);
}

#[test]
fn printing_keeps_its_functions() {
    let statement = read(TERMINATES).statement;
    assert_eq!(print::rule(&statement, 0), "f (s $x) --> f $x");
    assert_eq!(print::rule_within(&statement, 0, 4), "f (s…");
    assert_eq!(read(&print::statement(&statement)).statement, statement);
    assert_eq!([print::name("+"), print::variable("x"), print::bound(1)], ["\"+\"", "$x", "x_1"]);
    let nodes = [View::Atom("t".into()), View::Bound(0), View::Lambda(0, 1)];
    let view = |id: TermId| nodes[id as usize].clone();
    assert_eq!(print::term(2, &view, 100), "\\x_0 : t, x_0");
    assert_eq!(print::term_in(1, 1, &view, 100), "x_0");
    match view(0) {
        View::Atom(_) | View::Bound(_) => {}
        View::Apply(_, _) | View::Lambda(_, _) | View::Product(_, _) => {}
    }
}

#[test]
fn types_keep_their_traits() {
    each!(is_plain: Source, File, Hints, SizedTypeHint, Annotation, MeasureHint, LeastHint, ReadOptions);
    each!(is_eq: Format, Place, SizeToken, Diagnostic, ReadError, UnknownFormat, View);
    each!(is_copy: Format, Place, UnknownFormat);
    each!(is_default: Place, Hints, ReadOptions);
    each!(is_error: ReadError, UnknownFormat);
}
