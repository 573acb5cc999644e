//! Index equations.

use sizecert_certs::*;
use sizecert_verifier::Fault;

use crate::forge::{Forge, Forged, case, nat};

const TYPE_RULE: &str = "symbol T : Type; rule T --> nat;";

/// Matching on `c` equates `left` with `right`, and the right side needs `$m` to be `$n`.
fn matched(more: &str, left: &str, right: &str) -> Forge {
    nat(&format!(
        "symbol vec : nat -> Type; symbol k j : nat -> nat; symbol lam : (nat -> nat) -> nat;
        symbol code : Type -> nat; rule k 0 --> 0; symbol d : nat -> nat; rule d $x --> s $x;
        symbol I : nat -> nat -> Type; symbol c : (n : nat) -> vec n -> I 0 ({right});
        symbol f : (m : nat) -> I 0 ({left}) -> vec m; {more} rule f $m (c $n $v) --> $v;"
    ))
    .function("lam")
    .ty("I", 99, "==")
}

fn equations(forge: &Forge, more: &[Equation]) -> Certificate {
    forge.with_proof(|proof| proof.rules.last_mut().unwrap().equations.extend_from_slice(more))
}

#[test]
fn indices_are_equated() {
    case("terminating/vector-append")
        .sizes("plus", "nat^a -> nat -> nat")
        .sizes("append", "(n : nat) -> vec^a n -> (m : nat) -> vec m -> vec (plus n m)")
        .accepted();
    matched(TYPE_RULE, "s m", "s n").accepted();
    matched(TYPE_RULE, "d m", "s n").accepted();
    matched(TYPE_RULE, "lam (\\x : nat, m)", "lam (\\x : nat, n)").accepted();
    matched(TYPE_RULE, "code (vec m -> nat)", "code (vec n -> nat)").accepted();
    matched(TYPE_RULE, "s m", "j n").rejected(Fault::Subtyping);
}

#[test]
fn a_defined_symbol_is_not_injective() {
    matched("", "k m", "k n").accepted();
    matched(TYPE_RULE, "k m", "k n").rejected(Fault::NotInjective);
    matched(TYPE_RULE, "k m", "k n").assume(Assumption::SubjectReduction).accepted();
    matched(TYPE_RULE, "k m", "k n").assume(Assumption::Confluence).rejected(Fault::NotInjective);
    let polymorphic = "symbol P : Type -> Type; symbol id : (A : Type) -> A -> A;
        rule id $A $x --> $x;";
    let trusting = |more: String| matched(&more, "k m", "k n").assume(Assumption::SubjectReduction);
    trusting(format!("{TYPE_RULE} {polymorphic}")).accepted();
    trusting(format!("{polymorphic} rule P $A --> $A;")).rejected(Fault::NotInjective);
}

