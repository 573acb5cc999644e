//! Syntactic unification of subterms of one array. It ignores types and the domains of abstractions,
//! and is only approximate under binders: the verifier has the last word on each loop.

use std::ops::Range;

use super::binders::{self, Binders};
use super::flat::{self, Cell};
use super::meter::Meter;
use crate::stack::deeper;

const UNNAMED: u32 = u32::MAX;

/// A position, and the number of binders between it and the root of the unification problem.
#[derive(Clone, Copy, Debug)]
pub(super) struct Place {
    pub at: usize,
    pub depth: u32,
}

impl Place {
    pub fn root(at: usize) -> Place {
        Place { at, depth: 0 }
    }
}

/// Two positions that cannot be made equal.
pub(super) type Clash = (usize, usize);

/// The first place where two terms differ, whatever stands for each occurrence of a variable.
pub(super) fn first_clash(one: &[Cell], other: &[Cell], meter: &Meter) -> Option<Clash> {
    let (mut i, mut j, end) = (0, 0, one[0].length());
    while i < end {
        meter.spend(1);
        (i, j) = match (one[i], other[j]) {
            (Cell::Variable(_), _) | (_, Cell::Variable(_)) => {
                (i + one[i].length(), j + other[j].length())
            }
            (a, b) if a.agrees(b) => (flat::next(one, i), flat::next(other, j)),
            _ => return Some((i, j)),
        };
    }
    None
}

pub(super) struct Unifier<'a> {
    /// The terms at hand, one after the other.
    pub cells: Vec<Cell>,
    /// What [`Unifier::write`] has written.
    pub out: Vec<Cell>,
    /// The most cells that `out` may hold.
    pub limit: usize,
    pub meter: &'a Meter<'a>,
    values: Vec<Option<Place>>,
    /// The variables that higher-order patterns gave a value, each with its number of arguments.
    abstracted: Vec<(u32, usize)>,
    /// Where in `out` their values stand, with those numbers.
    redexes: Vec<(usize, usize)>,
    /// Variables are written with numbers in the order of their first occurrences.
    names: Vec<u32>,
    named: u32,
    /// Chains of values can stand for terms of exponential size, so each problem has a bound.
    give_up: u64,
    goals: Vec<(usize, usize, u32)>,
    pending: Vec<usize>,
}

