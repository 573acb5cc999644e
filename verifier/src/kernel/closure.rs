//! A rule: its right side is in the computability closure of its left side.

use sizecert_certs::{Access, RuleId, RuleProof, TermId};

use super::patterns::Goal;
use super::reject::{Fault, Location, Result, at, require};
use super::statement::{Kernel, RuleInfo};
use super::terms::{EMPTY, Node};
use super::typing::{Derivation, Sizing};

impl Kernel {
    /// Both sides of a rule, applied to fresh variables up to the arity of its head.
    pub fn saturate(&mut self, rule: RuleId) -> Result<(TermId, TermId)> {
        let RuleInfo { head, mut left, mut right, variables, .. } = self.rules[rule as usize];
        let arity = self.symbol(head).takes_type.len() as u32;
        let missing =
            arity.checked_sub(self.terms[left].arguments).ok_or(Fault::TooManyArguments)?;
        for fresh in variables..variables.checked_add(missing).ok_or(Fault::Overflow)? {
            let fresh = self.terms.make(Node::Variable(fresh))?;
            (left, right) = (self.terms.apply(left, fresh)?, self.terms.apply(right, fresh)?);
        }
        Ok((left, right))
    }
}

impl Derivation<'_> {
    /// Checks a rule up to its obligations. Gives the goals of the walk, and the result type.
    pub fn rule(
        &mut self,
        rule: RuleId,
        proof: &RuleProof,
        accesses: &[Access],
    ) -> Result<(Vec<Goal>, TermId)> {
        let (head, (left, right)) =
            (self.kernel.rules[rule as usize].head, self.kernel.saturate(rule)?);
        let (_, mut ty) = self.kernel.instance(head, &mut self.obligations)?;
        let (patterns, mut goals) = (self.kernel.terms.arguments(left)?, vec![]);
        require(patterns.len() == proof.arguments.len(), Fault::Count)?;
        for (&pattern, &access) in patterns.iter().zip(&proof.arguments) {
            let (expected, codomain) = self.kernel.terms.as_product(ty)?;
            if self.kernel.terms[expected].is_kind {
                let Node::Variable(variable) = self.kernel.terms[pattern].node else {
                    return Err(Fault::Unsafe.into());
                };
                require(self.equations.type_variables.insert(variable), Fault::Unsafe)?;
            }
            goals.push(Goal { access, pattern, expected, context: EMPTY, accessible: true });
            ty = self.kernel.terms.instantiate(codomain, pattern)?;
        }
        let goals = self.walk(accesses, goals)?;
        self.obligations.right_start = self.obligations.slots;
        for (id, equation) in (self.equations.list.len() as u32..).zip(&proof.equations) {
            at(Location::Equation(id), self.kernel.derive_equation(&mut self.equations, equation))?;
        }
        self.sizing = Sizing::Everywhere;
        if self.kernel.symbol(head).is_type {
            self.sizing = Sizing::Instances;
            self.kernel.check_type_rule(head, left, right)?;
        }
        let conclusion = self.conclude(&proof.steps)?;
        require(self.kernel.terms.erase_sizes(conclusion.term)? == right, Fault::Conclusion)?;
        self.subtype(proof.result, conclusion.ty, ty)?;
        Ok((goals, ty))
    }
}
