//! `sizecert prove`: its answers, its report and its output file.

use std::process::Stdio;

use sizecert_tests::{Run, Scratch};

use crate::systems::*;

fn scratch() -> Scratch {
    Scratch::with(&[
        ("yes.cac", TERMINATES),
        ("no.cac", LOOPS),
        ("assumes.cac", NEEDS_CONFLUENCE),
        ("theory.ari", UNSUPPORTED),
        ("invalid.cac", INVALID),
    ])
}

#[test]
fn each_answer_has_its_exit_code_unless_exit_zero() {
    let scratch = scratch();
    for (file, answer) in [("yes.cac", "YES"), ("no.cac", "NO"), ("theory.ari", "MAYBE")] {
        let run = scratch.run(&format!("sizecert prove {file}"));
        assert!(run.answers(answer).stderr.is_empty() && !run.stdout.contains('\x1b'));
        let run = scratch.run(&format!("sizecert prove {file} --exit-zero --json"));
        assert_eq!(run.exits(0).json()["verdict"], answer);
    }
    scratch.run("sizecert prove invalid.cac --exit-zero --json").refuses("invalid.cac:2:12");
}

#[test]
fn bad_usage_is_exit_2() {
    let scratch = scratch();
    scratch.run("sizecert").refuses("Usage");
    scratch.run("sizecert prove absent.cac").refuses("absent.cac: cannot read");
    scratch.run("sizecert prove yes.cac --assume everything").refuses("subject-reduction");
    scratch.run("sizecert prove yes.cac --format lp").refuses("cac, xtc, ari, trs, dk");
    for seconds in ["0", "-1", "NaN", "soon"] {
        scratch.run(&format!("sizecert prove yes.cac --timeout={seconds}")).refuses("seconds");
    }
    scratch.run("sizecert prove yes.cac --timeout 1e300").answers("YES");
}

#[test]
fn an_empty_source_gets_a_warning() {
    let empty = [("a.cac", ""), ("b.dk", "(; cut short ;)"), ("c.trs", "(VAR x) (RULES)")];
    let scratch = Scratch::with(&empty);
    for (name, _) in empty {
        let warning = format!("{name}: warning: the source is empty");
        for command in [&format!("prove {name}"), "batch ."] {
            let run = scratch.run(&format!("sizecert {command}"));
            assert!(run.exits(0).stderr.contains(&warning), "{run:#?}");
        }
    }
    assert_eq!(scratch.run("sizecert archive .").exits(0).stderr.matches("warning").count(), 3);
    scratch.write("declares.cac", NAT);
    assert_eq!(scratch.run("sizecert prove declares.cac").answers("YES").stderr, "");
}

#[test]
fn the_goal_picks_the_search() {
    let scratch = scratch();
    scratch.run("sizecert prove no.cac --goal termination --timeout 2").answers("MAYBE");
    scratch.run("sizecert prove yes.cac --goal nontermination --timeout 2").answers("MAYBE");
}

#[test]
fn an_assumption_is_never_hidden() {
    let scratch = scratch();
    scratch.run("sizecert prove assumes.cac").answers("MAYBE").says("--assume confluence");
    let proved = scratch.run("sizecert prove assumes.cac --assume confluence -o a.cert");
    assert_eq!(proved.answers("YES").line(1), "assumptions: confluence");
    scratch.run("sizecert-verify a.cert").answers("REJECTED").says("--assume confluence");
    scratch.run("sizecert-verify a.cert --assume subject-reduction").answers("REJECTED");
    let verified = scratch.run("sizecert-verify a.cert --assume confluence,subject-reduction");
    assert_eq!(verified.answers("CERTIFIED YES").line(1), "assumptions: confluence");
    scratch.run("sizecert explain a.cert").exits(0).says("confluence");
    let unneeded = scratch.run("sizecert prove yes.cac --assume confluence");
    assert_eq!(unneeded.line(1), "assumptions: none");
}

