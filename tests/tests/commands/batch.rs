//! `sizecert batch`.

use serde_json::{Value, json};
use sizecert_tests::Scratch;

use crate::systems::*;

fn scratch() -> Scratch {
    Scratch::with(&[
        ("problems/a/#1 yes.cac", TERMINATES),
        ("problems/a/deeper/no.cac", LOOPS),
        ("problems/b/assumes.cac", NEEDS_CONFLUENCE),
        ("problems/b/invalid.cac", INVALID),
        ("problems/b/notes.txt", "no source"),
        ("problems/theory.ari", UNSUPPORTED),
    ])
}

fn column(results: &Value, key: &str) -> Value {
    results["problems"].as_array().unwrap().iter().map(|row| row[key].clone()).collect()
}

#[test]
fn each_problem_has_a_row_and_each_family_a_count() {
    let scratch = scratch();
    let results = scratch.run("sizecert batch problems --json --certs certs").exits(0).json();
    assert_eq!(column(&results, "verdict"), json!(["YES", "NO", "MAYBE", "ERROR", "MAYBE"]));
    let causes = json!([null, null, "confluence", "invalid", "unsupported"]);
    assert_eq!(column(&results, "cause"), causes);
    assert_eq!(results["families"]["a"], json!({"YES": 1, "NO": 1, "MAYBE": 0, "ERROR": 0}));
    assert_eq!(results["total"], json!({"YES": 1, "NO": 1, "MAYBE": 2, "ERROR": 1}));

    let certificates = scratch.files("certs");
    let names: Vec<_> = certificates.iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["a/#1 yes.cac.cert", "a/deeper/no.cac.cert"]);
    let row = &results["problems"][1];
    assert_eq!(row["certificate_bytes"], certificates[1].1.len());
    assert!(["seconds", "cpu_seconds", "verify_seconds"].iter().all(|key| row[key].is_number()));
    let verify = "sizecert-verify certs/a/deeper/no.cac.cert --source problems/a/deeper/no.cac";
    scratch.run(verify).answers("CERTIFIED NO");

    let table = scratch.run("sizecert batch problems -j 1");
    table.exits(0).says("a/#1 yes.cac").says("invalid.cac:2:12").says("1     1     2     1  total");
    assert!(table.stderr.is_empty(), "no progress bar off a terminal");
}

#[test]
fn options_reach_each_search_and_stale_certificates_go() {
    let scratch = scratch();
    scratch.write("problems/b/imports.cac", "import \"no.cac\";");
    let command = "sizecert batch problems/b --json --certs certs -I problems/a/deeper";
    let results = scratch.run(&format!("{command} --assume confluence")).json();
    assert_eq!(column(&results, "verdict"), json!(["YES", "NO", "ERROR"]));
    assert_eq!(results["problems"][0]["assumptions"], json!(["confluence"]));
    let results = scratch.run(&format!("{command} --goal termination --timeout 2")).json();
    assert_eq!(column(&results, "verdict"), json!(["MAYBE", "MAYBE", "ERROR"]));
    assert_eq!(scratch.files("certs").len(), 2, "both still hold");
    scratch.write("problems/b/assumes.cac", INVALID);
    scratch.write("problems/b/imports.cac", NEEDS_CONFLUENCE);
    scratch.run(command).exits(0);
    let names: Vec<_> = scratch.files("certs").into_iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["assumes.cac.cert"], "an invalid source says nothing about its certificate");
}

#[test]
fn an_answer_against_the_known_one_fails() {
    let scratch = scratch();
    for (yes, no, code) in [
        ("YES", "NO", 0),
        ("OPEN", "SUSPECT", 0),
        ("NO", "NO", 1),
        ("SUSPECT", "NO", 1),
        ("YES", "YES", 1),
    ] {
        let table =
            format!("path\tknown\r\na/#1 yes.cac\t{yes}\tpeer\r\na/deeper/no.cac\t{no}\r\n");
        for place in ["problems/known.tsv", "elsewhere/known.tsv"] {
            scratch.write(place, format!("\u{feff}{table}"));
            let run = scratch.run(&format!("sizecert batch problems/a --known {place}"));
            assert_eq!(run.exits(code).stdout.contains("AGAINST"), code == 1);
        }
    }
}

