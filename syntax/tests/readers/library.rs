use std::fs;
use std::path::PathBuf;

use sizecert_syntax::{ReadError, ReadOptions, Source, imports, read_files};
use tempfile::TempDir;

use crate::{names, rules};

fn folder(files: &[(&str, &str)]) -> TempDir {
    let folder = TempDir::new().unwrap();
    for (path, text) in files {
        let path = folder.path().join(path);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, text).unwrap();
    }
    folder
}

/// Every file is a root.
fn together(files: &[(&str, &str)]) -> Result<Source, ReadError> {
    let folder = folder(files);
    let paths: Vec<PathBuf> = files.iter().map(|(path, _)| folder.path().join(path)).collect();
    read_files(&paths[0], &paths[1..], &ReadOptions::default())
}

#[test]
fn each_file_stands_once_whether_it_is_a_root_or_an_import() {
    let cac = together(&[
        ("left.cac", "import \"base.cac\"; rule a --> b;"),
        ("right.cac", "import \"./base.cac\"; import \"left.cac\"; rule b --> a;"),
        ("base.cac", "symbol A : Type; symbol a b : A;"),
    ]);
    assert_eq!(rules(&cac.unwrap()), ["a --> b", "b --> a"]);
    let dk = together(&[
        ("left.dk", "def l : base.A. [] base.a --> l."),
        ("right.dk", "def r : base.A := left.l."),
        ("base.dk", "A : Type. def a : A."),
    ])
    .unwrap();
    assert_eq!(names(&dk), ["base.A", "base.a", "l", "right.r"]);
    assert_eq!((dk.statement.rules.len(), dk.files.len()), (2, 3));
}

#[test]
fn roots_that_make_no_one_system_are_refused() {
    let base = ("base.cac", "symbol A : Type; symbol f : A -> A;");
    for (files, cause) in [
        ([base, ("other.cac", "symbol A : Type;")], "declared twice"),
        ([base, ("other.cac", "import \"base.cac\"; arity f : 1;")], "an arity"),
        ([base, ("other.cac", "calculus lambda_pi;")], "calculus"),
        ([base, ("other.dk", "")], "cannot be read with"),
        ([("a.ari", "(format TRS)"), ("b.ari", "(format TRS)")], "cannot be read with"),
        ([("a/nat.dk", "N : Type."), ("b/nat.dk", "M : Type.")], "is both"),
    ] {
        let error = together(&files).unwrap_err();
        assert!(error.diagnostic().message.contains(cause), "{error}");
    }
}

#[test]
fn direct_imports_are_found_without_reading_them() {
    let folder = folder(&[
        ("a.cac", "/* import \"a.cac\"; */ import \"b.cac\"; import \"absent.cac\";"),
        ("b.cac", "not valid"),
        ("a.dk", "#REQUIRE b. def x := c.y a.z."),
        ("b.dk", "#REQUIRE d."),
        ("lib/c.dk", ""),
    ]);
    let path = |name| folder.path().join(name);
    let options = ReadOptions { format: None, include: vec![path("lib")] };
    assert_eq!(imports(&path("a.cac"), &options), [path("b.cac")]);
    assert_eq!(imports(&path("a.dk"), &options), [path("b.dk"), path("lib/c.dk")]);
}
