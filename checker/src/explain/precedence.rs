//! The call graph in the paper's terms: a precedence on defined symbols, and a status for each.
//! It is read off the certificate with no replay, so that the short form can afford it.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use sizecert_certs::{Decrease, Layer, Measure, Step, SymbolId, Termination};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Result, SizedTheory, components, sized};

use super::notation::Notation;
use super::signature::normal;
use super::sizes::{Letters, SizeWriter};

pub(super) struct Precedence<'a> {
    /// For each symbol, the key of its class.
    pub class_of: Vec<usize>,
    /// Callees come first.
    pub classes: BTreeMap<usize, Class>,
    /// For each symbol, its measures in order, each with its layer.
    pub measures: BTreeMap<SymbolId, Vec<(u32, &'a Measure)>>,
}

/// Defined symbols that are equivalent in the precedence, because they call one another.
#[derive(Default)]
pub(super) struct Class {
    pub symbols: Vec<SymbolId>,
    /// The symbols of other classes that they call.
    pub callees: BTreeSet<SymbolId>,
    /// Whether some of their calls are told apart by unification.
    pub unified: bool,
    measure_steps: usize,
}

/// A class, as text.
#[derive(Serialize)]
pub(super) struct Rank {
    pub symbols: Vec<String>,
    /// `f = g > h, k`.
    pub text: String,
    pub statuses: Vec<Status>,
}

#[derive(Serialize)]
pub(super) struct Status {
    pub symbol: String,
    /// `lex(mul(a, b), c)`.
    pub status: String,
}

impl Class {
    /// After unification a symbol may lie in several components, each with a measure of its own.
    pub fn has_statuses(&self) -> bool {
        !self.unified || self.measure_steps <= 1
    }

    pub fn text(&self, notation: &Notation) -> String {
        let equals = notation.symbols(self.symbols.iter().copied(), " = ");
        match self.callees.is_empty() {
            true => equals,
            false => format!("{equals} > {}", notation.symbols(self.callees.iter().copied(), ", ")),
        }
    }
}

impl<'a> Precedence<'a> {
    pub fn new(kernel: &SizedTheory, proof: &'a Termination) -> Result<Precedence<'a>> {
        let defined =
            |symbol: usize| kernel.symbols.get(symbol).is_some_and(|s| !s.rules.is_empty());
        let mut calls = vec![vec![]; kernel.symbols.len()];
        for (rule, proof) in kernel.rules.iter().zip(&proof.rules) {
            let symbols = proof.steps.iter().filter_map(|step| match step {
                Step::Symbol { symbol, .. } => Some(*symbol as usize),
                _ => None,
            });
            calls[rule.head as usize].extend(symbols.filter(|&symbol| defined(symbol)));
        }
        let (class_of, mut classes) = (components(&calls), BTreeMap::<usize, Class>::new());
        for symbol in (0..calls.len()).filter(|&symbol| defined(symbol)) {
            let class = classes.entry(class_of[symbol]).or_default();
            class.symbols.push(symbol as SymbolId);
            let below =
                calls[symbol].iter().filter(|&&callee| class_of[callee] != class_of[symbol]);
            class.callees.extend(below.map(|&callee| callee as SymbolId));
        }
        let mut by_symbol = BTreeMap::<_, Vec<_>>::new();
        for decrease in &proof.decreases {
            let (Decrease::Unify { component } | Decrease::Measure { component, .. }) = decrease
            else {
                return Err(Fault::Unsupported.into());
            };
            let rule = kernel.rules.get(component.rule as usize).ok_or(Fault::NoComponent)?;
            let key = class_of[rule.head as usize];
            let class = classes.entry(key).or_default();
            let Decrease::Measure { layer, measures, .. } = decrease else {
                class.unified = true;
                continue;
            };
            class.measure_steps += 1;
            for measure in measures.iter().filter(|m| class_of.get(m.symbol as usize) == Some(&key))
            {
                by_symbol.entry(measure.symbol).or_default().push((*layer, measure));
            }
        }
        Ok(Precedence { class_of, classes, measures: by_symbol })
    }

    /// Callers come first.
    pub fn ranks(
        &self,
        kernel: &SizedTheory,
        notation: &Notation,
        layers: &[Layer],
    ) -> Result<Vec<Rank>> {
        let mut ranks = vec![];
        for class in notation.fitting(self.classes.values().rev()) {
            let (mut symbols, mut statuses) = (vec![], vec![]);
            for &symbol in notation.fitting(&class.symbols) {
                symbols.push(notation.keep(notation.symbol(symbol)));
                if !class.has_statuses() || !self.measures.contains_key(&symbol) {
                    continue;
                }
                let groups = self.groups(kernel, notation, layers, symbol)?.into_iter();
                let groups =
                    groups.map(|group| group.replacen('{', "mul(", 1).replacen('}', ")", 1));
                let status = format!("lex({})", notation.list(groups, ", "));
                statuses.push(Status { symbol: notation.symbol(symbol), status });
            }
            ranks.push(Rank { symbols, text: class.text(notation), statuses });
        }
        Ok(ranks)
    }

    /// A symbol's measures, each as a group of a hint, and with its layer if there are several.
    pub fn groups(
        &self,
        kernel: &SizedTheory,
        notation: &Notation,
        layers: &[Layer],
        symbol: SymbolId,
    ) -> Result<Vec<String>> {
        let group = |&(id, of): &(u32, &Measure)| {
            let text =
                measure(kernel, notation, layers.get(id as usize).ok_or(Fault::Reference)?, of)?;
            Ok(if layers.len() > 1 { format!("{text} in layer {id}") } else { text })
        };
        notation.fitting(self.measures.get(&symbol).into_iter().flatten()).map(group).collect()
    }
}

/// A measure, over the variables of its symbol's sized type.
pub(super) fn measure(
    kernel: &SizedTheory,
    notation: &Notation,
    layer: &Layer,
    measure: &Measure,
) -> Result<String> {
    let sized = sized(layer, measure.symbol).ok_or(Fault::Reference)?;
    notation.spend(sized.sizes.len());
    let (dimension, letters) = (layer.dimension, &Letters::of_symbol(sized, layer.dimension));
    Ok(SizeWriter { notation, letters, dimension }.multiset(&normal(kernel, &measure.sizes)?))
}
