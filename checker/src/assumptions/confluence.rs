//! Closes the critical pairs that the verifier will list.

use rustc_hash::FxHashSet;
use sizecert_certs::{Assumption, Join, Reduction, Rewrite, RuleId, Side, TermId};
use sizecert_syntax::Source;
use sizecert_verifier::workbench::{Budget, CriticalPair, Listing, Terms, Theory};
use sizecert_verifier::{Fault, Location, Reject};

use super::refutation::two_normal_forms;
use crate::report::{Cause, Obstacle, place_of};
use crate::show;
use crate::stack::deeper;
use crate::typing::{Rewriter, unlimited};

const WORK: u64 = 1 << 30;
/// One rule can be in very many pairs, and a few tell the reader enough.
const PAIRS_SHOWN_PER_RULE: usize = 3;
/// How many open pairs are normalized, and how many left sides that are no patterns are reported.
const MOST_TRIED: usize = 200;
const WHY: &str = "type-level rules need confluence";

pub(crate) fn is_provable(theory: &mut Theory) -> bool {
    bounded(theory, |theory| {
        let pairs = theory.critical_pairs()?;
        close(theory, pairs)
    })
    .is_ok_and(|(_, open)| open.is_empty())
}

/// The joins, or all that stands in the way. Each obstacle names the assumption that would remove
/// it, unless the rules are seen not to be confluent.
pub(crate) fn prove(source: &Source, mut rewriter: Rewriter) -> Result<Vec<Join>, Vec<Obstacle>> {
    let mut obstacles = vec![];
    let pairs = match bounded(rewriter.theory, Theory::critical_pairs) {
        Err(reject) if reject.fault != Fault::WorkLimit => {
            pairs_of_patterns(source, &mut rewriter, &mut obstacles)
        }
        pairs => pairs,
    };
    let (joins, open) =
        match pairs.and_then(|pairs| bounded(rewriter.theory, |it| close(it, pairs))) {
            Ok(closed) => closed,
            Err(reject) => {
                obstacles.push(Obstacle::in_file(
                    source,
                    Cause::Confluence,
                    format!("{WHY}, but {}", reject.fault),
                ));
                Default::default()
            }
        };
    let non_linear: FxHashSet<_> = obstacles.iter().filter_map(|obstacle| obstacle.rule).collect();
    let mut refuted = vec![];
    let mut tries = 0..MOST_TRIED;
    for pairs in open.chunk_by(|a, b| a.outer == b.outer) {
        let (before, before_refuted) = (obstacles.len(), refuted.len());
        for pair in pairs {
            let terms = tries.next().and_then(|_| two_normal_forms(&mut rewriter, pair));
            let is_real = !non_linear.contains(&pair.outer) && !non_linear.contains(&pair.inner);
            match terms {
                Some(terms) => {
                    refuted.push(not_confluent(source, &rewriter.theory.terms, pair, terms))
                }
                None if is_real => obstacles.push(unclosed(source, &rewriter.theory.terms, pair)),
                None => {}
            }
            obstacles.truncate(before + PAIRS_SHOWN_PER_RULE);
            refuted.truncate(before_refuted + PAIRS_SHOWN_PER_RULE);
        }
    }
    let assumption = refuted.is_empty().then_some(Assumption::Confluence);
    refuted.extend(obstacles.into_iter().map(|obstacle| Obstacle { assumption, ..obstacle }));
    if refuted.is_empty() { Ok(joins) } else { Err(refuted) }
}

fn bounded<T>(theory: &mut Theory, work: impl FnOnce(&mut Theory) -> T) -> T {
    theory.terms.budget = Budget::new(WORK);
    let result = work(theory);
    theory.terms.budget = unlimited();
    result
}

