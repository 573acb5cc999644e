//! The steps of one derivation: the walk of a left side, equations, typing and subtyping.

use rustc_hash::FxHashMap;
use sizecert_certs::{
    Access, Polarity, Premise, Reduction, RuleId, Side, Step, StepId, Subtyping, SubtypingId,
    TermId,
};
use sizecert_verifier::workbench::{
    CheckedRule, Comparison, Derivation, Goal, Left as Walk, Result, Setting,
};

use super::terms::Contexts;
use super::{Claim, Forest, Link, Names};
use crate::explain::equations::cited;
use crate::explain::notation::rewrite;
use crate::explain::subject::Subject;
use crate::stack::deeper;

/// The steps of a left side that the typing of the right side may cite.
#[derive(Default)]
pub(super) struct Left {
    pub occurrences: Vec<Link>,
    pub equations: Vec<Link>,
    /// Each equation as text, for the steps that use it.
    pub texts: Vec<String>,
    /// The type that each (symb) step with slots gave its symbol, before any argument.
    instances: FxHashMap<StepId, TermId>,
}

impl Left {
    pub fn cited(&self, reduction: &Reduction) -> Option<Link> {
        self.equations.get(cited(reduction)? as usize).copied()
    }

    pub fn by(&self, reduction: &Reduction) -> String {
        let text = cited(reduction).and_then(|equation| self.texts.get(equation as usize));
        let text = text.map(|text| format!(": {text}")).unwrap_or_default();
        format!("by {}{text}", rewrite(reduction.by))
    }
}

/// The comparisons that have a step already, each with its context.
pub(super) type Shared = FxHashMap<(Comparison, Link), Link>;

impl Forest {
    pub fn add_rule(
        &mut self,
        names: Names,
        rule: RuleId,
        CheckedRule { goals, derivation, result }: &mut CheckedRule,
        subject: &Subject,
    ) -> Result<()> {
        let (proof, accesses) = (&subject.proof.rules[rule as usize], &subject.proof.accesses);
        let variables = &names.1.variables;
        if !self.take(1 + variables.len()) {
            return Ok(());
        }
        let mut left = Left::default();
        let walked = &mut derivation.setting.left;
        for used in walked.obligations.uses.clone() {
            left.instances.insert(used.step, walked.type_of(used.instance)?);
        }
        let walk = self.walk(names, walked, accesses, goals, &mut left);
        match &subject.extensions.universes {
            Some(universes) => {
                self.inferences(names, derivation, &universes.inferences[rule as usize], &mut left)?
            }
            None => self.equations(names, walked, &proof.equations, &mut left),
        }
        let typing = self.typing(names, derivation, &proof.steps, &left)?;
        let found = derivation.judgements[proof.steps.len() - 1].ty;
        let goal = (positive(proof.result, found, *result), None);
        let subtyping = self.subtyping(names, derivation, goal, &left, &mut Shared::default())?;
        let trees = self.rule(rule);
        (trees.variables, trees.left, trees.right) =
            (variables.clone(), walk, vec![typing, subtyping]);
        trees.equations = left.equations;
        Ok(())
    }

    /// The goals come parents first, so from the last each finds its premises on a stack.
    fn walk(
        &mut self,
        names: Names,
        walked: &Walk,
        accesses: &[Access],
        goals: &[Goal],
        left: &mut Left,
    ) -> Vec<Link> {
        let (terms, mut done) = (&walked.theory.terms, vec![]);
        let mut occurrences = walked.occurrences.iter().rev();
        let mut contexts = Contexts::default();
        for pair in goals.windows(2) {
            if let Access::Lambda(_) = accesses[pair[0].access as usize] {
                contexts.binders.entry(pair[1].context).or_insert(pair[0].pattern);
            }
        }
        for goal in goals.iter().rev() {
            let access = &accesses[goal.access as usize];
            let (rule, count, mut note) = match access {
                Access::Skip => ("skip", 0, String::new()),
                Access::Variable => ("variable", 0, String::new()),
                Access::Symbol(arguments) => ("symbol", arguments.len(), String::new()),
                Access::Lambda(_) => ("lambda", 1, String::new()),
                Access::Apply { .. } => ("apply", 2, String::new()),
                Access::ReduceType(step, _) => ("reduce type", 1, left.by(step)),
                Access::ReducePattern(step, _) => ("reduce pattern", 1, left.by(step)),
            };
            let occurrence = (*access == Access::Variable).then(|| occurrences.next()).flatten();
            if let Some(occurrence) = occurrence {
                note = if occurrence.computable { "computable" } else { "not computable" }.into();
            } else if note.is_empty() && !goal.accessible {
                note = "not accessible".into();
            }
            let premises = done.drain(done.len() - count..).rev().collect();
            let context = self.context(names, terms, &mut contexts, goal.context);
            let claim = Claim { rule, context, note, sides: (goal.pattern, "at", goal.expected) };
            let step = self.step(names, terms, claim, premises);
            left.occurrences.extend(occurrence.map(|_| step));
            done.push(step);
        }
        left.occurrences.reverse();
        done.reverse();
        done
    }

