//! The constraints of a founding layer.

use std::collections::BTreeSet;

use sizecert_certs::{Cell, RuleId, SymbolId};
use sizecert_verifier::workbench::{SizedTheory, SlotInfo};

use super::encode::Encoder;

/// Whether the slot gives a stage: it is in an accessible argument of a constructor, and of that
/// constructor's own rank, which has a negative occurrence.
pub(super) fn gives_stage(kernel: &SizedTheory, constructor: SymbolId, slot: &SlotInfo) -> bool {
    let meaning = kernel.meaning();
    let rank = |symbol| kernel.symbol(symbol).target.map(|target| meaning.rank(target));
    let flags = meaning.accessible(constructor).zip(slot.argument);
    flags.is_some_and(|(flags, argument)| flags[argument as usize])
        && rank(constructor) == Some(meaning.rank(slot.of))
        && meaning.negative.iter().any(|&(other, _)| rank(other) == rank(constructor))
}

impl Encoder<'_> {
    /// A stage is at most its constructor's size, and strictly below it at a negative occurrence.
    pub(super) fn order_stages(&mut self, symbol: SymbolId) {
        let kernel = self.query.system.kernel;
        let slots = kernel.slots(symbol).iter().enumerate();
        for (index, slot) in slots.filter(|(_, slot)| gives_stage(kernel, symbol, slot)) {
            let sigma = self.sigma(symbol);
            for (literal, variable) in self.template(symbol).holds[index].clone() {
                let stage = self.algebra.variable(variable as Cell);
                self.algebra.require_below(literal, &stage, !slot.positive, &sigma[0]);
            }
        }
    }

    /// A function that a pattern gives is applied only to data of its stage.
    pub(super) fn keep_stages(&mut self, rule: RuleId) {
        let system = self.query.system;
        let obligations = &system.obligations[rule as usize];
        let bounded: BTreeSet<_> = obligations.inequalities.iter().map(|pair| pair.1).collect();
        for &(pattern, _) in &obligations.patterns {
            for (index, slot) in (0..).zip(system.kernel.slots(pattern.symbol)) {
                if bounded.contains(&(pattern.base + index))
                    && gives_stage(system.kernel, pattern.symbol, slot)
                {
                    self.template(system.head(rule));
                    self.keep(rule, pattern, index);
                }
            }
        }
    }
}
