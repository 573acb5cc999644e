//! Matching, and one step of rewriting at a given position. Both ignore sizes.

use crate::kernel::prelude::*;

/// For each variable: its value, and how many bound variables its pattern applied it to.
pub type Bindings = BTreeMap<u32, (TermId, u32)>;

/// The terms above a subterm, outermost first, each with the side that leads to it.
pub type Above = Vec<(TermId, Side)>;

impl Theory {
    /// May miss a match that the statement has, and never finds one that it has not.
    /// With `higher`, it is higher-order matching.
    pub fn matches(&mut self, pattern: TermId, term: TermId, higher: bool) -> Found<Bindings> {
        let mut bindings = Bindings::new();
        let mut goals = vec![(pattern, term, EMPTY)];
        while let Some((pattern, term, context)) = goals.pop() {
            self.terms.budget.look_up(bindings.len())?;
            self.terms.budget.spend(4)?;
            let flexible = self.terms.as_flexible(pattern)?;
            if let Some((variable, indices)) = flexible.filter(|it| higher || it.1.is_empty()) {
                let value = self.terms.close(Node::Lambda, context, &indices, term)?;
                let Some(value) = value.filter(|&it| self.has_arity(it)) else { return Ok(None) };
                let (first, _) = *bindings.entry(variable).or_insert((value, indices.len() as u32));
                let terms = &mut self.terms;
                if first != value && terms.erase_sizes(first)? != terms.erase_sizes(value)? {
                    return Ok(None);
                }
                continue;
            }
            match (self.terms[pattern].node, self.terms[term].node) {
                (Node::Apply(pl, pr), Node::Apply(tl, tr)) if self.may_split(pl, pr, higher) => {
                    goals.extend([(pr, tr, context), (pl, tl, context)]);
                }
                (Node::Lambda(_, pr), Node::Lambda(tl, tr)) => {
                    goals.push((pr, tr, self.terms.apply(context, tl)?))
                }
                (Node::Product(pl, pr), Node::Product(tl, tr)) => {
                    goals.extend([(pr, tr, self.terms.apply(context, tl)?), (pl, tl, context)]);
                }
                (Node::Symbol(wanted), found) if found.symbol() == Some(wanted) => {}
                (Node::Type | Node::Bound(_), _) if pattern == term => {}
                _ => return Ok(None),
            }
        }
        Ok(Some(bindings))
    }

    /// Where arities are declared, part of an application is not a term.
    fn has_arity(&self, term: TermId) -> bool {
        let fewest = |symbol| self.symbol(symbol).fewest_arguments;
        self.terms[term].arguments >= self.terms.head_symbol(term).map_or(0, fewest)
    }

    /// Whether the pattern `function argument` surely matches any application whose parts it matches.
    /// With a variable at its head, higher-order matching gives it no such meaning, and a simply typed
    /// source may declare types for its variables that only a rigid argument implies.
    fn may_split(&self, function: TermId, argument: TermId, higher: bool) -> bool {
        let rigid = |term| matches!(self.terms.head(term), Node::Symbol(_) | Node::Bound(_));
        rigid(function) || !higher && (rigid(argument) || self.calculus == Calculus::Constructions)
    }

    /// Puts in each variable's value, and contracts the redexes that higher-order patterns leave.
    pub fn substitute(&mut self, root: TermId, bindings: &Bindings) -> Result<TermId> {
        let visit = |terms: &mut Terms, term, depth: u32| match terms[term].node {
            _ if !terms[term].has_variable => Ok(Visit::Done(term)),
            Node::Variable(variable) => {
                let &(value, _) = bindings.get(&variable).ok_or(Fault::UnboundVariable)?;
                terms.shift(value, depth).map(Visit::Done)
            }
            node => Ok(Visit::Enter(depth, depth + node.binds())),
        };
        let contracts = |terms: &Terms, term| match terms.head(term) {
            Node::Variable(variable) => terms[term].arguments <= bindings[&variable].1,
            _ => false,
        };
        let join = |terms: &mut Terms, term, left: TermId, right| match terms[left].node {
            Node::Lambda(_, body) if contracts(terms, term) => terms.instantiate(body, right),
            _ => terms.rejoin(term, left, right),
        };
        self.terms.fold(Walk::Shared, (root, 0), visit, join)
    }

