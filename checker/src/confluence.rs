//! Closes the critical pairs that the verifier will list.

use rustc_hash::FxHashSet;
use sizecert_certs::{Assumption, Join, Reduction, Rewrite, RuleId, Side, Statement, TermId};
use sizecert_syntax::Source;
use sizecert_verifier::workbench::{Budget, CriticalPair, Node, Theory};
use sizecert_verifier::{Location, Reject};

use crate::report::{Cause, Obstacle};
use crate::show;
use crate::stack::deeper;
use crate::typing::unlimited;

const WORK: u64 = 1 << 30;
/// One rule can be in very many pairs, and a few tell the reader enough.
const PAIRS_SHOWN_PER_RULE: usize = 3;

/// The joins, or what stands in the way of a proof of confluence.
pub(crate) fn prove(
    source: &Source,
    statement: &Statement,
    kernel: &mut Theory,
) -> Result<Vec<Join>, Vec<Obstacle>> {
    kernel.terms.budget = Budget::new(WORK);
    let result = close_pairs(source, statement, kernel)
        .unwrap_or_else(|reject| Err(vec![refused(source, statement, kernel, &reject)]));
    kernel.terms.budget = unlimited();
    result.map_err(|obstacles| {
        obstacles
            .into_iter()
            .map(|obstacle| Obstacle { assumption: Some(Assumption::Confluence), ..obstacle })
            .collect()
    })
}

fn close_pairs(
    source: &Source,
    statement: &Statement,
    kernel: &mut Theory,
) -> Result<Result<Vec<Join>, Vec<Obstacle>>, Reject> {
    let (mut joins, mut obstacles) = (vec![], Vec::<Obstacle>::new());
    let mut open = vec![];
    for pair in kernel.critical_pairs()? {
        let mut steps = vec![];
        if parallel_step(kernel, pair.inner_reduct, pair.outer_reduct, &mut vec![], &mut steps)? {
            joins.push(Join { outer: pair.outer, inner: pair.inner, path: pair.path, steps });
        } else {
            open.push(pair);
        }
    }
    // An overlap at the root is listed both ways. One join closes it, and one message reports it.
    let at_root: FxHashSet<_> = joins
        .iter()
        .filter(|join| join.path.is_empty())
        .map(|join| (join.inner, join.outer))
        .collect();
    open.retain(|pair| {
        !pair.path.is_empty()
            || pair.inner < pair.outer && !at_root.contains(&(pair.outer, pair.inner))
    });
    for pairs in open.chunk_by(|a, b| a.outer == b.outer) {
        obstacles.extend(
            pairs
                .iter()
                .take(PAIRS_SHOWN_PER_RULE)
                .map(|pair| unclosed(source, statement, kernel, pair)),
        );
    }
    Ok(if obstacles.is_empty() { Ok(joins) } else { Err(obstacles) })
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

const WHY: &str = "type-level rules need confluence";

fn unclosed(
    source: &Source,
    statement: &Statement,
    kernel: &Theory,
    pair: &CriticalPair,
) -> Obstacle {
    let [peak, outer, inner] = [pair.peak, pair.outer_reduct, pair.inner_reduct]
        .map(|term| show::term(statement, &kernel.terms, Some(pair.outer), term));
    let other = source.diagnostic(source.rule_places[pair.inner as usize], "");
    let message = format!(
        "{WHY}, and one parallel step does not close this critical pair: `{peak}` rewrites to `{outer}` by this rule, and to `{inner}` by the rule at {}:{}",
        other.path.display(),
        other.line,
    );
    Obstacle::in_rule(source, pair.outer, Cause::Confluence, message)
}

/// A left side that is no linear pattern, or too many pairs.
fn refused(source: &Source, statement: &Statement, kernel: &Theory, reject: &Reject) -> Obstacle {
    let fault = reject.fault.to_string();
    let fault = fault.trim_start_matches("confluence: ");
    match reject.location.first() {
        Some(&Location::Rule(rule)) => {
            let repeated = repeated_variable(kernel, rule).map(|variable| {
                format!(" (`{}`)", show::variable(statement, Some(rule), variable))
            });
            Obstacle::in_rule(
                source,
                rule,
                Cause::Confluence,
                format!("{WHY}, but {fault}{}", repeated.unwrap_or_default()),
            )
        }
        _ => Obstacle::in_file(source, Cause::Confluence, format!("{WHY}, but {fault}")),
    }
}

fn repeated_variable(kernel: &Theory, rule: RuleId) -> Option<u32> {
    let rule = kernel.rules[rule as usize];
    let (mut open, mut seen) = (vec![rule.left], vec![false; rule.variables as usize]);
    while let Some(term) = open.pop() {
        match kernel.terms[term].node {
            _ if !kernel.terms[term].has_variable => {}
            Node::Variable(variable) if std::mem::replace(&mut seen[variable as usize], true) => {
                return Some(variable);
            }
            Node::Lambda(_, body) => open.push(body),
            Node::Apply(left, right) | Node::Product(left, right) => open.extend([right, left]),
            _ => {}
        }
    }
    None
}
