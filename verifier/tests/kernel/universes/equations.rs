//! Typed equations: how they are derived, and what they may replace.

use sizecert_certs::*;
use sizecert_verifier::Fault;

use super::logic;
use crate::forge::{Forge, Forged, at, push, term};

/// The rule 0 has the equation 0, `left = right : ty`, and converts `P from` to `P to`. Those terms
/// may mention `x` and `y`, whose type is `variables`.
fn cast(ty: &str, [left, right]: [&str; 2], variables: &str, [from, to]: [&str; 2]) -> Forge {
    logic(&format!(
        "symbol k : nat -> nat; symbol w : nat -> unit; symbol c : nat -> Prop;
         symbol D : ({ty}) -> Type; symbol d : (y : {variables}) -> D ({right});
         symbol P : ({variables}) -> Type;
         symbol f : (x : {variables}) -> D ({left}) -> P ({from}) -> unit;
         symbol g : (y : {variables}) -> P ({to}) -> unit;
         rule f $x (d $y) $p --> g $y $p;"
    ))
    .function("k")
    .function("g")
}

/// From `head x = head y : ty`, concludes `x = y`.
fn injective(ty: &str, head: &str) -> Forge {
    cast(ty, [&format!("{head} x"), &format!("{head} y")], "nat", ["x", "y"])
}

#[test]
fn an_equation_is_split_at_a_constructor_above_level_0() {
    injective("nat", "s").accepted();
    injective("nat", "s").infer(0, Inference::Split(0, 0)).accepted();
    for (ty, head) in [("nat", "k"), ("unit", "w"), ("Prop", "c")] {
        injective(ty, head).infer(0, Inference::Split(0, 0)).rejected(Fault::Inference);
    }
    injective("nat", "s").infer(0, Inference::Split(0, 1)).rejected(Fault::Reference);
}

#[test]
fn both_sides_of_a_split_apply_the_constructor_fully() {
    let split = |ty, sides| cast(ty, sides, "nat", ["0", "0"]).infer(0, Inference::Split(0, 0));
    split("nat", ["s x", "s 0"]).accepted();
    split("nat", ["s x", "k y"]).rejected(Fault::Inference);
    split("nat", ["x", "s y"]).rejected(Fault::Inference);
    split("nat -> nat", ["s", "s"]).rejected(Fault::Inference);
}

/// The rule of `k` is checked after that of `f`, so it may leave ill-typed sides in an equation.
#[test]
fn a_split_does_not_trust_its_sides_to_be_well_typed() {
    let unfolding = |right| {
        let by_k = |equation| Inference::Reduce(equation, at("", Rewrite::Rule(1)));
        let forge = logic(&format!(
            "symbol k : nat -> nat; symbol w : nat -> unit;
             symbol D : nat -> Type; symbol d : (y : nat) -> D (k y);
             symbol f : (x : nat) -> D (k x) -> unit; rule f $x (d $y) --> tt; rule k $n --> {right};"
        ));
        let inferences = [by_k(0), Inference::Flip(1), by_k(2), Inference::Split(3, 0)];
        inferences.into_iter().fold(forge, |forge, inference| forge.infer(0, inference))
    };
    unfolding("s $n").accepted();
    unfolding("w $n").rejected_at("f", Fault::Inference);
    unfolding("s $n $n").rejected_at("f", Fault::Inference);
}

#[test]
fn a_split_has_the_type_of_its_place() {
    let pair = |field, rule| {
        logic(&format!(
            "symbol B : Type; symbol b : (a : Prop) -> {field} -> B;
             symbol Is : B -> Type; symbol is : (a : Prop) -> (x : {field}) -> Is (b a x);
             symbol P : (a : Prop) -> {field} -> Type;
             symbol f : (a : Prop) -> (x : {field}) -> Is (b a x) -> P a x -> unit;
             symbol g : (a : Prop) -> (x : {field}) -> P a x -> unit; rule {rule};"
        ))
        .levels("B 1")
    };
    pair("nat", "f $a $x (is $b $y) $p --> g $b $y $p").accepted();
    pair("Prf a", "f $a $x (is $b $y) $p --> g $b $y $p").accepted();
}

