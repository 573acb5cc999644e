//! The typing and subtyping rules.

use sizecert_certs::*;
use sizecert_verifier::Fault;

use crate::forge::{Forge, Forged, at, case, nat, push};

fn symbol(symbol: SymbolId) -> Step {
    Step::Symbol { symbol, arguments: vec![] }
}

fn binder(outer: Option<StepId>, ty: StepId) -> Step {
    Step::Binder { outer, ty }
}

fn apply(function: StepId, step: StepId) -> Step {
    Step::Apply { function, argument: Premise { step, subtyping: 0 } }
}

/// Steps that stand unused in the signature, after these:
///
/// 0. `⊢ Type`, 1. `⊢ nat`, 2. `⊢ 0`, 3. `⊢ s`, 4. `x : nat ⊢ x`, 5. `A : Type ⊢ A`
fn steps(more: &[Step]) -> Certificate {
    nat("").with(|certificate| {
        let first = [Step::Type, symbol(0), symbol(1), symbol(2), binder(None, 1), binder(None, 0)];
        certificate.signature[0] = [&first, more, &[Step::Type]].concat();
        certificate.subtypings = vec![Subtyping::Same];
    })
}

#[test]
fn a_step_cites_what_exists() {
    steps(&[apply(3, 2), apply(3, 6)]).accepted();
    steps(&[apply(3, 6)]).rejected(Fault::Reference);
    steps(&[binder(Some(6), 1)]).rejected(Fault::Reference);
    steps(&[symbol(3)]).rejected(Fault::Reference);
    steps(&[Step::Variable(0)]).rejected(Fault::Reference);
    steps(&[apply(3, 2)]).with(|c| c.subtypings.clear()).rejected(Fault::Reference);
}

#[test]
fn a_bound_variable_is_in_its_context() {
    steps(&[binder(Some(4), 0), Step::Bound { context: 6, index: 1 }, apply(3, 7)]).accepted();
    steps(&[Step::Bound { context: 4, index: 1 }]).rejected(Fault::Reference);
    steps(&[Step::Bound { context: 4, index: u32::MAX }]).rejected(Fault::Reference);
    steps(&[Step::Bound { context: 1, index: 0 }]).rejected(Fault::Reference);
}

#[test]
fn a_domain_has_a_sort_in_the_outer_context() {
    steps(&[binder(Some(5), 5)]).accepted();
    steps(&[binder(Some(4), 5)]).rejected(Fault::Context);
    steps(&[binder(None, 5)]).rejected(Fault::Context);
    steps(&[binder(None, 2)]).rejected(Fault::NotASort);
}

#[test]
fn an_application_has_a_function_and_one_context() {
    steps(&[apply(2, 2)]).rejected(Fault::NotAProduct);
    steps(&[apply(3, 3)]).rejected(Fault::Subtyping);
    // 7 is `f : nat -> nat ⊢ f`.
    let function = [Step::Product { binder: 4, body: 1 }, binder(None, 6)];
    steps(&[&function[..], &[apply(7, 2), apply(7, 8)]].concat()).accepted();
    steps(&[&function[..], &[apply(7, 4)]].concat()).rejected(Fault::Context);
}

#[test]
fn a_body_stands_under_its_binder() {
    steps(&[Step::Lambda { binder: 4, body: 4 }, Step::Product { binder: 5, body: 5 }]).accepted();
    steps(&[Step::Lambda { binder: 5, body: 4 }]).rejected(Fault::Context);
    steps(&[Step::Product { binder: 4, body: 5 }]).rejected(Fault::Context);
    steps(&[Step::Lambda { binder: 1, body: 2 }]).rejected(Fault::Context);
    steps(&[Step::Lambda { binder: 4, body: 1 }, Step::Product { binder: 4, body: 0 }]).accepted();
    steps(&[Step::Lambda { binder: 4, body: 0 }]).rejected(Fault::KindBody);
    steps(&[Step::Product { binder: 4, body: 2 }]).rejected(Fault::NotASort);
}

#[test]
fn a_conclusion_stands_in_the_empty_context() {
    let arrow = |outer| {
        let inner = binder(outer, 0);
        let steps = vec![symbol(0), binder(None, 0), inner, Step::Product { binder: 2, body: 0 }];
        nat("").with(|certificate| certificate.signature[2] = steps)
    };
    arrow(None).accepted();
    arrow(Some(1)).rejected(Fault::Context);
}

#[test]
fn a_reduction_has_a_redex_at_its_path() {
    let reduce = |path, by| steps(&[Step::Reduce { premise: 3, reduction: at(path, by) }]);
    reduce("l", Rewrite::Beta).rejected(Fault::NotARedex);
    reduce("ll", Rewrite::Beta).rejected(Fault::Path);
    reduce("", Rewrite::Rule(0)).rejected(Fault::Reference);
    reduce("", Rewrite::Equation(0)).rejected(Fault::Reference);
}

/// A variable of the type `from` stands where `to` is needed.
fn cast(from: &str, to: &str) -> Forge {
    nat(&format!(
        "symbol bool : Type; symbol vec : nat -> Type; symbol P N : Type -> Type;
        symbol Family : (nat -> Type) -> Type; symbol p : (A : Type) -> A -> P A;
        symbol f : nat^a -> ({from}) -> P ({to}); rule f $n $x --> p ({}) $x;",
        to.replace("^a", "")
    ))
    .ty("P", 1, "+")
    .ty("N", 1, "-")
    .ty("Family", 1, "+")
}

