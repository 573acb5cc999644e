//! Finds the decoders: the symbols `El : U -> Type` that alone match on `U`, and only on codes.

use std::collections::BTreeMap;

use sizecert_certs::{RuleId, SymbolId};
use sizecert_syntax::Source;
use sizecert_verifier::workbench::{Result, Theory};

use super::data::is_positive;
use crate::report::{Cause, Obstacle};
use crate::rework::retype::{patterns, symbols_in};
use crate::show;

/// In increasing order.
pub(super) fn find(theory: &Theory) -> Vec<SymbolId> {
    let all = candidates(theory);
    let others = other_matches(theory, &all);
    let alone = all.into_iter().filter(|(universe, _)| !others.contains_key(universe));
    let mut decoders: Vec<_> = alone.map(|(_, decoder)| decoder).collect();
    decoders.sort_unstable();
    decoders
}

/// For each universe, the symbol with the most rules that all decode one of its codes.
fn candidates(theory: &Theory) -> BTreeMap<SymbolId, SymbolId> {
    let mut found = BTreeMap::new();
    for (decoder, info) in (0..).zip(&theory.symbols).filter(|(_, info)| !info.rules.is_empty()) {
        let Some(universe) = theory.universe_of(decoder) else { continue };
        if info.rules.iter().all(|&rule| code_of(theory, rule, universe).is_some()) {
            let best = found.entry(universe).or_insert(decoder);
            if theory.symbol(*best).rules.len() < info.rules.len() {
                *best = decoder;
            }
        }
    }
    found
}

fn code_of(theory: &Theory, rule: RuleId, universe: SymbolId) -> Option<SymbolId> {
    let [pattern] = theory.terms.arguments(theory.rule(rule).left).ok()?[..] else { return None };
    let code = theory.terms.head(pattern).symbol()?;
    let info = theory.symbol(code);
    let is_full = theory.terms[pattern].arguments as usize == info.takes_type.len();
    (is_full && info.target == Some(universe) && info.rules.is_empty()).then_some(code)
}

/// For each universe that is matched on elsewhere, such a rule and the symbol that it matches.
fn other_matches(
    theory: &Theory,
    decoders: &BTreeMap<SymbolId, SymbolId>,
) -> BTreeMap<SymbolId, (RuleId, SymbolId)> {
    let mut found = BTreeMap::new();
    for (id, rule) in (0..).zip(&theory.rules) {
        let decodes =
            theory.universe_of(rule.head).is_some_and(|it| decoders.get(&it) == Some(&rule.head));
        for pattern in patterns(&theory.terms, rule.left).into_iter().skip(1 + usize::from(decodes))
        {
            let Some(symbol) = theory.terms.head(pattern).symbol() else { continue };
            if let Some(universe) =
                theory.symbol(symbol).target.filter(|it| decoders.contains_key(it))
            {
                found.entry(universe).or_insert((id, symbol));
            }
        }
    }
    found
}

/// Whether the codes of a decoder could be the constructors of data.
pub(super) fn codes_are_positive(theory: &mut Theory, decoder: SymbolId) -> Result<bool> {
    let Some(universe) = theory.universe_of(decoder) else { return Ok(false) };
    for rule in theory.symbol(decoder).rewrites.clone() {
        let Some(&pattern) = theory.terms.arguments(theory.rule(rule).left)?.first() else {
            continue;
        };
        let Some(code) = theory.terms.head(pattern).symbol() else { continue };
        if !is_positive(theory, code, &|symbol| symbol == universe || symbol == decoder)? {
            return Ok(false);
        }
    }
    Ok(true)
}

/// Not if a code stands for a type that speaks of all codes.
fn can_be_data(theory: &mut Theory, universe: SymbolId, decoder: SymbolId) -> Result<bool> {
    for rule in theory.symbol(decoder).rewrites.clone() {
        let right = theory.rule(rule).right;
        if symbols_in(&mut theory.terms, right)?.contains(&universe) {
            return Ok(false);
        }
    }
    codes_are_positive(theory, decoder)
}

/// The rules that stop a type from being a universe, where it cannot be data either.
pub(super) fn matches_on_codes(source: &Source, theory: &Theory) -> Vec<Obstacle> {
    let all = candidates(theory);
    let mut obstacles = vec![];
    for (universe, (rule, code)) in other_matches(theory, &all) {
        if can_be_data(&mut theory.clone(), universe, all[&universe]) == Ok(false) {
            let [universe, decoder, code] =
                [universe, all[&universe], code].map(|it| show::symbol(source, it));
            let message = format!(
                "a match on a code: this rule matches on `{code}`, so `{universe}` cannot be a universe. \
                 Only its decoder `{decoder}` may match on its codes, since telling types apart can break normalization"
            );
            obstacles.push(Obstacle::in_rule(source, rule, Cause::Universes, message));
        }
    }
    obstacles
}
