//! Left-linearity, critical pairs and their joins.

use sizecert_certs::*;
use sizecert_verifier::Fault;

use crate::forge::{Forge, Forged, at, load, nat};

const SYMBOLS: &str =
    "symbol a b : nat; symbol f g h : nat -> nat; symbol pair : nat -> nat -> nat;
    symbol lam L M : (nat -> nat) -> nat; symbol code : Type -> nat; symbol vec : nat -> Type;";

/// The rules come first, then a type-level one.
fn rules(rules: &str) -> Forge {
    nat(&format!("{SYMBOLS} {rules} symbol T : Type; rule T --> nat;"))
        .function("lam")
        .function("L")
        .function("M")
}

/// The outer and the inner rule of each critical pair that is not trivial.
fn pairs(forge: Forge) -> Vec<(RuleId, RuleId)> {
    let pairs = load(&forge.proof().statement).critical_pairs().unwrap();
    pairs.iter().map(|pair| (pair.outer, pair.inner)).collect()
}

#[test]
fn confluence_is_needed_only_with_type_level_rules() {
    let choice = "rule f $x --> a; rule f $x --> b;";
    nat(&format!("symbol a b : nat; symbol f : nat -> nat; {choice}")).accepted();
    rules(choice).rejected(Fault::NotJoined);
    rules(choice).assume(Assumption::Confluence).accepted();
    rules(choice).assume(Assumption::SubjectReduction).rejected(Fault::NotJoined);
}

#[test]
fn left_sides_are_linear() {
    rules("rule pair $x $y --> $x;").accepted();
    rules("rule pair $x $x --> $x;").rejected(Fault::NotLeftLinear);
    rules("rule pair $x (lam (\\y : nat, $x)) --> $x;").rejected(Fault::NotLeftLinear);
    rules("rule pair $x (lam (\\y : vec $x, y)) --> $x;").accepted();
}

#[test]
fn left_sides_do_not_overlap_with_beta() {
    let applied = rules("rule L (\\x : nat, $F x) --> 0;");
    applied.rejected(Fault::NotAPattern);
    applied.higher_order().accepted();
    rules("rule f ($F 0) --> 0;").higher_order().rejected(Fault::NotAPattern);
    rules("rule f ((\\x : nat, x) 0) --> 0;").rejected(Fault::NotAPattern);
    let bound =
        rules("symbol k : ((nat -> nat) -> nat) -> nat; rule k (\\x : nat -> nat, x 0) --> 0;");
    bound.with_proof(|proof| proof.accesses.fill(Access::Skip)).accepted();
}

#[test]
fn overlaps_are_found_at_every_position() {
    assert_eq!(pairs(rules("rule f 0 --> a; rule f (s $x) --> b;")), []);
    assert_eq!(pairs(rules("rule pair 0 $y --> $y; rule pair $x 0 --> $x;")), []);
    assert_eq!(pairs(rules("rule pair 0 $y --> $y; rule pair $x a --> $x;")), [(0, 1), (1, 0)]);
    assert_eq!(pairs(rules("rule f (s (g $x)) --> a; rule g 0 --> b;")), [(0, 1)]);
    assert_eq!(pairs(rules("rule f (f $x) --> a;")), [(0, 0)]);
    assert_eq!(pairs(rules("rule pair a 0 --> a; rule pair a --> s;")), [(0, 1)]);
    assert_eq!(pairs(rules("rule pair (g 0) (g 0) --> a; rule g $x --> b;")), [(0, 1), (0, 1)]);
    assert_eq!(pairs(rules("rule code (vec a -> vec a) --> 0; rule a --> b;")), [(0, 1), (0, 1)]);
    assert_eq!(pairs(rules("rule L (\\x : vec a, 0) --> 0; rule a --> b;")), []);
    // The variables of two rules are apart.
    let swapped = "rule f (pair $x 0) --> $x; rule pair 0 $x --> f $x;";
    assert_eq!(pairs(rules(swapped)), [(0, 1)]);
    let both_first = "rule pair $x (g $y) --> pair $x $x; rule g (s $x) --> $x;";
    assert_eq!(pairs(rules(both_first)), [(0, 1)]);
    assert_eq!(pairs(rules("rule pair $x (s 0) --> $x; rule pair (s 0) $x --> $x;")), []);
    assert_eq!(pairs(rules("rule pair $x (s $y) --> $x; rule pair (s $x) $y --> $y;")).len(), 2);
    assert_eq!(pairs(rules("rule pair (s $x) $y --> $x; rule pair $y (s $x) --> $x;")).len(), 2);
}

