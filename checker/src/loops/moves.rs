//! Which moves to try from a pair.

use std::collections::BTreeSet;

use super::flat::{self, Cell};
use super::system::System;
use super::unfold::{Move, focus};
use super::unify::{Unifier, first_clash};

/// Where to narrow, besides the root of the focus.
#[derive(Clone, Copy, Debug)]
pub(super) struct Reach {
    pub forward: Forward,
    pub backward: bool,
    /// Also into variables, which finds the loops that copy a redex.
    pub variables: bool,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Forward {
    /// Where the focus fails to fit a left side or the start. This leaves out the many orders of
    /// independent steps, and so gets far.
    Demanded,
    Everywhere,
    Nowhere,
}

/// Lists moves that are likely to apply.
pub(super) struct Moves<'a> {
    system: &'a System,
    reach: Reach,
    pub list: Vec<Move>,
    /// The positions of the focus that have been put in `pending`.
    demanded: Vec<bool>,
    pending: Vec<usize>,
}

impl<'a> Moves<'a> {
    pub fn new(system: &'a System, reach: Reach) -> Moves<'a> {
        Moves { system, reach, list: vec![], demanded: vec![], pending: vec![] }
    }

    /// Fills `list` for a pair that the move `last` has made.
    pub fn collect(&mut self, unifier: &mut Unifier, pair: &[Cell], last: Move) {
        let focus = focus(pair);
        unifier.meter.spend(pair.len());
        self.list.clear();
        self.demanded.clear();
        self.demanded.resize(pair.len(), false);
        self.pending.clear();
        // These steps have no list of calls, so any subterm of the result may be one.
        if matches!(last, Move::Beta { at } | Move::Forward { at, .. } if at as usize == focus) {
            let calls = flat::positions(pair, focus).skip(1);
            let calls = calls.filter(|&at| self.system.is_active(&pair[at..]));
            self.list.extend(calls.map(|at| Move::Descend { at: at as u32 }));
        }
        match flat::spine(&pair[focus..]) {
            _ if self.system.stage(pair).is_some() => return self.forward(unifier, pair),
            (Cell::Lambda(_), 1..) => return self.list.push(Move::Beta { at: focus as u32 }),
            (Cell::Symbol(_), _) if self.system.is_active(&pair[focus..]) => {
                self.forward(unifier, pair)
            }
            (Cell::Variable(_), 1..) => self.flexible(unifier, pair),
            _ => return,
        }
        if self.reach.backward {
            self.backward(unifier, pair);
        }
    }

    fn forward(&mut self, unifier: &mut Unifier, pair: &[Cell]) {
        let focus = focus(pair);
        // While a condition is evaluated, steps take place only at its stage and in its test.
        let stage = self.system.stage(pair);
        let root = stage.unwrap_or(focus);
        let frozen = stage.map_or(0..0, |stage| stage + 1..flat::right_child(pair, stage));
        match self.reach.forward {
            Forward::Demanded if stage.is_none() => self.demand_start(unifier, pair),
            Forward::Everywhere => self.pending.extend(flat::positions(pair, root).skip(1)),
            Forward::Demanded | Forward::Nowhere => {}
        }
        self.pending.push(root);
        while let Some(at) = self.pending.pop()
            && !unifier.meter.is_exhausted()
        {
            let position = at as u32;
            match flat::spine(&pair[at..]) {
                _ if frozen.contains(&at) => {}
                (Cell::Symbol(_), _) => self.narrow(unifier, pair, at),
                (Cell::Lambda(_), 1..) => self.list.push(Move::Beta { at: position }),
                (Cell::Variable(_), 0) if self.reach.variables => {
                    let rules = self.all_rules(unifier);
                    self.list.extend(rules.map(|rule| Move::Forward { at: position, rule }));
                }
                (Cell::Variable(_), count @ 1..) => self.instantiate(unifier, position, count),
                _ => {}
            }
        }
    }

    /// A focus that a variable heads may call one of its arguments. Or it closes by self-application,
    /// once the functions in its arguments have been chosen.
    fn flexible(&mut self, unifier: &Unifier, pair: &[Cell]) {
        let focus = focus(pair);
        for (argument, at) in (0..=u16::MAX).zip(flat::arguments(pair, focus)) {
            if let Cell::Variable(_) = pair[at] {
                unifier.meter.spend(focus * focus / 4);
                if unifier.meter.is_exhausted() {
                    return;
                }
                let wraps =
                    |&operand: &usize| flat::subterm(pair, operand)[1..].contains(&pair[at]);
                let operands = flat::positions(pair, 0).skip(1).filter(wraps);
                let invoke = |operand| Move::Invoke { argument, operand: operand as u32 };
                self.list.extend(operands.map(invoke));
            } else if self.system.is_partial(&pair[at..]) {
                self.list.push(Move::Invoke { argument, operand: 0 });
            }
        }
        for at in flat::positions(pair, focus).skip(1) {
            match flat::spine(&pair[at..]) {
                (Cell::Lambda(_), 1..) => return self.list.push(Move::Beta { at: at as u32 }),
                (Cell::Variable(_), count @ 1..) => self.instantiate(unifier, at as u32, count),
                _ => {}
            }
        }
    }

    /// Chooses functions for a variable that has `count` arguments.
    fn instantiate(&mut self, unifier: &Unifier, at: u32, count: usize) {
        self.list.extend((0..=count as u32).map(|argument| Move::Project { at, argument }));
        if self.reach.variables {
            let rules = self.all_rules(unifier).map(|rule| self.system.rule(rule));
            let fitting = rules.filter(|rule| flat::spine(rule.left()).1 == count);
            let symbols: BTreeSet<_> = fitting.map(|rule| rule.head).collect();
            self.list.extend(symbols.into_iter().map(|symbol| Move::Imitate { at, symbol }));
        }
    }

    fn narrow(&mut self, unifier: &mut Unifier, pair: &[Cell], at: usize) {
        let is_root = at == focus(pair);
        for &index in self.system.rewriting(&pair[at..]) {
            let rule = self.system.rule(index);
            unifier.meter.spend(2);
            if is_root && rule.calls.is_empty() || unifier.meter.is_exhausted() {
                continue;
            }
            if let Some((clash, _)) = first_clash(&pair[at..], rule.skeleton(), unifier.meter) {
                if self.reach.forward == Forward::Demanded
                    && self.may_reach(unifier, &pair[at..], rule.skeleton())
                {
                    self.demand(unifier, pair, at, at + clash);
                }
                continue;
            }
            if self.reach.forward == Forward::Demanded {
                unifier.load(pair);
                let left = unifier.append(rule.left());
                if let Err((one, other)) = unifier.unify_left(at, left, rule.is_higher_order()) {
                    self.demand(unifier, pair, at, one);
                    self.demand(unifier, pair, at, other);
                    continue;
                }
                if self.reach.variables {
                    self.demand_variables(unifier, pair, at);
                }
            }
            if is_root && !rule.is_higher_order() {
                let calls = 0..rule.calls.len() as u32;
                self.list.extend(calls.map(|call| Move::Call { rule: index, call }));
            } else {
                self.list.push(Move::Forward { at: at as u32, rule: index });
            }
        }
    }

    /// Asks for steps that bring the focus closer to an instance of the start.
    fn demand_start(&mut self, unifier: &Unifier, pair: &[Cell]) {
        let (start, term) = pair.split_at(focus(pair));
        if flat::spine(start) != flat::spine(term) || !self.may_reach(unifier, term, start) {
            return;
        }
        if let Some((clash, _)) = first_clash(term, start, unifier.meter) {
            return self.demand(unifier, pair, start.len(), start.len() + clash);
        }
        // The variables are at fault, and there is no telling which.
        for at in flat::positions(pair, start.len()).skip(1) {
            self.demanded[at] = true;
            self.pending.push(at);
        }
    }

    /// Asks for steps in the variables that a rule has just given a shape, if they have other
    /// occurrences, which may need another.
    fn demand_variables(&mut self, unifier: &Unifier, pair: &[Cell], from: usize) {
        let term = &pair[focus(pair)..];
        for at in flat::positions(pair, from).take_while(|_| !unifier.meter.is_exhausted()) {
            if !self.demanded[at] && unifier.has_shape(at) {
                unifier.meter.spend(term.len());
                if term.iter().filter(|&&cell| cell == pair[at]).count() > 1 {
                    self.demanded[at] = true;
                    self.pending.push(at);
                }
            }
        }
    }

    /// Asks for steps at the subterms on the way from `from`, which is left out, down to `to`.
    fn demand(&mut self, unifier: &Unifier, pair: &[Cell], from: usize, to: usize) {
        if !(from..from + pair[from].length()).contains(&to) {
            return;
        }
        for at in flat::descent(pair, from, to).map(|(at, _)| at).chain([to]).skip(1) {
            unifier.meter.spend(1);
            if flat::is_whole(pair, at) && !std::mem::replace(&mut self.demanded[at], true) {
                self.pending.push(at);
            }
        }
    }

    /// Whether the two agree, but for variables and for proper subterms of `term` that may change.
    fn may_reach(&self, unifier: &Unifier, term: &[Cell], pattern: &[Cell]) -> bool {
        let (mut i, mut j) = (0, 0);
        while i < term[0].length() {
            unifier.meter.spend(2);
            let is_open = matches!(term[i], Cell::Variable(_))
                || matches!(pattern[j], Cell::Variable(_))
                || i > 0 && flat::is_whole(term, i) && self.system.is_active(&term[i..]);
            (i, j) = match (term[i], pattern[j]) {
                (a, b) if is_open => (i + a.length(), j + b.length()),
                (a, b) if a.agrees(b) => (flat::next(term, i), flat::next(pattern, j)),
                _ => return false,
            };
        }
        true
    }

    fn backward(&mut self, unifier: &Unifier, pair: &[Cell]) {
        let system = self.system;
        for at in flat::positions(pair, 0).take_while(|_| !unifier.meter.is_exhausted()) {
            let step = |rule| Move::Backward { at: at as u32, rule };
            if !matches!(pair[at], Cell::Variable(_)) {
                let fits = |&rule: &u32| {
                    first_clash(&pair[at..], system.rule(rule).right(), unifier.meter).is_none()
                };
                let collapsing = system.collapsing.iter().filter(|_| at > 0);
                let rules = system.producing(&pair[at..]).iter().chain(collapsing);
                self.list.extend(rules.copied().filter(fits).map(step));
            } else if self.reach.variables {
                let is_reversible = |&rule: &u32| system.rule(rule).is_reversible();
                self.list.extend(self.all_rules(unifier).filter(is_reversible).map(step));
            }
        }
    }

    /// The rules to narrow a variable with: the shortest, since every one applies.
    fn all_rules(&self, unifier: &Unifier) -> impl Iterator<Item = u32> + use<'a> {
        const MOST_RULES: usize = 64;
        let count = self.system.rules.len().min(MOST_RULES);
        unifier.meter.spend(count);
        let system = self.system;
        (0..count as u32).filter(move |&rule| !system.rule(rule).is_from_stage())
    }
}
