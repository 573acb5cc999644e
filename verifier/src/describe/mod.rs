//! Text for people. Names and paths come from strangers, so each is escaped and cut.

mod rejection;
mod scope;

pub use rejection::rejection;
pub use scope::Scope;
pub use sizecert_syntax::print::brief::{assumption_names, assumptions, count, name, path, rule};
