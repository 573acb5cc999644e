use std::fs;

use sizecert_syntax::print::Notation;
use sizecert_syntax::{Extension, ReadError, ReadOptions, Source, read_file};

use crate::{assert_round_trip, names, rules, try_read};

/// Writes the files to a folder with an awkward name, and reads the first with `lib` included.
fn library<P: AsRef<str>, T: AsRef<str>>(files: &[(P, T)]) -> Result<Source, ReadError> {
    let folder = tempfile::Builder::new().prefix("a b#é").tempdir().unwrap();
    for (path, text) in files {
        let path = folder.path().join(path.as_ref());
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text.as_ref()).unwrap();
    }
    let options = ReadOptions { format: None, include: vec![folder.path().join("lib")] };
    let source = read_file(&folder.path().join(files[0].0.as_ref()), &options)?;
    assert_round_trip(&source.statement);
    Ok(source)
}

#[track_caller]
fn refused(files: &[(&str, &str)], file: &str, cause: &str) {
    let Err(ReadError::Invalid(error)) = library(files) else { panic!("not invalid: {files:?}") };
    assert!(error.path.ends_with(file) && error.message.contains(cause), "{error}");
}

#[test]
fn a_cac_diamond_is_read_once() {
    let source = library(&[
        ("main.cac", "import \"sub/left.cac\"; import \"right #1.cac\"; rule l --> r;"),
        ("sub/left.cac", "import \"../lib/base.cac\"; symbol l : A;"),
        ("right #1.cac", "import \"base.cac\"; symbol r : A;"),
        ("lib/base.cac", "symbol A : Type;\nsymbol a : A;\nrule a --> a;"),
    ])
    .unwrap();
    assert_eq!(names(&source), ["A", "a", "l", "r"]);
    assert_eq!(rules(&source), ["a --> a", "l --> r"]);
    assert_eq!(source.files.len(), 4);
    let place = source.diagnostic(source.rule_places[0], "");
    assert!(place.path.ends_with("base.cac") && place.line == 3, "{place}");
}

#[test]
fn dedukti_modules_are_found_by_any_mention() {
    let source = library(&[
        ("main.dk", "require {|x y|}. a : base.A. [] left.l --> a. #EVAL extra.e."),
        ("x y.dk", "#REQUIRE base. {|∀|} : base.A."),
        ("left.dk", "def l : base.A. (; sizecert: symbol l : base.A^1 ;)"),
        ("extra.dk", "def e := {|x y|}.{|∀|}."),
        ("lib/base.dk", "A : Type. a : base.A. (; sizecert: least A : 1 ;)"),
        ("lib/left.dk", "hidden by the file beside the importer"),
    ])
    .unwrap();
    assert_eq!(names(&source), ["base.A", "base.a", "{|x y|}.{|∀|}", "left.l", "extra.e", "a"]);
    assert_eq!(rules(&source)[1], "left.l --> a");
    assert_eq!((source.hints.leasts[0].symbol, source.hints.types[0].symbol), (0, 3));
}

#[test]
fn an_import_says_what_lambdapi_does_and_shares_a_name() {
    let source = library(&[
        ("a.dk", "(; Exported by Lambdapi: elaboration-rules key=0f ;)\n{|+|} : b.A."),
        (
            "b.dk",
            "(; Exported by Lambdapi: private-symbols sequential eta ;)\nA : Type. {|+|} : A.",
        ),
    ])
    .unwrap();
    let excluded: Vec<_> = source.extensions().into_iter().map(Extension::name).collect();
    assert_eq!(excluded, ["eta", "private-symbols", "elaboration-rules"]);
    let notation = Notation::of(&source);
    let shown: Vec<_> = names(&source).into_iter().map(|name| notation.name(name)).collect();
    assert_eq!(shown, ["A", "b.+", "+"]);
}

#[test]
fn on_standard_input_a_module_names_itself() {
    assert_eq!(names(&try_read("-", "#NAME m. A : Type. a : m.A.").unwrap()), ["A", "a"]);
}

#[test]
fn missing_and_cyclic_imports_are_errors_in_the_importer() {
    refused(&[("a.cac", "import \"b.cac\";")], "a.cac", "cannot find the import `b.cac`");
    refused(&[("a.cac", "import \".\";")], "a.cac", "cannot find");
    refused(&[("a.cac", "import \"./a.cac\";")], "a.cac", "cycle");
    refused(&[("a.cac", "import \"b.cac\";"), ("b.cac", "import \"a.cac\";")], "b.cac", "cycle");
    refused(&[("a.dk", "x : b.A.")], "a.dk", "cannot find the import `b.dk`");
    refused(&[("a.dk", "#REQUIRE b."), ("b.dk", "x : a.A.")], "b.dk", "cycle");
}

#[test]
fn imports_that_do_not_fit_together_are_errors() {
    let main = ("a.cac", "symbol A : Type; import \"b.cac\";");
    refused(&[main, ("b.cac", "symbol A : Type;")], "b.cac", "first in another file");
    refused(&[main, ("b.cac", "matching higher_order;")], "b.cac", "matching");
    refused(&[("a.dk", "#REQUIRE b. x : A."), ("b.dk", "A : Type.")], "a.dk", "unknown symbol");
    refused(&[("a.dk", "#REQUIRE {|lib/b|}."), ("lib/b.dk", "")], "a.dk", "is a path");
    let twice = [
        ("a.dk", "require c. require b."),
        ("c.dk", ""),
        ("lib/b.dk", "require c."),
        ("lib/c.dk", ""),
    ];
    refused(&twice, "b.dk", "is both");
}

#[test]
fn an_unsupported_import_makes_the_whole_source_unsupported() {
    let result = library(&[("a.dk", "#REQUIRE b."), ("b.dk", "A : Type. defacu plus [A, a].")]);
    assert!(matches!(result, Err(ReadError::Unsupported(_))));
}

#[test]
fn a_long_chain_needs_no_deep_stack() {
    const LENGTH: usize = 1000;
    let chain = |extension: &str, link: fn(usize) -> String| {
        let text = |n| if n < LENGTH { link(n + 1) } else { String::new() };
        let files: Vec<_> =
            (0..=LENGTH).map(|n| (format!("deep/{n}.{extension}"), text(n))).collect();
        library(&files).unwrap().files.len()
    };
    let lengths = move || {
        let cac = chain("cac", |next| format!("import \"../deep/{next}.cac\";"));
        [cac, chain("dk", |next| format!("#REQUIRE {next}."))]
    };
    let thread = std::thread::Builder::new().stack_size(128 << 10).spawn(lengths).unwrap();
    assert_eq!(thread.join().unwrap(), [LENGTH + 1; 2]);
}
