//! The search for sizes and measures. `docs/search.md` describes its methods.
//!
//! It takes the call graph a component at a time. The cheap methods need no solver. The templates
//! go to Z3 in rounds of growing effort. Every bound but the caller's `stop` counts work and not
//! time, so the same input gives the same proof.

mod blame;
mod claims;
mod draft;
mod flow;
mod heights;
mod hints;
mod instances;
mod measures;
mod plan;
mod results;
mod templates;

use sizecert_certs::{RuleId, SymbolId};
use sizecert_syntax::{Diagnostic, Source};
use sizecert_verifier::kernel::calls::{Component, Edges};
use sizecert_verifier::kernel::{Budget, Kernel, Obligations};

use crate::outline::Outline;
use crate::report::Obstacle;
use crate::typing::{Elaboration, out_of_time, unlimited};
use draft::Draft;
use heights::{COUNTINGS, Counting};
use hints::Hints;
use plan::{Move, Planned};
use templates::{Found, METHODS, Outcome, Query};

/// The work that one cheap attempt may take: a base, and so much for each slot that it looks at.
const BASE_WORK: u64 = 1 << 24;
const WORK_PER_SLOT: u64 = 1 << 11;
/// The work that finding the edges of one component may take.
const UNIFY_WORK: u64 = 1 << 27;
/// The work that capping all uses may take. The verifier may have to do it again.
const CAP_WORK: u64 = 1 << 24;

/// Whether to give up now. It may be asked from another thread.
pub(crate) type Stop<'a> = &'a (dyn Fn() -> bool + Sync);

/// The rules, as far as sizes are concerned.
#[derive(Clone, Copy)]
struct System<'a> {
    kernel: &'a Kernel,
    obligations: &'a [Obligations],
}

impl<'a> System<'a> {
    fn of(outline: &'a Outline) -> System<'a> {
        System { kernel: &outline.elaboration.kernel, obligations: &outline.obligations }
    }

    fn head(self, rule: RuleId) -> SymbolId {
        self.kernel.rules[rule as usize].head
    }

    /// The symbols of a component, in increasing order.
    fn heads(self, component: &[Edges]) -> Vec<SymbolId> {
        let mut heads: Vec<_> = component.iter().map(|edges| self.head(edges.call.rule)).collect();
        heads.sort_unstable();
        heads.dedup();
        heads
    }
}

/// A component that the cheap methods leave.
struct Task {
    component: Component,
    /// For each method, the next round that is worth trying.
    next_round: Vec<u32>,
    /// The method that worked on its parent, which is tried first.
    first: usize,
}

pub(crate) struct Search<'a> {
    source: &'a Source,
    outline: &'a mut Outline,
    stop: Stop<'a>,
    hints: Hints,
    drafts: Vec<Draft>,
    /// The drafts in which the user's claims hold.
    claimed: Vec<usize>,
    /// The draft of each counting, once it has been needed.
    plain: Vec<(Counting, Option<usize>)>,
    plan: Vec<Planned>,
    open: Vec<Task>,
    broken_hints: Vec<Obstacle>,
    was_stopped: bool,
}

