//! Type inference. It writes a step for each subterm, and fills the domains that the source omits.

use sizecert_certs::{Premise, Step, StepId, SymbolId, TermId};
use sizecert_verifier::workbench::{HOLE, KIND, Node, Occurrence, TYPE};

use super::reduce::Trace;
use super::typer::{Failure, Typer, Typing};
use crate::report::Cause;
use crate::stack::deeper;

#[derive(Clone, Copy, Debug)]
pub(super) struct Typed {
    pub step: StepId,
    /// With its holes filled.
    pub term: TermId,
    pub ty: TermId,
    /// Whether one choice of sizes suits every use of the term, so that its step may be shared.
    /// Data has a least size. A function or a type may need different sizes in different places.
    pub shareable: bool,
}

/// What the surroundings of a term say about it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Around {
    /// The type that it should have. It only supplies omitted domains.
    pub expected: Option<TermId>,
    /// The symbol that it is an argument of, and which one.
    pub parent: Option<(SymbolId, u32)>,
}

impl Around {
    pub fn expecting(ty: TermId) -> Around {
        Around { expected: Some(ty), parent: None }
    }
}

impl Typer<'_> {
    pub fn infer(&mut self, term: TermId, around: Around) -> Typing<Typed> {
        self.terms().budget.spend(8)?;
        let context = self.binders.last().map(|&(step, _)| step);
        if let Some(&known) = self.inferred.get(&(context, term)) {
            return Ok(known);
        }
        let typed = deeper(|| match self.node(term) {
            Node::Type => Ok(self.conclude(Step::Type, TYPE, KIND, true)),
            Node::Variable(variable) => self.variable(variable, term, around),
            Node::Bound(index) => self.bound(index, term),
            Node::Lambda(domain, body) => self.lambda(term, domain, body, around),
            Node::Product(domain, codomain) => self.product(domain, codomain),
            Node::Symbol(_) | Node::Apply(..) => self.application(term),
            _ => Err(Failure::Undecided(
                Cause::Typing,
                "a type that the source omits cannot be inferred".into(),
            )),
        })?;
        if typed.shareable && self.argument_count(term) > 0 {
            self.inferred.insert((context, term), typed);
        }
        Ok(typed)
    }

    /// Types a term that must be a type or a kind.
    pub fn infer_type(&mut self, term: TermId) -> Typing<Typed> {
        let typed = self.infer(term, Around::default())?;
        if typed.ty != TYPE && typed.ty != KIND {
            let (term, ty) = (self.show(term), self.show(typed.ty));
            return Err(
                self.ill_typed(format!("`{term}` is used as a type, but it has type `{ty}`"))
            );
        }
        Ok(typed)
    }

    /// Shows that a typed term may stand where `expected` is needed.
    pub fn fit(&mut self, typed: Typed, expected: TermId) -> Typing<Premise> {
        let Some(subtyping) = self.convert(typed.ty, expected)? else {
            let (term, ty, expected) =
                (self.show(typed.term), self.show(typed.ty), self.show(expected));
            return Err(
                self.ill_typed(format!("`{term}` has type `{ty}`, but `{expected}` is expected"))
            );
        };
        Ok(Premise { step: typed.step, subtyping })
    }

    /// Adds a variable to the context. The caller pops it.
    pub fn bind(&mut self, ty: TermId) -> Typing<(StepId, TermId)> {
        let ty = self.infer_type(ty)?;
        let outer = self.binders.last().map(|&(step, _)| step);
        let binder = (self.steps.share(Step::Binder { outer, ty: ty.step }), ty.term);
        self.binders.push(binder);
        Ok(binder)
    }

    /// The steps, with `last` at the end. Sharing may have put it earlier.
    pub fn finish(&mut self, last: StepId) -> Vec<Step> {
        let mut steps = std::mem::take(&mut self.steps).entries;
        steps.truncate(last as usize + 1);
        steps
    }

    fn conclude(&mut self, step: Step, term: TermId, ty: TermId, shareable: bool) -> Typed {
        let sized = self.rule.is_some();
        let step = if shareable || !sized { self.steps.share(step) } else { self.steps.push(step) };
        Typed { step, term, ty, shareable }
    }

    fn variable(&mut self, variable: u32, term: TermId, around: Around) -> Typing<Typed> {
        let chosen = self
            .chosen
            .get(&(variable, around.parent))
            .or_else(|| self.chosen.get(&(variable, None)));
        let Some(&occurrence) = chosen else {
            let message =
                format!("the type of `{}` cannot be read off the left side", self.show(term));
            return Err(Failure::Undecided(Cause::Accessibility, message));
        };
        let Occurrence { ty, computable, .. } = self.mirror.occurrences[occurrence as usize];
        if self.has_universes() && !computable {
            self.inaccessible.get_or_insert(occurrence);
        }
        Ok(self.conclude(Step::Variable(occurrence), term, ty, true))
    }

    fn bound(&mut self, index: u32, term: TermId) -> Typing<Typed> {
        let (Some(&(context, _)), Some(&(_, ty))) =
            (self.binders.last(), self.binders.iter().nth_back(index as usize))
        else {
            return Err(Failure::Undecided(Cause::Typing, "a bound variable has no binder".into()));
        };
        let ty = self.terms().shift(ty, index + 1)?;
        Ok(self.conclude(Step::Bound { context, index }, term, ty, true))
    }

    fn lambda(
        &mut self,
        term: TermId,
        mut domain: TermId,
        body: TermId,
        around: Around,
    ) -> Typing<Typed> {
        let mut inside = Around::default();
        let expected =
            around.expected.map(|ty| self.whnf(ty, &mut Trace::default())).transpose()?;
        match expected.map(|ty| (ty, self.node(ty))) {
            Some((_, Node::Product(expected_domain, codomain))) => {
                inside.expected = Some(codomain);
                if domain == HOLE {
                    domain = expected_domain;
                }
            }
            Some((ty, _)) if domain == HOLE => {
                let (term, ty) = (self.show(term), self.show(ty));
                return Err(
                    self.ill_typed(format!("`{term}` is a function, but `{ty}` is expected"))
                );
            }
            _ => {}
        }
        let (binder, domain) = self.bind(domain)?;
        let body = self.infer(body, inside)?;
        self.binders.pop();
        if body.ty == KIND {
            return Err(self.ill_typed(format!("the body of `{}` is a kind", self.show(term))));
        }
        let term = self.terms().make(Node::Lambda(domain, body.term))?;
        let ty = self.terms().make(Node::Product(domain, body.ty))?;
        Ok(self.conclude(Step::Lambda { binder, body: body.step }, term, ty, false))
    }

    fn product(&mut self, domain: TermId, codomain: TermId) -> Typing<Typed> {
        let (binder, domain) = self.bind(domain)?;
        let body = self.infer_type(codomain)?;
        self.binders.pop();
        let term = self.terms().make(Node::Product(domain, body.term))?;
        Ok(self.conclude(Step::Product { binder, body: body.step }, term, body.ty, false))
    }

    fn application(&mut self, term: TermId) -> Typing<Typed> {
        let (head, arguments) = (self.kernel().terms[term].head, self.terms().arguments(term)?);
        let mut arguments = arguments.into_iter();
        let mut function = match self.node(head) {
            Node::Symbol(symbol) => self.symbol(symbol, head, &mut arguments)?,
            Node::Lambda(HOLE, body) => {
                // Only the type of the argument is wanted here. Its steps come later.
                let saved = (std::mem::take(&mut self.inferred), self.steps.clone());
                let domain = self.infer(arguments.as_slice()[0], Around::default())?.ty;
                (self.inferred, self.steps) = saved;
                self.kernel().terms.budget.spend(self.steps.entries.len())?;
                self.lambda(head, domain, body, Around::default())?
            }
            _ => self.infer(head, Around::default())?,
        };
        for argument in arguments {
            function = self.apply(function, argument)?;
        }
        Ok(function)
    }

    /// A symbol with as many of its arguments as its type shows without reduction.
    fn symbol(
        &mut self,
        symbol: SymbolId,
        mut term: TermId,
        rest: &mut impl Iterator<Item = TermId>,
    ) -> Typing<Typed> {
        let (mut ty, mut arguments, mut shareable) =
            (self.kernel().symbol(symbol).ty, vec![], true);
        if ty == HOLE {
            let message = format!("the type of `{}` is not known", self.show(term));
            return Err(Failure::Undecided(Cause::Typing, message));
        }
        while let Node::Product(domain, codomain) = self.node(ty)
            && let Some(argument) = rest.next()
        {
            let around =
                Around { expected: Some(domain), parent: Some((symbol, arguments.len() as u32)) };
            let argument = self.infer(argument, around)?;
            arguments.push(self.fit(argument, domain)?);
            shareable &= argument.shareable;
            term = self.terms().apply(term, argument.term)?;
            ty = self.terms().instantiate(codomain, argument.term)?;
        }
        shareable &= !matches!(self.node(ty), Node::Product(..) | Node::Type);
        Ok(self.conclude(Step::Symbol { symbol, arguments }, term, ty, shareable))
    }

    pub fn apply(&mut self, mut function: Typed, argument: TermId) -> Typing<Typed> {
        let mut trace = Trace::default();
        let ty = self.whnf(function.ty, &mut trace)?;
        let Node::Product(domain, codomain) = self.node(ty) else {
            let (term, ty, argument) =
                (self.show(function.term), self.show(function.ty), self.show(argument));
            return Err(self.ill_typed(format!(
                "`{term}` has type `{ty}`, so it cannot be applied to `{argument}`"
            )));
        };
        for reduction in trace.steps {
            function.step = self.steps.share(Step::Reduce { premise: function.step, reduction });
        }
        let argument = self.infer(argument, Around::expecting(domain))?;
        let step = Step::Apply { function: function.step, argument: self.fit(argument, domain)? };
        let term = self.terms().apply(function.term, argument.term)?;
        let ty = self.terms().instantiate(codomain, argument.term)?;
        Ok(self.conclude(step, term, ty, function.shareable && argument.shareable))
    }
}
