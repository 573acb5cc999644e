//! Conditional rules, unravelled for YES, with the traps of `tests/cases/conditions/looping`.

use std::path::Path;

use sizecert_certs::*;
use sizecert_syntax::{ReadError, ReadOptions, read_bytes};
use sizecert_verifier::{Fault, Method};

use crate::forge::{Forge, Forged, case, case_text, nat, term};

const STAGE: &str = "symbol H : nat -> nat;";

fn conditional() -> Forge {
    nat("symbol f : nat -> nat; rule f $x --> $y | $x --> s $y;")
}

fn trap(name: &str) -> Forge {
    case(&format!("conditions/looping/{name}"))
}

/// With another stage, and the same new rules.
fn with_stage(stage: &str) -> Certificate {
    conditional().unravelled(STAGE, &["H"]).with_reworking(|reworking| {
        reworking.translation = Translation::Unravel(vec![term(&mut reworking.statement, stage)]);
    })
}

#[test]
fn a_conditional_rule_is_unravelled_before_anything_else() {
    let unravelled = conditional().unravelled(STAGE, &["H"]);
    assert_eq!(unravelled.methods(), [Method::Sizes, Method::Conditions]);
    let unconditional = "symbol f : nat -> nat; rule f $x --> 0";
    let guarded = nat(&format!("{unconditional} | f $x --> 0;"));
    guarded.rejected(Fault::ConditionalRule);
    guarded.variants().rejected(Fault::ConditionalRule);
}

#[test]
fn each_condition_has_one_stage() {
    let two = nat("symbol f : nat -> nat; rule f $x --> $z | $x --> s $y | $y --> s $z;");
    let stages = |stages| two.clone().unravelled("symbol H K : nat -> nat;", stages);
    stages(&["H", "K"]).accepted();
    stages(&["H"]).rejected(Fault::Count);
    stages(&["H", "K", "K"]).rejected(Fault::Count);
    let unlisted = |it: &mut Reworking| it.translation = Translation::Unravel(vec![u32::MAX; 2]);
    stages(&["H", "K"]).with_reworking(unlisted).rejected(Fault::Reference);
}

#[test]
fn a_stage_has_no_loose_index_and_no_hole() {
    with_stage("H").accepted();
    with_stage("H #0").rejected(Fault::RuleScope);
    with_stage("H ?").rejected(Fault::RuleScope);
}

#[test]
fn a_stage_keeps_the_variables_that_are_used_later() {
    let forge = nat("symbol f : nat -> nat; rule f $x --> $x | 0 --> 0;");
    forge.clone().unravelled("symbol H : nat -> nat -> nat;", &["H $0"]).accepted();
    forge.unravelled(STAGE, &["H"]).rejected(Fault::Reference);
}

#[test]
fn conditions_need_plain_matching() {
    conditional().higher_order().unravelled(STAGE, &["H"]).rejected(Fault::ConditionalRule);
}

#[test]
fn the_conditions_are_a_well_scoped_list_of_pairs() {
    let with_list = |list| {
        conditional().unravelled(STAGE, &["H"]).with(|certificate| {
            let list = term(&mut certificate.statement, list);
            certificate.statement.rules[0].firing = Firing::Conditional(list);
        })
    };
    with_list("Type $0 (s $1)").accepted();
    for list in ["Type", "Type $0 (s $1) 0", "0 $0 (s $1)"] {
        with_list(list).rejected(Fault::ConditionalRule);
    }
    for list in ["Type #0 (s $1)", "Type $2 (s $1)", "Type ? (s $1)"] {
        with_list(list).rejected(Fault::RuleScope);
    }
}

#[test]
fn condition_call() {
    trap("condition-call").unravelled(STAGE, &["H"]).unify().rejected_at("f", Fault::CallCycle);
}

#[test]
fn condition_join() {
    let text = case_text("conditions/looping/condition-join.trs");
    let read = read_bytes(Path::new("join.trs"), text.as_bytes(), &ReadOptions::default());
    assert!(matches!(read, Err(ReadError::Unsupported { .. })));
}

#[test]
fn condition_later_call() {
    let trap = trap("condition-later-call").unravelled("symbol H K : nat -> nat;", &["H", "K"]);
    let trap = trap.sizes("f", "nat^a -> nat").sizes("H", "nat^a -> nat");
    trap.clone().sizes("g", "nat^a -> nat^a").rejected_at("g", Fault::SizeOrder);
    trap.sizes("g", "nat^a -> nat^(a+2)").rejected_at("f", Fault::CallGrows);
}

#[test]
fn condition_open_term() {
    let trap =
        trap("condition-open-term").unravelled("symbol H : void -> bool -> bool;", &["H $0"]);
    trap.unify().rejected(Fault::CallCycle);
}

/// A variable that the left side lacks has no occurrence to cite.
#[test]
fn condition_unbound() {
    trap("condition-unbound").unravelled(STAGE, &["H"]).rejected_at("H", Fault::Reference);
}

#[test]
fn condition_upper_bound() {
    let trap =
        trap("condition-upper-bound").unravelled("symbol H : nat -> bool -> nat;", &["H $0"]);
    let trap = trap.sizes("le", "nat^a -> nat -> bool").sizes("c", "nat^1");
    let trap = trap.sizes("f", "nat^a -> nat").sizes("g", "nat^a -> nat");
    trap.sizes("H", "nat^a -> bool -> nat").rejected(Fault::CallCycle);
}

#[test]
fn pair_evaluated_twice() {
    let trap = trap("pair-evaluated-twice")
        .sizes("pair", "list^a -> list^b -> blist^(a+b)")
        .sizes("fst", "blist^a -> list^a")
        .sizes("snd", "blist^a -> list^a")
        .sizes("split", "list^a -> blist^a")
        .sizes("append", "list^a -> list^b -> list^(a+b)")
        .sizes("f", "list^a -> list");
    trap.rejected_at("f", Fault::CallGrows);
}