#[test]
fn subtyping_compares_like_with_like() {
    cast("vec 0", "vec 0").accepted();
    cast("nat", "bool").rejected(Fault::Subtyping);
    cast("vec 0", "vec (s 0)").rejected(Fault::Subtyping);
    cast("bool -> nat", "nat -> nat").rejected(Fault::Subtyping);
    cast("nat -> bool", "nat -> nat").rejected(Fault::Subtyping);
    cast("P nat", "N nat").rejected(Fault::Subtyping);
    cast("Family (\\x : nat, nat)", "Family (\\x : nat, bool)").rejected(Fault::Subtyping);
    cast("(A B : Type) -> A", "(A B : Type) -> B").rejected(Fault::Subtyping);
}

#[test]
fn each_subtyping_step_has_its_own_shape() {
    let id = nat("symbol P : Type -> Type; symbol f : Type -> Type; rule f $A --> $A;");
    let by = |step| id.with(|c| *c.subtypings.last_mut().unwrap() = step);
    by(Subtyping::Same).accepted();
    for step in [Subtyping::Size, Subtyping::Apply(0, 0), Subtyping::Product(0, 0)] {
        by(step).rejected(Fault::Subtyping);
    }
    by(Subtyping::Lambda(0)).rejected(Fault::Subtyping);
    // Two slots are two sizes.
    let sized = nat("symbol f : nat -> nat; rule f $x --> $x;");
    sized.with(|c| c.subtypings.fill(Subtyping::Same)).rejected(Fault::Subtyping);
}

#[test]
fn a_subtyping_cites_earlier_ones() {
    let looping = nat("symbol T : Type; symbol f : T -> nat; rule f $x --> $x; rule T --> T;");
    let circle = |c: &mut Certificate| {
        let last = c.subtypings.len() as u32;
        push(&mut c.subtypings, Subtyping::Reduce(Side::Left, at("", Rewrite::Rule(1)), last));
        let Proof::Terminates(proof) = &mut c.proof else { unreachable!() };
        proof.rules[0].result = last;
    };
    looping.with(circle).rejected(Fault::Reference);
}

#[test]
fn conversion_reduces_either_side_and_ignores_domains() {
    cast("(\\A : Type, A) nat", "nat").accepted();
    cast("vec 0", "vec ((\\x : nat, x) 0)").accepted();
    cast("Family (\\x : (\\A : Type, A) nat, nat)", "Family (\\x : nat, nat)").accepted();
}

#[test]
fn sizes_follow_the_polarity() {
    for shape in ["_", "P (_)", "N (N (_))", "N (_ -> nat)", "nat -> _", "Family (\\x : nat, _)"] {
        let (sized, any) = (shape.replace('_', "nat^a"), shape.replace('_', "nat"));
        cast(&sized, &sized).accepted();
        cast(&sized, &any).accepted();
        cast(&any, &sized).rejected(Fault::SizeOrder);
    }
    for shape in ["N _", "_ -> nat"] {
        let (sized, any) = (shape.replace('_', "nat^a"), shape.replace('_', "nat"));
        cast(&any, &any).accepted();
        cast(&sized, &any).rejected(Fault::SizeOrder);
    }
}

#[test]
fn a_function_on_more_stands_for_a_function_on_less() {
    nat("symbol k : (nat^a -> nat) -> nat^a -> nat^a; symbol f : (nat -> nat) -> nat^a -> nat^a;
        rule f $g $x --> k $g $x;")
    .function("k")
    .accepted();
}

#[test]
fn an_invariant_parameter_has_one_size() {
    let with = |right: &str| {
        nat(&format!(
            "symbol I : Type -> Type; symbol i : (A : Type) -> A -> I A; symbol any : I nat;
            symbol get : (A : Type) -> I A -> A; symbol k : I nat -> nat^0;
            symbol f : nat^a -> nat^a; rule f $x --> {right};"
        ))
        .function("k")
    };
    with("get nat (i nat $x)").accepted();
    with("get nat any").rejected(Fault::SizeOrder);
    with("k (i nat 0)").accepted();
    // Neither `I nat^0 ≤ I nat` nor the converse.
    let choose_zero = |proof: &mut Termination| {
        let chosen = &mut proof.layers[0].symbols.last_mut().unwrap().rules[0];
        chosen.iter_mut().for_each(|(_, size)| *size = Size::number(0));
    };
    with("k (i nat 0)").with_proof(choose_zero).rejected(Fault::SizeOrder);
    with("get nat any").with_proof(choose_zero).rejected(Fault::SizeOrder);
}

#[test]
fn dependent_and_polymorphic_programs() {
    case("terminating/variadic-sum")
        .sizes("plus", "nat^a -> nat -> nat")
        .sizes("arity", "nat^a -> Type")
        .sizes("sum", "(n : nat^a) -> nat -> arity n")
        .accepted();
    case("terminating/universe")
        .sizes("El", "code^a -> Type")
        .sizes("default", "(c : code^a) -> El c")
        .accepted();
    case("terminating/polymorphic-quicksort")
        .ty("list", 1, "+")
        .sizes("filter", "(A : Type) -> (A -> bool) -> list^a A -> list^a A")
        .sizes("app", "(A : Type) -> list^a A -> list A -> list A")
        .sizes("sort", "(A : Type) -> (A -> A -> bool) -> list^a A -> list A")
        .accepted();
}

#[test]
fn a_function_s_type_may_have_to_be_reduced() {
    let symbols = "symbol F : Type; rule F --> nat -> nat; symbol f : F -> nat;";
    nat(&format!("{symbols} rule f $g --> $g 0;")).accepted();
    nat(&format!("{symbols} rule f $g --> $g 0 0;")).rejected(Fault::NotAProduct);
}
