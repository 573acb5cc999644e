//! The walk of a left side.

use sizecert_certs::*;
use sizecert_verifier::Fault;

use crate::forge::{Forge, Forged, at, case, nat, push};

/// Walks the first argument of the first rule by `access`, whose premise 0 is a step too.
fn walked(forge: &Forge, access: Access) -> Certificate {
    forge.with_proof(|proof| proof.rules[0].arguments[0] = push(&mut proof.accesses, access))
}

fn unary(argument: &str, pattern: &str, right: &str) -> Forge {
    nat(&format!(
        "symbol id : (A : Type) -> A -> A; symbol vec : nat -> Type;
        symbol f : ({argument}) -> nat; rule f ({pattern}) --> {right};"
    ))
}

#[test]
fn a_step_fits_its_pattern() {
    let (variable, successor) = (unary("nat", "$x", "0"), unary("nat", "s $x", "0"));
    walked(&variable, Access::Skip).accepted();
    walked(&variable, Access::Symbol(vec![])).rejected(Fault::Access);
    walked(&variable, Access::Lambda(0)).rejected(Fault::Access);
    walked(&variable, Access::Apply { domain: 0, function: 0, argument: 0 })
        .rejected(Fault::Access);
    walked(&successor, Access::Symbol(vec![0])).accepted();
    walked(&successor, Access::Variable).rejected(Fault::Access);
    walked(&successor, Access::Symbol(vec![])).rejected(Fault::Count);
    walked(&successor, Access::Symbol(vec![0, 0])).rejected(Fault::Count);
    variable.with_proof(|proof| proof.rules[0].arguments.push(0)).rejected(Fault::Count);
    variable.with_proof(|proof| proof.rules[0].arguments.clear()).rejected(Fault::Count);
    let long = unary("nat", "id (nat -> nat) s $x", "0");
    walked(&long, Access::Symbol(vec![0; 3])).rejected(Fault::TooManyArguments);
}

#[test]
fn a_step_cites_earlier_ones() {
    let successor = unary("nat", "s $x", "$x");
    successor.accepted();
    let forwards = |proof: &mut Termination| {
        proof.rules[0].arguments[0] = 0;
        proof.accesses = vec![Access::Symbol(vec![1]), Access::Variable];
    };
    successor.with_proof(forwards).rejected(Fault::Reference);
    let circle = |proof: &mut Termination| proof.accesses[1] = Access::Symbol(vec![1]);
    successor.with_proof(circle).rejected(Fault::Reference);
    successor.with_proof(|proof| proof.rules[0].arguments[0] = 9).rejected(Fault::Reference);
    walked(&successor, Access::Apply { domain: 999, function: 0, argument: 0 })
        .rejected(Fault::Reference);
    walked(&successor, Access::Skip).rejected(Fault::Reference);
}

#[test]
fn a_chosen_domain_stands_in_the_context() {
    let with_domain = |index: Term| {
        let applied = unary("nat", "$g $x", "0").proof();
        let mut terms = applied.statement.terms.clone();
        let (vec, index) = (push(&mut terms, Term::Symbol(4)), push(&mut terms, index));
        let chosen = push(&mut terms, Term::Apply(vec, index));
        applied.with(|certificate| certificate.statement.terms = terms).with_proof(|proof| {
            let step = proof.accesses.last_mut().unwrap();
            let Access::Apply { domain, .. } = step else { panic!("{step:?}") };
            *domain = chosen;
        })
    };
    with_domain(Term::Symbol(1)).accepted();
    with_domain(Term::Bound(0)).rejected(Fault::Access);
}

#[test]
fn type_arguments_are_distinct_variables() {
    let with = |left| nat(&format!("symbol f : Type -> Type -> nat; rule f {left} --> 0;"));
    with("$A $B").accepted();

    with("$A $A").rejected(Fault::Unsafe);
    with("nat $A").rejected(Fault::Unsafe);
}

#[test]
fn only_a_product_that_ends_in_type_is_a_kind() {
    let with = |second| {
        nat(&format!(
            "symbol vec : nat -> Type; symbol v : (n : nat) -> vec n;
            symbol f : (n : nat) -> ({second}) -> nat; rule f Type (v $m) --> 0;"
        ))
    };
    with("vec n").accepted();
    with("vec n -> Type").rejected(Fault::Unsafe);
}

#[test]
fn an_abstraction_stands_at_a_product() {
    unary("nat -> nat", "\\x : nat, s $y", "$y").accepted();
    unary("nat", "\\x : nat, s $y", "$y").rejected(Fault::NotAProduct);
    unary("nat", "\\x : nat, $g x", "0").rejected(Fault::NotAProduct);
}

