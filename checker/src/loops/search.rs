//! A best-first search over pairs.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::hash::BuildHasher;
use std::ops::Range;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::closing::closings;
use super::flat::Cell;
use super::meter::Meter;
use super::moves::{Moves, Reach};
use super::packed::Packed;
use super::system::System;
use super::trace::Trace;
use super::unfold::{self, Move, focus};
use super::unify::Unifier;

/// A search that holds this much ends.
const MOST_BYTES: usize = 64 << 20;
/// A pair may have this many cells, besides twice those of the longest rule.
const SPARE_CELLS: usize = 500;
/// The work that a new pair costs in the tables.
const ENTRY_WORK: usize = 40;

/// Which moves a search tries, and what a pair costs. A cell of the focus weighs 1.
#[derive(Clone, Copy, Debug)]
pub(super) struct Strategy {
    pub reach: Reach,
    /// For each cell of the start.
    pub start_weight: usize,
    pub move_weight: usize,
    /// Its part of the work.
    pub share: u64,
}

/// Takes a candidate's start and its steps, and makes of them what the search is for, if it can.
type Judge<'a, T> = &'a mut dyn FnMut(&[Cell], Trace) -> Option<T>;

/// A move from an expanded pair. Most pairs are never expanded, so they wait in this short form.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
struct Edge {
    parent: u32,
    step: Move,
}

struct Expanded {
    bytes: Range<usize>,
    /// A left side, paired with itself, has none.
    edge: Option<Edge>,
    moves: usize,
}

pub(super) struct Search<'a> {
    system: &'a System,
    pub strategy: Strategy,
    unifier: Unifier<'a>,
    moves: Moves<'a>,
    /// The rules that have not been started from yet.
    unseeded: Range<u32>,
    packed: Packed,
    expanded: Vec<Expanded>,
    queue: BinaryHeap<Reverse<(u32, Edge)>>,
    /// The hashes of all pairs so far. A collision can only lose a loop.
    seen: FxHashSet<u64>,
    /// The pair that is being expanded, and the newest pair.
    pair: Vec<Cell>,
    child: Vec<Cell>,
}

impl<'a> Search<'a> {
    pub fn new(system: &'a System, strategy: Strategy, meter: &'a Meter<'a>) -> Search<'a> {
        Search {
            system,
            strategy,
            unifier: Unifier::new(SPARE_CELLS + 2 * system.longest(), meter),
            moves: Moves::new(system, strategy.reach),
            unseeded: 0..system.rules.len() as u32,
            packed: Packed::default(),
            expanded: vec![],
            queue: BinaryHeap::new(),
            seen: FxHashSet::default(),
            pair: vec![],
            child: vec![],
        }
    }

    pub fn is_seeding(&self) -> bool {
        !self.unseeded.is_empty()
    }

    pub fn is_over(&self) -> bool {
        let bytes = self.packed.bytes()
            + size_of_val(&self.expanded[..])
            + size_of_val(self.queue.as_slice())
            + 2 * size_of::<u64>() * self.seen.len();
        bytes > MOST_BYTES || !self.is_seeding() && self.queue.is_empty()
    }

    /// Expands one pair.
    pub fn advance<T>(&mut self, judge: Judge<T>) -> Option<T> {
        let (mut edge, mut moves) = (None, 0);
        if let Some(index) = self.unseeded.next() {
            let rule = self.system.rule(index);
            let seeds = (0..).zip(&rule.calls).filter(|(_, call)| call.is_seed);
            self.moves.list.clear();
            self.moves.list.extend(seeds.map(|(call, _)| Move::Call { rule: index, call }));
            if self.moves.list.is_empty() {
                return None;
            }
            self.pair = rule.left().repeat(2);
        } else {
            let Reverse((_, best)) = self.queue.pop()?;
            let parent = &self.expanded[best.parent as usize];
            (edge, moves) = (Some(best), parent.moves + 1);
            self.packed.read(parent.bytes.clone(), &mut self.pair);
            self.follow(best.step)?;
            std::mem::swap(&mut self.pair, &mut self.child);
            self.moves.collect(&mut self.unifier, &self.pair, best.step);
        }
        self.unifier.meter.spend(2 * (ENTRY_WORK + self.pair.len()));
        let parent = self.expanded.len() as u32;
        self.expanded.push(Expanded { bytes: self.packed.push(&self.pair), edge, moves });
        for index in 0..self.moves.list.len() {
            if self.unifier.meter.is_exhausted() {
                break;
            }
            let found = self.visit(Edge { parent, step: self.moves.list[index] }, judge);
            if found.is_some() {
                return found;
            }
        }
        None
    }

    /// Puts the result of a move from `pair` in `child`.
    fn follow(&mut self, step: Move) -> Option<()> {
        unfold::apply(self.system, &mut self.unifier, &self.pair, step)?;
        std::mem::swap(&mut self.child, &mut self.unifier.out);
        Some(())
    }

    /// Queues the pair that the edge leads to if it is new, and tests it.
    fn visit<T>(&mut self, edge: Edge, judge: Judge<T>) -> Option<T> {
        self.follow(edge.step)?;
        self.unifier.meter.spend(ENTRY_WORK + self.child.len() / 2);
        if !self.seen.insert(FxBuildHasher.hash_one(&self.child)) {
            return None;
        }
        let (start, moves) = (focus(&self.child), self.expanded[edge.parent as usize].moves);
        let Strategy { start_weight, move_weight, .. } = self.strategy;
        let cost = start_weight * start + (self.child.len() - start) + move_weight * moves;
        self.queue.push(Reverse((cost as u32, edge)));
        if self.system.stage(&self.child).is_some() {
            return None;
        }
        closings(&mut self.unifier, &self.child)
            .into_iter()
            .find_map(|closing| judge(&closing.start, closing.complete(self.trace(edge))))
    }

    fn trace(&self, last: Edge) -> Trace {
        let parent = |edge: &Edge| &self.expanded[edge.parent as usize];
        let edges: Vec<_> = std::iter::successors(Some(last), |edge| parent(edge).edge).collect();
        let (mut trace, mut pair) = (Trace::default(), vec![]);
        for edge in edges.iter().rev() {
            self.packed.read(parent(edge).bytes.clone(), &mut pair);
            self.unifier.meter.spend(2 * pair.len());
            trace.record(self.system, &pair, edge.step);
        }
        trace
    }
}
