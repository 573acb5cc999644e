//! A best-first search over pairs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashSet};
use sizecert_certs::Certificate;

use super::certify::Certifier;
use super::closing::closings;
use super::flat::Cell;
use super::meter::Meter;
use super::moves::{Moves, Reach};
use super::system::System;
use super::unfold::{self, Move, Trace, focus};
use super::unify::Unifier;

/// A search that holds this much ends.
const MOST_BYTES: usize = 48 << 20;
/// A pair may have this many cells, besides twice those of the longest rule.
const SPARE_CELLS: usize = 500;
/// The work that a new pair costs in the tables.
const ENTRY_WORK: usize = 40;

/// Which moves a search tries, and what makes a pair cheap: the weights of a cell of the start, of
/// a cell of the focus, and of a move.
#[derive(Clone, Copy, Debug)]
pub(super) struct Strategy {
    pub reach: Reach,
    pub weights: [usize; 3],
}

/// A move from an expanded pair. Most pairs are never expanded, so they wait in this short form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    parent: u32,
    step: Move,
}

struct Expanded {
    cells: Range<usize>,
    /// A left side, paired with itself, has none.
    edge: Option<Edge>,
    moves: usize,
}

pub(super) struct Search<'a> {
    system: &'a System,
    weights: [usize; 3],
    unifier: Unifier<'a>,
    moves: Moves<'a>,
    /// The rules that have not been started from yet.
    unseeded: Range<u32>,
    cells: Vec<Cell>,
    expanded: Vec<Expanded>,
    queue: BinaryHeap<Reverse<(u32, Edge)>>,
    /// The hashes of all pairs so far. A collision can only lose a loop.
    seen: FxHashSet<u64>,
    /// The newest pair.
    child: Vec<Cell>,
}

impl<'a> Search<'a> {
    pub fn new(system: &'a System, strategy: Strategy, meter: &'a Meter<'a>) -> Search<'a> {
        let longest = system.rules.last().map_or(0, |rule| rule.cells.len());
        Search {
            system,
            weights: strategy.weights,
            unifier: Unifier::new(SPARE_CELLS + 2 * longest, meter),
            moves: Moves::new(system, strategy.reach),
            unseeded: 0..system.rules.len() as u32,
            cells: vec![],
            expanded: vec![],
            queue: BinaryHeap::new(),
            seen: FxHashSet::default(),
            child: vec![],
        }
    }

    pub fn is_over(&self) -> bool {
        let bytes = size_of_val(&self.cells[..])
            + size_of_val(&self.expanded[..])
            + size_of_val(self.queue.as_slice())
            + 2 * size_of::<u64>() * self.seen.len();
        bytes > MOST_BYTES || self.unseeded.is_empty() && self.queue.is_empty()
    }

    /// Expands one pair.
    pub fn advance(&mut self, certifier: &mut Certifier) -> Option<Certificate> {
        let (first, mut edge, mut moves) = (self.cells.len(), None, 0);
        if let Some(index) = self.unseeded.next() {
            let rule = self.system.rule(index);
            let seeds = (0..).zip(&rule.calls).filter(|(_, call)| call.is_seed);
            self.moves.list.clear();
            self.moves.list.extend(seeds.map(|(call, _)| Move::Call { rule: index, call }));
            if self.moves.list.is_empty() {
                return None;
            }
            self.cells.extend(rule.left().iter().chain(rule.left()));
        } else {
            let Reverse((_, best)) = self.queue.pop()?;
            self.unifier.meter.spend(2 * ENTRY_WORK);
            self.follow(best)?;
            self.moves.collect(&mut self.unifier, &self.child, best.step);
            self.cells.extend(&self.child);
            (edge, moves) = (Some(best), self.expanded[best.parent as usize].moves + 1);
        }
        let parent = self.expanded.len() as u32;
        self.expanded.push(Expanded { cells: first..self.cells.len(), edge, moves });
        for index in 0..self.moves.list.len() {
            if self.unifier.meter.is_exhausted() {
                break;
            }
            let found = self.visit(Edge { parent, step: self.moves.list[index] }, certifier);
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// Puts the pair that the edge leads to in `child`.
    fn follow(&mut self, edge: Edge) -> Option<()> {
        let pair = &self.cells[self.expanded[edge.parent as usize].cells.clone()];
        unfold::apply(self.system, &mut self.unifier, pair, edge.step)?;
        std::mem::swap(&mut self.child, &mut self.unifier.out);
        Some(())
    }

    /// Queues the pair that the edge leads to if it is new, and tests it.
    fn visit(&mut self, edge: Edge, certifier: &mut Certifier) -> Option<Certificate> {
        self.follow(edge)?;
        self.unifier.meter.spend(ENTRY_WORK + self.child.len() / 2);
        if !self.seen.insert(FxBuildHasher.hash_one(&self.child)) {
            return None;
        }
        let (start, moves) = (focus(&self.child), self.expanded[edge.parent as usize].moves);
        let counts = [start, self.child.len() - start, moves];
        let cost: usize = counts.iter().zip(self.weights).map(|(count, by)| count * by).sum();
        self.queue.push(Reverse((cost as u32, edge)));
        closings(&mut self.unifier, &self.child).into_iter().find_map(|closing| {
            certifier.certify(&closing.start, closing.complete(self.trace(edge)))
        })
    }

    fn trace(&self, last: Edge) -> Trace {
        let parent = |edge: &Edge| &self.expanded[edge.parent as usize];
        let edges: Vec<_> = std::iter::successors(Some(last), |edge| parent(edge).edge).collect();
        let mut trace = Trace::default();
        for edge in edges.iter().rev() {
            trace.record(self.system, &self.cells[parent(edge).cells.clone()], edge.step);
        }
        trace
    }
}
