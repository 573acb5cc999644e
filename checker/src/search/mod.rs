//! The search for sizes and measures. `docs/search.md` describes its methods.
//!
//! It takes the call graph a component at a time. `methods` has the table of what is tried, and
//! `rounds` runs it. Every bound but the caller's `stop` counts work and not time, so the same
//! input gives the same proof.

mod blame;
mod changes;
mod claims;
mod draft;
mod flow;
mod founding;
mod heights;
mod hints;
mod instances;
mod measures;
mod methods;
mod plan;
mod recall;
mod results;
mod rounds;
mod solvers;
mod templates;

use sizecert_certs::{RuleId, SymbolId};
use sizecert_syntax::{Diagnostic, Source};
use sizecert_verifier::Method;
use sizecert_verifier::workbench::{Budget, Component, Edges, Instance, Obligations, SizedTheory};

use crate::loops;
use crate::outline::Outline;
use crate::report::{Cause, Obstacle};
use crate::rework::restate::has_equations;
use crate::typing::{Elaboration, out_of_time, unlimited};
use draft::Draft;
use heights::{COUNTINGS, Counting};
use hints::Hints;
use plan::Planned;
use rounds::Task;
use solvers::Failure;
use templates::Outcome;

/// The work that one cheap attempt may take: a base, and so much for each slot that it looks at.
const BASE_WORK: u64 = 1 << 24;
const WORK_PER_SLOT: u64 = 1 << 11;

/// Whether to give up now. It may be asked from another thread.
pub(crate) type Stop<'a> = &'a (dyn Fn() -> bool + Sync);

/// The rules, as far as sizes are concerned.
#[derive(Clone, Copy)]
struct System<'a> {
    kernel: &'a SizedTheory,
    obligations: &'a [Obligations],
}

impl<'a> System<'a> {
    fn of(outline: &'a Outline) -> System<'a> {
        System { kernel: &outline.elaboration.kernel, obligations: &outline.obligations }
    }

    fn head(self, rule: RuleId) -> SymbolId {
        self.kernel.rules[rule as usize].head
    }

    fn head_instance(self, rule: RuleId) -> Instance {
        Instance { symbol: self.head(rule), base: 0 }
    }

    /// The symbols of a component, in increasing order.
    fn heads(self, component: &[Edges]) -> Vec<SymbolId> {
        let mut heads: Vec<_> = component.iter().map(|edges| self.head(edges.call.rule)).collect();
        heads.sort_unstable();
        heads.dedup();
        heads
    }
}

pub(crate) struct Search<'a> {
    source: &'a Source,
    outline: &'a mut Outline,
    stop: Stop<'a>,
    hints: Hints,
    drafts: Vec<Draft>,
    /// The drafts in which the user's claims hold.
    claimed: Vec<usize>,
    /// The draft that founds the negative occurrences, once it has been found.
    founding: Option<usize>,
    /// The draft of each counting, once it has been needed.
    plain: Vec<(Counting, Option<usize>)>,
    plan: Vec<Planned>,
    open: Vec<Task>,
    /// The solver's next round.
    round: u32,
    broken_hints: Vec<Obstacle>,
    /// The rules of a cycle of calls that no sizes can break.
    endless: Vec<RuleId>,
    /// The first time that a solver could not work.
    failure: Option<Failure>,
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
            founding: None,
            plain,
            plan,
            open,
            round: 0,
            broken_hints,
            endless: vec![],
            failure: None,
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
                Ok(rest) => search.simplify(rest, None),
                Err(blame) => {
                    let obstacle = search.explain(blame);
                    search.broken_hints.push(obstacle);
                }
            }
            search.drafts.iter_mut().take(2 * COUNTINGS.len()).for_each(Draft::forget_values);
        }
        search.endless = search.endless_chain().unwrap_or_default();
        Ok(search)
    }

    fn endless_chain(&self) -> Option<Vec<RuleId>> {
        let calls = self.open.iter().flat_map(|task| &task.component);
        let calls: Vec<_> = calls.map(|edges| (edges.call.rule, edges.used.term)).collect();
        let kernel = self.system().kernel;
        if calls.is_empty() || !kernel.type_level_rules {
            return None;
        }
        loops::endless_chain(kernel, &calls)
    }

    /// Whether a certificate can still come of this search.
    pub fn has_hope(&self) -> bool {
        self.broken_hints.is_empty() && self.outline.obstacles.is_empty() && self.endless.is_empty()
    }

    pub fn has_succeeded(&self) -> bool {
        self.has_hope() && self.open.is_empty() && !self.lacks_founding()
    }

    /// Whether `--only` has this part of the verifier, and the verifier takes it beside the
    /// parts that the outline rests on.
    fn may_use(&self, method: Method) -> bool {
        let kernel = self.system().kernel;
        let clashes = kernel.meaning().levels().is_some()
            || method == Method::Subterm
                && (kernel.higher_order || has_equations(&self.source.statement));
        self.outline.options.allows(method) && !clashes
    }

    /// A copy for the search for loops.
    pub fn elaboration(&mut self) -> Elaboration {
        self.allow_unlimited_work();
        self.outline.elaboration.unsized_copy()
    }

    /// Everything that stands in the way.
    pub fn obstacles(&mut self) -> Vec<Obstacle> {
        self.clear_innocent_calls();
        let (negative, cycles) = (self.blame_negative(), self.blame_cycles());
        let failure = self.failure.take().map(|Failure(cause)| {
            let message = format!("{cause}, so sizes with large constants were not all tried");
            Obstacle::in_file(self.source, Cause::Unsupported, message)
        });
        [
            Vec::from_iter(self.was_stopped.then(|| out_of_time(self.source))),
            std::mem::take(&mut self.outline.obstacles),
            std::mem::take(&mut self.broken_hints),
            negative,
            cycles,
            Vec::from_iter(failure),
        ]
        .concat()
    }

    /// The other methods may still succeed, so a solver's failure only goes into the report.
    fn note_failure(&mut self, outcome: Result<Outcome, Failure>) -> Outcome {
        outcome.unwrap_or_else(|failure| {
            self.failure.get_or_insert(failure);
            Outcome::Impossible
        })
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
