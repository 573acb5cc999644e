//! Inert types. No rule can tell a term of such a type from a variable, so a body has one size for
//! all values of a binder over it, and no limit arises.

use std::collections::BTreeSet;

use sizecert_certs::{SymbolId, TermId};

use super::Meaning;
use crate::kernel::reject::{Fault, Location, Result, at, entry, require};
use crate::kernel::term::{Context, Node, TYPE, Terms, Theory, simply_typed};

/// The statement is simply typed, no symbol builds an inert type, and left sides apply only symbols.
/// So each of their subterms of an inert type is a variable.
pub(super) fn check(theory: &mut Theory, types: &[SymbolId]) -> Result<BTreeSet<SymbolId>> {
    let inert: BTreeSet<_> = types.iter().copied().collect();
    if inert.is_empty() {
        return Ok(inert);
    }
    for &ty in &inert {
        require(entry(&theory.symbols, ty)?.ty == TYPE, Fault::NotInert)?;
    }
    for (id, symbol) in (0..).zip(&theory.symbols) {
        let builds = symbol.target.is_some_and(|target| inert.contains(&target));
        at(Location::Symbol(id), require(!builds, Fault::NotInert))?;
    }
    let listing = theory.listing();
    simply_typed(&mut theory.terms, &listing, |terms, _, [t, u]| terms.apply(t, u))?;
    let applies_other = |terms: &Terms, term: TermId, _| {
        terms[term].arguments > 0 && terms.head(term).symbol().is_none()
    };
    for (id, rule) in (0..).zip(&listing.rules) {
        let looks_inside = theory.terms.any(rule.left, applies_other)?;
        at(Location::Rule(id), require(!looks_inside, Fault::NotInert))?;
    }
    Ok(inert)
}

impl Meaning {
    /// Whether a pattern under these binders keeps its sizes: there is none, or each is inert.
    pub(in crate::kernel) fn keeps_sizes(
        &self,
        terms: &Terms,
        mut context: Context,
    ) -> Result<bool> {
        while let Node::Apply(outer, ty) = terms[context].node {
            if !terms[ty].node.symbol().is_some_and(|ty| self.inert.contains(&ty)) {
                return Ok(false);
            }
            terms.budget.spend(1)?;
            context = outer;
        }
        Ok(true)
    }
}
