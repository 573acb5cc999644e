//! Slots: the places in a symbol's type where sizes may stand.

use std::ops::{Deref, DerefMut};

use sizecert_certs::{Polarity, SymbolId, TermId};

use super::Sizes;
use crate::kernel::meaning::Meaning;
use crate::kernel::reject::{Fault, Location, Result, at};
use crate::kernel::term::{Node, Slot, Terms, Theory, Visit, Walk, below};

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
    pub fn new(theory: Theory, meaning: Meaning) -> Result<SizedTheory> {
        let mut sized = SizedTheory { theory, meaning, types: vec![] };
        let symbols = 0..sized.symbols.len() as SymbolId;
        let depended_on = symbols.clone().map(|symbol| sized.depended_on(symbol));
        let depended_on = depended_on.collect::<Result<Vec<_>>>()?;
        for symbol in symbols {
            sized.terms.budget.next_item();
            let placed = at(Location::Symbol(symbol), sized.place_slots(symbol, &depended_on))?;
            sized.types.push(placed);
        }
        sized.check_negative_ranks()?;
        Ok(sized)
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

    /// For each argument, whether there are type-level rules and the rest of the type mentions it.
    fn depended_on(&mut self, symbol: SymbolId) -> Result<Vec<bool>> {
        self.terms.budget.next_item();
        let mut rest = self.symbol(symbol).ty;
        let mut found = vec![];
        while let Node::Product(_, codomain) = self.terms[rest].node {
            found.push(self.type_level_rules && self.terms.uses_binder(codomain)?);
            rest = codomain;
        }
        Ok(found)
    }

    /// Gives a slot to each constant type that is positive or negative in an argument, or positive
    /// in the result. Kinds get none, and neither does the kind of a constant type.
    fn place_slots(&mut self, symbol: SymbolId, depended_on: &[Vec<bool>]) -> Result<SizedType> {
        let (mut domains, result) = self.terms.telescope(self.symbol(symbol).ty)?;
        let mut slots = vec![];
        for (argument, domain) in domains.iter_mut().enumerate() {
            let only = match self.symbol(symbol).is_constant_type() {
                true => Some(Polarity::Invariant),
                false => depended_on[symbol as usize][argument].then_some(Polarity::Positive),
            };
            *domain =
                self.place_in(*domain, Some(argument as u32), only, depended_on, &mut slots)?;
        }
        let mut ty =
            self.place_in(result, None, Some(Polarity::Positive), depended_on, &mut slots)?;
        for domain in domains.into_iter().rev() {
            ty = self.terms.make(Node::Product(domain, ty))?;
        }
        Ok(SizedType { ty, slots })
    }

    /// Places slots from left to right, and if `only` is given, at that polarity alone.
    ///
    /// The signature is checked with no sizes. With type-level rules a type has a meaning only if
    /// the objects in it are computable, so a size may shrink the type of a variable that they use
    /// but not widen it, and may not change a type parameter that later parameters depend on.
    fn place_in(
        &mut self,
        part: TermId,
        argument: Option<u32>,
        only: Option<Polarity>,
        depended_on: &[Vec<bool>],
        slots: &mut Vec<SlotInfo>,
    ) -> Result<TermId> {
        let before = slots.len();
        let levels = self.meaning.levels();
        let (terms, theory) = self.theory.parts();
        let visit = |terms: &mut Terms, term: TermId, (polarity, only): (_, Option<_>)| {
            let fits = |polarity| only.is_none_or(|only| only == polarity);
            let (left, right) = below(terms, self.meaning.polarities(), term, polarity);
            let node = terms[term].node;
            Ok(match node {
                _ if terms[term].is_kind || polarity == Polarity::Invariant => Visit::Done(term),
                // With universes, only the data at the head of the final codomain has a slot.
                Node::Product(..) if levels.is_some() => {
                    Visit::Enter((Polarity::Invariant, only), (right, only))
                }
                Node::Lambda(..) if levels.is_some() => Visit::Done(term),
                Node::Symbol(of) if levels.is_some_and(|levels| !levels.is_data(of)) => {
                    Visit::Done(term)
                }
                Node::Symbol(of) if theory.symbol(of).is_constant_type() && fits(polarity) => {
                    let slot = Slot::try_from(slots.len()).or(Err(Fault::Overflow))?;
                    let positive = polarity == Polarity::Positive;
                    let direct = terms[part].head == term && slots.len() == before;
                    slots.push(SlotInfo { of, argument, positive, direct });
                    Visit::Done(terms.make(Node::Sized(of, slot))?)
                }
                Node::Product(_, body) if theory.type_level_rules && terms.uses_binder(body)? => {
                    let domain = if fits(left) { left } else { Polarity::Invariant };
                    Visit::Enter((domain, Some(left)), (right, only))
                }
                Node::Apply(function, _) => {
                    let head = terms.head(term).symbol().map(|id| &depended_on[id as usize]);
                    let position = terms[function].arguments as usize;
                    let fixed = head.and_then(|head| head.get(position)) == Some(&true);
                    let right = if fixed { Polarity::Invariant } else { right };
                    Visit::Enter((left, only), (right, only))
                }
                _ => Visit::Enter((left, only), (right, only)),
            })
        };
        terms.fold(Walk::EachOccurrence, (part, (Polarity::Positive, only)), visit, Terms::rejoin)
    }
}
