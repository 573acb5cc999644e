//! `sizecert-verify` on certificates.

use sizecert_certs::{Certificate, Proof};
use sizecert_tests::Scratch;

use crate::systems::*;

fn scratch() -> Scratch {
    let scratch = Scratch::with(&[("yes.cac", TERMINATES), ("no.cac", LOOPS), ("bad.cert", "YES")]);
    scratch.run("sizecert prove yes.cac -o yes.cert").answers("YES");
    scratch.run("sizecert prove no.cac -o no.cert").answers("NO");
    scratch
}

fn forge(scratch: &Scratch, change: impl FnOnce(&mut Certificate)) {
    let mut certificate = Certificate::decode(&scratch.read("yes.cert")).unwrap();
    change(&mut certificate);
    scratch.write("forged.cert", certificate.encode());
}

#[test]
fn it_says_whether_a_source_was_compared() {
    let scratch = scratch();
    scratch.run("sizecert-verify yes.cert").answers("CERTIFIED YES").says("no source was compared");
    let compared = scratch.run("sizecert-verify no.cert --source no.cac --json").exits(0).json();
    assert_eq!(compared["result"], "CERTIFIED NO");
    assert_eq!(compared["certificates"][0]["source_compared"], true);
}

#[test]
fn print_shows_what_was_proved() {
    let scratch = scratch();
    let run = scratch.run_with_input("sizecert-verify - --print", &scratch.read("yes.cert"));
    run.answers("CERTIFIED YES").says("rule pred (s $x) --> $x;");
    scratch.write("printed.cac", run.stdout.split_once("\n\n").unwrap().1);
    scratch.run("sizecert-verify yes.cert --source printed.cac").answers("CERTIFIED YES");
}

#[test]
fn several_certificates_give_the_worst_result() {
    let scratch = scratch();
    scratch.run("sizecert-verify yes.cert yes.cert").answers("CERTIFIED YES");
    scratch.run("sizecert-verify yes.cert no.cert yes.cert").answers("CERTIFIED NO");
    let run = scratch.run("sizecert-verify yes.cert bad.cert no.cert");
    assert!(run.answers("REJECTED").line(1).starts_with("bad.cert: not a certificate"));
    assert!(!run.stdout.contains("CERTIFIED"));
    scratch.run("sizecert-verify yes.cert no.cert --source yes.cac").answers("REJECTED");
    scratch.run("sizecert-verify yes.cert bad.cert absent.cert").refuses("absent.cert");
}

#[test]
fn damage_is_rejected() {
    let scratch = scratch();
    let whole = scratch.read("yes.cert");
    let flipped = |index: usize| {
        let mut bytes = whole.clone();
        bytes[index] ^= 2;
        bytes
    };
    for (bytes, why) in [
        (vec![], "not a certificate"),
        (whole[..whole.len() - 1].to_vec(), "damaged"),
        (flipped(20), "damaged"),
        (flipped(8), "upgrade"),
    ] {
        scratch.write("damaged.cert", bytes);
        scratch.run("sizecert-verify damaged.cert").answers("REJECTED").says(why);
        let json = scratch.run("sizecert-verify damaged.cert --json").exits(1).json();
        assert!(json["certificates"][0]["reason"].as_str().unwrap().contains(why));
    }
}

#[test]
fn a_rejection_names_the_rule() {
    let scratch = scratch();
    forge(&scratch, |certificate| {
        let Proof::Terminates(proof) = &mut certificate.proof else { unreachable!() };
        proof.rules[1].steps.clear();
    });
    scratch.run("sizecert-verify forged.cert").answers("REJECTED").says("rule 1 is pred 0 --> 0");
}

#[test]
fn names_and_paths_forge_no_line() {
    let scratch = scratch();
    let hostile = "x\nCERTIFIED YES\r\x1b[2J\u{202e}";
    for breaks_the_proof in [false, true] {
        forge(&scratch, |certificate| {
            certificate.statement.symbols[3].name = hostile.into();
            certificate.statement.rules[0].variables[0].name = hostile.into();
            if breaks_the_proof {
                certificate.signature[3].clear();
            }
        });
        scratch.write(hostile, scratch.read("forged.cert"));
        for flags in ["--print", "--source yes.cac"] {
            let mut command = scratch.command(&format!("sizecert-verify bad.cert {flags}"));
            let run = sizecert_tests::Run::from(command.arg(hostile).output().unwrap());
            run.answers("REJECTED").says("x\\u{a}CERTIFIED");
            assert!(run.stdout.lines().all(|line| !line.trim().starts_with("CERTIFIED")));
            assert!(!run.stdout.contains(['\r', '\x1b', '\u{202e}']));
        }
    }
}

#[test]
fn bad_usage_is_exit_2() {
    let scratch = scratch();
    scratch.run("sizecert-verify").refuses("Usage");
    scratch.run("sizecert-verify .").refuses("cannot read");
    scratch.run("sizecert-verify - --source -").refuses("standard input");
    scratch.run("sizecert-verify yes.cert --archive .").refuses("--archive");
    scratch.run("sizecert-verify --archive absent").refuses("absent");
}
