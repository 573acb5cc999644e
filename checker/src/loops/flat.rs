//! Terms as arrays of cells in prefix order. A subterm is a slice, and a position is an index.

use sizecert_certs::{Side, SymbolId, TermId};
use sizecert_verifier::workbench::{Node, Terms};

/// A cell with two children holds the length of its whole term.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) enum Cell {
    Apply(u32),
    Lambda(u32),
    Product(u32),
    Symbol(SymbolId),
    Variable(u32),
    Bound(u32),
    Type,
    Hole,
}

impl Cell {
    pub fn length(self) -> usize {
        match self {
            Cell::Apply(length) | Cell::Lambda(length) | Cell::Product(length) => length as usize,
            _ => 1,
        }
    }

    /// Whether the two are the same but for their lengths.
    pub fn agrees(self, other: Cell) -> bool {
        match (self, other) {
            (Cell::Apply(_), Cell::Apply(_))
            | (Cell::Lambda(_), Cell::Lambda(_))
            | (Cell::Product(_), Cell::Product(_)) => true,
            _ => self == other,
        }
    }
}

pub(super) fn subterm(cells: &[Cell], at: usize) -> &[Cell] {
    &cells[at..at + cells[at].length()]
}

/// Where the right child of the cell `at` starts. The left one starts at `at + 1`.
pub(super) fn right_child(cells: &[Cell], at: usize) -> usize {
    at + 1 + cells[at + 1].length()
}

/// The cell that follows `at` in a walk that leaves out the domains of abstractions.
pub(super) fn next(cells: &[Cell], at: usize) -> usize {
    if let Cell::Lambda(_) = cells[at] { right_child(cells, at) } else { at + 1 }
}

/// The head of the term that starts `cells`, and its number of arguments.
pub(super) fn spine(cells: &[Cell]) -> (Cell, usize) {
    let count = cells.iter().take_while(|cell| matches!(cell, Cell::Apply(_))).count();
    (cells[count], count)
}

/// The positions of the arguments of the term `at`, from the first to the last.
pub(super) fn arguments(cells: &[Cell], at: usize) -> impl Iterator<Item = usize> {
    (0..spine(&cells[at..]).1).rev().map(move |above| right_child(cells, at + above))
}

/// For a variable that is applied to bound variables, one at least: it, and those.
pub(super) fn as_flexible(cells: &[Cell], at: usize) -> Option<(u32, &[Cell])> {
    let (Cell::Variable(variable), count @ 1..) = spine(&cells[at..]) else { return None };
    let arguments = &subterm(cells, at)[count + 1..];
    arguments.iter().all(|cell| matches!(cell, Cell::Bound(_))).then_some((variable, arguments))
}

/// Whether the position is not the function of an application.
pub(super) fn is_whole(cells: &[Cell], at: usize) -> bool {
    at == 0 || !matches!(cells[at - 1], Cell::Apply(_))
}

/// The positions in the term `at` where a step may take place.
pub(super) fn positions(cells: &[Cell], at: usize) -> impl Iterator<Item = usize> {
    let end = at + cells[at].length();
    std::iter::successors(Some(at), move |&at| Some(next(cells, at)).filter(|&next| next < end))
        .filter(|&at| is_whole(cells, at))
}

/// The way from `from` down to `to`: each position above `to`, with the side that is taken there.
pub(super) fn descent(
    cells: &[Cell],
    mut from: usize,
    to: usize,
) -> impl Iterator<Item = (usize, Side)> {
    std::iter::from_fn(move || {
        let above = Some(from).filter(|&from| from < to)?;
        let right = right_child(cells, above);
        from = if to < right { above + 1 } else { right };
        Some((above, if to < right { Side::Left } else { Side::Right }))
    })
}

pub(super) fn path(cells: &[Cell], from: usize, to: usize) -> Vec<Side> {
    descent(cells, from, to).map(|(_, side)| side).collect()
}

/// Sets the lengths in a row of terms.
pub(super) fn measure(cells: &mut [Cell]) {
    for at in (0..cells.len()).rev() {
        if let Cell::Apply(_) | Cell::Lambda(_) | Cell::Product(_) = cells[at] {
            let right = right_child(cells, at);
            let whole = (right + cells[right].length() - at) as u32;
            if let Cell::Apply(length) | Cell::Lambda(length) | Cell::Product(length) =
                &mut cells[at]
            {
                *length = whole;
            }
        }
    }
}

/// One more than the greatest variable.
pub(super) fn variable_count(cells: &[Cell]) -> u32 {
    let count = |cell: &Cell| if let Cell::Variable(variable) = cell { variable + 1 } else { 0 };
    cells.iter().map(count).max().unwrap_or(0)
}

/// There is none for a term whose sharing hides more than `limit` cells.
pub(super) fn flatten(terms: &Terms, root: TermId, limit: usize) -> Option<Vec<Cell>> {
    let (mut cells, mut pending) = (vec![], vec![root]);
    while let Some(term) = pending.pop() {
        let node = terms[term].node;
        pending.extend(node.children().into_iter().flat_map(|(left, right)| [right, left]));
        cells.push(match node {
            Node::Apply(..) => Cell::Apply(0),
            Node::Lambda(..) => Cell::Lambda(0),
            Node::Product(..) => Cell::Product(0),
            Node::Symbol(symbol) | Node::Sized(symbol, _) => Cell::Symbol(symbol),
            Node::Variable(variable) => Cell::Variable(variable),
            Node::Bound(index) => Cell::Bound(index),
            Node::Type => Cell::Type,
            Node::Kind | Node::Hole => Cell::Hole,
        });
        if cells.len() > limit {
            return None;
        }
    }
    measure(&mut cells);
    Some(cells)
}

pub(super) fn unflatten(terms: &mut Terms, term: &[Cell]) -> Option<TermId> {
    let mut built = vec![];
    for &cell in term.iter().rev() {
        let node = match cell {
            Cell::Apply(_) => Node::Apply(built.pop()?, built.pop()?),
            Cell::Lambda(_) => Node::Lambda(built.pop()?, built.pop()?),
            Cell::Product(_) => Node::Product(built.pop()?, built.pop()?),
            Cell::Symbol(symbol) => Node::Symbol(symbol),
            Cell::Variable(variable) => Node::Variable(variable),
            Cell::Bound(index) => Node::Bound(index),
            Cell::Type => Node::Type,
            Cell::Hole => Node::Hole,
        };
        built.push(terms.make(node).ok()?);
    }
    built.pop()
}
