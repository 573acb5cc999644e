//! Pairs the symbols and the rules of a source with those of a certificate.

use std::collections::{HashMap, HashSet};

use sizecert_certs::{Firing, Rule, RuleId, Statement, Symbol, SymbolId, TermId};
use sizecert_syntax::Source;

use super::difference::{Difference, Stop};
use super::table::{self, Filled};
use crate::describe;
use crate::kernel::budget::Budget;
use crate::kernel::term::Terms;
use crate::kernel::term::Theory;

/// A certificate's statement, which is the source's with holes filled.
pub(super) struct Paired {
    pub kernel: Theory,
    /// For each symbol of the source: the certificate's, and what is filled in its type.
    pub symbols: Vec<(SymbolId, Filled)>,
    /// Each rule of the source, with the joined parts of the certificate's and what is filled there.
    pub rules: Vec<(RuleId, TermId, Filled)>,
}

/// Equal for rules that differ only in their variables' numbers.
type Key = (TermId, Firing);

/// For each symbol of the source, the certificate's symbol of that name. This is one to one.
pub(super) fn pair_symbols(source: &Source, proved: &Statement) -> Result<Vec<SymbolId>, Stop> {
    // No pattern here has `..`, so a field that is added cannot go uncompared.
    let settings =
        |&Statement { calculus, matching, terms: _, symbols: _, rules: _ }| (calculus, matching);
    if settings(&source.statement) != settings(proved) {
        let (written, proved) = (settings(&source.statement), settings(proved));
        let message =
            format!("its calculus and matching are {written:?}, the certificate's {proved:?}");
        return Err(Difference::in_file(source, message).into());
    }
    let mut unpaired: HashMap<_, SymbolId> =
        proved.symbols.iter().map(|s| &s.name).zip(0..).collect();
    let mut paired = vec![];
    for (id, Symbol { name, arity, ty: _ }) in (0..).zip(&source.statement.symbols) {
        let differs = |fault| Difference::in_symbol(source, id, fault);
        let other = unpaired.remove(name).ok_or_else(|| differs("is not in the certificate"))?;
        if proved.symbols[other as usize].arity != *arity {
            return Err(differs("has another arity in the certificate").into());
        }
        paired.push(other);
    }
    let Some(extra) = unpaired.into_values().min() else { return Ok(paired) };
    let name = describe::name(&proved.symbols[extra as usize].name);
    Err(Difference::in_file(source, format!("the source does not have the symbol {name}")).into())
}

/// Compares the types of the paired `symbols`, then the rules.
pub(super) fn pair(
    source: &Source,
    proved: &Statement,
    symbols: &[SymbolId],
    budget: Budget,
) -> Result<Paired, Stop> {
    let mut kernel = Theory::load(proved, budget)?;
    let ids = table::load(&mut kernel.terms, &source.statement, symbols, true)?;
    let mut filled_types = vec![];
    for ((id, written), &other) in (0..).zip(&source.statement.symbols).zip(symbols) {
        let filled =
            table::fills(&kernel.terms, ids[written.ty as usize], kernel.symbol(other).ty)?;
        let differs = || Difference::in_symbol(source, id, "has another type in the certificate");
        filled_types.push((other, filled.ok_or_else(differs)?));
    }
    let rules = pair_rules(source, proved, symbols, &mut kernel.terms)?;
    Ok(Paired { kernel, symbols: filled_types, rules })
}

fn pair_rules(
    source: &Source,
    proved: &Statement,
    symbols: &[SymbolId],
    terms: &mut Terms,
) -> Result<Vec<(RuleId, TermId, Filled)>, Stop> {
    let unchanged: Vec<SymbolId> = (0..).take(symbols.len()).collect();
    let written_keys = keys(terms, &source.statement, symbols)?;
    let proved_keys = keys(terms, proved, &unchanged)?;

    // A rule with holes is compared only with those that differ from it in domains alone.
    let (mut distinct, mut by_outline) = (HashSet::new(), HashMap::<Key, Vec<Key>>::new());
    for &(key, outline) in proved_keys.iter().filter(|(key, _)| distinct.insert(*key)) {
        by_outline.entry(outline).or_default().push(key);
    }
    let (mut seen, mut covered, mut paired) = (HashSet::new(), HashSet::new(), vec![]);
    for (rule, (key, outline)) in (0..).zip(&written_keys).filter(|(_, keys)| seen.insert(keys.0)) {
        let alike = by_outline.get(outline).map_or(&[][..], Vec::as_slice);
        let before = paired.len();
        for &other in if distinct.contains(key) { std::slice::from_ref(key) } else { alike } {
            if let Some(filled) = table::fills(terms, key.0, other.0)? {
                covered.insert(other);
                paired.push((rule, other.0, filled));
            }
        }
        if paired.len() == before {
            let shown = describe::rule(&source.statement, rule);
            let message = format!("the certificate does not have the rule {shown}");
            return Err(Difference::in_rule(source, rule, message).into());
        }
    }
    let (written, count) = (written_keys.len(), proved_keys.len());
    let message = match (0..).zip(&proved_keys).find(|(_, (key, _))| !covered.contains(key)) {
        Some((rule, _)) => {
            format!("the source does not have the rule {}", describe::rule(proved, rule))
        }
        None if written == count => return Ok(paired),
        None => format!("a rule is repeated: it has {written}, and the certificate {count}"),
    };
    Err(Difference::in_file(source, message).into())
}

/// For each rule: its key, and the key of its outline, which has no domains.
fn keys(
    terms: &mut Terms,
    from: &Statement,
    symbols: &[SymbolId],
) -> Result<Vec<(Key, Key)>, Stop> {
    let whole = table::load(terms, from, symbols, true)?;
    let outline = table::load(terms, from, symbols, false)?;
    let mut keys = vec![];
    for &Rule { left, right, firing, variables: _ } in &from.rules {
        let parts = [left, right];
        let mut join =
            |ids: &[TermId]| table::join(terms, parts.iter().map(|&it| ids[it as usize]));
        keys.push(((join(&whole)?, firing), (join(&outline)?, firing)));
    }
    Ok(keys)
}
