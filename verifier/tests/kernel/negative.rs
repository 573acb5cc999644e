//! Negative occurrences and their founding layer, with the traps of `tests/cases/power/looping`.

use sizecert_certs::*;
use sizecert_verifier::{Fault, Method};

use crate::forge::{Forge, Forged, case, forge};

const LAM: &str = "(o^b -> o^c) -> o^(b+c+1)";

fn terms(text: &str) -> Forge {
    let symbols = "symbol i o : Type; symbol lam : (o -> o) -> o; symbol e : o;";
    forge(&format!("{symbols} {text}")).sizes("lam", LAM)
}

fn applying() -> Forge {
    terms("symbol f : o -> o; rule f (lam $g) --> $g e;").founding()
}

fn trap(name: &str) -> Forge {
    case(&format!("power/looping/negative-{name}")).founding().sizes("lam", LAM)
}

#[test]
fn a_function_in_a_pattern_takes_arguments_of_size_0() {
    assert_eq!(applying().methods(), [Method::Sizes, Method::Negative]);
    applying().sizes("e", "o^1").rejected(Fault::SizeOrder);
    terms("").rejected(Fault::NotPositive);
}

#[test]
fn the_founding_layer_is_one_of_the_layers() {
    applying().with_extended(|it| it.extensions.founding = Some(1)).rejected(Fault::Reference);
    applying().with_extended(|it| it.extensions.signed = vec![(0, 0)]).rejected(Fault::Combination);
}

#[test]
fn there_is_no_type_level_rule() {
    terms("symbol T : Type; rule T --> i;").founding().rejected(Fault::Combination);
}

#[test]
fn the_founding_layer_lists_every_symbol_in_one_dimension_with_no_subtraction() {
    let omit = |proof: &mut Termination| drop(proof.layers[0].symbols.pop());
    applying().with_proof(omit).rejected(Fault::NotFounded);
    applying().sizes("e", "o^0 | o^0").rejected(Fault::NotFounded);
    terms("").founding().sizes("lam", &format!("{LAM} | {LAM}")).rejected(Fault::NotFounded);
    applying().sizes("f", "o^a -> o").accepted();
    let subtract = |proof: &mut Termination| {
        let f = proof.layers[0].symbols.last_mut().unwrap();
        f.sizes[1] = Size::Minus(vec![vec![]], 1);
    };
    applying().with_proof(subtract).rejected(Fault::NotFounded);
}

#[test]
fn each_occurrence_is_bounded_by_sigma() {
    for lam in ["(o -> o^c) -> o^(c+1)", "(o^b -> o) -> o^(b+1)", "(o^b -> o^c) -> o^(b+1)"] {
        terms("").founding().sizes("lam", lam).rejected(Fault::NotFounded);
    }
    terms("").founding().sizes("lam", "(o^b -> o^c) -> o^(max(b+1, c))").accepted();
}

#[test]
fn the_result_may_be_above_sigma() {
    let unbounded = |proof: &mut Termination| proof.layers[0].symbols[2].sizes[2] = Size::Infinity;
    terms("").founding().with_proof(unbounded).accepted();
}

#[test]
fn only_accessible_arguments_of_that_rank_are_bounded() {
    let other = terms("symbol k : o -> i -> o; symbol next : i -> i;").founding();
    other.clone().sizes("k", "o^a -> i -> o^a").sizes("next", "i -> i").accepted();
    other.constructor("k", "ny").sizes("k", "o -> i -> o^0").accepted();
}

#[test]
fn each_occurrence_has_a_slot() {
    let in_a_kind = terms("symbol k : ((o -> Type) -> i) -> o;").founding();
    in_a_kind.clone().constructor("k", "n").accepted();
    in_a_kind.rejected_at("k", Fault::NotFounded);
}

#[test]
fn no_other_layer_gives_a_negative_occurrence_a_size() {
    let second = |lam| applying().next_layer().sizes("lam", lam);
    second("(o -> o^c) -> o^(c+1)").accepted();
    second(LAM).rejected(Fault::NegativeSize);
}

#[test]
fn negative_hidden_by_wrapper() {
    trap("hidden-by-wrapper").sizes("wrap", "o^a -> o^0").rejected_at("wrap", Fault::NotFounded);
}

#[test]
fn negative_invariant() {
    let trap = trap("invariant").ty("o", 1, "").ty("P", 0, "=").sizes("lam", "P o -> o^1");
    trap.rejected_at("lam", Fault::NotPositive);
}

#[test]
fn negative_not_strict() {
    trap("not-strict").sizes("lam", "(o^b -> o^b) -> o^b").rejected_at("lam", Fault::NotFounded);
}

#[test]
fn negative_other_rank() {
    let trap = trap("other-rank");
    trap.rejected_at("move", Fault::SizeOrder);
    trap.sizes("pack", "(o^b -> o) -> box").rejected_at("pack", Fault::NegativeSize);
}

#[test]
fn negative_without_instance() {
    trap("without-instance").rejected_at("app", Fault::NotComputable);
}
