//! Which rules a call can lead to. Every doubt is settled by keeping the edge.

use crate::kernel::prelude::*;

impl SizedTheory {
    /// Finds what is fixed in each use of the symbols that the caller `wants`. Any other use reaches every rule.
    pub fn cap_uses(&mut self, all: &mut [Obligations], wants: impl Fn(u32) -> bool) -> Result<()> {
        let uses = all.iter_mut().flat_map(|obligations| &mut obligations.uses);
        for used in uses.filter(|used| wants(used.instance.symbol)) {
            used.capped = self.cap_arguments(used.term)?;
        }
        Ok(())
    }

    /// A symbol's application, with each argument capped.
    pub fn cap_arguments(&mut self, term: TermId) -> Result<TermId> {
        let mut capped = self.terms[term].head;
        let symbol = self.terms.head_symbol(term);
        for argument in self.terms.arguments(term)? {
            let argument = self.cap(symbol, argument)?;
            capped = self.terms.apply(capped, argument)?;
        }
        Ok(capped)
    }

    /// Replaces by a hole all that might change: whatever is neither an abstraction nor headed by a
    /// symbol, and each application that a rule might rewrite at some prefix.
    fn cap(&mut self, called: Option<SymbolId>, root: TermId) -> Result<TermId> {
        let (theory, meaning, _) = self.phases();
        let (terms, theory) = theory.parts();
        // With lemmas, a stuck term has the value of some tree, and a large symbol may match that.
        let with_lemmas = meaning.levels().filter(|levels| !levels.trees.defaults.is_empty());
        let by_value = with_lemmas.filter(|it| !called.is_some_and(|called| it.is_small(called)));
        let stable = |terms: &mut Terms, term: TermId| -> Result<TermId> {
            let is_kept = |&head: &u32| by_value.is_none_or(|it| it.is_true_constructor(head));
            let Some(symbol) = terms.head_symbol(term).filter(is_kept) else { return Ok(HOLE) };
            for &rule in &theory.symbol(symbol).rules {
                terms.budget.spend(1)?;
                let left = theory.rule(rule).pattern;
                let is_as_long = terms[left].arguments == terms[term].arguments;
                if is_as_long && may_unify(terms, vec![(left, term)])? {
                    return Ok(HOLE);
                }
            }
            Ok(term)
        };
        let visit = |terms: &mut Terms, term: TermId, ()| match terms[term].node {
            Node::Apply(..) | Node::Lambda(..) => Ok(Visit::Enter((), ())),
            _ => stable(terms, term).map(Visit::Done),
        };
        let join = |terms: &mut Terms, term, left, right| {
            let term = terms.rejoin(term, left, right)?;
            if let Node::Lambda(..) = terms[term].node { Ok(term) } else { stable(terms, term) }
        };
        let root = terms.erase_sizes(root)?;
        terms.fold(Walk::Shared, (root, ()), visit, join)
    }

    /// Whether a capped application might reach a rule. A missing argument is a hole.
    pub fn may_reach(&self, capped: TermId, rule: RuleId) -> Result<bool> {
        self.terms.budget.spend(24)?;
        let patterns = self.terms.arguments(entry(&self.rules, rule)?.pattern)?;
        may_unify(&self.terms, patterns.into_iter().zip(self.terms.arguments(capped)?).collect())
    }

    /// The rules of its symbol that a capped application might reach.
    pub fn reachable_rules(&self, symbol: SymbolId, capped: TermId) -> Result<Vec<RuleId>> {
        let mut reached = vec![];
        for &rule in &self.symbol(symbol).rules {
            reached.extend(self.may_reach(capped, rule)?.then_some(rule));
        }
        Ok(reached)
    }
}

/// Each pair is a pattern and a capped term. The holes are distinct variables, so it is enough
/// that nothing clashes, in the pairs or between two terms that one pattern variable meets.
fn may_unify(terms: &Terms, mut open: Vec<(TermId, TermId)>) -> Result<bool> {
    let mut met: Vec<(TermId, TermId)> = vec![];
    while let Some((pattern, capped)) = open.pop() {
        terms.budget.spend(1)?;
        match (terms[pattern].node, terms[capped].node) {
            _ if capped == HOLE || pattern == HOLE || pattern == capped => {}
            (Node::Variable(_), _) => {
                terms.budget.spend(met.len())?;
                open.extend(met.iter().filter(|met| met.0 == pattern).map(|met| (met.1, capped)));
                met.push((pattern, capped));
            }
            _ if matches!(terms.head(pattern), Node::Variable(_)) => {}
            (Node::Apply(pl, pr), Node::Apply(cl, cr)) => open.extend([(pr, cr), (pl, cl)]),
            (Node::Lambda(_, pattern), Node::Lambda(_, capped)) => open.push((pattern, capped)),
            _ => return Ok(false),
        }
    }
    Ok(true)
}
