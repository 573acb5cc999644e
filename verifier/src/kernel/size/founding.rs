//! Negative occurrences. A rank that has one is defined by induction on its size in one founding
//! layer, where a negative occurrence refers to a stage that is finished.

use crate::kernel::prelude::*;

impl Valuation<'_, '_> {
    /// Whether this layer gives the stage of a slot in an accessible argument of a constructor.
    pub(super) fn founds(self, constructor: SymbolId, slot: SlotInfo) -> bool {
        let meaning = self.theory.meaning();
        let target = self.theory.symbol(constructor).target;
        self.kind == LayerKind::Founding
            && target.is_some_and(|target| meaning.rank(target) == meaning.rank(slot.of))
    }

    /// Each such slot holds a variable that is at most Σ, and strictly below it if it is negative.
    /// Every symbol is listed, so that no rule takes a negative slot for `inf`.
    pub(super) fn check_founding(self) -> Result<()> {
        let is_whole = self.layer.symbols.len() == self.theory.symbols.len();
        let is_simple = self.layer.dimension == 1 && !subtracts(self.layer);
        require(is_whole && is_simple, Fault::NotFounded)?;
        for (symbol, _, accessible) in self.theory.meaning().founded(self.theory) {
            let sized = &self.layer.symbols[symbol as usize];
            let sigma = self.sizes.normalize(&sized.sigma[0])?;
            for (&slot, size) in self.theory.slots(symbol).iter().zip(&sized.sizes) {
                let is_accessible = slot.argument.is_some_and(|it| accessible[it as usize]);
                if is_accessible && self.founds(symbol, slot) {
                    let least = self.sizes.add(size, &Size::number((!slot.positive).into()))?;
                    let is_bounded = self.sizes.require_at_most(&least, &sigma, Fault::NotFounded);
                    at(Location::Symbol(symbol), is_bounded)?;
                }
            }
        }
        Ok(())
    }
}
