//! Result sizes of the form `α + k`, and a few more, found by trying them from small to large.

use std::collections::BTreeMap;

use sizecert_certs::{Size, SymbolId};
use sizecert_verifier::Reject;
use sizecert_verifier::workbench::{Edges, Slot, components, sized};

use super::System;
use super::draft::Draft;
use super::flow::{Flow, argument_slots, is_promise};

impl Draft {
    /// Settles the symbols whose results reach the arguments of these calls. Says whether any was unsettled.
    pub fn settle_for_calls(
        &mut self,
        system: System,
        component: &[Edges],
    ) -> Result<bool, Reject> {
        let mut symbols = vec![];
        for calls in component.chunk_by(|a, b| a.call.rule == b.call.rule) {
            let rule = calls[0].call.rule;
            let roots = calls
                .iter()
                .flat_map(|edges| argument_slots(system.kernel, edges.used.instance))
                .collect();
            symbols.extend(
                Flow::new(system.kernel, system.head(rule), &system.obligations[rule as usize])
                    .sources(system.kernel, roots, |_, _| true),
            );
        }
        self.settle(system, symbols)
    }

    /// Settles these symbols and all that their results depend on, callees first.
    pub fn settle(&mut self, system: System, mut open: Vec<SymbolId>) -> Result<bool, Reject> {
        let mut needs = BTreeMap::<SymbolId, Vec<SymbolId>>::new();
        while let Some(symbol) = open.pop() {
            if self.unsettled.remove(&symbol) {
                let sources = promise_sources(system, symbol);
                open.extend(&sources);
                needs.insert(symbol, sources);
            }
        }
        let symbols: Vec<SymbolId> = needs.keys().copied().collect();
        let successors: Vec<Vec<usize>> = needs
            .values()
            .map(|sources| {
                sources.iter().filter_map(|source| symbols.binary_search(source).ok()).collect()
            })
            .collect();
        let mut groups = BTreeMap::<usize, Vec<SymbolId>>::new();
        for (group, &symbol) in components(&successors).into_iter().zip(&symbols) {
            groups.entry(group).or_default().push(symbol);
        }
        for group in groups.values() {
            if let Err(reject) = self.settle_group(system, group) {
                group.iter().for_each(|&symbol| {
                    self.set_results(system, symbol, std::iter::repeat(Size::Infinity))
                });
                return Err(reject);
            }
        }
        Ok(!symbols.is_empty())
    }

    /// Each symbol starts from its smallest guess, and moves on when one of its rules breaks it.
    fn settle_group(&mut self, system: System, group: &[SymbolId]) -> Result<(), Reject> {
        let mut guesses = group
            .iter()
            .map(|&symbol| self.guesses(system, symbol))
            .collect::<Result<Vec<_>, _>>()?;
        let current = |guesses: &[Vec<Size>]| {
            guesses
                .iter()
                .map(|left| left.last().cloned().unwrap_or(Size::Infinity))
                .collect::<Vec<_>>()
        };
        for (&symbol, guesses) in group.iter().zip(&guesses) {
            self.set_results(system, symbol, current(guesses));
        }
        loop {
            let mut changed = false;
            for (&symbol, guesses) in group.iter().zip(&mut guesses) {
                let first = system.kernel.argument_cells(symbol, 1);
                for &rule in &system.kernel.symbol(symbol).rules {
                    while guesses.iter().any(|left| !left.is_empty())
                        && let Some(broken) = self.violation(system, rule)?
                    {
                        guesses[broken.slot as usize - first].pop();
                        self.set_results(system, symbol, current(guesses));
                        changed = true;
                    }
                }
            }
            if !changed {
                return Ok(());
            }
        }
    }

    fn set_results(
        &mut self,
        system: System,
        symbol: SymbolId,
        results: impl IntoIterator<Item = Size>,
    ) {
        let first = system.kernel.argument_cells(symbol, 1);
        for (cell, size) in self
            .sized_mut(symbol)
            .into_iter()
            .flat_map(|sized| &mut sized.sizes[first..])
            .zip(results)
        {
            *cell = size;
        }
    }

    /// For each slot of the result, the sizes to try, the first one last.
    fn guesses(&self, system: System, symbol: SymbolId) -> Result<Vec<Vec<Size>>, Reject> {
        let (slots, sizes) = (system.kernel.slots(symbol), system.kernel.sizes());
        let (arguments, results) = slots.split_at(system.kernel.argument_cells(symbol, 1));
        let mut all = vec![];
        for result in results {
            let variables = |own: bool| -> Vec<Size> {
                let cells = (0..)
                    .zip(arguments)
                    .filter(|(_, slot)| slot.positive && (slot.of == result.of) == own);
                cells.map(|(cell, _)| Size::variable(cell)).collect()
            };
            let (own, others) = (variables(true), variables(false));
            let greatest =
                |parts: &[Size]| parts.iter().try_fold(Size::number(0), |a, b| sizes.max(&a, b));
            let sum = own.iter().try_fold(Size::number(0), |a, b| sizes.add(&a, b))?;
            let everything = greatest(&[&own[..], &others].concat())?;
            let bases =
                [&[Size::number(0)][..], &own, &others, &[greatest(&own)?, everything, sum]]
                    .concat();
            let sigma = sized(&self.layer, symbol)
                .and_then(|sized| sized.sigma.first())
                .filter(|_| all.is_empty());
            let mut guesses = vec![];
            for (base, offset) in
                (0..3).flat_map(|offset| bases.iter().map(move |base| (base, offset)))
            {
                let guess = sizes.add(base, &Size::number(offset))?;
                if !guesses.contains(&guess)
                    && sigma.map_or(Ok(true), |sigma| sizes.at_most(sigma, &guess))?
                {
                    guesses.push(guess);
                }
            }
            guesses.reverse();
            all.push(guesses);
        }
        Ok(all)
    }
}

/// The symbols whose sized types decide whether the rules of `symbol` keep its own.
pub(super) fn promise_sources(system: System, symbol: SymbolId) -> Vec<SymbolId> {
    let (kernel, info) = (system.kernel, system.kernel.symbol(symbol));
    let promises: Vec<Slot> = (0..kernel.slots(symbol).len() as Slot)
        .filter(|&slot| is_promise(kernel, symbol, slot))
        .collect();
    let sources = |&rule: &u32| {
        Flow::new(kernel, symbol, &system.obligations[rule as usize]).sources(
            kernel,
            promises.clone(),
            |_, _| true,
        )
    };
    info.rules.iter().flat_map(sources).collect()
}