#[test]
fn a_term_is_replaced_only_at_a_universe_or_data_above_level_0() {
    let replace = |ty, head: &str| {
        let text = format!(
            "symbol h : nat -> {ty}; symbol D P : ({ty}) -> Type; symbol d : (y : nat) -> D ({head} y);
             symbol g : (y : nat) -> P ({head} y) -> unit;
             symbol f : (x : nat) -> D ({head} x) -> P ({head} x) -> unit;
             rule f $x (d $y) $p --> g $y $p;"
        );
        // The prover compares arguments where heads agree, so the equation is put in by hand.
        logic(&text).function("h").function("g").with(|certificate| {
            let same = push(&mut certificate.subtypings, Subtyping::Same);
            let size = push(&mut certificate.subtypings, Subtyping::Size);
            let rest = push(&mut certificate.subtypings, Subtyping::Apply(size, same));
            let step = Subtyping::Reduce(Side::Left, at("r", Rewrite::Equation(0)), rest);
            let subtyping = push(&mut certificate.subtypings, step);
            let Proof::Extended(extended) = &mut certificate.proof else { unreachable!() };
            let Some(Step::Symbol { arguments, .. }) =
                extended.termination.rules[0].steps.last_mut()
            else {
                unreachable!()
            };
            arguments[1].subtyping = subtyping;
        })
    };
    replace("nat", "h").accepted();
    replace("Prop", "h").accepted();
    replace("unit", "h").rejected(Fault::Inference);
    replace("El o", "h").rejected(Fault::Inference);
    replace("nat -> nat", "h").rejected(Fault::Inference);
    replace("nat", "(\\n : nat, h n)").rejected(Fault::Inference);
}

#[test]
fn a_variable_may_head_the_term_that_is_replaced() {
    let text = "symbol D P : nat -> Type; symbol d : (y : nat -> nat) -> D (y 0);
        symbol g : (y : nat -> nat) -> P (y 0) -> unit;
        symbol f : (x : nat -> nat) -> D (x 0) -> P (x 0) -> unit; rule f $x (d $y) $p --> g $y $p;";
    logic(text).function("g").accepted();
}

#[test]
fn an_equation_replaces_only_its_left_side() {
    let wrong_place = |certificate: &mut Certificate| {
        for subtyping in &mut certificate.subtypings {
            if let Subtyping::Reduce(_, reduction, _) = subtyping {
                reduction.by = Rewrite::Equation(0);
            }
        }
    };
    injective("nat", "s").with(wrong_place).rejected(Fault::NotARedex);
}

/// The equations are `$y = $x`, then `$x = $x`, and the occurrences `$x`, `$y` and `$p`.
fn functions() -> Forge {
    cast("nat -> nat", ["x", "y"], "nat -> nat", ["x", "y"])
}

#[test]
fn a_variable_is_replaced_at_its_own_type() {
    functions().accepted();
    let change = |change: fn(&mut u32, &mut u32)| {
        functions().with_universes(|universes| {
            for inference in &mut universes.inferences[0] {
                if let Inference::Variable { occurrence, conversion, .. } = inference {
                    change(occurrence, conversion);
                }
            }
        })
    };
    change(|occurrence, _| *occurrence ^= 1).rejected(Fault::Inference);
    change(|occurrence, _| *occurrence = 9).rejected(Fault::Reference);
    change(|_, conversion| *conversion = u32::MAX).rejected(Fault::Reference);
}

#[test]
fn a_variable_s_type_may_have_to_be_reduced() {
    cast("nat -> nat", ["x", "y"], "(\\u : unit, nat -> nat) tt", ["x", "y"]).accepted();
}

#[test]
fn an_equation_at_level_0_does_not_replace_a_variable_of_another_type() {
    // Any term may replace the small side of `tt = tt`, and `$x` does.
    let launder = |variables, value| {
        let forge = cast("unit", ["tt", "tt"], variables, [value; 2]).irrelevant(0, "$0");
        let forge = forge.infer(0, Inference::Reduce(0, at("", Rewrite::Equation(1))));
        forge.with(|certificate| {
            let conversion = push(&mut certificate.subtypings, Subtyping::Same);
            let inference = Inference::Variable { equation: 2, occurrence: 0, conversion };
            *certificate = certificate.with_universes(|it| it.inferences[0].push(inference));
        })
    };
    launder("unit", "tt").accepted();
    launder("Prop", "bot").rejected(Fault::Subtyping);
}

#[test]
fn a_variable_that_is_replaced_is_computable() {
    let text =
        "symbol w : (unit -> unit) -> unit; symbol D : unit -> Type; symbol d : (u : unit) -> D u;
        symbol f : (u : unit) -> D u -> unit; rule f (w $x) (d $y) --> tt;";
    let inference = Inference::Variable { equation: 3, occurrence: 0, conversion: 0 };
    // At level 0 any term may replace `w $x`, and `$x` does.
    let forge = logic(text).function("w").irrelevant(0, "$0");
    let forge = forge.infer(0, Inference::Reduce(1, at("", Rewrite::Equation(2))));
    forge.accepted();
    forge.infer(0, inference).rejected(Fault::Inference);
}

