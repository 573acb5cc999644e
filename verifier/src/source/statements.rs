//! Pairs the symbols and the rules of a source with those of a certificate.

use std::collections::{HashMap, HashSet};

use sizecert_certs::{Firing, Rule, RuleId, Statement, Symbol, SymbolId, TermId};
use sizecert_syntax::{Format, Source};

use super::difference::{Difference, Stop};
use super::table::{self, Filled};
use crate::describe;
use crate::kernel::reject::{Fault, Result as Checked};
use crate::kernel::term::{HOLE, TYPE, Terms};

/// A certificate's statement, which is the source's with holes filled.
pub(super) struct Paired {
    /// For each symbol of the source: the certificate's, and what is filled in its type.
    pub symbols: Vec<(SymbolId, Filled)>,
    /// Each rule of the source, with the joined parts of the certificate's and what is filled there.
    pub rules: Vec<(RuleId, TermId, Filled)>,
}

/// Equal for rules that differ only in their variables' numbers. The firing has no term of its own.
type Key = (TermId, Firing);

/// The ids of a statement's terms: as they are, and with no domains.
struct Loaded {
    whole: Vec<TermId>,
    outline: Vec<TermId>,
}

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
    terms: &mut Terms,
    source: &Source,
    proved: &Statement,
    symbols: &[SymbolId],
) -> Result<Paired, Stop> {
    let unchanged: Vec<SymbolId> = (0..).take(symbols.len()).collect();
    let written_ids = Loaded::new(terms, &source.statement, symbols)?;
    let proved_ids = Loaded::new(terms, proved, &unchanged)?;
    let mut paired = vec![];
    for ((id, symbol), &other) in (0..).zip(&source.statement.symbols).zip(symbols) {
        let ty = proved_ids.whole[proved.symbols[other as usize].ty as usize];
        let filled = table::fills(terms, written_ids.whole[symbol.ty as usize], ty)?;
        let differs = || Difference::in_symbol(source, id, "has another type in the certificate");
        paired.push((other, filled.ok_or_else(differs)?));
    }
    let rules = pair_rules(terms, source, &written_ids, proved, &proved_ids)?;
    Ok(Paired { symbols: paired, rules })
}

fn pair_rules(
    terms: &mut Terms,
    source: &Source,
    written_ids: &Loaded,
    proved: &Statement,
    proved_ids: &Loaded,
) -> Result<Vec<(RuleId, TermId, Filled)>, Stop> {
    // A rule with holes is compared only with those that differ from it in domains alone.
    let (mut numbers, mut by_outline) = (HashMap::new(), HashMap::<Key, Vec<Key>>::new());
    for (id, rule) in (0..).zip(&proved.rules) {
        let whole = key(terms, rule, &proved_ids.whole)?;
        if *numbers.entry(whole).or_insert(id) == id {
            by_outline.entry(key(terms, rule, &proved_ids.outline)?).or_default().push(whole);
        }
    }
    let (mut uncovered, mut seen, mut paired) = (numbers.clone(), HashSet::new(), vec![]);
    for (id, rule) in (0..).zip(&source.statement.rules) {
        let typed = key_at_types(terms, source, id, &written_ids.whole)?;
        let whole = key(terms, rule, &written_ids.whole)?;
        let whole = typed.filter(|typed| numbers.contains_key(typed)).unwrap_or(whole);
        if !seen.insert(whole) {
            continue;
        }
        let alike = by_outline.get(&key(terms, rule, &written_ids.outline)?);
        let (exact, before) = (vec![whole], paired.len());
        let candidates = if numbers.contains_key(&whole) { Some(&exact) } else { alike };
        for other in candidates.into_iter().flatten() {
            if let Some(filled) = table::fills(terms, whole.0, other.0)? {
                uncovered.remove(other);
                paired.push((id, other.0, filled));
            }
        }
        if paired.len() == before {
            let shown = describe::rule(&source.statement, id);
            let message = format!("the certificate does not have the rule {shown}");
            return Err(Difference::in_rule(source, id, message).into());
        }
    }
    let (written, count) = (source.statement.rules.len(), proved.rules.len());
    let message = match uncovered.into_values().min() {
        Some(id) => format!("the source does not have the rule {}", describe::rule(proved, id)),
        None if written == count => return Ok(paired),
        None => format!("a rule is repeated: it has {written}, and the certificate {count}"),
    };
    Err(Difference::in_file(source, message).into())
}

/// Its term joins the left side, the right side and the list of conditions.
fn key(terms: &mut Terms, rule: &Rule, ids: &[TermId]) -> Checked<Key> {
    let &Rule { left, right, firing, variables: _ } = rule;
    let id = |term: TermId| ids[term as usize];
    let (firing, conditions, types) = match firing {
        Firing::Always | Firing::Guarded | Firing::Equation => (firing, TYPE, None),
        Firing::Conditional(list) => (Firing::Conditional(0), id(list), None),
        Firing::AtTypes(list) => (Firing::AtTypes(0), TYPE, Some(terms.arguments(id(list))?)),
        _ => return Err(Fault::Unsupported.into()),
    };
    Ok((table::join(terms, [id(left), id(right), conditions], types.as_deref())?, firing))
}

/// XTC fires a rule only at its declared types, and a certificate may say so. Lambdapi reads none.
fn key_at_types(
    terms: &mut Terms,
    source: &Source,
    rule: RuleId,
    ids: &[TermId],
) -> Checked<Option<Key>> {
    let Rule { left, right, firing, .. } = source.statement.rules[rule as usize];
    if source.format != Format::Xtc
        || source.matches_convertible_copies()
        || firing != Firing::Always
    {
        return Ok(None);
    }
    let id = |term: TermId| ids[term as usize];
    let declared = source.variable_types.get(rule as usize).into_iter().flatten();
    let types: Vec<_> = declared.map(|ty| ty.map_or(HOLE, id)).collect();
    Ok(Some((table::join(terms, [id(left), id(right), TYPE], Some(&types))?, Firing::AtTypes(0))))
}

impl Loaded {
    fn new(terms: &mut Terms, from: &Statement, symbols: &[SymbolId]) -> Checked<Loaded> {
        let whole = table::load(terms, from, symbols, true)?;
        Ok(Loaded { whole, outline: table::load(terms, from, symbols, false)? })
    }
}
