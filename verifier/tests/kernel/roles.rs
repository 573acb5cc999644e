//! The order of types, polarities, constructors, type-level rules, and where slots stand.

use sizecert_certs::*;
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Meaning, SizedTheory};

use crate::forge::{Forge, Forged, case, load, nat};

#[test]
fn a_role_fits_the_type() {
    let symbols = nat("symbol id : (A : Type) -> A -> A; symbol list : Type -> Type;
        symbol T : Type; rule T --> nat; symbol t : T;");
    let symbols = || symbols.clone();
    symbols().function("s").accepted();
    symbols().function("nat").rejected(Fault::Role);
    symbols().ty("0", 0, "").rejected(Fault::Role);
    symbols().ty("list", 0, "").rejected(Fault::Role);
    symbols().ty("list", 0, "++").rejected(Fault::Role);
    symbols().constructor("s", "").rejected(Fault::Role);
    symbols().constructor("s", "yy").rejected(Fault::Role);
    symbols().constructor("id", "nn").rejected(Fault::Role);
    symbols().constructor("t", "").rejected(Fault::Role);
    symbols().constructor("nat", "").rejected(Fault::Role);
}

#[test]
fn an_object_has_no_polarity() {
    let vector = |signs| nat("symbol vec : Type -> nat -> Type;").ty("vec", 1, signs);
    vector("-=").accepted();
    vector("=+").rejected(Fault::ObjectPolarity);
    vector("+-").rejected(Fault::ObjectPolarity);
}

/// A constructor of `t`, of rank 5, with one accessible argument. `high` is above it and `same` beside it.
fn constructor(argument: &str) -> Forge {
    nat(&format!(
        "symbol t high same : Type; symbol P N I : Type -> Type; symbol c : ({argument}) -> t;"
    ))
    .ty("t", 5, "")
    .ty("same", 5, "")
    .ty("high", 6, "")
    .ty("P", 1, "+")
    .ty("N", 1, "-")
    .ty("I", 1, "=")
}

#[test]
fn an_accessible_argument_is_an_object_of_no_higher_type() {
    constructor("nat -> same").accepted();
    constructor("nat -> high").rejected(Fault::TypeOrder);
    constructor("high").constructor("c", "n").accepted();
    constructor("Type").constructor("c", "y").rejected(Fault::AccessibleType);
    constructor("(t -> Type) -> Type").constructor("c", "y").rejected(Fault::AccessibleType);
}

#[test]
fn its_own_rank_occurs_positively() {
    for argument in ["t", "(t -> nat) -> nat", "P t", "N (N same)", "N nat", "I nat"] {
        constructor(argument).accepted();
    }
    for argument in ["t -> nat", "same -> t", "N t", "I t", "P (N t)", "(\\A : Type, A) t"] {
        constructor(argument).rejected(Fault::NotPositive);
    }
    constructor("(F : Type -> Type) -> F t").rejected(Fault::NotPositive);
    case("terminating/continuations").sizes("run", "cont^a -> nat").accepted();
}

#[test]
fn a_defined_type_in_it_is_strictly_lower() {
    let defined = |rank| {
        nat("symbol F : Type; rule F --> nat; symbol t : Type; symbol c : F -> t;")
            .ty("t", 5, "")
            .ty("F", rank, "")
    };
    defined(4).accepted();
    defined(5).rejected(Fault::TypeOrder);
}

#[test]
fn an_object_in_it_has_no_rank() {
    nat("symbol vec : nat -> Type; symbol c : vec 0 -> nat;").ty("vec", 0, "=").accepted();
}

#[test]
fn its_type_variables_are_parameters_at_their_polarity() {
    let with = |argument: &str, result: &str, sign| {
        nat(&format!("symbol T : Type -> Type; symbol c : (A : Type) -> ({argument}) -> {result};"))
            .ty("T", 1, sign)
    };
    with("A", "T A", "+").accepted();
    with("A", "T A", "-").rejected(Fault::Polarity);
    with("A -> nat", "T A", "-").accepted();
    with("A -> A", "T A", "=").accepted();
    with("A -> A", "T A", "+").rejected(Fault::Polarity);
    with("A", "T nat", "+").rejected(Fault::NotAParameter);
    with("A", "T (T A)", "+").rejected(Fault::NotAParameter);
    with("nat", "T nat", "+").accepted();
}

#[test]
fn with_type_level_rules_its_indices_are_accessible() {
    let with = |rule: &str, flags| {
        nat(&format!(
            "symbol F : nat -> Type; {rule} symbol t : Type;
            symbol c : (n : nat) -> F n -> t;"
        ))
        .constructor("c", flags)
    };
    with("rule F 0 --> nat;", "yy").accepted();
    with("rule F 0 --> nat;", "ny").rejected(Fault::InaccessibleIndex);
    with("", "ny").accepted();
}

#[test]
fn a_type_level_rule_mentions_no_higher_type() {
    let with = |rank| {
        nat("symbol vec F : nat -> Type; rule F $n --> vec (s $n);")
            .ty("F", 5, "=")
            .ty("vec", rank, "=")
    };
    with(5).accepted();
    with(6).rejected(Fault::TypeOrder);
}

#[test]
fn a_type_level_rule_respects_its_polarities() {
    let with = |signs| {
        nat("symbol F : Type -> Type -> Type; rule F $A $B --> $A -> $B;").ty("F", 1, signs)
    };
    with("-+").accepted();
    with("==").accepted();
    with("++").rejected(Fault::Polarity);
    with("--").rejected(Fault::Polarity);
}

/// The walk meets the faulty type-level rule before that rule's own check does.
#[test]
fn a_variable_has_no_size_at_an_invariant_position() {
    nat("symbol I F : Type -> Type; symbol f : F nat -> nat -> nat;
        rule f (\\x : nat, $g x) --> s; rule F $A --> I $A -> nat;")
    .ty("F", 9, "+")
    .assume(Assumption::Confluence)
    .with_proof(|proof| proof.rules[1].arguments.clear())
    .rejected(Fault::Polarity);
}

/// The sign of each slot of `f : ty`, and `r` for one in the result.
fn slots(rule: &str, ty: &str) -> String {
    let text = format!(
        "symbol P N I : Type -> Type; symbol Eq : (A : Type) -> A -> Type -> Type;
        symbol T : nat -> Type; {rule} symbol f : {ty};"
    );
    let forge = nat(&text).ty("T", 1, "=").ty("P", 1, "+").ty("N", 1, "-").ty("Eq", 1, "+=+");
    let Certificate { statement, proof: Proof::Terminates(mut proof), .. } = forge.proof() else {
        unreachable!()
    };
    if let Some(role @ Role::Constructor { .. }) = proof.roles.last_mut() {
        *role = Role::Function;
    }
    let mut kernel = load(&statement);
    let meaning = Meaning::new(&mut kernel, &proof.roles, &Default::default()).unwrap();
    let kernel = SizedTheory::new(kernel, meaning).unwrap();
    let slots = kernel
        .slots(kernel.symbols.len() as u32 - 1)
        .to_vec()
        .into_iter()
        .filter(|slot| slot.of == 0);
    let sign = |positive| if positive { '+' } else { '-' };
    slots.map(|slot| slot.argument.map_or('r', |_| sign(slot.positive))).collect()
}

#[test]
fn slots_stand_where_a_size_has_a_polarity() {
    assert_eq!(slots("", "(nat -> nat) -> N nat -> I nat -> nat"), "-+-r");
    assert_eq!(slots("", "P (nat -> nat)"), "r");
    assert_eq!(slots("", "(nat -> Type) -> ((nat -> Type) -> nat) -> nat"), "+r");
    assert_eq!(slots("", "nat -> Type"), "");
}

#[test]
fn with_type_level_rules_no_size_makes_an_object_in_a_type_ill_sized() {
    for (ty, without, with) in [
        ("(h : nat -> nat) -> T (h 0)", "-+", "+"),
        ("(h : nat -> nat) -> (n : nat) -> T n", "-++", "-++"),
        ("(h : nat -> nat) -> (n : nat) -> T (h 0)", "-++", "++"),
        ("(n : nat) -> (h : nat -> nat) -> T n", "+-+", "+-+"),
        ("((h : nat -> nat) -> T (h 0)) -> nat", "+-r", "-r"),
        ("((h : nat -> nat) -> T 0) -> nat", "+-r", "+-r"),
        ("(k : (n : nat) -> T n) -> T 0", "-", "-"),
        ("(k : (n : nat) -> T n -> nat) -> T (k 0 zero)", "-+", "+"),
        ("(k : ((n : nat) -> T n) -> nat) -> T (k any)", "++", "++"),
        ("(k : ((h : nat -> nat) -> T (h 0)) -> nat) -> T 0", "-++", "++"),
        ("Eq nat 0 nat -> nat", "++r", "+r"),
    ] {
        let constants = "symbol zero : T 0; symbol any : (n : nat) -> T n;";
        assert_eq!(slots(constants, ty), without, "{ty}");
        assert_eq!(
            slots(&format!("{constants} symbol U : Type; rule U --> nat;"), ty),
            with,
            "{ty}"
        );
    }
}
