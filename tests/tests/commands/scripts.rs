//! `scripts/solver`, and the files of `examples/ci`.

use sizecert_tests::{Run, Scratch, root};

use crate::systems::*;

fn solver(scratch: &Scratch, arguments: &str) -> Run {
    scratch.shell(&format!("'{}' {arguments}", root().join("scripts/solver").display()))
}

#[test]
fn the_solver_answers_for_its_category_and_exits_0() {
    let scratch = Scratch::with(&[
        ("a b.ari", NOT_INNERMOST),
        ("yes.ari", "(format TRS) (fun s 1) (rule (s x) x)"),
        ("invalid.ari", "(format TRS) (fun"),
    ]);
    assert_eq!(solver(&scratch, "--name").exits(0).stdout, "sizecert\n");
    for (category, file, answer) in [
        ("TRS_Standard", "'a b.ari'", "NO"),
        ("TRS_Innermost", "'a b.ari'", "MAYBE"),
        ("TRS_Innermost", "yes.ari", "YES"),
        ("Runtime_Complexity_Full_Rewriting", "yes.ari", "MAYBE"),
        ("TRS_Standard", "invalid.ari", "MAYBE"),
    ] {
        let run = solver(&scratch, &format!("--timeout=10 --category={category} {file}"));
        assert_eq!(run.exits(0).line(0), answer, "{category} {file}");
    }
    for bad in ["", "--timeout=0 yes.ari", "--timeout=soon yes.ari", "--other yes.ari"] {
        solver(&scratch, bad).refuses("usage");
    }
}

#[test]
fn the_hook_judges_what_is_staged() {
    let scratch = Scratch::with(&[("a.cac", TERMINATES)]);
    let hook = root().join("examples/ci/pre-commit");
    let after = |step: &str| scratch.shell(&format!("{step} > /dev/null && '{}'", hook.display()));
    let unstaged = after("git init -q && git add . && sizecert archive .");
    assert!(unstaged.exits(1).stderr.contains("stage what it writes"));
    after("git add .").exits(0);
    scratch.write("a.cac", LOOPS);
    after("true").exits(0);
    assert!(after("git add .").exits(1).stderr.contains("stale a.cac"));
    let loops = after("sizecert archive . > /dev/null && git add .");
    assert!(loops.exits(1).stderr.contains("CERTIFIED NO"));
}

#[test]
fn the_last_step_of_the_workflow_demands_termination() {
    let workflow = include_str!("../../../examples/ci/termination.yml");
    let (_, step) = workflow.rsplit_once("run: |").unwrap();
    for (text, code) in [(TERMINATES, 0), (LOOPS, 1)] {
        let scratch = Scratch::with(&[("lib/a.cac", text)]);
        let script = format!("ARCHIVE=lib FLAGS= RUNNER_TEMP=.; set -e; {step}");
        scratch.shell(&script).exits(1).says("REJECTED");
        scratch.run("sizecert archive lib").exits(0);
        scratch.shell(&script).exits(code).says("CERTIFIED");
    }
}
