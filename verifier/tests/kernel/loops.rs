//! Certificates for NO.

use sizecert_certs::*;
use sizecert_verifier::{Fault, compare, verify};

use crate::forge::{Forge, Forged, at, case, forge, nat, read};

/// `f` is the symbol 3.
fn growing() -> Forge {
    nat("symbol f : nat -> nat; rule f $x --> s (f (s $x));")
}

fn honest() -> Certificate {
    growing().looping(1, "\\x : nat, f x")
}

fn within(calculus: Calculus, certificate: Certificate) -> Certificate {
    certificate.with(|certificate| certificate.statement.calculus = calculus)
}

fn symbol(symbol: SymbolId) -> Step {
    Step::Symbol { symbol, arguments: vec![] }
}

#[test]
fn loops_of_every_kind() {
    honest().accepted();
    let omega = "(wrap (\\x : t, open x x))";
    case("looping/negative-constructor").looping(0, &format!("open {omega} {omega}")).accepted();
    case("looping/recursive-type").looping(0, "T").accepted();
    let omega = "(\\x : arity (either 0 (s 0)), x x)";
    case("looping/type-level-choice").looping(0, &format!("{omega} {omega}")).accepted();
    let under_binder = nat("symbol lam : (nat -> nat) -> nat; symbol f : nat -> nat;
        rule f $x --> lam (\\y : nat, f y);");
    under_binder.looping(1, "\\x : nat, f x").accepted();
    let pattern = nat("symbol f : (nat -> nat) -> nat;
        rule f (\\x : nat, $F x) --> $F (f (\\x : nat, $F x));");
    pattern.higher_order().looping(0, "f (\\x : nat, x)").accepted();
}

/// The traps whose proofs look most like honest ones do loop.
#[test]
fn traps_loop() {
    for (name, term) in [
        ("false-injectivity", "f (s 0)"),
        ("nonlinear-type-rule", "f (s 0)"),
        ("size-in-kind", "h (s 0)"),
        ("sized-dependent-argument", "self f (id f) (self f (id f))"),
    ] {
        case(&format!("looping/{name}")).looping(0, term).accepted();
    }
}

#[test]
fn a_loop_has_steps_that_apply() {
    let stay = |proof: &mut Loop| {
        (proof.reductions, proof.path, proof.instance) = (vec![], vec![], proof.start.clone());
    };
    honest().with_loop(stay).rejected(Fault::EmptyLoop);
    honest().with_loop(|l| l.reductions[0] = at("r", Rewrite::Rule(0))).rejected(Fault::NotARedex);
    honest().with_loop(|l| l.reductions[0].by = Rewrite::Equation(0)).rejected(Fault::Reference);
}

#[test]
fn a_guarded_rule_proves_yes_but_no_loop() {
    let guarded = |certificate: &mut Certificate| {
        certificate.statement.rules[0].firing = Firing::Guarded;
    };
    honest().with(guarded).rejected(Fault::GuardedRule);
    let converting = nat("symbol T : Type; rule T --> nat; symbol f : T -> nat; rule f $x --> $x;");
    converting.with(guarded).accepted();
}

#[test]
fn the_last_term_holds_the_instance() {
    honest().with_loop(|proof| proof.path.clear()).rejected(Fault::Conclusion);
    honest().with_loop(|proof| proof.instance = proof.start.clone()).rejected(Fault::Conclusion);
    honest().with_loop(|proof| proof.path = vec![Side::Left; 2]).rejected(Fault::Path);
}

#[test]
fn the_instance_is_one() {
    let with = |right| nat(&format!("symbol f : nat -> nat -> nat; rule f $x $y --> f {right};"));
    with("0 0").false_loop(1, "\\x : nat, f x x").accepted();
    with("0 (s 0)").false_loop(1, "\\x : nat, f x x").rejected(Fault::NotAnInstance);
    with("0 0").false_loop(0, "f 0 (s 0)").rejected(Fault::NotAnInstance);
    let domains = nat("symbol T : Type; rule T --> nat; symbol f : (nat -> nat) -> nat;
        rule f $g --> f (\\x : T, 0);");
    domains.false_loop(0, "f (\\x : T, 0)").accepted();
    domains.false_loop(0, "f (\\x : nat, 0)").rejected(Fault::NotAnInstance);
}

#[test]
fn both_terms_are_well_typed() {
    let omega = "(\\x : nat, x x)";
    nat("").false_loop(0, &format!("{omega} {omega}")).rejected(Fault::NotAProduct);
    let ill_typed = nat("symbol f : nat -> nat; rule f $x --> f s;");
    ill_typed.false_loop(1, "\\x : nat, f x").rejected(Fault::Subtyping);
    honest().with(|certificate| certificate.signature[3].clear()).rejected(Fault::Conclusion);
}

#[test]
fn variables_and_the_first_term_stand_in_the_empty_context() {
    let open = |ty| vec![ty, Step::Binder { outer: None, ty: 0 }];
    honest().with_loop(|proof| proof.variables.push(open(Step::Type))).rejected(Fault::Context);
    honest().with_loop(|proof| proof.start = open(symbol(0))).rejected(Fault::Context);
    honest().with_loop(|proof| proof.variables.push(vec![symbol(1)])).rejected(Fault::NotASort);
    honest().with_loop(|proof| proof.variables.clear()).rejected(Fault::Reference);
}

#[test]
fn only_the_calculus_of_constructions_has_type_variables() {
    let free = honest().with_loop(|proof| proof.variables.push(vec![Step::Type]));
    let bound = honest().with_loop(|proof| {
        let binder = Step::Binder { outer: None, ty: 0 };
        proof.variables.push(vec![Step::Type, binder, Step::Product { binder: 1, body: 1 }]);
    });
    free.accepted();
    within(Calculus::LambdaPi, free).rejected(Fault::OutsideCalculus);
    bound.accepted();
    within(Calculus::LambdaPi, bound).rejected(Fault::OutsideCalculus);
}

#[test]
fn a_first_order_term_has_only_symbols_and_variables() {
    within(Calculus::FirstOrder, honest()).accepted();
    let mut higher_order = honest().with_loop(|proof| {
        proof.variables.push(vec![
            symbol(0),
            Step::Binder { outer: None, ty: 0 },
            Step::Product { binder: 1, body: 0 },
        ]);
    });
    higher_order = within(Calculus::LambdaPi, higher_order);
    higher_order.accepted();
    within(Calculus::FirstOrder, higher_order).rejected(Fault::OutsideCalculus);
}

/// The source terminates with the domain that typing forces, and loops with the forged one.
#[test]
fn a_loop_may_not_choose_a_domain_that_matching_reads() {
    let repeated = "symbol bool : Type; symbol eq : (A : Type) -> A -> (B : Type) -> B -> nat;
        symbol f : nat; rule eq $A $x $B $x --> f;
        rule f --> eq (nat -> nat) (\\x : nat, 0) (bool -> nat) (\\x : DOMAIN, 0);";
    let under_binder = "symbol vec : nat -> Type; symbol at : (n : nat) -> (vec n -> nat) -> nat;
        symbol g : (nat -> nat) -> nat; symbol f : nat; rule g (\\n : nat, at n $y) --> f;
        rule f --> g (\\n : nat, at n (\\v : DOMAIN, 0));";
    let blind = "symbol g : (nat -> nat) -> nat; symbol f : nat; rule g $y --> f;
        rule f --> g (\\x : DOMAIN, 0);";
    for (text, holds) in [(repeated, false), (under_binder, false), (blind, true)] {
        let text = format!("symbol nat : Type; symbol 0 : nat; {text}");
        let (filled, omitted) = (text.replace("DOMAIN", "nat"), text.replace("DOMAIN", "?"));
        let verified = verify(&forge(&filled).looping(0, "f").encode(), &[]).unwrap();
        assert_eq!(compare(&verified, &read(&filled)), Ok(()));
        assert_eq!(compare(&verified, &read(&omitted)).is_ok(), holds, "{omitted}");
    }
}

#[test]
fn a_symbol_has_its_declared_arity() {
    let partial = nat("symbol at : (nat -> nat) -> nat; rule at $g --> $g 0;
        symbol f : nat -> nat; rule f $x --> at f;")
    .looping(0, "at f");
    partial.accepted();
    partial.with(|c| c.statement.symbols[3].arity = 1).accepted();
    partial.with(|c| c.statement.symbols[4].arity = 1).rejected(Fault::OutsideCalculus);
}
