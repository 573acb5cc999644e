//! Simple measures over the sizes that the user gave.

use sizecert_verifier::workbench::Component;

use super::{Attempt, Method};
use crate::search::Search;

pub(super) struct Claimed;

impl Method for Claimed {
    fn attempt(&self, search: &mut Search, component: &Component, _: u32) -> Attempt {
        let draft = search.claimed.first().copied();
        draft.and_then(|draft| search.simple_measure(component, draft)).into()
    }
}
