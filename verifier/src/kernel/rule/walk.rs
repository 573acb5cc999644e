//! The walk of a left side: which variables are computable, at which types, and what bounds the
//! head's sizes from below. The certificate steers the walk, and chooses none of its results.

use crate::kernel::prelude::*;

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

/// All the goals that a walk has met, and the head's result type.
type Walked = (Vec<Goal>, TermId);

/// What the walk of one left side has found so far.
pub struct Left<'a> {
    pub theory: &'a mut Theory,
    pub(super) meaning: &'a Meaning,
    pub(super) types: &'a [SizedType],
    pub(super) rule: RuleId,
    pub occurrences: Vec<Occurrence>,
    pub equations: Equations,
    /// With universes, these take the place of `equations`.
    pub typed_equations: Vec<Equality>,

    pub obligations: Obligations,
}

impl<'a> Left<'a> {
    /// With no sized types, the walk gives the same occurrences and equations, and no slot.
    pub fn new(
        theory: &'a mut Theory,
        meaning: &'a Meaning,
        types: &'a [SizedType],
        rule: RuleId,
    ) -> Self {
        let (occurrences, equations, typed_equations, obligations) = Default::default();
        Left { theory, meaning, types, rule, occurrences, equations, typed_equations, obligations }
    }

    /// A new copy of a symbol's sized type.
    pub(super) fn instance(&mut self, symbol: SymbolId) -> Result<(Instance, TermId)> {
        let base = self.obligations.allocate(self.types[symbol as usize].slots.len())?;
        let instance = Instance { symbol, base };
        Ok((instance, self.type_of(instance)?))
    }

    pub fn type_of(&mut self, Instance { symbol, base }: Instance) -> Result<TermId> {
        let ty = self.types[symbol as usize].ty;
        self.theory.terms.map_slots(ty, |of, slot| Node::Sized(of, base + slot))
    }

    /// Walks the arguments of the left side from left to right, each to the bottom. Its type
    /// arguments must be distinct variables.
    pub fn walk(&mut self, left: TermId, proof: &RuleProof, table: &[Access]) -> Result<Walked> {
        let patterns = self.theory.terms.arguments(left)?;
        require(patterns.len() == proof.arguments.len(), Fault::Count)?;
        let (_, mut ty) = self.instance(self.theory.rule(self.rule).head)?;
        let terms = &mut self.theory.terms;
        let mut open = vec![];
        for (&pattern, &access) in patterns.iter().zip(&proof.arguments) {
            let (expected, codomain) = terms.as_product(ty)?;
            if terms[expected].is_kind {
                let Node::Variable(variable) = terms[pattern].node else { Err(Fault::Unsafe)? };
                require(self.equations.type_variables.insert(variable), Fault::Unsafe)?;
            }
            open.push(Goal { access, pattern, expected, context: EMPTY, accessible: true });
            ty = terms.instantiate(codomain, pattern)?;
        }
        open.reverse();
        let mut met = vec![];
        while let Some(goal) = open.pop() {
            self.theory.terms.budget.spend(24)?;
            met.push(goal);
            let premises = self.access(entry(table, goal.access)?, goal)?;
            require(premises.iter().all(|premise| premise.access < goal.access), Fault::Reference)?;
            open.extend(premises.into_iter().rev());
        }
        Ok((met, ty))
    }

    /// Checks one step, and gives its premises.
    pub fn access(&mut self, access: &Access, goal: Goal) -> Result<Vec<Goal>> {
        let untyped = matches!(access, Access::Apply { .. } | Access::ReducePattern(..));
        require(!(untyped && self.theory.type_level_rules), Fault::UntypedAccess)?;
        if let Some(levels) = self.meaning.levels() {
            self.check_goal(levels, access, goal)?;
        }
        match *access {
            Access::Skip => Ok(vec![]),
            Access::Variable => self.variable_pattern(goal).map(|()| vec![]),
            Access::Symbol(ref arguments) => self.symbol_pattern(arguments, goal),
            Access::Lambda(body) => self.lambda_pattern(body, goal),
            Access::Apply { domain, function, argument } => {
                self.application(*entry(&self.theory.ids, domain)?, [function, argument], goal)
            }
            Access::ReduceType(ref reduction, access) => {
                let expected = self.theory.reduce(goal.expected, reduction)?;
                Ok(vec![Goal { access, expected, ..goal }])
            }
            Access::ReducePattern(ref reduction, access) => {
                let pattern = self.theory.reduce(goal.pattern, reduction)?;
                Ok(vec![Goal { access, pattern, ..goal }])
            }
        }
    }

