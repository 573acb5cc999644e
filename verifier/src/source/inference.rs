//! The types that a source implies. They are read off its terms, and no derivation has a say.
//! `HOLE` stands for a type that cannot be read off.

use super::filling::Filling;
use crate::kernel::prelude::*;

/// A subterm, and the type that its surroundings expect of it.
pub(super) struct Place {
    pub term: TermId,
    pub expected: TermId,
    pub context: Context,
}

pub(super) struct Inference<'a> {
    pub theory: &'a mut Theory,
    pub filled: &'a Filling,
    /// A variable that is not here takes the type of its first place.
    pub variables: HashMap<u32, TermId>,
    pub places: Vec<Place>,
}

impl<'a> Inference<'a> {
    pub fn new(theory: &'a mut Theory, filled: &'a Filling) -> Self {
        Inference { theory, filled, variables: HashMap::default(), places: vec![] }
    }

    /// Adds the places of a pattern (a left side) or of a term, from left to right. Gives its type.
    pub fn walk(&mut self, side: Side, root: TermId, expected: TermId) -> Result<TermId> {
        let mut pending = vec![(root, expected, EMPTY)];
        while let Some((mut term, expected, context)) = pending.pop() {
            self.theory.terms.budget.spend(16)?;
            if let Some((variable, indices)) = self.theory.terms.as_flexible(term)? {
                let ty = self.theory.terms.close(Node::Product, context, &indices, expected)?;
                self.variables.entry(variable).or_insert(ty.unwrap_or(HOLE));
            } else if side == Side::Left {
                term = self.with_parameters(term, expected)?;
            }
            self.places.push(Place { term, expected, context });
            match self.theory.terms[term].node {
                Node::Lambda(domain, body) | Node::Product(domain, body) => {
                    let (given, codomain) = self.product(expected)?;
                    let omitted = domain == HOLE || self.filled.abstractions.contains(&term);
                    let ty = if omitted { given } else { domain };
                    pending.push((body, codomain, self.theory.terms.apply(context, ty)?));
                    pending.extend((!omitted).then_some((domain, HOLE, context)));
                }
                Node::Apply(function, argument) if self.filled.abstractions.contains(&function) => {
                    let domain = self.type_of(argument, context)?;
                    let ty = self.theory.terms.make(Node::Product(domain, HOLE))?;
                    pending.extend([(argument, HOLE, context), (function, ty, context)]);
                }
                Node::Apply(function, argument) => {
                    let ty = self.type_of(function, context)?;
                    let (domain, _) = self.product(ty)?;
                    pending.extend([(argument, domain, context), (function, HOLE, context)]);
                }
                _ => {}
            }
        }
        self.type_of(root, EMPTY)
    }

    /// At the type `list $A`, the pattern `cons _ $x $l` is read as `cons $A $x $l`.
    fn with_parameters(&mut self, pattern: TermId, expected: TermId) -> Result<TermId> {
        let expected = self.head_normal(expected)?;
        let (terms, declared) = self.theory.parts();
        let symbol = terms.head(pattern).symbol().map(|symbol| declared.symbol(symbol));
        let builds = |target| terms.head(expected) == Node::Symbol(target);
        let Some(symbol) = symbol.filter(|it| it.target.is_some_and(builds)) else {
            return Ok(pattern);
        };
        let (parameters, mut result) = (terms.arguments(expected)?, terms[pattern].head);
        for (index, argument) in terms.arguments(pattern)?.into_iter().enumerate() {
            let is_variable = matches!(terms[argument].node, Node::Variable(_));
            let is_type = symbol.takes_type.get(index) == Some(&true);
            let position = if is_variable && is_type { symbol.parameter(index) } else { None };
            let parameter = position.and_then(|position| parameters.get(position as usize));
            result = terms.apply(result, *parameter.unwrap_or(&argument))?;
        }
        Ok(result)
    }

    /// The type that the head of a term gives it. No argument is checked.
    pub fn type_of(&mut self, mut term: TermId, mut context: Context) -> Result<TermId> {
        let mut above = vec![];
        let mut ty = loop {
            self.theory.terms.budget.spend(4)?;
            let node = self.theory.terms[term].node;
            term = match node {
                Node::Symbol(symbol) => break self.theory.symbol(symbol).ty,
                Node::Bound(index) => break self.theory.terms.lookup(context, index)?,
                Node::Variable(variable) => break *self.variables.get(&variable).unwrap_or(&HOLE),
                Node::Apply(function, _) => function,
                Node::Lambda(domain, body) | Node::Product(domain, body) => {
                    context = self.theory.terms.apply(context, domain)?;
                    body
                }
                _ => break HOLE,
            };
            above.push(node);
        };
        for node in above.into_iter().rev() {
            if let Node::Apply(_, argument) = node {
                let (_, codomain) = self.product(ty)?;
                ty = self.theory.terms.instantiate(codomain, argument)?;
            } else if let Node::Lambda(domain, _) = node {
                ty = self.theory.terms.make(Node::Product(domain, ty))?;
            }
        }
        Ok(ty)
    }

    /// The domain and the codomain of the product that a type reduces to.
    pub fn product(&mut self, ty: TermId) -> Result<(TermId, TermId)> {
        let ty = self.head_normal(ty)?;
        Ok(self.theory.terms.as_product(ty).unwrap_or((HOLE, HOLE)))
    }

    /// Contracts the leftmost outermost redex outside binders, for as long as the head may change.
    fn head_normal(&mut self, mut ty: TermId) -> Result<TermId> {
        let (mut above, mut pending) = (vec![], vec![(ty, 0, None)]);
        while let Some((term, depth, parent)) = pending.pop() {
            let head = self.theory.terms.head(ty);
            if matches!(head, Node::Lambda(..)) || !self.rules_of(head).is_empty() {
                above.truncate(depth);
                above.extend(parent);
                if let Some(reduct) = self.contract(term)? {
                    ty = self.theory.terms.ascend(reduct, &above)?;
                    pending = vec![(ty, 0, None)];
                } else if let Node::Apply(function, argument) = self.theory.terms[term].node {
                    pending.push((argument, above.len(), Some((term, Side::Right))));
                    pending.push((function, above.len(), Some((term, Side::Left))));
                }
            }
        }
        Ok(ty)
    }

    fn rules_of(&self, head: Node) -> &[RuleId] {
        head.symbol().map_or(&[], |symbol| &self.theory.symbol(symbol).rules)
    }

    /// The reduct at the root. Rules have no order, so it is unknown if two of them disagree.
    fn contract(&mut self, term: TermId) -> Result<Option<TermId>> {
        self.theory.terms.budget.spend(8)?;
        let mut reducts: HashSet<_> = self.theory.terms.beta(term)?.into_iter().collect();
        for rule in self.rules_of(self.theory.terms.head(term)).to_vec() {
            reducts.extend(self.theory.rewrite(rule, term)?);
        }
        Ok(reducts.into_iter().reduce(|_, _| HOLE))
    }
}
