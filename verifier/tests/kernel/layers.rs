//! Sized types, and the values that a layer gives to slots.

use sizecert_certs::*;
use sizecert_verifier::Fault;

use crate::forge::{Forge, Forged, case, nat};

/// The layer lists `0`, `s` and `p`.
fn predecessor() -> Forge {
    nat("symbol p : nat^a -> nat^a; rule p (s $x) --> $x;")
}

fn layer(change: impl FnOnce(&mut Layer)) -> Certificate {
    predecessor().with_proof(|proof| change(&mut proof.layers[0]))
}

#[test]
fn a_layer_lists_symbols_in_order() {
    layer(|layer| layer.symbols.clear()).accepted();
    layer(|layer| *layer = Layer { dimension: 0, symbols: vec![] }).rejected(Fault::Dimension);
    layer(|layer| layer.symbols.swap(0, 1)).rejected(Fault::Unsorted);
    layer(|layer| layer.symbols[1] = layer.symbols[0].clone()).rejected(Fault::Unsorted);
    layer(|layer| layer.symbols[2].symbol = 4).rejected(Fault::Reference);
}

#[test]
fn a_sized_symbol_covers_its_cells_components_and_rules() {
    layer(|layer| layer.dimension = 2).rejected(Fault::Count);
    layer(|layer| layer.dimension = u32::MAX).rejected(Fault::Count);
    layer(|layer| drop(layer.symbols[2].sizes.pop())).rejected(Fault::Count);
    layer(|layer| layer.symbols[1].sigma.clear()).rejected(Fault::Count);
    layer(|layer| layer.symbols[2].sigma.push(Size::number(0))).rejected(Fault::Count);
    layer(|layer| layer.symbols[2].rules.clear()).rejected(Fault::Count);
}

#[test]
fn a_variable_is_named_by_a_cell_of_an_argument() {
    let sized = |ty| nat("symbol f : nat -> nat -> nat;").function("f").sizes("f", ty);
    sized("nat^a -> nat^a -> nat^(a*a+1)").accepted();
    sized("nat^a -> nat -> nat^b").rejected(Fault::SizeScope);
    sized("nat^a -> nat^(a+1) -> nat").rejected(Fault::ArgumentSize);
    sized("nat^1 -> nat -> nat").rejected(Fault::ArgumentSize);
    let unnamed = |proof: &mut Termination| proof.layers[0].symbols[2].sizes[2] = Size::variable(1);
    sized("nat^a -> nat^a -> nat").with_proof(unnamed).rejected(Fault::SizeScope);
    sized("nat^a -> nat -> nat").with_proof(unnamed).rejected(Fault::SizeScope);
}

#[test]
fn an_accessible_argument_has_no_negative_size() {
    let with = |flags| {
        nat("symbol t : Type; symbol c : nat -> (nat^a -> nat^b) -> t;").constructor("c", flags)
    };
    with("yn").accepted();
    with("ny").rejected(Fault::NegativeSize);
}

#[test]
fn sigma_is_finite_and_below_the_result() {
    let sigma = |size| layer(|layer| layer.symbols[1].sigma[0] = size);
    sigma(Size::variable(0)).accepted();
    sigma(Size::Max(vec![])).rejected(Fault::SizeOrder);
    sigma(Size::number(2)).rejected(Fault::BelowSigma);
    sigma(Size::Infinity).rejected(Fault::InfiniteSize);
    sigma(Size::variable(1)).rejected(Fault::SizeScope);
    let vector = nat("").sizes("s", "nat^a -> nat^(a+1) | nat^b -> nat^b");
    vector.accepted();
    vector
        .with_proof(|proof| proof.layers[0].symbols[1].sigma[1] = Size::number(1))
        .rejected(Fault::BelowSigma);
}

#[test]
fn a_right_side_keeps_the_sized_type() {
    let with = |ty, right| {
        nat(&format!("symbol f : {ty}; rule f 0 $y --> 0; rule f (s $x) (s $y) --> {right};"))
    };
    with("nat^a -> nat^b -> nat^a", "s $x").accepted();
    with("nat^a -> nat^b -> nat^a", "s $y").rejected(Fault::SizeOrder);
    with("nat^a -> nat^a -> nat^a", "s $x").accepted();
    with("nat^a -> nat^a -> nat^a", "s $y").accepted();
    with("nat^a -> nat^a -> nat^a", "s (s $y)").rejected(Fault::SizeOrder);
    with("nat^a -> nat -> nat^a", "$y").rejected(Fault::SizeOrder);
    with("nat^a -> nat^b -> nat^(a*b)", "s $y").accepted();
    with("nat^a -> nat^b -> nat^(a+b)", "s (s $y)").accepted();
    with("nat^a -> nat^b -> nat^max(a, b)", "s (s $y)").rejected(Fault::SizeOrder);
}

