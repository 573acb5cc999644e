//! Loops that evaluate conditions, use equations, or give a free variable a value. The traps are
//! those of `tests/cases/conditions/not-looping`.

use sizecert_certs::*;
use sizecert_verifier::{Fault, Method, compare, verify};

use crate::forge::{Forge, Forged, at, case, case_text, dedukti, forge, read, read_as, term};

const SYMBOLS: &str = "symbol t : Type; symbol a b c : t; symbol f : t -> t;";

fn rules(rules: &str) -> Forge {
    forge(&format!("{SYMBOLS} {rules}"))
}

fn trap(name: &str) -> Forge {
    case(&format!("conditions/not-looping/{name}"))
}

fn enter(rule: RuleId) -> Move {
    Move::Enter { path: vec![], rule }
}

fn reduce(path: &str, rule: RuleId) -> Move {
    Move::Reduce(at(path, Rewrite::Rule(rule)))
}

fn evaluates(certificate: Certificate) -> bool {
    verify(&certificate.encode(), &[]).unwrap().evaluates
}

#[test]
fn a_loop_passes_each_test_or_ends_inside_one() {
    let passing = rules("rule a --> f a | b --> c | c --> c; rule b --> c;");
    let moves = [enter(0), reduce("", 1), Move::Leave, Move::Leave];
    assert_eq!(passing.diverging(0, "a", &moves).methods(), [Method::Loop, Method::Conditions]);
    assert!(!evaluates(passing.diverging(0, "a", &moves)));
    passing.diverging(0, "a", &moves[..3]).rejected(Fault::NotAnInstance);
    assert!(evaluates(rules("rule a --> b | f a --> b;").diverging(0, "a", &[enter(0)])));
}

#[test]
fn the_reduct_takes_the_place_of_the_redex() {
    let forge = rules("rule a --> $x | f b --> f $x; rule f b --> f a;");
    let inside = Move::Enter { path: vec![Side::Right], rule: 0 };
    forge.diverging(0, "f a", &[inside, Move::Leave, reduce("", 1)]).accepted();
}

#[test]
fn a_test_is_left_only_when_it_matches() {
    let failing = rules("rule a --> a | b --> c;");
    failing.diverging(0, "a", &[enter(0), Move::Leave]).rejected(Fault::NotARedex);
    failing.diverging(0, "a", &[Move::Leave]).rejected(Fault::NotEntered);
    failing.diverging(0, "a", &[reduce("", 0)]).rejected(Fault::ConditionalRule);
    failing.diverging(0, "a", &[]).rejected(Fault::EmptyLoop);
}

#[test]
fn only_a_conditional_rule_that_matches_plainly_is_entered() {
    let forge = rules("rule a --> a | b --> b; rule b --> b;");
    let moves = [enter(0), Move::Leave];
    forge.diverging(0, "a", &moves).accepted();
    forge.diverging(0, "b", &moves).rejected(Fault::NotARedex);
    forge.diverging(0, "b", &[enter(1)]).rejected(Fault::ConditionalRule);
    forge.diverging(0, "b", &[enter(2)]).rejected(Fault::Reference);
    forge.higher_order().diverging(0, "a", &moves).rejected(Fault::ConditionalRule);
}

#[test]
fn a_loop_takes_a_step_that_is_no_equation() {
    let forge = rules("symbol p : t -> t -> t; commutative p; rule p a b --> p b a;");
    let swap = reduce("", 0);
    let with_a_rule = forge.diverging(0, "p a b", &[reduce("", 1), swap.clone()]);
    assert_eq!(with_a_rule.methods(), [Method::Loop, Method::Equations]);
    forge.diverging(0, "p a b", &[swap.clone(), swap]).rejected(Fault::EmptyLoop);
    let malformed = |it: &mut Certificate| it.statement.rules[0].right = it.statement.rules[0].left;
    with_a_rule.with(malformed).rejected(Fault::NotAnEquation);
}

#[test]
fn a_free_variable_becomes_the_redex() {
    let forge = case("power/looping/free-right-variable");
    let certificate = forge.diverging(0, "f", &[reduce("", 0)]);
    assert_eq!(certificate.methods(), [Method::Loop, Method::FreeVariables]);
    let as_a_reduction = |it: &mut Loop| it.reductions.push(at("", Rewrite::Rule(0)));
    certificate.with_loop(as_a_reduction).rejected(Fault::UnboundVariable);
    let guarded = |it: &mut Certificate| it.statement.rules[0].firing = Firing::Guarded;
    certificate.with(guarded).rejected(Fault::GuardedRule);
    forge.rejected_at("f", Fault::Reference);
}

