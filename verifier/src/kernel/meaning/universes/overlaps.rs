//! Universes, check 8: two rules of a large head that match the same values agree. Steps keep values,
//! so any number of them may be taken.

use crate::kernel::prelude::*;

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
    pub fn check_joins(&self, theory: &mut Theory, forced: &Forced, joins: &[Join]) -> Result<()> {
        let joins = HashMap::from_iter(joins.iter().map(|it| ((it.outer, it.inner), &*it.steps)));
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
    fn check_join(&self, theory: &mut Theory, it: &Overlap, steps: &[Reduction]) -> Result<()> {
        let is_tree_function = self.trees.is_function(theory.rule(it.outer).head);
        let by_index = |theory: &mut Theory, id, term| {
            let &(pattern, index) = entry(&it.forced, id)?;
            Ok((term == pattern && theory.terms.is_variable(pattern)).then_some(index))
        };
        let mut pair = it.pair;
        for step in steps {
            let by_lemma = matches!(step.by, Rewrite::Rule(rule) if self.trees.is_lemma(rule));
            require(!(is_tree_function && by_lemma), Fault::NotJoined)?;
            require(!step.path.is_empty(), Fault::Path)?;
            pair = theory.reduce_with(pair, step, by_index)?;
        }
        let pair = theory.terms.erase(pair)?;
        let (outer, inner) = theory.terms[pair].node.children().ok_or(Fault::Path)?;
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
            let pattern = theory.substitute(pattern, &bindings)?;
            indices.push((pattern, theory.substitute(index, &bindings)?));
        }
    }
    let differ = theory.terms.erase(rights[0])? != theory.terms.erase(rights[1])?;
    let pair = theory.terms.apply(rights[0], rights[1])?;
    Ok(differ.then_some(Overlap { outer, inner, peak, pair, forced: indices }))
}
