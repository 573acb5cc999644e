//! Pairs the symbols and the rules of a source with those of a certificate.

use std::collections::VecDeque;

use sizecert_syntax::{Format, Source};

use super::difference::{Difference, Outcome};
use super::filling::fills;
use crate::describe;
use crate::kernel::prelude::*;

/// The two statements in one table, with the certificate's numbers for symbols.
pub(super) struct Comparison<'a> {
    pub source: &'a Source,
    pub terms: Terms,
    pub written: Listing,
    pub proved: Listing,
}

/// For each symbol of the source, the certificate's symbol of that name. This is one to one.
pub(super) fn pair_symbols(source: &Source, proved: &Statement) -> Outcome<Vec<SymbolId>> {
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

impl<'a> Comparison<'a> {
    /// Loading is linear, and the kernel has paid for as much. So `budget` is for what follows.
    pub fn new(
        source: &'a Source,
        proved: &Statement,
        symbols: &[SymbolId],
        budget: Budget,
    ) -> Result<Self> {
        let mut written = source.statement.clone();
        for term in &mut written.terms {
            if let Term::Symbol(symbol) = term {
                *symbol = symbols[*symbol as usize];
            }
        }
        let mut terms = Terms::new(Budget::new(u64::MAX))?;
        let written = Listing::load_reworked(&mut terms, &written)?;
        let proved = Listing::load(&mut terms, proved)?;
        terms.budget = budget;
        Ok(Comparison { source, terms, written, proved })
    }

    /// Compares the types of the paired `symbols`. Gives the certificate's rule for each of the source's.
    pub fn pair(&mut self, symbols: &[SymbolId], proved: &Statement) -> Outcome<Vec<RuleId>> {
        for ((id, written), &other) in (0..).zip(&self.written.symbols).zip(symbols) {
            let types = (written.ty, self.proved.symbols[other as usize].ty);
            let fault = "has another type in the certificate";
            fills(&self.terms, vec![types])?
                .ok_or_else(|| Difference::in_symbol(self.source, id, fault))?;
        }
        let mut alike = HashMap::<TermId, VecDeque<RuleId>>::default();
        for (id, rule) in (0..).zip(&self.proved.rules) {
            alike.entry(outline(&mut self.terms, rule.left)?).or_default().push_back(id);
        }
        let mut paired = vec![];
        for (id, rule) in (0..).zip(&self.written.rules) {
            let candidates = alike.entry(outline(&mut self.terms, rule.left)?).or_default();
            if let Some(found) = self.take(id, candidates)? {
                paired.push(found);
                continue;
            }
            let fault = match self.take(id, &mut paired.iter().copied().collect())? {
                Some(_) => "a rule is repeated more often than in the certificate:",
                None => "the certificate does not have the rule",
            };
            let message = format!("{fault} {}", describe::rule(&self.source.statement, id));
            return Err(Difference::in_rule(self.source, id, message).into());
        }
        let Some(extra) = alike.into_values().flatten().min() else { return Ok(paired) };
        let message =
            format!("the source does not have the rule {}", describe::rule(proved, extra));
        Err(Difference::in_file(self.source, message).into())
    }

    pub fn has_type_rules(&self) -> bool {
        let mut heads = self.proved.rules.iter().filter_map(|it| self.terms.head_symbol(it.left));
        heads.any(|head| self.proved.symbols[head as usize].is_type)
    }

    /// Takes the first candidate that is this rule. Rules that are in the same order need one try each.
    fn take(&self, id: RuleId, candidates: &mut VecDeque<RuleId>) -> Found<RuleId> {
        for index in 0..candidates.len() {
            if self.is_same_rule(id, candidates[index])? {
                return Ok(candidates.remove(index));
            }
        }
        Ok(None)
    }

    fn is_same_rule(&self, id: RuleId, other: RuleId) -> Result<bool> {
        self.terms.budget.spend(8)?;
        let written = self.written.rules[id as usize];
        let proved = self.proved.rules[other as usize];
        let mut parts = vec![(written.right, proved.right), (written.left, proved.left)];
        // XTC fires a rule only at its declared types. Lambdapi reads none.
        let is_typed =
            self.source.format == Format::Xtc && !self.source.matches_convertible_copies();
        match (written.firing, proved.firing) {
            (Firing::Conditional(ours), Firing::Conditional(theirs)) => parts.push((ours, theirs)),
            (Firing::Always, Firing::AtTypes(_)) if is_typed => {}
            (ours, theirs) if ours == theirs => {}
            _ => return Ok(false),
        }
        let Some(renaming) = fills(&self.terms, parts)? else { return Ok(false) };
        let Firing::AtTypes(list) = proved.firing else { return Ok(true) };
        let types = self.terms.arguments(list)?;
        let declared = |x: u32| *self.source.variable_types.get(id as usize)?.get(x as usize)?;
        let agrees = |(&x, &y): (&u32, &u32)| {
            declared(x)
                .is_some_and(|ty| types.get(y as usize) == Some(&self.written.ids[ty as usize]))
        };
        Ok(renaming.iter().all(agrees))
    }
}

/// A left side with a hole for each variable and abstraction. Only rules with one outline can agree.
fn outline(terms: &mut Terms, left: TermId) -> Result<TermId> {
    let is_open = |node| matches!(node, Node::Variable(_) | Node::Lambda(..));
    terms.map(left, |terms, term, _| Ok(is_open(terms[term].node).then_some(HOLE)))
}
