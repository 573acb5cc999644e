//! Why each type has a meaning.

mod confluence;
mod first_order;
mod order;
mod roles;

use sizecert_certs::{Assumption, Polarity, SymbolId, Termination};

pub use confluence::CriticalPair;
pub use first_order::FirstOrder;

use super::reject::Result;
use super::typing::Sorted;

/// The part that each symbol plays in the meaning of types. In the default none plays any: there
/// is no constructor and no first-order type, and every parameter is invariant.
#[derive(Clone, Debug, Default)]
pub struct Meaning {
    ranks: Vec<u32>,
    polarities: Vec<Vec<Polarity>>,
    accessible: Vec<Option<Vec<bool>>>,
    first_order: FirstOrder,
}

/// Types come before the rules that need them, conversion is confluent if it can reach a type, and
/// the roles describe a least family of sets.
pub fn check(sorted: &mut Sorted, proof: &Termination, assumed: &[Assumption]) -> Result<Meaning> {
    let theory = sorted.theory();
    theory.check_types_first()?;
    if theory.type_level_rules && !assumed.contains(&Assumption::Confluence) {
        theory.check_confluence(&proof.joins)?;
    }
    Meaning::by_ranks(theory, &proof.roles)
}

impl Meaning {
    pub fn rank(&self, symbol: SymbolId) -> u32 {
        self.ranks[symbol as usize]
    }

    /// For each symbol, those of its parameters.
    pub fn polarities(&self) -> &[Vec<Polarity>] {
        &self.polarities
    }

    /// For a constructor, which arguments are accessible.
    pub fn accessible(&self, symbol: SymbolId) -> Option<&[bool]> {
        self.accessible.get(symbol as usize)?.as_deref()
    }

    pub fn first_order(&self) -> &FirstOrder {
        &self.first_order
    }
}
