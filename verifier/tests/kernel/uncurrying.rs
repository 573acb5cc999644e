//! Uncurrying, with the traps of `tests/cases/power/looping`.

use sizecert_certs::*;
use sizecert_syntax::print;
use sizecert_verifier::{Fault, Method};

use crate::forge::{Forge, Forged, case, forge};

const UNARY: &str = "symbol f1 g1 : term -> term;";

fn applicative(text: &str) -> Forge {
    let symbols = "symbol term : Type; symbol f g : term; symbol app : term -> term -> term;";
    forge(&format!("calculus first_order; {symbols} {text}"))
}

fn uncurried(text: &str) -> Forge {
    applicative(text).uncurried(UNARY, &[("f", "f1")])
}

fn trap(name: &str) -> Forge {
    case(&format!("power/looping/uncurry-{name}"))
}

fn without_rule(forge: &Forge, rule: usize) -> Forge {
    forge.clone().restate(|statement| drop(statement.rules.remove(rule)))
}

#[test]
fn a_rule_is_normalized_and_lengthened_while_its_head_has_a_successor() {
    assert_eq!(uncurried("rule app f $x --> $x;").methods(), [Method::Sizes, Method::Uncurrying]);
    let declarations = format!("{UNARY} symbol f2 : term -> term -> term;");
    let forge = applicative("rule f --> g;").uncurried(&declarations, &[("f", "f1"), ("f1", "f2")]);
    let certificate = forge.proof();
    let statement = certificate.last_statement();
    let rules = (0..).take(statement.rules.len()).map(|rule| print::rule(statement, rule));
    let expected = [
        "f --> g",
        "f1 $x0 --> app g $x0",
        "f2 $x0 $x1 --> app (app g $x0) $x1",
        "app f $x0 --> f1 $x0",
        "app (f1 $x0) $x1 --> f2 $x0 $x1",
    ];
    assert_eq!(rules.collect::<Vec<_>>(), expected);
}

#[test]
fn no_other_binary_symbol_is_uncurried() {
    let certificate = uncurried("symbol p : term -> term -> term; rule p f g --> app f g;").proof();
    assert_eq!(print::rule(certificate.last_statement(), 0), "p f g --> f1 g");
}

#[test]
fn the_rules_that_uncurry_are_simulated_too() {
    without_rule(&uncurried("rule app f $x --> $x;"), 1).rejected(Fault::NotARedex);
}

#[test]
fn the_statement_is_first_order_with_one_sort_and_no_equation() {
    uncurried("symbol other : Type;").rejected(Fault::NotOneSorted);
    uncurried("symbol p : term -> term -> term; commutative p;").rejected(Fault::NotOneSorted);
    let other_calculus = applicative("").restate(|it| it.calculus = Calculus::LambdaPi);
    other_calculus.uncurried(UNARY, &[("f", "f1")]).rejected(Fault::NotOneSorted);
    let other_type = |it: &mut Certificate| it.statement.symbols[2].ty = it.statement.symbols[3].ty;
    uncurried("").with(other_type).rejected(Fault::NotOneSorted);
    let no_sort = forge("symbol app : Type -> Type -> Type;");
    let no_sort = no_sort.restate(|it| it.calculus = Calculus::FirstOrder);
    no_sort.uncurried("", &[]).rejected(Fault::NotOneSorted);
}

#[test]
fn application_is_binary_and_a_successor_takes_one_more_argument() {
    let with = |application, successors: &[_]| {
        let translation = Translation::Uncurry { application, successors: successors.to_vec() };
        applicative("").translated(UNARY, |_| translation)
    };
    with(3, &[(1, 4), (2, 5)]).accepted();
    with(4, &[]).rejected(Fault::Uncurrying);
    for successors in [&[(1, 2)][..], &[(0, 4)], &[(4, 3)], &[(1, 4), (1, 5)]] {
        with(3, successors).rejected(Fault::Uncurrying);
    }
    with(9, &[]).rejected(Fault::Reference);
    with(3, &[(9, 4)]).rejected(Fault::Reference);
    with(3, &[(1, 9)]).rejected(Fault::Reference);
}

#[test]
fn no_left_side_applies_a_variable() {
    uncurried("rule app g (app $x g) --> g;").rejected(Fault::Uncurrying);
}

#[test]
fn uncurry_app_as_head() {
    let app1 = "symbol app1 : term -> term -> term -> term;";
    trap("app-as-head").uncurried(app1, &[("app", "app1")]).rejected(Fault::Uncurrying);
}

#[test]
fn uncurry_only_longest() {
    let trap = trap("only-longest").uncurried(UNARY, &[("f", "f1")]).unify();
    trap.rejected_at("f", Fault::CallCycle);
    without_rule(&trap, 0).rejected(Fault::NotARedex);
}

#[test]
fn uncurry_partial_rule() {
    let trap = trap("partial-rule").restate(|it| it.calculus = Calculus::FirstOrder);
    trap.uncurried(UNARY, &[("f", "f1")]).rejected(Fault::NotOneSorted);
}

#[test]
fn uncurry_short_rule() {
    let trap = trap("short-rule").uncurried(UNARY, &[("f", "f1"), ("g", "g1")]).unify();
    trap.rejected(Fault::CallCycle);
    without_rule(&trap, 1).rejected(Fault::NotARedex);
}
