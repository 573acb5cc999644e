//! Whether a certificate is about a given source. No hash is consulted. `docs/sources.md` gives the
//! reason for each check.
//!
//! | File | Job |
//! |---|---|
//! | `statements`, `table` | the two have the same symbols and rules |
//! | `inference`, `types` | the types that the source omits or declares |
//! | `loops` | a loop rests on nothing that the source omits |

mod difference;
mod inference;
mod loops;
mod statements;
mod table;
mod types;

use sizecert_certs::Proof;
use sizecert_syntax::Source;

pub use difference::Difference;
#[doc(hidden)]
pub use loops::domain_that_matters;

use crate::kernel::budget::Budget;
use crate::{Verdict, Verified};
use difference::Stop;

/// Checks that what was proved is the rewrite system of `source`.
///
/// The two must have the same calculus and matching, symbols of the same names, types and arities,
/// and the same rules. Layout, hints, the order of declarations and rules, and the names of
/// variables do not count. A certificate fills in what the source leaves out (the domain of an
/// abstraction, the type of a definition), and the answer may not rest on its choice.
pub fn compare(verified: &Verified, source: &Source) -> Result<(), Difference> {
    check(verified, source).map_err(|stop| match stop {
        Stop::Differs(difference) => difference,
        Stop::Theory(reject) => Difference::in_file(source, format!("while comparing: {reject}")),
    })
}

fn check(verified: &Verified, source: &Source) -> Result<(), Stop> {
    let certificate = &verified.certificate;
    let text: usize = source.files.iter().map(|file| file.text.len()).sum();
    let size = text + source.statement.terms.len() + certificate.statement.terms.len();
    let budget = || Budget::for_certificate(size);
    let symbols = statements::pair_symbols(source, &certificate.statement)?;
    if let Proof::Loops(proof) = &certificate.proof {
        loops::check(source, certificate, proof, &symbols)?;
        types::check_declared(source, budget())?;
    }
    if source.statement == certificate.statement {
        return Ok(());
    }
    let paired = statements::pair(source, &certificate.statement, &symbols, budget())?;
    if verified.verdict == Verdict::Yes && loops::omitting_rule(source).is_some() {
        types::check_omitted(source, paired)?;
    }
    Ok(())
}
