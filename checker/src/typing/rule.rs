//! Types one rule.

use sizecert_certs::{Firing, Inference, RuleId, RuleProof, SymbolId, TermId};
use sizecert_syntax::{Format, Source};
use sizecert_verifier::workbench::{EMPTY, Goal, Node, TYPE};

use super::infer::{Around, Typed};
use super::left::{Left, Placed, Plan};
use super::typer::{Failure, Typer, Typing};
use crate::report::Cause;
use crate::show;

#[derive(Clone, Debug)]
pub(crate) struct TypedRule {
    pub proof: RuleProof,
    /// With universes, these take the place of the proof's equations.
    pub inferences: Vec<Inference>,
    pub left: Left,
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
        let left = match self.has_universes() {
            true => self.mirror.theory.linear_left(rule)?.0,
            false => self.mirror.theory.saturate(rule)?.0,
        };
        let (patterns, written) =
            (self.terms().arguments(left)?, self.argument_count(info.pattern) as usize);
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
            let accessible = self.has_universes();
            let goal = Goal { access: 0, pattern, expected, context: EMPTY, accessible };
            arguments.push(self.walk(goal, site, &plan, true)?);
            ty = self.terms().instantiate(codomain, pattern)?;
            if index < written {
                written_type = ty;
            }
        }
        self.choose_occurrences();
        if source.format != Format::Dk {
            self.check_declared_types(&declared)?;
        }

        if info.pattern != info.left {
            (ty, written_type) = (TYPE, TYPE);
        }
        if self.has_universes() {
            self.solve_typed_equations()?;
        } else {
            self.solve_indices(source, attempt)?;
        }
        if info.firing == Firing::Guarded {
            self.doubt.get_or_insert("what the rule's brackets say is not used".into());
        }

        let (right, filled) = self.type_right(info.right, written_type, &patterns[written..])?;
        let result = self.fit(right, ty)?;
        if !is_safe {
            let message = "the type arguments of the head are not distinct variables: matching on types can break normalization";
            return Err(Failure::Undecided(Cause::Safeness, message.into()));
        }
        if let Some(occurrence) = self.inaccessible {
            return Err(self.not_accessible(occurrence));
        }
        let steps = self.finish(result.step);
        let equations = if self.used_equation { self.equation_steps } else { vec![] };
        let proof = RuleProof { arguments, equations, steps, result: result.subtyping };
        Ok((TypedRule { proof, inferences: self.inferences, left: self.left }, filled))
    }

    fn solve_indices(&mut self, source: &Source, attempt: Attempt) -> Typing<()> {
        // With no type-level rule the verifier needs no assumption to split through a defined symbol.
        let may_trust = !self.kernel().type_level_rules
            || attempt.trust_injectivity && self.mirror.theory.may_assume_injectivity()?;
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
        Ok(())
    }

    /// The right side applied to the `fresh` variables of a short rule, and the right side with its
    /// holes filled.
    fn type_right(
        &mut self,
        right: TermId,
        ty: TermId,
        mut fresh: &[TermId],
    ) -> Typing<(Typed, TermId)> {
        let mut typed = self.infer(right, Around::expecting(ty))?;
        let filled = typed.term;
        self.fit(typed, ty)?;
        // With universes a written domain has no size, so an argument keeps its own only if the redex goes.
        if self.has_universes() && self.any_is_data(fresh)? {
            let mut body = filled;
            (self.steps, self.inferred) = Default::default();
            while let (Node::Lambda(domain, rest), [first, later @ ..]) = (self.node(body), fresh) {
                self.infer_type(domain)?;
                (body, fresh) = (self.terms().instantiate(rest, *first)?, later);
            }
            typed = self.infer(body, Around::default())?;
        }
        for &argument in fresh {
            typed = self.apply(typed, argument)?;
        }
        Ok((typed, filled))
    }

    fn any_is_data(&mut self, variables: &[TermId]) -> Typing<bool> {
        let occurrences = self.mirror.occurrences.iter().rev().take(variables.len());
        for occurrence in occurrences {
            let result = self.kernel().terms.telescope(occurrence.ty)?.1;
            let head = self.head(result).symbol().zip(self.meaning.levels());
            if head.is_some_and(|(head, levels)| levels.is_data(head)) {
                return Ok(true);
            }
        }
        Ok(false)
    }

    fn not_accessible(&self, occurrence: u32) -> Failure {
        let Placed { variable, site, .. } = self.left.occurrences[occurrence as usize];
        let variable = show::variable(self.tables.names(), self.rule, variable);
        let sites = std::iter::successors(Some(self.left.sites[site as usize]), |site| {
            site.parent.map(|parent| self.left.sites[parent as usize])
        });
        let below_head = sites.filter(|site| site.parent.is_some());
        let symbols = below_head.filter_map(|site| Some(site.argument?.0));
        let closed = symbols.filter(|&symbol| self.meaning.accessible(symbol).is_none()).last();
        let reason = match closed {
            Some(symbol) => {
                let name = show::symbol(self.tables.names(), symbol);
                format!("`{name}`, which is no strictly positive constructor of a data type")
            }
            None => "a binder or a partial application".into(),
        };
        let message = format!("the right side uses `{variable}`, which stands under {reason}");
        Failure::Undecided(Cause::Accessibility, message)
    }

    /// A statement keeps no declared type, so a source that contradicts its own must be stopped here.
    fn check_declared_types(&mut self, declared: &[Option<TermId>]) -> Typing<()> {
        for Placed { variable, ty, .. } in self.left.occurrences.clone() {
            let Some(&Some(declared)) = declared.get(variable as usize) else { continue };
            let is_simple = |ty: TermId| !self.kernel().terms[ty].has_variable;
            if is_simple(ty) && is_simple(declared) && self.convert(ty, declared)?.is_none() {
                let name = show::variable(self.tables.names(), self.rule, variable);
                let (declared, ty) = (self.show(declared), self.show(ty));
                return Err(self.mismatch(format!(
                    "`{name}` is declared with type `{declared}`, but stands where `{ty}` is expected"
                )));
            }
        }
        Ok(())
    }
}
