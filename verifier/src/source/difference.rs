//! How a source differs from the statement of a certificate.

use std::fmt;

use sizecert_certs::{RuleId, SymbolId};
use sizecert_syntax::{Diagnostic, Source};

use crate::describe;

/// The first difference that [`compare`](crate::compare) finds. It prints with its place.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Difference {
    /// What differs, and where in the source.
    pub diagnostic: Diagnostic,
}

impl Difference {
    pub(super) fn in_file(source: &Source, message: String) -> Difference {
        Difference { diagnostic: source.about_whole(message) }
    }

    pub(super) fn in_symbol(source: &Source, symbol: SymbolId, fault: &str) -> Difference {
        let name = describe::name(&source.statement.symbols[symbol as usize].name);
        let place = source.symbol_places[symbol as usize];
        Difference { diagnostic: source.diagnostic(place, format!("the symbol {name} {fault}")) }
    }

    pub(super) fn in_rule(source: &Source, rule: RuleId, message: String) -> Difference {
        Difference { diagnostic: source.diagnostic(source.rule_places[rule as usize], message) }
    }
}

impl fmt::Display for Difference {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "the source differs: {}", self.diagnostic)
    }
}

impl std::error::Error for Difference {}

/// The error is a [`Difference`], or the kernel's limit on work.
pub(super) type Outcome<T> = Result<T, Box<dyn std::error::Error>>;
