//! Universes, checks 3 and 5: data is strictly positive, and fits in its level.

use std::collections::BTreeMap;

use sizecert_certs::{SymbolId, TermId};

use super::Levels;
use crate::kernel::meaning::Meaning;
use crate::kernel::reject::{Fault, Location, Result, at, require};
use crate::kernel::term::{Terms, Theory};

impl Levels {
    /// Gives the type of each argument of a constructor, beside the type that it helps to build.
    pub(super) fn check_data(
        &self,
        theory: &mut Theory,
        meaning: &Meaning,
    ) -> Result<Vec<(SymbolId, TermId)>> {
        let constructors = meaning.constructors(theory);
        let needs: Vec<_> = constructors
            .iter()
            .map(|&(symbol, target, _)| (target, theory.symbol(symbol).ty))
            .collect();
        let component = theory.check_types_first(&needs)?;
        let mut first_of_component = BTreeMap::new();
        for symbol in 0..theory.symbols.len() as SymbolId {
            let class = self.is_data(symbol).then(|| self.level(symbol));
            let first = *first_of_component.entry(component[symbol as usize]).or_insert(class);
            at(Location::Symbol(symbol), require(first == class, Fault::DataOrder))?;
            if let Some(level @ 1..) = class {
                at(Location::Symbol(symbol), self.check_indices(theory, symbol, level))?;
            }
        }
        let mut types = vec![];
        for (symbol, target, accessible) in constructors {
            theory.terms.budget.next_item();
            let is_own = |other: SymbolId| component[other as usize] == component[target as usize];
            let builds =
                require(self.is_data(target) && !accessible.contains(&false), Fault::NotData);
            at(Location::Symbol(symbol), builds)?;
            at(Location::Symbol(symbol), check_positive(theory, symbol, is_own))?;
            at(Location::Symbol(symbol), self.check_fields(theory, symbol, self.level(target)))?;
            types.extend(theory.argument_types(symbol)?.into_iter().map(|ty| (target, ty)));
        }
        Ok(types)
    }

    /// An index has a value within the level, or is a type or a family of types within it.
    fn check_indices(&self, theory: &Theory, data: SymbolId, level: u32) -> Result<()> {
        let terms = &theory.terms;
        for index in terms.telescope(theory.symbol(data).ty)?.0 {
            let (mut parts, result) = terms.telescope(index)?;
            match terms[result].node.symbol().and_then(|universe| self.decoders.get(&universe)) {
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
        if level == 0 {
            return Ok(());
        }
        let info = theory.symbol(symbol);
        require(info.rules.is_empty() || self.trees.is_function(symbol), Fault::NotData)?;
        for (domain, position) in
            theory.terms.telescope(info.ty)?.0.into_iter().zip(&info.positions)
        {
            require(position.is_some() || self.of(&theory.terms, domain)? <= level, Fault::Level)?;
        }
        Ok(())
    }
}

/// A type of the constructor's own component stands only at the head of the result, or of the final
/// codomain of an argument that no later type mentions.
fn check_positive(
    theory: &mut Theory,
    constructor: SymbolId,
    is_own: impl Fn(SymbolId) -> bool,
) -> Result<()> {
    let mut rest = theory.symbol(constructor).ty;
    let terms = &mut theory.terms;
    let mut others = vec![];
    while let Ok((domain, codomain)) = terms.as_product(rest) {
        let (domains, result) = terms.telescope(domain)?;
        if terms.head(result).symbol().is_some_and(&is_own) {
            require(!terms.uses_binder(codomain)?, Fault::NotData)?;
            others.extend(domains);
            others.extend(terms.arguments(result)?);
        } else {
            others.push(domain);
        }
        rest = codomain;
    }
    others.extend(terms.arguments(rest)?);
    let mentions_own =
        |terms: &Terms, term: TermId, _| terms[term].node.symbol().is_some_and(&is_own);
    others.into_iter().try_for_each(|part| require(!terms.any(part, mentions_own)?, Fault::NotData))
}
