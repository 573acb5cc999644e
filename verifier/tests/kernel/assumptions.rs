//! What stays checked when confluence or subject reduction is assumed.

use sizecert_certs::*;
use sizecert_verifier::Fault;

use crate::forge::{Forge, Forged, case, nat};

fn assuming_all(forge: Forge) -> Forge {
    forge.assume(Assumption::Confluence).assume(Assumption::SubjectReduction)
}

#[test]
fn a_type_level_rule_that_repeats_a_type_argument_overlaps_no_other() {
    let rules = |rules| {
        let symbols = "symbol U : Type; symbol box : Type -> U; symbol none : U;
            symbol G : U -> U -> Type -> Type;";
        assuming_all(nat(&format!("{symbols} {rules}")))
    };
    rules("rule G (box $A) _ $A --> $A; rule G none _ $A --> $A;").accepted();
    rules("rule G $x $x $A --> $A; rule G _ none $A --> $A;").accepted();
    rules("rule G (box $A) _ $A --> $A; rule G _ none $A --> $A;").rejected(Fault::Unsafe);
    let by_a_step = "rule G (box $A) _ $A --> $A; rule G none _ $A --> $A; rule box _ --> none;";
    rules(by_a_step).rejected(Fault::Unsafe);
}

#[test]
fn a_rule_between_objects_may_repeat_a_type_argument_and_overlap() {
    nat("symbol U : Type; symbol box : Type -> U; symbol g : U -> Type -> nat;
        rule g (box $A) $A --> 0; rule g _ $A --> 0;")
    .accepted();
}

#[test]
fn twin_type_rules() {
    assuming_all(case("faults/wrong/twin-type-rules")).rejected_at("G", Fault::Unsafe);
}

#[test]
fn copies_that_lose_their_domains_give_no_equation() {
    let copies = |ty: &str, more| {
        let (first, second) = (ty.replace('#', "i"), ty.replace('#', "j"));
        assuming_all(nat(&format!(
            "symbol P : nat -> Type; {more}
             symbol f : (i j : nat) -> ({first}) -> ({second}) -> P i -> P j;
             rule f $i $j $g $g $x --> $x;"
        )))
    };
    let type_level = "symbol T : Type; rule T --> nat;";
    copies("P # -> nat", type_level).accepted();
    copies("P # -> nat", "").higher_order().accepted();
    copies("P #", type_level).higher_order().accepted();
    copies("P # -> nat", type_level).higher_order().rejected(Fault::Subtyping);
}

#[test]
fn repeated_variable_hole() {
    assuming_all(case("faults/wrong/repeated-variable-hole")).rejected_at("pass", Fault::Subtyping);
}

#[test]
fn injectivity_is_assumed_only_if_no_type_level_rule_passes_on_a_type() {
    let splitting = |definition| {
        assuming_all(nat(&format!(
            "{definition} symbol k : nat -> nat; rule k $n --> 0;
             symbol vec : nat -> Type; symbol one : vec (k (s 0));
             symbol f : vec (k 0) -> nat; rule f one --> 0;"
        )))
    };
    splitting("symbol T : Type; rule T --> nat;").accepted();
    splitting("symbol T : Type -> Type; rule T $A --> nat;").rejected(Fault::NotInjective);
    splitting("symbol T : Type; rule T --> (A : Type) -> A;").rejected(Fault::NotInjective);
}

#[test]
fn false_injectivity_polymorphic() {
    let trap = assuming_all(case("faults/forged/false-injectivity-polymorphic"));
    trap.rejected_at("shrink", Fault::NotInjective);
}
