//! Keeps only the edges from a call to the rules that its arguments unify with.

use sizecert_verifier::workbench::{Budget, Component};

use super::{Attempt, Method};
use crate::search::Search;
use crate::search::plan::Move;

/// The work that finding the edges of one component may take.
const WORK: u64 = 1 << 27;

pub(super) struct Unification;

impl Method for Unification {
    fn attempt(&self, search: &mut Search, component: &Component, _: u32) -> Attempt {
        search.unify(component).into()
    }
}

impl Search<'_> {
    /// None if that has been done, or is too much work.
    pub(in crate::search) fn unify(&mut self, component: &Component) -> Option<Vec<Component>> {
        if component[0].rules.is_some() {
            return None;
        }
        let kernel = &mut self.outline.elaboration.kernel;
        kernel.terms.budget = Budget::new(WORK);
        let rest = kernel.unify(component.clone()).ok()?;
        self.plan.push((component.clone(), Move::Unify));
        Some(rest)
    }
}
