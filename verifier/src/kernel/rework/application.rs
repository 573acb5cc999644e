//! Explicit application: at some arrow types, `t u` is written `ap t u`, with the rule
//! `ap $f $x --> $f $x`. Simple types are stable, so this commutes with substitution.

use crate::kernel::prelude::*;

/// The old rules, then the rule of each new symbol.
pub fn translate(new: &mut Theory, old: &Listing, symbols: &[SymbolId]) -> Result<Vec<ListedRule>> {
    let mut typer = SimpleTyper::new(new, &old.symbols)?;
    let (terms, new) = new.parts();
    let is_new = |symbol: SymbolId| symbol as usize >= old.symbols.len();
    let mut own_rules = vec![];
    let variables = [terms.variable(0)?, terms.variable(1)?];
    for &symbol in symbols {
        let (arrow, rest) = terms.as_product(entry(&new.symbols, symbol)?.ty)?;
        require(arrow == rest, Fault::NotSimplyTyped)?;
        require(is_new(symbol), Fault::Restated)?;
        let symbol = terms.make(Node::Symbol(symbol))?;
        typer.applications.insert(arrow, symbol);
        let left = terms.apply_all(symbol, &variables)?;
        let right = terms.apply(variables[0], variables[1])?;
        own_rules.push(ListedRule { left, right, variables: 2, firing: Firing::Always });
    }
    let rules = each(Location::Rule, &old.rules, |_, &written| {
        let rule = typer.rule(terms, written)?;
        // Where a symbol heads a left side, the rule of `ap` first takes `ap t u` to `t u`.
        let is_rigid = terms.head_symbol(written.left).is_some();
        let is_wrapped = is_rigid && terms.head_symbol(rule.left).is_some_and(is_new);
        match terms.arguments(rule.left)?[..] {
            [t, u] if is_wrapped => Ok(ListedRule { left: terms.apply(t, u)?, ..rule }),
            _ => Ok(rule),
        }
    })?;
    Ok([rules, own_rules].concat())
}
