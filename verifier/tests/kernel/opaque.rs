//! Opaque variables, with the traps of `tests/cases/power/looping`.

use sizecert_certs::*;
use sizecert_verifier::{Fault, Method};

use crate::forge::{Forge, Forged, case, forge};

fn opaque(forge: Forge) -> Forge {
    forge.extend(|extensions| extensions.opaque = true)
}

/// `$g` and `$A` are not computable in the rule of `f`.
fn moving(text: &str, result: &str, right: &str) -> Forge {
    let forge = forge(&format!(
        "symbol i o : Type; symbol c : i; symbol lam keep : (i -> o) -> o; symbol box : Type -> o;
         symbol f : o -> o -> {result}; {text} rule f (lam $g) (box $A) --> {right};"
    ));
    opaque(forge.constructor("lam", "n").constructor("keep", "n"))
}

#[test]
fn a_constant_ignores_an_inaccessible_argument() {
    let kept = moving("", "o", "keep $g");
    assert_eq!(kept.methods(), [Method::Sizes, Method::Opaque]);
    kept.clone().function("keep").accepted();
    kept.clone().constructor("keep", "y").rejected(Fault::NotComputable);
    kept.extend(|extensions| extensions.opaque = false).rejected(Fault::NotComputable);
}

#[test]
fn any_other_term_is_used_freely() {
    moving("symbol wrap : o -> o;", "o", "wrap (keep $g)").accepted();
    opaque(forge("symbol o : Type; symbol f : o -> o; rule f $x --> $x;")).accepted();
}

#[test]
fn a_symbol_with_rules_ignores_nothing() {
    moving("rule keep $h --> $h c;", "o", "keep $g").rejected_at("f", Fault::NotComputable);
}

#[test]
fn an_argument_that_is_a_type_or_that_the_type_does_not_show_is_not_ignored() {
    moving("", "o", "box $A").rejected(Fault::NotComputable);
    let any = moving("symbol any : (A : Type) -> A;", "o", "any ((i -> o) -> o) $g");
    any.rejected(Fault::NotComputable);
    let listed = any.with_proof(|proof| {
        let steps = &mut proof.rules[0].steps;
        let Some(Step::Apply { function, argument }) = steps.pop() else { unreachable!() };
        let Step::Symbol { symbol, arguments } = steps[function as usize].clone() else {
            unreachable!()
        };
        steps.push(Step::Symbol { symbol, arguments: vec![arguments[0], argument] });
    });
    listed.rejected(Fault::NotComputable);
}

#[test]
fn an_opaque_variable_is_used_in_no_other_way() {
    for (result, right) in [
        ("i -> o", "$g"),
        ("o", "$g c"),
        ("o", "(\\h : i -> o, lam h) $g"),
        ("o", "keep ((\\x : i, $g) c)"),
        ("o", "(\\h : $A -> o, box i) (\\x : $A, box i)"),
        ("o", "box (i -> $A)"),
    ] {
        moving("", result, right).rejected(Fault::NotComputable);
    }
}

#[test]
fn an_opaque_variable_is_not_the_whole_right_side() {
    let text =
        "symbol i o : Type; symbol lim : (i -> o) -> o; symbol w : o -> i; symbol f : i -> o;
        rule f (w $x) --> $x;";
    opaque(forge(text).function("w")).rejected(Fault::NotComputable);
}

#[test]
fn a_conversion_does_not_make_it_computable() {
    let text = "symbol i o : Type; symbol c : i; symbol lam : (\\x : i, i -> o) c -> o;
        symbol f : o -> o; rule f (lam $g) --> $g c;";
    opaque(forge(text).function("lam")).rejected(Fault::NotComputable);
}

#[test]
fn there_is_no_type_level_rule() {
    moving("symbol T : Type; rule T --> i;", "o", "keep $g").rejected(Fault::Combination);
}

/// A variable that the left side lacks has no occurrence to cite.
#[test]
fn opaque_free_variable() {
    let trap = opaque(case("power/looping/opaque-free-variable")).function("k");
    trap.rejected_at("f", Fault::Reference);
}

#[test]
fn opaque_made_accessible() {
    let trap = opaque(case("power/looping/opaque-made-accessible")).constructor("lam", "n");
    trap.rejected_at("move", Fault::NotComputable);
    trap.constructor("pack", "n").rejected_at("app", Fault::NotComputable);
}
