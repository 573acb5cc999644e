//! Confluence with beta, without termination: the left sides are linear patterns, and each critical
//! pair is closed by one parallel step from its inner reduct to its outer one (Huet), or the other
//! way if the overlap is at the root (Toyama). Van Oostrom extends both to patterns with binders.

use std::collections::{BTreeSet, HashMap};

use sizecert_certs::{Join, Reduction, Rewrite, RuleId, Side, TermId};

use crate::kernel::reject::{Fault, Location, Result, at, require};
use crate::kernel::term::{Node, Theory};

/// `peak` rewrites by the rule `inner` at `path`, and by the rule `outer` at the root.
/// Domains are erased, which only adds redexes, and the meaning of a type ignores them.
#[derive(Clone, Debug)]
pub struct CriticalPair {
    pub outer: RuleId,
    pub inner: RuleId,
    pub path: Vec<Side>,
    pub peak: TermId,
    pub inner_reduct: TermId,
    pub outer_reduct: TermId,
}

impl Theory {
    pub fn check_confluence(&mut self, joins: &[Join]) -> Result<()> {
        let joins: HashMap<_, _> = joins
            .iter()
            .map(|join| ((join.outer, join.inner, &join.path[..]), &join.steps[..]))
            .collect();
        for pair in self.critical_pairs()? {
            let join = |outer, inner| joins.get(&(outer, inner, &pair.path[..])).copied();
            let steps = match join(pair.outer, pair.inner) {
                // An overlap at the root is listed both ways, and one of them is enough.
                None if pair.path.is_empty() && join(pair.inner, pair.outer).is_some() => continue,
                steps => steps.unwrap_or_default(),
            };
            at(
                Location::Rule(pair.outer),
                at(Location::Rule(pair.inner), self.check_join(&pair, steps)),
            )?;
        }
        Ok(())
    }

    fn check_join(&mut self, pair: &CriticalPair, steps: &[Reduction]) -> Result<()> {
        require(
            steps.is_sorted_by(|a, b| a.path < b.path && !b.path.starts_with(&a.path)),
            Fault::NotParallel,
        )?;
        let reduct =
            steps.iter().try_fold(pair.inner_reduct, |term, step| self.reduce(term, step))?;
        let reduct = self.terms.erase(reduct)?;
        self.terms.same(reduct, pair.outer_reduct, Fault::NotJoined)
    }

    /// Every critical pair whose reducts differ, from the rules as written.
    pub fn critical_pairs(&mut self) -> Result<Vec<CriticalPair>> {
        let mut lefts = vec![];
        for rule in 0..self.rules.len() {
            let left = self.rules[rule].left;
            lefts.push(self.terms.erase(left)?);
            at(Location::Rule(rule as RuleId), self.check_linear_pattern(lefts[rule]))?;
        }
        let mut pairs = vec![];
        for (outer, &left) in (0..).zip(&lefts) {
            // Each subterm, with its binders, the length of its parent's path, and its side.
            let (mut open, mut path) = (vec![(left, 0, 0, None)], vec![]);
            while let Some((term, depth, length, side)) = open.pop() {
                self.terms.budget.spend(1)?;
                path.truncate(length);
                path.extend(side);
                let node = self.terms[term].node;
                if let Some((left, right)) = node.children() {
                    open.push((right, depth + node.binds(), path.len(), Some(Side::Right)));
                    open.push((left, depth, path.len(), Some(Side::Left)));
                }
                let Some(symbol) = self.terms.head(term).symbol() else { continue };
                for index in 0..self.symbol(symbol).rules.len() {
                    let inner = self.symbol(symbol).rules[index];
                    let other = lefts[inner as usize];
                    self.terms.budget.spend(1)?;
                    if self.terms[other].arguments == self.terms[term].arguments {
                        let offset = self.rule(outer).variables;
                        let other = self.terms.lift(other, offset, depth)?;
                        let Some(redex) = self.terms.superpose(term, other)? else { continue };
                        let above = self.terms.descend(left, &path)?.1;
                        let peak = self.terms.ascend(redex, &above)?;
                        pairs.extend(self.critical_pair(outer, inner, &path, peak)?);
                    }
                }
            }
        }
        Ok(pairs)
    }

    fn critical_pair(
        &mut self,
        outer: RuleId,
        inner: RuleId,
        path: &[Side],
        peak: TermId,
    ) -> Result<Option<CriticalPair>> {
        let mut reduct = |rule, path: &[Side]| {
            let reduction = Reduction { path: path.to_vec(), by: Rewrite::Rule(rule) };
            let reduct = self.reduce(peak, &reduction)?;
            self.terms.erase(reduct)
        };
        let (inner_reduct, outer_reduct) = (reduct(inner, path)?, reduct(outer, &[])?);
        Ok((inner_reduct != outer_reduct).then(|| CriticalPair {
            outer,
            inner,
            path: path.to_vec(),
            peak,
            inner_reduct,
            outer_reduct,
        }))
    }

    /// Anything else could overlap with beta.
    fn check_linear_pattern(&self, left: TermId) -> Result<()> {
        let (mut open, mut seen) = (vec![left], BTreeSet::new());
        while let Some(term) = open.pop() {
            self.terms.budget.spend(1)?;
            let info = self.terms[term];
            if let Some((variable, _)) = self.terms.as_flexible(term)? {
                require(self.higher_order || info.arguments == 0, Fault::NotAPattern)?;
                require(seen.insert(variable), Fault::NotLeftLinear)?;
            } else if let Some((left, right)) = info.node.children() {
                let rigid = matches!(self.terms.head(term), Node::Symbol(_) | Node::Bound(_));
                require(rigid || info.arguments == 0, Fault::NotAPattern)?;
                open.extend([left, right]);
            }
        }
        Ok(())
    }
}
