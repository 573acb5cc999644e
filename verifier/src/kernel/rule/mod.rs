//! A rule: its right side is in the computability closure of its left side.

mod equations;
mod right;
mod walk;

use std::collections::BTreeSet;

use sizecert_certs::{
    Access, Assumption, Certificate, RuleId, RuleProof, Subtyping, SymbolId, TermId, Termination,
};

pub use equations::Equations;
pub use right::Right;
pub use walk::{Goal, Left};

use super::reject::{Fault, Location, Result, at, require};
use super::size::{Obligations, SizedTheory};
use super::typing::Derivation;

/// A rule that holds if its obligations are met, with all that its check went through.
pub struct CheckedRule<'a> {
    /// Each goal of the walk, parents first.
    pub goals: Vec<Goal>,
    pub derivation: Derivation<'a, Right<'a>>,
    /// The type that the right side must have.
    pub result: TermId,
}

impl SizedTheory {
    /// What each rule asks of sizes, and the defined symbols that the rules take to be injective.
    pub fn check_rules(
        &mut self,
        certificate: &Certificate,
        proof: &Termination,
    ) -> Result<(Vec<Obligations>, BTreeSet<SymbolId>)> {
        require(proof.rules.len() == self.rules.len(), Fault::Count)?;
        let may_assume = certificate.assumptions.contains(&Assumption::SubjectReduction)
            && self.may_assume_injectivity();
        let mut obligations = vec![];
        let mut injective = BTreeSet::new();
        for (rule, rule_proof) in (0..).zip(&proof.rules) {
            let checked =
                self.check_rule(rule, rule_proof, &proof.accesses, &certificate.subtypings);
            let left = at(Location::Rule(rule), checked)?.derivation.setting.left;
            let justified = may_assume || left.equations.injective.is_empty();
            at(Location::Rule(rule), require(justified, Fault::NotInjective))?;
            injective.extend(left.equations.injective);
            obligations.push(left.obligations);
        }
        let listed = proof.layers.iter().flat_map(|layer| &layer.symbols);
        let exempting = listed.filter(|sized| !sized.exempt.is_empty());
        let exempting: BTreeSet<_> = exempting.map(|sized| sized.symbol).collect();
        self.cap_uses(&mut obligations, |symbol| exempting.contains(&symbol))?;
        Ok((obligations, injective))
    }

    /// Checks one rule, applied to fresh variables up to the arity of its head.
    pub fn check_rule<'a>(
        &'a mut self,
        rule: RuleId,
        proof: &RuleProof,
        accesses: &[Access],
        subtypings: &'a [Subtyping],
    ) -> Result<CheckedRule<'a>> {
        let head = self.rule(rule).head;
        let (left_side, right_side) = self.saturate(rule)?;
        let patterns = self.terms.arguments(left_side)?;
        let (theory, meaning, types) = self.phases();
        let mut left = Left::new(theory, meaning, types);
        let (goals, result) = left.head(head, &patterns, &proof.arguments)?;
        let goals = left.walk(accesses, goals)?;
        for (id, equation) in (left.equations.list.len() as u32..).zip(&proof.equations) {
            at(Location::Equation(id), left.derive_equation(equation))?;
        }
        if left.theory.symbol(head).is_type {
            meaning.check_type_rule(left.theory, head, &patterns, right_side)?;
        }
        let mut derivation = Derivation::new(Right::new(left, head), subtypings);
        let conclusion = derivation.conclude(&proof.steps)?;
        let typed = derivation.terms().erase_sizes(conclusion.term)?;
        derivation.terms().same(typed, right_side, Fault::Conclusion)?;
        derivation.subtype(proof.result, conclusion.ty, result)?;
        Ok(CheckedRule { goals, derivation, result })
    }
}
