//! The types that a source implies. They are read off its terms, and no derivation has a say.
//! `HOLE` stands for a type that cannot be read off.

use crate::kernel::prelude::*;

pub(super) struct Inference<'a> {
    pub theory: &'a mut Theory,
    /// A variable has the type of its first place among the least deep. The depth comes first.
    pub variables: HashMap<u32, (usize, TermId)>,
    /// Each subterm, with the type that its surroundings expect of it.
    pub places: Vec<Judgement>,
    /// Whether some omitted domain is filled with another type than its place gives.
    pub differs: bool,
}

/// A term as the source writes it, and as the certificate fills it in.
type Filled = (TermId, TermId);

impl<'a> Inference<'a> {
    pub fn new(theory: &'a mut Theory) -> Self {
        Inference { theory, variables: HashMap::default(), places: vec![], differs: false }
    }

    /// Adds the places of a left side and of its conditions. Gives its type.
    pub fn walk_left(&mut self, written: ListedRule, rule: ListedRule) -> Result<TermId> {
        let left = self.walk(Side::Left, (written.left, rule.left), HOLE)?;
        let conditions = self.theory.terms.conditions(rule.firing)?;
        for (written, filled) in
            self.theory.terms.conditions(written.firing)?.into_iter().zip(conditions)
        {
            let ty = self.walk(Side::Right, (written.0, filled.0), HOLE)?;
            self.walk(Side::Left, (written.1, filled.1), ty)?;
        }
        Ok(left)
    }

    /// Adds the places of a pattern (a left side) or of a term, from left to right. Gives its type.
    pub fn walk(&mut self, side: Side, root: Filled, expected: TermId) -> Result<TermId> {
        // Each walk starts below all that the earlier ones have met.
        let mut pending = vec![(root, expected, EMPTY, self.places.len())];
        while let Some(((written, mut term), expected, context, depth)) = pending.pop() {
            self.theory.terms.budget.spend(16)?;
            if let Some((variable, indices)) = self.theory.terms.as_flexible(term)? {
                let ty = self.theory.terms.close(Node::Product, context, &indices, expected)?;
                let known = self.variables.entry(variable).or_insert((usize::MAX, HOLE));
                let better = ty.filter(|&ty| ty != HOLE && depth < known.0);
                *known = better.map_or(*known, |ty| (depth, ty));
            } else if side == Side::Left {
                term = self.with_parameters(term, expected)?;
            }
            self.places.push(Judgement { context, term, ty: expected });
            let node = self.theory.terms[term].node;
            let Some((written, filled)) =
                self.theory.terms[written].node.children().zip(node.children())
            else {
                continue;
            };
            let (left, right) = ((written.0, filled.0), (written.1, filled.1));
            if node.binds() > 0 {
                let (given, codomain) = self.product(expected)?;
                let (is_omitted, domain) = (written.0 == HOLE, filled.0);
                self.differs |= is_omitted && domain != HOLE && domain != given;
                let ty = if is_omitted { given } else { domain };
                pending.push((right, codomain, self.theory.terms.apply(context, ty)?, depth));
                pending.extend((!is_omitted).then_some((left, HOLE, context, depth)));
            } else if let Node::Lambda(HOLE, _) = self.theory.terms[written.0].node {
                let domain = self.type_of(filled.1, context)?;
                let ty = self.theory.terms.make(Node::Product(domain, HOLE))?;
                pending.extend([(right, HOLE, context, depth), (left, ty, context, depth)]);
            } else {
                let ty = self.type_of(filled.0, context)?;
                let (domain, _) = self.product(ty)?;
                pending.extend([(right, domain, context, depth + 1), (left, HOLE, context, depth)]);
            }
        }
        self.type_of(root.1, EMPTY)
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
            let is_open = terms.is_variable(argument) && index < symbol.takes_type.len();
            let position = if is_open { symbol.parameter(index) } else { None };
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
                Node::Variable(variable) => {
                    break self.variables.get(&variable).map_or(HOLE, |it| it.1);
                }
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
    fn product(&mut self, ty: TermId) -> Result<(TermId, TermId)> {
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
