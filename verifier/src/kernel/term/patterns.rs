//! Linear patterns: making them, and unifying them.

use crate::kernel::prelude::*;

/// For each repeated variable, its copies from left to right. The first is the variable itself.
pub type Copies = BTreeMap<u32, Vec<TermId>>;

impl Terms {
    /// Erases a left side, and renames the later copies of its variables, from `fresh` on.
    pub fn linearize(&mut self, left: TermId, fresh: u32) -> Result<(TermId, Copies)> {
        let mut fresh = u64::from(fresh);
        let mut copies = Copies::new();
        let visit = |terms: &mut Terms, term: TermId, ()| match terms[term].node {
            _ if !terms[term].has_variable => Ok(Visit::Done(term)),
            Node::Variable(variable) => {
                terms.budget.spend(32)?;
                let earlier = copies.entry(variable).or_default();
                let copy = if earlier.is_empty() { term } else { terms.variable(fresh)? };
                fresh += u64::from(copy != term);
                earlier.push(copy);
                Ok(Visit::Done(copy))
            }
            _ => Ok(Visit::Enter((), ())),
        };
        let left = self.erase(left)?;
        let linear = self.fold(Walk::EachOccurrence, (left, ()), visit, Terms::rejoin)?;
        copies.retain(|_, copies| copies.len() > 1);
        Ok((linear, copies))
    }

    fn flexible(&mut self, variable: u64, indices: impl Iterator<Item = u32>) -> Found<TermId> {
        let head = self.variable(variable)?;
        let bound =
            indices.map(|index| self.make(Node::Bound(index))).collect::<Result<Vec<_>>>()?;
        self.apply_all(head, &bound).map(Some)
    }

    /// Renames a pattern's variables apart, and lets each depend on `binders` outer bound variables.
    pub fn lift(&mut self, pattern: TermId, offset: u32, binders: u32) -> Result<TermId> {
        self.budget.spend(24)?;
        self.map(pattern, |terms, term, depth| {
            let Some((variable, indices)) = terms.as_flexible(term)? else { return Ok(None) };
            let indices = indices.into_iter().chain(depth..depth + binders);
            terms.flexible(u64::from(variable) + u64::from(offset), indices)
        })
    }

    /// The most general common instance of two linear patterns with no variable in common.
    pub fn superpose(&mut self, first: TermId, second: TermId) -> Found<TermId> {
        let mut unifiable = true;
        let visit = |terms: &mut Terms, first: TermId, second: TermId| {
            let (a, b) = (terms[first].node, terms[second].node);
            let flexible = (terms.as_flexible(first)?, terms.as_flexible(second)?);
            let instance = match (flexible, b.children()) {
                _ if !unifiable => None,
                ((_, Some((_, allowed))), _) => terms.prune(first, &allowed)?,
                ((Some((_, allowed)), _), _) => terms.prune(second, &allowed)?,
                (_, Some((l, r))) if a.with_children(l, r) == b => return Ok(Visit::Enter(l, r)),
                _ => (first == second).then_some(first),
            };
            unifiable &= instance.is_some();
            Ok(Visit::Done(instance.unwrap_or(HOLE)))
        };
        let instance = self.fold(Walk::Shared, (first, second), visit, Terms::rejoin)?;
        Ok(unifiable.then_some(instance))
    }

    /// The most general instance of a linear pattern whose loose indices are all `allowed`.
    fn prune(&mut self, pattern: TermId, allowed: &[u32]) -> Found<TermId> {
        let mut possible = true;
        let pruned = self.map(pattern, |terms, term, depth| {
            terms.budget.spend(allowed.len() * (1 + terms[term].arguments as usize))?;
            let kept = |index: &u32| *index < depth || allowed.contains(&(index - depth));
            if let Node::Bound(index) = terms[term].node {
                possible &= kept(&index);
            }
            let Some((variable, indices)) = terms.as_flexible(term)? else { return Ok(None) };
            terms.flexible(variable.into(), indices.into_iter().filter(kept))
        })?;
        Ok(possible.then_some(pruned))
    }
}
