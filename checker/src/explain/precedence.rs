//! The call graph in the paper's terms: a precedence on defined symbols, and a status for each.
//! It is read off the certificate with no replay, so that the short form can afford it.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use sizecert_certs::{Call, Decrease, Measure, Step, SymbolId};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Result, SizedTheory, Valuation, components, sized};

use super::notation::Notation;
use super::signature::normal;
use super::sizes::{Letters, SizeWriter};
use super::subject::Subject;

pub(super) struct Precedence<'a> {
    pub subject: &'a Subject<'a>,
    /// For each symbol, the key of its class.
    pub class_of: Vec<usize>,
    /// Callees come first.
    pub classes: BTreeMap<usize, Class>,
    /// For each symbol, its measures in order.
    pub measures: BTreeMap<SymbolId, Vec<Gauge<'a>>>,
}

/// What one step measures of a symbol.
#[derive(Clone, Copy)]
pub(super) enum Gauge<'a> {
    /// In a layer.
    Sizes(usize, &'a Measure),
    /// The argument at this place, as a term.
    Subterm(u32),
}

impl<'a> Gauge<'a> {
    /// The least call of the component that a step splits, and its gauges. Unification has none.
    pub fn of_step(step: &'a Decrease) -> Result<(Call, Vec<(SymbolId, Gauge<'a>)>)> {
        Ok(match step {
            Decrease::Unify { component } => (*component, vec![]),
            Decrease::Measure { component, layer, measures } => {
                let gauge = |of: &'a Measure| (of.symbol, Gauge::Sizes(*layer as usize, of));
                (*component, measures.iter().map(gauge).collect())
            }
            Decrease::Subterm { component, arguments } => {
                let gauge = |&(symbol, place): &(SymbolId, u32)| (symbol, Gauge::Subterm(place));
                (*component, arguments.iter().map(gauge).collect())
            }
            _ => return Err(Fault::Unsupported.into()),
        })
    }

    /// Whether a hint can say it.
    pub fn is_of_sizes(self) -> bool {
        matches!(self, Gauge::Sizes(_, measure) if !measure.sizes.is_empty())
    }

    pub fn text(
        self,
        kernel: &SizedTheory,
        notation: &Notation,
        subject: &Subject,
    ) -> Result<String> {
        match self {
            Gauge::Sizes(layer, of) => measure(subject.under(kernel, layer)?, notation, of),
            Gauge::Subterm(place) => Ok(format!("argument {} as a term", u64::from(place) + 1)),
        }
    }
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
    pub fn new(kernel: &SizedTheory, subject: &'a Subject) -> Result<Precedence<'a>> {
        let proof = subject.proof;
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
            let (component, gauges) = Gauge::of_step(decrease)?;
            let rule = kernel.rules.get(component.rule as usize).ok_or(Fault::NoComponent)?;
            let key = class_of[rule.head as usize];
            let class = classes.entry(key).or_default();
            if let Decrease::Unify { .. } = decrease {
                class.unified = true;
                continue;
            }
            class.measure_steps += 1;
            for (symbol, gauge) in gauges {
                if class_of.get(symbol as usize) == Some(&key) {
                    by_symbol.entry(symbol).or_default().push(gauge);
                }
            }
        }
        Ok(Precedence { subject, class_of, classes, measures: by_symbol })
    }

    /// Callers come first.
    pub fn ranks(&self, kernel: &SizedTheory, notation: &Notation) -> Result<Vec<Rank>> {
        let mut ranks = vec![];
        for class in notation.fitting(self.classes.values().rev()) {
            let (mut symbols, mut statuses) = (vec![], vec![]);
            for &symbol in notation.fitting(&class.symbols) {
                symbols.push(notation.keep(notation.symbol(symbol)));
                if !class.has_statuses() || !self.measures.contains_key(&symbol) {
                    continue;
                }
                let groups = self.groups(kernel, notation, symbol)?.into_iter();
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
        symbol: SymbolId,
    ) -> Result<Vec<String>> {
        let group = |&gauge: &Gauge| {
            let text = gauge.text(kernel, notation, self.subject)?;
            Ok(match gauge {
                Gauge::Sizes(id, _) if self.subject.kinds.len() > 1 => {
                    format!("{text} in layer {id}")
                }
                _ => text,
            })
        };
        notation.fitting(self.measures.get(&symbol).into_iter().flatten()).map(group).collect()
    }
}

/// A measure, over the variables of its symbol's sized type.
fn measure(under: Valuation, notation: &Notation, measure: &Measure) -> Result<String> {
    let sized = sized(under.layer, measure.symbol).ok_or(Fault::Reference)?;
    notation.spend(sized.sizes.len());
    let letters = &Letters::of_symbol(sized, under.layer.dimension);
    Ok(SizeWriter::new(notation, letters, under).multiset(&normal(under, &measure.sizes)?))
}
