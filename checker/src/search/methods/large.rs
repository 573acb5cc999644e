//! A coarse family that goes before a finer one where there are many calls. Those take many queries,
//! and each is cheaper for it.

use sizecert_verifier::workbench::Component;

use super::{Attempt, Method};
use crate::search::Search;
use crate::search::templates::Family;

const LEAST_CALLS: usize = 40;

pub(super) struct WhenLarge(pub Family);

impl Method for WhenLarge {
    fn attempt(&self, search: &mut Search, component: &Component, round: u32) -> Attempt {
        if component.len() < LEAST_CALLS {
            return Attempt::Impossible;
        }
        self.0.attempt(search, component, round)
    }
}
