//! The search for loops. `docs/loops.md` describes the method.
//!
//! | Files | Job |
//! |---|---|
//! | `meter`, `flat`, `binders`, `packed`, `unify` | the bound on work, untyped terms, unification |
//! | `rules`, `system`, `calls` | the rules and their dependency graph |
//! | `unfold`, `moves`, `closing`, `search`, `trace` | candidates |
//! | `context`, `replay`, `certify` | from a candidate to a certificate |
//! | `chains` | the same search, for cycles of calls that no sizes can break |

mod binders;
mod calls;
mod certify;
mod chains;
mod closing;
mod context;
mod flat;
mod meter;
mod moves;
mod packed;
mod replay;
mod rules;
mod search;
mod system;
mod trace;
mod unfold;
mod unify;

use sizecert_certs::Certificate;
use sizecert_syntax::Source;

use crate::rework::restate::has_equations;
use crate::typing::Elaboration;
use certify::Certifier;
pub(crate) use chains::endless_chain;
use meter::Meter;
use moves::{Forward, Reach};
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

const QUICK_WORK: u64 = 600_000;
const FULL_WORK: u64 = 300_000_000;
/// Every effort has this much more for each term of the statement.
const WORK_PER_TERM: u64 = 100;
/// The work that one strategy does before the next has its turn, for each unit of its share.
const TURN: u64 = 20_000;

const DEMANDED: Reach = Reach { forward: Forward::Demanded, backward: false, variables: false };
const EVERYWHERE: Reach = Reach { forward: Forward::Everywhere, ..DEMANDED };

/// Each order of search misses loops that another finds at once, so they take turns.
const STRATEGIES: [Strategy; 5] = [
    // Long loops through small terms.
    Strategy { reach: DEMANDED, start_weight: 8, move_weight: 0, share: 5 },
    Strategy {
        reach: Reach { variables: true, ..DEMANDED },
        start_weight: 4,
        move_weight: 0,
        share: 2,
    },
    // Short loops through large terms.
    Strategy { reach: DEMANDED, start_weight: 1, move_weight: 20, share: 2 },
    // Steps that nothing demands.
    Strategy {
        reach: Reach { variables: true, ..EVERYWHERE },
        start_weight: 1,
        move_weight: 2,
        share: 1,
    },
    Strategy {
        reach: Reach { backward: true, ..EVERYWHERE },
        start_weight: 1,
        move_weight: 2,
        share: 2,
    },
];

/// Gives a certificate that the verifier accepts. It gives up soon after `stop` is true.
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
    let theory = &elaboration.kernel;
    let system = |with_equations| {
        System::new(rules::of_theory(theory, with_equations, &meter), theory, &meter)
    };
    // Equations give each term many forms, so the loops that need none have searches of their own.
    let has_equations = has_equations(&source.statement);
    let (plain, equational) = (system(false), has_equations.then(|| system(true)));
    let mut certifier = Certifier::new(source, elaboration, plain.longest(), &meter)?;
    let mut judge = |start: &[_], trace| certifier.certify(start, trace);
    let mut searches = vec![];
    for system in [&plain].into_iter().chain(&equational) {
        searches.extend(STRATEGIES.map(|strategy| Search::new(system, strategy, &meter)));
    }
    while !searches.is_empty() {
        for search in &mut searches {
            let end = meter.spent() + TURN * search.strategy.share;
            // A large system gets the loops of one step before any work is done twice.
            while (meter.spent() < end || search.is_seeding()) && !search.is_over() {
                if meter.is_exhausted() {
                    return None;
                }
                if let Some(certificate) = search.advance(&mut judge) {
                    return Some(certificate);
                }
            }
        }
        searches.retain(|search| !search.is_over());
    }
    None
}
