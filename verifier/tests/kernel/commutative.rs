//! Commutative and AC symbols, with the traps of `tests/cases/conditions/looping`.

use sizecert_certs::*;
use sizecert_verifier::{Fault, Method};

use crate::forge::{Forge, Forged, case, forge, term};

const SYMBOLS: &str = "symbol u t : Type; symbol a b c : t; symbol plus : t -> t -> t;";

/// The rule 0 is commutativity, and the rule 1 associativity.
fn sums(rules: &str) -> Forge {
    forge(&format!("{SYMBOLS} associative commutative plus; {rules}"))
}

fn counted(forge: Forge) -> Forge {
    let forge = forge.constructor("plus", "yy").sizes("plus", "t^a -> t^b -> t^(a+b+1)");
    forge.measure("plus", "a + b")
}

fn trap(name: &str) -> Forge {
    case(&format!("conditions/looping/{name}"))
}

/// Every rule of the text is called an equation.
fn equations(text: &str) -> Forge {
    forge(&format!("{SYMBOLS} {text}")).restate(|statement| {
        statement.rules.iter_mut().for_each(|rule| rule.firing = Firing::Equation);
    })
}

#[test]
fn equations_alone_may_cycle() {
    assert_eq!(sums("").methods(), [Method::Sizes, Method::Equations]);
    let extended = counted(sums("rule plus a b --> c;").extended());
    assert_eq!(extended.methods(), [Method::Sizes, Method::Equations]);
}

#[test]
fn restating_a_rule_beside_equations_is_another_method() {
    let restated = sums("symbol same : t -> t -> t; rule same $x $x --> $x;").variants();
    assert_eq!(restated.methods(), [Method::Sizes, Method::Equations, Method::Variants]);
}

#[test]
fn only_added_rules_beside_equations_are_no_other_method() {
    let has_variants = |it: Certificate| it.methods().contains(&Method::Variants);
    let rules = "symbol f : t -> t; rule f a --> b; rule f b --> c;";
    let kept = sums(rules).extended();
    assert!(!has_variants(kept.proof()));
    assert!(has_variants(kept.clone().restate(|new| new.rules.swap(2, 3)).proof()));
    assert!(has_variants(kept.clone().restate(|new| new.symbols[0].name = "v".into()).proof()));
    assert!(has_variants(kept.with(|old| old.statement.terms.push(Term::Hole))));
    assert!(has_variants(forge(&format!("{SYMBOLS} {rules}")).extended().proof()));
}

#[test]
fn an_equation_has_one_of_two_forms() {
    let swap = "rule plus $x $y --> plus $y $x;";
    equations(swap).accepted();
    for wrong in [
        "rule plus $x $y --> plus $x $y;",
        "rule plus a $y --> plus $y a;",
        "rule plus $x (plus $y $z) --> plus (plus $x $y) $z;",
        "rule plus (plus $x $y) $z --> plus $x $y;",
    ] {
        equations(&format!("{swap} {wrong}")).rejected(Fault::NotAnEquation);
    }
}

#[test]
fn an_associative_symbol_commutes() {
    equations("rule plus (plus $x $y) $z --> plus $x (plus $y $z);").rejected(Fault::NotAnEquation);
}

#[test]
fn a_commutative_symbol_takes_two_objects_of_one_type_to_data() {
    let swap = |ty| {
        equations(&format!("symbol P : t -> Type; symbol f : {ty}; rule f $x $y --> f $y $x;"))
    };
    swap("t -> t -> u").accepted();
    for ty in [
        "t -> u -> t",
        "t -> t -> t -> t",
        "(x : t) -> t -> P x",
        "Type -> Type -> t",
        "t -> t -> (\\x : t, t) a",
    ] {
        swap(ty).rejected(Fault::NotAnEquation);
    }
    let regroup = "rule f (f $x $y) $z --> f $x (f $y $z);";
    let other_result = format!("symbol f : t -> t -> u; rule f $x $y --> f $y $x; {regroup}");
    equations(&other_result).rejected(Fault::NotAnEquation);
}

