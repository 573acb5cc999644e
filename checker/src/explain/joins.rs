//! The critical pairs, and how each is closed.

use std::collections::BTreeMap;

use serde::Serialize;
use sizecert_certs::{Join, RuleId};
use sizecert_verifier::workbench::{Result, Theory};

use super::notation::{Notation, rewrite};

#[derive(Serialize)]
pub(super) struct Overlap {
    pub outer: RuleId,
    pub inner: RuleId,
    pub peak: String,
    pub inner_reduct: String,
    pub outer_reduct: String,
    /// What the parallel step from the inner reduct to the outer one uses.
    pub by: String,
}

pub(super) fn overlaps(
    kernel: &mut Theory,
    notation: &Notation,
    joins: &[Join],
) -> Result<Vec<Overlap>> {
    let joins: BTreeMap<_, _> =
        joins.iter().map(|join| ((join.outer, join.inner, &join.path), &join.steps)).collect();
    let mut overlaps = vec![];
    for pair in notation.fitting(kernel.critical_pairs()?) {
        let scope = notation.scope(&[pair.outer, pair.inner], 0);
        let show = |term| notation.term(&kernel.terms, &scope, term);
        let steps = joins.get(&(pair.outer, pair.inner, &pair.path)).copied().into_iter().flatten();
        overlaps.push(Overlap {
            outer: pair.outer,
            inner: pair.inner,
            peak: show(pair.peak),
            inner_reduct: show(pair.inner_reduct),
            outer_reduct: show(pair.outer_reduct),
            by: notation.list(steps.map(|step| rewrite(step.by)), ", "),
        });
    }
    Ok(overlaps)
}
