//! The walk of a left side: which variables are computable, at which types, and what bounds the
//! head's sizes from below. The certificate steers the walk, and chooses none of its results.

use sizecert_certs::{Access, AccessId, Polarity, TermId};

use super::equations::Equations;
use super::positions::below;
use super::reject::{Fault, Result, entry, require};
use super::substitution::{Visit, Walk};
use super::terms::{Context, EMPTY, Node, Terms};
use super::typing::{Derivation, Occurrence};

/// An instance of `pattern` is strongly normalizing. If `accessible`, it is also computable at
/// `expected`, for all computable values of the bound variables of `context`.
#[derive(Clone, Copy, Debug)]
pub struct Goal {
    pub access: AccessId,
    pub pattern: TermId,
    pub expected: TermId,
    pub context: Context,
    pub accessible: bool,
}

impl Derivation<'_> {
    /// Walks the goals from left to right, each to the bottom, and gives all that it met.
    pub(super) fn walk(&mut self, accesses: &[Access], mut open: Vec<Goal>) -> Result<Vec<Goal>> {
        let mut met = vec![];
        open.reverse();
        while let Some(goal) = open.pop() {
            self.kernel.terms.budget.spend(16)?;
            met.push(goal);
            let premises = self.access(entry(accesses, goal.access)?, goal)?;
            require(premises.iter().all(|premise| premise.access < goal.access), Fault::Reference)?;
            open.extend(premises.into_iter().rev());
        }
        Ok(met)
    }

    /// Checks one step, and gives its premises.
    pub fn access(&mut self, access: &Access, goal: Goal) -> Result<Vec<Goal>> {
        let kernel = &mut *self.kernel;
        let untyped = matches!(access, Access::Apply { .. } | Access::ReducePattern(..));
        require(!(untyped && kernel.type_level_rules), Fault::UntypedAccess)?;
        Ok(match (access, kernel.terms[goal.pattern].node) {
            (Access::Skip, _) => vec![],
            (Access::Variable, _) => self.variable_pattern(goal).map(|()| vec![])?,
            (Access::Symbol(arguments), _) => self.symbol_pattern(arguments, goal)?,
            // The bound variable takes its type from the expected product, never from the pattern.
            (&Access::Lambda(access), Node::Lambda(_, pattern)) => {
                let (domain, expected) = kernel.terms.as_product(goal.expected)?;
                vec![Goal {
                    access,
                    pattern,
                    expected,
                    context: kernel.terms.apply(goal.context, domain)?,
                    ..goal
                }]
            }
            (&Access::Apply { domain, function, argument }, Node::Apply(left, right)) => {
                let (domain, codomain) =
                    (*entry(&kernel.ids, domain)?, kernel.terms.shift(goal.expected, 1)?);
                let scoped = kernel.terms[domain].loose <= kernel.terms[goal.context].arguments;
                require(scoped, Fault::Access)?;
                let product = kernel.terms.make(Node::Product(domain, codomain))?;
                let part = |access, pattern, expected| Goal {
                    access,
                    pattern,
                    expected,
                    accessible: false,
                    ..goal
                };
                vec![part(function, left, product), part(argument, right, domain)]
            }
            (Access::ReduceType(reduction, access), _) => {
                let expected = kernel.reduce(goal.expected, reduction, &Equations::default())?;
                vec![Goal { access: *access, expected, ..goal }]
            }
            (Access::ReducePattern(reduction, access), _) => {
                let pattern = kernel.reduce(goal.pattern, reduction, &Equations::default())?;
                vec![Goal { access: *access, pattern, ..goal }]
            }
            _ => return Err(Fault::Access.into()),
        })
    }

    /// `$f`, or `\x, \y, $f x y` at a product, or `$f` applied to distinct bound variables.
    fn variable_pattern(&mut self, goal: Goal) -> Result<()> {
        let terms = &mut self.kernel.terms;
        let (mut body, mut rest, mut expanded) = (goal.pattern, goal.expected, 0);
        while let Node::Lambda(_, inner) = terms[body].node {
            terms.budget.spend(1)?;
            (body, rest, expanded) = (inner, terms.as_product(rest)?.1, expanded + 1);
        }
        let (variable, mut indices) = terms.as_flexible(body)?.ok_or(Fault::Access)?;
        if expanded > 0 {
            require(indices.drain(..).eq((0..expanded).rev()), Fault::Access)?;
        }
        let ty = terms
            .close(Node::Product, goal.context, &indices, goal.expected)?
            .ok_or(Fault::Access)?;
        let occurrence = if goal.accessible {
            Occurrence { variable, ty: self.refresh(ty, goal.context == EMPTY)?, computable: true }
        } else {
            let ty = terms.erase_sizes(ty)?;
            Occurrence { variable, ty, computable: self.kernel.is_first_order(ty)? }
        };
        self.occurrences.push(occurrence);
        let Some(earlier) = self.equations.last_types.insert(variable, ty) else { return Ok(()) };
        self.kernel.add_equation(&mut self.equations, earlier, ty)
    }

    /// Negative sizes stay, and will take φ. A positive one becomes a fresh lower bound of itself,
    /// or `inf` under a binder, since the successor is not continuous.
    /// That includes the sizes that a type parameter has carried into a kind.
    fn refresh(&mut self, ty: TermId, at_top: bool) -> Result<TermId> {
        let (kernel, obligations) = (&mut *self.kernel, &mut self.obligations);
        let visit = |terms: &mut Terms, term: TermId, polarity| match terms[term].node {
            _ if !terms[term].has_slot => Ok(Visit::Done(term)),
            Node::Sized(of, slot) if polarity != Polarity::Negative => {
                require(polarity == Polarity::Positive, Fault::Polarity)?;
                let fresh = at_top.then(|| obligations.allocate(1)).transpose()?;
                obligations.fresh.extend(fresh.map(|fresh| (fresh, slot)));
                let node = fresh.map_or(Node::Symbol(of), |fresh| Node::Sized(of, fresh));
                terms.make(node).map(Visit::Done)
            }
            _ => {
                let (left, right) = below(terms, &kernel.symbols, term, polarity);
                Ok(Visit::Enter(left, right))
            }
        };
        kernel.terms.fold(Walk::EachOccurrence, (ty, Polarity::Positive), visit, Terms::rejoin)
    }

    /// A symbol's arguments stand at their declared types. Only a fully applied constructor of the
    /// expected type makes any accessible, and only outside all binders does its Σ give a bound.
    fn symbol_pattern(&mut self, accesses: &[AccessId], goal: Goal) -> Result<Vec<Goal>> {
        let kernel = &mut *self.kernel;
        let symbol = kernel.terms.head(goal.pattern).symbol().ok_or(Fault::Access)?;
        let (patterns, expected) =
            (kernel.terms.arguments(goal.pattern)?, kernel.terms.head(goal.expected));
        require(patterns.len() == accesses.len(), Fault::Count)?;
        let info = kernel.symbol(symbol);
        require(patterns.len() <= info.takes_type.len(), Fault::TooManyArguments)?;
        let target = info.target.filter(|&target| kernel.symbol(target).is_constant_type());
        let builds = patterns.len() == info.takes_type.len()
            && target.is_some()
            && target == expected.symbol();
        let flags = info.accessible.as_ref().filter(|_| builds && goal.accessible).cloned();
        let mut ty = info.ty;
        if let (Some(_), EMPTY, Node::Sized(_, slot)) = (&flags, goal.context, expected) {
            let (instance, sized) = kernel.instance(symbol, &mut self.obligations)?;
            self.obligations.patterns.push((instance, slot));
            ty = sized;
        }
        let (parameters, mut goals) = (kernel.terms.arguments(goal.expected)?, vec![]);
        for (index, (&pattern, &access)) in patterns.iter().zip(accesses).enumerate() {
            let (expected, codomain) = kernel.terms.as_product(ty)?;
            let accessible = flags.as_ref().is_some_and(|flags| flags[index]);
            goals.push(Goal { access, pattern, expected, accessible, ..goal });
            let mut value = pattern;
            if let Some(position) = kernel.symbol(symbol).parameters[index].filter(|_| builds) {
                value = *entry(&parameters, position)?;
                kernel.add_equation(&mut self.equations, pattern, value)?;
            }
            ty = kernel.terms.instantiate(codomain, value)?;
        }
        kernel.add_equation(&mut self.equations, goal.expected, ty)?;
        Ok(goals)
    }
}
