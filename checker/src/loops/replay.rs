//! Replays a loop in the kernel, and shortens it. The work is bounded by the kernel's budget.

use rustc_hash::FxHashSet;
use sizecert_certs::{Move, Side, TermId};
use sizecert_verifier::workbench::{Evaluation, Node, Theory};

/// Steps from a start, and the place of its instance in the term that they lead to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Replay {
    pub moves: Vec<Move>,
    pub last: TermId,
    pub path: Vec<Side>,
    /// Whether some step is more than a plain reduction.
    pub needs_moves: bool,
}

impl Replay {
    pub fn new(
        kernel: &mut Theory,
        start: TermId,
        moves: Vec<Move>,
        path: Vec<Side>,
    ) -> Option<Replay> {
        let mut evaluation = Evaluation::new(start);
        moves.iter().try_for_each(|step| evaluation.take(kernel, step)).ok()?;
        let (instance, _) = kernel.terms.descend(evaluation.term, &path).ok()?;
        is_instance(kernel, start, instance)?.then(|| Replay::ending(&evaluation, moves, path))
    }

    fn ending(evaluation: &Evaluation, moves: Vec<Move>, path: Vec<Side>) -> Replay {
        let evaluates = moves.iter().any(|step| !matches!(step, Move::Reduce(_)));
        let needs_moves = evaluates || evaluation.used_free_variables;
        Replay { moves, last: evaluation.term, path, needs_moves }
    }

    /// Ends at the first instance, and leaves out each step that the loop can do without.
    pub fn shortened(&self, kernel: &mut Theory, start: TermId) -> Replay {
        let mut best = until_instance(kernel, start, &self.moves).unwrap_or(self.clone());
        let mut omitted = best.moves.len();
        while omitted > 0 && kernel.terms.budget.spend(best.moves.len()).is_ok() {
            omitted -= 1;
            let (before, after) = best.moves.split_at(omitted);
            if let Some(shorter) = until_instance(kernel, start, before.iter().chain(&after[1..])) {
                omitted = omitted.min(shorter.moves.len());
                best = shorter;
            }
        }
        best
    }
}

/// There is no answer past the budget.
fn is_instance(kernel: &mut Theory, start: TermId, term: TermId) -> Option<bool> {
    let bindings = kernel.matches(start, term, false).ok()?;
    Some(bindings.is_some_and(|bindings| kernel.substitute(start, &bindings).ok() == Some(term)))
}

/// Takes the steps until a term holds an instance of the start.
fn until_instance<'a>(
    kernel: &mut Theory,
    start: TermId,
    moves: impl IntoIterator<Item = &'a Move>,
) -> Option<Replay> {
    let mut evaluation = Evaluation::new(start);
    let (mut taken, mut searched) = (vec![], FxHashSet::default());
    for step in moves {
        evaluation.take(kernel, step).ok()?;
        taken.push(step);
        if evaluation.has_stepped
            && let Some(path) = find_instance(kernel, start, evaluation.term, &mut searched)
        {
            return Some(Replay::ending(&evaluation, taken.into_iter().cloned().collect(), path));
        }
    }
    None
}

/// The place of an instance of `start` in `root`, outside the terms that have been `searched`.
fn find_instance(
    kernel: &mut Theory,
    start: TermId,
    root: TermId,
    searched: &mut FxHashSet<TermId>,
) -> Option<Vec<Side>> {
    let (mut path, mut pending) = (vec![], vec![(root, 0, None)]);
    while let Some((term, above, side)) = pending.pop() {
        path.truncate(above);
        path.extend(side);
        if !searched.insert(term) {
            continue;
        }
        if is_instance(kernel, start, term)? {
            return Some(path);
        }
        let node = kernel.terms[term].node;
        if let Some((left, right)) = node.children() {
            pending.push((right, path.len(), Some(Side::Right)));
            if !matches!(node, Node::Lambda(..)) {
                pending.push((left, path.len(), Some(Side::Left)));
            }
        }
    }
    None
}
