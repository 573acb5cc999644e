//! For each file of `tests/cases/looping`, the certificate that a buggy or hostile checker would write.

use sizecert_certs::*;
use sizecert_verifier::Fault;

use crate::forge::{Forge, Forged, at, case};

fn trap(name: &str) -> Forge {
    case(&format!("looping/{name}"))
}

/// The sized symbol `symbol` of the first layer.
fn sized(proof: &mut Termination, symbol: SymbolId) -> &mut SizedSymbol {
    proof.layers[0].symbols.iter_mut().find(|sized| sized.symbol == symbol).unwrap()
}

#[test]
fn applied_variable_graph() {
    trap("applied-variable-graph").unify().rejected(Fault::CallCycle);
}

#[test]
fn binder_closed_negative() {
    trap("binder-closed-negative").rejected(Fault::SizeOrder);
}

#[test]
fn binder_domain() {
    trap("binder-domain").rejected(Fault::SizeOrder);
}

#[test]
fn binder_permuted() {
    trap("binder-permuted").rejected(Fault::SizeOrder);
}

#[test]
fn constructor_at_variable_type() {
    trap("constructor-at-variable-type").rejected(Fault::NotComputable);
}

#[test]
fn constructor_negative_size() {
    let trap = trap("constructor-negative-size");
    trap.rejected(Fault::NegativeSize);
    trap.constructor("c", "n").rejected(Fault::NotComputable);
}

#[test]
fn deep_pattern() {
    let trap = trap("deep-pattern").sizes("emb", "nat^a -> ord");
    trap.rejected(Fault::SizeScope);
    trap.sizes("p", "ord^a -> ord^a").rejected(Fault::CallCycle);
}

#[test]
fn discarded_call() {
    trap("discarded-call").sizes("f", "nat^a -> nat").unify().rejected(Fault::CallCycle);
}

#[test]
fn false_annotation() {
    trap("false-annotation").rejected(Fault::SizeOrder);
}

#[test]
fn false_injectivity() {
    let trap = trap("false-injectivity").ty("G", 1, "+=");
    trap.rejected(Fault::NotInjective);
    trap.assume(Assumption::SubjectReduction).rejected(Fault::NotInjective);
}

#[test]
fn ground_pattern() {
    let trap = trap("ground-pattern");
    trap.rejected(Fault::CallCycle);
    let choose_phi = |proof: &mut _| sized(proof, 3).rules[0].push((0, Size::number(1)));
    trap.with_proof(choose_phi).rejected(Fault::ChosenSize);
}

#[test]
fn infinity() {
    let trap = trap("infinity");
    trap.clone().measure("f", "inf").rejected(Fault::InfiniteSize);
    trap.sizes("f", "nat^a -> nat").rejected(Fault::CallGrows);
}

#[test]
fn large_elimination() {
    let trap = trap("large-elimination");
    trap.rejected(Fault::NotComputable);
    trap.constructor("box", "y").rejected(Fault::AccessibleType);
}

#[test]
fn negative_constructor() {
    let trap = trap("negative-constructor");
    trap.rejected(Fault::NotPositive);
    trap.constructor("wrap", "n").rejected(Fault::NotComputable);
}

#[test]
fn negative_parameter() {
    let trap = trap("negative-parameter");
    trap.clone().ty("consumer", 1, "+").rejected(Fault::Polarity);
    trap.clone().ty("consumer", 1, "-").rejected(Fault::NotPositive);
    trap.clone().ty("consumer", 1, "=").rejected(Fault::NotPositive);
    trap.constructor("in", "n").rejected(Fault::NotComputable);
}

#[test]
fn non_confluent_choice() {
    let trap = trap("non-confluent-choice");
    trap.clone().unify().rejected(Fault::CallCycle);
    let trap = trap.sizes("f", "nat^a -> nat^b -> nat^c -> nat");
    trap.measure("f", "{a, b, c}").rejected(Fault::CallGrows);
}

#[test]
fn nonlinear_shared_size() {
    let trap = trap("nonlinear-shared-size");
    trap.rejected(Fault::SizeOrder);
    trap.last_occurrence().rejected(Fault::SizeOrder);
}

