//! Whether a certificate is about a given source. No hash is consulted. `docs/sources.md` gives the
//! reason for each check.
//!
//! | File | Job |
//! |---|---|
//! | `statements`, `filling` | the two have the same symbols and rules |
//! | `inference`, `types` | the types that the source omits or declares |
//! | `shapes` | which rules omit a domain or repeat a variable |
//! | `loops` | the source's tool takes each step of a NO |
//! | `coverage` | a YES covers each step that the source's tool takes, or says which it does not |

mod coverage;
mod difference;
mod filling;
mod inference;
mod loops;
mod shapes;
mod statements;
mod types;

use sizecert_syntax::Source;

pub use coverage::{Exclusion, excludes};
pub use difference::Difference;
#[doc(hidden)]
pub use loops::domain_that_matters;

use crate::kernel::budget::Budget;
use crate::{Verdict, Verified};
use difference::Outcome;
use statements::Comparison;

/// The limit on work grows with the source alone, so a certificate cannot raise it.
const BASE_WORK: u64 = 1 << 26;
const WORK_PER_BYTE: u64 = 256;

/// Checks that what was proved is the rewrite system of `source`.
///
/// The two must have the same calculus and matching, symbols of the same names, types and arities,
/// and the same rules. Layout, hints, the order of declarations and rules, and the names of
/// variables do not count. A certificate fills in what the source leaves out (the domain of an
/// abstraction, the type of a definition), and the answer may not rest on its choice. The answer
/// must also hold as the source's own tool runs the rules, but for what [`excludes`] lists.
pub fn compare(verified: &Verified, source: &Source) -> Result<(), Difference> {
    check(verified, source).map(drop).map_err(|stop| match stop.downcast() {
        Ok(difference) => *difference,
        Err(reject) => Difference::in_file(source, format!("while comparing: {reject}")),
    })
}

/// Says whether the source leaves some domain open, so that a YES is about the certificate's.
fn check(verified: &Verified, source: &Source) -> Outcome<bool> {
    let proved = &verified.certificate.statement;
    let text: usize = source.files.iter().map(|file| file.text.len()).sum();
    let budget =
        Budget::new(BASE_WORK + WORK_PER_BYTE * (text + source.statement.terms.len()) as u64);
    let symbols = statements::pair_symbols(source, proved)?;
    let mut is_open = false;
    if source.statement != *proved {
        let mut comparison = Comparison::new(source, proved, &symbols, budget.clone())?;
        let rules = comparison.pair(&symbols, proved)?;
        if verified.verdict == Verdict::Yes && shapes::omitting_rule(source).is_some() {
            // Under type-level rules the released checker filled in by its own reductions.
            let is_excused = verified.certificate.version() == 1 && comparison.has_type_rules();
            let checked = types::check_omitted(comparison, &symbols, &rules);
            is_open = checked.is_err();
            checked.or_else(|error| if is_excused { Ok(()) } else { Err(error) })?;
        }
    }
    if verified.verdict == Verdict::Yes {
        return coverage::check(verified, source, &symbols).map(|()| is_open);
    }
    loops::check(source, &verified.certificate, &symbols)?;
    types::check_declared(source, budget).map(|()| false)
}
