//! `sizecert archive` and `sizecert-verify --archive`, in everyday use.

use std::fs;

use serde_json::{Value, json};
use sizecert_tests::Scratch;

use crate::systems::*;

pub const MANIFEST: &str = "lib/sizecert-manifest.json";
const USER: &str = "import \"../nat.cac\"; symbol two : nat; rule two --> s (s 0);";

/// An archive in `lib`, in which `sub/user.cac` imports `nat.cac`.
pub fn library() -> Scratch {
    let files = [("lib/nat.cac", TERMINATES), ("lib/other.cac", NAT), ("lib/sub/user.cac", USER)];
    let scratch = Scratch::with(&files);
    scratch.run("sizecert archive lib").exits(0).says("3 searched");
    scratch
}

pub fn manifest(scratch: &Scratch) -> Value {
    serde_json::from_slice(&scratch.read(MANIFEST)).unwrap()
}

pub fn certificate(scratch: &Scratch, index: usize) -> String {
    format!("lib/{}", manifest(scratch)["sources"][index]["certificate"].as_str().unwrap())
}

/// One field of each source, in the JSON output of a command.
pub fn each(scratch: &Scratch, command: &str, key: &str) -> Value {
    let output = scratch.run(&format!("{command} --json")).json();
    output["sources"].as_array().unwrap().iter().map(|source| source[key].clone()).collect()
}

pub fn statuses(scratch: &Scratch) -> Value {
    each(scratch, "sizecert-verify --archive lib", "status")
}

#[test]
fn a_second_run_proves_nothing_and_any_folder_gives_the_same_bytes() {
    let (scratch, elsewhere) = (library(), library());
    scratch.run("sizecert-verify --archive lib").answers("CERTIFIED YES").says("3 of 3");
    scratch.run("sizecert archive lib").exits(0).says("0 searched");
    scratch.run("sizecert archive lib --check").exits(0);
    assert_eq!(scratch.files("lib"), elsewhere.files("lib"));
    elsewhere.shell("mv lib moved && cd moved && sizecert archive .").exits(0).says("0 searched");
    assert_eq!(scratch.files("lib"), elsewhere.files("moved"));
}

#[test]
fn a_changed_import_makes_both_files_stale_and_only_they_are_redone() {
    let scratch = library();
    scratch.write("lib/nat.cac", format!("{TERMINATES}symbol id : nat -> nat; rule id $x --> $x;"));
    scratch.write("lib/other.cac", format!("// A comment changes nothing.\n{NAT}"));
    let stale = scratch.run("sizecert-verify --archive lib");
    stale.answers("REJECTED").says("stale nat.cac").says("stale \"sub/user.cac\"");

    let before = scratch.files("lib");
    scratch.run("sizecert archive lib --check").exits(1).says("stale nat.cac").says("user.cac");
    assert_eq!(scratch.files("lib"), before);

    assert_eq!(
        each(&scratch, "sizecert archive lib", "action"),
        json!(["searched", "kept", "searched"])
    );
    scratch.run("sizecert-verify --archive lib").answers("CERTIFIED YES");
    assert_eq!(scratch.files("lib").len(), before.len(), "the old certificates are gone");
}

#[test]
fn new_missing_and_uncertified_sources_are_named_and_mended() {
    let scratch = library();
    scratch.write("lib/added.cac", NAT);
    scratch.write(&certificate(&scratch, 0), "SIZECERT, damaged");
    fs::remove_file(scratch.path("lib/other.cac")).unwrap();
    assert_eq!(statuses(&scratch), json!(["new", "uncertified", "missing", "uncertified"]));
    fs::remove_file(scratch.path(&certificate(&scratch, 0))).unwrap();
    assert_eq!(statuses(&scratch), json!(["new", "missing", "missing", "missing"]));
    let checked = each(&scratch, "sizecert archive lib --check", "action");
    assert_eq!(checked, json!(["new", "stale", "stale", "missing"]));
    scratch.run("sizecert archive lib").exits(0).says("removed other.cac");
    assert_eq!(statuses(&scratch), json!(["certified", "certified", "certified"]));
    assert_eq!(scratch.files("lib").len(), 6);
}

