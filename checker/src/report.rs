//! Why there is no proof: what a MAYBE says.

use sizecert_certs::{Assumption, RuleId, SymbolId};
use sizecert_syntax::{Diagnostic, Source};
use sizecert_verifier::{Location, Reject};

/// What stands in the way of a proof. Nothing in it is certified.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    pub obstacles: Vec<Obstacle>,
    /// The defined symbols all of whose calls were shown to decrease. Their rules may still be in
    /// the way of confluence or subject reduction.
    pub decreasing: Vec<String>,
}

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Obstacle {
    pub cause: Cause,
    /// What is wrong, and where.
    pub diagnostic: Diagnostic,
    pub rule: Option<RuleId>,
    /// The assumption that would remove it.
    pub assumption: Option<Assumption>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
#[non_exhaustive]
pub enum Cause {
    /// The source is valid, but outside what a statement or a proof can express.
    Unsupported,
    /// A rule or a type could be neither typed nor shown to be ill typed.
    Typing,
    /// The head's type arguments are not distinct variables.
    Safeness,
    /// The right side uses a variable that is not accessible.
    Accessibility,
    /// A symbol's type depends on the symbol's own rules.
    TypesFirst,
    Confluence,
    SubjectReduction,
    /// The proof holds only where a repeated variable matches identical copies.
    Copies,
    /// The types cannot be given levels, or a rule that may decide a type is not well behaved.
    Universes,
    /// A sized type or a measure that the user gave does not hold.
    Hint,
    /// No measure was found that makes a cycle of calls decrease.
    Decrease,
    /// No loop was found, and termination was not asked for.
    NoLoop,
    TimeLimit,
    /// The verifier refused what the checker wrote.
    Rejected,
}

impl Cause {
    /// Its name in JSON output and in tables.
    pub fn name(self) -> &'static str {
        match self {
            Cause::Unsupported => "unsupported",
            Cause::Typing => "typing",
            Cause::Safeness => "safeness",
            Cause::Accessibility => "accessibility",
            Cause::TypesFirst => "types-first",
            Cause::Confluence => "confluence",
            Cause::SubjectReduction => "subject-reduction",
            Cause::Copies => "copies",
            Cause::Universes => "universes",
            Cause::Hint => "hint",
            Cause::Decrease => "decrease",
            Cause::NoLoop => "no-loop",
            Cause::TimeLimit => "time-limit",
            Cause::Rejected => "rejected",
        }
    }
}

impl Obstacle {
    pub(crate) fn new(cause: Cause, diagnostic: Diagnostic) -> Obstacle {
        Obstacle { cause, diagnostic, rule: None, assumption: None }
    }

    pub(crate) fn in_rule(
        source: &Source,
        rule: RuleId,
        cause: Cause,
        message: String,
    ) -> Obstacle {
        let diagnostic = source.diagnostic(source.rule_places[rule as usize], message);
        Obstacle { rule: Some(rule), ..Obstacle::new(cause, diagnostic) }
    }

    pub(crate) fn in_symbol(
        source: &Source,
        symbol: SymbolId,
        cause: Cause,
        message: String,
    ) -> Obstacle {
        Obstacle::new(cause, source.diagnostic(source.symbol_places[symbol as usize], message))
    }

    /// The kernel does not take the statement, or the rule or symbol that it names.
    pub(crate) fn unsupported(source: &Source, reject: &Reject) -> Obstacle {
        let (cause, message) = (Cause::Unsupported, reject.fault.to_string());
        match reject.location.first() {
            Some(&Location::Rule(rule)) if (rule as usize) < source.rule_places.len() => {
                Obstacle::in_rule(source, rule, cause, message)
            }
            Some(&Location::Symbol(symbol)) if (symbol as usize) < source.symbol_places.len() => {
                Obstacle::in_symbol(source, symbol, cause, message)
            }
            _ => Obstacle::in_file(source, cause, message),
        }
    }

    pub(crate) fn refused(source: &Source, reject: &Reject) -> Obstacle {
        let message = format!("the verifier refused the proof that was found: {reject}");
        Obstacle::in_file(source, Cause::Rejected, message)
    }

    pub(crate) fn in_file(source: &Source, cause: Cause, message: String) -> Obstacle {
        Obstacle::new(cause, source.about_whole(message))
    }
}

/// Where a rule is written, as `path:line`.
pub(crate) fn place_of(source: &Source, rule: RuleId) -> String {
    let found = source.diagnostic(source.rule_places[rule as usize], "");
    format!("{}:{}", found.path.display(), found.line)
}
