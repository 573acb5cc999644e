//! Each source of `tests/cases/faults/wrong`. Beside it lies the certificate of its wrong answer.

use sizecert_tests::Run;

use crate::{assuming_all, cases, gets_no_yes};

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
    gets_no_yes(&cases("wrong"), "convertible-copies.dk", "--assume confluence,subject-reduction");
    let assuming =
        cases("wrong").run("sizecert prove convertible-copies.dk --assume identical-copies");
    assert_eq!(assuming.answers("YES").line(1), "assumptions: identical-copies");
    assuming.says("\nexcludes: convertible-copies\n");
    let old = old_certificate("convertible-copies.dk", "");
    old.answers("CERTIFIED YES").says("\nexcludes: convertible-copies\n");
}

#[test]
fn twin_type_rules() {
    for flags in ["", &assuming_all()] {
        gets_no_yes(&cases("wrong"), "twin-type-rules.cac", flags);
        old_certificate("twin-type-rules.cac", flags).answers("REJECTED");
    }
}

/// Without the false equation, its rule has no type.
#[test]
fn repeated_variable_hole() {
    for flags in ["", &assuming_all()] {
        let run = cases("wrong").run(&format!("sizecert prove repeated-variable-hole.cac {flags}"));
        run.refuses("`$x` has type `G $A $i`, but `G $A $j` is expected");
        old_certificate("repeated-variable-hole.cac", flags).answers("REJECTED");
    }
}

#[test]
fn eta() {
    cases("wrong").run("sizecert prove eta.ari").answers("YES").says("\nexcludes: eta\n");
    old_certificate("eta.ari", "").answers("CERTIFIED YES").says("\nexcludes: eta\n");
}

#[test]
fn innermost() {
    cases("wrong").run("sizecert prove innermost.ari --timeout 2").answers("MAYBE");
    old_certificate("innermost.ari", "").answers("REJECTED").says("strategy (innermost)");
    old_certificate("innermost.ari", "--category TRS_Standard").answers("CERTIFIED NO");
}
