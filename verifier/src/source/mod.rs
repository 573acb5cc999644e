//! Whether a certificate is about a given source. No hash is consulted, and nothing is elaborated.

mod difference;
mod omissions;
mod table;

use std::collections::{HashMap, HashSet};

use sizecert_certs::{Firing, Rule, RuleId, Statement, Symbol, SymbolId, TermId};
use sizecert_syntax::Source;

pub use difference::Difference;
pub use omissions::domain_that_matters;

use crate::kernel::Budget;
use crate::{Reject, Verified, describe};
use table::{Sides, Table};

/// Checks that what was proved is the rewrite system of `source`.
///
/// The two must have the same calculus and matching, symbols of the same names, types and arities,
/// and the same rules. Layout, hints, the order of declarations and rules, and the names of
/// variables do not count. What the source leaves out (the domain of an abstraction, the type of a
/// definition) matches anything, but a loop may not rest on it. Time is linear in the size of the two.
pub fn compare(verified: &Verified, source: &Source) -> Result<(), Difference> {
    let (written, proved) = (&source.statement, &verified.certificate.statement);
    // No pattern here has `..`, so a field that is added cannot go uncompared.
    let settings =
        |&Statement { calculus, matching, terms: _, symbols: _, rules: _ }| (calculus, matching);
    if settings(written) != settings(proved) {
        let (written, proved) = (settings(written), settings(proved));
        let message =
            format!("its calculus and matching are {written:?}, the certificate's {proved:?}");
        return Err(Difference::in_file(source, message));
    }
    let symbols = pair_symbols(source, proved)?;
    omissions::check(source, &verified.certificate, &symbols)?;
    if written == proved {
        return Ok(());
    }
    let text: usize = source.files.iter().map(|file| file.text.len()).sum();
    let table = Table::new(Budget::for_certificate(text + written.terms.len()));
    Comparison { source, proved, symbols, table }.first_difference().map_or_else(
        |_| Err(Difference::in_file(source, "comparing is past the limit on work".into())),
        |difference| difference.map_or(Ok(()), Err),
    )
}

/// For each symbol of the certificate, the source's symbol of that name. This is one to one.
fn pair_symbols(source: &Source, proved: &Statement) -> Result<Vec<SymbolId>, Difference> {
    let written = &source.statement.symbols;
    let mut unpaired: HashMap<_, SymbolId> = written.iter().map(|s| &s.name).zip(0..).collect();
    if unpaired.len() < written.len() {
        return Err(Difference::in_file(source, "two of its symbols have one name".into()));
    }
    let paired: Vec<_> = proved.symbols.iter().map(|s| unpaired.remove(&s.name)).collect();
    if let Some(added) = unpaired.into_values().min() {
        return Err(Difference::in_symbol(source, added, "is not in the certificate"));
    }
    let pair = |(paired, Symbol { name, arity, ty: _ }): (Option<SymbolId>, &Symbol)| match paired {
        Some(id) if written[id as usize].arity == *arity => Ok(id),
        Some(id) => Err(Difference::in_symbol(source, id, "has another arity in the certificate")),
        None => {
            let name = describe::name(name);
            Err(Difference::in_file(source, format!("the source does not have the symbol {name}")))
        }
    };
    paired.into_iter().zip(&proved.symbols).map(pair).collect()
}

/// Equal for rules that differ only in their variables' numbers.
type Key = (Sides, Firing);

struct Comparison<'a> {
    source: &'a Source,
    proved: &'a Statement,
    symbols: Vec<SymbolId>,
    table: Table,
}

impl Comparison<'_> {
    fn first_difference(&mut self) -> Result<Option<Difference>, Reject> {
        let (source, proved) = (self.source, self.proved);
        let ids = self.load(true);
        for (symbol, &id) in proved.symbols.iter().zip(&self.symbols) {
            let written = source.statement.symbols[id as usize].ty;
            if !self.table.fills(vec![(ids[0][written as usize], ids[1][symbol.ty as usize])])? {
                let fault = "has another type in the certificate";
                return Ok(Some(Difference::in_symbol(source, id, fault)));
            }
        }
        let [written_keys, proved_keys] = self.keys(&ids)?;
        let outlines = self.load(false);
        let [written_outlines, proved_outlines] = self.keys(&outlines)?;

        // A rule with holes is compared only with those that differ from it in domains alone.
        let (mut distinct, mut by_outline) = (HashSet::new(), HashMap::<Key, Vec<Key>>::new());
        for (&key, &outline) in proved_keys.iter().zip(&proved_outlines) {
            if distinct.insert(key) {
                by_outline.entry(outline).or_default().push(key);
            }
        }
        let (mut seen, mut covered) = (HashSet::new(), HashSet::new());
        for (rule, (&key, outline)) in (0..).zip(written_keys.iter().zip(&written_outlines)) {
            if distinct.contains(&key) {
                covered.insert(key);
            } else if seen.insert(key) {
                let mut found = false;
                for &other in by_outline.get(outline).into_iter().flatten() {
                    if self.table.fills(key.0.into_iter().zip(other.0).collect())? {
                        covered.insert(other);
                        found = true;
                    }
                }
                if !found {
                    return Ok(Some(Difference::added_rule(source, rule)));
                }
            }
        }
        if let Some(rule) = proved_keys.iter().position(|key| !covered.contains(key)) {
            return Ok(Some(Difference::removed_rule(source, proved, rule as RuleId)));
        }
        let (written, proved) = (written_keys.len(), proved_keys.len());
        let message = format!("a rule is repeated: it has {written}, and the certificate {proved}");
        Ok((written != proved).then(|| Difference::in_file(source, message)))
    }

    /// The table's ids for the terms of the source, and for those of the certificate.
    fn load(&mut self, domains: bool) -> [Vec<TermId>; 2] {
        let unchanged: Vec<SymbolId> = (0..).take(self.symbols.len()).collect();
        [
            self.table.load(&self.source.statement, &unchanged, domains),
            self.table.load(self.proved, &self.symbols, domains),
        ]
    }

    /// The keys of the source's rules, and of the certificate's.
    fn keys(&mut self, ids: &[Vec<TermId>; 2]) -> Result<[Vec<Key>; 2], Reject> {
        let mut keys = [vec![], vec![]];
        for (which, statement) in [&self.source.statement, self.proved].into_iter().enumerate() {
            for &Rule { left, right, firing, variables: _ } in &statement.rules {
                let sides = [left, right].map(|side| ids[which][side as usize]);
                keys[which].push((self.table.renumber(sides)?, firing));
            }
        }
        Ok(keys)
    }
}
