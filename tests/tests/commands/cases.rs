//! Every file of `tests/cases` and `examples`. Its folder gives the right answer.

use std::fs;

use sizecert_syntax::Format;
use sizecert_tests::{Scratch, root};

/// Calls `check` with a folder that holds a copy of `folder`, and with each source in it.
fn for_each_source(folder: &str, check: impl Fn(&Scratch, &str)) {
    let scratch = Scratch::with(&[]);
    let files = scratch.files(root().join(folder).to_str().unwrap());
    files.iter().for_each(|(name, content)| scratch.write(name, content));
    let names = files.iter().map(|(name, _)| name);
    let sources: Vec<_> =
        names.filter(|it| Format::from_extension(it.as_ref()).is_some()).collect();
    assert!(!sources.is_empty(), "{folder} has no source");
    for name in sources {
        println!("{folder}/{name}");
        check(&scratch, name);
    }
}

fn is_certified_yes(scratch: &Scratch, name: &str) {
    let proved = scratch.run(&format!("sizecert prove {name} -o proof.cert"));
    assert_eq!(proved.answers("YES").line(1), "assumptions: none");
    scratch.run(&format!("sizecert-verify proof.cert --source {name}")).answers("CERTIFIED YES");
}

#[test]
fn the_paper_is_certified_with_its_hints_and_without() {
    for_each_source("tests/cases/paper", |scratch, name| {
        is_certified_yes(scratch, name);
        let printed = scratch.run("sizecert-verify proof.cert --print --json").json();
        let bare = printed["certificates"][0]["statement"].as_str().unwrap();
        assert!(!bare.contains('^') && !bare.contains("measure "));
        scratch.write("bare.cac", bare);
        is_certified_yes(scratch, "bare.cac");
        scratch.run(&format!("sizecert-verify proof.cert --source {name}")).exits(0);
    });
}

#[test]
fn terminating_cases_are_certified() {
    for_each_source("tests/cases/terminating", is_certified_yes);
}

#[test]
fn programs_and_conditional_systems_are_certified() {
    for_each_source("tests/cases/programs", is_certified_yes);
    for_each_source("tests/cases/conditions/terminating", is_certified_yes);
}

#[test]
fn theories_with_universes_are_certified() {
    for_each_source("tests/cases/universes/terminating", |scratch, name| {
        if name != "lemmas-arithmetic.dk" {
            return is_certified_yes(scratch, name);
        }
        let flag = "--assume identical-copies";
        scratch.run(&format!("sizecert prove {name} -o proof.cert {flag}")).answers("YES");
        let verify = format!("sizecert-verify proof.cert --source {name} {flag}");
        scratch.run(&verify).answers("CERTIFIED YES");
    });
}

/// A loop that is found first would hide a wrong proof, so none is looked for.
#[test]
fn the_traps_of_each_method_get_no_proof() {
    for folder in ["conditions", "power", "universes"] {
        for_each_source(&format!("tests/cases/{folder}/looping"), |scratch, name| {
            let run = scratch.run(&format!("sizecert prove {name} --goal termination --timeout 1"));
            assert!(matches!(run.code, Some(2 | 3)), "{run:#?}");
        });
    }
}

#[test]
fn what_only_seems_to_loop_never_gets_no() {
    for_each_source("tests/cases/conditions/not-looping", |scratch, name| {
        let run = scratch.run(&format!("sizecert prove {name} --goal nontermination --timeout 1"));
        run.answers("MAYBE");
    });
}

#[test]
fn looping_cases_never_get_yes() {
    for_each_source("tests/cases/looping", |scratch, name| {
        let run = scratch.run(&format!("sizecert prove {name} -o proof.cert --timeout 2"));
        match run.line(0) {
            "NO" => {
                let verified = scratch.run(&format!("sizecert-verify proof.cert --source {name}"));
                verified.answers("CERTIFIED NO");
            }
            "MAYBE" => assert!(!scratch.path("proof.cert").exists()),
            _ => _ = run.refuses(&format!("{name}:")),
        }
    });
}

#[test]
fn invalid_cases_point_at_the_line_in_their_first_comment() {
    for_each_source("tests/cases/invalid", |scratch, name| {
        let text = fs::read_to_string(scratch.path(name)).unwrap();
        let line: usize = text.lines().next().unwrap().rsplit(' ').next().unwrap().parse().unwrap();
        let run = scratch.run(&format!("sizecert prove {name}"));
        run.refuses(&format!("{name}:{line}:")).refuses(text.lines().nth(line - 1).unwrap());
    });
}

#[test]
fn each_example_gets_a_certificate() {
    for_each_source("examples", |scratch, name| {
        // It is there for its report, which `dedukti.rs` checks.
        if name == "dedukti/beyond.dk" {
            return;
        }
        let run = scratch.run(&format!("sizecert prove {name} -o proof.cert"));
        let verified = scratch.run(&format!("sizecert-verify proof.cert --source {name}"));
        verified.answers(&format!("CERTIFIED {}", run.line(0)));
    });
}

#[test]
fn two_runs_write_the_same_bytes() {
    for_each_source("tests/cases/terminating", |scratch, name| {
        scratch.write(&format!("elsewhere/{name}"), scratch.read(name));
        let first = scratch.run(&format!("sizecert prove {name} -o first.cert"));
        let second = scratch.run(&format!("sizecert prove elsewhere/{name} -o second.cert"));
        assert_eq!(first.stdout, second.stdout);
        assert!(scratch.read("first.cert") == scratch.read("second.cert"));
    });
}
