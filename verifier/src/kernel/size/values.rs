//! The values that a layer gives to the cells of a rule.

use std::ops::Range;

use super::signed::Signs;
use crate::kernel::prelude::*;

/// A theory under one layer. Values can be asked for if the layer's sized types are well formed.
#[derive(Clone, Copy)]
pub struct Valuation<'a, 'l> {
    pub theory: &'a SizedTheory,
    pub layer: &'l Layer,
    pub kind: LayerKind,
    pub sizes: Sizes<'a>,
}

pub fn sized(layer: &Layer, symbol: SymbolId) -> Option<&SizedSymbol> {
    let index = layer.symbols.binary_search_by_key(&symbol, |sized| sized.symbol);
    index.ok().map(|index| &layer.symbols[index])
}

impl SizedTheory {
    pub fn under<'l>(&self, layer: &'l Layer, kind: LayerKind) -> Valuation<'_, 'l> {
        let sizes = Sizes { signs: Signs::of(layer, kind), ..self.sizes() };
        Valuation { theory: self, layer, kind, sizes }
    }
}

impl Valuation<'_, '_> {
    pub(in crate::kernel) fn dimension(self) -> usize {
        self.layer.dimension as usize
    }

    /// The cells of a run of slots.
    pub(in crate::kernel) fn cells(self, first: Slot, slots: usize) -> Range<usize> {
        first as usize * self.dimension()..(first as usize + slots) * self.dimension()
    }

    /// The cells of an instance.
    pub(in crate::kernel) fn cells_of(self, instance: Instance) -> Range<usize> {
        self.cells(instance.base, self.theory.slots(instance.symbol).len())
    }

    pub(super) fn argument_cells(self, symbol: SymbolId) -> usize {
        self.theory.argument_cells(symbol, self.dimension())
    }

    /// The slots of the head's result, if the rule is exempt from keeping below them.
    pub fn waived_slots(self, rule: RuleId) -> Range<Slot> {
        let head = self.theory.rule(rule).head;
        let exempt = sized(self.layer, head).map_or(&[][..], |sized| &sized.exempt);
        let end = exempt.binary_search(&rule).map_or(0, |_| self.theory.slots(head).len());
        self.theory.argument_cells(head, 1) as Slot..end as Slot
    }

    /// The value of each cell of a rule.
    pub fn evaluate(self, rule: RuleId, obligations: &Obligations) -> Result<Vec<Size>> {
        let head = self.theory.rule(rule).head;
        let mut values = self.evaluate_left(head, obligations)?;
        let position = self.theory.symbol(head).rules.partition_point(|&earlier| earlier < rule);
        let right = obligations.right_start as usize * self.dimension()..values.len();
        for (cell, size) in sized(self.layer, head).map_or(&[][..], |head| &head.rules[position]) {
            require(right.contains(&(*cell as usize)), Fault::ChosenSize)?;
            values[*cell as usize] = self.sizes.normalize(size)?;
        }
        for used in &obligations.uses {
            self.fill_use(used, &mut values)?;
        }
        Ok(values)
    }

    /// The values of the left side's cells, with `inf` in the right side's. This computes φ.
    pub fn evaluate_left(self, head: SymbolId, obligations: &Obligations) -> Result<Vec<Size>> {
        let cells = self.cells(0, obligations.slots as usize).end;
        require(Cell::try_from(cells).is_ok(), Fault::Overflow)?;
        self.theory.terms.budget.spend(32 * cells + obligations.uses.len())?;
        let mut values = vec![Size::Infinity; cells];
        let mut bounds = vec![vec![]; cells];
        for &(fresh, slot) in &obligations.fresh {
            for (cell, bounded) in self.cells(fresh, 1).zip(self.cells(slot, 1)) {
                values[cell] = self.variable(cell)?;
                bounds[bounded].push(self.variable(cell)?);
            }
        }
        // Inner patterns first, so that all the bounds of an instance are known when it is reached.
        let patterns = obligations.patterns.iter().rev().map(|it| (it.0, self.cells(it.1, 1)));
        for (instance, bounded) in patterns.chain([(Instance { symbol: head, base: 0 }, 0..0)]) {
            let Some(sized) = sized(self.layer, instance.symbol) else { continue };
            let base = self.cells_of(instance).start;
            let cells = &mut values[self.cells_of(instance)];
            let arguments = &sized.sizes[..self.argument_cells(instance.symbol)];
            for (cell, size) in (base..).zip(arguments) {
                let Some(name) = size.as_variable() else { continue };
                let moved = std::mem::take(&mut bounds[cell]);
                bounds[base + name as usize].extend(moved);
            }
            // Each variable is the greatest of its lower bounds, or unknown if it has none.
            for cell in base..base + arguments.len() {
                let mut lower = std::mem::take(&mut bounds[cell]).into_iter();
                let first = lower.next().map_or_else(|| self.variable(cell), Ok)?;
                cells[cell - base] = lower.try_fold(first, |a, b| self.sizes.max(&a, &b))?;
            }
            self.fill(sized, cells)?;
            for (cell, sigma) in bounded.zip(&sized.sigma) {
                bounds[cell].push(self.sizes.substitute(sigma, |name| entry(cells, name))?);
            }
        }
        Ok(values)
    }

    fn variable(self, cell: usize) -> Result<Size> {
        self.theory.terms.budget.spend(40).map(|()| Size::variable(cell as Cell))
    }

    /// A use has its symbol's result sizes only if every rule that it might reach keeps them.
    pub fn fill_use(self, used: &Use, values: &mut [Size]) -> Result<()> {
        let cells = &mut values[self.cells_of(used.instance)];
        let Some(sized) = sized(self.layer, used.instance.symbol) else {
            cells.fill(Size::Infinity);
            return Ok(());
        };
        self.fill(sized, cells)?;
        let reaches = |&rule: &RuleId| self.theory.may_reach(used.capped, rule);
        if self.sizes.find(&sized.exempt, reaches)?.is_some() {
            cells[self.argument_cells(sized.symbol)..].fill(Size::Infinity);
        }
        Ok(())
    }

    /// Sets every cell of an instance from the cells that name its symbol's variables.
    fn fill(self, sized: &SizedSymbol, cells: &mut [Size]) -> Result<()> {
        for (cell, size) in sized.sizes.iter().enumerate() {
            if size.as_variable() != Some(cell as Cell) {
                cells[cell] = self.sizes.substitute(size, |name| entry(cells, name))?;
            }
        }
        Ok(())
    }
}
