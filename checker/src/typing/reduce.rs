//! Reduction to weak head normal form and to normal form, with every step written down.

use sizecert_certs::{Firing, Reduction, Rewrite, RuleId, Side, TermId};
use sizecert_verifier::workbench::Node;

use super::typer::{Failure, Typer, Typing};
use crate::stack::deeper;

/// The steps taken so far, and the position of the subterm at hand.
#[derive(Default)]
pub(super) struct Trace {
    pub path: Vec<Side>,
    pub steps: Vec<Reduction>,
}

impl Typer<'_> {
    pub fn whnf(&mut self, mut term: TermId, trace: &mut Trace) -> Typing<TermId> {
        while !self.stuck.contains(&term) {
            let progress;
            (term, progress) = deeper(|| self.head_step(term, trace))?;
            if !progress {
                self.stuck.insert(term);
            }
        }
        Ok(term)
    }

    pub fn normalize(&mut self, term: TermId, trace: &mut Trace) -> Typing<TermId> {
        if self.normal.contains(&term) {
            return Ok(term);
        }
        let term = self.whnf(term, trace)?;
        let term = self.normalize_parts(term, trace)?;
        self.normal.insert(term);
        Ok(term)
    }

    /// Reduces the first `count` products of a type into view, as far as they are there.
    pub fn expose_products(&mut self, ty: TermId, count: u32, trace: &mut Trace) -> Typing<TermId> {
        if count == 0 {
            return Ok(ty);
        }
        let ty = self.whnf(ty, trace)?;
        let Node::Product(domain, codomain) = self.node(ty) else { return Ok(ty) };
        let codomain = self.inside(Side::Right, trace, |this, trace| {
            this.expose_products(codomain, count - 1, trace)
        })?;
        Ok(self.terms().rejoin(ty, domain, codomain)?)
    }

    /// Whether the two have the same head and as many arguments, or the same binder at the top.
    pub fn same_shape(&self, a: TermId, b: TermId) -> bool {
        let bare = |term| self.head(term).with_children(0, 0);
        self.argument_count(a) == self.argument_count(b) && bare(a) == bare(b)
    }

    fn inside<T>(
        &mut self,
        side: Side,
        trace: &mut Trace,
        work: impl FnOnce(&mut Self, &mut Trace) -> Typing<T>,
    ) -> Typing<T> {
        trace.path.push(side);
        let result = deeper(|| work(self, trace));
        trace.path.pop();
        result
    }

    fn normalize_parts(&mut self, term: TermId, trace: &mut Trace) -> Typing<TermId> {
        let node = self.node(term);
        let Some((left, right)) = node.children() else { return Ok(term) };
        let left = self.inside(Side::Left, trace, |this, trace| match node {
            Node::Apply(..) => this.normalize_parts(left, trace),
            Node::Product(..) => this.normalize(left, trace),
            _ => Ok(left),
        })?;
        let right = self.inside(Side::Right, trace, |this, trace| this.normalize(right, trace))?;
        Ok(self.terms().rejoin(term, left, right)?)
    }

    /// Tries one step at the head. Arguments may have been reduced even if it says that none was taken.
    fn head_step(&mut self, mut term: TermId, trace: &mut Trace) -> Typing<(TermId, bool)> {
        let (head, arguments) = (self.kernel().terms[term].head, self.argument_count(term));
        match self.node(head) {
            Node::Lambda(..) if arguments > 0 => {
                return self.at_prefix(term, 1, trace, |this, redex, trace| {
                    let reduct = this.terms().beta(redex)?;
                    this.record(redex, reduct, Rewrite::Beta, trace)
                });
            }
            Node::Variable(_) if self.oriented.contains_key(&head) => {
                return self.at_prefix(term, 0, trace, Self::try_equation);
            }
            Node::Symbol(symbol) => {
                for index in 0..self.kernel().symbol(symbol).rewrites.len() {
                    let rule = self.kernel().symbol(symbol).rewrites[index];
                    let info = self.kernel().rules[rule as usize];
                    let needed = self.argument_count(info.left);
                    if needed <= arguments
                        && self.may_use(info.firing)
                        && !self.avoided.contains(&rule)
                    {
                        let progress;
                        (term, progress) =
                            self.at_prefix(term, needed, trace, |this, prefix, trace| {
                                this.try_rule(rule, prefix, trace)
                            })?;
                        if progress {
                            return Ok((term, true));
                        }
                    }
                }
            }
            _ => {}
        }
        if self.oriented_heads.contains(&head) {
            let term = self.normalize_parts(term, trace)?;
            return self.try_equation(term, trace);
        }
        Ok((term, false))
    }

    /// An equation would go round in circles, and a condition is not evaluated.
    fn may_use(&self, firing: Firing) -> bool {
        match firing {
            Firing::Always => true,
            Firing::Guarded | Firing::AtTypes(_) => !self.in_loop,
            _ => false,
        }
    }

    /// Works on the head of `term` with its first `arguments` arguments.
    fn at_prefix(
        &mut self,
        term: TermId,
        arguments: u32,
        trace: &mut Trace,
        work: impl FnOnce(&mut Self, TermId, &mut Trace) -> Typing<(TermId, bool)>,
    ) -> Typing<(TermId, bool)> {
        let outside = trace.path.len();
        trace.path.resize(outside + (self.argument_count(term) - arguments) as usize, Side::Left);
        let (prefix, above) = self.terms().descend(term, &trace.path[outside..])?;
        let (prefix, progress) = work(self, prefix, trace)?;
        trace.path.truncate(outside);
        Ok((self.terms().ascend(prefix, &above)?, progress))
    }

    fn record(
        &mut self,
        redex: TermId,
        reduct: Option<TermId>,
        by: Rewrite,
        trace: &mut Trace,
    ) -> Typing<(TermId, bool)> {
        let Some(reduct) = reduct else { return Ok((redex, false)) };
        self.reductions_left =
            self.reductions_left.checked_sub(1).ok_or_else(Failure::reduction_bound)?;
        self.terms().budget.spend(trace.path.len())?;
        trace.steps.push(Reduction { path: trace.path.clone(), by });
        Ok((reduct, true))
    }

    fn try_equation(&mut self, term: TermId, trace: &mut Trace) -> Typing<(TermId, bool)> {
        let erased = self.terms().erase(term)?;
        let Some(&(equation, reduct)) = self.oriented.get(&erased) else {
            return Ok((term, false));
        };
        self.used_equation = true;
        self.record(term, Some(reduct), Rewrite::Equation(equation), trace)
    }

    fn try_rule(
        &mut self,
        rule: RuleId,
        term: TermId,
        trace: &mut Trace,
    ) -> Typing<(TermId, bool)> {
        let (mut term, fits) =
            self.expose_parts(self.kernel().rules[rule as usize].left, term, trace)?;
        if !fits {
            return Ok((term, false));
        }
        let mut reduct = self.mirror.theory.rewrite(rule, term)?;
        if reduct.is_none() {
            // A repeated variable, or one that must not mention a bound variable, may match normal forms.
            term = self.normalize_parts(term, trace)?;
            reduct = self.mirror.theory.rewrite(rule, term)?;
        }
        self.has_rewritten |= reduct.is_some();
        self.record(term, reduct, Rewrite::Rule(rule), trace)
    }

    /// Reduces `term` just enough to show the symbols of `pattern`, and says whether it does.
    fn expose(
        &mut self,
        pattern: TermId,
        mut term: TermId,
        trace: &mut Trace,
    ) -> Typing<(TermId, bool)> {
        self.terms().budget.spend(1)?;
        if matches!(self.head(pattern), Node::Variable(_)) {
            return Ok((term, true));
        }
        if self.same_shape(pattern, term) {
            let fits;
            (term, fits) = self.expose_parts(pattern, term, trace)?;
            if fits {
                return Ok((term, true));
            }
        }
        let reduct = self.whnf(term, trace)?;
        if reduct != term && self.same_shape(pattern, reduct) {
            return self.expose_parts(pattern, reduct, trace);
        }
        Ok((reduct, false))
    }

    /// As `expose`, for two terms of the same shape.
    fn expose_parts(
        &mut self,
        pattern: TermId,
        term: TermId,
        trace: &mut Trace,
    ) -> Typing<(TermId, bool)> {
        let node = self.node(term);
        let (Some((wanted_left, wanted_right)), Some((left, mut right))) =
            (self.node(pattern).children(), node.children())
        else {
            return Ok((term, true));
        };
        let (left, mut fits) = self.inside(Side::Left, trace, |this, trace| match node {
            Node::Apply(..) => this.expose_parts(wanted_left, left, trace),
            Node::Product(..) => this.expose(wanted_left, left, trace),
            _ => Ok((left, true)),
        })?;
        if fits {
            (right, fits) = self.inside(Side::Right, trace, |this, trace| {
                this.expose(wanted_right, right, trace)
            })?;
        }
        Ok((self.terms().rejoin(term, left, right)?, fits))
    }
}
