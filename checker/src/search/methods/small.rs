//! A family whose encoding grows so fast that it pays only in a system of a few rules.

use sizecert_verifier::workbench::Component;

use super::{Attempt, Method};
use crate::search::Search;
use crate::search::templates::Family;

const MOST_SLOTS: u64 = 200;
/// It gets the work of a round this much earlier. What it can find, it finds at once.
const ROUNDS_BEHIND: u32 = 2;

pub(super) struct WhenSmall(pub Family);

impl Method for WhenSmall {
    fn attempt(&self, search: &mut Search, component: &Component, round: u32) -> Attempt {
        if search.total_slots() > MOST_SLOTS {
            return Attempt::Impossible;
        }
        self.0.attempt(search, component, round.saturating_sub(ROUNDS_BEHIND))
    }
}
