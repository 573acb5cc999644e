//! Chains of statements: what every reworking keeps, how it simulates a rule, and linear variants.

use sizecert_certs::*;
use sizecert_syntax::print;
use sizecert_verifier::{Fault, Location, Method, verify};

use crate::forge::{Forge, Forged, at, forge, term};

const SYMBOLS: &str = "symbol i o : Type; symbol a b : o; symbol s f : o -> o;
    symbol g : o -> o -> o; symbol h : (i -> i) -> o; symbol k : (i -> i) -> (i -> i) -> o;";

fn rules(rules: &str) -> Forge {
    forge(&format!("{SYMBOLS} {rules}"))
}

fn restated(old: &str, new: &str) -> Forge {
    rules(old).reworked(Translation::Identity, &format!("{SYMBOLS} {new}"))
}

fn simulated_by(forge: &Forge, steps: &[Reduction]) -> Certificate {
    forge.with_reworking(|reworking| reworking.simulations[0] = steps.to_vec())
}

fn same() -> Forge {
    restated("rule f a --> b;", "rule f a --> b;")
}

#[test]
fn a_new_statement_may_add_symbols_and_rules() {
    let more = restated("rule f a --> b;", "symbol c : o; rule c --> a; rule f $x --> b;");
    assert_eq!(more.methods(), [Method::Sizes, Method::Variants]);
}

#[test]
fn the_last_statement_terminates() {
    restated("rule f a --> b;", "rule f a --> b; rule b --> b;").rejected(Fault::CallCycle);
}

#[test]
fn the_calculus_the_matching_and_the_symbols_stay() {
    let changes: [fn(&mut Statement); 3] = [
        |statement| statement.calculus = Calculus::LambdaPi,
        |statement| statement.matching = Matching::HigherOrder,
        |statement| statement.symbols.push(Symbol { name: "c".into(), ..statement.symbols[2] }),
    ];
    for change in changes {
        same().with(|certificate| change(&mut certificate.statement)).rejected(Fault::Restated);
    }
}

#[test]
fn each_statement_is_well_scoped() {
    let loose = |statement: &mut Statement| statement.rules[0].right = term(statement, "#0");
    same().with(|certificate| loose(&mut certificate.statement)).rejected(Fault::RuleScope);
    same().with_reworking(|reworking| loose(&mut reworking.statement)).rejected(Fault::RuleScope);
}

#[test]
fn a_fault_names_its_statement() {
    let place = |certificate: Certificate| verify(&certificate.encode(), &[]).unwrap_err().location;
    let with_left = |left| move |it: &mut Statement| it.rules[0].left = term(it, left);
    let in_old = |left| place(same().with(|it| with_left(left)(&mut it.statement)));
    let in_new = |left| place(same().with_reworking(|it| with_left(left)(&mut it.statement)));
    assert_eq!(in_old("#0"), [Location::Statement(0), Location::Rule(0)]);
    assert_eq!(in_new("#0"), [Location::Rule(0)]);
    assert_eq!(in_new("Type"), [Location::Statement(1), Location::Rule(0)]);
}

fn retyped(new: &str) -> Forge {
    let text = |ty| format!("symbol A B C : Type; symbol x y : {ty}; rule A --> B;");
    forge(&text("A")).reworked(Translation::Identity, &text(new)).ty("A", 9, "")
}

#[test]
fn a_new_type_is_a_reduct_of_the_old_one() {
    retyped("B").accepted();
    retyped("C").rejected(Fault::Restated);
    let change = |change: fn(&mut Vec<Retyping>)| {
        retyped("B").with_reworking(|it| change(&mut it.retypings))
    };
    change(Vec::clear).rejected(Fault::Restated);
    change(|all| all.reverse()).rejected(Fault::Unsorted);
    change(|all| all.extend_from_within(1..)).rejected(Fault::Unsorted);
    change(|all| {
        all.push(Retyping::default());
        all[2].symbol = 9;
    })
    .rejected(Fault::Reference);
    change(|all| all[0].reductions[0].by = Rewrite::Beta).rejected(Fault::NotARedex);
}

#[test]
fn the_old_type_has_a_sort() {
    let ill_typed = |argument| {
        let text = |ty| format!("symbol A : Type; symbol a : A; symbol x : {ty};");
        forge(&text(format!("(\\y : A, A) {argument}")))
            .reworked(Translation::Identity, &text("A".into()))
    };
    ill_typed("a").accepted();
    ill_typed("A").rejected(Fault::Subtyping);
    let other = |reworking: &mut Reworking| reworking.retypings[0].sorted = vec![Step::Type];
    ill_typed("a").with_reworking(other).rejected(Fault::Conclusion);
}

#[test]
fn without_universes_the_old_type_may_bind_a_type() {
    let text = |ty| format!("symbol A : Type; symbol x : {ty};");
    forge(&text("(\\B : Type, B) A")).reworked(Translation::Identity, &text("A")).accepted();
}

