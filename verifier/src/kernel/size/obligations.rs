//! What a rule asks of sizes.

use crate::kernel::prelude::*;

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
    pub(in crate::kernel) fn allocate(&mut self, count: usize) -> Result<Slot> {
        let base = self.slots;
        self.slots = Slot::try_from(base as usize + count).or(Err(Fault::Overflow))?;
        Ok(base)
    }
}
