//! Inputs that once got a wrong answer, from `tests/cases/faults`, and more of each kind.

mod coverage;
mod declared;
mod firing;
mod forged;
mod omitted;
mod valid;
mod variations;
mod wrong;

use sizecert_certs::Assumption;
use sizecert_tests::{Run, Scratch, root};

/// A copy of one folder of `tests/cases/faults`.
fn cases(folder: &str) -> Scratch {
    let scratch = Scratch::with(&[]);
    let folder = root().join("tests/cases/faults").join(folder);
    for (name, content) in scratch.files(folder.to_str().unwrap()) {
        scratch.write(&name, content);
    }
    scratch
}

/// The flag that grants every assumption.
fn assuming_all() -> String {
    let names: Vec<_> = Assumption::ALL.iter().map(|it| it.name()).collect();
    format!("--assume {}", names.join(","))
}

/// Only termination is searched for, since a loop that is found first would hide a wrong proof.
#[track_caller]
fn gets_no_yes(scratch: &Scratch, name: &str, flags: &str) {
    scratch
        .run(&format!("sizecert prove {name} --goal termination --timeout 2 {flags}"))
        .answers("MAYBE");
}

/// Proves the text `proved`, which must get `answer`, and verifies that against the text `source`.
#[track_caller]
fn passed_off(extension: &str, proved: &str, answer: &str, source: &str) -> Run {
    let (first, second) = (format!("proved.{extension}"), format!("source.{extension}"));
    let scratch = Scratch::with(&[(&first, proved), (&second, source)]);
    scratch.run(&format!("sizecert prove {first} -o a.cert")).answers(answer);
    scratch.run(&format!("sizecert-verify a.cert --source {second}"))
}
