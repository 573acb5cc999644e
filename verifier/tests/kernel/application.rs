//! Explicit application and simple types, with the traps of `tests/cases/power/looping`.

use sizecert_certs::*;
use sizecert_verifier::{Fault, Method};

use crate::forge::{Forge, Forged, case, forge, term};

const SYMBOLS: &str = "calculus lambda_pi; symbol a o : Type; symbol c : a; symbol g : a -> o;
    symbol f : o -> o; arity f : 1;";

fn typed(text: &str, types: &str) -> Forge {
    forge(&format!("{SYMBOLS} {text}")).at_types(&[types])
}

/// `ap` stands for application at `a -> o`.
fn explicit(forge: Forge) -> Forge {
    forge.explicit("symbol ap : (a -> o) -> a -> o;", &["ap"]).constructor("ap", "yy")
}

fn matching() -> Forge {
    typed("rule f ($F $Y) --> $F c;", "(a -> o) a")
}

fn trap(name: &str) -> Forge {
    case(&format!("power/looping/explicit-application{name}"))
}

#[test]
fn an_application_in_a_pattern_becomes_a_constructor() {
    assert_eq!(explicit(matching()).methods(), [Method::Sizes, Method::ExplicitApplication]);
    matching().rejected(Fault::NotComputable);
}

#[test]
fn declared_arguments_and_the_outermost_one_of_a_left_side_stay() {
    let first_rule =
        |forge| sizecert_syntax::print::rule(explicit(forge).proof().last_statement(), 0);
    assert_eq!(first_rule(typed("rule g c --> f (g c);", "")), "g c --> f (ap g c)");
    assert_eq!(first_rule(typed("arity g : 1; rule f (g c) --> g c;", "")), "f (g c) --> g c");
    let flexible = matching().restate(|it| it.rules[0].left = term(it, "$0 $1"));
    assert_eq!(first_rule(flexible), "ap $x0 $x1 --> ap $x0 c");
}

#[test]
fn the_symbol_is_new_and_has_the_type_of_application() {
    let other_type = matching().explicit("symbol ap : (a -> o) -> o -> o;", &["ap"]);
    other_type.rejected(Fault::NotSimplyTyped);
    matching().explicit("", &["c"]).rejected(Fault::NotAProduct);
    let old = typed("symbol ap : (a -> o) -> a -> o; rule f $x --> $x;", "o");
    old.explicit("", &["ap"]).rejected(Fault::Restated);
    let unlisted = |it: &mut Reworking| it.translation = Translation::Explicit(vec![99]);
    explicit(matching()).with_reworking(unlisted).rejected(Fault::Reference);
}

#[test]
fn the_symbol_has_its_rule() {
    let without = explicit(matching()).restate(|statement| statement.rules.truncate(1));
    without.rejected(Fault::NotARedex);
}

#[test]
fn the_calculus_is_lambda_pi_and_every_type_is_simple() {
    let polymorphic = matching().restate(|it| it.calculus = Calculus::Constructions);
    explicit(polymorphic).rejected(Fault::NotSimplyTyped);
    for text in ["symbol P : a -> Type;", "symbol k : (\\x : a, o) c;", "symbol k : c;"] {
        explicit(typed(&format!("{text} rule f $x --> $x;"), "o")).rejected(Fault::NotSimplyTyped);
    }
    explicit(typed("rule f (g $x) --> g c;", "a c")).rejected(Fault::NotSimplyTyped);
    let domain = "rule f $x --> (\\h : (\\y : a, o) c -> o, $x) (\\z : (\\y : a, o) c, $x);";
    explicit(typed(domain, "o")).rejected(Fault::NotSimplyTyped);
}

#[test]
fn both_sides_have_one_type_and_obey_the_arities() {
    for (rule, types) in [("f $x --> c", "o"), ("f $x --> g c", "a"), ("a --> a", "")] {
        explicit(typed(&format!("rule {rule};"), types)).rejected(Fault::NotSimplyTyped);
    }
    let short = typed("symbol h : (o -> o) -> o; rule f $x --> $x;", "o");
    let short = short.restate(|it| it.rules[0].right = term(it, "h f"));
    explicit(short).rejected(Fault::NotSimplyTyped);
    explicit(typed("rule f $x --> $x;", "")).rejected(Fault::Reference);
}

/// A statement in between could declare other types or arities, and leave `g c` out of reach.
#[test]
fn only_the_first_statement_is_translated() {
    let rule = "rule f ($F $Y) --> f (g c);";
    let arity = typed(rule, "(a -> o) a")
        .reworked(Translation::Identity, &format!("{SYMBOLS} arity g : 1; {rule}"))
        .at_types(&["(a -> o) a"]);
    explicit(arity).unify().rejected(Fault::Combination);
    let types =
        trap("-chosen-type").translated("", |_| Translation::Identity).at_types(&["(a -> o) a"]);
    explicit(types).unify().rejected(Fault::Combination);
}

#[test]
fn explicit_application() {
    let trap = trap("").at_types(&["(nat -> b)", "nat"]);
    let ap = "symbol ap : (nat -> b) -> nat -> b;";
    let honest = trap.explicit(ap, &["ap"]).constructor("ap", "yy").sizes("f", "nat^a -> b");
    honest.rejected_at("f", Fault::CallGrows);
    let left_only = honest.restate(|it| it.rules[1].right = term(it, "rec (f 0) (s $0)"));
    left_only.rejected(Fault::NotSimulated);
}

#[test]
fn explicit_application_chosen_type() {
    explicit(trap("-chosen-type")).rejected(Fault::NotSimplyTyped);
}

#[test]
fn explicit_application_flexible() {
    let trap = trap("-flexible").at_types(&["(o -> o)"]);
    trap.explicit("symbol ap : (o -> o) -> o -> o;", &["ap"]).rejected(Fault::NotSimplyTyped);
}

#[test]
fn explicit_application_redex() {
    let ap = "symbol ap : ((a -> a) -> o) -> (a -> a) -> o;";
    trap("-redex").at_types(&[""]).explicit(ap, &["ap"]).rejected(Fault::NotSimplyTyped);
}

#[test]
fn interpretation_discarded_argument() {
    let trap = case("power/looping/interpretation-discarded-argument");
    trap.sizes("f", "o^1").measure("f", "1").rejected(Fault::CallCycle);
}
