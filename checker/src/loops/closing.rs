//! The tests that turn a pair into a loop, by instantiating its start.

use std::iter::repeat_n;

use sizecert_certs::Side;

use super::binders::{Binders, abstraction};
use super::flat::{self, Cell};
use super::trace::Trace;
use super::unfold::{abstract_arguments, focus};
use super::unify::{Place, Unifier, first_clash};

/// Semi-unification refines its substitution in rounds, and may go on for ever if there is none.
const ROUNDS: usize = 6;

/// An instance of a pair's start that loops, if it is well typed.
pub(super) struct Closing {
    pub start: Vec<Cell>,
    /// The arguments that the focus takes in by beta steps before the loop closes.
    betas: usize,
    /// Whether the instance is then the argument of the focus.
    wrapped: bool,
}

impl Closing {
    pub fn complete(&self, mut trace: Trace) -> Trace {
        for above in (0..self.betas).rev() {
            trace.push_beta(vec![Side::Left; above]);
        }
        trace.path.extend(repeat_n(Side::Right, self.wrapped.into()));
        trace
    }
}

pub(super) fn closings(unifier: &mut Unifier, pair: &[Cell]) -> Vec<Closing> {
    let start = semi_unify(unifier, pair);
    let mut found = Vec::from_iter(start.map(|start| Closing { start, betas: 0, wrapped: false }));
    let focus = focus(pair);
    if let (function @ Cell::Variable(_), 1..) = flat::spine(&pair[focus..]) {
        for wrapper in flat::positions(pair, 0).skip(1) {
            let term = flat::subterm(pair, wrapper);
            unifier.meter.spend(term.len());
            if unifier.meter.is_exhausted() {
                break;
            }
            if term[1..].contains(&function) {
                for argument in flat::arguments(pair, focus) {
                    found
                        .extend(self_apply(unifier, pair, wrapper, argument).into_iter().flatten());
                }
            }
        }
    }
    found
}

/// Finds θ such that the focus under θ is an instance of the start under θ, and gives that start.
/// Matching and unification are special cases.
fn semi_unify(unifier: &mut Unifier, pair: &[Cell]) -> Option<Vec<Cell>> {
    if first_clash(pair, &pair[focus(pair)..], unifier.meter).is_some() {
        return None;
    }
    let mut pair = pair.to_vec();
    for _ in 0..ROUNDS {
        unifier.load(&pair);
        refine(unifier, &pair)?;
        if !unifier.has_bindings() {
            pair.truncate(focus(&pair));
            return Some(pair);
        }
        unifier.write_pair()?;
        pair.clone_from(&unifier.out);
    }
    None
}

/// Matches the start against the focus, and binds variables as far as the failures force it.
fn refine(unifier: &mut Unifier, pair: &[Cell]) -> Option<()> {
    let (mut i, mut j, mut binders) = (0, focus(pair), Binders::default());
    let mut images = vec![None; flat::variable_count(pair) as usize];
    unifier.meter.spend(16 + pair.len());
    while j < pair.len() {
        let depth = binders.depth_at(pair, i);
        match (pair[i], pair[j]) {
            (Cell::Variable(_), _) if unifier.escapes(Place { at: j, depth }) => return None,
            (Cell::Variable(variable), _) => {
                unifier.unify(*images[variable as usize].get_or_insert(j), j).ok()?;
            }
            (_, variable @ Cell::Variable(_)) => {
                let pattern = flat::subterm(pair, i);
                if pattern.contains(&variable) {
                    return None;
                }
                let copy = unifier.append(pattern);
                unifier.unify(j, copy).ok()?;
                binders.skip(pair, i);
            }
            (a, b) if a.agrees(b) => {
                (i, j) = (flat::next(pair, i), flat::next(pair, j));
                continue;
            }
            _ => return None,
        }
        (i, j) = (i + pair[i].length(), j + pair[j].length());
    }
    Some(())
}

/// The loop of a negative constructor. Where `C[w]` rewrites to `F w` and `w` wraps `F`, take
/// `\x, C[x]` for `F`. If `F` has another result type than `C`, a fresh variable mends that.
fn self_apply(
    unifier: &mut Unifier,
    pair: &[Cell],
    wrapper: usize,
    argument: usize,
) -> Option<[Closing; 2]> {
    unifier.load(pair);
    unifier.unify(wrapper, argument).ok()?;
    unifier.write_pair()?;
    let pair = unifier.out.clone();
    let (function @ Cell::Variable(_), count) = flat::spine(&pair[focus(&pair)..]) else {
        return None;
    };
    unifier.meter.spend(count * pair.len());
    let body = abstract_arguments(&pair, 0);
    if body.contains(&function) {
        return None;
    }
    let fresh = Cell::Variable(flat::variable_count(&pair));
    let close = |wrapped: bool| {
        let wrapping = if wrapped { &[Cell::Apply(0), fresh][..] } else { &[] };
        let (value, mut start) = (abstraction(count, &[wrapping, &body].concat()), vec![]);
        for cell in flat::subterm(&pair, 0) {
            start.extend(if *cell == function { &value } else { std::slice::from_ref(cell) });
            if start.len() > unifier.limit {
                return None;
            }
        }
        Some(Closing { start, betas: count, wrapped })
    };
    Some([close(false)?, close(true)?])
}