#[test]
fn a_size_with_no_bound_stays_a_variable() {
    let with =
        |right| nat(&format!("symbol f : (nat^a -> nat) -> nat; rule f $g --> $g ({right});"));
    with("0").accepted();
    with("s 0").rejected(Fault::SizeOrder);
}

#[test]
fn what_a_layer_omits_is_infinite() {
    let text = "symbol g : nat -> nat; symbol f : nat^a -> nat^a; rule f $x --> g $x;";
    let omitted = nat(text).function("g");
    omitted.clone().sizes("g", "nat^a -> nat^a").accepted();
    omitted.rejected(Fault::SizeOrder);
    // The result of `g` is at the cell 4.
    let choose = |proof: &mut Termination| {
        proof.layers[0].symbols.last_mut().unwrap().rules[0] = vec![(4, Size::number(0))];
    };
    omitted.with_proof(choose).rejected(Fault::SizeOrder);
    omitted.sizes("g", "nat^a -> nat^(a+1)").with_proof(choose).rejected(Fault::SizeOrder);
    layer(|layer| drop(layer.symbols.remove(1))).rejected(Fault::SizeOrder);
}

#[test]
fn only_cells_of_the_right_side_are_chosen() {
    // The head has the slots 0 and 1, `$x` 2, and the `s` on the right 3 and 4.
    let forge = nat("symbol f : nat^a -> nat; rule f $x --> s $x;");
    let choose = |forge: &Forge, cell| {
        forge.with_proof(|proof| proof.layers[0].symbols[2].rules[0].push((cell, Size::Infinity)))
    };
    let vector = forge.clone().sizes("f", "nat^a -> nat | nat^b -> nat");
    for (forge, first, end) in [(&forge, 3, 5), (&vector, 6, 10)] {
        choose(forge, first - 1).rejected(Fault::ChosenSize);
        choose(forge, first).accepted();
        choose(forge, end - 1).accepted();
        choose(forge, end).rejected(Fault::ChosenSize);
    }
}

#[test]
fn a_type_level_rule_chooses_no_size_for_a_type() {
    let forge = nat("symbol T : nat^a -> Type; rule T $n --> nat;");
    forge.accepted();
    let choose = |proof: &mut Termination| {
        proof.layers[0].symbols[2].rules[0] = vec![(2, Size::number(0))];
    };
    forge.with_proof(choose).rejected(Fault::ChosenSize);
}

#[test]
fn every_component_and_every_layer_is_checked() {
    let forge = nat("symbol f : nat -> nat -> nat; rule f (s $x) $y --> s (s $y);");
    let vector = |first: &str, second: &str| {
        let ty = format!("nat^a -> nat^b -> nat^{first} | nat^c -> nat^d -> nat^{second}");
        forge.clone().sizes("f", &ty)
    };
    vector("(b+2)", "(c+d+1)").accepted();
    vector("(b+1)", "(c+d+1)").rejected(Fault::SizeOrder);
    vector("(b+2)", "(c+d)").rejected(Fault::SizeOrder);
    vector("(d+2)", "(d+2)").rejected(Fault::SizeOrder);
    vector("(b+2)", "(b+2)").rejected(Fault::SizeOrder);
    let second = forge.next_layer().sizes("f", "nat^a -> nat^b -> nat^b");
    second.rejected(Fault::SizeOrder);
}

/// `f (f x) → f (g (f x))`, which needs a matrix.
#[test]
fn components_may_mention_each_other() {
    let with = |g| {
        nat("symbol g f h : nat -> nat; rule h (f (f $x)) --> h (f (g (f $x)));")
            .sizes("f", "nat^a -> nat^(a+b) | nat^b -> nat^1")
            .sizes("g", g)
            .sizes("h", "nat^a -> nat | nat^b -> nat")
    };
    with("nat^a -> nat^a | nat^b -> nat^0").accepted();
    with("nat^a -> nat^a | nat^b -> nat^b").rejected(Fault::CallCycle);
}

#[test]
fn the_paper_s_sizes() {
    case("paper/division").accepted();
    case("paper/paulson")
        .sizes("at", "expr^0")
        .sizes("if", "expr^a -> expr^b -> expr^c -> expr^(a*b + a*c + 3*a + b + c + 2)")
        .accepted();
}

fn less(size: &Size, by: u64) -> Size {
    Size::Minus(size.parts().unwrap().0.to_vec(), by)
}

