//! For each file of `tests/cases/universes/looping`, the certificates that come closest. The traps
//! for lemmas are with those.

use sizecert_certs::*;
use sizecert_verifier::Fault;

use super::trap;
use crate::forge::{Forge, Forged, case_text, dedukti};

/// With the usual levels of `Prop` and `Set`.
fn two_universes(name: &str) -> Forge {
    trap(name).universes(&["Prf", "El"], "Prop 1, El 1, Set 2")
}

fn propositions(name: &str) -> Forge {
    trap(name).universes(&["Prf"], "Prop 1")
}

#[test]
fn big_data() {
    let trap = two_universes("big-data").levels("Box 1");
    trap.rejected_at("pack", Fault::Level);
    trap.clone().levels("Box 2").rejected_at("El", Fault::Level);
    trap.levels("Box 0").rejected_at("unpack", Fault::LargePattern);
}

#[test]
fn circular_codes() {
    propositions("circular-codes").unify().rejected_at("Prf", Fault::CallCycle);
}

#[test]
fn code_with_rule() {
    trap("code-with-rule").universes(&["El"], "Set 1, Nat 1").rejected_at("El", Fault::NotACode);
}

#[test]
fn convertible_copies() {
    propositions("convertible-copies").function("keep").rejected_at("same", Fault::NotLinear);
    let variants = trap("convertible-copies").variants().function("keep");
    variants.universes(&["Prf"], "Prop 1").rejected_at("same", Fault::Subtyping);
}

#[test]
fn decoder_catch_all() {
    let trap = trap("decoder-catch-all");
    trap.clone().universes(&["El"], "Set 1").rejected_at("El", Fault::NotACode);
    trap.universes(&[], "Set 1").rejected_at("El", Fault::NotJoined);
}

#[test]
fn defined_pattern() {
    let trap = trap("defined-pattern").universes(&[], "Nat 1");
    trap.rejected_at("T", Fault::LargePattern);
    trap.constructor("f", "y").rejected_at("f", Fault::NotData);
}

#[test]
fn elimination_from_proof() {
    propositions("elimination-from-proof").rejected_at("T", Fault::LargePattern);
}

#[test]
fn first_order_through_code() {
    let trap = propositions("first-order-through-code");
    trap.rejected_at("neg", Fault::DataOrder);
    trap.function("wrap").rejected_at("unwrap", Fault::NotComputable);
}

#[test]
fn generalized_domain() {
    let text = case_text("universes/looping/generalized-domain.dk");
    let rule = text.lines().find(|line| line.starts_with("[f] g")).unwrap();
    let general = text.replace(rule, "[f] g f --> h f.");
    let trap = trap("generalized-domain").reworked(Translation::Identity, &general);
    trap.universes(&[], "").function("keep").rejected(Fault::NotSimulated);
}

#[test]
fn injective_code() {
    let trap = propositions("injective-code");
    trap.rejected_at("un", Fault::Subtyping);
    trap.infer(0, Inference::Split(0, 0)).rejected_at("un", Fault::Inference);
}

#[test]
fn large_choice() {
    let trap = trap("large-choice").universes(&[], "");
    trap.rejected_at("T", Fault::LargePattern);
    trap.levels("Bool 1").rejected_at("pick", Fault::NotJoined);
}

#[test]
fn laundered_equation() {
    let trap = two_universes("laundered-equation").levels("B 2");
    trap.rejected_at("pick", Fault::LargePattern);
    let small = two_universes("laundered-equation");
    small.infer(6, Inference::Split(0, 1)).rejected_at("cast", Fault::Inference);
}

#[test]
fn level_drops() {
    let trap = two_universes("level-drops");
    trap.rejected_at("T", Fault::LargePattern);
    trap.levels("Bool 1").rejected_at("pick", Fault::NotJoined);
}

