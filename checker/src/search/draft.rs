//! A layer while it is being worked on: sized types, without the right sides' choices.

use std::collections::{BTreeMap, BTreeSet};
use std::rc::Rc;

use rustc_hash::{FxHashMap, FxHashSet};
use sizecert_certs::{Layer, Measure, RuleId, Size, SizedSymbol, SymbolId};
use sizecert_verifier::Reject;
use sizecert_verifier::workbench::{Edges, LayerKind, Slot, Valuation, sized};

use super::System;
use super::flow::{Flow, argument_slots, is_promise};
use super::instances::{self, Violation};

pub(super) struct Draft {
    pub layer: Layer,
    pub kind: LayerKind,
    /// The defined symbols whose result size is still `inf` only because nothing has asked for it.
    pub unsettled: FxHashSet<SymbolId>,
    values: FxHashMap<RuleId, Rc<[Size]>>,
}

impl Draft {
    pub fn new(layer: Layer, unsettled: FxHashSet<SymbolId>) -> Draft {
        Draft { layer, kind: LayerKind::Plain, unsettled, values: FxHashMap::default() }
    }

    /// One in which every size is final.
    pub fn settled(layer: Layer, kind: LayerKind) -> Draft {
        Draft { kind, ..Draft::new(layer, FxHashSet::default()) }
    }

