//! Proofs by induction, and the rules that rest on them.

use sizecert_certs::*;
use sizecert_verifier::Fault;

use super::{arithmetic, associativity};
use crate::forge::{Forge, Forged};
use crate::universes::logic;

/// With another proof for the last claim.
fn proved_by(forge: &Forge, proof: &[Case]) -> Certificate {
    forge.with_universes(|it| it.lemmas.claims.last_mut().unwrap().proof = proof.to_vec())
}

fn by_rule(rule: RuleId) -> Case {
    Case::Rule { side: 0, path: vec![], rule }
}

fn by_claim(claim: u32) -> Case {
    Case::Claim { side: 0, path: vec![], claim }
}

fn claim(text: &str, splits: &[u32]) -> Forge {
    arithmetic("", &[]).claim(text, splits)
}

#[test]
fn a_case_closes_on_one_of_its_right_sides() {
    claim("plus $0 0 = $0", &[0]).accepted();
    claim("plus 0 $0 = 0 | $0", &[]).accepted();
    claim("plus $0 0 = 0", &[0]).rejected(Fault::NotProved);
    claim("plus $0 0 = $0", &[]).rejected(Fault::NotProved);
}

#[test]
fn every_case_is_closed_once() {
    let change = |change: fn(&mut Vec<Case>)| {
        claim("plus $0 0 = $0", &[0]).with_universes(|it| change(&mut it.lemmas.claims[0].proof))
    };
    change(|proof| proof.truncate(3)).rejected(Fault::NotProved);
    change(Vec::clear).rejected(Fault::NotProved);
    change(|proof| proof.push(Case::Close)).rejected(Fault::NotProved);
}

#[test]
fn a_claim_is_between_well_sorted_tree_terms() {
    let text = "symbol bool : Type; symbol true : bool;";
    let claim = |claim| logic(text).levels("bool 1").trees(&["0", "true"], &[]).claim(claim, &[]);
    claim("s $0 = s $0").accepted();
    for wrong in [
        "$0 = $0",
        "s = s",
        "s true = s true",
        "0 = 0 | true",
        "s #0 = s #0",
        "s ? = s ?",
        "tt = tt",
    ] {
        proved_by(&claim(wrong), &[Case::Close]).rejected(Fault::NotATree);
    }
    let unlisted = |universes: &mut Universes| universes.lemmas.claims[0].left = u32::MAX;
    claim("0 = 0").with_universes(unlisted).rejected(Fault::Reference);
}

#[test]
fn a_variable_has_one_sort() {
    let text = "symbol bool : Type; symbol true : bool; symbol f : nat -> bool -> nat;";
    let forge = logic(text).levels("bool 1").function("f").trees(&["0", "true"], &["f"]);
    forge.clone().claim("f $0 $1 = f $0 $1", &[]).accepted();
    proved_by(&forge.claim("f $0 $0 = f $0 $0", &[]), &[Case::Close]).rejected(Fault::NotATree);
}

#[test]
fn only_a_variable_of_the_claim_is_split() {
    let forge = claim("s $0 = s $0", &[]);
    proved_by(&forge, &[Case::Split(0), Case::Close, Case::Close]).accepted();
    proved_by(&forge, &[Case::Split(1), Case::Close, Case::Close]).rejected(Fault::NotProved);
}

#[test]
fn a_split_takes_fresh_variables() {
    // If `$0` became `s $1`, the second case would close.
    let text = "symbol p : nat -> nat -> nat; rule p 0 $y --> $y; rule p (s $x) $y --> $x;";
    arithmetic(text, &["p"]).claim("p $0 $1 = $1", &[0]).rejected(Fault::NotProved);
    let last = claim("s $4294967295 = s $4294967295", &[]);
    proved_by(&last, &[Case::Split(u32::MAX)]).rejected(Fault::Overflow);
}

#[test]
fn a_fresh_variable_has_its_own_sort_and_may_be_split() {
    let split =
        |variable| [Case::Split(0), Case::Close, Case::Split(variable), Case::Close, Case::Close];
    let forge = claim("s $0 = s $0", &[]);
    proved_by(&forge, &split(1)).accepted();
    proved_by(&forge, &split(2)).rejected(Fault::NotProved);
}

#[test]
fn a_step_is_by_a_defining_rule_that_matches() {
    let forge = claim("plus 0 $0 = $0", &[]);
    proved_by(&forge, &[by_rule(0), Case::Close]).accepted();
    proved_by(&forge, &[by_rule(1), Case::Close]).rejected(Fault::NotProved);
    proved_by(&forge, &[by_rule(2), Case::Close]).rejected(Fault::NotProved);
    proved_by(&forge, &[by_rule(9), Case::Close]).rejected(Fault::Reference);
    proved_by(&forge, &[Case::Rule { side: 2, path: vec![], rule: 0 }]).rejected(Fault::Reference);
    proved_by(&associativity(), &[by_rule(2), Case::Close]).rejected(Fault::NotProved);
}

