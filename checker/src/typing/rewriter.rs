//! Reduction and inference for those who build one statement from another.

use sizecert_certs::{Reduction, RuleId, Side, Step, TermId};
use sizecert_verifier::workbench::{Budget, EMPTY, Goal, Theory};

use super::infer::Around;
use super::left::Plan;
use super::reduce::Trace;
use super::tables::Tables;
use super::typer::{Failure, Typer};
use super::unlimited;

/// The rules may loop, so each question gets this much work and so many steps.
const WORK: u64 = 1 << 24;
const STEPS: u32 = 20_000;

/// Each answer is none if it is past the bounds.
pub(crate) struct Rewriter<'a> {
    pub theory: &'a mut Theory,
    pub tables: &'a mut Tables,
}

/// What a left side gives, and the type of a term over its variables.
pub(crate) struct Sides {
    /// The first occurrence of each variable, with its type, from left to right.
    pub variables: Vec<(u32, TermId)>,
    pub left_type: TermId,
    pub right_type: TermId,
}

impl Rewriter<'_> {
    fn ask<T, E>(
        &mut self,
        rule: Option<RuleId>,
        question: impl FnOnce(Typer) -> Result<T, E>,
    ) -> Option<T> {
        self.theory.terms.budget = Budget::new(WORK);
        let mut typer = Typer::new(self.theory, self.tables, rule);
        typer.reductions_left = STEPS;
        let answer = question(typer).ok();
        self.theory.terms.budget = unlimited();
        answer
    }

    /// The weak head normal form of the subterm at `path`, and the steps to it from the root.
    pub fn whnf(&mut self, term: TermId, path: &[Side]) -> Option<(TermId, Vec<Reduction>)> {
        let mut trace = Trace { path: path.to_vec(), steps: vec![] };
        let reduct = self.ask(None, |mut typer| typer.whnf(term, &mut trace))?;
        Some((reduct, trace.steps))
    }

    /// The erased normal form without the `avoided` rules. The n-th of `replaced` counts as equation n.
    pub fn normalize(
        &mut self,
        term: TermId,
        replaced: &[(TermId, TermId)],
        avoided: &[RuleId],
    ) -> Option<(TermId, Vec<Reduction>)> {
        let mut trace = Trace::default();
        let normal = self.ask(None, |mut typer| {
            typer.avoided = avoided.to_vec();
            for (id, &(variable, value)) in (0..).zip(replaced) {
                if typer.is_variable(variable) && !typer.occurs(variable, value)? {
                    typer.oriented.entry(variable).or_insert((id, value));
                    typer.forget_normal_forms();
                }
            }
            let normal = typer.normalize(term, &mut trace)?;
            typer.terms().erase(normal).map_err(Failure::from)
        })?;
        Some((normal, trace.steps))
    }

    /// A derivation that gives a type a sort.
    pub fn sort(&mut self, ty: TermId) -> Option<Vec<Step>> {
        self.ask(None, |mut typer| typer.infer_type(ty).map(|typed| typer.finish(typed.step)))
    }

    /// Types the two sides of a rule, which need not agree.
    pub fn sides(&mut self, rule: RuleId) -> Option<Sides> {
        let info = self.theory.rule(rule);
        self.ask(Some(rule), |mut typer| {
            let plan = Plan { declared: &[], needed: &typer.variables(info.left)?, eager: false };
            let mut left_type = typer.kernel().symbol(info.head).ty;
            for pattern in typer.terms().arguments(info.left)? {
                let (expected, codomain) = typer.terms().as_product(left_type)?;
                let site = typer.new_site(None, None, true);
                let goal = Goal { access: 0, pattern, expected, context: EMPTY, accessible: false };
                typer.walk(goal, site, &plan, false)?;
                left_type = typer.terms().instantiate(codomain, pattern)?;
            }
            typer.choose_occurrences();
            typer.solve_equations(&[])?;
            let right_type = typer.infer(info.right, Around::default())?.ty;
            let mut variables: Vec<(u32, TermId)> = vec![];
            for occurrence in &typer.mirror.occurrences {
                if variables.iter().all(|(earlier, _)| *earlier != occurrence.variable) {
                    variables.push((occurrence.variable, occurrence.ty));
                }
            }
            Ok::<_, Failure>(Sides { variables, left_type, right_type })
        })
    }
}
