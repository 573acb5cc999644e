//! Types one rule.

use sizecert_certs::{Firing, RuleId, RuleProof, SymbolId, TermId};
use sizecert_syntax::{Format, Source};
use sizecert_verifier::workbench::{EMPTY, Goal, Node};

use super::infer::Around;
use super::left::{Left, Placed, Plan};
use super::typer::{Failure, Typer, Typing};
use crate::report::Cause;
use crate::show;

#[derive(Clone, Debug)]
pub(crate) struct TypedRule {
    pub proof: RuleProof,
    pub left: Left,
    /// Whether a defined symbol was taken to be injective on the source's word, with type-level rules.
    pub trusts_injectivity: bool,
}

/// How hard to try.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Attempt {
    pub trust_injectivity: bool,
    pub reduce_patterns: bool,
}

impl Typer<'_> {
    /// Gives the proof, and the right side with its holes filled.
    pub fn type_rule(
        mut self,
        source: &Source,
        rule: RuleId,
        attempt: Attempt,
    ) -> Typing<(TypedRule, TermId)> {
        let info = self.kernel().rules[rule as usize];
        let (left, _) = self.mirror.theory.saturate(rule)?;
        let (patterns, written) =
            (self.terms().arguments(left)?, self.argument_count(info.left) as usize);
        let declared = source.variable_types.get(rule as usize).into_iter().flatten();
        let declared: Vec<_> =
            declared.map(|ty| ty.map(|ty| self.kernel().ids[ty as usize])).collect();
        let plan = Plan {
            declared: &declared,
            needed: &self.variables(info.right)?,
            eager: attempt.reduce_patterns,
        };

        let (mut ty, mut arguments, mut is_safe) =
            (self.kernel().symbol(info.head).ty, vec![], true);
        let mut written_type = ty;
        for (index, &pattern) in patterns.iter().enumerate() {
            let (expected, codomain) = self.terms().as_product(ty)?;
            if self.kernel().terms[expected].is_kind {
                is_safe &= matches!(self.node(pattern), Node::Variable(variable) if self.mirror.equations.type_variables.insert(variable));
            }
            let site = self.new_site(None, Some((info.head, index as u32)), true);
            arguments.push(self.walk(
                Goal { access: 0, pattern, expected, context: EMPTY, accessible: false },
                site,
                &plan,
                true,
            )?);
            ty = self.terms().instantiate(codomain, pattern)?;
            if index < written {
                written_type = ty;
            }
        }
        self.choose_occurrences();
        if source.format != Format::Dk {
            self.check_declared_types(&declared)?;
        }

        // With no type-level rule the verifier needs no assumption to split through a defined symbol.
        let may_trust = !self.kernel().type_level_rules
            || attempt.trust_injectivity && self.mirror.theory.may_assume_injectivity()?;
        let trusts_injectivity = attempt.trust_injectivity && self.kernel().type_level_rules;
        let injective: &[SymbolId] =
            if attempt.trust_injectivity && may_trust { &source.injective } else { &[] };
        if let Some((one, other)) = self.solve_equations(injective)? {
            let message = format!(
                "the left side is ill typed: it needs `{}` to be `{}`",
                self.show(other),
                self.show(one)
            );
            // Dedukti does not ask that a left side can be typed.
            if source.format != Format::Dk {
                return Err(self.mismatch(message));
            }
            self.doubt.get_or_insert(message);
        }
        if info.firing == Firing::Guarded {
            self.doubt.get_or_insert("what the rule's brackets say is not used".into());
        }

        let mut right = self.infer(info.right, Around::expecting(written_type))?;
        let filled = right.term;
        self.fit(right, written_type)?;
        for &fresh in &patterns[written..] {
            right = self.apply(right, fresh)?;
        }
        let result = self.fit(right, ty)?;
        if !is_safe {
            let message = "the type arguments of the head are not distinct variables: matching on types can break normalization";
            return Err(Failure::Undecided(Cause::Safeness, message.into()));
        }
        let steps = self.finish(result.step);
        let equations = if self.used_equation { self.equation_steps } else { vec![] };
        let proof = RuleProof { arguments, equations, steps, result: result.subtyping };
        Ok((TypedRule { proof, left: self.left, trusts_injectivity }, filled))
    }

    /// A statement keeps no declared type, so a source that contradicts its own must be stopped here.
    fn check_declared_types(&mut self, declared: &[Option<TermId>]) -> Typing<()> {
        for Placed { variable, ty, .. } in self.left.occurrences.clone() {
            let Some(&Some(declared)) = declared.get(variable as usize) else { continue };
            let is_simple = |ty: TermId| !self.kernel().terms[ty].has_variable;
            if is_simple(ty) && is_simple(declared) && self.convert(ty, declared)?.is_none() {
                let name = show::variable(&self.tables.statement, self.rule, variable);
                let (declared, ty) = (self.show(declared), self.show(ty));
                return Err(self.mismatch(format!(
                    "`{name}` is declared with type `{declared}`, but stands where `{ty}` is expected"
                )));
            }
        }
        Ok(())
    }
}
