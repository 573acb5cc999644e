//! The search for loops. `docs/loops.md` describes the method.
//!
//! | Files | Job |
//! |---|---|
//! | `meter`, `flat`, `unify` | the bound on work, untyped terms, unification |
//! | `system`, `calls` | the rules and their dependency graph |
//! | `unfold`, `moves`, `closing`, `search` | candidates |
//! | `context`, `replay`, `certify` | from a candidate to a certificate |

mod calls;
mod certify;
mod closing;
mod context;
mod flat;
mod meter;
mod moves;
mod replay;
mod search;
mod system;
mod unfold;
mod unify;

use sizecert_certs::Certificate;
use sizecert_syntax::Source;

use crate::typing::Elaboration;
use certify::Certifier;
use meter::Meter;
use moves::Reach;
use search::{Search, Strategy};
use system::System;

/// How long to search. A greater effort goes on with the same search, so it finds the same loop.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Effort {
    /// A few milliseconds, and more in proportion to a large statement.
    Quick,
    /// About a second and a half of processor time, `scale` times.
    Full { scale: u32 },
}

const QUICK_WORK: u64 = 500_000;
const FULL_WORK: u64 = 300_000_000;
/// Every effort has this much more for each term of the statement.
const WORK_PER_TERM: u64 = 100;
/// The work that one strategy does before the next has its turn.
const TURN: u64 = 50_000;

const STRATEGIES: [Strategy; 4] = [
    Strategy { reach: Reach::Demanded, weights: [2, 1, 1] },
    Strategy { reach: Reach::Subterms, weights: [1, 1, 2] },
    Strategy { reach: Reach::Variables, weights: [1, 1, 2] },
    Strategy { reach: Reach::Demanded, weights: [8, 1, 0] },
];

/// Gives a certificate that the kernel accepts. It gives up soon after `stop` is true.
pub(crate) fn find(
    source: &Source,
    elaboration: &Elaboration,
    effort: Effort,
    stop: &dyn Fn() -> bool,
) -> Option<Certificate> {
    let work = match effort {
        Effort::Quick => QUICK_WORK,
        Effort::Full { scale } => FULL_WORK * u64::from(scale),
    };
    let meter = Meter::new(work + WORK_PER_TERM * source.statement.terms.len() as u64, stop);
    let mut certifier = Certifier::new(source, elaboration, &meter)?;
    let system = System::new(&elaboration.kernel, &meter);
    let mut searches = Vec::from(STRATEGIES.map(|strategy| Search::new(&system, strategy, &meter)));
    while !searches.is_empty() {
        for search in &mut searches {
            let end = meter.spent() + TURN;
            while meter.spent() < end && !search.is_over() {
                if meter.is_exhausted() {
                    return None;
                }
                if let Some(certificate) = search.advance(&mut certifier) {
                    return Some(certificate);
                }
            }
        }
        searches.retain(|search| !search.is_over());
    }
    None
}
