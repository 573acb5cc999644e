//! A rule: its right side is in the computability closure of its left side.

mod equations;
mod opaque;
mod right;
mod typed_equations;
mod universes;
mod walk;

pub use {equations::*, right::*, typed_equations::*, walk::*};

use crate::kernel::prelude::*;

/// What the proofs of all rules share.
#[derive(Clone, Copy)]
pub struct Shared<'a> {
    pub accesses: &'a [Access],
    pub subtypings: &'a [Subtyping],
    pub extensions: &'a Extensions,
}

/// Rules that hold if their obligations are met.
pub struct CheckedRules {
    /// One for each rule.
    pub obligations: Vec<Obligations>,
    /// The defined symbols that they take to be injective.
    pub injective: BTreeSet<SymbolId>,
}

/// A rule that holds if its obligations are met, with all that its check went through.
pub struct CheckedRule<'a> {
    /// Each goal of the walk, parents first.
    pub goals: Vec<Goal>,
    pub derivation: Derivation<'a, Right<'a>>,
    /// The type that the right side must have.
    pub result: TermId,
}

impl SizedTheory {
    pub fn check_rules(
        &mut self,
        certificate: &Certificate,
        proof: &Termination,
        extensions: &Extensions,
    ) -> Result<CheckedRules> {
        require(proof.rules.len() == self.rules.len(), Fault::Count)?;
        let is_assumed = assumes(certificate, Assumption::SubjectReduction);
        let may_assume = is_assumed && self.may_assume_injectivity()?;
        let subtypings = &certificate.subtypings;
        let shared = Shared { accesses: &proof.accesses, subtypings, extensions };
        let mut injective = BTreeSet::new();
        let checked = each(Location::Rule, &proof.rules, |rule, proof| {
            self.terms.budget.next_item();
            let left = self.check_rule(rule, proof, shared)?.derivation.setting.left;
            require(may_assume || left.equations.injective.is_empty(), Fault::NotInjective)?;
            injective.extend(left.equations.injective);
            Ok((left.obligations, left.equations.forced))
        })?;
        let (mut obligations, forced): (Vec<_>, Vec<_>) = checked.into_iter().unzip();
        let (theory, meaning, _) = self.phases();
        if let Some(levels) = meaning.levels() {
            levels.check_joins(theory, &forced, &proof.joins)?;
        }
        let listed = proof.layers.iter().flat_map(|layer| &layer.symbols);
        let exempting = listed.filter(|sized| !sized.exempt.is_empty());
        let exempting: BTreeSet<_> = exempting.map(|sized| sized.symbol).collect();
        self.cap_uses(&mut obligations, |symbol| exempting.contains(&symbol))?;
        Ok(CheckedRules { obligations, injective })
    }

    /// Checks one rule, applied to fresh variables up to the arity of its head.
    pub fn check_rule<'a>(
        &'a mut self,
        rule: RuleId,
        proof: &RuleProof,
        shared: Shared<'a>,
    ) -> Result<CheckedRule<'a>> {
        let head = self.rule(rule).head;
        if self.symbol(head).is_type {
            self.check_repeated_types(rule)?;
        }
        let (theory, meaning, types) = self.phases();
        let mut left = Left::new(theory, meaning, types, rule);
        if shared.extensions.universes.is_some() {
            return left.by_levels(proof, shared);
        }
        let (left_side, right_side) = left.theory.saturate(rule)?;

        let (goals, result) = left.walk(left_side, proof, shared.accesses)?;

        for (id, equation) in (left.equations.list.len() as u32..).zip(&proof.equations) {
            at(Location::Equation(id), left.derive_equation(equation))?;
        }
        if left.theory.symbol(head).is_type {
            meaning.check_type_rule(left.theory, rule)?;
        }
        if shared.extensions.opaque {
            left.admit_opaque_variables(&proof.steps)?;
        }
        let mut derivation = Derivation::new(Right::new(left), shared.subtypings);
        let conclusion = derivation.conclude(&proof.steps)?;
        let typed = derivation.terms().erase_sizes(conclusion.term)?;
        derivation.terms().same(typed, right_side, Fault::Conclusion)?;
        derivation.subtype(proof.result, conclusion.ty, result)?;
        Ok(CheckedRule { goals, derivation, result })
    }

    /// Two type-level rules can agree as terms and yet return type arguments of different sizes.
    /// That takes a repeated type variable, so a rule that has one may overlap with no other.
    fn check_repeated_types(&mut self, rule: RuleId) -> Result<()> {
        let info = self.rule(rule);
        let (_, copies) = self.terms.linearize(info.left, info.variables)?;
        let arguments = self.terms.arguments(info.left)?;
        let mut arguments = arguments.iter().zip(&self.symbol(info.head).takes_type);
        let repeated: BTreeSet<_> = copies.values().map(|copies| copies[0]).collect();
        if !arguments.any(|(argument, &is_type)| is_type && repeated.contains(argument)) {
            return Ok(());
        }
        let capped = self.cap_arguments(info.left)?;
        let reached = self.reachable_rules(info.head, capped)?;
        require(reached.iter().all(|&other| other == rule), Fault::Unsafe)
    }
}
