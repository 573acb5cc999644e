//! Slots: the places where sizes may stand. A derivation is checked once, with slots for sizes.
//! What it then asks of the sizes are its obligations, and each layer must meet them.

use sizecert_certs::{Polarity, StepId, SymbolId, TermId};

use super::positions::below;
use super::reject::{Fault, Result};
use super::statement::Kernel;
use super::substitution::{Visit, Walk};
use super::terms::{Node, Slot, Terms};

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

/// A copy of a symbol's type in a rule. Its slot `i` is the rule's slot `base + i`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Instance {
    pub symbol: SymbolId,
    pub base: Slot,
}

/// A (symb) step on anything but a constant type.
#[derive(Clone, Copy, Debug)]
pub struct Use {
    pub step: StepId,
    pub instance: Instance,
    /// The symbol with the arguments that the step gives it.
    pub term: TermId,
    /// The symbol with as much of those arguments as is known never to change.
    pub capped: TermId,
}

/// All that a rule asks of sizes. The head's instance has base 0.
#[derive(Clone, Debug, Default)]
pub struct Obligations {
    pub slots: Slot,
    /// The slots from here on belong to the right side.
    pub right_start: Slot,
    /// Constructor patterns, outermost first, each with the slot that its Σ bounds from below.
    pub patterns: Vec<(Instance, Slot)>,
    /// The fresh size variables of the rule's variables, each with the slot that it bounds.
    pub fresh: Vec<(Slot, Slot)>,
    /// In the order of their steps.
    pub uses: Vec<Use>,
    /// Pairs `lower ≤ upper`, where none stands for `inf`.
    pub inequalities: Vec<(Option<Slot>, Slot)>,
}

impl Obligations {
    pub(super) fn allocate(&mut self, count: usize) -> Result<Slot> {
        let base = self.slots;
        self.slots = Slot::try_from(base as usize + count).or(Err(Fault::Overflow))?;
        Ok(base)
    }
}

impl Kernel {
    /// Gives a slot to each constant type that is positive or negative in an argument, or positive
    /// in the result. Kinds get none, and neither does the kind of a constant type.
    pub(super) fn place_slots(&mut self, symbol: SymbolId) -> Result<()> {
        let (mut rest, mut slots) = (self.symbol(symbol).ty, vec![]);
        let (mut domains, mut depended_on) = (vec![], vec![]);
        while let Node::Product(domain, codomain) = self.terms[rest].node {
            let dependent = self.type_level_rules && self.terms.uses_binder(codomain)?;
            let only = match self.symbol(symbol).is_constant_type() {
                true => Some(Polarity::Invariant),
                false => dependent.then_some(Polarity::Positive),
            };
            domains.push(self.place_in(domain, Some(domains.len() as u32), only, &mut slots)?);
            depended_on.push(dependent);
            rest = codomain;
        }
        let mut ty = self.place_in(rest, None, Some(Polarity::Positive), &mut slots)?;
        for domain in domains.into_iter().rev() {
            ty = self.terms.make(Node::Product(domain, ty))?;
        }
        let info = &mut self.symbols[symbol as usize];
        (info.sized_type, info.slots, info.depended_on) = (ty, slots, depended_on);
        Ok(())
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
        slots: &mut Vec<SlotInfo>,
    ) -> Result<TermId> {
        let before = slots.len();
        let visit = |terms: &mut Terms, term: TermId, (polarity, only): (_, Option<_>)| {
            let fits = |polarity| only.is_none_or(|only| only == polarity);
            let (left, right) = below(terms, &self.symbols, term, polarity);
            let info = |symbol| &self.symbols[symbol as usize];
            let node = terms[term].node;
            Ok(match node {
                _ if terms[term].is_kind || polarity == Polarity::Invariant => Visit::Done(term),
                Node::Symbol(of) if info(of).is_constant_type() && fits(polarity) => {
                    let slot = Slot::try_from(slots.len()).or(Err(Fault::Overflow))?;
                    let positive = polarity == Polarity::Positive;
                    let direct = terms[part].head == term && slots.len() == before;
                    slots.push(SlotInfo { of, argument, positive, direct });
                    Visit::Done(terms.make(Node::Sized(of, slot))?)
                }
                Node::Product(_, body) if self.type_level_rules && terms.uses_binder(body)? => {
                    let domain = if fits(left) { left } else { Polarity::Invariant };
                    Visit::Enter((domain, Some(left)), (right, only))
                }
                Node::Apply(function, _) => {
                    let (head, position) = (terms.head(term).symbol(), terms[function].arguments);
                    let fixed = head.and_then(|head| info(head).depended_on.get(position as usize));
                    let right = if fixed == Some(&true) { Polarity::Invariant } else { right };
                    Visit::Enter((left, only), (right, only))
                }
                _ => Visit::Enter((left, only), (right, only)),
            })
        };
        let start = (part, (Polarity::Positive, only));
        self.terms.fold(Walk::EachOccurrence, start, visit, Terms::rejoin)
    }

    /// A new copy of a symbol's sized type.
    pub(super) fn instance(
        &mut self,
        symbol: SymbolId,
        obligations: &mut Obligations,
    ) -> Result<(Instance, TermId)> {
        let base = obligations.allocate(self.symbol(symbol).slots.len())?;
        let ty = self.terms.map(self.symbol(symbol).sized_type, |terms, term, _| {
            match terms[term].node {
                _ if !terms[term].has_slot => Ok(Some(term)),
                Node::Sized(of, slot) => terms.make(Node::Sized(of, base + slot)).map(Some),
                _ => Ok(None),
            }
        })?;
        Ok((Instance { symbol, base }, ty))
    }
}
