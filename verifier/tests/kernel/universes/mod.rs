//! The method `universes`, a file for each group of checks.

mod codes;
mod data;
mod equations;
mod overlaps;
mod patterns;
mod sizes;
mod traps;

use crate::forge::{Forge, case_text, dedukti, forge};

const SYMBOLS: &str = "
    symbol Prop Set unit nat : Type;
    symbol Prf : Prop -> Type;
    symbol El : Set -> Type;
    symbol tt : unit;
    symbol 0 : nat;
    symbol s : nat -> nat;
    symbol bot : Prop;
    symbol imp : Prop -> Prop -> Prop;
    symbol o : Set;";

const RULES: &str = "rule Prf (imp $p $q) --> Prf $p -> Prf $q; rule El o --> Prop;";

/// The text in a logic with two universes, `unit` at level 0 and `nat` at level 1. Its rules come
/// first.
pub fn logic(text: &str) -> Forge {
    with_levels(forge(&in_logic(text)))
}

fn in_logic(text: &str) -> String {
    format!("{SYMBOLS} {text} {RULES}")
}

fn with_levels(forge: Forge) -> Forge {
    forge.universes(&["Prf", "El"], "Prop 1, El 1, Set 2, nat 1")
}

/// Without the definitions that spell out Hurkens' paradox, which are long and never at fault.
pub fn trap(name: &str) -> Forge {
    let text = case_text(&format!("universes/looping/{name}.dk"));
    dedukti(text.split_once("(; The paradox.").map_or(&text, |(theory, _)| theory))
}
