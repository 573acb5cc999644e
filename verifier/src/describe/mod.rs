//! Text for people. Names and paths come from strangers, so each is escaped and cut.

mod rejection;
mod scope;

use sizecert_certs::Assumption;

pub use rejection::rejection;
pub use scope::Scope;
pub use sizecert_syntax::print::brief::{count, name, path, rule};

/// The second line of every certified answer.
pub fn assumptions(assumptions: &[Assumption]) -> String {
    let names = assumption_names(assumptions).join(", ");
    format!("assumptions: {}", if names.is_empty() { "none" } else { &names })
}

/// Each once, in a fixed order.
pub fn assumption_names(assumptions: &[Assumption]) -> Vec<&'static str> {
    Assumption::ALL.iter().filter(|one| assumptions.contains(one)).map(|one| one.name()).collect()
}
