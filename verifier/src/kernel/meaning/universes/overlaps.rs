//! Universes, check 8: two rules of a large head that match the same values agree. Steps keep values,
//! so any number of them may be taken.

use std::collections::HashMap;

use sizecert_certs::{Join, Reduction, Rewrite, RuleId, Side, TermId};

use super::Levels;
use crate::kernel::reject::{Fault, Location, Result, at, entry, require};
use crate::kernel::term::{Node, Theory};

/// For each rule, its forced patterns, each with its index.
type Forced = [Vec<(TermId, TermId)>];

/// Two rules whose left sides have the common instance `peak`, and whose right sides then differ.
#[derive(Clone, Debug)]
pub struct Overlap {
    pub outer: RuleId,
    pub inner: RuleId,
    pub peak: TermId,
    /// The outer right side, applied to the inner one.
    pub pair: TermId,
    /// The instances of the outer rule's forced patterns and their indices, then the inner one's.
    pub forced: Vec<(TermId, TermId)>,
}

impl Levels {
    pub fn check_overlaps(
        &self,
        theory: &mut Theory,
        forced: &Forced,
        joins: &[Join],
    ) -> Result<()> {
        let joins: HashMap<_, _> =
            joins.iter().map(|join| ((join.outer, join.inner), &join.steps[..])).collect();
        for overlap in self.overlaps(theory, forced)? {
            let steps = joins.get(&(overlap.outer, overlap.inner)).copied().unwrap_or_default();
            let joined = self.check_join(theory, &overlap, steps);
            at(Location::Rule(overlap.outer), at(Location::Rule(overlap.inner), joined))?;
        }
        Ok(())
    }

    /// The left sides are linear, and made of constructors and variables. Lemma rules define nothing.
    pub fn overlaps(&self, theory: &mut Theory, forced: &Forced) -> Result<Vec<Overlap>> {
        let mut overlaps = vec![];
        for head in (0..theory.symbols.len() as u32).filter(|&head| !self.is_small(head)) {
            let mut rules = theory.symbol(head).rules.clone();
            rules.retain(|&rule| !self.trees.is_lemma(rule));
            for (index, &outer) in rules.iter().enumerate() {
                for &inner in &rules[index + 1..] {
                    overlaps.extend(overlap(theory, [outer, inner], forced)?);
                }
            }
        }
        Ok(overlaps)
    }

    /// A tree function is defined before any lemma is known, so its joins use none.
    fn check_join(
        &self,
        theory: &mut Theory,
        overlap: &Overlap,
        steps: &[Reduction],
    ) -> Result<()> {
        let is_tree_function = self.trees.is_function(theory.rule(overlap.outer).head);
        let by_index = |theory: &mut Theory, id, term| {
            let &(pattern, index) = entry(&overlap.forced, id)?;
            let is_variable = matches!(theory.terms[pattern].node, Node::Variable(_));
            Ok((is_variable && term == pattern).then_some(index))
        };
        let (mut outer, mut inner) =
            theory.terms[overlap.pair].node.children().ok_or(Fault::Path)?;
        for Reduction { path, by } in steps {
            let by_lemma = matches!(*by, Rewrite::Rule(rule) if self.trees.is_lemma(rule));
            require(!(is_tree_function && by_lemma), Fault::NotJoined)?;
            let (side, path) = path.split_first().ok_or(Fault::Path)?;
            let term = if *side == Side::Left { &mut outer } else { &mut inner };
            *term =
                theory.reduce_with(*term, &Reduction { path: path.to_vec(), by: *by }, by_index)?;
        }
        let (outer, inner) = (theory.terms.erase(outer)?, theory.terms.erase(inner)?);
        theory.terms.same(inner, outer, Fault::NotJoined)
    }
}

fn overlap(theory: &mut Theory, rules: [RuleId; 2], forced: &Forced) -> Result<Option<Overlap>> {
    let [outer, inner] = rules;
    let sides = [theory.saturate(outer)?, theory.saturate(inner)?];
    let offset = theory.rule(outer).variables.checked_add(theory.terms[sides[0].0].arguments);
    let apart = theory.terms.lift(sides[1].0, offset.ok_or(Fault::Overflow)?, 0)?;
    let Some(peak) = theory.terms.superpose(sides[0].0, apart)? else { return Ok(None) };
    let mut rights = vec![];
    let mut indices = vec![];
    for (rule, (left, right)) in rules.into_iter().zip(sides) {
        let bindings = theory.matches(left, peak, false)?.ok_or(Fault::NotJoined)?;
        rights.push(theory.substitute(right, &bindings)?);
        for &(pattern, index) in &forced[rule as usize] {
            indices.push((
                theory.substitute(pattern, &bindings)?,
                theory.substitute(index, &bindings)?,
            ));
        }
    }
    let differ = theory.terms.erase(rights[0])? != theory.terms.erase(rights[1])?;
    let pair = theory.terms.apply(rights[0], rights[1])?;
    Ok(differ.then_some(Overlap { outer, inner, peak, pair, forced: indices }))
}
