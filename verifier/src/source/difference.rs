//! How a source differs from the statement of a certificate.

use std::fmt;

use sizecert_certs::{RuleId, Statement, SymbolId};
use sizecert_syntax::{Diagnostic, Source, print};

use crate::describe::{self, EXCERPT_BYTES};

/// The first difference that [`compare`](crate::compare) finds. It prints with its place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// What differs, and where in the source.
    pub diagnostic: Diagnostic,
}

impl Difference {
    pub(super) fn in_file(source: &Source, message: String) -> Difference {
        let path = source.files.first().map(|file| file.path.clone()).unwrap_or_default();
        let diagnostic = Diagnostic { path, line: 0, column: 0, excerpt: String::new(), message };
        Difference { diagnostic }
    }

    pub(super) fn in_symbol(source: &Source, symbol: SymbolId, fault: &str) -> Difference {
        let name = describe::name(&source.statement.symbols[symbol as usize].name);
        let place = source.symbol_places[symbol as usize];
        Difference { diagnostic: source.diagnostic(place, format!("the symbol {name} {fault}")) }
    }

    pub(super) fn added_rule(source: &Source, rule: RuleId) -> Difference {
        let shown = print::rule_within(&source.statement, rule, EXCERPT_BYTES);
        let message = format!("the certificate does not have the rule {shown}");
        Difference { diagnostic: source.diagnostic(source.rule_places[rule as usize], message) }
    }

    pub(super) fn omitted_domain(source: &Source, rule: RuleId) -> Difference {
        let message = "this rule leaves out a domain, and the loop may rest on one".to_owned();
        Difference { diagnostic: source.diagnostic(source.rule_places[rule as usize], message) }
    }

    pub(super) fn removed_rule(source: &Source, proved: &Statement, rule: RuleId) -> Difference {
        let shown = print::rule_within(proved, rule, EXCERPT_BYTES);
        Difference::in_file(source, format!("the source does not have the rule {shown}"))
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the source differs: {}", self.diagnostic)
    }
}

impl std::error::Error for Difference {}
