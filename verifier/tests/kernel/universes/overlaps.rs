//! Two rules of a large head agree where both match.

use sizecert_certs::*;
use sizecert_verifier::Fault;

use super::logic;
use crate::forge::{Forge, Forged, at};

fn steps(forge: &Forge, steps: &[Reduction]) -> Certificate {
    forge.with_proof(|proof| proof.joins[0].steps = steps.to_vec())
}

fn addition() -> Forge {
    logic(
        "symbol plus : nat^a -> nat^b -> nat; measure plus : a + b;
         rule plus (s $x) $y --> s (plus $x $y); rule plus $x (s $y) --> s (plus $x $y);",
    )
}

#[test]
fn only_a_small_head_may_choose() {
    let choice = |ty| {
        logic(&format!("symbol f : {ty} -> {ty} -> {ty}; rule f $x _ --> $x; rule f _ $y --> $y;"))
    };
    choice("unit").accepted();
    choice("nat").rejected(Fault::NotJoined);
    choice("Prop").rejected(Fault::NotJoined);
}

#[test]
fn a_short_rule_overlaps_with_a_long_one() {
    let short =
        |right| logic(&format!("symbol f : nat -> nat; rule f --> s; rule f 0 --> {right};"));
    short("s 0").accepted();
    short("0").rejected(Fault::NotJoined);
}

#[test]
fn each_pair_is_compared() {
    let three =
        logic("symbol f : nat -> nat; rule f 0 --> 0; rule f (s _) --> 0; rule f 0 --> s 0;");
    three.rejected(Fault::NotJoined);
}

#[test]
fn both_sides_take_steps() {
    addition().accepted();
    steps(&addition(), &[at("lr", Rewrite::Rule(1))]).rejected(Fault::NotJoined);
    steps(&addition(), &[at("", Rewrite::Rule(1))]).rejected(Fault::Path);
    addition().with_proof(|proof| proof.joins.clear()).rejected(Fault::NotJoined);
}

#[test]
fn only_the_domains_of_abstractions_may_differ() {
    let functions = "symbol f : nat -> nat; symbol k : (nat -> nat) -> nat;
        rule f _ --> k (\\x : nat, x); rule f _ --> k (\\x : (\\u : unit, nat) tt, x);";
    logic(functions).function("k").accepted();
    let products = "symbol T : Type; rule T --> nat -> unit; rule T --> unit -> unit;";
    logic(products).rejected(Fault::NotJoined);
}

#[test]
fn a_forced_variable_is_its_index() {
    let forge = logic(
        "symbol D : nat -> Type; symbol d : (n : nat) -> D n; symbol f : (n : nat) -> D n -> nat;
         rule f $n _ --> $n; rule f _ (d $m) --> $m;",
    );
    let forge = forge.levels("D 1");
    forge.accepted();
    steps(&forge, &[at("l", Rewrite::Equation(0))]).rejected(Fault::NotARedex);
    steps(&forge, &[at("r", Rewrite::Equation(1))]).rejected(Fault::Reference);
}

#[test]
fn a_forced_constructor_is_not_replaced() {
    let forge = logic(
        "symbol D : nat -> Type; symbol d : (n : nat) -> D n; symbol f : (n : nat) -> D n -> nat;
         rule f $n _ --> $n; rule f _ (d 0) --> 0;",
    );
    steps(&forge.levels("D 1"), &[at("r", Rewrite::Equation(0))]).rejected(Fault::NotARedex);
}
