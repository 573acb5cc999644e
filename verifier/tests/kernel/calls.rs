//! The call graph, unification and measures.

use sizecert_certs::*;
use sizecert_verifier::workbench::components;
use sizecert_verifier::{Fault, Location, verify};

use crate::forge::{Forge, Forged, case, nat};

fn countdown() -> Forge {
    nat("symbol f : nat^a -> nat; rule f (s $x) --> f $x;")
}

fn measure(change: impl FnOnce(&mut Call, &mut u32, &mut Vec<Measure>)) -> Certificate {
    countdown().with_proof(|proof| match &mut proof.decreases[0] {
        Decrease::Measure { component, layer, measures } => change(component, layer, measures),
        _ => unreachable!(),
    })
}

#[test]
fn calls_on_no_cycle_need_no_measure() {
    let with = |last| {
        nat(&format!(
            "symbol f g h : nat -> nat; rule f $x --> g (h $x); rule g 0 --> 0;
            rule g (s $x) --> h $x; rule h $x --> {last} $x;"
        ))
    };
    with("s").accepted();
    for last in ["f", "g", "h"] {
        with(last).rejected(Fault::CallCycle);
    }
}

#[test]
fn a_call_counts_wherever_it_stands() {
    for right in ["(\\y : nat, 0) (f 0)", "(\\y : vec (f 0), 0) (v (f 0))", "k f"] {
        let symbols = "symbol vec : nat -> Type; symbol v : (n : nat) -> vec n;
            symbol k : (nat -> nat) -> nat; symbol f g : nat -> nat; rule f 0 --> 0;";
        nat(&format!("{symbols} rule g $x --> {right};")).function("k").accepted();
        nat(&format!("{symbols} rule f $x --> {right};")).function("k").rejected(Fault::CallCycle);
    }
}

#[test]
fn every_component_is_closed_once() {
    countdown().accepted();
    let dropped = countdown().with_proof(|proof| proof.decreases.clear());
    let reject = verify(&dropped.encode(), &[]).unwrap_err();
    assert_eq!(reject.fault, Fault::CallCycle);
    assert_eq!(reject.location, [Location::Rule(0), Location::Step(1)]);
    countdown().with_proof(|p| p.decreases.extend_from_within(..)).rejected(Fault::NoComponent);
    measure(|call, _, _| call.step = 0).rejected(Fault::NoComponent);
    let unify = Decrease::Unify { component: Call { rule: 1, step: 1 } };
    countdown().with_proof(|proof| proof.decreases.insert(0, unify)).rejected(Fault::NoComponent);
}

#[test]
fn a_measure_is_a_finite_size_of_a_symbol_in_the_layer() {
    measure(|_, layer, _| *layer = 1).rejected(Fault::Reference);
    measure(|_, _, measures| measures[0].symbol = 0).rejected(Fault::Reference);
    measure(|_, _, measures| measures.extend_from_within(..)).rejected(Fault::Unsorted);
    measure(|_, _, measures| measures.insert(0, Measure { symbol: 2, sizes: vec![] })).accepted();
    measure(|_, _, measures| measures.push(Measure { symbol: 2, sizes: vec![] }))
        .rejected(Fault::Unsorted);
    measure(|_, _, measures| measures[0].sizes.push(Size::Infinity)).rejected(Fault::InfiniteSize);
    measure(|_, _, measures| measures[0].sizes[0] = Size::variable(1)).rejected(Fault::SizeScope);
    measure(|_, _, measures| measures.clear()).rejected(Fault::CallCycle);
}

#[test]
fn no_call_grows_and_each_cycle_shrinks() {
    let with = |f, g| {
        nat(&format!(
            "symbol f g : nat^a -> nat; rule f (s $x) --> g ({f}); rule g (s $x) --> f ({g});"
        ))
    };
    with("$x", "s $x").accepted();
    with("s $x", "$x").accepted();
    with("s $x", "s $x").rejected(Fault::CallCycle);
    with("$x", "s (s $x)").rejected(Fault::CallGrows);
    with("$x", "s (s $x)").measure("g", "a + 1").rejected(Fault::CallCycle);
    with("s $x", "$x").measure("f", "a + 1").accepted();
}

#[test]
fn a_status_is_a_sequence_of_multisets() {
    let forge = case("terminating/multiset-status");
    forge.accepted();
    forge.clone().measure("f", "{a, b}").rejected(Fault::CallCycle);
    forge.clone().measure("f", "c, {a, b}").rejected(Fault::CallGrows);
    forge.measure("f", "a, b, c").rejected(Fault::CallGrows);
}