#[test]
fn a_step_is_by_an_earlier_claim() {
    let forge = claim("plus $0 0 = $0", &[0]).claim("plus (s $0) 0 = s $0", &[]);
    proved_by(&forge, &[by_claim(0), Case::Close]).accepted();
    proved_by(&forge, &[by_claim(2), Case::Close]).rejected(Fault::Reference);
}

#[test]
fn a_claim_with_alternatives_opens_a_case_for_each() {
    let either = claim("plus 0 $0 = 0 | $0", &[]);
    let proof = [by_claim(0), Case::Close, Case::Close];
    proved_by(&either.clone().claim("plus 0 $0 = $0 | 0", &[]), &proof).accepted();
    let first = either.claim("plus 0 $0 = 0", &[]);
    proved_by(&first, &proof).rejected(Fault::NotProved);
    proved_by(&first, &proof[..2]).rejected(Fault::NotProved);
}

#[test]
fn the_hypothesis_is_for_a_proper_subterm() {
    let false_claim = claim("plus $0 $1 = 0", &[0]);
    proved_by(&false_claim, &[by_claim(0), Case::Close]).rejected(Fault::NotProved);
    // The right side is an instance in which `$0` is `$1`, which is no part of it.
    let swapped = arithmetic("symbol f : nat -> nat -> nat;", &["f"]).function("f");
    let swapped = swapped.claim("f $0 $1 = f $1 $0", &[0]);
    let on_the_right = Case::Claim { side: 1, path: vec![], claim: 0 };
    proved_by(&swapped, &[on_the_right, Case::Close]).rejected(Fault::NotProved);
}

#[test]
fn a_lemma_rule_is_its_claim() {
    let other = associativity().claim("plus $0 0 = $0", &[0]);
    other.accepted();
    let cite =
        |rule, claim| other.with_universes(|it| it.lemmas.rules = vec![(2, 0), (rule, claim)]);
    cite(2, 1).rejected(Fault::NotProved);
    cite(2, 2).rejected(Fault::Reference);
    cite(9, 0).rejected(Fault::Reference);
}

#[test]
fn a_lemma_rule_is_a_rule_of_a_function() {
    let forge = logic("symbol c : nat -> nat; rule c $x --> c $x;").constructor("c", "y");
    let forge = forge.trees(&["0"], &[]).lemma(0, "c $0 = c $0", &[]);
    proved_by(&forge, &[Case::Close]).rejected_at("c", Fault::NotATree);
}

const MAX: &str = "symbol max : nat -> nat -> nat;
    rule max 0 $y --> $y; rule max $x 0 --> $x; rule max (s $x) (s $y) --> s (max $x $y);";

fn maximum(rule: &str) -> Forge {
    let forge = logic(&format!("{MAX} rule {rule};")).trees(&["0"], &["max"]);
    forge.sizes("max", "nat^a -> nat^b -> nat^(max(a, b))")
}

#[test]
fn a_non_linear_lemma_claims_one_of_the_copies() {
    let idempotent = maximum("max $x $x --> $x");
    idempotent.clone().lemma(3, "max $0 $3 = $0 | $3", &[0, 3]).accepted();
    idempotent.clone().lemma(3, "max $0 $0 = $0", &[0]).rejected(Fault::NotProved);
    idempotent.rejected_at("max", Fault::NotLinear);
}

#[test]
fn a_non_linear_lemma_returns_its_only_repeated_variable() {
    maximum("max $x $x --> s $x").lemma(3, "0 = 0", &[]).rejected(Fault::NotLinear);
    let text = "symbol f : nat -> nat -> nat -> nat -> nat; rule f $x $x $y $y --> $x;";
    logic(text).trees(&["0"], &["f"]).lemma(0, "0 = 0", &[]).rejected(Fault::NotLinear);
}

#[test]
fn each_copy_keeps_the_sizes() {
    let text = "symbol f : nat -> nat -> nat; rule f $x $y --> $x; rule f $x $x --> $x;";
    let first = logic(text).trees(&["0"], &["f"]).lemma(1, "f $0 $3 = $0 | $3", &[]);
    first.clone().sizes("f", "nat^a -> nat^b -> nat^(a+b)").accepted();
    first.sizes("f", "nat^a -> nat^b -> nat^a").rejected(Fault::SizeOrder);
}
