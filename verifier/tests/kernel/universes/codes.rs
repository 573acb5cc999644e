//! The calculus, the decoders and their codes, and the levels of types.

use sizecert_certs::*;
use sizecert_verifier::{Fault, Method};

use super::{in_logic, logic, with_levels};
use crate::forge::{Forged, forge};

#[test]
fn a_logic_rests_on_universes_and_sizes() {
    assert_eq!(logic("").methods(), [Method::Sizes, Method::Universes]);
    let restated = with_levels(forge(&in_logic("")).variants());
    assert_eq!(restated.methods(), [Method::Sizes, Method::Universes]);
}

#[test]
fn no_type_of_a_symbol_binds_a_type() {
    logic("symbol all : (A : Set) -> (El A -> Prop) -> Prop;").accepted();
    logic("symbol all : (A : Type) -> (A -> Prop) -> Prop;").rejected(Fault::Polymorphic);
    logic("symbol k : (\\A : Type, nat) unit;").rejected(Fault::Polymorphic);
}

#[test]
fn no_right_side_binds_a_type() {
    logic("symbol f : unit; rule f --> (\\A : Set, tt) o;").accepted();
    logic("symbol f : unit; rule f --> (\\A : Type, tt) nat;").rejected(Fault::Polymorphic);
}

#[test]
fn no_type_that_is_reduced_away_binds_a_type() {
    let retyped = |ty| {
        let old = forge(&in_logic(&format!("symbol k : {ty};")));
        with_levels(old.reworked(Translation::Identity, &in_logic("symbol k : nat;")))
    };
    retyped("(\\A : Set, nat) o").accepted();
    retyped("(\\A : Type, nat) unit").rejected(Fault::Polymorphic);
}

#[test]
fn a_decoder_takes_a_constant_type_to_types() {
    let decoder = |text| forge(text).universes(&["D"], "U 1");
    decoder("symbol U : Type; symbol D : U -> Type;").accepted();
    for text in [
        "symbol U D : Type;",
        "symbol U : Type; symbol D : U -> U;",
        "symbol U : Type; symbol D : U -> U -> Type;",
        "symbol U : Type; symbol D : (U -> U) -> Type;",
        "symbol V U : Type; symbol D : U -> Type; rule U --> V;",
        "symbol V : Type; symbol U : V -> Type; symbol D : U -> Type;",
    ] {
        decoder(text).rejected(Fault::NotAUniverse);
    }
    logic("").with_universes(|it| it.decoders.push(99)).rejected(Fault::Reference);
}

#[test]
fn a_universe_has_one_decoder() {
    let two = forge("symbol U : Type; symbol D E : U -> Type;");
    two.clone().universes(&["D"], "U 1").accepted();
    two.universes(&["D", "E"], "U 1").rejected(Fault::NotAUniverse);
}

#[test]
fn a_rule_of_a_decoder_is_on_a_whole_code_of_its_universe() {
    let decoding = |rule| logic(&format!("symbol c : nat -> Set; rule {rule};"));
    decoding("El (c $n) --> nat").accepted();
    for rule in [
        "El --> \\a : Set, nat",
        "El $a --> nat",
        "El c --> nat",
        "El (c $n $m) --> nat",
        "El (c $n) $m --> nat",
        "El bot --> nat",
    ] {
        decoding(rule).rejected(Fault::NotACode);
    }
    decoding("El (c $n) --> nat; rule c 0 --> o").rejected(Fault::NotACode);
}

#[test]
fn a_code_decodes_to_a_type() {
    logic("symbol c : Set; rule El c --> \\x : nat, nat;").rejected(Fault::Subtyping);
}

#[test]
fn a_universe_is_one_above_its_decoder() {
    let levels = |levels| forge("symbol U : Type; symbol D : U -> Type;").universes(&["D"], levels);
    levels("D 4, U 5").accepted();
    for wrong in ["D 4, U 4", "D 4, U 6", "D 4294967295, U 0"] {
        levels(wrong).rejected(Fault::Level);
    }
}

#[test]
fn a_code_decodes_to_no_higher_level() {
    let decoding = |ty| logic(&format!("symbol c : Set; rule El c --> {ty};"));
    for ty in ["unit", "Prop", "Prop -> Prop", "Set -> unit", "(Set -> unit) -> Prop"] {
        decoding(ty).accepted();
    }
    for ty in ["Set", "Set -> Prop", "(Set -> Prop) -> Prop", "unit -> Set", "(\\x : unit, Set) tt"]
    {
        decoding(ty).rejected(Fault::Level);
    }
}

#[test]
fn a_defined_type_unfolds_to_no_higher_level() {
    let family = logic("symbol T : nat -> Type; rule T --> \\n : nat, Prop;");
    family.clone().levels("T 1").accepted();
    family.rejected(Fault::Level);
    logic("symbol T : nat -> Type; rule T $x --> $x;").rejected(Fault::Level);
}

#[test]
fn other_meanings_of_types_are_refused_beside_universes() {
    let changes: [fn(&mut Extensions); 5] = [
        |it| it.synonyms = true,
        |it| it.opaque = true,
        |it| it.inert = vec![2],
        |it| it.founding = Some(0),
        |it| it.signed = vec![(0, 1)],
    ];
    for change in changes {
        logic("").with_extended(|it| change(&mut it.extensions)).rejected(Fault::Combination);
    }
    logic("symbol f : unit -> unit -> unit; commutative f;").rejected(Fault::Combination);
    let recursive = logic("symbol f : nat -> nat; rule f (s $n) --> f $n;");
    recursive.subterms(&[("f", 0)]).rejected(Fault::Combination);
}