#[test]
fn a_side_or_the_type_takes_a_step() {
    cast("nat", ["(\\n : nat, s n) x", "s y"], "nat", ["x", "y"]).accepted();
    cast("(\\u : unit, nat) tt", ["s x", "s y"], "nat", ["x", "y"]).accepted();
    for inference in [Inference::Reduce, Inference::ReduceType] {
        let step = inference(0, at("", Rewrite::Beta));
        injective("nat", "s").infer(0, step).rejected(Fault::NotARedex);
    }
    injective("nat", "s").infer(0, Inference::Flip(1)).rejected(Fault::Reference);
}

#[test]
fn only_an_eta_expansion_is_contracted() {
    let ty = "nat -> nat -> nat";
    cast(ty, ["\\n : nat, x n", "y"], ty, ["x", "y"]).accepted();
    let contract = |left| {
        cast("nat -> nat", [left, "y 0"], ty, ["\\n : nat, s", "\\n : nat, s"])
            .infer(0, Inference::Contract(0))
    };
    contract("\\n : nat, x 0 n").accepted();
    for left in ["x 0", "\\n : nat, n", "\\n : nat, x 0 0", "\\n : nat, x n n"] {
        contract(left).rejected(Fault::Inference);
    }
}

#[test]
fn only_what_is_small_is_irrelevant() {
    let replace = |ty, from, to| cast("unit", ["tt", "tt"], ty, [from, "y"]).irrelevant(0, to);
    replace("unit", "tt", "$1").accepted();
    replace("unit", "x", "$1").accepted();
    replace("Set -> unit", "x", "$1").accepted();
    replace("nat", "0", "$1").rejected(Fault::NotARedex);
    replace("nat", "x", "$1").rejected(Fault::NotARedex);
}

#[test]
fn a_variable_is_small_by_its_own_type() {
    let replace = |other, ty, value| {
        logic(&format!(
            "symbol P : {ty} -> Type; symbol f : {other} -> (x : {ty}) -> P x -> P {value};
             rule f $other $x $p --> $p;"
        ))
        .irrelevant(0, value)
    };
    replace("nat", "unit", "tt").accepted();
    replace("unit", "nat", "0").rejected(Fault::NotARedex);
}

#[test]
fn a_bound_variable_is_not_small() {
    let replace = |index| {
        logic(&format!(
            "symbol P : nat -> Type; symbol g : (nat -> P 0) -> unit;
             symbol f : ((n : nat) -> P {index}) -> unit; rule f $p --> g $p;"
        ))
        .irrelevant(0, "0")
    };
    replace("0").accepted();
    replace("n").rejected(Fault::NotARedex);
}

#[test]
fn an_irrelevant_term_is_no_equation() {
    let forge = injective("nat", "s").irrelevant(0, "tt");
    forge.accepted();
    forge.infer(0, Inference::Flip(1)).rejected(Fault::Inference);
    injective("nat", "s").infer(0, Inference::Irrelevant(u32::MAX)).rejected(Fault::Reference);
}

#[test]
fn an_equation_has_no_loose_index() {
    let replace = |text| {
        let mut id = 0;
        let forge = cast("unit", ["w x", "w y"], "nat", ["0", "0"]);
        let forge = forge.restate(|statement| id = term(statement, text));
        let forge = forge.infer(0, Inference::Irrelevant(id));
        forge.infer(0, Inference::Reduce(0, at("", Rewrite::Equation(1))))
    };
    replace("tt").accepted();
    replace("#0").rejected(Fault::Inference);
}

#[test]
fn a_pattern_under_a_binder_gives_no_equation() {
    let text = |ty, pattern| {
        format!(
            "symbol D P : nat -> Type; symbol d : D 0; symbol f : (n : nat) -> {ty} -> P n -> P 0;
             rule f $n {pattern} $p --> $p;"
        )
    };
    logic(&text("D n", "d")).accepted();
    logic(&text("D n", "d")).function("d").rejected(Fault::Subtyping);
    logic(&text("(Prf bot -> D n)", "(\\h : Prf bot, d)")).rejected(Fault::Subtyping);
}

#[test]
fn a_forced_argument_under_a_binder_gives_no_equation() {
    let with = |ty, pattern| {
        logic(&format!(
            "symbol D P : unit -> Type; symbol d : (u : unit) -> D u;
             symbol g : (u : unit) -> P u -> unit; symbol f : (u : unit) -> {ty} -> P u -> unit;
             rule f $u ({pattern}) $p --> g $v $p;"
        ))
        .function("g")
    };
    with("D u", "d $v").accepted();
    with("(Prf bot -> D u)", "\\h : Prf bot, d $v").rejected(Fault::Subtyping);
}
