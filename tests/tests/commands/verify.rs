//! `sizecert-verify` on certificates.

use serde_json::json;
use sizecert_certs::{Certificate, Proof, Size, Step};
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
fn the_methods_follow_the_released_lines() {
    let scratch = scratch();
    let run = scratch.run("sizecert-verify yes.cert --source yes.cac");
    let lines: Vec<_> = run.answers("CERTIFIED YES").stdout.lines().skip(3).collect();
    assert_eq!(lines, ["statement: 4 symbols, 2 rules", "methods: sizes"]);
    assert_eq!(scratch.run("sizecert-verify yes.cert --print").line(4), "methods: sizes");
    let both = scratch.run("sizecert-verify no.cert yes.cert");
    assert_eq!(both.stdout.lines().last(), Some("methods: sizes, loop"));

    let json = scratch.run("sizecert-verify no.cert yes.cert --json").json();
    assert_eq!((&json["methods"], &json["excludes"]), (&json!(["sizes", "loop"]), &json!([])));
    let first = &json["certificates"][0];
    assert_eq!((&first["methods"], &first["evaluates"]), (&json!(["loop"]), &json!(false)));
}

#[test]
fn only_rejects_any_other_method() {
    let scratch = scratch();
    scratch.run("sizecert-verify yes.cert no.cert --only sizes,loop").answers("CERTIFIED NO");
    scratch.run("sizecert-verify yes.cert --only sizes").answers("CERTIFIED YES");
    scratch.run("sizecert-verify no.cert --only sizes").answers("REJECTED").says("the method loop");
    scratch.run("sizecert-verify yes.cert --only magic").refuses("sizes");
}

#[test]
fn an_archive_has_methods_and_takes_only_and_a_category() {
    let scratch = Scratch::with(&[("library/yes.cac", TERMINATES), ("library/no.cac", LOOPS)]);
    scratch.run("sizecert archive library");
    let check = |flags: &str| scratch.run(&format!("sizecert-verify --archive library {flags}"));
    let plain = check("");
    let last: Vec<_> = plain.answers("CERTIFIED NO").stdout.lines().rev().take(2).collect();
    assert_eq!(last, ["methods: sizes, loop", "2 of 2 sources certified"]);
    check("--only sizes").answers("REJECTED").says("the method loop");
    check("--category TRS_Innermost").answers("REJECTED").says("strategy");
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

/// The lines of the rejection, once the proof for `rule` is changed.
fn rejection_of(rule: &str, change: impl FnOnce(&mut sizecert_certs::Termination)) -> Vec<String> {
    let signature = "symbol nat bool : Type; symbol s : nat^a -> nat^(a+1); symbol true : bool;
        symbol f : nat^a -> nat; measure f : a;";
    let scratch = Scratch::with(&[("yes.cac", &format!("{signature} rule {rule};"))]);
    scratch.run("sizecert prove yes.cac -o yes.cert").answers("YES");
    forge(&scratch, |certificate| {
        let Proof::Terminates(proof) = &mut certificate.proof else { unreachable!() };
        change(proof);
    });
    let run = scratch.run("sizecert-verify forged.cert");
    run.answers("REJECTED").stdout.lines().skip(1).map(String::from).collect()
}

#[test]
fn a_rejection_shows_the_two_types() {
    let lines = rejection_of("f (s $x) --> f $x", |proof| {
        proof.rules[0].steps[0] = Step::Symbol { symbol: 3, arguments: vec![] };
    });
    let expected = [
        "rule 0: step 1: a subtyping step does not fit its two types",
        "  rule 0 is f (s $x) --> f $x",
        "  step 1 applies f",
        "  found:    bool[5]",
        "  expected: nat[6]",
    ];
    assert_eq!(lines, expected);
}

#[test]
fn a_rejection_shows_the_two_terms() {
    let lines = rejection_of("f (s $x) --> f $x", |proof| _ = proof.rules[0].steps.pop());
    assert_eq!(lines[2..], ["  found:    $x", "  expected: f $x"]);
}

#[test]
fn a_rejection_shows_the_two_sizes() {
    let choose = |size: Size| {
        rejection_of("f (s $x) --> f $x", |proof| {
            proof.layers[0].symbols.last_mut().unwrap().rules[0] = vec![(5, size)];
        })
    };
    let too_small = choose(Size::number(0));
    assert!(too_small[0].ends_with("a size is not below the one that subtyping needs"));
    assert_eq!(too_small[2..], ["  found:    c4", "  at most:  0"]);

    let monomial = |variables, coefficient| sizecert_certs::Monomial { variables, coefficient };
    let polynomials = vec![vec![monomial(vec![4], 3)], vec![monomial(vec![4, 4], 1)]];
    let too_large = choose(Size::Max(polynomials));
    assert!(too_large[0].starts_with("decrease 0: rule 0: step 1: the measure of a call"));
    let sizes = ["  step 1 applies f", "  found:    max(3*c4, c4*c4)", "  at most:  c4+1"];
    assert_eq!(too_large[2..], sizes);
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
