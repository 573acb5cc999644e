//! The rules of an export that Lambdapi may not fire.

use sizecert_certs::Firing;

use crate::read;
use crate::xtc::{O, arrow, funapp, problem, var};

/// The numbers of the guarded rules.
fn guarded(words: &str, text: &str) -> Vec<usize> {
    let start = format!("(; Exported by Lambdapi: {words} ;)\nN : Type. z : N. s : N -> N.\n");
    let rules = read("a.dk", start + text).statement.rules;
    (0..rules.len()).filter(|&rule| rules[rule].firing == Firing::Guarded).collect()
}

#[test]
fn a_rule_that_an_earlier_one_may_shadow_is_guarded() {
    let declared = "def d : N.\ndef g : N -> N.\ndef f : N -> N. (; sequential ;)\n";
    for (rules, expected) in [
        ("[] f z --> z. [x] f x --> z.", &[1][..]),
        ("[] g z --> z. [x] g x --> z.", &[]),
        ("[] f (s z) --> z. [x] f (s (s x)) --> z. [] f z --> z. [x] f (s x) --> z.", &[3]),
        ("[] f z --> z. [] f d --> z.", &[]),
        ("[] f z --> z. [] f d --> z. [] d --> z.", &[1]),
        ("[] f z --> z. [] f --> g.", &[1]),
    ] {
        assert_eq!(guarded("sequential", &format!("{declared}{rules}")), expected, "{rules}");
    }
}

#[test]
fn a_rule_that_matches_on_a_sum_is_guarded_and_so_is_a_definition_that_may_be_opaque() {
    let text = "def f : N -> N. def one : N := s z. defac p [N].
        [x] f (p x z) --> x. [x] f (s x) --> p x x.";
    assert_eq!(guarded("canonical-forms", text), [3]);
    assert_eq!(guarded("opaque", text), [0]);
    assert!(guarded("", text).is_empty());
}

#[test]
fn xtc_has_a_doubt_if_what_it_hides_may_keep_a_rule_from_firing() {
    let (unary, x) = (arrow(O, O), var("1_0"));
    let functions = [("c", O), ("f", &*unary), ("p", &*arrow(O, &unary))];
    let with = |left: &str| problem(left, &funapp("c", &[]), &[("$1_0", O)], &functions);
    let has_doubt = |text: &str| {
        read("a.xml", text).doubts() == [sizecert_syntax::Extension::UnexportedModifiers]
    };
    let plain = with(&funapp("f", &[&x]));
    assert!(!has_doubt(&plain));
    let rule = &plain[plain.find("<rule>").unwrap()..plain.find("</rules>").unwrap()];
    assert!(has_doubt(&plain.replace(rule, &rule.repeat(2))));
    assert!(has_doubt(&with(&funapp("p", &[&x, &funapp("c", &[])]))));
    assert!(has_doubt(&with(&funapp("c", &[]))));
}