#[test]
fn a_rule_is_extended_unless_it_is_its_own_extension() {
    counted(sums("rule plus (plus a b) $z --> plus c $z;")).accepted();
    for rule in [
        "plus a b --> c",
        "plus a $z --> $z",
        "plus a b --> plus c b",
        "plus $z $z --> plus a $z",
        "plus a $z --> plus $z $z",
        "plus $y $z --> plus a $y",
        "plus a $z --> f a $z",
    ] {
        let text = format!("symbol f : t -> t -> t; rule {rule};");
        counted(sums(&text)).rejected(Fault::NotExtended);
    }
}

#[test]
fn an_extension_takes_the_next_variable() {
    let with = |extension| counted(sums(&format!("rule plus a b --> c; rule {extension};")));
    with("plus (plus a b) $z --> plus c $z").accepted();
    with("plus (plus a b) $z --> plus a $z").rejected(Fault::NotExtended);
}

#[test]
fn a_reworking_keeps_each_equation_as_an_equation() {
    let commutative = format!("{SYMBOLS} commutative plus;");
    let rule = format!("{SYMBOLS} rule plus $x $y --> plus $y $x;");
    let restated = |old: &str, new: &str| forge(old).reworked(Translation::Identity, new);
    restated(&commutative, &commutative).accepted();
    restated(&rule, &commutative).rejected(Fault::NotSimulated);
    restated(&commutative, &rule).rejected(Fault::NotSimulated);
    let instance = restated(&commutative, &commutative).with(|certificate| {
        let statement = &mut certificate.statement;
        statement.rules[0].left = term(statement, "plus a b");
        statement.rules[0].right = term(statement, "plus b a");
    });
    instance.rejected(Fault::NotSimulated);
}

#[test]
fn the_cures_for_binders_are_refused_beside_equations() {
    sums("").extend(|it| it.opaque = true).rejected(Fault::Combination);
    sums("").founding().rejected(Fault::Combination);
}

/// Sizes that make both rules of *ac-extension* shrink, and neither of their extensions.
fn two_components(forge: Forge) -> Forge {
    let forge = forge.sizes("a", "t^1 | t^0").sizes("c", "t^1 | t^0");
    let forge = forge.sizes("b", "t^0 | t^1").sizes("d", "t^0 | t^1").constructor("plus", "yy");
    let forge = forge.sizes("plus", "t^x -> t^y -> t^(max(x, y)) | t^v -> t^w -> t^(max(v, w))");
    forge.measure("plus", "max(x, y) + max(v, w)")
}

#[test]
fn ac_extension() {
    two_components(trap("ac-extension")).rejected(Fault::NotExtended);
    two_components(trap("ac-extension").extended()).rejected(Fault::CallCycle);
}

#[test]
fn ac_extension_short() {
    trap("ac-extension-short").rejected(Fault::NotExtended);
    trap("ac-extension-short").extended().unify().rejected(Fault::CallCycle);
}

#[test]
fn ac_extension_variable() {
    trap("ac-extension-variable").rejected(Fault::NotExtended);
    trap("ac-extension-variable").extended().unify().rejected(Fault::CallCycle);
}

#[test]
fn ac_condition() {
    let trap = trap("ac-condition").unravelled("symbol H K : t -> t;", &["H", "K"]);
    trap.rejected(Fault::NotExtended);
    trap.extended().unify().rejected(Fault::CallCycle);
}

#[test]
fn ac_sizes() {
    let trap = trap("ac-sizes").constructor("plus", "yy").sizes("a", "t^1").sizes("g", "t^a -> t");
    trap.sizes("plus", "t^x -> t^y -> t^(2*x + 2*y)").rejected_at("plus", Fault::SizeOrder);
}

#[test]
fn commutative_condition() {
    let trap = trap("commutative-condition").unravelled("symbol H : t -> t;", &["H"]);
    trap.unify().rejected(Fault::CallCycle);
}

#[test]
fn commutative_graph() {
    trap("commutative-graph").unify().rejected_at("g", Fault::CallCycle);
}

#[test]
fn commutative_measure() {
    let trap = trap("commutative-measure").sizes("f", "nat^a -> nat^b -> nat");
    trap.rejected_at("f", Fault::CallGrows);
}

#[test]
fn commutative_own_rule() {
    trap("commutative-own-rule").unify().rejected(Fault::CallCycle);
}

#[test]
fn commutative_type_rule() {
    trap("commutative-type-rule").assume(Assumption::Confluence).rejected(Fault::Combination);
}
