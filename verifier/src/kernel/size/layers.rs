//! A layer holds if its sized types are well formed, and every rule of every listed symbol keeps them.

use crate::kernel::prelude::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum LayerKind {
    Plain,
    /// With this many falling components, which come last.
    Signed(u32),
    Founding,
}

impl LayerKind {
    pub fn of_each(layers: &[Layer], more: &Extensions) -> Result<Vec<LayerKind>> {
        let mut kinds = vec![LayerKind::Plain; layers.len()];
        let signed = more.signed.iter().map(|&(id, falling)| (id, LayerKind::Signed(falling)));
        for (id, kind) in signed.chain(more.founding.map(|id| (id, LayerKind::Founding))) {
            require(*entry(&kinds, id)? == LayerKind::Plain, Fault::Combination)?;
            kinds[id as usize] = kind;
        }
        Ok(kinds)
    }
}

/// A layer that holds.
pub struct CheckedLayer<'l> {
    pub layer: &'l Layer,
    pub kind: LayerKind,
    /// For each rule of a listed symbol that has a call, the values of its head's and its calls' cells.
    pub values: BTreeMap<RuleId, Vec<Size>>,
    /// So that only the check can make one.
    _private: (),
}

impl<'l> Valuation<'_, 'l> {
    /// A rule whose head the layer omits needs no check: with every size `inf`, all inequalities hold.
    pub fn check(self, obligations: &[Obligations]) -> Result<CheckedLayer<'l>> {
        let Layer { dimension, symbols } = self.layer;
        require(*dimension > 0, Fault::Dimension)?;
        require(symbols.is_sorted_by(|a, b| a.symbol < b.symbol), Fault::Unsorted)?;
        for sized in symbols {
            self.theory.terms.budget.next_item();
            entry(&self.theory.symbols, sized.symbol)?;
            at(Location::Symbol(sized.symbol), self.check_sized_type(sized))?;
        }
        if self.kind == LayerKind::Founding {
            self.check_founding()?;
        }
        let goes_down = self.sizes.signs.is_some() || subtracts(self.layer);
        require(!goes_down || self.is_finite(), Fault::Difference)?;
        for (sized, signs) in symbols.iter().filter_map(|it| Some(it).zip(self.sizes.signs)) {
            at(Location::Symbol(sized.symbol), self.check_signs(signs, sized))?;
        }
        if let Some(levels) = self.theory.meaning().levels() {
            let plain = symbols.iter().all(|sized| levels.allows(sized)) && !subtracts(self.layer);
            require(plain, Fault::UniverseSize)?;
        }
        let mut values = BTreeMap::new();
        for &rule in symbols.iter().flat_map(|sized| &self.theory.symbol(sized.symbol).rules) {
            self.theory.terms.budget.next_item();
            let obligations = &obligations[rule as usize];
            let all = at(Location::Rule(rule), self.check_inequalities(rule, obligations))?;
            values.extend(self.measurable(rule, obligations, all).map(|kept| (rule, kept)));
        }
        Ok(CheckedLayer { layer: self.layer, kind: self.kind, values, _private: () })
    }

    /// The values that a measure may read, with `inf` for the others.
    fn measurable(self, rule: RuleId, of: &Obligations, mut all: Vec<Size>) -> Option<Vec<Size>> {
        let is_call = |it: &Instance| !self.theory.symbol(it.symbol).rules.is_empty();
        let calls = of.uses.iter().map(|used| used.instance).filter(is_call);
        let mut kept = vec![Size::Infinity; self.cells_of(calls.clone().next_back()?).end];
        for instance in calls.chain([Instance { symbol: self.theory.rule(rule).head, base: 0 }]) {
            kept[self.cells_of(instance)].swap_with_slice(&mut all[self.cells_of(instance)]);
        }
        Some(kept)
    }

    /// A limit ordinal has no predecessor. If each size variable measures an argument itself, never
    /// the values of a function, then every term has a finite size, and subtraction is safe.
    fn is_finite(self) -> bool {
        self.layer.symbols.iter().all(|sized| {
            let slots = self.theory.slots(sized.symbol).iter();
            let cells = slots.zip(sized.sizes.chunks(self.dimension()));
            let inner = cells.filter(|(slot, _)| slot.argument.is_some() && !slot.direct);
            inner.flat_map(|(_, sizes)| sizes).all(|size| *size == Size::Infinity)
        })
    }

    /// Each variable is named by a cell of an argument that holds it.
    pub(in crate::kernel) fn check_scope(self, size: &Size, sized: &SizedSymbol) -> Result<()> {
        let arguments = &sized.sizes[..self.argument_cells(sized.symbol)];
        let is_named = |cell| entry(arguments, cell).is_ok_and(|it| it.as_variable() == Some(cell));
        require(size.variables().all(is_named), Fault::SizeScope)
    }

    pub fn check_sized_type(self, sized: &SizedSymbol) -> Result<()> {
        let rules = &self.theory.symbol(sized.symbol).rules;
        let slots = self.theory.slots(sized.symbol);
        let accessible = self.theory.meaning().accessible(sized.symbol);
        let components = if accessible.is_some() { self.dimension() } else { 0 };
        require(sized.sizes.len() == slots.len() * self.dimension(), Fault::Count)?;
        require(sized.sigma.len() == components, Fault::Count)?;
        require(sized.rules.len() == rules.len(), Fault::Count)?;
        require(sized.exempt.is_sorted_by(|a, b| a < b), Fault::Unsorted)?;
        let is_own = |rule| rules.binary_search(rule).is_ok();
        require(sized.exempt.iter().all(is_own), Fault::Reference)?;
        for (cell, size) in sized.sizes.iter().enumerate() {
            self.check_scope(size, sized)?;
            let slot = slots[cell / self.dimension()];
            if let Some(argument) = slot.argument.filter(|_| *size != Size::Infinity) {
                require(size.as_variable().is_some(), Fault::ArgumentSize)?;
                let is_accessible = accessible.is_some_and(|flags| flags[argument as usize]);
                let allowed = slot.positive || !is_accessible || self.founds(sized.symbol, slot);
                require(allowed, Fault::NegativeSize)?;
            }
        }
        let result = &sized.sizes[self.argument_cells(sized.symbol)..];
        for (sigma, result) in sized.sigma.iter().zip(result) {
            self.check_scope(sigma, sized)?;
            require(*sigma != Size::Infinity, Fault::InfiniteSize)?;
            let (sigma, result) = (self.sizes.normalize(sigma)?, self.sizes.normalize(result)?);
            self.sizes.require_at_most(&sigma, &result, Fault::BelowSigma)?;
        }
        Ok(())
    }

    /// Gives the values of the rule's cells.
    fn check_inequalities(self, rule: RuleId, obligations: &Obligations) -> Result<Vec<Size>> {
        let values = self.evaluate(rule, obligations)?;
        let waived = self.waived_slots(rule);
        let budget = &self.theory.terms.budget;
        budget.spend(obligations.inequalities.len())?;
        let kept = obligations.inequalities.iter().filter(|(_, upper)| !waived.contains(upper));
        for &(lower, upper) in kept {
            budget.spend(self.dimension())?;
            for component in 0..self.dimension() {
                let value = |slot| &values[self.cells(slot, 1).start + component];
                let lower = lower.map_or(&Size::Infinity, value);
                self.sizes.require_at_most(lower, value(upper), Fault::SizeOrder)?;
            }
        }
        Ok(values)
    }
}

/// Every size that a layer writes for a symbol.
pub fn written(sized: &SizedSymbol) -> impl Iterator<Item = &Size> {
    let chosen = sized.rules.iter().flatten().map(|(_, size)| size);
    sized.sizes.iter().chain(&sized.sigma).chain(chosen)
}

pub fn subtracts(layer: &Layer) -> bool {
    layer.symbols.iter().flat_map(written).any(|size| matches!(size, Size::Minus(..)))
}
