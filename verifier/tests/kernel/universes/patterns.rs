//! Left sides, and the conclusion of a rule's derivation.

use sizecert_certs::*;
use sizecert_verifier::Fault;

use super::logic;
use crate::forge::{Forge, Forged, push};

/// A rule of `f`, which takes these arguments.
fn rule(ty: &str, rule: &str) -> Forge {
    logic(&format!("symbol k : nat; symbol u : unit; symbol f : {ty}; rule {rule};"))
        .function("k")
        .function("u")
}

#[test]
fn a_left_side_is_linear() {
    let ty = "unit -> unit -> unit";
    rule(ty, "f $x $y --> tt").accepted();
    rule(ty, "f $x $x --> tt").rejected(Fault::NotLinear);
    rule(ty, "f $x $x --> $x").rejected(Fault::NotLinear);
}

#[test]
fn a_small_head_matches_anything_at_level_0() {
    rule("unit -> unit", "f u --> tt").accepted();
    rule("(Set -> unit) -> unit", "f (\\a : Set, tt) --> tt").accepted();
    let through_a_constant =
        "symbol w : Prop -> unit; symbol f : unit -> unit; rule f (w bot) --> tt;";
    logic(through_a_constant).function("w").accepted();
    logic(through_a_constant).rejected(Fault::LargePattern);
}

#[test]
fn a_large_head_matches_nothing_at_level_0() {
    rule("unit -> nat", "f $x --> 0").accepted();
    rule("unit -> nat", "f tt --> 0").rejected(Fault::LargePattern);
    rule("unit -> Type", "f tt --> unit").rejected(Fault::LargePattern);
}

#[test]
fn above_level_0_a_pattern_is_a_variable_or_a_whole_constructor() {
    for result in ["unit", "nat"] {
        let matching = |ty, pattern| {
            let value = if result == "nat" { "0" } else { "tt" };
            rule(&format!("({ty}) -> {result}"), &format!("f ({pattern}) --> {value}"))
        };
        matching("nat", "s (s $n)").accepted();
        for (ty, pattern) in [
            ("nat", "k"),
            ("nat", "s k"),
            ("nat", "s"),
            ("nat", "tt"),
            ("Prop", "bot"),
            ("nat -> nat", "s"),
            ("nat -> nat", "\\x : nat, 0"),
            ("nat -> nat", "\\x : nat, $g x"),
        ] {
            matching(ty, pattern).rejected(Fault::LargePattern);
        }
    }
}

#[test]
fn only_a_free_pattern_is_skipped() {
    let skip = |proof: &mut Termination| {
        proof.rules[0].arguments[0] = push(&mut proof.accesses, Access::Skip);
    };
    rule("unit -> unit", "f u --> tt").with_proof(skip).accepted();
    rule("nat -> unit", "f k --> tt").with_proof(skip).rejected(Fault::LargePattern);
    rule("unit -> nat", "f u --> 0").with_proof(skip).rejected(Fault::LargePattern);
}

#[test]
fn the_expected_type_may_be_reduced_first() {
    logic("symbol n : Set; rule El n --> nat; symbol f : El n -> nat; rule f (s $x) --> $x;")
        .accepted();
}

#[test]
fn a_free_pattern_is_not_reduced_or_given_a_chosen_type() {
    rule("unit -> unit", "f ($g tt) --> tt").rejected(Fault::UntypedAccess);
}

#[test]
fn under_a_binder_a_pattern_constructs_only_from_level_0() {
    let under_binder = |field| {
        logic(&format!(
            "symbol D : Type; symbol d : {field} -> (unit -> unit) -> D;
             symbol f : (unit -> D) -> unit; rule f (\\x : unit, d _ $g) --> $g tt;"
        ))
    };
    under_binder("unit").accepted();
    under_binder("Prop").rejected(Fault::NotComputable);
}

#[test]
fn the_index_stands_for_a_forced_argument() {
    let text = "symbol D : Set -> Type; symbol d : (a : Set) -> El a -> D a;
        symbol f : (a : Set) -> D a -> El a; rule f $a (d $b $x) --> $x;";
    let with_no_equation = |universes: &mut Universes| universes.inferences[0].clear();
    logic(text).levels("D 1").with_universes(with_no_equation).accepted();
}

#[test]
fn only_a_constructor_has_forced_arguments() {
    let text = "symbol D E : unit -> Type; symbol d : (u : unit) -> E u -> D u;
        symbol f : (u : unit) -> D u -> E u; rule f $u (d $v $x) --> $x;";
    logic(text).accepted();
    logic(text).function("d").rejected(Fault::Subtyping);
}

#[test]
fn each_rule_has_its_inferences_and_no_untyped_equation() {
    let forge = rule("nat -> nat", "f (s $x) --> $x");
    forge.with_universes(|it| it.inferences.truncate(2)).rejected(Fault::Reference);
    forge.with_proof(|it| it.rules[0].equations.push(Equation::Flip(0))).rejected(Fault::Inference);
}

#[test]
fn the_derivation_types_the_right_side_at_the_result() {
    rule("nat -> nat", "f $x --> tt").rejected(Fault::Subtyping);
    let two = rule("nat -> nat", "f 0 --> 0; rule f (s $x) --> $x");
    let borrow = |proof: &mut Termination| proof.rules[1].steps = proof.rules[0].steps.clone();
    two.with_proof(borrow).rejected(Fault::Conclusion);
}

#[test]
fn a_short_rule_may_be_contracted_if_its_domains_have_a_sort() {
    let short = rule("nat -> unit -> nat", "f --> \\x : nat, \\y : unit, 0");
    short.accepted();
    short.clone().contract().accepted();
    for step in [0, 1] {
        let unsorted = |proof: &mut Termination| proof.rules[0].steps[step] = Step::Type;
        short.clone().contract().with_proof(unsorted).rejected(Fault::Conclusion);
    }
    let whole = rule("nat", "f --> (\\x : nat, 0) 0");
    whole.contract().rejected(Fault::Conclusion);
}

#[test]
fn a_call_in_a_contracted_domain_counts() {
    let short = rule("nat -> nat", "f --> \\x : (\\y : nat, nat) (f 0), 0");
    short.contract().rejected(Fault::CallCycle);
}
