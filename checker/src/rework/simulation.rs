//! Finds the steps by which a new statement simulates each translated rule.

use rustc_hash::FxHashMap;
use sizecert_certs::{
    Firing, Reduction, Rewrite, RuleId, Side, Statement, Term, TermId, Translation,
};
use sizecert_verifier::workbench::{HOLE, ListedRule, Listing, Node, Terms, Theory, translate};

use super::load;
use crate::typing::export_into;

/// The most beta steps in one simulation.
const BETAS: usize = 10_000;

pub(super) fn of_all(
    old: &Statement,
    translation: &Translation,
    new: &Statement,
) -> Option<Vec<Vec<Reduction>>> {
    let mut theory = load(new).ok()?;
    let old = Listing::load_reworked(&mut theory.terms, old).ok()?;
    let mut same = FxHashMap::default();
    for id in (0..theory.rules.len() as RuleId).rev() {
        let rule = theory.rule(id);
        let left = theory.terms.erase(rule.left).ok()?;
        same.insert((left, rule.right, rule.firing == Firing::Equation), id);
    }
    let mut simulations = vec![];
    for rule in translate(&mut theory, &old, translation).ok()? {
        let left = theory.terms.erase(rule.left).ok()?;
        simulations.push(match same.get(&(left, rule.right, rule.firing == Firing::Equation)) {
            Some(&id) => vec![Reduction { path: vec![], by: Rewrite::Rule(id) }],
            None => {
                let head = theory.terms.head(left).symbol()?;
                let mut by = theory.symbol(head).rules.clone().into_iter();
                by.find_map(|id| {
                    let (reduct, steps) = reduce_by(&mut theory, id, left)?;
                    (reduct == rule.right).then_some(steps)
                })?
            }
        });
    }
    Some(simulations)
}

/// Fills each right side of `old` that has a hole, from the rule of `new` that has its number.
pub(super) fn fill(old: &Statement, new: &Statement) -> Option<Statement> {
    let mut has_hole: Vec<bool> = vec![];
    for term in &old.terms {
        has_hole.push(match *term {
            Term::Apply(a, b) | Term::Lambda(a, b) | Term::Product(a, b) => {
                has_hole[a as usize] || has_hole[b as usize]
            }
            term => term == Term::Hole,
        });
    }
    let open = (0..).zip(&old.rules).filter(|(_, rule)| has_hole[rule.right as usize]);
    let open: Vec<RuleId> = open.map(|(id, _)| id).collect();
    open.first()?;
    let mut theory = load(new).ok()?;
    let listing = Listing::load_reworked(&mut theory.terms, old).ok()?;
    let mut filled = old.clone();
    let mut exported = listing.ids.iter().copied().zip(0..).collect();
    for id in open {
        let ListedRule { left, .. } = listing.rules[id as usize];
        let left = theory.terms.erase(left).ok()?;
        let (right, _) = reduce_by(&mut theory, id, left)?;
        let is_new =
            |node: Node| node.symbol().is_some_and(|symbol| symbol as usize >= old.symbols.len());
        if theory.terms.any(right, |terms, term| is_new(terms[term].node)).ok()? {
            return None;
        }
        filled.rules[id as usize].right =
            export_into(&mut filled.terms, &mut exported, &theory.terms, right);
    }
    Some(filled)
}

/// One step by a rule at a prefix of an erased left side. Then it contracts the redexes with the
/// arguments past that prefix, and those that the left side's own abstractions make.
pub(super) fn reduce_by(
    theory: &mut Theory,
    rule: RuleId,
    left: TermId,
) -> Option<(TermId, Vec<Reduction>)> {
    let taken = theory.terms[theory.rule(rule).left].arguments;
    let surplus = theory.terms[left].arguments.checked_sub(taken)? as usize;
    let mut steps = vec![Reduction { path: vec![Side::Left; surplus], by: Rewrite::Rule(rule) }];
    let beta = |path| Reduction { path, by: Rewrite::Beta };
    steps.extend((0..surplus).rev().map(|depth| beta(vec![Side::Left; depth])));
    let mut term = steps.iter().try_fold(left, |term, step| theory.reduce(term, step)).ok()?;
    let is_whole = !theory.terms.mentions(theory.rule(rule).right, HOLE).ok()?;
    while let Some(path) = is_whole.then(|| redex_with_no_domain(&theory.terms, term)).flatten() {
        let step = beta(path);
        term = theory.reduce(term, &step).ok().filter(|_| steps.len() < BETAS)?;
        steps.push(step);
    }
    Some((term, steps))
}

/// The path to such a redex, outside the domains of abstractions.
fn redex_with_no_domain(terms: &Terms, root: TermId) -> Option<Vec<Side>> {
    let mut open = vec![(root, 0, None)];
    let mut path = vec![];
    while let Some((term, length, side)) = open.pop() {
        path.truncate(length);
        path.extend(side);
        let node = terms[term].node;
        let Some((left, right)) = node.children().filter(|_| terms[term].has_variable) else {
            continue;
        };
        if matches!((node, terms[left].node), (Node::Apply(..), Node::Lambda(HOLE, _))) {
            return Some(path);
        }
        open.push((right, path.len(), Some(Side::Right)));
        if !matches!(node, Node::Lambda(..)) {
            open.push((left, path.len(), Some(Side::Left)));
        }
    }
    None
}
