//! The order in which the solver's templates are tried on what the cheap methods leave.

use sizecert_verifier::kernel::Budget;
use sizecert_verifier::kernel::calls::Component;

use super::Search;
use super::plan::Move;
use super::templates::{self, Found, METHODS, Outcome, Query};

/// The work that capping all uses may take. The verifier may have to do it again.
const CAP_WORK: u64 = 1 << 24;

/// A component that the cheap methods leave.
pub(super) struct Task {
    pub component: Component,
    /// For each method, the next round that is worth trying.
    next_round: Vec<u32>,
    /// The method that worked on its parent, which is tried first.
    first: usize,
}

impl Task {
    pub fn new(component: Component, first: usize) -> Task {
        Task {
            component,
            next_round: METHODS.iter().map(|method| method.first_round).collect(),
            first,
        }
    }
}

impl Search<'_> {
    /// Gives the solver round after round, until each component is gone or one has no method left.
    /// Where no certificate can come of it, one round is enough for the report.
    pub fn solve(&mut self) {
        self.cap_uses();
        for round in 0..if self.has_hope() { templates::ROUNDS } else { 1 } {
            // Small components first: if one fails for good, the large ones need not be tried.
            self.open.sort_by_key(|task| std::cmp::Reverse(task.component.len()));
            let mut left = vec![];
            while !(self.stop)()
                && let Some(mut task) = self.open.pop()
            {
                if !self.advance(&mut task, round) {
                    left.push(task);
                }
            }
            let is_lost = left
                .iter()
                .any(|task| task.next_round.iter().all(|&next| next >= templates::ROUNDS));
            self.open.append(&mut left);
            if is_lost {
                break;
            }
        }
        self.was_stopped = (self.stop)();
    }

    /// Tries each method that is due. On success, what is left of the component is put back.
    fn advance(&mut self, task: &mut Task, round: u32) -> bool {
        for index in std::iter::once(task.first).chain(0..METHODS.len()) {
            if task.next_round[index] > round || (self.stop)() {
                continue;
            }
            self.allow_work(self.total_slots());
            let query = Query {
                system: self.system(),
                component: &task.component,
                claims: &[],
                measures: &[],
            };
            let outcome = templates::solve(query, &METHODS[index], round, self.stop);
            task.next_round[index] =
                if matches!(outcome, Outcome::Unknown) { round + 1 } else { templates::ROUNDS };
            if let Outcome::Found(Found { draft, measures, strict }) = outcome {
                self.drafts.push(draft);
                let step = Move::Measure { draft: self.drafts.len() - 1, measures };
                let rest = self.record(&task.component, step, &strict);
                self.simplify(rest, index);
                return true;
            }
        }
        false
    }

    /// Finds what is fixed in each use, so that the solver can exempt the rules that no use of
    /// interest reaches. In a system too large for that, every use reaches every rule.
    fn cap_uses(&mut self) {
        let (kernel, obligations) =
            (&mut self.outline.elaboration.kernel, &mut self.outline.obligations);
        kernel.terms.budget = Budget::new(CAP_WORK);
        let uses = obligations.iter().flat_map(|obligations| &obligations.uses);
        let Ok(all) =
            uses.map(|used| kernel.cap_arguments(used.term)).collect::<Result<Vec<_>, _>>()
        else {
            return;
        };
        for (used, capped) in
            obligations.iter_mut().flat_map(|obligations| &mut obligations.uses).zip(all)
        {
            used.capped = capped;
        }
    }
}
