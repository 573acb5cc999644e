//! Replays a loop in the kernel, and shortens it. The work is bounded by the kernel's budget.

use rustc_hash::FxHashSet;
use sizecert_certs::{Reduction, Side, TermId};
use sizecert_verifier::workbench::{Node, Theory};

/// Steps from a start, and the place of its instance in the term that they lead to.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) struct Replay {
    pub reductions: Vec<Reduction>,
    pub last: TermId,
    pub path: Vec<Side>,
}

impl Replay {
    pub fn new(
        kernel: &mut Theory,
        start: TermId,
        reductions: Vec<Reduction>,
        path: Vec<Side>,
    ) -> Option<Replay> {
        let last = reductions.iter().try_fold(start, |term, step| reduce(kernel, term, step))?;
        let (instance, _) = kernel.terms.descend(last, &path).ok()?;
        is_instance(kernel, start, instance)?.then_some(Replay { reductions, last, path })
    }

    /// Ends at the first instance, and leaves out each step that the loop can do without.
    pub fn shortened(&self, kernel: &mut Theory, start: TermId) -> Replay {
        let mut best = until_instance(kernel, start, &self.reductions).unwrap_or(self.clone());
        let mut omitted = best.reductions.len();
        while omitted > 0 && kernel.terms.budget.spend(best.reductions.len()).is_ok() {
            omitted -= 1;
            let (before, after) = best.reductions.split_at(omitted);
            if let Some(shorter) = until_instance(kernel, start, before.iter().chain(&after[1..])) {
                omitted = omitted.min(shorter.reductions.len());
                best = shorter;
            }
        }
        best
    }
}

fn reduce(kernel: &mut Theory, term: TermId, reduction: &Reduction) -> Option<TermId> {
    kernel.reduce(term, reduction).ok()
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
    reductions: impl IntoIterator<Item = &'a Reduction>,
) -> Option<Replay> {
    let (mut last, mut taken, mut searched) = (start, vec![], FxHashSet::default());
    for reduction in reductions {
        last = reduce(kernel, last, reduction)?;
        taken.push(reduction);
        let (mut path, mut pending) = (vec![], vec![(last, 0, None)]);
        while let Some((term, above, side)) = pending.pop() {
            path.truncate(above);
            path.extend(side);
            if !searched.insert(term) {
                continue;
            }
            if is_instance(kernel, start, term)? {
                return Some(Replay {
                    reductions: taken.into_iter().cloned().collect(),
                    last,
                    path,
                });
            }
            let node = kernel.terms[term].node;
            if let Some((left, right)) = node.children() {
                pending.push((right, path.len(), Some(Side::Right)));
                if !matches!(node, Node::Lambda(..)) {
                    pending.push((left, path.len(), Some(Side::Left)));
                }
            }
        }
    }
    None
}