#[test]
fn a_new_type_may_mention_a_later_symbol_but_not_in_a_cycle() {
    let old = forge("symbol A : Type; symbol x : A;");
    let new = old.reworked(Translation::Identity, "symbol B A : Type; rule A --> B; symbol x : B;");
    new.ty("A", 9, "").accepted();
    let added = "symbol B : A -> Type; symbol y : B x;";
    let added =
        forge("symbol A : Type; symbol x : A;").translated(added, |_| Translation::Identity);
    added.accepted();
    let cycle = |statement: &mut Statement| {
        statement.symbols[2].ty = term(statement, "B y -> Type");
        statement.symbols[3].ty = term(statement, "B y");
    };
    added.restate(cycle).rejected(Fault::TypesFirst);
}

#[test]
fn each_rule_is_simulated() {
    same().with_reworking(|reworking| reworking.simulations.clear()).rejected(Fault::Count);
    restated("rule f a --> b;", "rule f a --> a;").rejected(Fault::NotSimulated);
    restated("rule f $x --> b;", "rule f a --> b;").rejected(Fault::NotARedex);
    simulated_by(&same(), &[at("", Rewrite::Rule(1))]).rejected(Fault::Reference);
}

#[test]
fn a_simulation_takes_a_step_by_a_rule() {
    let idle = restated("rule f a --> f a;", "rule b --> a;");
    simulated_by(&idle, &[]).rejected(Fault::NotSimulated);
    simulated_by(&idle, &[at("", Rewrite::Beta)]).rejected(Fault::NotSimulated);
}

#[test]
fn that_step_is_at_the_root_or_a_prefix_and_the_rest_are_beta() {
    restated("rule g a $y --> s $y;", "rule g a --> \\y : o, s y;").accepted();
    restated("rule f a --> f b;", "rule a --> b;").rejected(Fault::NotSimulated);
    restated("rule f a --> b;", "rule f a --> a; rule a --> b;").rejected(Fault::NotSimulated);
}

#[test]
fn the_domains_of_the_old_left_side_are_unknown() {
    let new = "rule f (h $y) --> a; rule h $y --> s (k $y $y);";
    restated("rule f (h (\\x : i, x)) --> a;", "rule f $y --> a;").accepted();
    for domain in ["i", "?"] {
        let identity = format!("(\\x : {domain}, x)");
        let old = format!("rule h {identity} --> s (k {identity} {identity});");
        restated(&old, new).rejected(Fault::NotSimulated);
    }
}

#[test]
fn copies_that_are_equal_but_for_their_domains_are_not_compared() {
    let old = "rule k (\\x : i, x) (\\x : i, x) --> a;";
    restated(old, "rule k $y $z --> a;").accepted();
    restated(old, "rule k $y $y --> a;").rejected(Fault::NotSimulated);
    restated("rule g a a --> b;", "rule g $y $y --> b;").accepted();
}

#[test]
fn a_new_rule_has_no_condition() {
    let chain = restated("rule f a --> b;", "rule f a --> b | a --> b;");
    chain.unravelled("symbol H : o -> o;", &["H"]).rejected(Fault::ConditionalRule);
}

#[test]
fn no_assumption_is_about_a_new_statement() {
    let text = "symbol A B T : Type; rule T --> A; rule T --> B;";
    let assuming = forge(text).assume(Assumption::Confluence);
    assuming.accepted();
    assuming.reworked(Translation::Identity, text).rejected(Fault::NotJoined);
}

#[test]
fn a_variant_keeps_each_choice_of_copies() {
    let count = |rule| {
        let certificate = rules(rule).variants().proof();
        certificate.accepted();
        certificate.last_statement().rules.len()
    };
    assert_eq!(count("rule g $x $x --> a;"), 1);
    assert_eq!(count("rule g $x $x --> $x;"), 2);
    assert_eq!(count("rule f (g (g $x $y) (g $y (g $x $x))) --> g $x $y;"), 6);
    let with = |new| {
        let text = format!("{SYMBOLS} {new}");
        rules("rule g $x $x --> $x;").reworked(Translation::Variants, &text)
    };
    with("rule g $x $y --> $x; rule g $x $y --> $y;").accepted();
    with("rule g $x $y --> $x;").rejected(Fault::NotSimulated);
    with("rule g $x $x --> $x;").rejected(Fault::NotARedex);
}

#[test]
fn a_variant_has_a_variable_for_each_copy() {
    let certificate = rules("rule g $x (g $x (g $x $y)) --> a;").variants().proof();
    let statement = certificate.last_statement();
    assert_eq!(statement.rules[0].variables.len(), 4);
    assert_eq!(print::rule(statement, 0), "g $x0 (g $x2 (g $x3 $x1)) --> a");
}

#[test]
fn only_variants_of_the_first_statement_cover_convertible_copies() {
    let covers = |forge: Forge| {
        let bytes = forge.proof().encode();
        verify(&bytes, &[]).unwrap().covers_convertible_copies
    };
    assert!(covers(rules("rule g $x $x --> $x;").variants()));
    assert!(!covers(restated("rule g $x $x --> $x;", "rule g $x $y --> $x;").variants()));
}
