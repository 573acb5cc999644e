//! Simple measures over sizes in which each constructor counts 1.

use sizecert_verifier::workbench::Component;

use super::{Attempt, Method};
use crate::search::draft::Draft;
use crate::search::heights::{self, Counting};
use crate::search::plan::Move;
use crate::search::{Search, System, measures};

pub(super) struct Counted(pub Counting);

impl Method for Counted {
    fn attempt(&self, search: &mut Search, component: &Component, _: u32) -> Attempt {
        let draft = search.plain_draft(self.0);
        draft.and_then(|draft| search.simple_measure(component, draft)).into()
    }
}

impl Search<'_> {
    /// Result sizes are looked for only if the component does not fall without them.
    pub(in crate::search) fn simple_measure(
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
    pub(in crate::search) fn plain_draft(&mut self, counting: Counting) -> Option<usize> {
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
}
