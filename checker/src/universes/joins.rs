//! Joins the rules of a large head that overlap, by normalizing both right sides.

use sizecert_certs::{Join, Reduction, RuleId, Side, TermId};
use sizecert_syntax::Source;
use sizecert_verifier::workbench::{Budget, Levels, Overlap};

use crate::report::{Cause, Obstacle, place_of};
use crate::show;
use crate::typing::{Rewriter, unlimited};

const WORK: u64 = 1 << 28;
/// One rule can be in very many overlaps, and a few tell the reader enough.
const SHOWN_PER_RULE: usize = 3;

/// `forced` has each rule's forced patterns.
pub(crate) fn find(
    source: &Source,
    mut rewriter: Rewriter,
    levels: &Levels,
    forced: &[Vec<(TermId, TermId)>],
) -> Result<Vec<Join>, Vec<Obstacle>> {
    rewriter.theory.terms.budget = Budget::new(WORK);
    let overlaps = levels.overlaps(rewriter.theory, forced);
    rewriter.theory.terms.budget = unlimited();
    let overlaps = overlaps
        .map_err(|reject| vec![Obstacle::in_file(source, Cause::Universes, reject.to_string())])?;
    let lemmas: Vec<RuleId> =
        (0..).take(forced.len()).filter(|&it| levels.trees.is_lemma(it)).collect();
    let mut joins = vec![];
    let mut obstacles = Vec::<Obstacle>::new();
    for overlap in overlaps {
        let is_tree_function = levels.trees.is_function(rewriter.theory.rule(overlap.outer).head);
        match join(&mut rewriter, &overlap, if is_tree_function { &lemmas } else { &[] }) {
            Ok(steps) => {
                joins.push(Join { outer: overlap.outer, inner: overlap.inner, path: vec![], steps })
            }
            Err(ends) => {
                let shown = obstacles.iter().filter(|it| it.rule == Some(overlap.inner)).count();
                obstacles.extend(
                    (shown < SHOWN_PER_RULE).then(|| unjoined(source, &rewriter, &overlap, ends)),
                );
            }
        }
    }
    if obstacles.is_empty() { Ok(joins) } else { Err(obstacles) }
}

/// The steps, or the two terms that they end in.
fn join(
    rewriter: &mut Rewriter,
    overlap: &Overlap,
    avoided: &[RuleId],
) -> Result<Vec<Reduction>, [TermId; 2]> {
    let mut ends: [TermId; 2] =
        rewriter.theory.terms[overlap.pair].node.children().unwrap_or_default().into();
    let mut steps = vec![];
    for (index, side) in [Side::Left, Side::Right].into_iter().enumerate() {
        let (normal, own) =
            rewriter.normalize(ends[index], &overlap.forced, avoided).ok_or(ends)?;
        ends[index] = normal;
        steps.extend(
            own.into_iter()
                .map(|step| Reduction { path: [vec![side], step.path].concat(), ..step }),
        );
    }
    if ends[0] == ends[1] { Ok(steps) } else { Err(ends) }
}

fn unjoined(
    source: &Source,
    rewriter: &Rewriter,
    overlap: &Overlap,
    ends: [TermId; 2],
) -> Obstacle {
    let show = |term| show::term(source, &rewriter.theory.terms, Some(overlap.outer), term);
    let head = show::symbol(source, rewriter.theory.rule(overlap.outer).head);
    let [outer, inner] = [overlap.outer, overlap.inner].map(|it| source.rule_places[it as usize]);
    let message = if outer == inner {
        format!(
            "a type may depend on `{head}`, so it must not matter which copy of a repeated variable is kept: \
             `{}` gives `{}` or `{}`",
            show(overlap.peak),
            show(ends[0]),
            show(ends[1]),
        )
    } else {
        format!(
            "a type may depend on `{head}`, so its rules must agree: `{}` gives `{}` by this rule, and `{}` by the rule at {}",
            show(overlap.peak),
            show(ends[1]),
            show(ends[0]),
            place_of(source, overlap.outer),
        )
    };
    Obstacle::in_rule(source, overlap.inner, Cause::Universes, message)
}
