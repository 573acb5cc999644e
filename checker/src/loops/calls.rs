//! The dependency graph: which calls a loop may pass through, and from which to look for it.

use std::collections::BTreeMap;

use sizecert_verifier::workbench::components;

use super::binders::with_depths;
use super::flat::{self, Cell};
use super::meter::Meter;
use super::rules::{Kind, Rule};
use super::system::System;

/// The arguments that are tried for the subterm criterion.
const PROJECTIONS: usize = 6;
/// The search for subterms is quadratic, so a longer rule is taken to grow.
const LONGEST_COMPARED: usize = 2_000;
/// Each call costs the length of its rule. A long rule keeps its first calls, up to this cost.
const CALL_CELLS: usize = 1 << 20;
const FEWEST_CALLS: usize = 4;

/// A subterm of a right side that may take a step at its root.
#[derive(Clone, Copy, Debug)]
pub(super) struct Call {
    /// Its position in [`Rule::cells`].
    pub at: usize,
    pub depth: u32,
    /// Whether the search starts from it. Every loop has a call in which some argument is no proper
    /// subterm of an argument of the left side. Where that may be a stage's or an equation's, from
    /// which no loop starts, all the calls that lead to those stand in for it.
    pub is_seed: bool,
}

/// For each rule, its calls that lie on a cycle of symbols and that the subterm criterion leaves.
pub(super) fn on_cycles(system: &System, symbols: usize, meter: &Meter) -> Vec<Vec<Call>> {
    // One more node stands for applied variables and abstractions, which may call anything.
    let callee = |rule: &Rule, call: &Call| match flat::spine(&rule.cells[call.at..]).0 {
        Cell::Symbol(symbol) => symbol as usize,
        _ => symbols,
    };
    let mut calls: Vec<_> = system.rules.iter().map(|rule| of_rule(system, rule, meter)).collect();
    let mut edges = vec![vec![]; symbols];
    edges.push((0..symbols).collect());
    for (rule, calls) in system.rules.iter().zip(&calls) {
        edges[rule.head as usize].extend(calls.iter().map(|call| callee(rule, call)));
    }
    let component = components(&edges);
    let has_equations = system.has_equations();
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (rule, calls) in system.rules.iter().zip(&mut calls) {
        let own = component[rule.head as usize];
        calls.retain(|call| component[callee(rule, call)] == own);
        calls.truncate(FEWEST_CALLS.max(CALL_CELLS / rule.cells.len()));
        for call in calls.iter_mut().take_while(|_| !meter.is_exhausted()) {
            call.is_seed = match rule.kind {
                Kind::Leave { .. } | Kind::Equation => false,
                Kind::Enter => true,
                Kind::Rewrite if has_equations => true,
                Kind::Rewrite => callee(rule, call) == symbols || !shrinks(rule, call, meter),
            };
        }
        if !calls.is_empty() && own != component[symbols] {
            groups.entry(own).or_default().push((rule, calls));
        }
    }
    for mut group in groups.into_values() {
        while (0..PROJECTIONS).any(|index| drop_decreasing(&mut group, index, meter)) {}
    }
    calls
}

fn of_rule(system: &System, rule: &Rule, meter: &Meter) -> Vec<Call> {
    let (right, offset) = (rule.right(), rule.left().len());
    meter.spend(right.len());
    let depths: Vec<_> = with_depths(right).map(|(_, depth)| depth).collect();
    flat::positions(right, 0)
        .filter(|&at| system.is_active(&right[at..]))
        .map(|at| Call { at: offset + at, depth: depths[at], is_seed: false })
        .collect()
}

fn is_proper_subterm(part: &[Cell], whole: &[Cell], meter: &Meter) -> bool {
    meter.spend(1 + whole.len() / 4);
    whole[1..].windows(part.len()).any(|window| window == part)
}

fn shrinks(rule: &Rule, call: &Call, meter: &Meter) -> bool {
    let term = |at| flat::subterm(&rule.cells, at);
    let is_smaller = |part| {
        flat::arguments(&rule.cells, 0).any(|at| is_proper_subterm(term(part), term(at), meter))
    };
    rule.cells.len() <= LONGEST_COMPARED
        && flat::spine(rule.left()).1 > 0
        && flat::arguments(&rule.cells, call.at).all(is_smaller)
}

/// If no call of a component grows in its argument `index`, drops those that decrease in it, and
/// tells whether there were any.
fn drop_decreasing(group: &mut [(&Rule, &mut Vec<Call>)], index: usize, meter: &Meter) -> bool {
    let decreases = |rule: &Rule, call: &Call| {
        let argument = |at| {
            flat::arguments(&rule.cells, at).nth(index).map(|at| flat::subterm(&rule.cells, at))
        };
        if rule.cells.len() > LONGEST_COMPARED || meter.is_exhausted() {
            return None;
        }
        let (before, after) = (argument(0)?, argument(call.at)?);
        let strict = is_proper_subterm(after, before, meter);
        (strict || before == after).then_some(strict)
    };
    if group.iter().any(|(rule, calls)| calls.iter().any(|call| decreases(rule, call).is_none())) {
        return false;
    }
    let mut dropped = false;
    for (rule, calls) in group {
        let count = calls.len();
        calls.retain(|call| decreases(rule, call) != Some(true));
        dropped |= calls.len() < count;
    }
    dropped
}
