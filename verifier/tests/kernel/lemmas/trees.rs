//! Tree types, tree functions and their defining rules, and what lemmas change in other checks.

use sizecert_certs::*;
use sizecert_verifier::{Fault, Method};

use super::{ASSOCIATIVITY, arithmetic, associativity};
use crate::forge::{Forge, Forged, at};
use crate::universes::logic;

const LIST: &str = "symbol list : Set -> Type; symbol nil : (a : Set) -> list a;";

fn lists(text: &str, functions: &[&str]) -> Forge {
    logic(&format!("{LIST} {text}")).levels("list 1").trees(&["0", "nil"], functions)
}

#[test]
fn a_lemma_may_match_on_a_function() {
    assert_eq!(associativity().methods(), [Method::Sizes, Method::Universes, Method::Lemmas]);
    associativity().function("plus").rejected_at("plus", Fault::LargePattern);
}

#[test]
fn only_a_lemma_may_match_on_a_function() {
    arithmetic("symbol f : nat -> unit; rule f (s $x) --> tt;", &[]).accepted();
    let other = arithmetic("symbol f : nat -> unit; rule f (plus $x $y) --> tt;", &[]);
    other.rejected_at("f", Fault::LargePattern);
    arithmetic(ASSOCIATIVITY, &[]).rejected_at("plus", Fault::NotStructural);
}

#[test]
fn a_default_is_a_constructor_with_no_shape_and_the_only_one_of_its_type() {
    let defaults = |defaults| logic("symbol k one : nat;").function("k").trees(defaults, &[]);
    defaults(&["0"]).accepted();
    for wrong in [&["s"][..], &["k"], &["tt"], &["bot"], &["nat"], &["0", "one"]] {
        defaults(wrong).rejected(Fault::NotATree);
    }
    logic("").trees(&["0"], &["0"]).rejected(Fault::NotATree);
    logic("").with_universes(|it| it.lemmas.defaults.push(99)).rejected(Fault::Reference);
}

#[test]
fn a_universe_is_no_tree_type() {
    let forge = logic("symbol U : Type; symbol u : U; symbol D : U -> Type;");
    forge.clone().levels("U 1").trees(&["u"], &[]).accepted();
    let decoded = forge.universes(&["Prf", "El", "D"], "Prop 1, El 1, Set 2, U 1");
    decoded.constructor("u", "").trees(&["u"], &[]).rejected_at("u", Fault::NotATree);
}

#[test]
fn a_constructor_takes_codes_and_then_shapes() {
    let cons = |ty| lists(&format!("symbol cons : {ty};"), &[]);
    cons("(a : Set) -> El a -> nat -> list a -> list a").accepted();
    for ty in [
        "(a : Set) -> unit -> list a",
        "(a : Set) -> (nat -> list a) -> list a",
        "(a : Set) -> El o -> list a",
        "nat -> (a : Set) -> list a",
        "nat -> list o",
        "(a : Set) -> Prop -> list a",
    ] {
        cons(ty).rejected_at("cons", Fault::NotATree);
    }
}

#[test]
fn a_constructor_returns_its_type_at_each_code_once() {
    let pair = |ty| {
        let text = format!("symbol P : Set -> Set -> Type; symbol p : {ty};");
        logic(&text).levels("P 1").trees(&["p"], &[])
    };
    pair("(a b : Set) -> P b a").accepted();
    pair("(a : Set) -> P a a").rejected(Fault::NotATree);
    pair("(a b : Set) -> P a a").rejected(Fault::NotATree);
}

#[test]
fn a_function_takes_codes_and_shapes_to_a_tree() {
    let function = |ty| lists(&format!("symbol f : {ty};"), &["f"]).function("f");
    function("(a : Set) -> list a -> El a -> nat").accepted();
    for ty in ["(a : Set) -> list a -> El a", "nat -> unit", "(nat -> nat) -> nat", "nat -> Prop"] {
        function(ty).rejected_at("f", Fault::NotATree);
    }
}

#[test]
fn a_shape_is_no_index() {
    let indexed = |index| {
        let text = format!(
            "symbol V : {index} -> Type; symbol f : (i : {index}) -> V i -> nat;
             symbol v : (i : {index}) -> V i;"
        );
        logic(&text).levels("V 1").function("f").trees(&["0", "v"], &["f"])
    };
    indexed("Set").accepted();
    indexed("nat").rejected_at("f", Fault::NotATree);
}

#[test]
fn the_codes_of_a_matched_function_are_forced() {
    let size = lists("symbol size : (a : Set) -> list a -> nat;", &["size"]);
    size.clone().function("size").accepted();
    size.constructor("size", "yy").rejected_at("size", Fault::NotATree);
}

