//! Pairs the symbols and the rules of a source with those of a certificate.

use std::collections::{BTreeSet, HashMap, VecDeque};

use sizecert_certs::{Firing, RuleId, Statement, Symbol, SymbolId, Term, TermId};
use sizecert_syntax::{Format, Source};

use super::difference::{Difference, Stop};
use super::filling::{Filling, fills};
use crate::describe;
use crate::kernel::budget::Budget;
use crate::kernel::term::{HOLE, Listing, Node, Terms};

/// The two statements in one table, with the certificate's numbers for symbols.
pub(super) struct Comparison<'a> {
    source: &'a Source,
    pub terms: Terms,
    written: Listing,
    pub proved: Listing,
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

impl<'a> Comparison<'a> {
    /// Loading is linear, and the kernel has paid for as much. So `budget` is for what follows.
    pub fn new(
        source: &'a Source,
        proved: &Statement,
        symbols: &[SymbolId],
        budget: Budget,
    ) -> Result<Self, Stop> {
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

    /// What is filled in the type of a symbol of the source, which is the certificate's `other`.
    pub fn symbol(&self, id: SymbolId, other: SymbolId) -> Result<Filling, Stop> {
        let types = (self.written.symbols[id as usize].ty, self.proved.symbols[other as usize].ty);
        let differs =
            || Difference::in_symbol(self.source, id, "has another type in the certificate");
        Ok(fills(&self.terms, vec![types])?.ok_or_else(differs)?)
    }

    /// For each rule of the source: the certificate's, and what is filled in it.
    pub fn rules(&mut self, proved: &Statement) -> Result<Vec<(RuleId, Filling)>, Stop> {
        let mut alike = HashMap::<TermId, VecDeque<RuleId>>::new();
        for (id, rule) in (0..).zip(&self.proved.rules) {
            alike.entry(outline(&mut self.terms, rule.left)?).or_default().push_back(id);
        }
        let mut unpaired: BTreeSet<RuleId> = (0..).take(proved.rules.len()).collect();
        let mut paired = vec![];
        for (id, rule) in (0..).zip(&self.written.rules) {
            let candidates = alike.entry(outline(&mut self.terms, rule.left)?).or_default();
            let (other, filling) = self.find(id, candidates)?;
            unpaired.remove(&other);
            paired.push((other, filling));
        }
        let (written, count) = (paired.len(), proved.rules.len());
        let message = match unpaired.first() {
            Some(&id) => {
                format!("the source does not have the rule {}", describe::rule(proved, id))
            }
            None if written == count => return Ok(paired),
            None => format!("a rule is repeated: it has {written}, and the certificate {count}"),
        };
        Err(Difference::in_file(self.source, message).into())
    }

    /// Each candidate that is tried goes last, so rules that are in the same order take one try each.
    fn find(
        &self,
        id: RuleId,
        candidates: &mut VecDeque<RuleId>,
    ) -> Result<(RuleId, Filling), Stop> {
        for _ in 0..candidates.len() {
            let other = candidates[0];
            candidates.rotate_left(1);
            if let Some(filling) = self.rule(id, other)? {
                return Ok((other, filling));
            }
        }
        let shown = describe::rule(&self.source.statement, id);
        let message = format!("the certificate does not have the rule {shown}");
        Err(Difference::in_rule(self.source, id, message).into())
    }

    fn rule(&self, id: RuleId, other: RuleId) -> Result<Option<Filling>, Stop> {
        self.terms.budget.spend(8)?;
        let (written, proved) =
            (self.written.rules[id as usize], self.proved.rules[other as usize]);
        let mut parts = vec![(written.right, proved.right), (written.left, proved.left)];
        match (written.firing, proved.firing) {
            (Firing::Conditional(written), Firing::Conditional(proved)) => {
                parts.push((written, proved))
            }
            (Firing::Always, Firing::AtTypes(_)) => {}
            (Firing::Always | Firing::Guarded | Firing::Equation, same)
                if same == written.firing => {}
            _ => return Ok(None),
        }
        let filling = fills(&self.terms, parts)?;
        let Firing::AtTypes(list) = proved.firing else { return Ok(filling) };
        // XTC fires a rule only at its declared types. Lambdapi reads none.
        let is_typed =
            self.source.format == Format::Xtc && !self.source.matches_convertible_copies();
        let (declared, types) =
            (&self.source.variable_types[id as usize], self.terms.arguments(list)?);
        let agrees = |(&x, &y): (&u32, &u32)| {
            let declared = declared.get(x as usize).copied().flatten();
            declared.is_some_and(|ty| types.get(y as usize) == Some(&self.written.ids[ty as usize]))
        };
        Ok(filling.filter(|filling| is_typed && filling.renaming.iter().all(agrees)))
    }
}

/// A left side with a hole for each variable and abstraction. Only rules with one outline can agree.
fn outline(terms: &mut Terms, left: TermId) -> Result<TermId, Stop> {
    let is_open = |node| matches!(node, Node::Variable(_) | Node::Lambda(..));
    Ok(terms.map(left, |terms, term, _| Ok(is_open(terms[term].node).then_some(HOLE)))?)
}