#[test]
fn a_variable_is_applied_to_distinct_bound_variables() {
    let binary = |body, right| {
        let pattern = format!("\\x : nat, \\y : vec 0, {body}");
        unary("nat -> vec 0 -> nat", &pattern, right)
    };
    binary("$g x", "$g 0").accepted();
    binary("s ($g x)", "$g 0").higher_order().accepted();
    binary("$g y", "$g 0").rejected(Fault::Subtyping);
    walked(&binary("$g x y", "0"), Access::Variable).accepted();
    for body in ["$g y x", "$g y", "$g", "$g x x", "$g x 0"] {
        walked(&binary(body, "0"), Access::Variable).rejected(Fault::Access);
    }
    binary("$g x x", "$g 0 0").rejected(Fault::NotComputable);
}

#[test]
fn its_type_mentions_no_other_bound_variable() {
    let dependent = |argument, body, right| {
        unary(argument, &format!("\\k : nat, \\n : nat, \\v : nat, {body}"), right)
    };
    let consumer = "nat -> (n : nat) -> vec n -> nat";
    dependent(consumer, "s ($g n v)", "(\\h : (n : nat) -> vec n -> nat, 0) $g").accepted();
    dependent(consumer, "$g v", "0").rejected(Fault::Access);
    dependent(consumer, "$g v n", "0").rejected(Fault::Access);
    let producer = "(k n : nat) -> nat -> vec k";
    dependent(producer, "$g k n", "(\\v : vec 0, 0) ($g 0 (s 0))").accepted();
    dependent(producer, "$g n k", "(\\v : vec 0, 0) ($g (s 0) 0)").accepted();
    dependent(producer, "$g n", "0").rejected(Fault::Access);
}

#[test]
fn a_variable_bounds_a_size_only_outside_binders() {
    let with =
        |pattern| nat(&format!("symbol f : (nat -> nat^a) -> nat^a; rule f ({pattern}) --> $g 0;"));
    with("$g").accepted();
    with("\\x : nat, $g x").accepted();
    with("\\x : nat, s ($g x)").rejected(Fault::SizeOrder);
    case("paper/ordinals").accepted();
}

#[test]
fn a_constructor_under_a_binder_gives_no_bound() {
    let with = |pattern| {
        nat(&format!("symbol f : nat^a -> (nat -> nat^a) -> nat^a; rule f {pattern} --> s 0;"))
    };
    with("(s $x) $g").accepted();
    with("$x (\\y : nat, s y)").rejected(Fault::SizeOrder);
}

/// `wrap` has an inaccessible argument of the type `ty`, which `unwrap` returns.
fn hidden(ty: &str) -> Forge {
    nat(&format!(
        "symbol ord : Type; symbol lim : (nat -> ord) -> ord;
        symbol tree : Type; symbol node : ord -> tree; symbol forest : Type; symbol one : tree -> forest;
        symbol list : Type -> Type; symbol cons : (A : Type) -> A -> list A -> list A;
        symbol vec : nat -> Type; symbol App : (Type -> Type) -> Type;
        symbol app : (F : Type -> Type) -> F nat -> App F;
        symbol t : Type; symbol wrap : ({ty}) -> t; symbol unwrap : t -> {ty};
        rule unwrap (wrap $x) --> $x;"
    ))
    .ty("list", 1, "+")
    .constructor("wrap", "n")
}

#[test]
fn an_inaccessible_variable_is_computable_if_first_order() {
    for ty in ["nat", "list (list nat)", "vec (s 0)", "t"] {
        hidden(ty).accepted();
    }
    for ty in ["nat -> nat", "ord", "forest", "list ord", "list (nat -> nat)", "App list"] {
        hidden(ty).rejected(Fault::NotComputable);
    }
    hidden("forest").function("lim").accepted();
}

