//! Unfolding. A pair is two terms in one array, a start and a focus: the start rewrites to a term
//! that holds the focus. Each move makes a longer reduction from it, or narrows the focus.

use std::iter::repeat_n;

use sizecert_certs::SymbolId;

use super::binders::{Binders, abstraction, contract};
use super::flat::{self, Cell};
use super::system::System;
use super::unify::{Place, Unifier};

/// Positions are those of the pair's array.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Move {
    /// Narrows the focus at its root, and goes on with one call of the right side.
    Call { rule: u32, call: u32 },
    /// Narrows a subterm of the focus.
    Forward { at: u32, rule: u32 },
    /// Narrows a subterm of the start, with the rule turned round.
    Backward { at: u32, rule: u32 },
    /// Contracts the redex at the head of a subterm of the focus.
    Beta { at: u32 },
    /// Goes on with a subterm of the focus.
    Descend { at: u32 },
    /// Makes the variable at the head of a subterm a projection, or past the last one a constant.
    Project { at: u32, argument: u32 },
    /// Makes the variable at the head of a subterm a function that hands its arguments to a symbol.
    Imitate { at: u32, symbol: SymbolId },
    /// Makes the variable at the head of the focus a function that calls one of its arguments: on
    /// the subterm `operand` of the start, or if that is 0 on the arguments that follow.
    Invoke { argument: u16, operand: u32 },
}

pub(super) fn focus(pair: &[Cell]) -> usize {
    pair[0].length()
}

/// The position of the application of an abstraction that heads the term `at`.
pub(super) fn head_redex(pair: &[Cell], at: u32) -> usize {
    at as usize + flat::spine(&pair[at as usize..]).1 - 1
}

/// Leaves the new pair in `unifier.out`.
pub(super) fn apply(
    system: &System,
    unifier: &mut Unifier,
    pair: &[Cell],
    step: Move,
) -> Option<()> {
    let focus = focus(pair);
    unifier.load(pair);
    match step {
        Move::Call { rule, call } => {
            let (rule, call) = (system.rule(rule), system.rule(rule).calls[call as usize]);
            let left = unifier.append(&rule.cells);
            unifier.unify(focus, left).ok()?;
            unifier.write(Place::root(0))?;
            unifier.write(Place { at: left + call.at, depth: call.depth })?;
        }
        Move::Forward { at, rule } => {
            let left = unifier.append(&system.rule(rule).cells);
            unifier.unify_left(at as usize, left, system.rule(rule).is_higher_order()).ok()?;
            unifier.write(Place::root(0))?;
            unifier.write_replacing(focus, at as usize, left + system.rule(rule).left().len())?;
        }
        Move::Backward { at, rule } => {
            let left = unifier.append(&system.rule(rule).cells);
            unifier.unify(at as usize, left + system.rule(rule).left().len()).ok()?;
            unifier.write_replacing(0, at as usize, left)?;
            unifier.write(Place::root(focus))?;
        }
        Move::Beta { at } => {
            unifier.out.extend(pair);
            contract(&mut unifier.out, head_redex(pair, at), unifier.limit)?;
        }
        Move::Descend { at } => {
            unifier.out.extend(pair[..focus].iter().chain(flat::subterm(pair, at as usize)));
        }
        Move::Project { at, argument } => {
            let index = (flat::spine(&pair[at as usize..]).1 as u32).checked_sub(argument + 1);
            return instantiate(unifier, at, &[index.map_or(Cell::Variable(0), Cell::Bound)]);
        }
        Move::Imitate { at, symbol } => {
            let count = flat::spine(&pair[at as usize..]).1;
            let head = repeat_n(Cell::Apply(0), count).chain([Cell::Symbol(symbol)]);
            let body: Vec<_> = head.chain((0..count as u32).rev().map(Cell::Bound)).collect();
            return instantiate(unifier, at, &body);
        }
        Move::Invoke { argument, operand } => {
            let body = invocation(pair, argument.into(), operand as usize);
            return instantiate(unifier, focus as u32, &body);
        }
    }
    unifier.finish()
}

/// The body of the function that [`Move::Invoke`] chooses. A fresh variable takes the result of the
/// call, which may have another type than the focus.
fn invocation(pair: &[Cell], argument: usize, operand: usize) -> Vec<Cell> {
    let later = (flat::spine(&pair[focus(pair)..]).1 - argument - 1) as u32;
    let mut body = vec![Cell::Apply(0), Cell::Variable(flat::variable_count(pair))];
    if operand == 0 {
        body.extend(repeat_n(Cell::Apply(0), later as usize));
        body.extend((0..=later).rev().map(Cell::Bound));
    } else {
        body.extend([Cell::Apply(0), Cell::Bound(later)]);
        body.extend(abstract_arguments(pair, operand));
    }
    body
}

/// The term `root`, with an index in the place of each argument of the focus, and with no lengths.
pub(super) fn abstract_arguments(pair: &[Cell], root: usize) -> Vec<Cell> {
    let arguments: Vec<_> = flat::arguments(pair, focus(pair)).collect();
    let (mut at, mut body, mut binders) = (root, vec![], Binders::default());
    while at < root + pair[root].length() {
        let (term, depth) = (flat::subterm(pair, at), binders.depth_at(pair, at));
        match arguments.iter().rev().position(|&argument| flat::subterm(pair, argument) == term) {
            Some(index) => {
                body.push(Cell::Bound(index as u32 + depth));
                binders.skip(pair, at);
                at += term.len();
            }
            None => {
                body.push(pair[at]);
                at += 1;
            }
        }
    }
    body
}

/// Gives the variable at the head of the term `at` the function with that body.
fn instantiate(unifier: &mut Unifier, at: u32, body: &[Cell]) -> Option<()> {
    let count = flat::spine(&unifier.cells[at as usize..]).1;
    let function = unifier.append(&abstraction(count, body));
    unifier.unify(at as usize + count, function).ok()?;
    unifier.write_pair()
}
