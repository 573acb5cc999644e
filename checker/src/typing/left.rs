//! Plans the walk of a left side. The kernel takes each step, so the types are the verifier's.

use rustc_hash::FxHashSet;
use sizecert_certs::{Access, AccessId, Reduction, SymbolId, TermId};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Context, Goal, Node};

use super::reduce::Trace;
use super::typer::{Failure, Typer, Typing};
use crate::report::Cause;
use crate::stack::deeper;

/// The most steps that a pattern is reduced by.
const PATTERN_REDUCTIONS: u32 = 256;

/// What the choice of accessible arguments needs to know of a left side.
#[derive(Clone, Debug, Default)]
pub(crate) struct Left {
    /// Each comes after its parent.
    pub sites: Vec<Site>,
    /// In the order of the walk.
    pub occurrences: Vec<Placed>,
}

/// An argument, somewhere in a left side.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Site {
    /// None for an argument of the head.
    pub parent: Option<u32>,
    /// Which argument of which symbol it is, if of a symbol.
    pub argument: Option<(SymbolId, u32)>,
    /// Whether each symbol on the way from the head is fully applied and builds its expected type.
    pub reachable: bool,
    pub depth: u32,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct Placed {
    pub variable: u32,
    pub ty: TermId,
    pub site: u32,
}

/// How one rule's left side is walked.
pub(super) struct Plan<'a> {
    /// The variables' declared types, as the kernel's terms.
    pub declared: &'a [Option<TermId>],
    /// The variables of the right side, which a reduct of a pattern must keep.
    pub needed: &'a FxHashSet<u32>,
    /// Whether to reduce whole arguments. Otherwise only abstractions and beta-redexes are reduced,
    /// since those give no size that could be lost.
    pub eager: bool,
}