#[test]
fn a_matched_function_may_return_a_code_twice() {
    let text = "symbol P : Set -> Set -> Type; symbol p : (a b : Set) -> P a b;
        symbol f : (a : Set) -> P a a;";
    let with = |functions| logic(text).levels("P 1").trees(&["p"], functions);
    with(&["f"]).accepted();
    with(&[]).rejected_at("f", Fault::NotATree);
}

#[test]
fn each_function_is_listed_once() {
    arithmetic("", &["plus"]).rejected(Fault::NotATree);
    logic("").with_universes(|it| it.lemmas.functions.push(99)).rejected(Fault::Reference);
}

#[test]
fn a_rule_of_a_function_is_between_well_sorted_tree_terms() {
    let rule = |rule| {
        let text =
            format!("symbol k : nat; symbol f : (a : Set) -> list a -> nat -> nat; rule {rule};");
        lists(&text, &["f"]).function("k")
    };
    rule("f $a (nil $b) --> s").accepted();
    for wrong in [
        "f $a $l $n --> k",
        "f $a $l $n --> (\\m : nat, m) $n",
        "f $a $l $n --> $l",
        "f $a $l $n --> nil $a",
        "f $a $l $n --> s",
        "f o $l $n --> $n",
    ] {
        rule(wrong).rejected_at("f", Fault::NotATree);
    }
}

#[test]
fn a_defining_rule_calls_only_earlier_functions() {
    let text = "symbol f g : nat -> nat; rule f $x --> g $x; rule g $x --> 0;";
    arithmetic(text, &["g", "f"]).accepted();
    arithmetic(text, &["f", "g"]).rejected_at("f", Fault::NotStructural);
}

#[test]
fn a_defining_rule_recurs_on_subterms_one_of_them_proper() {
    let call = |call| {
        let text = format!("symbol f : nat^a -> nat -> nat; rule f (s $x) $y --> {call};");
        arithmetic(&text, &["f"])
    };
    call("s (f $x $y)").accepted();
    for wrong in ["f (s $x) $y", "f $x (s $y)", "f $x $x", "s (f $x 0)"] {
        call(wrong).rejected_at("f", Fault::NotStructural);
    }
}

#[test]
fn the_join_of_a_function_uses_no_lemma() {
    let text = format!(
        "{ASSOCIATIVITY} symbol f : nat -> nat;
         rule f $x --> plus (plus $x $x) $x; rule f $x --> plus $x (plus $x $x);"
    );
    let with = |functions| {
        arithmetic(&text, functions).lemma(2, "plus (plus $0 $1) $2 = plus $0 (plus $1 $2)", &[0])
    };
    with(&[]).accepted();
    let by_lemma = |proof: &mut Termination| proof.joins[0].steps = vec![at("l", Rewrite::Rule(2))];
    with(&["f"]).with_proof(by_lemma).rejected_at("f", Fault::NotJoined);
    let by_definition = "symbol f : nat -> nat; rule f $x --> plus 0 $x; rule f $x --> $x;";
    arithmetic(by_definition, &["f"]).accepted();
}

#[test]
fn a_default_has_size_0() {
    let sized = |forge: Forge| forge.sizes("0", "nat^1");
    sized(logic("")).accepted();
    sized(logic("").trees(&["0"], &[])).rejected(Fault::UniverseSize);
}

#[test]
fn a_default_has_size_0_in_each_component_and_each_part_of_a_maximum() {
    let sized = |size| logic("").trees(&["0"], &[]).sizes("0", size);
    sized("nat^0 | nat^0").accepted();
    sized("nat^0 | nat^1").rejected(Fault::UniverseSize);
    let beside_0 = |proof: &mut Termination| {
        let Size::Max(parts) = &mut proof.layers[0].symbols[1].sigma[0] else { unreachable!() };
        parts.push(vec![]);
    };
    sized("nat^0").with_proof(beside_0).accepted();
    sized("nat^1").with_proof(beside_0).rejected(Fault::UniverseSize);
}

#[test]
fn a_stuck_argument_of_a_large_call_may_be_any_tree() {
    let call = |result| {
        logic(&format!("symbol k : nat; symbol f : nat -> {result}; rule f 0 --> f k;"))
            .function("k")
            .unify()
    };
    call("nat").accepted();
    call("unit").trees(&["0"], &[]).accepted();
    call("nat").trees(&["0"], &[]).rejected(Fault::CallCycle);
    let on_a_constructor = logic("symbol f : nat -> nat; rule f 0 --> f (s 0);");
    on_a_constructor.trees(&["0"], &[]).unify().accepted();
}
