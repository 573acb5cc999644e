//! Chooses the constructors: the symbols that patterns use, as far as their data stays well founded.

use std::collections::{BTreeMap, BTreeSet};

use sizecert_certs::{SymbolId, TermId};
use sizecert_verifier::workbench::{Result, Theory, components};

use crate::rework::retype::{patterns, symbols_in};

/// Whether a symbol of a theory with codes is data.
pub(super) fn is_data(theory: &Theory, decoders: &[SymbolId], symbol: SymbolId) -> bool {
    let is_taken =
        |&decoder: &SymbolId| decoder == symbol || theory.universe_of(decoder) == Some(symbol);
    theory.symbol(symbol).is_constant_type() && !decoders.iter().any(is_taken)
}

pub(super) fn constructors(
    theory: &mut Theory,
    decoders: &[SymbolId],
) -> Result<BTreeSet<SymbolId>> {
    let mut chosen = BTreeSet::new();
    for rule in &theory.rules {
        for pattern in patterns(&theory.terms, rule.pattern).into_iter().skip(1) {
            let Some(symbol) = theory.terms.head(pattern).symbol() else { continue };
            let info = theory.symbol(symbol);
            let is_full = theory.terms[pattern].arguments as usize == info.takes_type.len();
            if is_full && info.target.is_some_and(|target| is_data(theory, decoders, target)) {
                chosen.insert(symbol);
            }
        }
    }
    let needs = Needs::of(theory)?;
    loop {
        let component = needs.components(theory, &chosen);
        let mixed: BTreeSet<_> = (0..theory.symbols.len() as SymbolId)
            .filter(|&symbol| !is_data(theory, decoders, symbol))
            .map(|symbol| component[symbol as usize])
            .collect();
        let mut refused = BTreeMap::new();
        for &constructor in &chosen {
            let Some(target) = theory.symbol(constructor).target else { continue };
            let is_own =
                |symbol: SymbolId| component[symbol as usize] == component[target as usize];
            let is_fit = if mixed.contains(&component[target as usize]) {
                let mut named = needs.of_type[constructor as usize].iter();
                !named.any(|&symbol| is_own(symbol) && !is_data(theory, decoders, symbol))
            } else {
                is_positive(theory, constructor, &is_own)?
            };
            if !is_fit {
                // One at a time in each component, since the others may then fit.
                refused.insert(component[target as usize], constructor);
            }
        }
        if refused.is_empty() {
            return Ok(chosen);
        }
        refused.values().for_each(|constructor| _ = chosen.remove(constructor));
    }
}

/// What each symbol mentions.
pub(super) struct Needs {
    of_type: Vec<Vec<SymbolId>>,
    /// Those of its type and its rules.
    all: Vec<Vec<usize>>,
}

impl Needs {
    pub fn of(theory: &mut Theory) -> Result<Needs> {
        let (terms, theory) = theory.parts();
        let of_type = theory.symbols.iter().map(|info| symbols_in(terms, info.ty));
        let of_type = of_type.collect::<Result<Vec<_>>>()?;
        let mut all: Vec<Vec<_>> =
            of_type.iter().map(|it| it.iter().map(|&id| id as usize).collect()).collect();
        for rule in &theory.rules {
            for side in [rule.pattern, rule.right] {
                all[rule.head as usize]
                    .extend(symbols_in(terms, side)?.into_iter().map(|id| id as usize));
            }
        }
        Ok(Needs { of_type, all })
    }

    /// The component of each symbol, where data also needs the types of its constructors.
    pub fn components(&self, theory: &Theory, constructors: &BTreeSet<SymbolId>) -> Vec<usize> {
        let mut successors = self.all.clone();
        for &constructor in constructors {
            let Some(target) = theory.symbol(constructor).target else { continue };
            successors[target as usize]
                .extend(self.of_type[constructor as usize].iter().map(|&id| id as usize));
        }
        components(&successors)
    }
}

/// Whether `is_own` types stand only at the head of the result, and of the final codomain of
/// arguments that no later type mentions.
pub(super) fn is_positive(
    theory: &mut Theory,
    constructor: SymbolId,
    is_own: &dyn Fn(SymbolId) -> bool,
) -> Result<bool> {
    let mut rest = theory.symbol(constructor).ty;
    let terms = &mut theory.terms;
    let mut others: Vec<TermId> = vec![];
    while let Ok((domain, codomain)) = terms.as_product(rest) {
        let (domains, result) = terms.telescope(domain)?;
        if !terms.head(result).symbol().is_some_and(is_own) {
            others.push(domain);
        } else if terms.uses_binder(codomain)? {
            return Ok(false);
        } else {
            others.extend([domains, terms.arguments(result)?].concat());
        }
        rest = codomain;
    }
    others.extend(terms.arguments(rest)?);
    for part in others {
        if symbols_in(terms, part)?.into_iter().any(is_own) {
            return Ok(false);
        }
    }
    Ok(true)
}
