//! The order in which the methods that need no solver are tried on a component.

use sizecert_verifier::kernel::Budget;
use sizecert_verifier::kernel::calls::Component;

use super::draft::Draft;
use super::heights::{self, Counting};
use super::plan::Move;
use super::rounds::Task;
use super::{Search, System, measures};

/// The work that finding the edges of one component may take.
const UNIFY_WORK: u64 = 1 << 27;

impl Search<'_> {
    /// Splits components by the cheap methods, and keeps what is left for the solver.
    pub(super) fn simplify(&mut self, mut components: Vec<Component>, first: usize) {
        components.reverse();
        while let Some(component) = components.pop() {
            let rest = if (self.stop)() { None } else { self.cheap_step(&component) };
            match rest {
                Some(rest) => components.extend(rest.into_iter().rev()),
                None => self.open.push(Task::new(component, first)),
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
    pub(super) fn cheap_measure(
        &mut self,
        component: &Component,
        index: usize,
    ) -> Option<Vec<Component>> {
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
    pub(super) fn plain_draft(&mut self, counting: Counting) -> Option<usize> {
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
    pub(super) fn unify(&mut self, component: &Component) -> Option<Vec<Component>> {
        if component[0].rules.is_some() {
            return None;
        }
        let kernel = &mut self.outline.elaboration.kernel;
        kernel.terms.budget = Budget::new(UNIFY_WORK);
        let rest = kernel.unify(component.clone()).ok()?;
        self.plan.push((component.clone(), Move::Unify));
        Some(rest)
    }
}