    /// The bound variable takes its type from the expected product, never from the pattern.
    fn lambda_pattern(&mut self, access: AccessId, goal: Goal) -> Result<Vec<Goal>> {
        let terms = &mut self.theory.terms;
        let Node::Lambda(_, pattern) = terms[goal.pattern].node else { Err(Fault::Access)? };
        let (domain, expected) = terms.as_product(goal.expected)?;
        let context = terms.apply(goal.context, domain)?;
        Ok(vec![Goal { access, pattern, expected, context, ..goal }])
    }

    /// The certificate chooses the argument's type, so neither part is accessible.
    fn application(&mut self, domain: TermId, by: [AccessId; 2], goal: Goal) -> Result<Vec<Goal>> {
        let terms = &mut self.theory.terms;
        let Node::Apply(function, argument) = terms[goal.pattern].node else { Err(Fault::Access)? };
        require(terms[domain].loose <= terms[goal.context].arguments, Fault::Access)?;
        let codomain = terms.shift(goal.expected, 1)?;
        let product = terms.make(Node::Product(domain, codomain))?;
        let goal = Goal { accessible: false, ..goal };
        let function = Goal { access: by[0], pattern: function, expected: product, ..goal };
        Ok(vec![function, Goal { access: by[1], pattern: argument, expected: domain, ..goal }])
    }

    /// `$f`, or `\x, \y, $f x y` at a product, or `$f` applied to distinct bound variables.
    fn variable_pattern(&mut self, goal: Goal) -> Result<()> {
        let terms = &mut self.theory.terms;
        let (mut body, mut rest, mut expanded) = (goal.pattern, goal.expected, 0);
        while let Node::Lambda(_, inner) = terms[body].node {
            terms.budget.spend(1)?;
            (body, rest, expanded) = (inner, terms.as_product(rest)?.1, expanded + 1);
        }
        let (variable, mut indices) = terms.as_flexible(body)?.ok_or(Fault::Access)?;
        if expanded > 0 {
            require(indices.drain(..).eq((0..expanded).rev()), Fault::Access)?;
        }
        let ty = terms.close(Node::Product, goal.context, &indices, goal.expected)?;
        let ty = ty.ok_or(Fault::Access)?;
        let occurrence = if goal.accessible {
            Occurrence { variable, ty: self.refresh(ty, goal.context)?, computable: true }
        } else {
            let ty = terms.erase_sizes(ty)?;
            let computable = self.meaning.first_order.has_type(self.theory, ty)?;
            Occurrence { variable, ty, computable }
        };
        self.occurrences.push(occurrence);
        self.equate_copies(variable, ty)
    }

    /// Negative sizes stay, and will take φ. A positive one becomes a fresh lower bound of itself,
    /// or `inf` under a binder, since the successor is not continuous.
    /// That includes the sizes that a type parameter has carried into a kind.
    fn refresh(&mut self, ty: TermId, context: Context) -> Result<TermId> {
        let keeps_sizes = self.meaning.keeps_sizes(&self.theory.terms, context)?;
        let obligations = &mut self.obligations;
        let visit = |terms: &mut Terms, term: TermId, polarity| match terms[term].node {
            _ if !terms[term].has_slot => Ok(Visit::Done(term)),
            Node::Sized(of, slot) if polarity != Polarity::Negative => {
                require(polarity == Polarity::Positive, Fault::Polarity)?;
                let fresh = keeps_sizes.then(|| obligations.allocate(1)).transpose()?;
                obligations.fresh.extend(fresh.map(|fresh| (fresh, slot)));
                let node = fresh.map_or(Node::Symbol(of), |fresh| Node::Sized(of, fresh));
                terms.make(node).map(Visit::Done)
            }
            _ => {
                let [left, right] = terms.below(&self.meaning.polarities, term, polarity);
                Ok(Visit::Enter(left, right))
            }
        };
        self.theory.terms.fold(Walk::EachOccurrence, (ty, Polarity::Positive), visit, Terms::rejoin)
    }