    /// Rewrites at the root. The right side is the statement's, so every size in it is `inf`.
    pub fn rewrite(&mut self, rule: RuleId, term: TermId) -> Found<TermId> {
        let rule = *entry(&self.rules, rule)?;
        require(!matches!(rule.firing, Firing::Conditional(_)), Fault::ConditionalRule)?;
        let bindings = self.matches(rule.left, term, self.higher_order)?;
        let Some(mut bindings) = bindings else { return Ok(None) };
        // The copies of a repeated variable may differ in their sizes. Those of a type argument
        // count, and those of a copy inside an object mean nothing.
        let pairs = self.terms.arguments(rule.left)?.into_iter().zip(self.terms.arguments(term)?);
        for ((pattern, argument), &is_type) in pairs.zip(&self.symbol(rule.head).takes_type) {
            if let (Node::Variable(variable), true) = (self.terms[pattern].node, is_type) {
                bindings.entry(variable).and_modify(|(value, _)| *value = argument);
            }
        }
        self.substitute(rule.right, &bindings).map(Some)
    }

    /// One step by beta or a rule.
    pub fn reduce(&mut self, term: TermId, reduction: &Reduction) -> Result<TermId> {
        self.reduce_with(term, reduction, |_, _, _| Err(Fault::Reference.into()))
    }

    /// One step, where `by_equation` gives what a numbered equation makes of a subterm.
    pub fn reduce_with(
        &mut self,
        term: TermId,
        reduction: &Reduction,
        by_equation: impl FnOnce(&mut Theory, u32, TermId) -> Found<TermId>,
    ) -> Result<TermId> {
        let (redex, above) = self.terms.descend(term, &reduction.path)?;
        let reduct = match reduction.by {
            Rewrite::Beta => self.terms.beta(redex)?,
            Rewrite::Rule(rule) => self.rewrite(rule, redex)?,
            Rewrite::Equation(equation) => by_equation(self, equation, redex)?,
        };
        self.terms.ascend(reduct.ok_or(Fault::NotARedex)?, &above)
    }
}

impl Terms {
    pub fn beta(&mut self, term: TermId) -> Found<TermId> {
        let Node::Apply(function, argument) = self[term].node else { return Ok(None) };
        let Node::Lambda(_, body) = self[function].node else { return Ok(None) };
        self.instantiate(body, argument).map(Some)
    }

    /// The subterm at `path`, and the way to it. The domain of an abstraction is out of reach:
    /// conversion ignores it, and a loop there might not be the source's, which may omit it.
    pub fn descend(&self, mut term: TermId, path: &[Side]) -> Result<(TermId, Above)> {
        self.budget.spend(9 * path.len())?;
        let mut above = vec![];
        for &side in path {
            let node = self[term].node;
            let (left, right) = node.children().ok_or(Fault::Path)?;
            require(!matches!((node, side), (Node::Lambda(..), Side::Left)), Fault::Path)?;
            above.push((term, side));
            term = if side == Side::Left { left } else { right };
        }
        Ok((term, above))
    }

    /// Puts `term` in the place that `descend` came to.
    pub fn ascend(&mut self, mut term: TermId, above: &[(TermId, Side)]) -> Result<TermId> {
        for &(parent, side) in above.iter().rev() {
            let (left, right) = self[parent].node.children().ok_or(Fault::Path)?;
            let (left, right) = if side == Side::Left { (term, right) } else { (left, term) };
            term = self.rejoin(parent, left, right)?;
        }
        Ok(term)
    }
}
