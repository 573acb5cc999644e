//! Terms, statements and rewriting. Nothing here knows of typing.

mod codes;
mod filling;
mod listing;
mod patterns;
mod positions;
mod reduction;
mod simple;
mod substitution;
mod synonyms;
mod table;
mod theory;

pub use listing::{ListedRule, Listing};
pub use positions::below;
pub use reduction::Bindings;
pub use simple::{is_one_sorted, simply_typed};
pub use substitution::{Visit, Walk};
pub use table::{Context, EMPTY, HOLE, KIND, Node, Slot, TYPE, Terms};
pub use theory::{RuleInfo, SymbolInfo, Theory};
