//! The files of `tests/cases/universes/looping` that have a lemma.

use sizecert_certs::*;
use sizecert_verifier::Fault;

use crate::forge::{Forge, Forged};
use crate::universes::trap;

fn proved_by(forge: &Forge, proof: &[Case]) -> Certificate {
    forge.with_universes(|it| it.lemmas.claims[0].proof = proof.to_vec())
}

/// `plus` is matched, and its associativity is the rule 2.
fn addition(name: &str) -> Forge {
    trap(name)
        .universes(&[], "Nat 1")
        .trees(&["z"], &["plus"])
        .constructor("plus", "yy")
        .sizes("plus", "Nat^a -> Nat^b -> Nat^(a+b+1)")
        .lemma(2, "plus (plus $0 $1) $2 = plus $0 (plus $1 $2)", &[0])
}

#[test]
fn empty_split() {
    let trap = trap("empty-split").universes(&["El"], "Set 1, Bool 1").trees(&["true"], &["id"]);
    let trap = trap.lemma(2, "id $1 $2 = true", &[]);
    for variable in [0, 1] {
        proved_by(&trap, &[Case::Split(variable)]).rejected(Fault::NotProved);
    }
}

#[test]
fn function_argument() {
    let trap = trap("function-argument").universes(&[], "D 1").function("k");
    let trap = trap.constructor("wrap", "yy").trees(&["u"], &["wrap", "seq", "app"]);
    trap.rejected_at("wrap", Fault::NotATree);
}

#[test]
fn late_constructor() {
    let trap = trap("late-constructor").universes(&[], "Bool 1, D 1").constructor("id", "y");
    let trap = trap.trees(&["true", "a"], &["id", "f"]).lemma(2, "f (id $0) = true", &[0]);
    trap.rejected(Fault::NotProved);
    // Without the role of a constructor, `b` has no case, and no rule may match on it.
    trap.function("b").rejected_at("id", Fault::NotATree);
}

#[test]
fn no_base_case() {
    let trap = trap("no-base-case").universes(&[], "Bool 1, S 1").constructor("w", "y");
    let with =
        |defaults| trap.clone().trees(defaults, &["w", "f"]).lemma(3, "f (w $0) $1 = true", &[0]);
    with(&["true"]).rejected_at("w", Fault::NotATree);
    with(&["true", "more"]).rejected_at("more", Fault::NotATree);
    with(&["true", "k"]).lemma(4, "f $0 (w $1) = false", &[1]).rejected(Fault::NotProved);
}

#[test]
fn self_proving_lemma() {
    let trap = trap("self-proving-lemma").universes(&[], "Bool 1").constructor("not", "y");
    let trap = trap.trees(&["true"], &["not"]).lemma(2, "not (not $0) = true", &[0]);
    trap.rejected(Fault::NotProved);
    let by_claim = |claim| Case::Claim { side: 0, path: vec![], claim };
    let by_itself = Case::Rule { side: 0, path: vec![], rule: 2 };
    proved_by(&trap, &[by_itself, Case::Close]).rejected(Fault::NotProved);
    proved_by(&trap, &[by_claim(0), Case::Close]).rejected(Fault::NotProved);
    let twice = trap.claim("not (not $0) = true", &[]);
    proved_by(&twice, &[by_claim(1), Case::Close]).rejected(Fault::Reference);
}

#[test]
fn split_through_plus() {
    // The walk gives `$5 = plus a b`, and then `plus a b = plus a b` and `plus c d = plus a b`.
    let trap = addition("split-through-plus").infer(5, Inference::Split(2, 0));
    trap.rejected_at("cast", Fault::Inference);
}

#[test]
fn stuck_call() {
    let trap = trap("stuck-call").universes(&[], "Bool 1").function("k").constructor("or", "yy");
    let trap = trap.trees(&["true"], &["or", "g"]).lemma(4, "g (or $0 $1) = true", &[0, 1]);
    trap.clone().unify().rejected_at("T", Fault::CallCycle);
    let trap = trap.sizes("true", "Bool^1").sizes("false", "Bool^1").sizes("k", "Bool^0");
    let trap = trap.sizes("or", "Bool^a -> Bool^b -> Bool^(a+b+1)").sizes("g", "Bool^a -> Bool^a");
    trap.sizes("T", "Bool^a -> Type").rejected(Fault::UniverseSize);
}

#[test]
fn true_lemmas_cycle() {
    let trap = addition("true-lemmas-cycle").levels("T 1").function("k");
    let trap = trap.lemma(3, "plus $0 (plus $1 $2) = plus (plus $0 $1) $2", &[0]);
    trap.rejected_at("plus", Fault::CallGrows);
}

#[test]
fn variant_as_rule() {
    let with_levels = |trap: Forge| trap.universes(&[], "Bool 1").trees(&["true"], &["or"]);
    let lemma = with_levels(trap("variant-as-rule")).lemma(2, "or $0 $3 = $0 | $3", &[0]);
    lemma.rejected_at("in", Fault::Subtyping);
    let variants = with_levels(trap("variant-as-rule").variants());
    variants.lemma(2, "or $0 $1 = $0", &[0]).rejected(Fault::NotProved);
}