#[test]
fn a_free_variable_needs_first_order_rules_with_one_sort() {
    let with = |text: &str| {
        let certificate = rules(&format!("rule a --> f a; {text}")).looping(0, "a");
        certificate.with(|certificate| {
            let statement = &mut certificate.statement;
            statement.calculus = Calculus::FirstOrder;
            statement.rules[0].variables.push(Variable { name: "x".into() });
            statement.rules[0].right = term(statement, "f $0");
            let Proof::Loops(proof) = &mut certificate.proof else { unreachable!() };
            proof.reductions.clear();
            certificate.proof = Proof::Diverges(proof.clone(), vec![reduce("", 0)]);
        })
    };
    with("rule f $x --> b | f b --> $x;").accepted();
    for text in [
        "symbol u : Type;",
        "symbol h : (t -> t) -> t;",
        "rule f --> f;",
        "rule b --> f;",
        "rule b --> t;",
        "rule f ($g b) --> b;",
        "rule b --> f (f f);",
        "rule b --> c | f --> c;",
        "rule b --> (\\x : t, x) c;",
    ] {
        with(text).rejected(Fault::UnboundVariable);
    }
    let other_calculus = |it: &mut Certificate| it.statement.calculus = Calculus::LambdaPi;
    with("").with(other_calculus).rejected(Fault::UnboundVariable);
}

#[test]
fn a_rule_at_declared_types_is_guarded() {
    let certificate = rules("rule a --> a;").looping(0, "a");
    let at_types = |it: &mut Certificate| {
        it.statement.rules[0].firing = Firing::AtTypes(it.statement.symbols[0].ty)
    };
    certificate.with(at_types).rejected(Fault::GuardedRule);
}

#[test]
fn ac_regrouped() {
    let text = case_text("conditions/not-looping/ac-regrouped.dk");
    let (swap, regroup) = (reduce("r", 0), reduce("r", 1));
    let mut moves = vec![reduce("", 4)];
    moves.extend([&swap, &regroup, &swap, &regroup, &swap].map(Move::clone));
    moves.extend([reduce("rlr", 2), reduce("rlr", 3)]);
    let certificate = dedukti(&text).diverging(0, "g (plus c d)", &moves);
    let verified = verify(&certificate.encode(), &[]).unwrap();
    let difference = compare(&verified, &read_as("dk", &text)).unwrap_err();
    assert!(difference.to_string().contains("regroups"), "{difference}");
}

#[test]
fn condition_bound_variable() {
    let trap = trap("condition-bound-variable");
    trap.diverging(1, "\\z : t, f z", &[enter(0), Move::Leave]).rejected(Fault::NotARedex);
}

#[test]
fn condition_entered() {
    trap("condition-entered").diverging(0, "a", &[enter(0)]).rejected(Fault::NotAnInstance);
}

#[test]
fn condition_omitted_domain() {
    let text = case_text("conditions/not-looping/condition-omitted-domain.cac");
    let filled = forge(&text.replace(": ?", ": nat"));
    let certificate = filled.diverging(0, "a", &[enter(1), reduce("", 0), Move::Leave]);
    let verified = verify(&certificate.encode(), &[]).unwrap();
    let difference = compare(&verified, &read(&text)).unwrap_err();
    assert!(difference.to_string().contains("leaves out a domain"), "{difference}");
}

#[test]
fn condition_guarded() {
    let text = case_text("conditions/not-looping/condition-guarded.cac");
    let certificate =
        forge(&text.replace("guarded rule", "rule")).diverging(0, "a", &[enter(0), Move::Leave]);
    let guarded = |it: &mut Certificate| it.statement.rules[0].firing = Firing::Guarded;
    certificate.with(guarded).rejected(Fault::ConditionalRule);
}

#[test]
fn unravelled_loop() {
    let moves = [Move::Enter { path: vec![Side::Right], rule: 0 }, Move::Leave];
    trap("unravelled-loop").diverging(0, "g (f a) (f b)", &moves).rejected(Fault::NotARedex);
}