impl<'a> Unifier<'a> {
    pub fn new(limit: usize, meter: &'a Meter<'a>) -> Unifier<'a> {
        let (cells, out, values, abstracted, redexes, names, goals, pending) = Default::default();
        Unifier {
            cells,
            out,
            limit,
            meter,
            values,
            abstracted,
            redexes,
            names,
            named: 0,
            give_up: 0,
            goals,
            pending,
        }
    }

    /// Starts a new problem.
    pub fn load(&mut self, cells: &[Cell]) {
        self.cells.clear();
        self.out.clear();
        self.values.clear();
        self.abstracted.clear();
        self.redexes.clear();
        self.names.clear();
        self.named = 0;
        self.give_up = self.meter.spent() + 32 * self.limit as u64;
        self.append(cells);
    }

    /// Adds terms, renamed apart from those at hand, and tells where they start.
    pub fn append(&mut self, cells: &[Cell]) -> usize {
        self.meter.spend(4 + cells.len() / 2);
        let (at, base) = (self.cells.len(), self.values.len() as u32);
        let mut count = base;
        self.cells.extend(cells.iter().map(|&cell| match cell {
            Cell::Variable(variable) => {
                count = count.max(base + variable + 1);
                Cell::Variable(base + variable)
            }
            _ => cell,
        }));
        self.values.resize(count as usize, None);
        self.names.resize(count as usize, UNNAMED);
        at
    }

    pub fn has_bindings(&self) -> bool {
        self.values.iter().any(Option::is_some)
    }

    /// Whether there is a variable at the position, and its value is more than a variable.
    pub fn has_shape(&self, at: usize) -> bool {
        let is_variable = |at: usize| matches!(self.cells[at], Cell::Variable(_));
        is_variable(at) && !is_variable(self.resolve(at))
    }

    pub fn unify(&mut self, one: usize, other: usize) -> Result<(), Clash> {
        self.solve(one, other, 0..0)
    }

    /// Unifies a term with a left side, whose patterns may be higher-order.
    pub fn unify_left(
        &mut self,
        term: usize,
        left: usize,
        higher_order: bool,
    ) -> Result<(), Clash> {
        let length = if higher_order { self.cells[left].length() } else { 0 };
        self.solve(term, left, left..left + length)
    }

    fn solve(&mut self, one: usize, other: usize, patterns: Range<usize>) -> Result<(), Clash> {
        self.goals.clear();
        self.goals.push((one, other, 0));
        while let Some((one, other, depth)) = self.goals.pop() {
            self.meter.spend(2);
            let (one, other) = (self.resolve(one), self.resolve(other));
            let (a, b) = (self.cells[one], self.cells[other]);
            let fits = match (a, b) {
                _ if one == other || a == b && a.length() == 1 => true,
                (_, Cell::Variable(variable)) => self.bind(variable, Place { at: one, depth }),
                _ if patterns.contains(&other)
                    && flat::is_whole(&self.cells, other)
                    && self.match_flexible(other, Place { at: one, depth }) =>
                {
                    true
                }
                (Cell::Variable(variable), _) => self.bind(variable, Place { at: other, depth }),
                _ if a.agrees(b) => {
                    let right = |at| flat::right_child(&self.cells, at);
                    let binds = !matches!(a, Cell::Apply(_));
                    self.goals.push((right(one), right(other), depth + u32::from(binds)));
                    if !matches!(a, Cell::Lambda(_)) {
                        self.goals.push((one + 1, other + 1, depth));
                    }
                    self.meter.spent() < self.give_up
                }
                _ => false,
            };
            if !fits {
                return Err((one, other));
            }
        }
        Ok(())
    }

    /// If the pattern is a free variable applied to bound ones, makes that the function that gives `term`.
    fn match_flexible(&mut self, pattern: usize, term: Place) -> bool {
        let Some((variable, kept)) = flat::as_flexible(&self.cells, pattern) else { return false };
        let (body, count) = (flat::subterm(&self.cells, term.at), kept.len());
        self.meter.spend(count * body.len());
        if self.values[variable as usize].is_some() || self.meter.spent() >= self.give_up {
            return false;
        }
        let Some(function) = binders::close(body, term.depth, kept) else { return false };
        let at = self.cells.len();
        self.cells.extend(function);
        let bound = self.bind(variable, Place::root(at));
        self.abstracted.extend(bound.then_some((variable, count)));
        bound
    }

    fn resolve(&self, mut at: usize) -> usize {
        while let Cell::Variable(variable) = self.cells[at]
            && let Some(value) = self.values[variable as usize]
        {
            self.meter.spend(1);
            at = value.at;
        }
        at
    }

    /// Whether the term at `place` uses one of the binders that were crossed on the way to it.
    pub fn escapes(&self, place: Place) -> bool {
        place.depth > 0
            && binders::loose(flat::subterm(&self.cells, place.at)).any(|index| index < place.depth)
    }

    fn bind(&mut self, variable: u32, value: Place) -> bool {
        self.pending.clear();
        self.pending.push(value.at);
        while let Some(at) = self.pending.pop() {
            let term = flat::subterm(&self.cells, at);
            self.meter.spend(1 + term.len() / 2);
            if self.meter.spent() >= self.give_up {
                return false;
            }
            for &cell in term {
                if let Cell::Variable(inner) = cell {
                    if inner == variable {
                        return false;
                    }
                    self.pending.extend(self.values[inner as usize].map(|value| value.at));
                }
            }
        }
        self.values[variable as usize] = Some(value);
        !self.escapes(value)
    }

    /// Appends the instance of a term to `out`, with no lengths.
    pub fn write(&mut self, term: Place) -> Option<()> {
        self.copy(term, term.depth, None)
    }

    /// Likewise, with the term `new` in the place of the subterm `old`.
    pub fn write_replacing(&mut self, term: usize, old: usize, new: usize) -> Option<()> {
        self.copy(Place::root(term), 0, Some((old, new)))
    }

    /// Copies a term to a place under `depth` binders.
    fn copy(&mut self, term: Place, depth: u32, swap: Option<(usize, usize)>) -> Option<()> {
        let (mut at, length) = (term.at, self.cells[term.at].length());
        self.meter.spend(2 + length);
        if self.out.len() + length > self.limit || self.meter.spent() >= self.give_up {
            return None;
        }
        let mut binders = Binders::default();
        while at < term.at + length {
            let (cell, inner) = (self.cells[at], binders.depth_at(&self.cells, at));
            if let Some((old, new)) = swap
                && old == at
            {
                binders.skip(&self.cells, at);
                self.write(Place::root(new))?;
                at += cell.length();
                continue;
            }
            match cell {
                Cell::Variable(variable) => match self.values[variable as usize] {
                    Some(value) => {
                        let count = self.abstracted.iter().find(|&&(other, _)| other == variable);
                        self.redexes.extend(count.map(|&(_, count)| (self.out.len(), count)));
                        deeper(|| self.copy(value, depth + inner, None))?;
                    }
                    None => self.write_variable(variable),
                },
                Cell::Bound(index) if index >= inner => {
                    self.out.push(Cell::Bound((index + depth).checked_sub(term.depth)?));
                }
                _ => self.out.push(cell),
            }
            at += 1;
        }
        Some(())
    }

    fn write_variable(&mut self, variable: u32) {
        let name = &mut self.names[variable as usize];
        if *name == UNNAMED {
            *name = self.named;
            self.named += 1;
        }
        self.out.push(Cell::Variable(*name));
    }

    /// Writes the instances of the first two terms at hand.
    pub fn write_pair(&mut self) -> Option<()> {
        self.write(Place::root(0))?;
        self.write(Place::root(self.cells[0].length()))?;
        self.finish()
    }

    /// Completes `out`. Its first term starts a reduction, so no bound variable may have got into it.
    pub fn finish(&mut self) -> Option<()> {
        self.meter.spend(self.out.len());
        flat::measure(&mut self.out);
        while let Some((mut at, count)) = self.redexes.pop() {
            for _ in 0..count {
                if flat::is_whole(&self.out, at) {
                    break;
                }
                at -= 1;
                binders::contract(&mut self.out, at, self.limit)?;
                flat::measure(&mut self.out);
                self.meter.spend(3 * self.out.len());
                if self.meter.spent() >= self.give_up {
                    return None;
                }
            }
        }
        let start = flat::subterm(&self.out, 0);
        let has_index = start.iter().any(|cell| matches!(cell, Cell::Bound(_)));
        (!has_index || binders::loose(start).next().is_none()).then_some(())
    }
}