#[test]
fn overlaps_under_binders_respect_what_a_variable_may_mention() {
    let count = |text: &str| pairs(rules(text).higher_order()).len();
    assert_eq!(count("rule L (\\x : nat, g x) --> a; rule g $y --> b;"), 1);
    assert_eq!(count("rule L (\\x : nat, g x) --> a; rule g 0 --> b;"), 0);
    assert_eq!(count("rule L (\\x : nat, g $z) --> a; rule g (s $y) --> b;"), 1);
    assert_eq!(count("rule L (\\x : nat, x) --> a; rule L (\\x : nat, $y) --> b;"), 0);
    assert_eq!(count("rule L (\\x : nat, x) --> a; rule L (\\x : nat, $F x) --> b;"), 2);
    assert_eq!(count("rule L (\\x : nat, s ($F x)) --> a; rule L (\\x : nat, $y) --> b;"), 2);
    let inner = |body| format!("rule L (\\x : nat, M (\\y : nat, {body})) --> a;");
    let constant = "rule M (\\y : nat, $z) --> b;";
    assert_eq!(count(&format!("{} {constant}", inner("x"))), 1);
    assert_eq!(count(&format!("{} {constant}", inner("y"))), 0);
    assert_eq!(count(&format!("{} {constant}", inner("lam (\\z : nat, pair x z)"))), 1);
    assert_eq!(count(&format!("{} {constant}", inner("lam (\\z : nat, pair y z)"))), 0);
    let nested = "rule L (\\x : nat, M (\\y : nat, lam (\\z : nat, pair x z))) --> a;
        rule M (\\y : nat, lam (\\z : nat, $F z)) --> b;";
    assert_eq!(count(nested), 1);
    assert_eq!(count(&format!("{} rule M (\\y : nat, y) --> b;", inner("$F x"))), 0);
}

#[test]
fn a_pair_is_closed_by_one_parallel_step_from_the_inner_reduct() {
    let with = |outer| {
        rules(&format!(
            "rule f (g $x) --> {outer}; rule g $x --> pair (h $x) (h $x); rule h $x --> s $x;"
        ))
        .unify()
    };

    with("f (pair (h $x) (h $x))").accepted();
    let parallel = with("f (pair (s $x) (s $x))");
    parallel.accepted();
    let steps = |paths: &[&str]| {
        let steps = paths.iter().map(|path| at(path, Rewrite::Rule(2))).collect();
        parallel.with_proof(|proof| proof.joins[0].steps = steps)
    };
    steps(&["rlr", "rr"]).accepted();
    steps(&["rr", "rlr"]).rejected(Fault::NotParallel);
    steps(&["rlr"]).rejected(Fault::NotJoined);
    parallel.with_proof(|proof| proof.joins.clear()).rejected(Fault::NotJoined);
    parallel.with_proof(|proof| proof.joins[0].path.clear()).rejected(Fault::NotJoined);
    parallel.with_proof(|proof| proof.joins[0].inner = 2).rejected(Fault::NotJoined);
}

#[test]
fn nested_steps_are_not_parallel() {
    let with = |inner| {
        rules(&format!("rule f (g $x) --> f $x; rule g $x --> {inner}; rule h $x --> $x;"))
            .sizes("f", "nat^a -> nat")
    };
    with("h (h $x)").rejected(Fault::NotParallel);
    let inside =
        rules("rule f (g $x) --> f (s (s $x)); rule g $x --> h (h $x); rule h $x --> s $x;");
    inside.rejected(Fault::NotParallel);
}

#[test]
fn a_pair_under_a_binder_is_closed_with_its_bound_variables() {
    let with = |body| {
        let outer = format!("rule L (\\x : nat, g ($F x)) --> L (\\x : nat, {body});");
        rules(&format!("{outer} rule g $y --> h $y; rule h $y --> s $y;")).higher_order()
    };
    let confluent = |forge: Forge| {
        let Certificate { statement, proof: Proof::Terminates(proof), .. } = forge.proof() else {
            unreachable!()
        };
        load(&statement).check_confluence(&proof.joins).map_err(|reject| reject.fault)
    };
    assert_eq!(confluent(with("s ($F x)")), Ok(()));
    assert_eq!(confluent(with("s ($F 0)")), Err(Fault::NotJoined));
    let closed = "rule L (\\x : nat, g ($F x)) --> M (\\x : nat, s ($F x)); rule g $y --> s $y;
        rule L (\\x : nat, s ($F x)) --> M (\\x : nat, s ($F x));";
    rules(closed).constructor("g", "y").higher_order().accepted();
}

#[test]
fn an_overlap_at_the_root_may_be_closed_either_way() {
    let sums = rules("rule pair (s $x) $y --> s (pair $x $y); rule pair $x 0 --> $x;");
    let statement = sums.proof().statement;
    let join = |outer, inner, path: &[Side]| Join {
        outer,
        inner,
        path: path.to_vec(),
        steps: vec![at("r", Rewrite::Rule(1))],
    };
    let check =
        |joins: &[Join]| load(&statement).check_confluence(joins).map_err(|reject| reject.fault);
    assert_eq!(check(&[join(1, 0, &[])]), Ok(()));
    assert_eq!(check(&[]), Err(Fault::NotJoined));
    assert_eq!(check(&[join(0, 1, &[])]), Err(Fault::NotARedex));
    assert_eq!(check(&[join(1, 0, &[Side::Right])]), Err(Fault::NotJoined));
}

#[test]
fn an_overlap_below_the_root_is_not_closed_by_its_mirror() {
    let statement = rules("rule f (g $x) --> a; rule g $x --> b;").proof().statement;
    let mirror = Join { outer: 1, inner: 0, path: vec![Side::Right], steps: vec![] };
    assert_eq!(
        load(&statement).check_confluence(&[mirror]).map_err(|reject| reject.fault),
        Err(Fault::NotJoined)
    );
}
