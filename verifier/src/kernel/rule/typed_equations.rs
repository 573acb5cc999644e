//! Universes, check 7. An equation `l = r : A` says that both sides have one value at the value of
//! `A`. So it may replace `l` only where `l` is read at that type.

use crate::kernel::prelude::*;

/// With no sizes.
#[derive(Clone, Copy, Debug)]
pub struct Equality {
    pub left: TermId,
    pub right: TermId,
    pub ty: TermId,
    pub usage: Usage,
}

/// What an entry may replace.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Usage {
    /// `left`, if a symbol or a variable heads it and `ty` is a universe or data above level 0.
    AtBase,
    /// `left`, which is a computable variable of the type `ty`.
    Variable,
    /// Anything small, since that is never read. It is no equation, and has only its `right`.
    Irrelevant,
}

/// The setting of a conversion between two types with no sizes, by the equations so far.
impl Setting for &mut Left<'_> {
    fn theory(&mut self) -> &mut Theory {
        self.theory
    }

    fn convert(&mut self, term: TermId, reduction: &Reduction) -> Result<TermId> {
        Left::convert(self, term, reduction)
    }
}

impl Left<'_> {
    pub(super) fn equate_at(&mut self, left: TermId, right: TermId, ty: TermId) -> Result<()> {
        let ty = self.theory.terms.erase_sizes(ty)?;
        self.add(Equality { left, right, ty, usage: Usage::AtBase })
    }

    fn add(&mut self, equality: Equality) -> Result<()> {
        let parts = [equality.left, equality.right, equality.ty];
        require(parts.iter().all(|&part| self.theory.terms[part].loose == 0), Fault::Inference)?;
        self.typed_equations.push(equality);
        Ok(())
    }

    pub fn infer(&mut self, inference: &Inference, subtypings: &[Subtyping]) -> Result<()> {
        let from = match *inference {
            Inference::Flip(from) | Inference::Contract(from) | Inference::Split(from, _) => from,
            Inference::Reduce(from, _) | Inference::ReduceType(from, _) => from,
            Inference::Variable { equation, .. } => equation,
            Inference::Irrelevant(term) => {
                let right = *entry(&self.theory.ids, term)?;
                let usage = Usage::Irrelevant;
                self.typed_equations.push(Equality { left: HOLE, right, ty: HOLE, usage });
                return Ok(());
            }
            _ => return Err(Fault::Unsupported.into()),
        };
        let mut it = *entry(&self.typed_equations, from)?;
        require(it.usage != Usage::Irrelevant, Fault::Inference)?;
        it.usage = Usage::AtBase;
        match *inference {
            Inference::Flip(_) => (it.left, it.right) = (it.right, it.left),
            Inference::Reduce(_, ref step) => it.left = self.convert(it.left, step)?,
            Inference::ReduceType(_, ref step) => it.ty = self.convert(it.ty, step)?,
            Inference::Contract(_) => it.left = contract(&self.theory.terms, it.left)?,
            Inference::Split(_, place) => it = self.split(it, place)?,
            Inference::Variable { occurrence, conversion, .. } => {
                let found = *entry(&self.occurrences, occurrence)?;
                let is_left = self.theory.terms[it.left].node == Node::Variable(found.variable);
                require(is_left && found.computable, Fault::Inference)?;
                let ty = self.theory.terms.erase_sizes(found.ty)?;
                Derivation::new(&mut *self, subtypings).subtype(conversion, ty, it.ty)?;
                it.usage = Usage::Variable;
            }
            _ => return Err(Fault::Unsupported.into()),
        }
        self.add(it)
    }

    /// Trees are equal if their parts are. A matched function builds no tree of its own.
    fn split(&mut self, whole: Equality, place: u32) -> Result<Equality> {
        let levels = self.meaning.levels().ok_or(Fault::Inference)?;
        let (terms, theory) = self.theory.parts();
        let head = terms.head_symbol(whole.left).filter(|&head| levels.is_true_constructor(head));
        let info = theory.symbol(head.ok_or(Fault::Inference)?);
        let builds = info.target == terms.head_symbol(whole.ty);
        require(builds && levels.is_large_data(terms, whole.ty), Fault::Inference)?;
        let (lefts, rights) = (terms.arguments(whole.left)?, terms.arguments(whole.right)?);
        let are_full = [lefts.len(), rights.len()] == [info.takes_type.len(); 2];
        require(are_full && terms.head_symbol(whole.right) == head, Fault::Inference)?;
        let (left, right) = (*entry(&lefts, place)?, *entry(&rights, place)?);
        let mut rest = info.ty;
        for &argument in &lefts[..place as usize] {
            rest = terms.instantiate(terms.as_product(rest)?.1, argument)?;
        }
        Ok(Equality { left, right, ty: terms.as_product(rest)?.0, usage: Usage::AtBase })
    }

    /// Whether a small symbol or a small variable of the rule heads a term.
    pub fn is_small(&self, levels: &Levels, term: TermId) -> Result<bool> {
        let terms = &self.theory.terms;
        let Node::Variable(variable) = terms.head(term) else {
            return Ok(terms.head_symbol(term).is_some_and(|head| levels.is_small(head)));
        };
        terms.budget.spend(self.occurrences.len())?;
        let occurrence = self.occurrences.iter().find(|it| it.variable == variable);
        occurrence.map_or(Ok(false), |it| Ok(levels.of(terms, it.ty)? == 0))
    }

    /// Whether an entry may be used at all. One that is `Irrelevant` depends on its redex.
    pub fn may_use(&self, levels: &Levels, Equality { left, ty, usage, .. }: Equality) -> bool {
        let terms = &self.theory.terms;
        let is_universe = terms.head_symbol(ty).is_some_and(|head| levels.is_universe(head));
        let is_neutral = matches!(terms.head(left), Node::Symbol(_) | Node::Variable(_));
        usage != Usage::AtBase || is_neutral && (is_universe || levels.is_large_data(terms, ty))
    }

    /// One step of conversion, which may be by an entry.
    pub fn typed_step(&mut self, levels: &Levels, ty: TermId, step: &Reduction) -> Result<TermId> {
        let Rewrite::Equation(id) = step.by else { return self.theory.reduce(ty, step) };
        let used = *entry(&self.typed_equations, id)?;
        require(self.may_use(levels, used), Fault::Inference)?;
        let (redex, above) = self.theory.terms.descend(ty, &step.path)?;
        let applies = match used.usage {
            Usage::Irrelevant => self.is_small(levels, redex)?,
            _ => self.theory.terms.erase(redex)? == self.theory.terms.erase(used.left)?,
        };
        require(applies, Fault::NotARedex)?;
        self.theory.terms.ascend(used.right, &above)
    }
}

/// `\x, t x` has the value of `t`.
fn contract(terms: &Terms, term: TermId) -> Result<TermId> {
    let Node::Lambda(_, body) = terms[term].node else { Err(Fault::Inference)? };
    let Node::Apply(function, argument) = terms[body].node else { Err(Fault::Inference)? };
    let is_expansion = terms[argument].node == Node::Bound(0) && terms[function].loose == 0;
    require(is_expansion, Fault::Inference).map(|()| function)
}
