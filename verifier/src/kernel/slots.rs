//! Slots: the places where sizes may stand. A derivation is checked once, with slots for sizes.
//! What it then asks of the sizes are its obligations, and each layer must meet them.

use sizecert_certs::{Polarity, StepId, SymbolId, TermId};

use super::reject::{Fault, Result};
use super::statement::Kernel;
use super::terms::{Node, Slot};

/// A slot of a symbol's type. They are numbered from left to right, so the result's come last.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct SlotInfo {
    /// The constant type that bears it.
    pub of: SymbolId,
    /// The argument that it stands in, or none in the final result.
    pub argument: Option<u32>,
    /// Its polarity in that argument's type. In the result it is always positive.
    pub positive: bool,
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
        let (domains, result) = self.terms.telescope(self.symbol(symbol).ty)?;
        let (mut slots, mut parts) = (vec![], vec![]);
        let sized = !self.symbol(symbol).is_constant_type();
        for (part, argument) in domains.into_iter().zip((0..).map(Some)).chain([(result, None)]) {
            parts.push(self.map_constant_types(part, |node, polarity| {
                let positive = polarity == Polarity::Positive;
                let allowed = positive || polarity == Polarity::Negative && argument.is_some();
                let Some(of) = node.symbol().filter(|_| sized && allowed) else { return Ok(node) };
                slots.push(SlotInfo { of, argument, positive });
                Ok(Node::Sized(of, Slot::try_from(slots.len() - 1).or(Err(Fault::Overflow))?))
            })?);
        }
        let mut ty = parts.pop().unwrap_or(result);
        for domain in parts.into_iter().rev() {
            ty = self.terms.make(Node::Product(domain, ty))?;
        }
        let info = &mut self.symbols[symbol as usize];
        (info.sized_type, info.slots) = (ty, slots);
        Ok(())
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
