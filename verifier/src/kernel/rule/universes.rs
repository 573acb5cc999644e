//! A rule with universes, checks 6 and 9. A pattern that may decide a type must match on values
//! as it does on terms. Any other is free.

use crate::kernel::prelude::*;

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

impl<'a> Left<'a> {
    /// Checks the whole rule.
    pub fn by_levels(mut self, proof: &RuleProof, shared: Shared<'a>) -> Result<CheckedRule<'a>> {
        let levels = self.meaning.levels().ok_or(Fault::Combination)?;
        let universes = shared.extensions.universes.as_ref().ok_or(Fault::Combination)?;
        let inferences = entry(&universes.inferences, self.rule)?;
        let (left_side, copies) = self.theory.linear_left(self.rule)?;
        require(copies.is_empty() || levels.trees.is_lemma(self.rule), Fault::NotLinear)?;
        require(proof.equations.is_empty(), Fault::Inference)?;
        let patterns = self.theory.terms.arguments(left_side)?;
        let rule = self.theory.rule(self.rule);
        let (goals, result) = self.walk(left_side, proof, shared.accesses)?;
        let result = if rule.pattern == rule.left { result } else { TYPE };

        for (id, inference) in (self.typed_equations.len() as u32..).zip(inferences) {
            at(Location::Equation(id), self.infer(inference, shared.subtypings))?;
        }
        let mut derivation = Derivation::new(Right::new(self), shared.subtypings);
        let conclusion = derivation.conclude(&proof.steps)?;
        require(!derivation.binds_type, Fault::Polymorphic)?;
        let written = derivation.terms()[rule.pattern].arguments as usize;
        derivation.is_right_side(conclusion.term, rule.right, &patterns[written..])?;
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

    /// A goal that is not free takes a bare variable, or a constructor of data above level 0.
    pub(super) fn check_goal(&self, levels: &Levels, access: &Access, goal: Goal) -> Result<()> {
        let terms = &self.theory.terms;
        let is_small = levels.is_small(self.theory.rule(self.rule).head);
        if !goal.accessible || is_small && levels.of(terms, goal.expected)? == 0 {
            return Ok(());
        }
        let allowed = match access {
            Access::ReduceType(..) => true,
            Access::Variable => terms.is_variable(goal.pattern),
            Access::Symbol(_) => {
                levels.is_large_data(terms, goal.expected) && self.constructs(goal)?
            }
            _ => false,
        };
        require(allowed && goal.context == EMPTY, Fault::LargePattern)
    }

    /// A matched function constructs only in a lemma rule. Under a binder, an argument with a value
    /// would need one for each value of the bound variables, so there may be none.
    pub(super) fn may_construct(&self, symbol: SymbolId, context: Context) -> Result<bool> {
        let Some(levels) = self.meaning.levels() else { return Ok(true) };
        let is_allowed = levels.is_true_constructor(symbol) || levels.trees.is_lemma(self.rule);
        Ok(is_allowed && (context == EMPTY || levels.is_all_at_0(self.theory, symbol)?))
    }

    /// Each index of the expected type equals the constructor's, at the domain that the kind gives.
    pub(super) fn equate_indices(&mut self, expected: TermId, built: TermId) -> Result<()> {
        let terms = &self.theory.terms;
        let mut kind = self.theory.symbol(terms.head_symbol(expected).ok_or(Fault::Access)?).ty;
        for (index, own) in terms.arguments(expected)?.into_iter().zip(terms.arguments(built)?) {
            let (domain, codomain) = self.theory.terms.as_product(kind)?;
            self.equate_at(index, own, domain)?;
            kind = self.theory.terms.instantiate(codomain, index)?;
        }
        Ok(())
    }
}

impl Derivation<'_, Right<'_>> {
    /// The right side with the fresh variables of a short rule. The redexes that they make may be
    /// contracted, if each domain that is dropped has been given a sort, so that its calls count.
    fn is_right_side(&mut self, typed: TermId, mut right: TermId, fresh: &[TermId]) -> Result<()> {
        let terms = &mut self.setting.left.theory.terms;
        let mut fresh = fresh.iter();
        while typed != terms.apply_all(right, fresh.as_slice())?
            && let Node::Lambda(domain, body) = terms[right].node
            && let Some(&variable) = fresh.next()
        {
            terms.budget.spend(self.judgements.len())?;
            let sorts = |it: &Judgement| (it.context, it.term, it.ty) == (EMPTY, domain, TYPE);
            require(self.judgements.iter().any(sorts), Fault::Conclusion)?;
            right = terms.instantiate(body, variable)?;
        }
        let whole = terms.apply_all(right, fresh.as_slice())?;
        terms.same(typed, whole, Fault::Conclusion)
    }
}