    /// Gives the last step. `derivation` holds the judgements of `steps`.
    pub(super) fn typing(
        &mut self,
        names: Names,
        derivation: &mut Derivation<impl Setting>,
        steps: &[Step],
        left: &Left,
    ) -> Result<Link> {
        let (mut links, mut shared) = (Vec::<Link>::new(), Shared::default());
        let mut contexts = Contexts::default();
        for (step, judgement) in steps.iter().zip(&derivation.judgements) {
            if let Step::Lambda { binder, .. } | Step::Product { binder, .. } = step {
                let context = derivation.judgements[*binder as usize].context;
                contexts.binders.entry(context).or_insert(judgement.term);
            }
        }
        for (id, step) in (0..).zip(steps) {
            if !self.take(0) {
                return Ok(None);
            }
            let (link, mut note) = (|step: &StepId| links[*step as usize], format!("step {id}"));
            let (rule, mut premises) = match step {
                Step::Type => ("ax", vec![]),
                Step::Binder { outer, ty } => ("var", outer.iter().chain([ty]).map(link).collect()),
                Step::Bound { context, .. } => ("weak", vec![link(context)]),
                Step::Variable(occurrence) => (
                    "acc",
                    left.occurrences.get(*occurrence as usize).copied().into_iter().collect(),
                ),
                Step::Symbol { .. } => ("symb", vec![]),
                Step::Apply { function, .. } => ("app", vec![link(function)]),
                Step::Lambda { binder, body } => ("abs", vec![link(binder), link(body)]),
                Step::Product { binder, body } => ("prod", vec![link(binder), link(body)]),
                Step::Reduce { premise, reduction } => {
                    note += &format!(", {}", left.by(reduction));
                    ("conv", [link(premise)].into_iter().chain(left.cited(reduction)).collect())
                }
            };
            let judgement = derivation.judgements[id as usize];
            let (mut ty, arguments) = match step {
                Step::Symbol { symbol, arguments } => {
                    let plain = derivation.setting.theory().symbol(*symbol).ty;
                    (*left.instances.get(&id).unwrap_or(&plain), &arguments[..])
                }
                Step::Apply { function, argument } => {
                    (derivation.judgements[*function as usize].ty, std::slice::from_ref(argument))
                }
                _ => (judgement.ty, &[][..]),
            };
            let context = self.context(names, derivation.terms(), &mut contexts, judgement.context);
            for Premise { step, subtyping } in arguments {
                let argument = derivation.judgements[*step as usize];
                let (domain, codomain) = derivation.terms().as_product(ty)?;
                let goal = (positive(*subtyping, argument.ty, domain), context);
                premises.extend([
                    link(step),
                    self.subtyping(names, derivation, goal, left, &mut shared)?,
                ]);
                ty = derivation.terms().instantiate(codomain, argument.term)?;
            }
            let claim = Claim { rule, context, note, sides: (judgement.term, ":", judgement.ty) };
            links.push(self.step(names, derivation.terms(), claim, premises));
        }
        Ok(links.pop().flatten())
    }

    pub(super) fn subtyping(
        &mut self,
        names: Names,
        derivation: &mut Derivation<impl Setting>,
        (goal, context): (Comparison, Link),
        left: &Left,
        shared: &mut Shared,
    ) -> Result<Link> {
        if let Some(&link) = shared.get(&(goal, context)) {
            return Ok(link);
        } else if !self.take(1) {
            return Ok(None);
        }
        let subtypings = derivation.subtypings;
        // `binders` is how many the last premise stands under.
        let (rule, binders, conversion) = match &subtypings[goal.proof as usize] {
            Subtyping::Same => ("refl", 0, None),
            Subtyping::Size => ("size", 0, None),
            Subtyping::Apply(..) => ("app", 0, None),
            Subtyping::Lambda(_) => ("abs", 1, None),
            Subtyping::Product(..) => ("prod", 1, None),
            Subtyping::Reduce(side, reduction, _) => ("conv", 0, Some((side, reduction))),
        };
        let (open, mut premises, mut note) = (derivation.compare(goal)?, vec![], String::new());
        for (position, &premise) in open.iter().enumerate() {
            let context = match binders > 0 && position + 1 == open.len() {
                true => self.under(names, derivation.terms(), context, goal.left),
                false => context,
            };
            premises.push(deeper(|| {
                self.subtyping(names, derivation, (premise, context), left, shared)
            })?);
        }
        if let Some((side, reduction)) = conversion {
            note = format!(
                "on the {}, {}",
                if *side == Side::Left { "left" } else { "right" },
                left.by(reduction)
            );
            premises.extend(left.cited(reduction));
        }
        let relation = match goal.polarity {
            Polarity::Positive => "≤",
            Polarity::Negative => "≥",
            Polarity::Invariant => "≡",
        };
        let claim = Claim { rule, context, note, sides: (goal.left, relation, goal.right) };
        let link = self.step(names, derivation.terms(), claim, premises);
        shared.insert((goal, context), link);
        Ok(link)
    }
}

pub(super) fn positive(proof: SubtypingId, left: TermId, right: TermId) -> Comparison {
    Comparison { proof, left, right, polarity: Polarity::Positive }
}
