//! Each source of `tests/cases/faults/wrong`. Beside it lies the certificate of its wrong answer.

use sizecert_tests::Run;

use crate::cases;

/// What becomes of that certificate now.
fn old_certificate(name: &str, flags: &str) -> Run {
    cases("wrong").run(&format!("sizecert-verify {name}.cert --source {name} {flags}"))
}

#[test]
fn quoted_name_escape() {
    let proved = cases("wrong").run("sizecert prove quoted-name-escape.dk");
    assert!(!matches!(proved.line(0), "YES" | "NO"), "{proved:#?}");
    assert_ne!(old_certificate("quoted-name-escape.dk", "").code, Some(0));
}

#[test]
fn joker_name() {
    assert_ne!(cases("wrong").run("sizecert prove joker-name.dk --timeout 5").line(0), "YES");
    assert_ne!(old_certificate("joker-name.dk", "").code, Some(0));
}

#[test]
fn convertible_copies() {
    let old = old_certificate("convertible-copies.dk", "");
    old.answers("CERTIFIED YES").says("\nexcludes: convertible-copies\n");
}

#[test]
fn eta() {
    old_certificate("eta.ari", "").answers("CERTIFIED YES").says("\nexcludes: eta\n");
}

#[test]
fn innermost() {
    old_certificate("innermost.ari", "").answers("REJECTED").says("strategy (innermost)");
    old_certificate("innermost.ari", "--category TRS_Standard").answers("CERTIFIED NO");
}