impl<'a> Search<'a> {
    /// Checks the hints and runs the cheap methods. The error is for a hint that makes no sense.
    pub fn start(
        source: &'a Source,
        outline: &'a mut Outline,
        stop: Stop<'a>,
    ) -> Result<Search<'a>, Diagnostic> {
        let hints = Hints::read(source, &outline.elaboration.kernel)?;
        let (drafts, claimed, plain, plan, open, broken_hints, was_stopped) = Default::default();
        let mut search = Search {
            source,
            outline,
            stop,
            hints,
            drafts,
            claimed,
            plain,
            plan,
            open,
            broken_hints,
            was_stopped,
        };
        if !search.hints.claims.is_empty()
            && let Err(blame) = search.check_claims()
        {
            let obstacle = search.explain(blame);
            search.broken_hints.push(obstacle);
            search.hints = Hints::default();
        }
        for component in search.call_graph() {
            let rest = if search.claimed.is_empty() {
                Ok(vec![component])
            } else {
                search.follow_measures(component)
            };
            match rest {
                Ok(rest) => search.simplify(rest, 0),
                Err(blame) => {
                    let obstacle = search.explain(blame);
                    search.broken_hints.push(obstacle);
                }
            }
            search.drafts.iter_mut().take(2 * COUNTINGS.len()).for_each(Draft::forget_values);
        }
        Ok(search)
    }

    /// Whether a certificate can still come of this search.
    fn has_hope(&self) -> bool {
        self.broken_hints.is_empty() && self.outline.obstacles.is_empty()
    }

    pub fn has_succeeded(&self) -> bool {
        self.has_hope() && self.open.is_empty()
    }

    /// A copy for the search for loops.
    pub fn elaboration(&mut self) -> Elaboration {
        self.allow_unlimited_work();
        self.outline.elaboration.clone()
    }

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

    /// Everything that stands in the way.
    pub fn obstacles(&mut self) -> Vec<Obstacle> {
        [
            Vec::from_iter(self.was_stopped.then(|| out_of_time(self.source))),
            std::mem::take(&mut self.outline.obstacles),
            std::mem::take(&mut self.broken_hints),
            self.blame_cycles(),
        ]
        .concat()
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

    /// Splits components by the cheap methods, and keeps what is left for the solver.
    fn simplify(&mut self, mut components: Vec<Component>, first: usize) {
        components.reverse();
        while let Some(component) = components.pop() {
            let rest = if (self.stop)() { None } else { self.cheap_step(&component) };
            match rest {
                Some(rest) => components.extend(rest.into_iter().rev()),
                None => self.open.push(Task {
                    component,
                    next_round: METHODS.iter().map(|method| method.first_round).collect(),
                    first,
                }),
            }
        }
    }

    /// The user's sizes first, then the paper's, then the edges, then the other countings.
    fn cheap_step(&mut self, component: &Component) -> Option<Vec<Component>> {
        let with = |search: &mut Self, counting| {
            search.plain_draft(counting).and_then(|draft| search.cheap_measure(component, draft))
        };
        (self.claimed.first().copied().and_then(|draft| self.cheap_measure(component, draft)))
            .or_else(|| with(self, Counting::OwnHeight))
            .or_else(|| self.unify(component))
            .or_else(|| with(self, Counting::Height))
            .or_else(|| with(self, Counting::Nodes))
    }

    /// Result sizes are looked for only if the component does not fall without them.
    fn cheap_measure(&mut self, component: &Component, index: usize) -> Option<Vec<Component>> {
        self.allow_work(self.slots_of(component));
        let mut found =
            measures::find(System::of(self.outline), &mut self.drafts[index], component).ok()?;
        if found.is_none() {
            self.allow_work(self.total_slots());
            let (system, draft) = (System::of(self.outline), &mut self.drafts[index]);
            draft.settle_for_calls(system, component).ok().filter(|&changed| changed)?;
            found = measures::find(system, draft, component).ok()?;
        }
        let (measures, strict) = found?;
        Some(self.record(component, Move::Measure { draft: index, measures }, &strict))
    }

    /// None if it is the same as an earlier counting's, as for a first-order system, or too large.
    fn plain_draft(&mut self, counting: Counting) -> Option<usize> {
        if let Some(&(_, index)) = self.plain.iter().find(|(known, _)| *known == counting) {
            return index;
        }
        self.allow_work(self.total_slots());
        let sigmas = |draft: &Draft| {
            draft.layer.symbols.iter().map(|sized| sized.sigma.clone()).collect::<Vec<_>>()
        };
        let is_new = |draft: &Draft| {
            self.plain
                .iter()
                .filter_map(|(_, index)| *index)
                .all(|index| sigmas(&self.drafts[index]) != sigmas(draft))
        };
        let draft = heights::draft(self.system().kernel, counting, &[]).ok().filter(is_new);
        self.plain.push((counting, draft.as_ref().map(|_| self.drafts.len())));
        self.drafts.extend(draft);
        self.plain_draft(counting)
    }

    /// None if that has been done, or is too much work.
    fn unify(&mut self, component: &Component) -> Option<Vec<Component>> {
        if component[0].rules.is_some() {
            return None;
        }
        let kernel = &mut self.outline.elaboration.kernel;
        kernel.terms.budget = Budget::new(UNIFY_WORK);
        let rest = kernel.unify(component.clone()).ok()?;
        self.plan.push((component.clone(), Move::Unify));
        Some(rest)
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

    fn call_graph(&mut self) -> Vec<Component> {
        self.allow_unlimited_work();
        self.system().kernel.call_graph(&self.outline.obligations).expect("the work is unlimited")
    }

    fn split(&mut self, calls: Vec<Edges>) -> Vec<Component> {
        self.allow_unlimited_work();
        self.system().kernel.split(calls).expect("the work is unlimited")
    }

    fn system(&self) -> System<'_> {
        System::of(self.outline)
    }

    fn slots_of(&self, calls: &[Edges]) -> u64 {
        let rules = calls.chunk_by(|a, b| a.call.rule == b.call.rule);
        rules
            .map(|calls| u64::from(self.outline.obligations[calls[0].call.rule as usize].slots))
            .sum()
    }

    fn total_slots(&self) -> u64 {
        self.outline.slots
    }

    fn allow_work(&mut self, slots: u64) {
        self.outline.elaboration.kernel.terms.budget =
            Budget::new(BASE_WORK + WORK_PER_SLOT * slots);
    }

    fn allow_unlimited_work(&mut self) {
        self.outline.elaboration.kernel.terms.budget = unlimited();
    }
}
