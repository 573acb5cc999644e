//! The typing rules. With a left side's variables and slots for sizes, they are the closure rules.

use sizecert_certs::{Premise, Step, StepId, Subtyping, SymbolId, TermId};

use super::equations::Equations;
use super::reject::{Fault, Location, Result, at, entry, require};
use super::slots::{Obligations, Use};
use super::statement::Kernel;
use super::terms::{Context, EMPTY, KIND, Node, TYPE};

/// `context ⊢ term : ty`. A judgement in the empty context holds in every context.
#[derive(Clone, Copy, Debug)]
pub struct Judgement {
    pub context: Context,
    pub term: TermId,
    pub ty: TermId,
}

/// An occurrence of a variable in a left side, or a free variable of a loop.
#[derive(Clone, Copy, Debug)]
pub struct Occurrence {
    pub variable: u32,
    pub ty: TermId,
    pub computable: bool,
}

/// Which steps get slots.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Sizing {
    /// In the signature, and in a loop.
    Nowhere,
    /// In a type-level rule: symbols have sized types, but every size written in the term is `inf`.
    Instances,
    /// In any other rule.
    Everywhere,
}

/// One derivation, as far as it has been checked.
pub struct Derivation<'a> {
    pub kernel: &'a mut Kernel,
    pub subtypings: &'a [Subtyping],
    pub sizing: Sizing,
    pub occurrences: Vec<Occurrence>,
    pub equations: Equations,
    pub judgements: Vec<Judgement>,
    pub obligations: Obligations,
}

impl<'a> Derivation<'a> {
    pub fn new(kernel: &'a mut Kernel, subtypings: &'a [Subtyping], sizing: Sizing) -> Self {
        let (occurrences, equations, judgements, obligations) = Default::default();
        Derivation { kernel, subtypings, sizing, occurrences, equations, judgements, obligations }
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
                Ok(Judgement {
                    ty: self.kernel.reduce(premise.ty, reduction, &self.equations)?,
                    ..premise
                })
            }
        }
    }

    fn premise(&self, step: StepId) -> Result<Judgement> {
        entry(&self.judgements, step).copied()
    }

    /// (var): from `Γ ⊢ T : s`, conclude `Γ, x:T ⊢ x : T`.
    fn binder(&mut self, outer: Option<StepId>, ty: StepId) -> Result<Judgement> {
        let outer = outer.map(|outer| self.premise(outer)).transpose()?;
        let (outer, ty) = (outer.map_or(EMPTY, |outer| outer.context), self.premise(ty)?);
        require(ty.context == outer || ty.context == EMPTY, Fault::Context)?;
        require_sort(ty)?;
        let context = self.kernel.terms.apply(outer, ty.term)?;
        self.bound(context, 0)
    }

    /// (weak): each variable of a context has its type there.
    fn bound(&mut self, context: Context, index: u32) -> Result<Judgement> {
        let ty = self.kernel.terms.lookup(context, index)?;
        Ok(Judgement { context, term: self.kernel.terms.make(Node::Bound(index))?, ty })
    }

    /// A computable variable has the type of one of its occurrences, whole.
    fn variable(&mut self, occurrence: u32) -> Result<Judgement> {
        let Occurrence { variable, ty, computable } = *entry(&self.occurrences, occurrence)?;
        require(computable, Fault::NotComputable)?;
        Ok(Judgement {
            context: EMPTY,
            term: self.kernel.terms.make(Node::Variable(variable))?,
            ty,
        })
    }

    /// (symb), and (size) for a constant type: a symbol has any instance of its sized type.
    fn symb(&mut self, step: StepId, symbol: SymbolId, arguments: &[Premise]) -> Result<Judgement> {
        let info = entry(&self.kernel.symbols, symbol)?;
        let (mut node, mut ty, mut instance) = (Node::Symbol(symbol), info.ty, None);
        match (info.is_constant_type(), self.sizing) {
            (true, Sizing::Everywhere) => node = Node::Sized(symbol, self.obligations.allocate(1)?),
            (true, Sizing::Instances) | (_, Sizing::Nowhere) => {}
            (false, _) => {
                let (copy, sized) = self.kernel.instance(symbol, &mut self.obligations)?;
                (instance, ty) = (Some(copy), sized);
            }
        }
        let mut judgement = Judgement { context: EMPTY, term: self.kernel.terms.make(node)?, ty };
        for &argument in arguments {
            judgement = self.app(judgement, argument)?;
        }
        if let Some(instance) = instance {
            let (kernel, term) = (&mut *self.kernel, judgement.term);
            let wanted = kernel.symbol(symbol).has_exemptions;
            let capped = if wanted { kernel.cap_arguments(term)? } else { kernel.terms[term].head };
            self.obligations.uses.push(Use { step, instance, term, capped });
        }
        Ok(judgement)
    }

    /// (app): from `t : (x:U)V`, `u : U'` and `U' ≤ U`, conclude `t u : V{x := u}`.
    fn app(&mut self, function: Judgement, argument: Premise) -> Result<Judgement> {
        let (subtyping, argument) = (argument.subtyping, self.premise(argument.step)?);
        let context = if function.context == EMPTY { argument.context } else { function.context };
        require(argument.context == context || argument.context == EMPTY, Fault::Context)?;
        let (domain, codomain) = self.kernel.terms.as_product(function.ty)?;
        self.subtype(subtyping, argument.ty, domain)?;
        Ok(Judgement {
            context,
            term: self.kernel.terms.apply(function.term, argument.term)?,
            ty: self.kernel.terms.instantiate(codomain, argument.term)?,
        })
    }

    /// (abs): from `Γ, x:U ⊢ v : V`, where `V` has a sort, conclude `Γ ⊢ \x:U, v : (x:U)V`.
    fn abs(&mut self, binder: StepId, body: StepId) -> Result<Judgement> {
        let (context, domain, body) = self.under_binder(binder, body)?;
        require(body.ty != KIND, Fault::KindBody)?;
        let term = self.kernel.terms.make(Node::Lambda(domain, body.term))?;
        Ok(Judgement { context, term, ty: self.kernel.terms.make(Node::Product(domain, body.ty))? })
    }

    /// (prod): from `Γ, x:U ⊢ V : s`, conclude `Γ ⊢ (x:U)V : s`.
    fn prod(&mut self, binder: StepId, body: StepId) -> Result<Judgement> {
        let (context, domain, body) = self.under_binder(binder, body)?;
        require_sort(body)?;
        Ok(Judgement {
            context,
            term: self.kernel.terms.make(Node::Product(domain, body.term))?,
            ty: body.ty,
        })
    }

    /// `Γ`, `U` and the body's judgement, if that holds in the binder's context `Γ, x:U`.
    fn under_binder(&self, binder: StepId, body: StepId) -> Result<(Context, TermId, Judgement)> {
        let (inner, body) = (self.premise(binder)?.context, self.premise(body)?);
        require(body.context == inner || body.context == EMPTY, Fault::Context)?;
        let (outer, domain) = self.kernel.terms[inner].node.children().ok_or(Fault::Context)?;
        Ok((outer, domain, body))
    }
}

pub(super) fn require_sort(judgement: Judgement) -> Result<()> {
    require(judgement.ty == TYPE || judgement.ty == KIND, Fault::NotASort)
}
