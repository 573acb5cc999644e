//! Signed layers, with the traps of `tests/cases/conditions/looping`.

use sizecert_certs::*;
use sizecert_verifier::{Fault, Method};

use crate::forge::{Forge, Forged, case, nat};

/// A number has its height, and that negated.
fn numbers(forge: Forge) -> Forge {
    forge.falling(1).sizes("s", "nat^h -> nat^(h+1) | nat^n -> nat^(n+minus1)")
}

/// `true` has size 1, and `lt x y` has size 0 unless `x` is below `y`.
fn comparison(forge: Forge) -> Forge {
    let forge = numbers(forge).sizes("true", "bool^1 | bool^0").measure("lt", "h");
    forge.sizes("lt", "nat -> nat^h -> bool^(max(0, n+h)) | nat^n -> nat -> bool")
}

fn count_up() -> Forge {
    let forge = nat("symbol bool : Type; symbol true false : bool;
        symbol lt : nat -> nat -> bool;
        rule lt $x 0 --> false; rule lt 0 (s $y) --> true; rule lt (s $x) (s $y) --> lt $x $y;
        symbol f : nat -> nat -> nat; symbol if : bool -> nat -> nat -> nat;
        rule f $x $y --> if (lt $x $y) (s $x) $y; rule if true $x $y --> f $x $y;");
    comparison(forge)
        .sizes("f", "nat -> nat^h -> nat | nat^n -> nat -> nat")
        .sizes("if", "bool^b -> nat -> nat^h -> nat | bool -> nat^n -> nat -> nat")
        .measure("f", "max(0, n + h)")
        .measure("if", "max(b, n + h + 1)")
}

fn trap(name: &str) -> Forge {
    case(&format!("conditions/looping/signed-{name}"))
}

/// `f` takes an argument of the type `ty`, and is measured by its falling size.
fn by_falling_size(forge: Forge, ty: &str, measure: &str) -> Forge {
    forge.sizes("f", &format!("{ty} -> {ty} | {ty}^n -> {ty}")).measure("f", measure)
}

/// `test x` is one above `x`, and `f true` calls `f` on a test.
fn tested(forge: Forge) -> Forge {
    let forge = forge.falling(1).sizes("true", "bool^1 | bool^0").sizes("f", "bool^a -> bool");
    forge.sizes("test", "t^h -> bool^(h+1)")
}

#[test]
fn a_test_bounds_a_count_from_above() {
    assert_eq!(count_up().methods(), [Method::Sizes, Method::Signed]);
}

#[test]
fn a_signed_layer_is_one_of_the_layers_and_is_listed_once() {
    let listing = |list: Vec<_>| count_up().with_extended(|it| it.extensions.signed = list);
    listing(vec![(0, 1), (1, 1)]).rejected(Fault::Reference);
    listing(vec![(0, 1), (0, 1)]).rejected(Fault::Combination);
    listing(vec![(0, 0)]).rejected(Fault::Sign);
    listing(vec![(0, u32::MAX)]).rejected(Fault::Sign);
    listing(vec![]).rejected(Fault::CallGrows);
}

#[test]
fn a_size_in_a_type_is_linear() {
    let result = |size| {
        let forge = numbers(nat("symbol k : nat -> nat;")).function("k");
        forge.sizes("k", &format!("nat -> nat | nat^n -> nat^({size})"))
    };
    result("2 * n").accepted();
    result("n * n").rejected(Fault::Sign);
}

#[test]
fn a_signed_layer_is_finite_even_if_it_subtracts_nothing() {
    let with = |argument| nat(&format!("symbol ord : Type; symbol c : ({argument}) -> ord;"));
    with("ord").falling(0).accepted();
    with("nat -> ord").accepted();
    with("nat -> ord").falling(0).rejected(Fault::Difference);
}

#[test]
fn a_rising_sigma_is_at_least_0() {
    let lower = |proof: &mut Termination| {
        proof.layers[0].symbols[0].sigma[0] = Size::Minus(vec![vec![]], 1);
    };
    numbers(nat("")).with_proof(lower).rejected_at("0", Fault::Sign);
}

#[test]
fn signed_chosen() {
    let trap = tested(trap("chosen"));
    trap.rejected(Fault::CallCycle);
    let below_0 = |proof: &mut Termination| {
        let f = proof.layers[0].symbols.last_mut().unwrap();
        f.rules[0][0].1 = Size::Minus(vec![vec![]], 1);
    };
    trap.with_proof(below_0).rejected_at("f", Fault::Sign);
}

#[test]
fn signed_coefficient() {
    by_falling_size(numbers(trap("coefficient")), "nat", "max(0, n + 1)")
        .rejected(Fault::CallCycle);
}

#[test]
fn signed_empty_maximum() {
    let trap = by_falling_size(trap("empty-maximum").falling(1), "t", "max(0, n + 1)");
    let empty = |proof: &mut Termination| {
        proof.layers[0].symbols[0].sizes[1] = Size::Minus(vec![], 1);
    };
    trap.with_proof(empty).rejected_at("c", Fault::Sign);
}

#[test]
fn signed_every_rule() {
    let trap = trap("every-rule").unravelled("symbol H : nat -> nat -> bool -> nat;", &["H $0 $1"]);
    let trap = comparison(trap).sizes("step", "nat -> nat | nat^n -> nat^(n+minus1)");
    trap.rejected_at("step", Fault::SizeOrder);
}

#[test]
fn signed_limit() {
    let trap = trap("limit").unravelled("symbol H : nat -> ord -> bool -> nat;", &["H $0 $1"]);
    let trap = numbers(trap).sizes("succ", "ord^h -> ord^(h+1)");
    trap.sizes("lim", "(nat -> ord^h) -> ord^(h+1)").rejected(Fault::Difference);
}

#[test]
fn signed_measure() {
    by_falling_size(numbers(trap("measure")), "nat", "n").rejected(Fault::Sign);
}

#[test]
fn signed_no_bound() {
    let trap = trap("no-bound").falling(1).function("k").sizes("k", "t | t^minus1");
    by_falling_size(trap, "t", "max(0, n + 1)").rejected(Fault::CallCycle);
}

#[test]
fn signed_product() {
    let square = |proof: &mut Termination| {
        let Decrease::Measure { measures, .. } = &mut proof.decreases[0] else { unreachable!() };
        let square = Monomial { variables: vec![1, 1], coefficient: 1 };
        measures[0].sizes[0] = Size::Max(vec![vec![], vec![square]]);
    };
    by_falling_size(numbers(trap("product")), "nat", "0").with_proof(square).rejected(Fault::Sign);
}

#[test]
fn signed_rising() {
    tested(trap("rising")).function("c").sizes("c", "t^minus1 | t").rejected_at("c", Fault::Sign);
}

#[test]
fn signed_shared_variable() {
    let trap = numbers(trap("shared-variable")).sizes("up", "nat^v -> nat | nat^v -> nat^0");
    trap.rejected_at("up", Fault::Sign);
}

#[test]
fn signed_sigma() {
    let trap =
        trap("sigma").falling(1).sizes("big", "t^0 | t^1").sizes("id", "t -> t | t^n -> t^0");
    by_falling_size(trap, "t", "max(0, n)").rejected_at("big", Fault::Sign);
}
