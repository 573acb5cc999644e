//! The method `lemmas`.

mod claims;
mod traps;
mod trees;

use crate::forge::Forge;
use crate::universes::logic;

/// The rules 0 and 1 define `plus`.
const PLUS: &str = "
    symbol plus : nat -> nat -> nat;
    rule plus 0 $y --> $y;
    rule plus (s $x) $y --> s (plus $x $y);";

const ASSOCIATIVITY: &str = "rule plus (plus $x $y) $z --> plus $x (plus $y $z);";

/// The text after `plus`, which is matched, with `nat` for a tree type.
fn arithmetic(text: &str, functions: &[&str]) -> Forge {
    logic(&format!("{PLUS} {text}"))
        .trees(&["0"], &[&["plus"], functions].concat())
        .constructor("plus", "yy")
        .sizes("plus", "nat^a -> nat^b -> nat^(a+b+1)")
}

/// The rule 2 is a lemma.
fn associativity() -> Forge {
    arithmetic(ASSOCIATIVITY, &[]).lemma(2, "plus (plus $0 $1) $2 = plus $0 (plus $1 $2)", &[0])
}
