//! The rules that overlap, and how each pair is joined.

use std::collections::BTreeMap;

use serde::Serialize;
use sizecert_certs::{Join, Reduction, Rewrite, RuleId, Side, TermId};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{self, Levels, Result, Theory};

use super::notation::{Notation, rewrite};

/// For each rule, its forced patterns, each with its index.
pub(super) type Forced = Vec<Vec<(TermId, TermId)>>;

#[derive(Serialize)]
pub(super) struct Overlap {
    pub outer: RuleId,
    pub inner: RuleId,
    pub peak: String,
    pub inner_reduct: String,
    pub outer_reduct: String,
    /// What the steps from the inner reduct use.
    pub by: String,
    /// With universes, the outer reduct may take steps too.
    pub outer_by: String,
    /// With universes, the term that both reach. Otherwise it is the outer reduct.
    pub joined: Option<String>,
}

pub(super) fn critical_pairs(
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
            outer_by: String::new(),
            joined: None,
        });
    }
    Ok(overlaps)
}

/// With universes: the rules of large heads that match the same values.
pub(super) fn of_large_heads(
    kernel: &mut Theory,
    notation: &Notation,
    levels: &Levels,
    forced: &Forced,
    joins: &[Join],
) -> Result<Vec<Overlap>> {
    let joins: BTreeMap<_, _> =
        joins.iter().map(|join| ((join.outer, join.inner), &join.steps[..])).collect();
    let mut overlaps = vec![];
    for overlap in notation.fitting(levels.overlaps(kernel, forced)?) {
        let workbench::Overlap { outer, inner, peak, pair, .. } = overlap;
        let steps = joins.get(&(outer, inner)).copied().unwrap_or_default();
        let index = |_: &mut Theory, id: u32, _| Ok(overlap.forced.get(id as usize).map(|it| it.1));
        let joined =
            steps.iter().try_fold(pair, |pair, step| kernel.reduce_with(pair, step, index))?;
        let arity = |rule| kernel.symbol(kernel.rule(rule).head).takes_type.len();
        let scope = notation.scope_of_pair([outer, inner], arity(outer));
        let show = |term| notation.term(&kernel.terms, &scope, term);
        let sides = |pair: TermId| kernel.terms[pair].node.children().ok_or(Fault::Path);
        let (outer_reduct, inner_reduct) = sides(pair)?;
        let by = |side: Side| {
            let own = steps.iter().filter(|step| step.path.first() == Some(&side));
            notation.list(own.map(step_in_words), ", ")
        };
        overlaps.push(Overlap {
            outer,
            inner,
            peak: show(peak),
            inner_reduct: show(inner_reduct),
            outer_reduct: show(outer_reduct),
            by: by(Side::Right),
            outer_by: by(Side::Left),
            joined: Some(show(sides(joined)?.0)),
        });
    }
    Ok(overlaps)
}

fn step_in_words(step: &Reduction) -> String {
    match step.by {
        Rewrite::Equation(_) => "the index of a forced argument".into(),
        by => rewrite(by),
    }
}
