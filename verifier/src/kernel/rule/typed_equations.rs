//! Universes, check 7. An equation `l = r : A` says that both sides have one value at the value of
//! `A`. So it may replace `l` only where `l` is read at that type.

use sizecert_certs::{Inference, Reduction, Rewrite, Subtyping, TermId};

use super::Left;
use crate::kernel::meaning::Levels;
use crate::kernel::reject::{Fault, Result, entry, require};
use crate::kernel::term::{HOLE, Node, Terms, Theory};
use crate::kernel::typing::{Derivation, Occurrence, Setting};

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

    fn equality(&self, id: u32) -> Result<Equality> {
        let found = *entry(&self.typed_equations, id)?;
        require(found.usage != Usage::Irrelevant, Fault::Inference)?;
        Ok(Equality { usage: Usage::AtBase, ..found })
    }

    pub fn infer(&mut self, inference: &Inference, subtypings: &[Subtyping]) -> Result<()> {
        let derived = match *inference {
            Inference::Flip(from) => {
                let from = self.equality(from)?;
                Equality { left: from.right, right: from.left, ..from }
            }
            Inference::Reduce(from, ref reduction) => {
                let from = self.equality(from)?;
                Equality { left: self.convert(from.left, reduction)?, ..from }
            }
            Inference::ReduceType(from, ref reduction) => {
                let from = self.equality(from)?;
                Equality { ty: self.convert(from.ty, reduction)?, ..from }
            }
            Inference::Contract(from) => {
                let from = self.equality(from)?;
                Equality { left: contract(&mut self.theory.terms, from.left)?, ..from }
            }
            Inference::Split(from, place) => self.split(self.equality(from)?, place)?,
            Inference::Variable { equation, occurrence, conversion } => {
                let from = self.equality(equation)?;
                let Occurrence { variable, ty, computable } =
                    *entry(&self.occurrences, occurrence)?;
                let is_left = self.theory.terms[from.left].node == Node::Variable(variable);
                require(is_left && computable, Fault::Inference)?;
                let ty = self.theory.terms.erase_sizes(ty)?;
                Derivation::new(&mut *self, subtypings).subtype(conversion, ty, from.ty)?;
                Equality { usage: Usage::Variable, ..from }
            }
            Inference::Irrelevant(term) => {
                let right = *entry(&self.theory.ids, term)?;
                self.typed_equations.push(Equality {
                    left: HOLE,
                    right,
                    ty: HOLE,
                    usage: Usage::Irrelevant,
                });
                return Ok(());
            }
            _ => return Err(Fault::Unsupported.into()),
        };
        self.add(derived)
    }

    /// Trees are equal if their parts are. A matched function builds no tree of its own.
    fn split(
        &mut self,
        Equality { left, right, ty, .. }: Equality,
        place: u32,
    ) -> Result<Equality> {
        let levels = self.meaning.levels().ok_or(Fault::Inference)?;
        let (terms, theory) = self.theory.parts();
        let constructor = terms.head(left).symbol().ok_or(Fault::Inference)?;
        let info = theory.symbol(constructor);
        let builds =
            levels.is_true_constructor(constructor) && info.target == terms.head(ty).symbol();
        let is_full = |side: TermId| {
            (terms[side].head, terms[side].arguments as usize)
                == (terms[left].head, info.takes_type.len())
        };
        require(
            builds && levels.is_large_data(terms, ty) && is_full(left) && is_full(right),
            Fault::Inference,
        )?;
        let (lefts, rights) = (terms.arguments(left)?, terms.arguments(right)?);
        let (left, right) = (*entry(&lefts, place)?, *entry(&rights, place)?);
        let mut rest = info.ty;
        for &argument in &lefts[..place as usize] {
            let (_, codomain) = terms.as_product(rest)?;
            rest = terms.instantiate(codomain, argument)?;
        }
        Ok(Equality { left, right, ty: terms.as_product(rest)?.0, usage: Usage::AtBase })
    }

    /// Whether a small symbol or a small variable of the rule heads a term.
    pub fn is_small(&self, levels: &Levels, term: TermId) -> Result<bool> {
        let terms = &self.theory.terms;
        let Node::Variable(variable) = terms.head(term) else {
            return Ok(terms.head(term).symbol().is_some_and(|head| levels.is_small(head)));
        };
        terms.budget.spend(self.occurrences.len())?;
        let occurrence = self.occurrences.iter().find(|it| it.variable == variable);
        occurrence.map_or(Ok(false), |it| Ok(levels.of(terms, it.ty)? == 0))
    }

    /// Whether an entry may be used at all. One that is `Irrelevant` depends on its redex.
    pub fn may_use(&self, levels: &Levels, Equality { left, ty, usage, .. }: Equality) -> bool {
        let terms = &self.theory.terms;
        let is_universe = terms.head(ty).symbol().is_some_and(|head| levels.is_universe(head));
        let is_neutral = matches!(terms.head(left), Node::Symbol(_) | Node::Variable(_));
        usage != Usage::AtBase || is_neutral && (is_universe || levels.is_large_data(terms, ty))
    }

    pub(super) fn convert_with_universes(
        &mut self,
        levels: &Levels,
        term: TermId,
        reduction: &Reduction,
    ) -> Result<TermId> {
        let Rewrite::Equation(id) = reduction.by else {
            return self.theory.reduce(term, reduction);
        };
        let used = *entry(&self.typed_equations, id)?;
        require(self.may_use(levels, used), Fault::Inference)?;
        let (redex, above) = self.theory.terms.descend(term, &reduction.path)?;
        let applies = match used.usage {
            Usage::Irrelevant => self.is_small(levels, redex)?,
            _ => self.theory.terms.erase(redex)? == self.theory.terms.erase(used.left)?,
        };
        require(applies, Fault::NotARedex)?;
        self.theory.terms.ascend(used.right, &above)
    }
}

/// `\x, t x` has the value of `t`.
fn contract(terms: &mut Terms, term: TermId) -> Result<TermId> {
    let Node::Lambda(_, body) = terms[term].node else { return Err(Fault::Inference.into()) };
    let Node::Apply(function, argument) = terms[body].node else {
        return Err(Fault::Inference.into());
    };
    require(
        terms[argument].node == Node::Bound(0) && terms[function].loose == 0,
        Fault::Inference,
    )?;
    Ok(function)
}