#[test]
fn each_step_may_have_its_own_layer() {
    let first = nat("symbol c : nat -> nat; symbol f : nat^a -> nat;
        rule f (s $x) --> f (c (c $x)); rule f (c $x) --> f $x;")
    .sizes("c", "nat^a -> nat^a");
    first.rejected(Fault::CallCycle);
    first.next_layer().sizes("f", "nat^a -> nat").accepted();
}

/// Whether the call `f {call}` may lead to the rule `f {left}`.
fn reaches(left: &str, call: &str) -> bool {
    let forge = nat(&format!(
        "symbol pair : nat -> nat -> nat; symbol lam : (nat -> nat) -> nat;
        symbol p : nat -> nat; rule p (s $x) --> $x;
        symbol q : nat -> nat -> nat; rule q 0 --> s; rule q (s $x) (s $x) --> 0;
        symbol f : nat -> nat -> (nat -> nat) -> nat; rule f {left} $g --> f {call} $g;"
    ));
    let certificate = forge.function("lam").unify().proof();
    let fault = verify(&certificate.encode(), &[]).err().map(|reject| reject.fault);
    assert!(matches!(fault, None | Some(Fault::CallCycle)), "{fault:?}");
    fault.is_some()
}

#[test]
fn a_call_reaches_the_rules_that_it_may_unify_with() {
    for (left, call) in [
        ("0 $y", "0 0"),
        ("0 $y", "$y 0"),
        ("(s 0) $y", "(s $y) 0"),
        ("0 $y", "($g 0) 0"),
        ("0 $y", "((\\x : nat, x) 0) 0"),
        ("(lam (\\x : nat, x)) $y", "(lam (\\x : nat, x)) 0"),
        ("(lam (\\x : nat, 0)) $y", "(lam (\\x : nat, p x)) 0"),
        ("(lam (\\x : nat, $h x)) $y", "(lam (\\x : nat, s x)) 0"),
        ("(lam (\\x : nat, s x)) $y", "(lam (\\x : nat, s $y)) 0"),
        ("0 $y", "((\\x : nat, s x) 0) 0"),
        ("0 $y", "(p $y) 0"),
        ("0 $y", "(p (p (s $y))) 0"),
        ("(s 0) $y", "(q 0 0) 0"),
        ("($h 0) $y", "(s 0) 0"),
        ("($h 0) $y", "0 0"),
        ("$y $y", "(s $y) (s 0)"),
        ("$y $y", "(s 0) (s $y)"),
        ("$x $y", "0 (s 0)"),
        ("(p 0) $y", "(p 0) 0"),
        ("(pair $y $y) $y", "(pair 0 $y) 0"),
    ] {
        assert!(reaches(left, call), "{left} from {call}");
    }
    for (left, call) in [
        ("0 $y", "(s $y) 0"),
        ("$y 0", "$y (s $y)"),
        ("(s 0) $y", "(s (s $y)) 0"),
        ("(s $x) $y", "(pair $y $y) 0"),
        ("(lam (\\x : nat, x)) $y", "(lam s) 0"),
        ("(lam s) $y", "(lam (\\x : nat, s x)) 0"),
        ("(lam (\\x : nat, 0)) $y", "(lam (\\x : nat, s x)) 0"),
        ("(lam (\\x : nat, x)) $y", "(lam (\\x : nat, 0)) 0"),
        ("0 $y", "(p 0) 0"),
        ("0 $y", "(q (s $y) 0) 0"),
        ("0 $y", "(q (s 0) (s (s 0))) 0"),
        ("$y $y", "(s $y) 0"),
        ("(pair $y $y) $y", "(pair 0 $y) (s 0)"),
    ] {
        assert!(!reaches(left, call), "{left} from {call}");
    }
}

#[test]
fn a_missing_argument_may_be_anything() {
    let with = |right| {
        let symbols = "symbol k : (nat -> nat) -> nat; symbol f : nat -> nat -> nat;";
        nat(&format!("{symbols} rule f 0 0 --> k ({right});")).function("k").unify()
    };
    with("f (s 0)").accepted();
    with("f 0").rejected(Fault::CallCycle);
}

#[test]
fn a_call_leads_to_a_rule_and_not_to_its_neighbours() {
    nat("symbol f : nat -> nat; rule f 0 --> f (s 0); rule f (s (s $x)) --> f 0;")
        .unify()
        .accepted();
    let many = "rule f 0 --> 0;".repeat(20);
    nat(&format!("symbol f : nat -> nat; {many} rule f (s $x) --> f 0;")).unify().accepted();
}

#[test]
fn unification_and_measures_combine() {
    let forge = case("terminating/call-graph").sizes("f", "bool -> nat^a -> nat");
    forge.rejected(Fault::CallCycle);
    forge.unify().accepted();
}

/// Against reachability, on every graph of three nodes and on a spread of those of five.
#[test]
fn components_are_the_classes_of_mutual_reachability() {
    let small = (0..1 << 9).map(|edges| (3, edges));
    let large = (0..300_u64).map(|seed| (5, (seed * 0x9E37_79B9) & ((seed * 0x85EB_CA6B) >> 3)));
    for (nodes, edges) in small.chain(large) {
        let row = |from: usize| (0..nodes).filter(move |to| edges >> (from * nodes + to) & 1 == 1);
        let successors: Vec<Vec<_>> = (0..nodes).map(|from| row(from).collect()).collect();
        let mut reach: Vec<u32> = (0..nodes).map(|node| 1 << node).collect();
        for from in (0..nodes * nodes).map(|round| round % nodes) {
            reach[from] = successors[from].iter().fold(reach[from], |all, &to| all | reach[to]);
        }
        let component = components(&successors);
        for (a, b) in (0..nodes * nodes).map(|pair| (pair / nodes, pair % nodes)) {
            assert_eq!(component[a] == component[b], reach[a] == reach[b], "{successors:?}");
            assert!(reach[a] >> b & 1 == 0 || component[a] >= component[b], "{successors:?}");
        }
    }
}
