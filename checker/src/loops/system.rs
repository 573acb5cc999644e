//! The rules that a loop may use, flat and indexed.

use std::iter::repeat_n;

use rustc_hash::FxHashMap;
use sizecert_certs::{Firing, RuleId, SymbolId};
use sizecert_verifier::workbench::{Node, Theory};

use super::calls::{self, Call};
use super::flat::{self, Cell};
use super::meter::Meter;

/// A longer side of a rule is left out.
const LONGEST_SIDE: usize = 1 << 21;
/// The most arguments that are added to a rule.
const MOST_ADDED: usize = 6;

/// A rule of the statement, with both sides applied to `added` fresh variables. With one of these
/// for each number of arguments, only whole applications need to be rewritten.
pub(super) struct Rule {
    pub id: RuleId,
    pub added: usize,
    pub head: SymbolId,
    /// The left side, then the right side.
    pub cells: Vec<Cell>,
    /// If matching is higher-order and the left side has a variable applied to bound variables: the
    /// left side without those arguments.
    skeleton: Option<Vec<Cell>>,
    /// The calls of the right side that may lie on a loop.
    pub calls: Vec<Call>,
}

impl Rule {
    pub fn left(&self) -> &[Cell] {
        flat::subterm(&self.cells, 0)
    }

    /// What a term must agree with to match.
    pub fn skeleton(&self) -> &[Cell] {
        self.skeleton.as_deref().unwrap_or(self.left())
    }

    /// Whether a step also contracts redexes, so that the right side does not tell its shape.
    pub fn is_higher_order(&self) -> bool {
        self.skeleton.is_some()
    }

    pub fn right(&self) -> &[Cell] {
        &self.cells[self.cells[0].length()..]
    }
}

/// Rules by the head and the number of arguments of one side.
type Index = FxHashMap<(Cell, usize), Vec<u32>>;

pub(super) struct System {
    /// From the shortest to the longest.
    pub rules: Vec<Rule>,
    by_left: Index,
    by_right: Index,
    /// The rules whose right side is a variable.
    pub collapsing: Vec<u32>,
}

impl System {
    pub fn new(kernel: &Theory, meter: &Meter) -> System {
        let mut rules = vec![];
        for (id, info) in (0..).zip(&kernel.rules).filter(|(_, info)| info.firing == Firing::Always)
        {
            if meter.is_exhausted() {
                break;
            }
            let flatten = |side| flat::flatten(&kernel.terms, side, LONGEST_SIDE);
            let (Some(left), Some(right)) = (flatten(info.left), flatten(info.right)) else {
                meter.spend(LONGEST_SIDE);
                continue;
            };
            let missing = most_arguments(kernel, info.head).saturating_sub(flat::spine(&left).1);
            for added in 0..=missing.min(MOST_ADDED) {
                let mut cells = vec![];
                for side in [&left, &right] {
                    cells.extend(repeat_n(Cell::Apply(0), added).chain(side.iter().copied()));
                    cells.extend((info.variables..).take(added).map(Cell::Variable));
                }
                flat::measure(&mut cells);
                meter.spend(cells.len());
                let skeleton = kernel.higher_order.then(|| skeleton(&cells)).flatten();
                rules.push(Rule { id, added, head: info.head, cells, skeleton, calls: vec![] });
            }
        }
        rules.sort_by_key(|rule| rule.cells.len());
        let (mut by_left, mut by_right, mut collapsing) =
            (Index::default(), Index::default(), vec![]);
        for (index, rule) in (0..).zip(&rules) {
            by_left.entry(flat::spine(rule.left())).or_default().push(index);
            match flat::spine(rule.right()) {
                (Cell::Variable(_), 0) => collapsing.push(index),
                (Cell::Variable(_), _) => {}
                spine => by_right.entry(spine).or_default().push(index),
            }
        }
        let mut system = System { rules, by_left, by_right, collapsing };
        let calls = calls::on_cycles(&system, kernel.symbols.len(), meter);
        for (rule, calls) in system.rules.iter_mut().zip(calls) {
            rule.calls = calls;
        }
        system
    }

    /// The cells of the longest rule.
    pub fn longest(&self) -> usize {
        self.rules.last().map_or(0, |rule| rule.cells.len())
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

fn skeleton(rule: &[Cell]) -> Option<Vec<Cell>> {
    let (mut at, mut cells) = (0, vec![]);
    while at < rule[0].length() {
        let flexible = flat::is_whole(rule, at).then(|| flat::as_flexible(rule, at)).flatten();
        cells.push(flexible.map_or(rule[at], |(variable, _)| Cell::Variable(variable)));
        at += flexible.map_or(1, |_| rule[at].length());
    }
    flat::measure(&mut cells);
    (cells.len() < at).then_some(cells)
}

/// The arguments that the symbol's type shows, and two more if its result may be a function.
fn most_arguments(kernel: &Theory, symbol: SymbolId) -> usize {
    let info = kernel.symbol(symbol);
    let is_data = match info.target {
        Some(target) => kernel.symbol(target).is_constant_type(),
        None => info.is_type || kernel.terms[info.ty].node == Node::Hole,
    };
    info.takes_type.len() + if is_data { 0 } else { 2 }
}
