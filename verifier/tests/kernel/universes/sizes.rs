//! Sizes and calls, where they differ from those without universes.

use sizecert_certs::*;
use sizecert_verifier::Fault;

use super::logic;
use crate::forge::{Forge, Forged};

fn recursion() -> Forge {
    logic("symbol f : nat^a -> nat^a; rule f (s $n) --> f $n;")
}

/// `f` is the last symbol of the layer.
fn with_f(change: impl FnOnce(&mut SizedSymbol)) -> Certificate {
    recursion().with_proof(|proof| change(proof.layers[0].symbols.last_mut().unwrap()))
}

#[test]
fn no_rule_is_exempt() {
    recursion().accepted();
    with_f(|f| f.exempt = vec![0]).rejected(Fault::UniverseSize);
}

#[test]
fn no_layer_subtracts() {
    let less = Size::Minus(Size::variable(0).parts().unwrap().0.to_vec(), 1);
    with_f(|f| f.sizes[1] = less).rejected(Fault::UniverseSize);
}

#[test]
fn a_layer_may_list_a_symbol_whose_rule_has_no_slot() {
    logic("symbol f : Prop; rule f --> bot;").sizes("f", "Prop").accepted();
}

#[test]
fn a_code_is_called_and_a_decoder_is_not() {
    let code =
        |call| logic(&format!("symbol c : nat^a -> Prop; rule Prf (c (s $n)) --> Prf (c {call});"));
    code("$n").accepted();
    code("(s $n)").rejected(Fault::CallCycle);
}

#[test]
fn an_argument_that_a_use_leaves_out_has_no_size() {
    let using = |call| {
        logic(&format!(
            "symbol f : nat^a -> nat; symbol at : (nat -> nat) -> nat;
             rule f (s $n) --> {call};"
        ))
        .function("at")
    };
    using("at (\\m : nat, f $n)").accepted();
    using("at f").rejected(Fault::CallGrows);
    let unlisted = using("f $n").with_proof(|proof| {
        let steps = &mut proof.rules[0].steps;
        let Some(Step::Symbol { symbol, arguments }) = steps.pop() else { unreachable!() };
        steps.push(Step::Symbol { symbol, arguments: vec![] });
        steps.push(Step::Apply { function: 1, argument: arguments[0] });
    });
    unlisted.rejected(Fault::SizeOrder);
}

#[test]
fn only_the_data_at_the_end_of_a_type_has_a_slot() {
    let slots = |ty| {
        let proof = logic(&format!("symbol f : {ty};")).function("f").sizes("f", "nat").proof();
        proof.accepted();
        let f = proof.last_statement().symbols.len() as SymbolId - 1;
        let listed = &proof.proof.termination().unwrap().layers[0].symbols;
        listed.iter().find(|sized| sized.symbol == f).unwrap().sizes.len()
    };
    assert_eq!(slots("nat -> nat"), 2);
    assert_eq!(slots("(nat -> nat) -> nat"), 2);
    assert_eq!(slots("Prop -> Set"), 0);
    assert_eq!(slots("(\\u : unit, nat) tt -> nat"), 1);
}

#[test]
fn a_type_in_a_right_side_has_no_size() {
    let bound = logic("symbol f : nat^a -> nat; rule f (s $n) --> (\\m : nat, f m) $n;");
    bound.rejected(Fault::CallGrows);
}
