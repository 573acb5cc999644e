//! Explicit application: at some arrow types, `t u` is written `ap t u`, with the rule
//! `ap $f $x --> $f $x`. Simple types are stable, so this commutes with substitution.

use std::collections::BTreeMap;

use sizecert_certs::{Firing, SymbolId, TermId};

use crate::kernel::reject::{Fault, Result, entry, require};
use crate::kernel::term::{ListedRule, Listing, Node, Terms, Theory, simply_typed};

pub(super) fn translate(
    new: &mut Theory,
    old: &Listing,
    symbols: &[SymbolId],
) -> Result<Vec<ListedRule>> {
    let mut of_arrow = BTreeMap::new();
    let mut own_rules = vec![];
    let variables = [new.terms.variable(0)?, new.terms.variable(1)?];
    for &symbol in symbols {
        let (arrow, rest) = new.terms.as_product(entry(&new.symbols, symbol)?.ty)?;
        require(arrow == rest, Fault::NotSimplyTyped)?;
        let symbol = new.terms.make(Node::Symbol(symbol))?;
        of_arrow.insert(arrow, symbol);
        let left = new.terms.apply_all(symbol, &variables)?;
        let right = new.terms.apply(variables[0], variables[1])?;
        own_rules.push(ListedRule { left, right, variables: 2, firing: Firing::Always });
    }
    let write = |terms: &mut Terms, ty: TermId, parts: [TermId; 2]| match of_arrow.get(&ty) {
        Some(&symbol) => terms.apply_all(symbol, &parts),
        None => terms.apply(parts[0], parts[1]),
    };
    let sides = simply_typed(&mut new.terms, old, write)?;
    let mut rules = vec![];
    for (rule, (left, right)) in old.rules.iter().zip(sides) {
        let left = outermost_as_written(&mut new.terms, rule.left, left, old.symbols.len())?;
        rules.push(ListedRule { left, right, ..*rule });
    }
    require(symbols.iter().all(|&symbol| symbol as usize >= old.symbols.len()), Fault::Restated)?;
    Ok([rules, own_rules].concat())
}

/// Where a symbol heads a left side, the rule of `ap` first takes `ap t u` to `t u`.
fn outermost_as_written(
    terms: &mut Terms,
    written: TermId,
    translated: TermId,
    old_symbols: usize,
) -> Result<TermId> {
    let is_new = terms.head(translated).symbol().is_some_and(|head| head as usize >= old_symbols);
    match terms.arguments(translated)?[..] {
        [function, argument] if is_new && terms.head(written).symbol().is_some() => {
            terms.apply(function, argument)
        }
        _ => Ok(translated),
    }
}