#[test]
fn maybe_says_what_decreases_and_what_is_in_the_way() {
    let text = format!("{TERMINATES}symbol up : nat -> nat;\nrule up $x --> up (s $x);\n");
    let scratch = Scratch::with(&[("a.cac", &text)]);
    let command = "sizecert prove a.cac --goal termination --timeout 10";
    let run = scratch.run(command);
    run.answers("MAYBE").says("not a certificate").says("a.cac:5:1:").says("(1 function):\n  pred");
    let report = scratch.run(&format!("{command} --json")).json();
    assert_eq!(report["decreasing"], serde_json::json!(["pred"]));
    assert_eq!(report["cause"], "decrease");
    assert_eq!(report["obstacles"][0]["line"], 5);
}

#[test]
fn a_long_report_is_cut_unless_full() {
    let group = |n| {
        format!(
            "symbol ok{n} : nat -> nat; rule ok{n} $x --> $x;
             symbol cast{n} : (A : Type) -> A -> nat; rule cast{n} nat $x --> $x;\n"
        )
    };
    let scratch =
        Scratch::with(&[("a.cac", &(NAT.to_owned() + &String::from_iter((0..99).map(group))))]);
    let short = scratch.run("sizecert prove a.cac --goal termination");
    short.answers("MAYBE").says("--full lists them");
    assert_eq!(short.stdout.matches("a.cac:").count(), 20);
    let full = scratch.run("sizecert prove a.cac --goal termination --full");
    assert_eq!(full.says("ok98").stdout.matches("a.cac:").count(), 99);
}

#[test]
fn lambdapi_sends_xtc_on_standard_input() {
    let xtc = r#"<?xml version="1.0" encoding="UTF-8"?>
<problem type="termination"><trs><rules>
<rule><lhs><funapp><name>m.id</name><arg><var>1_0</var></arg></funapp></lhs><rhs><var>1_0</var></rhs></rule>
</rules><higherOrderSignature><variableTypeInfo>
<varDeclaration><var>$1_0</var><type><basic>m.N</basic></type></varDeclaration>
</variableTypeInfo><functionSymbolTypeInfo>
<funcDeclaration><name>m.id</name><typeDeclaration><type><arrow><type><basic>m.N</basic></type>
<type><basic>m.N</basic></type></arrow></type></typeDeclaration></funcDeclaration>
</functionSymbolTypeInfo></higherOrderSignature></trs><strategy>FULL</strategy></problem>"#;
    let scratch = Scratch::with(&[]);
    let run = scratch.run_with_input("sizecert prove - --exit-zero -o a.cert", xtc.as_bytes());
    assert!(run.answers("YES").stderr.is_empty());
    let verified = scratch.run_with_input("sizecert-verify a.cert --source -", xtc.as_bytes());
    verified.answers("CERTIFIED YES");
}

#[test]
fn imports_are_found_through_include_folders() {
    let scratch = Scratch::with(&[("lib/nat.cac", TERMINATES), ("a.cac", "import \"nat.cac\";")]);
    scratch.run("sizecert prove a.cac").refuses("-I");
    scratch.run("sizecert prove a.cac -I lib -o a.cert").answers("YES");
    scratch.run("sizecert-verify a.cert --source a.cac -I lib").answers("CERTIFIED YES");
    scratch.run("sizecert prove a.cac -I lib -o lib/nat.cac").refuses("an input");
    assert_eq!(scratch.read("lib/nat.cac"), TERMINATES.as_bytes());
}

#[test]
fn the_time_limit_holds_while_the_reader_waits() {
    let scratch = scratch();
    let mut command = scratch.command("sizecert prove - --timeout 0.1 --json");
    let mut child = command.stdin(Stdio::piped()).spawn().unwrap();
    let _never_closed = child.stdin.take();
    let run = Run::from(child.wait_with_output().unwrap());
    assert_eq!(run.exits(3).json()["cause"], "time-limit");
}

