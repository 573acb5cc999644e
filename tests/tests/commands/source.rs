//! `sizecert-verify --source`: what counts as the same system.

use sizecert_tests::{Run, Scratch};

use crate::systems::*;

const SYMBOLS: &str = "symbol nat : Type; symbol 0 : nat; symbol s : nat -> nat;
symbol first : nat -> nat -> nat; symbol call : (nat -> nat) -> nat; symbol one : nat;
";
const RULES: &str = "rule first (s $x) $y --> $x;
rule first 0 _ --> call (\\n : nat, s n);
rule one --> s 0;
";

/// Proves `proved`, and gives a function that checks the certificate against another text.
fn certificate_of(proved: &str) -> impl Fn(&str) -> Run + use<> {
    let scratch = Scratch::with(&[("proved.cac", proved)]);
    let run = scratch.run("sizecert prove proved.cac -o a.cert");
    assert!(matches!(run.line(0), "YES" | "NO"), "{run:#?}");
    move |text| {
        scratch.write("other.cac", text);
        scratch.run("sizecert-verify a.cert --source other.cac")
    }
}

#[test]
fn layout_order_names_of_variables_and_hints_do_not_count() {
    let against = certificate_of(&format!("{SYMBOLS}{RULES}"));
    against(
        "/* the same */ symbol nat : Type;\r\n symbol call : ((m : nat) → nat) → nat;
         symbol s : nat^a -> nat^(a+1); symbol one 0 : nat; rule one ↪ (s (0));
         symbol first : (a b : nat) -> nat;
         rule first 0 $unused --> call (λk : nat, s k); rule (first (s $y)) $x --> $y;",
    )
    .answers("CERTIFIED YES");
}

#[test]
fn any_change_to_a_rule_or_a_symbol_is_named() {
    let system = format!("{SYMBOLS}{RULES}");
    let against = certificate_of(&system);
    for (old, new, why) in [
        ("$y --> $x", "$y --> $y", "other.cac:3:1: the certificate does not have the rule first"),
        ("(s $x) $y", "(s $x) $x", "does not have the rule first (s $x) $x --> $x"),
        ("s n)", "s 0)", "other.cac:4:1:"),
        ("\\n : nat", "\\n : nat -> nat", "other.cac:4:1:"),
        ("rule one", "guarded rule one", "other.cac:5:1:"),
        ("rule one", "rule one --> one; rule one", "does not have the rule one --> one"),
        ("rule one --> s 0;", "", "the source does not have the rule one --> s 0"),
        ("rule one", "rule one --> s 0; rule one", "a rule is repeated"),
        ("symbol one", "symbol two one", "the symbol two is not in the certificate"),
        ("one : nat", "one : nat -> nat", "the symbol one has another type"),
        ("symbol one", "arity first : 2; symbol one", "the symbol first has another arity"),
        ("symbol nat", "matching higher_order; symbol nat", "HigherOrder"),
        ("symbol nat", "calculus lambda_pi; symbol nat", "LambdaPi"),
    ] {
        assert!(system.contains(old));
        against(&system.replacen(old, new, 1)).answers("REJECTED").says(why);
    }
    let with_two = certificate_of(&format!("{system}symbol two : nat;"));
    with_two(&system).answers("REJECTED").says("the source does not have the symbol two");
}

#[test]
fn repeated_rules_are_paired_one_to_one_in_any_order() {
    let system = |order: &str| {
        let rules = order.chars().map(|right| format!("rule c --> {right};"));
        format!("symbol t : Type; symbol a b c : t; {}", rules.collect::<String>())
    };
    let against = certificate_of(&system("aab"));
    against(&system("aba")).answers("CERTIFIED YES");
    against(&system("baa")).answers("CERTIFIED YES");
    against(&system("abb")).answers("REJECTED").says("a rule is repeated");
    against(&system("ab")).answers("REJECTED").says("the source does not have the rule c --> a");
}

#[test]
fn symbols_of_one_type_are_told_apart_by_name() {
    let against = certificate_of("symbol t : Type; symbol a b : t; rule a --> b;");
    against("symbol t : Type; symbol b a : t; rule a --> b;").answers("CERTIFIED YES");
    against("symbol t : Type; symbol b a : t; rule b --> a;").answers("REJECTED");
}

#[test]
fn the_certificate_fills_in_what_the_source_leaves_out() {
    let system = format!("{SYMBOLS}{RULES}");
    let against = certificate_of(&system);
    let holes = system.replace("\\n : nat", "\\n : ?").replace("one : nat", "one : ?");
    against(&holes).answers("CERTIFIED YES");
    against(&holes.replace("s n)", "n)")).answers("REJECTED");
    certificate_of(&holes)(&holes).answers("CERTIFIED YES");
}

