//! Bound variables in flat terms.

use std::iter::repeat_n;

use super::flat::{Cell, measure, right_child, subterm};

/// Counts the binders above each cell of a walk from left to right, which may skip subterms.
#[derive(Default)]
pub(super) struct Binders {
    /// Where the body of each starts and ends.
    open: Vec<(usize, usize)>,
    depth: u32,
}

impl Binders {
    #[inline]
    pub fn depth_at(&mut self, cells: &[Cell], at: usize) -> u32 {
        while self.open.pop_if(|&mut (_, end)| end <= at).is_some() {
            self.depth -= 1;
        }
        if self.open.last().is_some_and(|&(body, _)| body == at) {
            self.depth += 1;
        }
        if let Cell::Lambda(length) | Cell::Product(length) = cells[at] {
            self.open.push((right_child(cells, at), at + length as usize));
        }
        self.depth
    }

    /// The walk does not enter the term `at`, which it has just asked about.
    pub fn skip(&mut self, cells: &[Cell], at: usize) {
        if let Cell::Lambda(_) | Cell::Product(_) = cells[at] {
            self.open.pop();
        }
    }
}

/// Each cell of a term, with the number of binders above it.
pub(super) fn with_depths(term: &[Cell]) -> impl Iterator<Item = (Cell, u32)> {
    let mut binders = Binders::default();
    (0..term.len()).map(move |at| (term[at], binders.depth_at(term, at)))
}

/// The indices that the term does not bind, as seen from its root.
pub(super) fn loose(term: &[Cell]) -> impl Iterator<Item = u32> {
    with_depths(term).filter_map(|(cell, depth)| match cell {
        Cell::Bound(index) => index.checked_sub(depth),
        _ => None,
    })
}

/// `body` under `count` binders, whose domains are left to type inference.
pub(super) fn abstraction(count: usize, body: &[Cell]) -> Vec<Cell> {
    let binders = repeat_n([Cell::Lambda(0), Cell::Hole], count).flatten();
    let mut cells: Vec<_> = binders.chain(body.iter().copied()).collect();
    measure(&mut cells);
    cells
}

/// Takes `body` out from under `depth` binders by binding just the variables `kept`, in that order.
/// There is none if it needs another of them.
pub(super) fn close(body: &[Cell], depth: u32, kept: &[Cell]) -> Option<Vec<Cell>> {
    let moved = with_depths(body).map(|(cell, inner)| match cell {
        Cell::Bound(index) if index >= inner + depth => {
            Some(Cell::Bound(index - depth + kept.len() as u32))
        }
        Cell::Bound(index) if index >= inner => {
            let position =
                kept.iter().rev().position(|&kept| kept == Cell::Bound(index - inner))?;
            Some(Cell::Bound(inner + position as u32))
        }
        _ => Some(cell),
    });
    Some(abstraction(kept.len(), &moved.collect::<Option<Vec<_>>>()?))
}

/// Contracts the beta redex `at`, unless `cells` would grow past `limit`. The lengths of the
/// cells above it are left as they were.
pub(super) fn contract(cells: &mut Vec<Cell>, at: usize, limit: usize) -> Option<()> {
    let (argument, mut reduct) = (subterm(cells, right_child(cells, at)), vec![]);
    for (cell, depth) in with_depths(subterm(cells, right_child(cells, at + 1))) {
        match cell {
            Cell::Bound(index) if index == depth => {
                reduct.extend(with_depths(argument).map(|(cell, inner)| match cell {
                    Cell::Bound(index) if index >= inner => Cell::Bound(index + depth),
                    _ => cell,
                }));
            }
            Cell::Bound(index) if index > depth => reduct.push(Cell::Bound(index - 1)),
            _ => reduct.push(cell),
        }
        if cells.len() - cells[at].length() + reduct.len() > limit {
            return None;
        }
    }
    cells.splice(at..at + cells[at].length(), reduct);
    Some(())
}
