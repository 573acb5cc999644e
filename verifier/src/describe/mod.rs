//! Text for people. Names and paths come from strangers, so each is escaped and cut.

mod rejection;
mod scope;

use std::path::Path;

use sizecert_certs::{Assumption, RuleId, Statement};
use sizecert_syntax::print;

pub use rejection::rejection;
pub use scope::Scope;

const EXCERPT_BYTES: usize = 400;

fn cut(text: &str, show: impl Fn(&str) -> String) -> String {
    match text.char_indices().nth(EXCERPT_BYTES) {
        Some((end, _)) => show(&text[..end]) + "…",
        None => show(text),
    }
}

pub fn name(name: &str) -> String {
    cut(name, print::name)
}

pub fn path(path: &Path) -> String {
    name(&path.to_string_lossy())
}

/// The printer names every variable first, and millions of them take seconds.
pub fn rule(statement: &Statement, rule: RuleId) -> String {
    match statement.rules.get(rule as usize).map(|rule| rule.variables.len()) {
        Some(variables @ 65_536..) => format!("one with {variables} variables"),
        _ => print::rule_within(statement, rule, EXCERPT_BYTES),
    }
}

/// Such as `1 rule` and `2 rules`.
pub fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// The second line of every certified answer.
pub fn assumptions(assumptions: &[Assumption]) -> String {
    let names = assumption_names(assumptions).join(", ");
    format!("assumptions: {}", if names.is_empty() { "none" } else { &names })
}

/// Each once, in a fixed order.
pub fn assumption_names(assumptions: &[Assumption]) -> Vec<&'static str> {
    Assumption::ALL.iter().filter(|one| assumptions.contains(one)).map(|one| one.name()).collect()
}
