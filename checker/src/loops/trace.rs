//! The steps that a pair stands for. They apply to every instance of its start.

use std::collections::VecDeque;

use sizecert_certs::{self as certs, Reduction, Rewrite, Side};

use super::flat::{self, Cell};
use super::rules::Kind;
use super::system::System;
use super::unfold::{Move, focus, head_redex};

/// Its paths are those of the search's terms, in which a test stands below its stage.
#[derive(Clone, Debug, Default)]
pub(super) struct Trace {
    pub steps: VecDeque<(Kind, Reduction)>,
    /// Where the focus stands in the last term.
    pub path: Vec<Side>,
}

impl Trace {
    /// Adds a move that was made from `pair`.
    pub fn record(&mut self, system: &System, pair: &[Cell], step: Move) {
        let inside = |at: usize| flat::path(pair, focus(pair), at);
        let by_rule = |mut path: Vec<Side>, rule: u32| {
            let rule = system.rule(rule);
            path.extend(&rule.redex);
            (rule.kind, Reduction { path, by: Rewrite::Rule(rule.id) })
        };
        match step {
            Move::Call { rule, call } => {
                self.push(by_rule(vec![], rule));
                let rule = system.rule(rule);
                let call = rule.calls[call as usize].at;
                self.path.extend(flat::path(&rule.cells, rule.left().len(), call));
            }
            Move::Forward { at, rule } => self.push(by_rule(inside(at as usize), rule)),
            Move::Backward { at, rule } => {
                self.steps.push_front(by_rule(flat::path(pair, 0, at as usize), rule));
            }
            Move::Beta { at } => self.push_beta(inside(head_redex(pair, at))),
            Move::Descend { at } => self.path.extend(inside(at as usize)),
            Move::Project { .. } | Move::Imitate { .. } | Move::Invoke { .. } => {}
        }
    }

    /// Adds a beta step whose path starts at the focus.
    pub fn push_beta(&mut self, path: Vec<Side>) {
        self.push((Kind::Rewrite, Reduction { path, by: Rewrite::Beta }));
    }

    fn push(&mut self, (kind, mut reduction): (Kind, Reduction)) {
        reduction.path.splice(..0, self.path.iter().copied());
        self.steps.push_back((kind, reduction));
    }

    /// The moves of a certificate, and the place of the focus. There each path starts at the test
    /// that is being evaluated.
    pub fn into_moves(self) -> Option<(Vec<certs::Move>, Vec<Side>)> {
        let within = |tests: &[Vec<Side>], path: &[Side]| {
            path.strip_prefix(tests.last().map_or(&[][..], Vec::as_slice)).map(<[Side]>::to_vec)
        };
        let (mut tests, mut moves) = (vec![], vec![]);
        for (kind, Reduction { path, by }) in self.steps {
            match (kind, by) {
                (Kind::Enter, Rewrite::Rule(rule)) => {
                    moves.push(certs::Move::Enter { path: within(&tests, &path)?, rule });
                    tests.push([&path[..], &[Side::Right]].concat());
                }
                (Kind::Leave { last }, _) => {
                    moves.push(certs::Move::Leave);
                    tests.pop_if(|_| last);
                }
                _ => {
                    moves.push(certs::Move::Reduce(Reduction { path: within(&tests, &path)?, by }))
                }
            }
        }
        Some((moves, within(&tests, &self.path)?))
    }
}
