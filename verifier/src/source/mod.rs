//! Whether a certificate is about a given source. No hash is consulted. `docs/sources.md` gives the
//! reason for each check.
//!
//! | File | Job |
//! |---|---|
//! | `statements`, `table` | the two have the same symbols and rules |
//! | `inference`, `types` | the types that the source omits or declares |
//! | `loops` | the source's tool takes each step of a NO |
//! | `coverage` | a YES covers each step that the source's tool takes, or says which it does not |

mod coverage;
mod difference;
mod inference;
mod loops;
mod shapes;
mod statements;
mod table;
mod types;

use sizecert_syntax::Source;

pub use coverage::{Exclusion, excludes};
pub use difference::Difference;
#[doc(hidden)]
pub use loops::domain_that_matters;

use crate::kernel::budget::Budget;
use crate::kernel::term::{Terms, Theory};
use crate::{Verdict, Verified};
use difference::Stop;

/// Checks that what was proved is the rewrite system of `source`.
///
/// The two must have the same calculus and matching, symbols of the same names, types and arities,
/// and the same rules. Layout, hints, the order of declarations and rules, and the names of
/// variables do not count. A certificate fills in what the source leaves out (the domain of an
/// abstraction, the type of a definition), and the answer may not rest on its choice. The answer
/// must also hold as the source's own tool runs the rules, but for what [`excludes`] lists.
pub fn compare(verified: &Verified, source: &Source) -> Result<(), Difference> {
    check(verified, source).map_err(|stop| match stop {
        Stop::Differs(difference) => difference,
        Stop::Kernel(reject) => Difference::in_file(source, format!("while comparing: {reject}")),
    })
}

fn check(verified: &Verified, source: &Source) -> Result<(), Stop> {
    let proved = &verified.certificate.statement;
    let text: usize = source.files.iter().map(|file| file.text.len()).sum();
    let budget = Budget::for_certificate(text + source.statement.terms.len() + proved.terms.len());
    let symbols = statements::pair_symbols(source, proved)?;
    if verified.verdict == Verdict::Yes && shapes::omitting_rule(source).is_some() {
        let mut theory = Theory::load(proved, budget.clone())?;
        let paired = statements::pair(&mut theory.terms, source, proved, &symbols)?;
        types::check_omitted(source, theory, paired)?;
    } else if source.statement != *proved {
        statements::pair(&mut Terms::new(budget.clone())?, source, proved, &symbols)?;
    }
    let Some(proof) = verified.certificate.proof.as_loop() else {
        return Ok(coverage::check(verified, source, &symbols)?);
    };
    loops::check(source, &verified.certificate, proof, &symbols)?;
    types::check_declared(source, budget)
}
