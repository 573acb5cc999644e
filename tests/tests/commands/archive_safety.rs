//! Archives under a hostile manifest, a kill and a full disk.

use std::fs;
use std::os::unix::fs::symlink;

use serde_json::{Value, json};
use sizecert_tests::Scratch;

use crate::archive::{MANIFEST, certificate, library, manifest, statuses};
use crate::systems::*;

fn edit(scratch: &Scratch, change: impl FnOnce(&mut Value)) {
    let mut manifest = manifest(scratch);
    change(&mut manifest);
    scratch.write(MANIFEST, manifest.to_string());
}

#[test]
fn no_claim_of_the_manifest_is_believed() {
    let scratch = library();
    let honest = scratch.read(MANIFEST);
    for (key, claim) in [
        ("verdict", json!("NO")),
        ("assumptions", json!(["confluence"])),
        ("statement_sha256", json!("00")),
        ("certificate_sha256", json!("00")),
        ("certificate", json!(null)),
    ] {
        scratch.write(MANIFEST, &honest);
        edit(&scratch, |manifest| manifest["sources"][0][key] = claim);
        assert_eq!(statuses(&scratch), json!(["uncertified", "certified", "certified"]), "{key}");
    }
}

#[test]
fn a_looping_source_cannot_borrow_an_entry_or_go_unlisted() {
    let scratch = library();
    scratch.write("lib/other.cac", LOOPS);
    edit(&scratch, |manifest| {
        manifest["sources"][1] = manifest["sources"][0].clone();
        manifest["sources"][1]["source"] = "other.cac".into();
    });
    assert_eq!(statuses(&scratch), json!(["stale", "stale", "stale"]));
    edit(&scratch, |manifest| drop(manifest["sources"].as_array_mut().unwrap().remove(1)));
    assert_eq!(statuses(&scratch), json!(["certified", "new", "certified"]));
}

#[test]
fn a_malformed_manifest_is_rejected_and_forges_no_line() {
    let scratch = library();
    let honest = manifest(&scratch);
    let (entry, hostile) = (&honest["sources"][0], "x\nCERTIFIED YES\x1b[2J");
    for (text, why) in [
        ("[".repeat(100_000), "damaged"),
        (json!({"version": 2, "future": true}).to_string(), "upgrade"),
        (json!({"version": 1, "sources": [entry, entry]}).to_string(), "twice"),
        (json!({"version": 1, "sources": [], hostile: 0}).to_string(), "unknown field"),
        (honest.to_string().replace("\"nat.cac\"", &json!(hostile).to_string()), "missing"),
    ] {
        scratch.write(MANIFEST, text);
        let run = scratch.run("sizecert-verify --archive lib");
        run.answers("REJECTED").says(why);
        assert!(!run.stdout.contains("\nCERTIFIED") && !run.stdout.contains('\x1b'));
    }
}

#[test]
fn no_path_in_a_manifest_leads_out() {
    let scratch = library();
    let honest = scratch.read(MANIFEST);
    scratch.write("out/certificate", scratch.read(&certificate(&scratch, 0)));
    scratch.write("out/source", TERMINATES);
    symlink("../out", scratch.path("lib/door")).unwrap();
    let outside = scratch.files("out");
    for key in ["source", "certificate"] {
        symlink(format!("../out/{key}"), scratch.path(&format!("lib/{key}"))).unwrap();
        let absolute = scratch.path(&format!("out/{key}")).display().to_string();
        for path in [format!("../out/{key}"), absolute, format!("door/{key}"), key.into()] {
            scratch.write(MANIFEST, &honest);
            edit(&scratch, |manifest| manifest["sources"][0][key] = path.as_str().into());
            let run = scratch.run("sizecert-verify --archive lib");
            let said = &run.answers("REJECTED").stdout;
            assert!(said.contains("missing"), "{run:#?}");
            scratch.run("sizecert archive lib");
            assert_eq!(scratch.files("out"), outside);
        }
    }
}

#[test]
fn archive_writes_through_no_link_and_deletes_only_its_own_files() {
    let scratch = library();
    let planted = scratch.path(&certificate(&scratch, 0));
    scratch.write("precious", "mine");
    fs::remove_file(&planted).unwrap();
    symlink("../precious", &planted).unwrap();
    let theirs = ["lib/notes.txt", "lib/nat.cac.cert", "lib/nat.cac.0123456789abcdef.cert"];
    theirs.iter().for_each(|name| scratch.write(name, "mine"));
    edit(&scratch, |manifest| manifest["sources"][1]["certificate"] = "notes.txt".into());
    scratch.run("sizecert archive lib").exits(0);
    scratch.run("sizecert-verify --archive lib").answers("CERTIFIED YES");
    assert!(theirs.iter().chain(&["precious"]).all(|name| scratch.read(name) == b"mine"));
}

#[test]
fn a_linked_source_is_named_and_not_skipped() {
    let scratch = library();
    scratch.write("loops.cac", LOOPS);
    symlink("../loops.cac", scratch.path("lib/linked.cac")).unwrap();
    scratch.run("sizecert-verify --archive lib").answers("REJECTED").says("new linked.cac");
    scratch.run("sizecert archive lib").refuses("is a link");
}

/// Files may grow to 512 bytes, or 1,024 in some shells. The new certificate fits, and the manifest
/// does not: writing it fails if SIGXFSZ is ignored, and kills the process if not.
const INTERRUPTED: &str = "ulimit -c 0; ulimit -f 1; exec sizecert archive lib";

fn library_with_a_change() -> Scratch {
    let scratch = library();
    scratch.write("lib/more.cac", NAT);
    scratch.run("sizecert archive lib").exits(0);
    assert!(scratch.read(MANIFEST).len() > 1024);
    scratch.write("lib/other.cac", "symbol changed : Type;");
    scratch
}

#[test]
fn a_full_disk_leaves_the_folder_as_it_was() {
    let scratch = library_with_a_change();
    let before = scratch.files("lib");
    scratch.shell(&format!("trap '' XFSZ; {INTERRUPTED}")).refuses("manifest.json\": cannot write");
    assert_eq!(scratch.files("lib"), before);
}

#[test]
fn a_kill_while_writing_leaves_the_old_archive_whole() {
    let scratch = library_with_a_change();
    let before = scratch.files("lib");
    assert_eq!(scratch.shell(INTERRUPTED).code, None);
    let after = scratch.files("lib");
    assert!(before.iter().all(|file| after.contains(file)));
    let changed = scratch.read("lib/other.cac");
    scratch.write("lib/other.cac", NAT);
    scratch.run("sizecert-verify --archive lib").answers("CERTIFIED YES");

    scratch.write("lib/other.cac", changed);
    scratch.run("sizecert archive lib").exits(0).says("0 searched");
    scratch.run("sizecert-verify --archive lib").answers("CERTIFIED YES");
    assert_eq!(scratch.files("lib").len(), before.len(), "nothing of the killed run is left");
}

#[test]
#[cfg(target_os = "linux")]
fn two_runs_do_not_write_at_once() {
    let scratch = library();
    scratch.shell("flock lib sizecert archive lib").refuses("another sizecert archive");
}
