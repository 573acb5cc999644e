//! Inert types, with the traps of `tests/cases/power/looping`.

use sizecert_certs::*;
use sizecert_verifier::{Fault, Method};

use crate::forge::{Forge, Forged, case, forge};

fn inert(forge: Forge, name: &str) -> Forge {
    let ty = forge.id(name);
    forge.extend(|extensions| extensions.inert = vec![ty])
}

/// A call that shrinks only if the pattern keeps its sizes under both binders.
fn under(outer: &str, inner: &str, more: &str) -> Forge {
    let binders = format!("\\m : {outer}, \\n : {inner}");
    let forge = forge(&format!(
        "calculus lambda_pi; symbol name other ord : Type; symbol succ : ord -> ord; {more}
         symbol lim : ({outer} -> {inner} -> ord) -> ord; symbol g : ord^a -> ord;
         rule g (lim ({binders}, succ $x)) --> g (lim ({binders}, $x));"
    ));
    inert(forge.at_types(&["ord"]), "name")
}

fn names() -> Forge {
    under("name", "name", "")
}

#[test]
fn a_pattern_keeps_its_sizes_if_every_binder_is_inert() {
    assert_eq!(names().methods(), [Method::Sizes, Method::Inert]);
    under("name", "other", "").rejected(Fault::CallGrows);
    under("other", "name", "").rejected(Fault::CallGrows);
    under("(other -> name)", "name", "").rejected(Fault::CallGrows);
}

#[test]
fn an_inert_type_is_a_base_type_that_no_symbol_builds() {
    inert(names(), "succ").rejected(Fault::NotInert);
    names().extend(|extensions| extensions.inert = vec![9]).rejected(Fault::Reference);
    under("name", "name", "symbol k : ord -> name;").function("k").rejected(Fault::NotInert);
}

#[test]
fn the_statement_is_simply_typed() {
    under("name", "name", "symbol P : ord -> Type;").rejected(Fault::NotSimplyTyped);
    let untyped = names().restate(|statement| statement.rules[0].firing = Firing::Always);
    untyped.rejected(Fault::NotSimplyTyped);
}

#[test]
fn inert_inspected() {
    let types = ["(name -> name) name", "(name -> name) (name -> ord)"];
    let trap = case("power/looping/inert-inspected").at_types(&types);
    inert(trap.clone(), "name").rejected_at("emb", Fault::NotInert);
    let explicit = trap.explicit("symbol ap : (name -> name) -> name -> name;", &["ap"]);
    inert(explicit, "name").rejected_at("ap", Fault::NotInert);
}

/// The variable that is applied is the first fault. With an explicit application it is gone, the
/// recursion of `emb` is proved, and the call of `g` is left, whose pattern has no size.
#[test]
fn inert_mixed_binders() {
    let types = ["nat name", "(nat -> name -> ord)", "(nat -> name -> ord) nat"];
    let trap = case("power/looping/inert-mixed-binders").at_types(&types[..2]);
    inert(trap.clone(), "name").rejected_at("g", Fault::NotInert);
    let explicit = trap
        .explicit("symbol ap : (nat -> name -> ord) -> nat -> name -> ord;", &["ap"])
        .at_types(&types)
        .constructor("ap", "yyy")
        .sizes("ap", "(nat -> name -> ord) -> nat^a -> name -> ord")
        .sizes("g", "ord^a -> nat");
    inert(explicit, "name").rejected_at("g", Fault::CallGrows);
}
