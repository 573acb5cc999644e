//! The statement is well scoped and well typed, the proof covers it, and types come first.

use sizecert_certs::*;
use sizecert_verifier::{Fault, Location, verify};

use crate::forge::{Forged, forge, nat, push};

fn predecessor() -> Certificate {
    nat("symbol p : nat -> nat; rule p (s $x) --> $x;").proof()
}

/// Adds terms, and lets `place` use the last. Each is built from the id of the one before it.
fn with_terms(terms: &[fn(TermId) -> Term], place: fn(&mut Statement, TermId)) -> Certificate {
    predecessor().with(|Certificate { statement, .. }| {
        let last = statement.terms.len() as TermId - 1;
        let last = terms.iter().fold(last, |last, term| push(&mut statement.terms, term(last)));
        place(statement, last);
    })
}

#[test]
fn a_term_refers_to_earlier_terms_and_to_symbols_that_exist() {
    let unused = |term| with_terms(&[term], |_, _| {});
    unused(|last| Term::Apply(last, last)).accepted();
    unused(|last| Term::Apply(last + 1, last)).rejected(Fault::Reference);
    unused(|last| Term::Lambda(last, last + 1)).rejected(Fault::Reference);
    unused(|last| Term::Product(last + 2, last)).rejected(Fault::Reference);
    unused(|_| Term::Symbol(3)).accepted();
    unused(|_| Term::Symbol(4)).rejected(Fault::Reference);
    unused(|_| Term::Symbol(u32::MAX)).rejected(Fault::Reference);
    unused(|_| Term::Bound(u32::MAX - 1)).accepted();
    unused(|_| Term::Bound(u32::MAX)).rejected(Fault::Overflow);
    with_terms(&[], |s, last| s.symbols[3].ty = last + 1).rejected(Fault::Reference);
    with_terms(&[], |s, last| s.rules[0].left = last + 1).rejected(Fault::Reference);
    with_terms(&[], |s, last| s.rules[0].right = last + 1).rejected(Fault::Reference);
}

#[test]
fn names_are_distinct() {
    with_terms(&[], |s, _| s.symbols[3].name = "q".into()).accepted();
    with_terms(&[], |s, _| s.symbols[3].name = "s".into()).rejected(Fault::DuplicateName);
}

#[test]
fn a_type_is_closed_and_mentions_earlier_symbols() {
    let typed = |term| with_terms(&[term], |s, ty| s.symbols[1].ty = ty);
    typed(|_| Term::Symbol(0)).accepted();
    typed(|_| Term::Symbol(1)).rejected(Fault::SymbolScope);
    typed(|_| Term::Bound(0)).rejected(Fault::SymbolScope);
    typed(|_| Term::Variable(0)).rejected(Fault::SymbolScope);
    typed(|_| Term::Hole).rejected(Fault::Conclusion);
}

#[test]
fn a_rule_is_closed_and_lists_its_variables() {
    let right = |terms: &[_]| with_terms(terms, |s, term| s.rules[0].right = term);
    right(&[|_| Term::Variable(0)]).accepted();
    right(&[|_| Term::Variable(1)]).rejected(Fault::RuleScope);
    right(&[|_| Term::Bound(0)]).rejected(Fault::RuleScope);
    right(&[|_| Term::Hole]).rejected(Fault::RuleScope);
    right(&[|_| Term::Hole, |hole| Term::Lambda(0, hole)]).rejected(Fault::RuleScope);
    right(&[|_| Term::Hole, |hole| Term::Product(hole, 0)]).rejected(Fault::RuleScope);
    right(&[|_| Term::Hole, |hole| Term::Apply(hole, 0)]).rejected(Fault::RuleScope);
    with_terms(&[|_| Term::Hole], |s, hole| s.rules[0].left = hole).rejected(Fault::RuleScope);
}

