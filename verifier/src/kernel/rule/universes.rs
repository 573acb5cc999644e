//! A rule with universes, checks 6 and 9. A pattern that may decide a type must match on values
//! as it does on terms. Any other is free.

use sizecert_certs::{Access, AccessId, Inference, RuleId, RuleProof, TermId};

use super::{CheckedRule, Goal, Left, Right, Shared};
use crate::kernel::meaning::Levels;
use crate::kernel::reject::{Fault, Location, Result, at, entry, require};
use crate::kernel::size::SizedTheory;
use crate::kernel::term::{EMPTY, Node, TYPE, Theory};
use crate::kernel::typing::Derivation;

impl Theory {
    /// The left side, with all its arguments, made linear. Only a variable that is the whole right
    /// side may be repeated, and its copies are given too.
    pub fn linear_left(&mut self, rule: RuleId) -> Result<(TermId, Vec<TermId>)> {
        let (left, right) = self.saturate(rule)?;
        let fresh = self.rule(rule).variables.checked_add(self.terms[left].arguments);
        let (linear, mut copies) = self.terms.linearize(left, fresh.ok_or(Fault::Overflow)?)?;
        let Some((_, first)) = copies.pop_first() else { return Ok((left, vec![])) };
        require(copies.is_empty() && first[0] == right, Fault::NotLinear)?;
        Ok((linear, first))
    }
}

impl SizedTheory {
    pub(super) fn check_with_universes<'a>(
        &'a mut self,
        rule: RuleId,
        proof: &RuleProof,
        inferences: &[Inference],
        shared: Shared<'a>,
    ) -> Result<CheckedRule<'a>> {
        let (theory, meaning, types) = self.phases();
        let levels = meaning.levels().ok_or(Fault::Combination)?;
        let (left_side, copies) = theory.linear_left(rule)?;
        require(copies.is_empty() || levels.trees().is_lemma(rule), Fault::NotLinear)?;
        require(proof.equations.is_empty(), Fault::Inference)?;
        let patterns = theory.terms.arguments(left_side)?;
        let info = theory.rule(rule);
        let mut left = Left::new(theory, meaning, types, rule);
        let (goals, result) = left.head(&patterns, &proof.arguments)?;
        let result = if info.pattern == info.left { result } else { TYPE };
        let goals = left.walk(shared.accesses, goals)?;
        for (id, inference) in (left.typed_equations.len() as u32..).zip(inferences) {
            at(Location::Equation(id), left.infer(inference, shared.subtypings))?;
        }
        let mut derivation = Derivation::new(Right::new(left), shared.subtypings);
        let conclusion = derivation.conclude(&proof.steps)?;
        require(!derivation.binds_type, Fault::Polymorphic)?;
        let written = derivation.terms()[info.pattern].arguments as usize;
        derivation.check_conclusion(conclusion.term, info.right, &patterns[written..])?;
        derivation.subtype(proof.result, conclusion.ty, result)?;
        // A non-linear lemma stands for its variants, so each copy must do as its right side.
        for occurrence in derivation.setting.left.occurrences.clone() {
            derivation.terms().budget.spend(copies.len())?;
            if copies.contains(&derivation.terms().variable(occurrence.variable.into())?) {
                derivation.subtype(proof.result, occurrence.ty, result)?;
            }
        }
        Ok(CheckedRule { goals, derivation, result })
    }
}

impl Derivation<'_, Right<'_>> {
    /// The right side with the fresh variables of a short rule. The redexes that they make may be
    /// contracted, if each domain that is dropped has been given a sort, so that its calls count.
    fn check_conclusion(
        &mut self,
        typed: TermId,
        mut right: TermId,
        mut fresh: &[TermId],
    ) -> Result<()> {
        loop {
            let whole = self.terms().apply_all(right, fresh)?;
            let (Node::Lambda(domain, body), [first, rest @ ..], false) =
                (self.terms()[right].node, fresh, whole == typed)
            else {
                return self.terms().same(typed, whole, Fault::Conclusion);
            };
            let steps = self.judgements.len();
            self.terms().budget.spend(steps)?;
            let mut judgements = self.judgements.iter();
            let is_sorted =
                judgements.any(|it| (it.context, it.term, it.ty) == (EMPTY, domain, TYPE));
            require(is_sorted, Fault::Conclusion)?;
            (right, fresh) = (self.terms().instantiate(body, *first)?, rest);
        }
    }
}

