//! The typing rules. With a left side's variables and slots for sizes, they are the closure rules.

use crate::kernel::prelude::*;

/// `context ⊢ term : ty`. A judgement in the empty context holds in every context.
#[derive(Clone, Copy, Debug)]
pub struct Judgement {
    pub context: Context,
    pub term: TermId,
    pub ty: TermId,
}

/// Checks derivations in one setting.
pub struct Derivation<'a, S> {
    pub setting: S,
    pub subtypings: &'a [Subtyping],
    /// Those of the latest derivation.
    pub judgements: Vec<Judgement>,
    /// Whether a binder of any has ranged over types, which λΠ does not allow.
    pub binds_type: bool,
}

impl<'a, S: Setting> Derivation<'a, S> {
    pub fn new(setting: S, subtypings: &'a [Subtyping]) -> Self {
        Derivation { setting, subtypings, judgements: vec![], binds_type: false }
    }

    pub fn terms(&mut self) -> &mut Terms {
        &mut self.setting.theory().terms
    }

    /// Checks every step, and gives the last judgement, which must stand in the empty context.
    pub fn conclude(&mut self, steps: &[Step]) -> Result<Judgement> {
        let last = self.run(steps)?;
        require(last.context == EMPTY, Fault::Context)?;
        Ok(last)
    }

    pub fn run(&mut self, steps: &[Step]) -> Result<Judgement> {
        self.judgements.clear();
        for (id, step) in (0..).zip(steps) {
            let judgement = at(Location::Step(id), self.step(id, step))?;
            self.judgements.push(judgement);
        }
        Ok(*self.judgements.last().ok_or(Fault::Conclusion)?)
    }

    fn step(&mut self, id: StepId, step: &Step) -> Result<Judgement> {
        match *step {
            Step::Type => Ok(Judgement { context: EMPTY, term: TYPE, ty: KIND }),
            Step::Binder { outer, ty } => self.binder(outer, ty),
            Step::Bound { context, index } => self.bound(self.premise(context)?.context, index),
            Step::Variable(occurrence) => self.variable(occurrence),
            Step::Symbol { symbol, ref arguments } => self.symb(id, symbol, arguments),
            Step::Apply { function, argument } => self.app(self.premise(function)?, argument),
            Step::Lambda { binder, body } => self.abs(binder, body),
            Step::Product { binder, body } => self.prod(binder, body),
            Step::Reduce { premise, ref reduction } => {
                let premise = self.premise(premise)?;
                Ok(Judgement { ty: self.setting.convert(premise.ty, reduction)?, ..premise })
            }
        }
    }

    fn premise(&self, step: StepId) -> Result<Judgement> {
        entry(&self.judgements, step).copied()
    }

    /// (var): from `Γ ⊢ T : s`, conclude `Γ, x:T ⊢ x : T`.
    fn binder(&mut self, outer: Option<StepId>, ty: StepId) -> Result<Judgement> {
        let outer = outer.map(|outer| self.premise(outer)).transpose()?;
        let outer = outer.map_or(EMPTY, |outer| outer.context);
        let ty = self.premise(ty)?;
        require(ty.context == outer || ty.context == EMPTY, Fault::Context)?;
        require_sort(ty)?;
        self.binds_type |= ty.ty == KIND;
        let context = self.terms().apply(outer, ty.term)?;
        self.bound(context, 0)
    }

    /// (weak): each variable of a context has its type there.
    fn bound(&mut self, context: Context, index: u32) -> Result<Judgement> {
        let ty = self.terms().lookup(context, index)?;
        Ok(Judgement { context, term: self.terms().make(Node::Bound(index))?, ty })
    }

    /// A computable variable has the type of one of its occurrences, whole.
    fn variable(&mut self, index: u32) -> Result<Judgement> {
        let &Occurrence { variable, ty, computable } = entry(self.setting.occurrences(), index)?;
        require(computable, Fault::NotComputable)?;
        Ok(Judgement { context: EMPTY, term: self.terms().make(Node::Variable(variable))?, ty })
    }

    /// (symb), and (size) for a constant type: a symbol has any instance of its sized type.
    fn symb(&mut self, step: StepId, symbol: SymbolId, arguments: &[Premise]) -> Result<Judgement> {
        entry(&self.setting.theory().symbols, symbol)?;
        let (node, ty) = self.setting.introduce(symbol)?;
        let mut judgement = Judgement { context: EMPTY, term: self.terms().make(node)?, ty };
        for &argument in arguments {
            judgement = self.app(judgement, argument)?;
        }
        self.setting.applied(step, symbol, judgement.term);
        Ok(judgement)
    }

    /// (app): from `t : (x:U)V`, `u : U'` and `U' ≤ U`, conclude `t u : V{x := u}`.
    fn app(&mut self, function: Judgement, premise: Premise) -> Result<Judgement> {
        let argument = self.premise(premise.step)?;
        let context = if function.context == EMPTY { argument.context } else { function.context };
        require(argument.context == context || argument.context == EMPTY, Fault::Context)?;
        let (domain, codomain) = self.terms().as_product(function.ty)?;
        self.subtype(premise.subtyping, argument.ty, domain)?;
        let term = self.terms().apply(function.term, argument.term)?;
        let ty = self.terms().instantiate(codomain, argument.term)?;
        Ok(Judgement { context, term, ty })
    }

    /// (abs): from `Γ, x:U ⊢ v : V`, where `V` has a sort, conclude `Γ ⊢ \x:U, v : (x:U)V`.
    fn abs(&mut self, binder: StepId, body: StepId) -> Result<Judgement> {
        let (context, domain, body) = self.under(binder, body)?;
        require(body.ty != KIND, Fault::KindBody)?;
        let term = self.terms().make(Node::Lambda(domain, body.term))?;
        let ty = self.terms().make(Node::Product(domain, body.ty))?;
        Ok(Judgement { context, term, ty })
    }

    /// (prod): from `Γ, x:U ⊢ V : s`, conclude `Γ ⊢ (x:U)V : s`.
    fn prod(&mut self, binder: StepId, body: StepId) -> Result<Judgement> {
        let (context, domain, body) = self.under(binder, body)?;
        require_sort(body)?;
        let term = self.terms().make(Node::Product(domain, body.term))?;
        Ok(Judgement { context, term, ty: body.ty })
    }

    /// `Γ`, `U` and the body's judgement, if that holds in the binder's context `Γ, x:U`.
    fn under(&mut self, binder: StepId, body: StepId) -> Result<(Context, TermId, Judgement)> {
        let inner = self.premise(binder)?.context;
        let body = self.premise(body)?;
        require(body.context == inner || body.context == EMPTY, Fault::Context)?;
        let (outer, domain) = self.terms()[inner].node.children().ok_or(Fault::Context)?;
        Ok((outer, domain, body))
    }
}

pub fn require_sort(judgement: Judgement) -> Result<()> {
    require(judgement.ty == TYPE || judgement.ty == KIND, Fault::NotASort)
}
