//! Sized types and measures from a family of templates, whose coefficients the solver finds.

use sizecert_verifier as verifier;
use sizecert_verifier::workbench::Component;

use super::{Attempt, Method};
use crate::search::Search;
use crate::search::templates::{self, Family, Outcome, Query};

impl Method for Family {
    fn attempt(&self, search: &mut Search, component: &Component, round: u32) -> Attempt {
        let has_universes = search.system().kernel.meaning().levels().is_some();
        if self.subtracts() && has_universes
            || self.is_signed() && !search.may_use(verifier::Method::Signed)
        {
            return Attempt::Impossible;
        }
        search.allow_work(search.total_slots());
        let query = Query { system: search.system(), component, claims: &[], measures: &[] };
        let outcome = templates::solve(query, self, round, search.stop);
        match search.note_failure(outcome) {
            Outcome::Found(found) => Attempt::Split(search.adopt(component, found)),
            Outcome::Impossible => Attempt::Impossible,
            Outcome::Unknown => Attempt::Unknown,
        }
    }
}