    /// The pattern's head, if that is fully applied and ends in the expected constant type.
    fn builder(&self, goal: Goal) -> Option<SymbolId> {
        let terms = &self.theory.terms;
        let symbol = terms.head_symbol(goal.pattern)?;
        let info = self.theory.symbol(symbol);
        let is_full = terms[goal.pattern].arguments as usize == info.takes_type.len();
        let is_expected = info.target == terms.head_symbol(goal.expected);
        (is_full && is_expected && self.theory.builds_data(symbol)).then_some(symbol)
    }

    /// Whether an accessible pattern is a term of a constructor of the expected type.
    pub(super) fn constructs(&self, goal: Goal) -> Result<bool> {
        let Some(symbol) = self.builder(goal) else { return Ok(false) };
        let is_constructor = self.meaning.accessible(symbol).is_some();
        Ok(goal.accessible && is_constructor && self.may_construct(symbol, goal.context)?)
    }

    /// A symbol's arguments stand at their declared types, and are accessible only if it constructs.
    /// The expected type supplies its type parameters, or with universes its forced arguments.
    fn symbol_pattern(&mut self, accesses: &[AccessId], goal: Goal) -> Result<Vec<Goal>> {
        let symbol = self.theory.terms.head_symbol(goal.pattern).ok_or(Fault::Access)?;
        let patterns = self.theory.terms.arguments(goal.pattern)?;
        require(patterns.len() == accesses.len(), Fault::Count)?;
        let shown = self.theory.symbol(symbol).takes_type.len();
        require(patterns.len() <= shown, Fault::TooManyArguments)?;
        let constructs = self.constructs(goal)?;
        let flags = self.meaning.accessible(symbol).filter(|_| constructs);
        let sized = if constructs { self.pattern_instance(symbol, goal)? } else { None };
        let mut ty = sized.unwrap_or(self.theory.symbol(symbol).ty);
        let indices = self.theory.terms.arguments(goal.expected)?;
        let by_levels = self.meaning.levels().is_some();
        let is_supplied = if by_levels { constructs } else { self.builder(goal).is_some() };
        let has_values = by_levels && constructs && goal.context == EMPTY;
        let mut goals = vec![];
        for (index, (&pattern, &access)) in patterns.iter().zip(accesses).enumerate() {
            let (expected, codomain) = self.theory.terms.as_product(ty)?;
            // With no instance, a negative occurrence would get the domain `inf`.
            let is_negative = self.meaning.negative.contains(&(symbol, index as u32));
            let accessible = flags.is_some_and(|it| it[index]) && (sized.is_some() || !is_negative);
            goals.push(Goal { access, pattern, expected, accessible, ..goal });
            let info = self.theory.symbol(symbol);
            let position = if by_levels { info.positions[index] } else { info.parameter(index) };
            let mut value = pattern;
            if let Some(position) = position.filter(|_| is_supplied) {
                value = *entry(&indices, position)?;
                if has_values {
                    self.equate_at(pattern, value, expected)?;
                    self.equations.forced.push((pattern, value));
                }
                self.equate(pattern, value)?;
            }
            ty = self.theory.terms.instantiate(codomain, value)?;
        }
        self.equate(goal.expected, ty)?;
        if has_values {
            self.equate_indices(goal.expected, ty)?;
        }
        Ok(goals)
    }

    /// The sized type of a constructor whose Σ bounds the expected type's slot, if there is one.
    fn pattern_instance(&mut self, symbol: SymbolId, goal: Goal) -> Found<TermId> {
        let Node::Sized(_, slot) = self.theory.terms.head(goal.expected) else { return Ok(None) };
        if !self.meaning.keeps_sizes(&self.theory.terms, goal.context)? {
            return Ok(None);
        }
        let (instance, ty) = self.instance(symbol)?;
        self.obligations.patterns.push((instance, slot));
        Ok(Some(ty))
    }
}