/// Reports each left side that is no linear pattern. Gives the pairs of the others, and of those
/// that are one once their copies are renamed apart.
fn pairs_of_patterns(
    source: &Source,
    rewriter: &mut Rewriter,
    obstacles: &mut Vec<Obstacle>,
) -> Result<Vec<CriticalPair>, Reject> {
    let mut terms = rewriter.theory.terms.clone();
    let mut listing = Listing::load_reworked(&mut terms, &rewriter.tables.statement)?;
    for (id, rule) in (0..).zip(&mut listing.rules) {
        let (linear, copies) = terms.linearize(rule.left, rule.variables)?;
        if let Some(&variable) = copies.keys().next() {
            let variable = show::variable(source, Some(id), variable);
            let message =
                format!("{WHY}, but a variable occurs twice in a left side (`{variable}`)");
            obstacles.push(Obstacle::in_rule(source, id, Cause::Confluence, message));
        }
        rule.left = linear;
        rule.variables += copies.values().map(|copies| copies.len() as u32 - 1).sum::<u32>();
    }
    let mut kept: Vec<RuleId> = (0..).take(listing.rules.len()).collect();
    for _ in 0..MOST_TRIED {
        let mut patterns = Theory::new(terms, &listing)?;
        let found = bounded(&mut patterns, Theory::critical_pairs);
        terms = patterns.terms;
        match found {
            Ok(mut pairs) => {
                rewriter.theory.terms = terms;
                for pair in &mut pairs {
                    (pair.outer, pair.inner) =
                        (kept[pair.outer as usize], kept[pair.inner as usize]);
                }
                return Ok(pairs);
            }
            Err(reject) => {
                let Some(&Location::Rule(rule)) = reject.location.first() else {
                    return Err(reject);
                };
                listing.rules.remove(rule as usize);
                let message =
                    format!("{WHY}, but a left side holds a beta-redex or an applied variable");
                obstacles.push(Obstacle::in_rule(
                    source,
                    kept.remove(rule as usize),
                    Cause::Confluence,
                    message,
                ));
            }
        }
    }
    Ok(vec![])
}

/// The joins, and the pairs that are left open.
fn close(
    kernel: &mut Theory,
    pairs: Vec<CriticalPair>,
) -> Result<(Vec<Join>, Vec<CriticalPair>), Reject> {
    let (mut joins, mut open) = (vec![], vec![]);
    for pair in pairs {
        let mut steps = vec![];
        if parallel_step(kernel, pair.inner_reduct, pair.outer_reduct, &mut vec![], &mut steps)? {
            joins.push(Join { outer: pair.outer, inner: pair.inner, path: pair.path, steps });
        } else {
            open.push(pair);
        }
    }
    // An overlap at the root is listed both ways. One join closes it, and one message reports it.
    let at_root = joins.iter().filter(|join| join.path.is_empty());
    let at_root: FxHashSet<_> = at_root.map(|join| (join.inner, join.outer)).collect();
    open.retain(|pair| {
        !pair.path.is_empty()
            || pair.inner < pair.outer && !at_root.contains(&(pair.outer, pair.inner))
    });
    Ok((joins, open))
}

/// Finds steps at disjoint positions that turn `from` into `to`.
fn parallel_step(
    kernel: &mut Theory,
    from: TermId,
    to: TermId,
    path: &mut Vec<Side>,
    steps: &mut Vec<Reduction>,
) -> Result<bool, Reject> {
    if from == to {
        return Ok(true);
    }
    let rules = kernel
        .terms
        .head(from)
        .symbol()
        .map_or(vec![], |symbol| kernel.symbol(symbol).rules.clone());
    for by in rules.into_iter().map(Rewrite::Rule).chain([Rewrite::Beta]) {
        let reduct = if let Rewrite::Rule(rule) = by {
            kernel.rewrite(rule, from)?
        } else {
            kernel.terms.beta(from)?
        };
        if reduct.map(|reduct| kernel.terms.erase(reduct)).transpose()? == Some(to) {
            steps.push(Reduction { path: path.clone(), by });
            return Ok(true);
        }
    }
    let (node, target) = (kernel.terms[from].node, kernel.terms[to].node);
    let (Some(from), Some(to)) = (node.children(), target.children()) else { return Ok(false) };
    let mut closed = node.with_children(to.0, to.1) == target;
    for (side, from, to) in [(Side::Left, from.0, to.0), (Side::Right, from.1, to.1)] {
        path.push(side);
        closed = closed && deeper(|| parallel_step(kernel, from, to, path, steps))?;
        path.pop();
    }
    Ok(closed)
}

fn unclosed(source: &Source, terms: &Terms, pair: &CriticalPair) -> Obstacle {
    let [peak, outer, inner] = [pair.peak, pair.outer_reduct, pair.inner_reduct]
        .map(|term| show::term(source, terms, Some(pair.outer), term));
    let message = format!(
        "{WHY}, and one parallel step does not close this critical pair: `{peak}` rewrites to `{outer}` by this rule, and to `{inner}` by the rule at {}",
        place_of(source, pair.inner),
    );
    Obstacle::in_rule(source, pair.outer, Cause::Confluence, message)
}

fn not_confluent(
    source: &Source,
    terms: &Terms,
    pair: &CriticalPair,
    found: [TermId; 3],
) -> Obstacle {
    let [peak, outer, inner] = found.map(|term| show::term(source, terms, Some(pair.outer), term));
    let message = format!(
        "{WHY}, which is false here and cannot be assumed: `{peak}` has the normal form `{outer}` by this rule, and `{inner}` by the rule at {}",
        place_of(source, pair.inner),
    );
    Obstacle::in_rule(source, pair.outer, Cause::Confluence, message)
}
