//! `examples/producer.py`, which knows the format only from `docs/format.md`.

use std::process::Command;

use sizecert_tests::{Run, Scratch};

use crate::path;

fn produce(scratch: &Scratch, arguments: &str) -> Run {
    let mut python = Command::new("python3");
    python.arg(path("examples/producer.py")).args(arguments.split(' '));
    python.current_dir(scratch.path("")).output().expect("python3 is installed").into()
}

#[test]
fn a_third_party_proves_what_terminates_and_refuses_what_loops() {
    // Each call shrinks one argument, but the two rules undo each other.
    let looping = "symbol n : Type; symbol s : n -> n; symbol f : n -> n -> n;
        rule f (s $x) $y --> f $x (s $y);
        rule f $x (s $y) --> f (s $x) $y;";
    let example = include_str!("../../../examples/lexicographic.cac");
    let scratch = Scratch::with(&[("a.cac", example), ("loop.cac", looping)]);

    produce(&scratch, "a.cac -o a.cert").exits(0);
    let verified = scratch.run("sizecert-verify a.cert --source a.cac");
    verified.answers("CERTIFIED YES").says("assumptions: none");

    produce(&scratch, "a.cac -o a.json --json").exits(0);
    scratch.run("sizecert import a.json -o imported.cert").exits(0);
    assert_eq!(scratch.read("imported.cert"), scratch.read("a.cert"));

    let refused = produce(&scratch, "loop.cac -o loop.cert");
    assert!(refused.exits(1).stderr.contains("no proof: line 2"), "{refused:#?}");
    assert!(!scratch.path("loop.cert").exists());
}
