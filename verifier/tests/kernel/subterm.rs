//! Decreases by subterms, with the traps of `tests/cases/power/looping`.

use sizecert_certs::*;
use sizecert_verifier::{Fault, Method};

use crate::forge::{Forge, Forged, case, forge};

const SYMBOLS: &str = "symbol i o : Type; symbol e : o; symbol s : o -> o; symbol v : i -> o;
    symbol lim : (i -> o) -> o; symbol f : o -> o; symbol g : (i -> o) -> o;";

fn rules(rules: &str) -> Forge {
    forge(&format!("{SYMBOLS} {rules}")).subterms(&[("f", 0), ("g", 0)])
}

fn choosing(arguments: &[(SymbolId, u32)]) -> Certificate {
    rules("rule f (s $x) --> f $x;").with_proof(|proof| {
        let Decrease::Subterm { arguments: chosen, .. } = &mut proof.decreases[0] else {
            unreachable!()
        };
        *chosen = arguments.to_vec();
    })
}

#[test]
fn a_proper_subterm_shrinks() {
    assert_eq!(rules("rule f (s $x) --> f $x;").methods(), [Method::Sizes, Method::Subterm]);
    rules("rule f (s $x) --> f (s $x);").rejected(Fault::CallCycle);
    rules("rule f (s $x) --> f e;").rejected(Fault::NotASubterm);
    rules("rule g (\\x : i, s $y) --> f $y; rule f $y --> g (\\x : i, $y);")
        .rejected(Fault::NotASubterm);
}

#[test]
fn a_closed_subterm_may_leave_its_binders() {
    let with =
        |body| rules(&format!("rule g (\\x : i, {body}) --> f e; rule f (lim $h) --> g $h;"));
    with("s e").accepted();
    with("v x").rejected(Fault::NotASubterm);
}

#[test]
fn a_subterm_of_the_body_may_keep_the_abstractions() {
    rules("rule g (\\x : i, s (v x)) --> g (\\x : i, v x);").accepted();
    rules("rule g (\\x : i, lim (\\y : i, e)) --> g (\\x : i, e);").accepted();
    rules("rule g (\\x : i, s e) --> g v;").rejected(Fault::NotASubterm);
    rules("rule g (\\x : i, lim (\\y : i, v y)) --> g (\\x : i, s (v x));")
        .rejected(Fault::NotASubterm);
    rules("rule g (\\x : i, lim (\\y : i, s e)) --> g (\\x : i, e);").accepted();
}

#[test]
fn an_index_under_another_binder_is_another_variable() {
    let inner = "rule g (\\x : i, s (lim (\\y : i, s (v y)))) --> g (\\x : i, v x);";
    rules(inner).rejected(Fault::NotASubterm);
}

#[test]
fn another_domain_does_not_make_a_term_smaller() {
    let domain = "rule g (\\x : i, e) --> g (\\x : (\\y : o, i) e, e);";
    rules(domain).rejected(Fault::CallCycle);
}

#[test]
fn each_symbol_has_one_argument_that_each_call_supplies() {
    choosing(&[(6, 0)]).accepted();
    choosing(&[]).rejected(Fault::NotASubterm);
    choosing(&[(6, 1)]).rejected(Fault::NotASubterm);
    choosing(&[(6, 0), (6, 0)]).rejected(Fault::Unsorted);
    rules("rule g $h --> lim (\\x : i, (\\k : (i -> o) -> o, e) g);").rejected(Fault::NotASubterm);
}

#[test]
fn subterm_bound_variable() {
    let trap = case("power/looping/subterm-bound-variable").function("c");
    let trap = trap.subterms(&[("g", 0), ("h", 0)]);
    trap.rejected_at("g", Fault::NotASubterm);
}

#[test]
fn subterm_flexible_head() {
    case("power/looping/subterm-flexible-head").subterms(&[("g", 0)]).rejected(Fault::Combination);
}

#[test]
fn subterm_in_domain() {
    case("power/looping/subterm-in-domain").subterms(&[("g", 0)]).rejected(Fault::CallCycle);
}
