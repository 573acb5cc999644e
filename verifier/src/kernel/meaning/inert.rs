//! Inert types. No rule can tell a term of such a type from a variable, so a body has one size for
//! all values of a binder over it, and no limit arises.

use crate::kernel::prelude::*;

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
    let builds = |symbol: &SymbolInfo| symbol.target.is_some_and(|target| inert.contains(&target));
    each(Location::Symbol, &theory.symbols, |_, it| require(!builds(it), Fault::NotInert))?;
    let symbols = theory.symbols.clone();
    let typer = SimpleTyper::new(theory, &symbols)?;
    let (terms, theory) = theory.parts();
    let looks_inside = |terms: &Terms, term: TermId| {
        terms[term].arguments > 0 && terms.head_symbol(term).is_none()
    };
    each(Location::Rule, &theory.rules, |_, &RuleInfo { left, right, variables, firing, .. }| {
        typer.rule(terms, ListedRule { left, right, variables, firing })?;
        require(!terms.any(left, looks_inside)?, Fault::NotInert)
    })?;
    Ok(inert)
}

impl Meaning {
    /// Whether a pattern under these binders keeps its sizes: there is none, or each is inert.
    pub fn keeps_sizes(&self, terms: &Terms, context: Context) -> Result<bool> {
        if self.inert.is_empty() {
            return Ok(context == EMPTY);
        }
        let is_inert = |ty| terms.head_symbol(ty).is_some_and(|it| self.inert.contains(&it));
        Ok(terms.arguments(context)?.into_iter().all(is_inert))
    }
}
