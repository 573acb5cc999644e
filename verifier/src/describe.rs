//! Text for people. Names and paths come from strangers, so each is escaped and cut.

use std::path::Path;

use sizecert_certs::{Assumption, Certificate, RuleId, Statement};
use sizecert_syntax::print;

use crate::{Location, Reject};

const EXCERPT_BYTES: usize = 400;

pub fn name(name: &str) -> String {
    match name.char_indices().nth(EXCERPT_BYTES) {
        Some((end, _)) => print::name(&name[..end]) + "…",
        None => print::name(name),
    }
}

pub fn path(path: &Path) -> String {
    name(&path.to_string_lossy())
}

pub fn rule(statement: &Statement, rule: RuleId) -> String {
    print::rule_within(statement, rule, EXCERPT_BYTES)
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

/// Why the certificate in `bytes` is refused, then the symbols and rules that its numbers stand for.
pub fn rejection(reject: &Reject, bytes: &[u8]) -> String {
    let mut text = reject.to_string();
    let decoded = (!reject.location.is_empty()).then(|| Certificate::decode(bytes));
    let Some(Ok(Certificate { statement, .. })) = decoded else { return text };
    for &location in &reject.location {
        if let Location::Rule(id) = location {
            text += &format!("\n  rule {id} is {}", rule(&statement, id));
        } else if let Location::Symbol(id) = location
            && let Some(symbol) = statement.symbols.get(id as usize)
        {
            text += &format!("\n  symbol {id} is {}", name(&symbol.name));
        }
    }
    text
}
