//! Universes, checks 3 and 5: data is strictly positive, and fits in its level.

use crate::kernel::prelude::*;

impl Levels {
    /// Gives the type of each argument of a constructor, beside the type that it helps to build.
    pub(super) fn check_data(&self, theory: &mut Theory, meaning: &Meaning) -> Result<Vec<Field>> {
        let constructors = meaning.constructors(theory);
        let needs = constructors.iter().map(|&(it, target, _)| (target, theory.symbol(it).ty));
        let component = theory.check_types_first(&Vec::from_iter(needs))?;
        let mut classes = BTreeMap::new();
        each(Location::Symbol, &component, |symbol, component| {
            let class = self.is_data(symbol).then(|| self.level(symbol));
            require(*classes.entry(component).or_insert(class) == class, Fault::DataOrder)?;
            if class > Some(0) { self.check_indices(theory, symbol) } else { Ok(()) }
        })?;
        let mut types = vec![];
        for (symbol, target, accessible) in constructors {
            theory.terms.budget.next_item();
            let here = Location::Symbol(symbol);
            let is_own = |other: SymbolId| component[other as usize] == component[target as usize];
            let builds = self.is_data(target) && !accessible.contains(&false);
            at(here, require(builds, Fault::NotData))?;
            let ty = theory.symbol(symbol).ty;
            at(here, check_positive(&mut theory.terms, ty, is_own))?;
            if let level @ 1.. = self.level(target) {
                at(here, self.check_fields(theory, symbol, level))?;
            }
            types.extend(theory.argument_types(symbol)?.into_iter().map(|ty| (target, ty)));
        }
        Ok(types)
    }

    /// An index has a value within the level, or is a type or a family of types within it.
    fn check_indices(&self, theory: &Theory, data: SymbolId) -> Result<()> {
        let level = self.level(data);
        let terms = &theory.terms;
        for index in terms.telescope(theory.symbol(data).ty)?.0 {
            let (mut parts, result) = terms.telescope(index)?;
            match terms[result].node.symbol().and_then(|universe| self.universes.get(&universe)) {
                Some(&decoder) => require(self.level(decoder) <= level, Fault::Level)?,
                None => parts = vec![index],
            }
            for part in parts {
                require(self.of(terms, part)? <= level, Fault::Level)?;
            }
        }
        Ok(())
    }

    /// Above level 0, a value is a tree that holds each argument that is not forced.
    fn check_fields(&self, theory: &Theory, symbol: SymbolId, level: u32) -> Result<()> {
        let info = theory.symbol(symbol);
        require(info.rules.is_empty() || self.trees.is_function(symbol), Fault::NotData)?;
        let (domains, _) = theory.terms.telescope(info.ty)?;
        for (domain, position) in domains.into_iter().zip(&info.positions) {
            require(position.is_some() || self.of(&theory.terms, domain)? <= level, Fault::Level)?;
        }
        Ok(())
    }
}

/// A type of the constructor's own component stands only at the head of the result, or of the final
/// codomain of an argument that no later type mentions.
fn check_positive(terms: &mut Terms, mut rest: TermId, is_own: impl Fn(u32) -> bool) -> Result<()> {
    let mut others = vec![];
    while let Ok((domain, codomain)) = terms.as_product(rest) {
        let (domains, result) = terms.telescope(domain)?;
        if terms.head_symbol(result).is_some_and(&is_own) {
            require(!terms.uses_binder(codomain)?, Fault::NotData)?;
            others.extend(domains);
            others.extend(terms.arguments(result)?);
        } else {
            others.push(domain);
        }
        rest = codomain;
    }
    others.extend(terms.arguments(rest)?);
    let mentions_own = |terms: &Terms, term: TermId| terms[term].node.symbol().is_some_and(&is_own);
    others.into_iter().try_for_each(|part| require(!terms.any(part, mentions_own)?, Fault::NotData))
}