impl Typer<'_> {
    pub fn new_site(
        &mut self,
        parent: Option<u32>,
        argument: Option<(SymbolId, u32)>,
        builds: bool,
    ) -> u32 {
        let above = parent.map(|parent| self.left.sites[parent as usize]);
        let reachable = builds && above.is_none_or(|above| above.reachable);
        self.left.sites.push(Site {
            parent,
            argument,
            reachable,
            depth: above.map_or(0, |above| above.depth + 1),
        });
        self.left.sites.len() as u32 - 1
    }

    pub fn walk(
        &mut self,
        goal: Goal,
        site: u32,
        plan: &Plan,
        may_reduce: bool,
    ) -> Typing<AccessId> {
        self.terms().budget.spend(8)?;
        let wanted = plan.eager || matches!(self.head(goal.pattern), Node::Lambda(..));
        if may_reduce && wanted && !self.kernel().type_level_rules {
            let (pattern, steps) = self.reduct(goal.pattern, plan)?;
            let access = self.walk(Goal { pattern, ..goal }, site, plan, false)?;
            return Ok(self.after(steps, Access::ReducePattern, access));
        }
        let mut trace = Trace::default();
        let expected = match self.node(goal.pattern) {
            Node::Lambda(..) => self.expose_products(
                goal.expected,
                self.eta_length(goal.pattern).max(1),
                &mut trace,
            )?,
            _ if matches!(self.head(goal.pattern), Node::Symbol(_)) => {
                self.whnf(goal.expected, &mut trace)?
            }
            _ => goal.expected,
        };
        let access = deeper(|| self.step(Goal { expected, ..goal }, site, plan, may_reduce))?;
        let access = self.tables.accesses.share(access);
        Ok(self.after(trace.steps, Access::ReduceType, access))
    }

    fn after(
        &mut self,
        steps: Vec<Reduction>,
        step: fn(Reduction, AccessId) -> Access,
        last: AccessId,
    ) -> AccessId {
        steps
            .into_iter()
            .rev()
            .fold(last, |next, reduction| self.tables.accesses.share(step(reduction, next)))
    }

    fn step(&mut self, goal: Goal, site: u32, plan: &Plan, may_reduce: bool) -> Typing<Access> {
        let flexible = matches!(self.head(goal.pattern), Node::Variable(_))
            || self.eta_length(goal.pattern) > 0;
        if flexible && self.premises(&Access::Variable, goal)?.is_some() {
            let found = self.mirror.occurrences[self.left.occurrences.len()];
            self.left.occurrences.push(Placed { variable: found.variable, ty: found.ty, site });
            return Ok(Access::Variable);
        }
        match (self.head(goal.pattern), self.node(goal.pattern)) {
            (Node::Symbol(symbol), _) => {
                let (count, info) =
                    (self.argument_count(goal.pattern) as usize, self.kernel().symbol(symbol));
                let target =
                    info.target.filter(|&target| self.kernel().symbol(target).is_constant_type());
                let builds = count == info.takes_type.len()
                    && target.is_some()
                    && target == self.head(goal.expected).symbol();
                if let Some(goals) = self.premises(&Access::Symbol(vec![0; count]), goal)? {
                    if builds {
                        self.tables.matched.insert(symbol);
                    }
                    let walk = |(index, goal)| {
                        let site = self.new_site(Some(site), Some((symbol, index)), builds);
                        self.walk(goal, site, plan, may_reduce)
                    };
                    return Ok(Access::Symbol((0..).zip(goals).map(walk).collect::<Typing<_>>()?));
                }
            }
            (_, Node::Lambda(..)) => {
                if let Some(goals) = self.premises(&Access::Lambda(0), goal)? {
                    return Ok(Access::Lambda(self.walk(goals[0], site, plan, may_reduce)?));
                }
            }
            (_, Node::Apply(function, argument)) if !self.kernel().type_level_rules => {
                if let Some(domain) = self.domain(function, argument, goal.context, plan)? {
                    let domain = self.tables.export(self.mirror.theory, domain);
                    if let Some(goals) =
                        self.premises(&Access::Apply { domain, function: 0, argument: 0 }, goal)?
                    {
                        let site = self.new_site(Some(site), None, false);
                        let (function, argument) = (
                            self.walk(goals[0], site, plan, false)?,
                            self.walk(goals[1], site, plan, false)?,
                        );
                        return Ok(Access::Apply { domain, function, argument });
                    }
                }
            }
            _ => {}
        }
        if self.premises(&Access::Skip, goal)?.is_none() {
            return Err(Failure::Undecided(Cause::Universes, self.why_not_a_value(goal)));
        }
        if self.doubt.is_none() {
            self.doubt =
                Some(format!("the pattern `{}` was not looked into", self.show(goal.pattern)));
        }
        Ok(Access::Skip)
    }

    /// Why universes allow no step at a pattern.
    fn why_not_a_value(&self, goal: Goal) -> String {
        let (pattern, expected) = (self.show(goal.pattern), self.show(goal.expected));
        let is_defined = self
            .head(goal.pattern)
            .symbol()
            .is_some_and(|symbol| !self.kernel().symbol(symbol).rewrites.is_empty());
        let ty = self.head(goal.expected).symbol().zip(self.meaning.levels());
        let fault = match ty {
            _ if is_defined => "has rules of its own".into(),
            Some((ty, levels)) if levels.is_universe(ty) => "is a code".into(),
            _ => format!("is no constructor of `{expected}`"),
        };
        format!(
            "a type may depend on this match, so it must be on constructors, and `{pattern}` {fault}"
        )
    }

    /// The premises of a step, or none if it does not fit.
    fn premises(&mut self, access: &Access, goal: Goal) -> Typing<Option<Vec<Goal>>> {
        match self.mirror.access(access, goal) {
            Err(reject) if reject.fault == Fault::WorkLimit => Err(reject.into()),
            result => Ok(result.ok()),
        }
    }

    /// How many abstractions a pattern starts with, if it has the form `\x, \y, $f x y`, and else 0.
    fn eta_length(&self, mut pattern: TermId) -> u32 {
        const LONGEST: u32 = 256;
        let mut length = 0;
        while let Node::Lambda(_, body) = self.node(pattern)
            && length < LONGEST
        {
            (pattern, length) = (body, length + 1);
        }
        let flexible = self.kernel().terms.as_flexible(pattern).ok().flatten();
        if flexible.is_some_and(|(_, indices)| indices.into_iter().eq((0..length).rev())) {
            length
        } else {
            0
        }
    }

    /// The normal form of a pattern, if it is near and keeps the variables that are needed.
    fn reduct(&mut self, pattern: TermId, plan: &Plan) -> Typing<(TermId, Vec<Reduction>)> {
        let mut trace = Trace::default();
        let allowance = std::mem::replace(&mut self.reductions_left, PATTERN_REDUCTIONS);
        let reduct = self.normalize(pattern, &mut trace);
        self.reductions_left = allowance;
        if let Some(reduct) = reduct.ok().filter(|&reduct| reduct != pattern) {
            let (before, after) = (self.variables(pattern)?, self.variables(reduct)?);
            if before.intersection(plan.needed).all(|variable| after.contains(variable)) {
                return Ok((reduct, trace.steps));
            }
        }
        Ok((pattern, vec![]))
    }

    pub fn variables(&mut self, term: TermId) -> Typing<FxHashSet<u32>> {
        let leaves = self.terms().leaves(term, &[])?.into_iter();
        Ok(leaves
            .filter_map(
                |(leaf, _)| if let Node::Variable(variable) = leaf { Some(variable) } else { None },
            )
            .collect())
    }

    /// The type of `argument` in a pattern `function argument` that no symbol heads.
    fn domain(
        &mut self,
        function: TermId,
        argument: TermId,
        context: Context,
        plan: &Plan,
    ) -> Typing<Option<TermId>> {
        let of_function = self
            .simple_type(function, context, plan)?
            .and_then(|ty| self.kernel().terms.as_product(ty).ok());
        let domain =
            of_function.map(|(domain, _)| domain).or(self.simple_type(argument, context, plan)?);
        Ok(domain.filter(|&domain| self.kernel().terms[domain].loose == 0))
    }

    /// The type of a pattern, where its head alone decides it.
    fn simple_type(
        &mut self,
        pattern: TermId,
        context: Context,
        plan: &Plan,
    ) -> Typing<Option<TermId>> {
        let mut ty = match self.head(pattern) {
            Node::Variable(variable) => plan.declared.get(variable as usize).copied().flatten(),
            Node::Bound(index) => Some(self.terms().lookup(context, index)?),
            Node::Symbol(symbol) => Some(self.kernel().symbol(symbol).ty),
            _ => None,
        };
        for _ in 0..self.argument_count(pattern) {
            ty = ty
                .and_then(|ty| self.kernel().terms.as_product(ty).ok())
                .map(|(_, codomain)| codomain);
        }
        Ok(ty.filter(|&ty| self.kernel().terms[ty].loose == 0))
    }
}
