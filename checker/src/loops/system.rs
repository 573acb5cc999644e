//! The rules that a loop may use, flat and indexed.

use std::ops::Range;

use rustc_hash::FxHashMap;
use sizecert_certs::SymbolId;
use sizecert_verifier::workbench::Theory;

use super::calls;
use super::flat::{self, Cell};
use super::meter::Meter;
use super::rules::{Kind, MOST_ADDED, Rule};

/// Rules by the head and the number of arguments of one side.
type Index = FxHashMap<(Cell, usize), Vec<u32>>;

pub(super) struct System {
    /// From the shortest to the longest.
    pub rules: Vec<Rule>,
    by_left: Index,
    by_right: Index,
    /// The rules whose right side is a variable.
    pub collapsing: Vec<u32>,
    /// The symbols that are stages of conditions. They come after the statement's.
    stages: Range<SymbolId>,
}

impl System {
    pub fn new(mut rules: Vec<Rule>, theory: &Theory, meter: &Meter) -> System {
        rules.sort_by_key(|rule| rule.cells.len());
        let (mut by_left, mut by_right, mut collapsing) =
            (Index::default(), Index::default(), vec![]);
        for (index, rule) in (0..).zip(&rules) {
            by_left.entry(flat::spine(rule.left())).or_default().push(index);
            match flat::spine(rule.right()) {
                _ if !rule.is_reversible() => {}
                (Cell::Variable(_), 0) => collapsing.push(index),
                (Cell::Variable(_), _) => {}
                spine => by_right.entry(spine).or_default().push(index),
            }
        }
        let first = theory.symbols.len() as SymbolId;
        let end = rules.iter().map(|rule| rule.head + 1).fold(first, SymbolId::max);
        let mut system = System { rules, by_left, by_right, collapsing, stages: first..end };
        let calls = calls::on_cycles(&system, end as usize, meter);
        for (rule, calls) in system.rules.iter_mut().zip(calls) {
            rule.calls = calls;
        }
        system
    }

    /// The cells of the longest rule.
    pub fn longest(&self) -> usize {
        self.rules.last().map_or(0, |rule| rule.cells.len())
    }

    pub fn has_equations(&self) -> bool {
        self.rules.iter().any(|rule| rule.kind == Kind::Equation)
    }

    /// The position of the last stage in the terms, which is the innermost one.
    pub fn stage(&self, cells: &[Cell]) -> Option<usize> {
        if self.stages.is_empty() {
            return None;
        }
        let is_stage = |cell: &Cell| matches!(cell, Cell::Symbol(id) if self.stages.contains(id));
        let head = cells.iter().rposition(is_stage)?;
        (0..=head).rfind(|&at| flat::is_whole(cells, at))
    }

    pub fn rule(&self, index: u32) -> &Rule {
        &self.rules[index as usize]
    }

    /// The rules whose left side has the head of the term that starts `cells`.
    pub fn rewriting(&self, cells: &[Cell]) -> &[u32] {
        self.by_left.get(&flat::spine(cells)).map_or(&[], Vec::as_slice)
    }

    /// The rules whose right side has the head of the term that starts `cells`.
    pub fn producing(&self, cells: &[Cell]) -> &[u32] {
        self.by_right.get(&flat::spine(cells)).map_or(&[], Vec::as_slice)
    }

    /// Whether the term is a symbol that more arguments would let a rule rewrite.
    pub fn is_partial(&self, cells: &[Cell]) -> bool {
        let (head, count) = flat::spine(cells);
        (1..=MOST_ADDED).any(|more| self.by_left.contains_key(&(head, count + more)))
    }

    /// Whether a step at the root of some instance of the term, or of a reduct, is conceivable.
    pub fn is_active(&self, cells: &[Cell]) -> bool {
        match flat::spine(cells) {
            (Cell::Symbol(_), _) => !self.rewriting(cells).is_empty(),
            (Cell::Variable(_) | Cell::Lambda(_), arguments) => arguments > 0,
            _ => false,
        }
    }
}