impl Left<'_> {
    /// A goal that is not free takes a bare variable, or a constructor of data above level 0.
    pub(super) fn check_goal(&self, levels: &Levels, access: &Access, goal: Goal) -> Result<()> {
        let terms = &self.theory.terms;
        if !goal.accessible
            || levels.is_small(self.head_symbol()) && levels.of(terms, goal.expected)? == 0
        {
            return Ok(());
        }
        let allowed = match access {
            Access::ReduceType(..) => true,
            Access::Variable => matches!(terms[goal.pattern].node, Node::Variable(_)),
            Access::Symbol(_) => {
                self.constructs(levels, goal)? && levels.is_large_data(terms, goal.expected)
            }
            _ => false,
        };
        require(allowed && goal.context == EMPTY, Fault::LargePattern)
    }

    /// A matched function constructs only in a lemma rule. Under a binder, an argument with a value
    /// would need one for each value of the bound variables, so there may be none.
    fn constructs(&self, levels: &Levels, goal: Goal) -> Result<bool> {
        let Some(symbol) = self.theory.terms.head(goal.pattern).symbol() else { return Ok(false) };
        let is_matched =
            self.meaning.accessible(symbol).is_some() && levels.trees().is_lemma(self.rule);
        Ok(goal.accessible
            && self.builds(goal)
            && (levels.is_true_constructor(symbol) || is_matched)
            && (goal.context == EMPTY || levels.is_all_at_0(self.theory, symbol)?))
    }

    /// Where a pattern constructs, the expected type's index stands for each forced argument.
    pub(super) fn symbol_with_universes(
        &mut self,
        levels: &Levels,
        patterns: &[TermId],
        accesses: &[AccessId],
        goal: Goal,
    ) -> Result<Vec<Goal>> {
        let symbol = self.theory.terms.head(goal.pattern).symbol().ok_or(Fault::Access)?;
        let accessible = self.constructs(levels, goal)?;
        let gives_equations = accessible && goal.context == EMPTY;
        let sized = if accessible { self.pattern_instance(symbol, goal)? } else { None };
        let mut ty = sized.unwrap_or(self.theory.symbol(symbol).ty);
        let indices = self.theory.terms.arguments(goal.expected)?;
        let mut goals = vec![];
        for (index, (&pattern, &access)) in patterns.iter().zip(accesses).enumerate() {
            let (expected, codomain) = self.theory.terms.as_product(ty)?;
            goals.push(Goal { access, pattern, expected, accessible, ..goal });
            let mut value = pattern;
            if let Some(position) =
                self.theory.symbol(symbol).positions[index].filter(|_| accessible)
            {
                value = *entry(&indices, position)?;
                if gives_equations {
                    self.equate_at(pattern, value, expected)?;
                    self.forced.push((pattern, value));
                }
            }
            ty = self.theory.terms.instantiate(codomain, value)?;
        }
        if gives_equations {
            self.equate_indices(goal.expected, ty)?;
        }
        Ok(goals)
    }

    /// Each index of the expected type equals the constructor's, at the domain that the kind gives.
    fn equate_indices(&mut self, expected: TermId, built: TermId) -> Result<()> {
        let terms = &self.theory.terms;
        let data = terms.head(expected).symbol().ok_or(Fault::Access)?;
        let mut kind = self.theory.symbol(data).ty;
        for (index, own) in terms.arguments(expected)?.into_iter().zip(terms.arguments(built)?) {
            let (domain, codomain) = self.theory.terms.as_product(kind)?;
            self.equate_at(index, own, domain)?;
            kind = self.theory.terms.instantiate(codomain, index)?;
        }
        Ok(())
    }
}