#[test]
fn a_split_has_one_symbol_at_both_heads() {
    let with = |index: &str, constructed: &str| {
        let forge = nat(&format!(
            "symbol j : nat -> nat; symbol vec : nat -> Type; symbol c : vec ({constructed});
            symbol f : (g : nat -> nat) -> vec ({index}) -> nat; rule f $g c --> 0;"
        ));
        let split = vec![Equation::Split(0, Side::Right), Equation::Split(1, Side::Right)];
        forge.with_proof(|proof| proof.rules[0].equations = split)
    };
    with("s 0", "s 0").accepted();
    with("j 0", "s 0").rejected(Fault::NotInjective);
    with("g 0", "s 0").rejected(Fault::NotInjective);
    with("0", "0").rejected(Fault::Path);
    let flexible = nat("symbol vec : nat -> Type; symbol c : (g : nat -> nat) -> vec (g 0);
        symbol f : (g : nat -> nat) -> vec (g (s 0)) -> nat; rule f $g (c $g) --> 0;");
    flexible.rejected(Fault::NotInjective);
}

#[test]
fn a_binder_is_split_only_against_a_binder_of_its_kind() {
    let with = |constructed: &str| {
        let forge = nat(&format!(
            "symbol p : nat -> nat -> nat; symbol I : (nat -> nat) -> Type;
            symbol c : I ({constructed}); symbol f : I (\\x : nat, 0) -> nat; rule f c --> 0;"
        ));
        let split = vec![Equation::Split(0, Side::Right), Equation::Split(1, Side::Right)];
        forge.with_proof(|proof| proof.rules[0].equations = split)
    };
    with("\\x : nat, s 0").accepted();
    with("p 0").rejected(Fault::NotInjective);
}

#[test]
fn an_equation_comes_from_an_earlier_one() {
    let forge = matched("", "m", "n");
    equations(&forge, &[Equation::Flip(0)]).accepted();
    equations(&forge, &[Equation::Flip(99)]).rejected(Fault::Reference);
}

#[test]
fn an_equation_rewrites_its_own_left_side() {
    let forge = nat("symbol I : nat -> nat -> Type; symbol vec : nat -> Type;
        symbol c : (n : nat) -> vec n -> I 0 n;
        symbol f : (m : nat) -> I 0 m -> vec m; rule f $m (c $n $v) --> $v;")
    .ty("vec", 1, "=");
    forge.accepted();
    let on_zero = |proof: &mut Termination| {
        proof.rules[0].equations[0] = Equation::Split(0, Side::Left);
        proof.rules[0].equations[1..].fill(Equation::Split(1, Side::Right));
    };
    forge.with_proof(on_zero).rejected(Fault::NotARedex);
}

#[test]
fn an_equation_never_rewrites_a_type() {
    let with = |ty: &str, right: &str| {
        nat(&format!(
            "symbol t : Type; symbol Eq : Type -> Type -> Type; symbol refl : (A : Type) -> Eq A A;
            symbol cast : (A B : Type) -> {ty}; rule cast $A $B (refl _) $x --> {right};"
        ))
    };
    with("Eq A B -> A -> A", "$x").accepted();
    with("Eq A B -> A -> B", "$x").rejected(Fault::EquationOnType);
    with("Eq t nat -> t -> nat", "$x").rejected(Fault::EquationOnType);
    with("Eq (t -> t) nat -> (t -> t) -> nat", "$x").rejected(Fault::EquationOnType);
}

#[test]
fn an_equation_rewrites_an_object_that_a_symbol_heads() {
    let forge = nat("symbol j : nat -> nat; symbol vec I : nat -> Type; symbol c : I (j 0);
        symbol f : I (s 0) -> vec (s 0) -> vec (j 0); rule f c $v --> $v;");
    forge.accepted();
}

#[test]
fn an_equation_that_is_used_is_closed() {
    let with = |left: &str, right: &str| {
        nat(&format!(
            "symbol j : nat -> nat; symbol vec : nat -> Type; symbol I : (nat -> nat) -> Type;
            symbol c : I (\\x : nat, {right}); symbol v : (x : nat) -> vec ({left});
            symbol g : ((x : nat) -> vec ({right})) -> nat;
            symbol h : I (\\x : nat, {left}) -> nat; rule h c --> g v;"
        ))
        .function("g")
    };
    with("s 0", "j 0").accepted();
    with("s x", "j 0").rejected(Fault::EquationOnType);
    with("s 0", "j x").rejected(Fault::EquationOnType);
}

#[test]
fn the_types_of_a_repeated_variable_are_equated() {
    let with = |left| {
        nat(&format!(
            "symbol vec : nat -> Type; symbol f : (m n : nat) -> vec m -> vec n -> vec n;
            rule f $m $n {left} --> $v;"
        ))
    };
    with("$v $v").accepted();
    with("$v $w").rejected(Fault::Subtyping);
}

#[test]
fn a_constructor_s_parameter_is_the_expected_one() {
    nat("symbol list : Type -> Type; symbol nil : (A : Type) -> list A;
        symbol P : (A : Type) -> list A -> Type; symbol p : (A : Type) -> P A (nil A);
        symbol f : (A : Type) -> (l : list A) -> P A l; rule f $A (nil _) --> p $A;")
    .accepted();
}