#[test]
fn nonlinear_type_rule() {
    let trap = trap("nonlinear-type-rule").sizes("get", "(u : U) -> (A : Type) -> F u A -> A");
    trap.rejected(Fault::NotLeftLinear);
    trap.assume(Assumption::Confluence).rejected(Fault::CallCycle);
}

#[test]
fn overflow() {
    trap("overflow").rejected(Fault::Overflow);
}

#[test]
fn plain_beta_confluence() {
    trap("plain-beta-confluence").rejected(Fault::NotAPattern);
}

#[test]
fn recursive_type() {
    trap("recursive-type").unify().rejected(Fault::CallCycle);
}

#[test]
fn repeated_parameter() {
    trap("repeated-parameter").ty("T", 1, "+-").rejected(Fault::EquationOnType);
}

#[test]
fn restricted_domain() {
    trap("restricted-domain").rejected(Fault::ArgumentSize);
}

#[test]
fn short_rule_confluence() {
    trap("short-rule-confluence").rejected(Fault::NotJoined);
}

#[test]
fn short_rule_graph() {
    trap("short-rule-graph").unify().rejected(Fault::CallCycle);
}

#[test]
fn short_rule_polarity() {
    let trap = trap("short-rule-polarity");
    trap.clone().ty("F", 1, "+").rejected(Fault::Polarity);
    trap.rejected(Fault::NotPositive);
}

#[test]
fn sigma_inf() {
    let trap = trap("sigma-inf");
    let infinite = |proof: &mut _| {
        let successor = sized(proof, 2);
        (successor.sizes[1], successor.sigma[0]) = (Size::Infinity, Size::Infinity);
    };
    trap.with_proof(infinite).rejected(Fault::InfiniteSize);
    trap.rejected(Fault::CallGrows);
}

#[test]
fn size_in_function_argument() {
    let trap = trap("size-in-function-argument");
    trap.rejected(Fault::SizeScope);
    trap.sizes("pred", "nat^a -> nat^a").rejected(Fault::CallCycle);
}

#[test]
fn size_in_kind() {
    trap("size-in-kind").ty("T", 9, "+").rejected(Fault::CallGrows);
}

#[test]
fn size_through_equality() {
    trap("size-through-equality").sizes("f", "nat^a -> nat").rejected(Fault::Unsafe);
}

#[test]
fn sized_dependent_argument() {
    trap("sized-dependent-argument").rejected(Fault::CallGrows);
}

#[test]
fn sized_type_rule() {
    trap("sized-type-rule").rejected(Fault::CallGrows);
}

#[test]
fn sized_type_rule_domain() {
    trap("sized-type-rule-domain").sizes("T", "nat^a -> Type").rejected(Fault::CallGrows);
}

#[test]
fn successor_under_limit() {
    trap("successor-under-limit").sizes("emb", "nat^a -> ord").rejected(Fault::CallGrows);
}

#[test]
fn type_equality() {
    trap("type-equality").rejected(Fault::Unsafe);
}

#[test]
fn type_level_choice() {
    let trap = trap("type-level-choice").sizes("arity", "nat^a -> Type");
    trap.clone().assume(Assumption::Confluence).accepted();
    trap.rejected(Fault::NotJoined);
    trap.with_proof(|proof| proof.joins.clear()).rejected(Fault::NotJoined);
    // The steps start from the inner reduct, not from the peak.
    let from_peak = |proof: &mut Termination| {
        for join in &mut proof.joins {
            join.steps = vec![at("", Rewrite::Rule(join.outer))];
        }
    };
    trap.with_proof(from_peak).rejected(Fault::NotARedex);
}

#[test]
fn unapplied_call() {
    let trap = trap("unapplied-call");
    trap.clone().unify().rejected(Fault::CallCycle);
    let trap = trap.sizes("f", "nat^a -> nat").measure("f", "a + 1");
    trap.sizes("at0", "(nat^b -> nat) -> nat").rejected(Fault::CallCycle);
}
