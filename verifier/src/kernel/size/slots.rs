//! Slots: the places in a symbol's type where sizes may stand.

use std::ops::{Deref, DerefMut};

use sizecert_certs::Polarity::{Invariant, Positive};

use crate::kernel::prelude::*;

/// A theory whose types have a meaning, and slots.
#[derive(Clone, Debug)]
pub struct SizedTheory {
    theory: Theory,
    meaning: Meaning,
    types: Vec<SizedType>,
}

/// A symbol's type with a slot wherever a size may stand.
#[derive(Clone, Debug)]
pub struct SizedType {
    pub ty: TermId,
    pub slots: Vec<SlotInfo>,
}

/// A slot of a symbol's type. They are numbered from left to right, so the result's come last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SlotInfo {
    /// The constant type that bears it.
    pub of: SymbolId,
    /// The argument that it stands in, or none in the final result.
    pub argument: Option<u32>,
    /// Its polarity in that argument's type. In the result it is always positive.
    pub positive: bool,
    /// Whether it is the size of that argument itself, and not of something in its type.
    pub direct: bool,
}

impl Deref for SizedTheory {
    type Target = Theory;
    fn deref(&self) -> &Theory {
        &self.theory
    }
}

impl DerefMut for SizedTheory {
    fn deref_mut(&mut self) -> &mut Theory {
        &mut self.theory
    }
}

impl SizedTheory {
    pub fn new(mut theory: Theory, meaning: Meaning) -> Result<SizedTheory> {
        let plain = Vec::from_iter(theory.symbols.iter().map(|symbol| symbol.ty));
        let depended_on = each(Location::Symbol, &plain, |_, &ty| theory.depended_on(ty))?;
        let mut placer =
            Placer { theory: &mut theory, meaning: &meaning, depended_on, slots: vec![] };
        let types = each(Location::Symbol, plain, |symbol, _| placer.sized_type(symbol))?;
        Ok(SizedTheory { theory, meaning, types })
    }

    pub fn into_theory(self) -> Theory {
        self.theory
    }

    pub fn meaning(&self) -> &Meaning {
        &self.meaning
    }

    pub fn sized_type(&self, symbol: SymbolId) -> &SizedType {
        &self.types[symbol as usize]
    }

    pub fn slots(&self, symbol: SymbolId) -> &[SlotInfo] {
        &self.sized_type(symbol).slots
    }

    /// How many cells a symbol's arguments have. The result's come after them.
    pub fn argument_cells(&self, symbol: SymbolId, dimension: usize) -> usize {
        self.slots(symbol).partition_point(|slot| slot.argument.is_some()) * dimension
    }

    pub fn sizes(&self) -> Sizes<'_> {
        Sizes::new(&self.terms.budget)
    }

    pub(in crate::kernel) fn phases(&mut self) -> (&mut Theory, &Meaning, &[SizedType]) {
        (&mut self.theory, &self.meaning, &self.types)
    }
}

impl Theory {
    /// For each argument, whether there are type-level rules and the rest of the type mentions it.
    fn depended_on(&mut self, mut rest: TermId) -> Result<Vec<bool>> {
        self.terms.budget.next_item();
        let mut found = vec![];
        while let Node::Product(_, codomain) = self.terms[rest].node {
            found.push(self.type_level_rules && self.terms.uses_binder(codomain)?);
            rest = codomain;
        }
        Ok(found)
    }
}

/// The one polarity at which slots may stand, if there is such a limit.
type Only = Option<Polarity>;

struct Placer<'a> {
    theory: &'a mut Theory,
    meaning: &'a Meaning,
    /// For each symbol.
    depended_on: Vec<Vec<bool>>,
    /// Those of the symbol at hand.
    slots: Vec<SlotInfo>,
}

impl Placer<'_> {
    /// Gives a slot to each constant type that is positive or negative in an argument, or positive
    /// in the result. Kinds get none, and neither does the kind of a constant type.
    fn sized_type(&mut self, symbol: SymbolId) -> Result<SizedType> {
        self.theory.terms.budget.next_item();
        let (mut domains, result) = self.theory.terms.telescope(self.theory.symbol(symbol).ty)?;
        for (argument, domain) in domains.iter_mut().enumerate() {
            let only = match self.theory.symbol(symbol).is_constant_type() {
                true => Some(Invariant),
                false => self.depended_on[symbol as usize][argument].then_some(Positive),
            };
            *domain = self.place(*domain, Some(argument as u32), only)?;
        }
        let mut ty = self.place(result, None, Some(Positive))?;
        for domain in domains.into_iter().rev() {
            ty = self.theory.terms.make(Node::Product(domain, ty))?;
        }
        Ok(SizedType { ty, slots: std::mem::take(&mut self.slots) })
    }

    /// Places slots from left to right.
    ///
    /// The signature is checked with no sizes. With type-level rules a type has a meaning only if
    /// the objects in it are computable, so a size may shrink the type of a variable that they use
    /// but not widen it, and may not change a type parameter that later parameters depend on.
    fn place(&mut self, ty: TermId, argument: Option<u32>, only: Only) -> Result<TermId> {
        let Placer { theory, meaning, depended_on, slots } = self;
        let (terms, theory) = theory.parts();
        let before = slots.len();
        // With universes, only the data at the head of the final codomain has a slot.
        let levels = meaning.levels();
        let by_levels = levels.is_some();
        let is_data = |of| levels.map_or(theory.symbol(of).is_constant_type(), |it| it.is_data(of));
        let visit = |terms: &mut Terms, term: TermId, (polarity, only): (_, Only)| {
            let fits = |polarity| only.is_none_or(|only| only == polarity);
            let [left, right] = terms.below(&meaning.polarities, term, polarity);
            let node = terms[term].node;
            Ok(match node {
                _ if terms[term].is_kind || polarity == Invariant => Visit::Done(term),
                Node::Product(..) if by_levels => Visit::Enter((Invariant, only), (right, only)),
                Node::Lambda(..) if by_levels => Visit::Done(term),
                Node::Symbol(of) if is_data(of) && fits(polarity) => {
                    let slot = Slot::try_from(slots.len()).or(Err(Fault::Overflow))?;
                    let direct = terms[ty].head == term && slots.len() == before;
                    slots.push(SlotInfo { of, argument, positive: polarity == Positive, direct });
                    Visit::Done(terms.make(Node::Sized(of, slot))?)
                }
                Node::Product(_, body) if theory.type_level_rules && terms.uses_binder(body)? => {
                    let domain = if fits(left) { left } else { Invariant };
                    Visit::Enter((domain, Some(left)), (right, only))
                }
                Node::Apply(function, _) => {
                    let head = terms.head_symbol(term).map(|id| &depended_on[id as usize]);
                    let fixed = head.and_then(|head| head.get(terms[function].arguments as usize));
                    let right = if fixed == Some(&true) { Invariant } else { right };
                    Visit::Enter((left, only), (right, only))
                }
                _ => Visit::Enter((left, only), (right, only)),
            })
        };
        terms.fold(Walk::EachOccurrence, (ty, (Positive, only)), visit, Terms::rejoin)
    }
}