    pub fn valuation<'a>(&self, system: System<'a>) -> Valuation<'a, '_> {
        system.kernel.under(&self.layer, self.kind)
    }

    pub fn sized_mut(&mut self, symbol: SymbolId) -> Option<&mut SizedSymbol> {
        self.forget_values();
        let index = self.layer.symbols.binary_search_by_key(&symbol, |sized| sized.symbol).ok()?;
        Some(&mut self.layer.symbols[index])
    }

    pub fn forget_values(&mut self) {
        self.values = FxHashMap::default();
    }

    /// The least values of a rule's cells.
    pub fn values(&mut self, system: System, rule: RuleId) -> Result<Rc<[Size]>, Reject> {
        if let Some(values) = self.values.get(&rule) {
            return Ok(values.clone());
        }
        let values: Rc<[Size]> =
            instances::solve(self.valuation(system), rule, &system.obligations[rule as usize])?
                .into();
        self.values.insert(rule, values.clone());
        Ok(values)
    }

    /// The measures of a call and of its left side.
    pub fn measures_of(
        &mut self,
        system: System,
        edges: &Edges,
        measures: &[Measure],
    ) -> Result<(Vec<Size>, Vec<Size>), Reject> {
        let values = self.values(system, edges.call.rule)?;
        let measure = |instance| self.valuation(system).measure_at(measures, instance, &values);
        Ok((measure(edges.used.instance)?, measure(system.head_instance(edges.call.rule))?))
    }

    /// Whether each call shrinks, or the index of the first one that may grow.
    pub fn compare(
        &mut self,
        system: System,
        component: &[Edges],
        measures: &[Measure],
    ) -> Result<Result<Vec<bool>, usize>, Reject> {
        let mut strict = vec![];
        for edges in component {
            let (call, left) = self.measures_of(system, edges, measures)?;
            let Some(shrinks) = self.valuation(system).sizes.multiset_below(call, left)? else {
                return Ok(Err(strict.len()));
            };
            strict.push(shrinks);
        }
        Ok(Ok(strict))
    }

    /// Whether every rule keeps its head's sized type.
    pub fn holds(&mut self, system: System) -> bool {
        let rules = self.layer.symbols.iter().filter(|sized| {
            self.is_founding() || self.promises(system, sized.symbol).next().is_some()
        });
        let rules: Vec<RuleId> =
            rules.flat_map(|sized| &system.kernel.symbol(sized.symbol).rules).copied().collect();
        let holds = rules.into_iter().all(|rule| matches!(self.violation(system, rule), Ok(None)));
        self.forget_values();
        holds
    }

    pub fn violation(&mut self, system: System, rule: RuleId) -> Result<Option<Violation>, Reject> {
        let values = self.values(system, rule)?;
        instances::violation(
            self.valuation(system),
            rule,
            &system.obligations[rule as usize],
            &values,
        )
    }

    /// In a founding layer any rule may have a size to keep: the stage of one of its patterns.
    fn is_founding(&self) -> bool {
        self.kind == LayerKind::Founding
    }

    /// The slots of a symbol's type that its rules must keep below.
    fn promises(&self, system: System, symbol: SymbolId) -> impl Iterator<Item = Slot> {
        let slots = 0..system.kernel.slots(symbol).len() as Slot;
        slots.filter(move |&slot| {
            is_promise(system.kernel, symbol, slot) && self.is_finite(symbol, slot)
        })
    }

    fn is_finite(&self, symbol: SymbolId, slot: Slot) -> bool {
        let dimension = self.layer.dimension as usize;
        let cells = sized(&self.layer, symbol)
            .map_or(&[][..], |sized| &sized.sizes[slot as usize * dimension..][..dimension]);
        cells.iter().any(|size| *size != Size::Infinity)
    }

    /// The layer for the certificate: only the symbols that these calls and the `listed` ones rest on, each
    /// with its rules' choices.
    pub fn finish(
        &self,
        system: System,
        calls: &[&Edges],
        listed: &[SymbolId],
    ) -> Result<Layer, Reject> {
        let kernel = system.kernel;
        let mut measured = BTreeMap::<RuleId, Vec<Slot>>::new();
        for edges in calls {
            measured
                .entry(edges.call.rule)
                .or_default()
                .extend(argument_slots(kernel, edges.used.instance));
        }
        let mut open: Vec<SymbolId> =
            measured.keys().map(|&rule| system.head(rule)).chain(listed.iter().copied()).collect();
        let mut needed = BTreeSet::new();
        while let Some(symbol) = open.pop() {
            if !needed.insert(symbol) {
                continue;
            }
            let promises: Vec<Slot> = self.promises(system, symbol).collect();
            for rule in &kernel.symbol(symbol).rules {
                let waived = self.valuation(system).waived_slots(*rule);
                let mut roots = measured.get(rule).cloned().unwrap_or_default();
                roots.extend(promises.iter().filter(|slot| !waived.contains(slot)));
                // A call with no sized argument has no root, but is still compared with the patterns.
                if !roots.is_empty() || measured.contains_key(rule) {
                    let obligations = &system.obligations[*rule as usize];
                    open.extend(obligations.patterns.iter().map(|(instance, _)| instance.symbol));
                    open.extend(Flow::new(kernel, symbol, obligations).sources(
                        kernel,
                        roots,
                        |symbol, slot| self.is_finite(symbol, slot),
                    ));
                }
            }
        }
        let symbols =
            needed.into_iter().filter_map(|symbol| sized(&self.layer, symbol)).cloned().collect();
        let mut layer = Layer { dimension: self.layer.dimension, symbols };
        for index in 0..layer.symbols.len() {
            let symbol = layer.symbols[index].symbol;
            let choose = |&rule: &RuleId| {
                let valuation = kernel.under(&layer, self.kind);
                let waived = valuation.waived_slots(rule);
                let is_free = self.promises(system, symbol).all(|slot| waived.contains(&slot));
                if is_free && !measured.contains_key(&rule) && !self.is_founding() {
                    return Ok(vec![]);
                }
                let obligations = &system.obligations[rule as usize];
                let values = instances::solve(valuation, rule, obligations)?;
                Ok(instances::choices(valuation, rule, obligations, values))
            };
            layer.symbols[index].rules =
                kernel.symbol(symbol).rules.iter().map(choose).collect::<Result<_, Reject>>()?;
        }
        Ok(layer)
    }
}