#[test]
fn a_finite_layer_may_subtract() {
    let by = |by| layer(|layer| layer.symbols[2].sizes[1] = less(&Size::variable(0), by));
    by(1).accepted();
    by(2).rejected(Fault::SizeOrder);
}

/// With the limit of `g` at ω, `(nat -> nat^a) -> nat^(a-1)` would have no meaning.
#[test]
fn a_layer_that_measures_the_values_of_a_function_may_not_subtract() {
    let rules = "symbol p : nat^a -> nat^a; rule p (s $x) --> p $x; measure p : a;";
    let with = |ty: &str, change: fn(&mut [SizedSymbol])| {
        let types = "symbol box : Type -> Type;";
        nat(&format!("{types} symbol k : {ty}; {rules}"))
            .ty("box", 1, "+")
            .function("k")
            .with_proof(|proof| change(&mut proof.layers[0].symbols))
    };
    let changes: [fn(&mut [SizedSymbol]); 3] = [
        |symbols| symbols.last_mut().unwrap().sizes[1] = less(&Size::variable(0), 0),
        |symbols| symbols[1].sigma[0] = less(&symbols[1].sigma[0], 0),
        |symbols| {
            let chosen = &mut symbols.last_mut().unwrap().rules[0][0].1;
            *chosen = less(chosen, 0);
        },
    ];
    for change in changes {
        with("(nat -> nat) -> nat^a -> box nat -> box nat^a", change).accepted();
        with("box^a nat -> nat^a", change).accepted();
        for ty in [
            "(nat -> nat^a) -> nat^a",
            "(nat^a -> nat) -> nat",
            "box nat^a -> nat^a",
            "box^b (box^a nat) -> nat^b",
        ] {
            with(ty, |_| {}).accepted();
            with(ty, change).rejected(Fault::Difference);
        }
    }
}

#[test]
fn a_measure_does_not_subtract() {
    let forge = nat("symbol p : nat^a -> nat; rule p (s $x) --> p $x; measure p : a;");
    let subtract = |proof: &mut Termination| {
        let Decrease::Measure { measures, .. } = &mut proof.decreases[0] else { panic!() };
        measures[0].sizes[0] = less(&measures[0].sizes[0], 0);
    };
    forge.accepted();
    forge.with_proof(subtract).rejected(Fault::Difference);
}

/// The rule 0 of `k` keeps sizes, and its rule 1 does not.
fn exempting(first: &str, exempt: &[RuleId]) -> Certificate {
    let text = format!(
        "symbol k : nat -> nat^a -> nat^a; rule k 0 $x --> $x; rule k (s $y) $x --> s $x;
        symbol f : nat^a -> nat; measure f : a; rule f (s $x) --> f (k {first} $x);"
    );
    nat(&text).with_proof(|proof| proof.layers[0].symbols[2].exempt = exempt.to_vec())
}

#[test]
fn an_exempt_rule_costs_each_use_that_might_reach_it_its_size() {
    exempting("0", &[1]).accepted();
    exempting("0", &[]).rejected(Fault::SizeOrder);
    exempting("0", &[0]).rejected(Fault::SizeOrder);
    exempting("0", &[0, 1]).rejected(Fault::SizeOrder);
    for first in ["(s 0)", "$x", "(k 0 (s 0))"] {
        exempting(first, &[1]).rejected(Fault::SizeOrder);
    }
}

#[test]
fn an_exempt_rule_costs_every_component() {
    let with = |first: &str| {
        nat(&format!(
            "symbol k f : nat -> nat -> nat; rule k 0 $x --> $x; rule k (s $y) $x --> s $x;
            rule f $y (s $x) --> f $y (k {first} $x);"
        ))
        .sizes("k", "nat -> nat -> nat | nat -> nat^a -> nat^a")
        .sizes("f", "nat -> nat -> nat | nat -> nat^a -> nat")
        .with_proof(|proof| proof.layers[0].symbols[2].exempt = vec![1])
    };
    with("0").accepted();
    with("$y").rejected(Fault::SizeOrder);
}

#[test]
fn exempt_rules_are_the_symbols_own_in_order() {
    exempting("0", &[1, 1]).rejected(Fault::Unsorted);
    exempting("0", &[1, 2]).rejected(Fault::Reference);
}

#[test]
fn an_exempt_rule_still_keeps_the_domain_of_a_function_argument() {
    let with = |right| {
        nat(&format!("symbol f : (nat^a -> nat) -> nat^a -> nat^0; rule f $g $x --> $g ({right});"))
            .with_proof(|proof| proof.layers[0].symbols[2].exempt = vec![0])
    };
    with("$x").accepted();
    with("s $x").rejected(Fault::SizeOrder);
}
