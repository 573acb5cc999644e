//! Runs the table of methods: the cheap ones on each component as it arises, the others in rounds.

use sizecert_verifier::workbench::{Budget, Component};

use super::Search;
use super::methods::{Attempt, Share, TABLE};
use crate::report::Cause;

pub(super) const ROUNDS: u32 = 4;
/// The work that capping all uses may take. The verifier may have to do it again.
const CAP_WORK: u64 = 1 << 24;

/// A component that the cheap methods leave.
pub(super) struct Task {
    pub component: Component,
    /// For each row of the table, the next round that is worth trying.
    next_round: Vec<u32>,
    /// The row that worked on its parent, which is tried first.
    first: Option<usize>,
}

impl Task {
    fn new(component: Component, first: Option<usize>) -> Task {
        let first_round = |(share, _): &(Share, _)| match *share {
            Share::Cheap => ROUNDS,
            Share::From(round) => round,
        };
        Task { component, next_round: TABLE.iter().map(first_round).collect(), first }
    }

    fn is_lost(&self) -> bool {
        self.next_round.iter().all(|&next| next >= ROUNDS)
    }
}

impl Search<'_> {
    /// Splits components by the cheap methods, and keeps what is left for the solver.
    pub(super) fn simplify(&mut self, mut components: Vec<Component>, first: Option<usize>) {
        components.reverse();
        while let Some(component) = components.pop() {
            match self.split_cheaply(&component) {
                Some(rest) => components.extend(rest.into_iter().rev()),
                None => self.open.push(Task::new(component, first)),
            }
        }
    }

    fn split_cheaply(&mut self, component: &Component) -> Option<Vec<Component>> {
        if (self.stop)() {
            return None;
        }
        let mut cheap = TABLE.iter().filter(|(share, _)| *share == Share::Cheap);
        cheap.find_map(|(_, method)| match method.attempt(self, component, 0) {
            Attempt::Split(rest) => Some(rest),
            Attempt::Impossible | Attempt::Unknown => None,
        })
    }

    /// Gives the solver one round, and tells whether another is worth trying: some component is left,
    /// and each has a method left. No solver starts where no certificate can come of it.
    pub fn next_round(&mut self) -> bool {
        if self.round == 0 && self.has_hope() {
            self.prepare();
        }
        if self.is_worth_a_round() {
            self.run_round(self.round);
        }
        self.round += 1;
        self.was_stopped = (self.stop)();
        self.is_worth_a_round() && !self.was_stopped
    }

    /// How many rounds of the solver it has had.
    pub fn rounds(&self) -> u32 {
        self.round
    }

    /// If an assumption about copies is all else that is missing, the report should not blame the
    /// calls that the first round would settle. That round needs no Z3.
    pub(super) fn clear_innocent_calls(&mut self) {
        let obstacles = &self.outline.obstacles;
        let is_close =
            !obstacles.is_empty() && obstacles.iter().all(|it| it.cause == Cause::Copies);
        if is_close && self.broken_hints.is_empty() && self.endless.is_empty() {
            self.cap_uses();
            self.run_round(0);
        }
    }

    fn prepare(&mut self) {
        self.cap_uses();
        if self.lacks_founding() {
            self.find_founding();
        }
        self.recall();
    }

    fn is_worth_a_round(&self) -> bool {
        let is_open = !self.open.is_empty() && !self.open.iter().any(Task::is_lost);
        is_open && self.round < ROUNDS && self.has_hope() && !self.lacks_founding()
    }

    fn run_round(&mut self, round: u32) {
        // Small components first: if one fails for good, the large ones need no later round.
        self.open.sort_by_key(|task| std::cmp::Reverse(task.component.len()));
        let mut left = vec![];
        while !(self.stop)()
            && let Some(mut task) = self.open.pop()
        {
            if !self.advance(&mut task, round) {
                left.push(task);
            }
        }
        self.open.append(&mut left);
    }

    /// Tries each method that is due. On success, what is left of the component is put back.
    fn advance(&mut self, task: &mut Task, round: u32) -> bool {
        for row in task.first.into_iter().chain(0..TABLE.len()) {
            if task.next_round[row] > round || (self.stop)() {
                continue;
            }
            let (_, method) = TABLE[row];
            match method.attempt(self, &task.component, round) {
                Attempt::Split(rest) => {
                    self.simplify(rest, Some(row));
                    return true;
                }
                Attempt::Impossible => task.next_round[row] = ROUNDS,
                Attempt::Unknown => task.next_round[row] = round + 1,
            }
        }
        false
    }

    /// Finds what is fixed in each use, so that the solver can exempt the rules that no use of
    /// interest reaches. In a system too large for that, the later uses reach every rule.
    /// With universes no rule may be exempt.
    fn cap_uses(&mut self) {
        if self.system().kernel.meaning().levels().is_some() {
            return;
        }
        let (kernel, obligations) =
            (&mut self.outline.elaboration.kernel, &mut self.outline.obligations);
        kernel.terms.budget = Budget::new(CAP_WORK);
        _ = kernel.cap_uses(obligations, |_| true);
    }
}