/// `Univ s` is no universe, and `Term` needs `prod`, whose type needs `Term`. A reworking gets past
/// both with one universe for all sorts. That has a code for itself, or else `Term` matches on codes.
/// None of this looks at the equations of sorts: a sound hierarchy is refused in the same way.
fn levels_as_terms(name: &str) {
    trap(name).universes(&["Term"], "").rejected_at("Term", Fault::NotAUniverse);
    trap(name).universes(&[], "").function("prod").function("univ").rejected(Fault::TypesFirst);
    for level in [0, 1] {
        let above =
            ["Every", "Univ", "Term", "Set", "El", "Prf"].map(|it| format!("{it} {}", level + 1));
        let levels = format!("Sort 1, Decode {level}, {}", above.join(", "));
        let collapsed = |decodes| {
            trap(name).collapsed(decodes).unwrap().restated().universes(&["Decode"], &levels)
        };
        collapsed(true).rejected_at("Decode", Fault::Level);
        collapsed(false).rejected_at("Term", Fault::LargePattern);
    }
}

#[test]
fn level_impredicative() {
    levels_as_terms("level-impredicative");
}

#[test]
fn level_wraps() {
    levels_as_terms("level-wraps");
}

#[test]
fn split_level() {
    levels_as_terms("split-level");
}

/// With no rule for `Term`, the kernel gets as far as `resize`, whose third equation is `k t = k r`.
#[test]
fn split_level_at_its_split() {
    let text = case_text("universes/looping/split-level.dk");
    let lines = text.lines().take_while(|line| !line.starts_with("def set"));
    let text = Vec::from_iter(lines.filter(|line| !line.contains("] Term _"))).join("\n");
    let part = |sorts| {
        let part = dedukti(&text).universes(&[], sorts).function("prod").structural();
        let resize = part.theory().symbol(part.id("resize")).rules[0];
        part.infer(resize as usize, Inference::Split(2, 0))
    };
    part("Sort 0").rejected_at("resize", Fault::Inference);
    part("Sort 1").function("k").rejected_at("resize", Fault::Inference);
    part("Sort 1").rejected_at("pick", Fault::NotJoined);
}

#[test]
fn negative_through_code() {
    let trap = trap("negative-through-code").universes(&["El"], "Set 1");
    trap.clone().constructor("wrap", "y").rejected(Fault::DataOrder);
    trap.function("wrap").rejected_at("unwrap", Fault::NotComputable);
}

#[test]
fn non_strict_positive() {
    propositions("non-strict-positive").levels("A 1").rejected_at("intro", Fault::NotData);
}

#[test]
fn overlapping_decodings() {
    let trap = trap("overlapping-decodings").universes(&["El"], "Set 1, Bool 1");
    trap.rejected_at("El", Fault::NotJoined);
}

#[test]
fn polymorphic_framework() {
    propositions("polymorphic-framework").rejected(Fault::Polymorphic);
}

#[test]
fn prop_retract() {
    let trap = trap("prop-retract").restated().universes(&["Holds"], "Prop 1, Set 1");
    trap.rejected_at("down", Fault::LargePattern);
}

#[test]
fn repeated_code() {
    propositions("repeated-code").rejected_at("cast", Fault::NotLinear);
    let variants = trap("repeated-code").variants();
    variants.universes(&["Prf"], "Prop 1").rejected_at("cast", Fault::Subtyping);
}

#[test]
fn sized_code_domain() {
    let trap = propositions("sized-code-domain").levels("Nat 1");
    trap.sizes("bad", "Nat^a -> Prop").rejected_at("bad", Fault::CallGrows);
}

#[test]
fn split_through_proof() {
    let trap = propositions("split-through-proof");
    trap.clone().infer(0, Inference::Split(0, 0)).rejected(Fault::NotData);
    trap.function("I").infer(0, Inference::Split(0, 0)).rejected_at("un", Fault::Inference);
}

#[test]
fn strong_exists() {
    let trap = trap("strong-exists").restated().universes(&["Holds"], "Prop 1, Set 1");
    trap.rejected_at("witness", Fault::LargePattern);
}

#[test]
fn two_impredicative_levels() {
    let trap = two_universes("two-impredicative-levels");
    trap.rejected_at("El", Fault::Level);
    trap.levels("El 0, Set 1").rejected_at("El", Fault::Level);
}

#[test]
fn type_in_type() {
    let trap = trap("type-in-type");
    trap.clone().universes(&["El"], "U 1, Set 1").rejected_at("El", Fault::Level);
    trap.universes(&[], "U 1, Set 1, El 1, Prf 1").rejected(Fault::TypesFirst);
}

#[test]
fn typecase() {
    propositions("typecase").rejected_at("d", Fault::LargePattern);
}