#[test]
fn a_closed_pipe_changes_no_exit_code() {
    let scratch = scratch();
    scratch.run("sizecert prove yes.cac -o a.cert").answers("YES");
    let commands = [
        ("sizecert prove no.cac", 1),
        ("sizecert-verify a.cert", 0),
        ("sizecert export a.cert", 0),
    ];
    for (line, code) in commands {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let run = Run::from(scratch.command(line).stdout(writer).output().unwrap());
        assert!(run.exits(code).stderr.is_empty());
    }
}

#[test]
fn no_stale_certificate_is_left_and_nothing_else_is_removed() {
    let scratch = scratch();
    for failing in ["theory.ari", "assumes.cac"] {
        scratch.run("sizecert prove yes.cac -o a.cert").answers("YES");
        scratch.run(&format!("sizecert prove {failing} -o a.cert"));
        assert!(!scratch.path("a.cert").exists(), "{failing}");
        scratch.run(&format!("sizecert prove {failing} -o no.cac"));
        assert_eq!(scratch.read("no.cac"), LOOPS.as_bytes());
    }
    scratch.run("sizecert prove yes.cac -o a.cert").answers("YES");
    scratch.run("sizecert prove mistyped.cac -o a.cert").exits(2);
    scratch.run("sizecert prove yes.cac --goal nontermination -o a.cert").answers("MAYBE");
    scratch.run("sizecert-verify a.cert --source yes.cac").answers("CERTIFIED YES");
}

#[test]
fn a_certificate_that_cannot_be_written_is_no_answer() {
    let scratch = scratch();
    let before = scratch.files("");
    scratch.run("sizecert prove yes.cac -o absent/a.cert").refuses("folder does not exist");
    scratch.run("sizecert prove yes.cac -o ./yes.cac").refuses("an input");
    let full = scratch.shell("trap '' XFSZ; ulimit -f 0; sizecert prove yes.cac -o a.cert");
    full.refuses("cannot write");
    assert_eq!(scratch.files(""), before);
}

#[test]
fn output_goes_through_a_link() {
    let scratch = scratch();
    scratch.shell("ln -s real.cert link.cert").exits(0);
    for (source, answer) in [("yes.cac", "YES"), ("no.cac", "NO")] {
        scratch.run(&format!("sizecert prove {source} -o link.cert")).answers(answer);
        scratch.run("sizecert-verify real.cert").answers(&format!("CERTIFIED {answer}"));
    }
    scratch.run("sizecert prove theory.ari -o link.cert").answers("MAYBE");
    assert!(scratch.path("link.cert").is_symlink() && !scratch.path("real.cert").exists());
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_gets_colour_unless_it_is_declined() {
    let scratch = scratch();
    for command in ["sizecert prove yes.cac -o a.cert", "sizecert-verify a.cert"] {
        for (no_color, coloured) in [("", true), ("1", false)] {
            let run =
                scratch.shell(&format!("NO_COLOR={no_color} script -qec '{command}' /dev/null"));
            assert_eq!(run.exits(0).says("YES").stdout.contains('\x1b'), coloured);
        }
    }
}

#[test]
#[cfg(target_os = "linux")]
fn a_terminal_is_told_what_a_long_run_is_doing() {
    let scratch = Scratch::with(&[]);
    // Nothing ever writes to it, so its reader waits until the time is up.
    scratch.shell("mkfifo stuck.cac").exits(0);
    let command = "sizecert prove stuck.cac --timeout 2";
    let shown = scratch.shell(&format!("TERM=xterm script -qec '{command}' /dev/null"));
    shown.exits(3).says("reading: ").says(" s of at most 2");
    assert_eq!(scratch.run(command).answers("MAYBE").stderr, "");
}

#[test]
fn help_has_examples_and_shells_have_completions() {
    let scratch = scratch();
    for command in ["", "prove", "batch", "explain", "export", "import", "archive", "completions"] {
        scratch.run(&format!("sizecert {command} --help")).exits(0).says("Example");
    }
    scratch.run("sizecert-verify --help").exits(0).says("Examples");
    for shell in ["bash", "zsh", "fish"] {
        scratch.run(&format!("sizecert completions {shell}")).exits(0).says("exit-zero");
    }
}