#[test]
fn neither_a_type_variable_nor_a_defined_type_is_first_order() {
    let with = |ty: &str| {
        nat(&format!(
            "symbol F : Type; rule F --> nat; symbol T : Type -> Type;
            symbol c : (A : Type) -> {ty} -> T A; symbol f : (A : Type) -> T A -> {ty};
            rule f $A (c _ $x) --> $x;"
        ))
    };
    for ty in ["A", "F"] {
        with(ty).accepted();
        with(ty).constructor("c", "nn").rejected(Fault::NotComputable);
    }
    nat("symbol F : Type; rule F --> nat; symbol t : Type; symbol c : F -> t;
        symbol g f : t -> t; rule f (g $x) --> $x;")
    .function("g")
    .rejected(Fault::NotComputable);
}

#[test]
fn an_inaccessible_variable_has_no_size() {
    let with = |flags| {
        nat("symbol f : nat^a -> nat^a; rule f (s $x) --> $x;")
            .constructor("s", flags)
            .sizes("s", "nat^a -> nat^(a+1)")
    };
    with("y").accepted();
    with("n").rejected(Fault::SizeOrder);
}

#[test]
fn an_inaccessible_constructor_gives_no_bound() {
    let with = |flags| {
        nat("symbol t : Type; symbol c : nat^a -> t^(a+1); symbol f : t^a -> nat^a;
            rule f (c (s $x)) --> s (s 0);")
        .constructor("c", flags)
    };
    with("y").accepted();
    with("n").rejected(Fault::SizeOrder);
}

#[test]
fn only_a_whole_constructor_term_of_the_expected_type_gives_access() {
    let with = |argument: &str, pattern: &str| {
        nat(&format!(
            "symbol t u : Type; symbol c : (nat -> nat) -> nat -> t; symbol d : t -> t;
            symbol f : ({argument}) -> nat; rule f ({pattern}) --> $g 0;"
        ))
    };
    with("t", "d (c $g $n)").accepted();
    with("t", "d (c $g $n)").function("d").rejected(Fault::NotComputable);
    with("t", "c $g").rejected(Fault::NotComputable);
    with("nat -> t", "c $g").rejected(Fault::NotComputable);
    with("u", "c $g $n").rejected(Fault::NotComputable);
}

/// A defined type need not be injective, so `T nat n` does not say what `$A` is.
#[test]
fn only_a_constant_type_supplies_its_parameters() {
    let with = |rule| {
        nat(&format!(
            "symbol T : Type -> nat -> Type; {rule} symbol c : (A : Type) -> (n : nat) -> A -> T A n;
            symbol f : (n : nat) -> T nat n -> nat; rule f $n (c $A $m $x) --> $x;"
        ))
        .function("c")
    };
    with("").accepted();
    with("rule T $A 0 --> nat;").rejected(Fault::NotComputable);
}

#[test]
fn sizes_pass_through_parameters() {
    let with = |right| {
        nat(&format!(
            "symbol list : Type -> Type; symbol cons : (A : Type) -> A -> list A -> list A;
            symbol f : list nat^a -> nat^a; rule f (cons _ (s $x) $l) --> {right};"
        ))
        .ty("list", 1, "+")
    };
    with("s $x").accepted();
    with("s (s $x)").rejected(Fault::SizeOrder);
}

#[test]
fn the_argument_of_any_application_is_strongly_normalizing() {
    unary("nat", "$g $x", "$x").accepted();
    unary("nat", "$g $x", "$g 0").rejected(Fault::NotComputable);
    unary("nat", "id (nat -> nat) $g $x", "$x").accepted();
}

#[test]
fn a_pattern_gives_what_its_reduct_gives() {
    let text = "symbol ap : (nat -> nat) -> nat -> nat; symbol f : (nat -> nat) -> nat;
        rule f (\\x : nat, ap $g x) --> $g 0; rule ap $g $x --> $g $x;";
    nat(text).reduce_patterns().accepted();
    nat(text).rejected(Fault::NotComputable);
    walked(&nat(text), Access::ReducePattern(at("", Rewrite::Beta), 0)).rejected(Fault::NotARedex);
}

#[test]
fn a_matched_symbol_with_rules_may_be_a_constructor() {
    let text = "symbol t : Type; symbol op : t^a -> t^b -> t;
        symbol size : t^a -> nat; rule op (op $x $y) $z --> $x; rule size (op $x $y) --> size $x;";
    let with_sigma = |proof: &mut Termination| {
        let one = Monomial { variables: vec![], coefficient: 1 };
        let a = Monomial { variables: vec![0], coefficient: 1 };
        let op = proof.layers[0].symbols.iter_mut().find(|op| op.symbol == 4).unwrap();
        op.sigma = vec![Size::Max(vec![vec![a, one]])];
    };
    let forge = nat(text).constructor("op", "yy");
    forge.with_proof(with_sigma).accepted();
    forge.rejected(Fault::CallGrows);
}

#[test]
fn with_type_level_rules_only_the_expected_type_is_reduced() {
    let with = |pattern: &str| {
        nat(&format!(
            "symbol T : Type; rule T --> nat; symbol f : T -> nat; rule f ({pattern}) --> $x;"
        ))
        .assume(Assumption::Confluence)
    };
    with("s $x").accepted();
    with("$g $x").rejected(Fault::UntypedAccess);
    with("(\\y : nat, y) $x").reduce_patterns().rejected(Fault::UntypedAccess);
}