#[test]
fn a_hole_excuses_no_other_domain_and_no_variable() {
    let system = |outer: &str, inner: &str| {
        format!(
            "symbol k : (A B : Type) -> A -> B -> A; rule k $A $B --> \\x : {outer}, \\y : {inner}, x;"
        )
    };
    let against = certificate_of(&system("$A", "$B"));
    against(&system("?", "$B")).answers("CERTIFIED YES");
    against(&system("$A", "?")).answers("CERTIFIED YES");
    against(&system("?", "$A")).answers("REJECTED");
    against(&system("$B", "?")).answers("REJECTED");
}

#[test]
fn a_hole_in_the_certificate_matches_only_a_hole() {
    let system = |domain: &str| {
        format!("{LOOPS}symbol g : (nat -> nat) -> nat; rule g (\\x : {domain}, x) --> 0;")
    };
    let scratch = Scratch::with(&[("full.cac", &system("nat")), ("hole.cac", &system("?"))]);
    scratch.run("sizecert prove full.cac -o a.cert").answers("NO");
    let mut certificate = sizecert_certs::Certificate::decode(&scratch.read("a.cert")).unwrap();
    let statement = &mut certificate.statement;
    let sizecert_certs::Term::Apply(g, lambda) = statement.terms[statement.rules[1].left as usize]
    else {
        unreachable!()
    };
    use sizecert_certs::Term::{Apply, Hole, Lambda};
    let Lambda(_, body) = statement.terms[lambda as usize] else { unreachable!() };
    let next = statement.terms.len() as u32;
    statement.terms.extend([Hole, Lambda(next, body), Apply(g, next + 1)]);
    statement.rules[1].left = next + 2;
    scratch.write("a.cert", certificate.encode());
    scratch.run("sizecert-verify a.cert --source hole.cac").answers("CERTIFIED NO");
    scratch.run("sizecert-verify a.cert --source full.cac").answers("REJECTED");
}

#[test]
fn a_loop_may_not_rest_on_a_type_that_the_source_omits() {
    let system = |ty: &str, rule: &str| {
        format!("{NAT}symbol d : {ty}; rule d --> 0; symbol f : nat -> nat; {rule}")
    };
    let (through_d, beside_d) = ("rule f d --> f d;", "rule f 0 --> f 0;");
    let against = certificate_of(&system("nat", through_d));
    against(&system("nat", through_d)).answers("CERTIFIED NO");
    against(&system("?", through_d)).answers("REJECTED").says("the symbol d has no written type");
    certificate_of(&system("nat", beside_d))(&system("?", beside_d)).answers("CERTIFIED NO");
}

#[test]
fn a_loop_rests_on_the_types_of_its_own_symbols_alone() {
    let system = |ty: &str, looping: &str| {
        format!(
            "{NAT}symbol d : {ty}; rule d --> 0; symbol vec : nat -> Type;
            symbol through : vec d; symbol beside : vec 0; rule {looping} --> {looping};"
        )
    };
    certificate_of(&system("nat", "beside"))(&system("?", "beside")).answers("CERTIFIED NO");
    certificate_of(&system("nat", "through"))(&system("?", "through"))
        .answers("REJECTED")
        .says("the symbol d has no written type");
}

#[test]
fn an_unsupported_source_differs_and_an_invalid_one_is_an_error() {
    let files =
        [("yes.cac", TERMINATES), ("theory.ari", "(format LCTRS)"), ("invalid.cac", INVALID)];
    let scratch = Scratch::with(&files);
    scratch.run("sizecert prove yes.cac -o a.cert").answers("YES");
    scratch.run("sizecert-verify a.cert --source theory.ari").answers("REJECTED").says("LCTRS");
    scratch.run("sizecert-verify a.cert --source invalid.cac").refuses("invalid.cac:2:12");
    scratch.run("sizecert-verify a.cert --source absent.cac").refuses("absent.cac");
}

#[test]
fn shared_terms_are_not_unfolded() {
    // As a tree, this type has more than 2^40 nodes.
    let ty = (0..40).fold("nat".to_owned(), |inner, _| format!("(x y : {inner}) -> nat"));
    let scratch = Scratch::with(&[
        ("a.cac", &format!("{LOOPS}symbol a : nat; symbol huge : {ty};")),
        ("b.cac", &format!("{LOOPS}symbol huge : {ty}; symbol a : nat;")),
    ]);
    let read = |name| sizecert_syntax::read_file(&scratch.path(name), &Default::default()).unwrap();
    // The comparison reads only the statement, so any proof of a loop will do.
    scratch.write("small.cac", LOOPS);
    scratch.run("sizecert prove small.cac -o a.cert").answers("NO");
    let mut verified = sizecert_verifier::verify(&scratch.read("a.cert"), &[]).unwrap();
    verified.certificate.statement = read("a.cac").statement;
    assert_eq!(sizecert_verifier::compare(&verified, &read("b.cac")), Ok(()));
}
