//! Layers: values for the slots, under which every rule of every listed symbol keeps its sized type.

use std::ops::Range;

use sizecert_certs::{Cell, Layer, RuleId, Size, SizedSymbol, SymbolId};

use super::reject::{Fault, Location, Result, at, entry, require};
use super::sizes::Sizes;
use super::slots::{Instance, Obligations, Use};
use super::statement::Kernel;
use super::terms::Slot;

pub fn sized(layer: &Layer, symbol: SymbolId) -> Option<&SizedSymbol> {
    let index = layer.symbols.binary_search_by_key(&symbol, |sized| sized.symbol);
    index.ok().map(|index| &layer.symbols[index])
}

impl Kernel {
    pub fn sizes(&self) -> Sizes<'_> {
        Sizes(&self.terms.budget)
    }

    /// To be called before the rules are checked. Without it, every use reaches every rule.
    pub fn note_exemptions(&mut self, layers: &[Layer]) {
        for sized in layers.iter().flat_map(|layer| &layer.symbols) {
            if let Some(info) = self.symbols.get_mut(sized.symbol as usize) {
                info.has_exemptions |= !sized.exempt.is_empty();
            }
        }
    }

    /// A rule whose head the layer omits needs no check: with every size `inf`, all inequalities hold.
    pub fn check_layer(&self, layer: &Layer, obligations: &[Obligations]) -> Result<()> {
        require(layer.dimension > 0, Fault::Dimension)?;
        require(layer.symbols.is_sorted_by(|a, b| a.symbol < b.symbol), Fault::Unsorted)?;
        for sized in &layer.symbols {
            entry(&self.symbols, sized.symbol)?;
            at(
                Location::Symbol(sized.symbol),
                self.check_sized_type(sized, layer.dimension as usize),
            )?;
        }
        self.check_differences(layer)?;
        for &rule in layer.symbols.iter().flat_map(|sized| &self.symbol(sized.symbol).rules) {
            at(
                Location::Rule(rule),
                self.check_inequalities(layer, rule, &obligations[rule as usize]),
            )?;
        }
        Ok(())
    }

    /// A limit ordinal has no predecessor. If each size variable measures an argument itself, never
    /// the values of a function, then every term has a finite size, and subtraction is safe.
    fn check_differences(&self, layer: &Layer) -> Result<()> {
        let subtracts = |sized: &SizedSymbol| {
            let chosen = sized.rules.iter().flatten().map(|(_, size)| size);
            sized
                .sizes
                .iter()
                .chain(&sized.sigma)
                .chain(chosen)
                .any(|size| matches!(size, Size::Minus(..)))
        };
        let is_finite = |sized: &SizedSymbol| {
            let mut slots = self
                .symbol(sized.symbol)
                .slots
                .iter()
                .zip(sized.sizes.chunks(layer.dimension as usize));
            slots.all(|(slot, cells)| {
                slot.direct
                    || slot.argument.is_none()
                    || cells.iter().all(|size| *size == Size::Infinity)
            })
        };
        require(
            !layer.symbols.iter().any(subtracts) || layer.symbols.iter().all(is_finite),
            Fault::Difference,
        )
    }

    /// How many cells a symbol's arguments have. The result's come after them.
    pub fn argument_cells(&self, symbol: SymbolId, dimension: usize) -> usize {
        self.symbol(symbol).slots.partition_point(|slot| slot.argument.is_some()) * dimension
    }

    /// Each variable is named by a cell of an argument that holds it.
    pub(super) fn check_scope(
        &self,
        size: &Size,
        sized: &SizedSymbol,
        dimension: usize,
    ) -> Result<()> {
        let cells = self.argument_cells(sized.symbol, dimension);
        let named = |cell: Cell| {
            (cell as usize) < cells && sized.sizes[cell as usize].as_variable() == Some(cell)
        };
        require(size.variables().all(named), Fault::SizeScope)
    }

    pub fn check_sized_type(&self, sized: &SizedSymbol, dimension: usize) -> Result<()> {
        let info = self.symbol(sized.symbol);
        let components = if info.accessible.is_some() { dimension } else { 0 };
        require(sized.sizes.len() == info.slots.len() * dimension, Fault::Count)?;
        require(
            sized.sigma.len() == components && sized.rules.len() == info.rules.len(),
            Fault::Count,
        )?;
        require(sized.exempt.is_sorted_by(|a, b| a < b), Fault::Unsorted)?;
        require(
            sized.exempt.iter().all(|rule| info.rules.binary_search(rule).is_ok()),
            Fault::Reference,
        )?;
        for (cell, size) in sized.sizes.iter().enumerate() {
            self.check_scope(size, sized, dimension)?;
            let slot = info.slots[cell / dimension];
            if let Some(argument) = slot.argument.filter(|_| *size != Size::Infinity) {
                require(size.as_variable().is_some(), Fault::ArgumentSize)?;
                let accessible =
                    info.accessible.as_ref().is_some_and(|flags| flags[argument as usize]);
                require(slot.positive || !accessible, Fault::NegativeSize)?;
            }
        }
        let (sizes, result) =
            (self.sizes(), &sized.sizes[self.argument_cells(sized.symbol, dimension)..]);
        for (sigma, result) in sized.sigma.iter().zip(result) {
            self.check_scope(sigma, sized, dimension)?;
            require(*sigma != Size::Infinity, Fault::InfiniteSize)?;
            require(
                sizes.at_most(&sizes.normalize(sigma)?, &sizes.normalize(result)?)?,
                Fault::BelowSigma,
            )?;
        }
        Ok(())
    }

    /// The slots of the head's result, if the rule is exempt from keeping below them.
    pub fn waived_slots(&self, layer: &Layer, rule: RuleId) -> Range<Slot> {
        let head = self.rules[rule as usize].head;
        let is_exempt =
            sized(layer, head).is_some_and(|sized| sized.exempt.binary_search(&rule).is_ok());
        let end = if is_exempt { self.symbol(head).slots.len() } else { 0 };
        self.argument_cells(head, 1) as Slot..end as Slot
    }

    fn check_inequalities(
        &self,
        layer: &Layer,
        rule: RuleId,
        obligations: &Obligations,
    ) -> Result<()> {
        let (values, dimension) =
            (self.evaluate(layer, rule, obligations)?, layer.dimension as usize);
        let waived = self.waived_slots(layer, rule);
        self.terms.budget.spend(obligations.inequalities.len())?;
        for &(lower, upper) in
            obligations.inequalities.iter().filter(|(_, upper)| !waived.contains(upper))
        {
            self.terms.budget.spend(dimension)?;
            for component in 0..dimension {
                let value = |slot| &values[slot as usize * dimension + component];
                let holds =
                    self.sizes().at_most(lower.map_or(&Size::Infinity, value), value(upper))?;
                require(holds, Fault::SizeOrder)?;
            }
        }
        Ok(())
    }

    /// The value of each cell of a rule, in a layer whose sized types have been checked.
    pub fn evaluate(
        &self,
        layer: &Layer,
        rule: RuleId,
        obligations: &Obligations,
    ) -> Result<Vec<Size>> {
        let (head, dimension) = (self.rules[rule as usize].head, layer.dimension as usize);
        let mut values = self.evaluate_left(layer, head, obligations)?;
        let position = self.symbol(head).rules.partition_point(|&earlier| earlier < rule);
        for (cell, size) in sized(layer, head).map_or(&[][..], |head| &head.rules[position]) {
            let right = obligations.right_start as usize * dimension..values.len();
            require(right.contains(&(*cell as usize)), Fault::ChosenSize)?;
            values[*cell as usize] = self.sizes().normalize(size)?;
        }
        for used in &obligations.uses {
            self.fill_use(layer, used, &mut values)?;
        }
        Ok(values)
    }

    /// The values of the left side's cells, with `inf` in the right side's. This computes φ.
    pub fn evaluate_left(
        &self,
        layer: &Layer,
        head: SymbolId,
        obligations: &Obligations,
    ) -> Result<Vec<Size>> {
        let (sizes, dimension) = (self.sizes(), layer.dimension as usize);
        let cells = Cell::try_from(obligations.slots as usize * dimension)
            .or(Err(Fault::Overflow))? as usize;
        self.terms.budget.spend(6 * cells + obligations.uses.len())?;
        let (mut values, mut bounds) = (vec![Size::Infinity; cells], vec![vec![]; cells]);
        let variable = |cell: usize| sizes.copy(&Size::variable(cell as Cell));
        for &(fresh, slot) in &obligations.fresh {
            for component in 0..dimension {
                let cell = fresh as usize * dimension + component;
                values[cell] = variable(cell)?;
                bounds[slot as usize * dimension + component].push(variable(cell)?);
            }
        }
        // Inner patterns first, so that all the bounds of an instance are known when it is reached.
        let patterns =
            obligations.patterns.iter().rev().map(|&(instance, slot)| (instance, Some(slot)));
        for (instance, bounded) in patterns.chain([(Instance { symbol: head, base: 0 }, None)]) {
            let Some(sized) = sized(layer, instance.symbol) else { continue };
            let base = instance.base as usize * dimension;
            let arguments = &sized.sizes[..self.argument_cells(instance.symbol, dimension)];
            for (cell, size) in (base..).zip(arguments) {
                let Some(name) = size.as_variable() else { continue };
                let moved = std::mem::take(&mut bounds[cell]);
                bounds[base + name as usize].extend(moved);
            }
            for cell in base..base + arguments.len() {
                let mut lower = std::mem::take(&mut bounds[cell]).into_iter();
                let first = lower.next().map_or_else(|| variable(cell), Ok)?;
                values[cell] = lower.try_fold(first, |a, b| sizes.max(&a, &b))?;
            }
            self.fill(layer, instance, &mut values)?;
            let Some(slot) = bounded else { continue };
            for (cell, sigma) in (slot as usize * dimension..).zip(&sized.sigma) {
                bounds[cell].push(sizes.substitute(sigma, |name| entry(&values[base..], name))?);
            }
        }
        Ok(values)
    }

    /// A use has its symbol's result sizes only if every rule that it might reach keeps them.
    pub fn fill_use(&self, layer: &Layer, used: &Use, values: &mut [Size]) -> Result<()> {
        self.fill(layer, used.instance, values)?;
        let (Instance { symbol, base }, dimension) = (used.instance, layer.dimension as usize);
        let Some(sized) = sized(layer, symbol) else { return Ok(()) };
        if self.sizes().find(&sized.exempt, |&rule| self.may_reach(used.capped, rule))?.is_some() {
            let cells = &mut values[base as usize * dimension..][..sized.sizes.len()];
            cells[self.argument_cells(symbol, dimension)..].fill(Size::Infinity);
        }
        Ok(())
    }

    /// Sets every cell of an instance from the cells that name its symbol's variables.
    fn fill(&self, layer: &Layer, instance: Instance, values: &mut [Size]) -> Result<()> {
        let dimension = layer.dimension as usize;
        let cells = &mut values[instance.base as usize * dimension..]
            [..self.symbol(instance.symbol).slots.len() * dimension];
        let Some(sized) = sized(layer, instance.symbol) else {
            cells.fill(Size::Infinity);
            return Ok(());
        };
        for (cell, size) in sized.sizes.iter().enumerate() {
            if size.as_variable() != Some(cell as Cell) {
                cells[cell] = self.sizes().substitute(size, |name| entry(cells, name))?;
            }
        }
        Ok(())
    }
}
