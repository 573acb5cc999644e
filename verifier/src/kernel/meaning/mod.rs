//! Why each type has a meaning.

mod commutative;
mod confluence;
mod first_order;
mod inert;
mod lemmas;
mod order;
mod roles;
mod universes;

pub use {confluence::*, first_order::*, lemmas::*, universes::*};

use crate::kernel::prelude::*;

/// The part that each symbol plays in the meaning of types. In the default none plays any: there
/// is no constructor and no first-order type, and every parameter is invariant.
#[derive(Clone, Debug, Default)]
pub struct Meaning {
    roles: Vec<Role>,
    /// For each symbol, those of its parameters.
    pub polarities: Vec<Vec<Polarity>>,
    pub first_order: FirstOrder,
    /// The accessible arguments in which a type of their constructor's rank is negative.
    pub negative: BTreeSet<(SymbolId, u32)>,
    inert: BTreeSet<SymbolId>,
    /// With universes, a rank is a level.
    levels: Option<Levels>,
}

impl Sorted {
    /// Types come before the rules that need them, and the roles describe a least family of sets.
    /// Without universes, conversion must also be confluent if it can reach a type.
    pub fn give_meaning(self, certificate: &Certificate, more: &Extensions) -> Result<SizedTheory> {
        let proof = certificate.proof.termination().ok_or(Fault::Unsupported)?;
        let mut theory = self.into_theory();
        let is_plain = |rule: &RuleInfo| !matches!(rule.firing, Firing::Conditional(_));
        each(Location::Rule, &theory.rules, |_, it| require(is_plain(it), Fault::ConditionalRule))?;
        theory.check_extended()?;
        if more.universes.is_none() {
            theory.check_types_first(&[])?;
            if theory.type_level_rules && !assumes(certificate, Assumption::Confluence) {
                theory.check_confluence(&proof.joins)?;
            }
        }
        let meaning = Meaning::new(&mut theory, &proof.roles, more)?;
        SizedTheory::new(theory, meaning)
    }
}

impl Meaning {
    pub fn new(theory: &mut Theory, roles: &[Role], extensions: &Extensions) -> Result<Meaning> {
        if let Some(universes) = &extensions.universes {
            return Meaning::by_levels(theory, roles, universes);
        }
        let ignores_objects = extensions.founding.is_some() || extensions.opaque;
        require(!(ignores_objects && theory.type_level_rules), Fault::Combination)?;
        let inert = inert::check(theory, &extensions.inert)?;
        Ok(Meaning { inert, ..Meaning::of_ranks(theory, roles, extensions.founding.is_some())? })
    }

    pub fn levels(&self) -> Option<&Levels> {
        self.levels.as_ref()
    }

    pub fn rank(&self, symbol: SymbolId) -> u32 {
        if let Role::Type { rank, .. } = self.roles[symbol as usize] { rank } else { 0 }
    }

    /// For a constructor, which arguments are accessible.
    pub fn accessible(&self, symbol: SymbolId) -> Option<&[bool]> {
        let Ok(Role::Constructor { accessible }) = entry(&self.roles, symbol) else { return None };
        Some(accessible)
    }
}
