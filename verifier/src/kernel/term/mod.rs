//! Terms, statements and rewriting. Nothing here knows of typing.

mod filling;
mod listing;
mod patterns;
mod positions;
mod reduction;
mod substitution;
mod table;
mod theory;

pub use listing::Listing;
pub use positions::below;
pub use reduction::Bindings;
pub use substitution::{Visit, Walk};
pub use table::{Context, EMPTY, HOLE, KIND, Node, Slot, TYPE, Terms};
pub use theory::{RuleInfo, SymbolInfo, Theory};
