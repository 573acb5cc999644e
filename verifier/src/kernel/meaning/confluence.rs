//! Confluence with beta, without termination: the left sides are linear patterns, and each critical
//! pair is closed by one parallel step from its inner reduct to its outer one (Huet), or the other
//! way if the overlap is at the root (Toyama). Van Oostrom extends both to patterns with binders.

use crate::kernel::prelude::*;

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
        let joins = joins.iter().map(|it| ((it.outer, it.inner, &it.path[..]), &it.steps[..]));
        let joins = HashMap::from_iter(joins);
        for pair in self.critical_pairs()? {
            let join = |outer, inner| joins.get(&(outer, inner, &pair.path[..])).copied();
            let steps = match join(pair.outer, pair.inner) {
                // An overlap at the root is listed both ways, and one of them is enough.
                None if pair.path.is_empty() && join(pair.inner, pair.outer).is_some() => continue,
                steps => steps.unwrap_or_default(),
            };
            let joined = self.check_join(&pair, steps);
            at(Location::Rule(pair.outer), at(Location::Rule(pair.inner), joined))?;
        }
        Ok(())
    }

    fn check_join(&mut self, pair: &CriticalPair, steps: &[Reduction]) -> Result<()> {
        let parallel = steps.is_sorted_by(|a, b| a.path < b.path && !b.path.starts_with(&a.path));
        require(parallel, Fault::NotParallel)?;
        let reduct = steps.iter().try_fold(pair.inner_reduct, |it, step| self.reduce(it, step))?;
        let reduct = self.terms.erase(reduct)?;
        self.terms.same(reduct, pair.outer_reduct, Fault::NotJoined)
    }

    /// Every critical pair whose reducts differ, from the rules as written.
    pub fn critical_pairs(&mut self) -> Result<Vec<CriticalPair>> {
        let lefts = each(Location::Rule, self.rules.clone(), |_, rule| self.pattern(rule.left))?;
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
                let Some(symbol) = self.terms.head_symbol(term) else { continue };
                for inner in self.symbol(symbol).rules.clone() {
                    self.terms.budget.spend(1)?;
                    let other = lefts[inner as usize];
                    if self.terms[other].arguments == self.terms[term].arguments {
                        let other = self.terms.lift(other, self.rule(outer).variables, depth)?;
                        let Some(redex) = self.terms.superpose(term, other)? else { continue };
                        let above = self.terms.descend(left, &path)?.1;
                        let peak = self.terms.ascend(redex, &above)?;
                        pairs.extend(self.pair([outer, inner], path.clone(), peak)?);
                    }
                }
            }
        }
        Ok(pairs)
    }

    fn pair(&mut self, rules: [RuleId; 2], path: Vec<Side>, peak: TermId) -> Found<CriticalPair> {
        let [outer, inner] = rules;
        let mut reduct = |rule, path| {
            let reduct = self.reduce(peak, &Reduction { path, by: Rewrite::Rule(rule) })?;
            self.terms.erase(reduct)
        };
        let inner_reduct = reduct(inner, path.clone())?;
        let outer_reduct = reduct(outer, vec![])?;
        let pair = CriticalPair { outer, inner, path, peak, inner_reduct, outer_reduct };
        Ok((inner_reduct != outer_reduct).then_some(pair))
    }

    /// A left side, erased, if it is a linear pattern. Anything else could overlap with beta.
    fn pattern(&mut self, left: TermId) -> Result<TermId> {
        let left = self.terms.erase(left)?;
        let (mut open, mut seen) = (vec![left], BTreeSet::new());
        while let Some(term) = open.pop() {
            self.terms.budget.spend(2)?;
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
        Ok(left)
    }
}
