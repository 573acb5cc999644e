//! The search for sizes and measures.

use std::time::Instant;

use sizecert_certs::{Decrease, Layer};
use sizecert_syntax::{Diagnostic, Source};

use crate::outline::Outline;
use crate::report::{Cause, Obstacle};

#[derive(Default)]
pub(crate) struct Found {
    pub layers: Vec<Layer>,
    pub decreases: Vec<Decrease>,
    /// One for each rule that still has a call on a cycle, and each hint that does not hold.
    pub obstacles: Vec<Obstacle>,
}

pub(crate) fn search(
    source: &Source,
    outline: &mut Outline,
    _deadline: Instant,
) -> Result<Found, Diagnostic> {
    let mut found = Found::default();
    for edges in
        outline.elaboration.kernel.call_graph(&outline.obligations).unwrap_or_default().concat()
    {
        found.obstacles.push(Obstacle::in_rule(
            source,
            edges.call.rule,
            Cause::Decrease,
            "a call is on a cycle".into(),
        ));
    }
    Ok(found)
}
