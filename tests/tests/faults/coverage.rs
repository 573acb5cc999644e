//! An answer holds as the source's own tool runs the rules, or says what it leaves out.

use std::path::Path;

use sizecert::{Answer, Options, prove};
use sizecert_certs::{Assumption, Extended, Proof};
use sizecert_syntax::{Source, read_bytes};
use sizecert_tests::Scratch;
use sizecert_verifier::{Method, Verified, compare, excludes, verify};

fn read(name: &str, text: &str) -> Source {
    read_bytes(Path::new(name), text.as_bytes(), &Default::default()).unwrap()
}

/// A proof in format 1, for the same system as a `.cac` file.
fn proved(source: &Source) -> Verified {
    let plain = read("plain.cac", &sizecert_syntax::print::statement(&source.statement));
    let Ok(Answer::Yes(certified)) = prove(&plain, &Options::default()) else { panic!("no proof") };
    verify(&certified.bytes, &[]).unwrap()
}

fn excluded(verified: &Verified, source: Option<&Source>) -> Vec<String> {
    excludes(verified, source).iter().map(|it| it.name().to_owned()).collect()
}

fn dedukti(rule: &str) -> Source {
    let signature = "N : Type. 0 : N. S : N -> N. def f : N -> N -> N. def g : (N -> N) -> N -> N.";
    read("a.dk", &format!("{signature} {rule}"))
}

#[test]
fn a_repeated_variable_is_seen_wherever_it_stands() {
    for (rule, repeats) in [
        ("[x] f x x --> 0.", true),
        ("[x, unused] f x x --> 0.", true),
        ("[x] f (S x) (S (S x)) --> x.", true),
        ("[x] g (y => x) x --> x.", true),
        ("[x] f (f x x) _ --> x.", true),
        ("[x] f x _ --> S x.", false),
        ("[] f _ _ --> 0.", false),
        ("[x, h] g (y => h y) x --> h (h x).", false),
    ] {
        let source = dedukti(rule);
        let verified = proved(&source);
        assert_eq!(compare(&verified, &source), Ok(()), "{rule}");
        let expected = if repeats { vec!["convertible-copies"] } else { vec![] };
        assert_eq!(excluded(&verified, Some(&source)), expected, "{rule}");
    }
}

#[test]
fn format_2_covers_convertible_copies_or_assumes_them_away() {
    let source = dedukti("[x] f x x --> 0.");
    let mut verified = proved(&source);
    let mut extended = Extended::default();
    extended.termination = verified.certificate.proof.termination().unwrap().clone();
    verified.certificate.proof = Proof::Extended(Box::new(extended));
    let difference = compare(&verified, &source).unwrap_err();
    assert!(difference.to_string().contains("neither covers those nor assumes identical-copies"));

    let mut assuming = verified.clone();
    assuming.certificate.assumptions.push(Assumption::IdenticalCopies);
    assert_eq!(compare(&assuming, &source), Ok(()));
    assert_eq!(excluded(&assuming, Some(&source)), ["convertible-copies"]);

    verified.covers_convertible_copies = true;
    assert_eq!(compare(&verified, &source), Ok(()));
    assert_eq!(excluded(&verified, Some(&source)), [""; 0]);
}

#[test]
fn other_formats_match_identical_copies() {
    let source = read("a.ari", "(format TRS) (fun f 2) (rule (f x x) x)");
    assert_eq!(excluded(&proved(&source), Some(&source)), [""; 0]);
}

#[test]
fn a_method_says_its_limit_where_the_tool_has_more() {
    let (closed, open) = (read("a.ari", "(format TRS) (fun f 1) (rule (f x) x)"), dedukti(""));
    for (method, of_closed, of_open) in [
        (Method::Sizes, vec![], vec![]),
        (Method::Universes, vec!["polymorphic-terms"], vec!["polymorphic-terms"]),
        (Method::ExplicitApplication, vec![], vec!["other-terms"]),
        (Method::Inert, vec![], vec!["other-terms"]),
        (Method::Uncurrying, vec![], vec!["other-terms"]),
    ] {
        let mut verified = proved(&closed);
        verified.methods.push(method);
        assert_eq!(excluded(&verified, Some(&closed)), of_closed);
        assert_eq!(excluded(&verified, Some(&open)), of_open);
        assert_eq!(excluded(&verified, None), of_open);
    }
}

#[test]
fn a_split_needs_the_sources_word_for_that_very_symbol() {
    let system = |first: &str, second: &str| {
        read("a.dk", &format!("N : Type. {first} k : N -> N. {second} l : N -> N."))
    };
    let mut verified = proved(&system("def", "def"));
    verified.injective = vec![1];
    assert_eq!(compare(&verified, &system("injective", "def")), Ok(()));
    assert!(compare(&verified, &system("def", "injective")).is_err());
    let reordered = read("a.dk", "N : Type. injective l : N -> N. def k : N -> N.");
    assert!(compare(&verified, &reordered).is_err());
}

#[test]
fn a_strategy_keeps_a_yes_and_refuses_a_no() {
    let scratch = Scratch::with(&[
        ("yes.ari", "(format TRS) (fun f 1) (rule (f x) x)"),
        ("no.ari", "(format TRS) (fun f 1) (rule (f x) (f (f x)))"),
    ]);
    scratch.run("sizecert prove yes.ari -o yes.cert").answers("YES");
    scratch.run("sizecert prove no.ari -o no.cert").answers("NO");
    for category in ["TRS_Innermost", "TRS_Outermost", "TRS_Contextsensitive"] {
        let verify = |name: &str| {
            let flags = format!("--source {name}.ari --category {category}");
            scratch.run(&format!("sizecert-verify {name}.cert {flags}"))
        };
        verify("yes").answers("CERTIFIED YES");
        verify("no").answers("REJECTED").says("strategy");
    }
    scratch.run("sizecert-verify no.cert --category TRS_Innermost").refuses("--source");
    scratch.run("sizecert-verify no.cert --source no.ari --category C").refuses("TRS_Standard");
}

#[test]
fn a_no_excludes_nothing() {
    let looping = "(format higher-order) (sort a) (fun c a) (rule c c)";
    let scratch = Scratch::with(&[("no.ari", looping)]);
    scratch.run("sizecert prove no.ari -o no.cert").answers("NO");
    let run = scratch.run("sizecert-verify no.cert --source no.ari");
    assert_eq!(run.answers("CERTIFIED NO").stdout.lines().last(), Some("methods: loop"));
}