#[test]
fn maybe_is_listed_and_searched_again_only_if_something_changed() {
    let scratch = Scratch::with(&[("lib/a.cac", NEEDS_CONFLUENCE), ("lib/b.ari", UNSUPPORTED)]);
    scratch.run("sizecert archive lib").exits(3).says("2 MAYBE; 1 searched");
    assert_eq!(statuses(&scratch), json!(["uncertified", "uncertified"]));
    scratch.run("sizecert archive lib").exits(3).says("0 searched");
    scratch.run("sizecert archive lib --check").exits(3);
    scratch.run("sizecert archive lib --retry").exits(3).says("1 searched");
    scratch.run("sizecert archive lib --timeout 70").exits(3).says("1 searched");
}

#[test]
fn assumptions_and_loops_show_in_the_result() {
    let scratch = Scratch::with(&[("lib/a.cac", NEEDS_CONFLUENCE), ("lib/b.cac", LOOPS)]);
    scratch.run("sizecert archive lib --assume confluence").exits(0).says("1 YES, 1 NO");
    assert_eq!(manifest(&scratch)["sources"][0]["assumptions"], json!(["confluence"]));
    scratch.run("sizecert-verify --archive lib").answers("REJECTED").says("--assume confluence");
    let granted = scratch.run("sizecert-verify --archive lib --assume confluence");
    assert_eq!(
        granted.answers("CERTIFIED NO").says("b.cac: NO").line(1),
        "assumptions: confluence"
    );
}

#[test]
fn an_invalid_source_loses_no_certificate_and_holds_up_no_other() {
    let scratch = library();
    scratch.write("lib/other.cac", INVALID);
    scratch.write("lib/added.cac", NAT);
    scratch.run("sizecert archive lib").refuses("other.cac:2:12");
    assert_eq!(statuses(&scratch), json!(["certified", "certified", "stale", "certified"]));
    scratch.write("lib/other.cac", NAT);
    scratch.run("sizecert archive lib").exits(0).says("0 searched");
}

#[test]
fn a_lost_manifest_is_rebuilt_from_the_certificates() {
    let scratch = library();
    let before = scratch.files("lib");
    scratch.write(MANIFEST, "<<<<<<< HEAD");
    scratch.run("sizecert archive lib").refuses("Remove it");
    fs::remove_file(scratch.path(MANIFEST)).unwrap();
    scratch.run("sizecert-verify --archive lib").answers("REJECTED").says("new nat.cac");
    scratch.run("sizecert archive lib --check").exits(1);
    scratch.run("sizecert archive lib").exits(0).says("0 searched");
    assert_eq!(scratch.files("lib"), before);
}

#[test]
fn a_manifest_is_read_as_windows_saves_it() {
    let scratch = library();
    let text = String::from_utf8(scratch.read(MANIFEST)).unwrap();
    let marked = format!("\u{feff}{}", text.replace('\n', "\r\n"));
    let wide = marked.encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [wide, marked.into_bytes()] {
        scratch.write(MANIFEST, bytes);
        scratch.run("sizecert-verify --archive lib").answers("CERTIFIED YES");
        scratch.run("sizecert archive lib --check").exits(0);
    }
}

#[test]
fn an_archive_of_nothing_certifies_nothing() {
    let scratch = Scratch::with(&[(MANIFEST, r#"{"version": 1, "sources": []}"#)]);
    scratch.run("sizecert-verify --archive lib").answers("REJECTED").says("no source");
    scratch.run("sizecert archive lib").refuses("no source");
    scratch.run(&format!("sizecert archive {MANIFEST}")).refuses("cannot open the folder");
}
