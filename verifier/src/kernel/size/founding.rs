//! Negative occurrences. A rank that has one is defined by induction on its size in one founding
//! layer, where a negative occurrence refers to a stage that is finished.

use crate::kernel::prelude::*;

impl SizedTheory {
    /// The constructors of the ranks that have a negative occurrence, each with its rank.
    fn founded_constructors(&self) -> Vec<(SymbolId, u32, Vec<bool>)> {
        let meaning = self.meaning();
        let rank = |constructor| self.symbol(constructor).target.map(|target| meaning.rank(target));
        let ranks: BTreeSet<_> = meaning.negative().iter().filter_map(|it| rank(it.0)).collect();
        let all = meaning.constructors(self).into_iter();
        let all = all.map(|(symbol, target, flags)| (symbol, meaning.rank(target), flags.to_vec()));
        all.filter(|(_, rank, _)| ranks.contains(rank)).collect()
    }

    /// In their accessible arguments, each occurrence of that rank has a slot.
    pub(super) fn check_negative_ranks(&mut self) -> Result<()> {
        for (symbol, rank, accessible) in self.founded_constructors() {
            let (domains, _) = self.terms.telescope(self.sized_type(symbol).ty)?;
            let (theory, meaning, _) = self.phases();
            let (terms, theory) = theory.parts();
            let has_no_slot = |terms: &Terms, term: TermId| match terms[term].node {
                Node::Symbol(other) => theory.symbol(other).is_type && meaning.rank(other) == rank,
                _ => false,
            };
            for (domain, _) in domains.into_iter().zip(accessible).filter(|(_, flag)| *flag) {
                let missed = terms.any(domain, has_no_slot)?;
                at(Location::Symbol(symbol), require(!missed, Fault::NotFounded))?;
            }
        }
        Ok(())
    }
}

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
        for (symbol, _, accessible) in self.theory.founded_constructors() {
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
