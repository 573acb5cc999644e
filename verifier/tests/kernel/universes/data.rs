//! The order of types, and data.

use sizecert_verifier::Fault;

use super::{in_logic, logic};
use crate::forge::forge;

#[test]
fn mutual_data_has_one_level() {
    let mutual = logic("symbol D E : Type; symbol d : E -> D; symbol e : (unit -> D) -> E;");
    mutual.accepted();
    mutual.clone().levels("D 1, E 1").accepted();
    mutual.levels("D 1").rejected(Fault::DataOrder);
}

#[test]
fn data_needs_no_defined_type_that_needs_it() {
    let hidden = logic("symbol D T : Type; rule T --> D; symbol d : T -> D;");
    hidden.clone().function("d").accepted();
    hidden.rejected(Fault::DataOrder);
}

#[test]
fn data_needs_no_symbol_whose_type_holds_it() {
    let text = "symbol D : Type; symbol P : D -> Type; symbol k : D; symbol d : P k -> D;";
    logic(text).function("d").accepted();
    logic(text).rejected(Fault::TypesFirst);
}

#[test]
fn only_data_has_constructors() {
    logic("").constructor("bot", "").rejected(Fault::NotData);
    logic("symbol k : El o;").constructor("k", "").rejected(Fault::Role);
    let no_rule = forge("symbol U : Type; symbol D : U -> Type; symbol k : (u : U) -> D u;");
    no_rule.universes(&["D"], "U 1").constructor("k", "y").rejected(Fault::NotData);
}

#[test]
fn each_argument_of_a_constructor_is_accessible() {
    logic("").constructor("s", "n").rejected(Fault::NotData);
}

#[test]
fn data_is_strictly_positive() {
    let data = |argument| logic(&format!("symbol D : Type; symbol d : ({argument}) -> D;"));
    data("Set -> nat -> D").accepted();
    for argument in ["D -> unit", "D -> D", "(D -> unit) -> unit", "(\\x : unit, D) tt"] {
        data(argument).rejected(Fault::NotData);
    }
}

#[test]
fn no_index_mentions_its_own_data() {
    let data = |ty| logic(&format!("symbol D : unit -> Type; symbol d : {ty};"));
    let index = "((\\f : unit -> unit, tt) (\\x : unit, tt))";
    let own = "((\\f : D tt -> unit, tt) (\\x : D tt, tt))";
    data(format!("D {index} -> D {index}")).accepted();
    data(format!("D {own} -> D tt")).rejected(Fault::NotData);
    data(format!("D tt -> D {own}")).rejected(Fault::NotData);
}

#[test]
fn no_later_type_mentions_a_recursive_argument() {
    let data = |ty| logic(&format!("symbol D : Type; symbol d : {ty};"));
    data("(x : unit) -> (\\y : unit, nat) x -> D").accepted();
    // The type of anything that could take it would mention `D`, so the two faults come together.
    data("(x : D) -> (\\y : D, nat) x -> D").rejected(Fault::NotData);
}

#[test]
fn a_constructor_has_rules_only_at_level_0() {
    let text = "symbol D : Type; symbol d e : D; rule d --> e;";
    logic(text).constructor("d", "").accepted();
    logic(text).constructor("d", "").levels("D 1").rejected(Fault::NotData);
}

#[test]
fn a_field_is_forced_or_within_the_level() {
    let boxed = logic("symbol D : Type; symbol d : Set -> D;");
    boxed.accepted();
    boxed.clone().levels("D 2").accepted();
    boxed.levels("D 1").rejected(Fault::Level);
    let indexed = |ty| logic(&format!("symbol D : Set -> Type; symbol d : {ty};")).levels("D 1");
    indexed("(a : Set) -> D a").accepted();
    indexed("(a : Set) -> D o").rejected(Fault::Level);
}

#[test]
fn an_index_is_within_the_level_or_a_family_of_types_that_is() {
    let indexed = |index| {
        let text =
            format!("symbol Kind : Type; symbol Big : Kind -> Type; symbol D : ({index}) -> Type;");
        let theory = forge(&in_logic(&text));
        theory.universes(&["Prf", "El", "Big"], "Prop 1, El 1, Set 2, nat 1, Big 2, Kind 3, D 1")
    };
    for index in ["nat", "Set", "nat -> Set", "Kind -> unit"] {
        indexed(index).accepted();
    }
    for index in ["Kind", "Set -> Set", "Set -> nat"] {
        indexed(index).rejected(Fault::Level);
        indexed(index).levels("D 0").accepted();
    }
}

/// `wrap` is no constructor, so only a first-order type makes its argument computable.
#[test]
fn a_first_order_type_is_at_level_0_with_its_indices_and_fields() {
    let unwrap = |data, ty| {
        let text = format!(
            "{data} symbol wrap : {ty} -> unit; symbol f : unit -> unit; rule f (wrap $x) --> wrap $x;"
        );
        logic(&text).function("wrap")
    };
    unwrap("symbol D : unit -> Type; symbol d : unit -> D tt;", "D tt").accepted();
    unwrap("", "nat").rejected(Fault::NotComputable);
    unwrap("symbol D : nat -> Type;", "D 0").rejected(Fault::NotComputable);
    unwrap("symbol D : Type; symbol d : nat -> D;", "D").rejected(Fault::NotComputable);
    unwrap("symbol D : Type; symbol d : Prf bot -> D;", "D").rejected(Fault::NotComputable);
}