#[test]
fn a_row_for_one_problem_is_not_taken_for_its_namesake() {
    let files = [("p.cac", TERMINATES), ("sub/p.cac", LOOPS), ("known.tsv", "p.cac\tYES\n")];
    let results = Scratch::with(&files).run("sizecert batch . --known known.tsv --json");
    assert_eq!(column(&results.exits(0).json(), "known"), json!(["YES", null]));
}

#[test]
fn named_columns_may_stand_in_any_order() {
    let files = [("p.cac", TERMINATES), ("known.tsv", "peer\tKnown\tPath\nYES\tNO\tp.cac\n")];
    Scratch::with(&files).run("sizecert batch . --known known.tsv").exits(1).says("AGAINST");
}

#[test]
fn a_table_that_checks_nothing_is_refused() {
    let scratch = scratch();
    for (table, why) in [
        ("other.cac\tYES\n", "lists none"),
        ("path\tknown\ntheory.ari\tYSE\n", "known.tsv:2: the answer"),
        ("theory.ari\tYSE\n", "known.tsv:1: the answer"),
        ("theory.ari YES\n", "a tab"),
        ("theory.ari\tYES\ntheory.ari\tNO\n", "another answer"),
    ] {
        scratch.write("known.tsv", table);
        scratch.run("sizecert batch problems --known known.tsv").refuses(why);
    }
}

#[test]
fn shards_cover_each_problem_once() {
    let scratch = scratch();
    let names = |flags: &str| {
        let results = scratch.run(&format!("sizecert batch problems problems/a --json {flags}"));
        serde_json::from_value::<Vec<String>>(column(&results.json(), "name")).unwrap()
    };
    let mut sharded = ["--shard 1/3", "--shard 2/3", "--shard 3/3"].map(names).concat();
    sharded.sort();
    assert_eq!((sharded.len(), sharded), (5, names("")));
    for shard in ["0/3", "4/3", "1/0", "1"] {
        scratch.run(&format!("sizecert batch problems --shard {shard}")).refuses("I/N");
    }
}

#[test]
fn a_problem_at_its_limit_leaves_the_others_alone() {
    let scratch = Scratch::with(&[("yes.cac", TERMINATES)]);
    // Nothing ever writes to it, so its reader waits for good.
    scratch.shell("mkfifo stuck.cac").exits(0);
    let results = scratch.run("sizecert batch . --timeout 2 --json").exits(0).json();
    assert_eq!(column(&results, "cause"), json!(["time-limit", null]));
    if cfg!(target_os = "linux") {
        let results = scratch.run("sizecert batch stuck.cac --memory 1 --json").exits(0).json();
        assert_eq!(column(&results, "cause"), json!(["memory-limit"]));
    }
}

#[test]
fn a_search_that_is_killed_is_a_crash() {
    let scratch = Scratch::with(&[("a.cac", TERMINATES), ("b.ari", UNSUPPORTED)]);
    // The signal SIGXFSZ ends the process that writes a certificate.
    let results = scratch.shell("ulimit -c 0; ulimit -f 0; sizecert batch . --json");
    assert_eq!(column(&results.exits(4).json(), "cause"), json!(["crash", "unsupported"]));
}

#[test]
fn a_full_or_absent_temporary_folder_is_a_failure_and_no_invalid_source() {
    let scratch = Scratch::with(&[("a.cac", TERMINATES)]);
    for fault in ["trap '' XFSZ; ulimit -f 0;", "TMPDIR=absent"] {
        let results = scratch.shell(&format!("{fault} sizecert batch . --json"));
        assert_eq!(column(&results.exits(4).json(), "cause"), json!(["crash"]));
        results.says("cannot");
    }
}

#[test]
fn no_problem_is_an_error() {
    let scratch = Scratch::with(&[]);
    scratch.run("sizecert batch .").refuses("found no source");
    scratch.run("sizecert batch absent").refuses("absent");
}