#[test]
fn only_a_pattern_may_leave_out_a_domain() {
    let symbols = "symbol f : (nat -> nat) -> nat -> nat;";
    nat(&format!("{symbols} rule f (\\x : ?, x) --> s;")).accepted();
    let right = |domain| nat(&format!("{symbols} rule f s --> \\x : {domain}, 0;")).proof();
    right("nat").accepted();
    right("nat").with(|c| c.statement = right("?").statement).rejected(Fault::Conclusion);
}

#[test]
fn a_left_side_is_a_symbol_with_at_most_its_arguments() {
    with_terms(&[|_| Term::Variable(0)], |s, left| s.rules[0].left = left)
        .rejected(Fault::LeftHead);
    let id = "symbol id : (A : Type) -> A -> A;";
    nat(&format!("{id} rule id $A $x --> $x;")).accepted();
    nat(&format!("{id} rule id $A $x 0 --> $x;")).rejected(Fault::TooManyArguments);
}

#[test]
fn every_symbol_and_every_rule_is_covered() {
    forge("symbol t : Type;").accepted();
    let honest = predecessor();
    honest.with(|c| drop(c.signature.pop())).rejected(Fault::Count);
    honest.with(|c| c.signature.push(vec![Step::Type])).rejected(Fault::Count);
    honest.with_proof(|proof| drop(proof.roles.pop())).rejected(Fault::Count);
    honest.with_proof(|proof| proof.rules.clear()).rejected(Fault::Count);
    honest.with(|c| c.statement.rules.clear()).rejected(Fault::Count);
}

#[test]
fn the_signature_gives_each_type_a_sort() {
    predecessor().with(|c| c.signature.swap(0, 1)).rejected(Fault::Conclusion);
    predecessor().with(|c| c.signature[0].clear()).rejected(Fault::Conclusion);
    nat("symbol x : 0;").rejected(Fault::NotASort);
    nat("symbol vec : nat -> Type; symbol x : vec;").rejected(Fault::NotASort);
}

#[test]
fn the_proof_of_one_rule_does_not_fit_another() {
    let rules = |right| nat(&format!("symbol f : nat -> nat; rule f (s $x) --> {right};")).proof();
    let looping = rules("f (s $x)").statement;
    rules("$x").with(|c| c.statement = looping).rejected(Fault::Conclusion);
}

#[test]
fn types_come_first() {
    let universe = "symbol U : Type; symbol u : U; symbol El : U -> Type;
        symbol pi : (a : U) -> (El a -> U) -> U; symbol k : U -> U;";
    let with = |rule| nat(&format!("{universe} {rule}")).function("pi");
    with("rule El u --> nat;").accepted();
    with("rule El (pi $a $b) --> nat;").rejected(Fault::TypesFirst);
    with("rule El (k u) --> nat; rule k u --> u;").assume(Assumption::Confluence).accepted();
    with("rule El (k u) --> nat; rule k u --> pi u (\\x : El u, u);").rejected(Fault::TypesFirst);
}

#[test]
fn an_assumption_must_be_granted() {
    let bytes = predecessor().with(|c| c.assumptions = Assumption::ALL.to_vec()).encode();
    let fault = |granted| verify(&bytes, granted).err().map(|reject| reject.fault);
    assert_eq!(fault(Assumption::ALL), None);
    assert_eq!(fault(&[]), Some(Fault::Assumes(Assumption::Confluence)));
    assert_eq!(
        fault(&[Assumption::Confluence]).unwrap().to_string(),
        "the proof needs --assume subject-reduction"
    );
}

#[test]
fn a_refusal_names_its_place() {
    let bytes = nat("symbol f : nat -> nat; rule f 0 --> 0; rule f $x --> s s;").proof().encode();
    let reject = verify(&bytes, &[]).unwrap_err();
    assert_eq!(reject.location, [Location::Rule(1), Location::Step(1)]);
    assert_eq!(reject.to_string(), "rule 1: step 1: a subtyping step does not fit its two types");
    assert_eq!(verify(&bytes[1..], &[]).unwrap_err().fault.to_string(), {
        DecodeError::NotACertificate.to_string()
    });
}
