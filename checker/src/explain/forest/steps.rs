//! The steps of one derivation: the walk of a left side, equations, typing and subtyping.

use rustc_hash::FxHashMap;
use sizecert_certs::{
    Access, Equation, Polarity, Premise, Reduction, Rewrite, RuleId, RuleProof, Side, Step, StepId,
    Subtyping, SubtypingId, TermId,
};
use sizecert_verifier::workbench::{
    CheckedRule, Comparison, Derivation, Goal, Left as Walk, Result, Setting,
};

use super::{Claim, Forest, Link};
use crate::explain::notation::rewrite;
use crate::stack::deeper;

/// The steps of a left side that the typing of the right side may cite.
#[derive(Default)]
pub(super) struct Left {
    occurrences: Vec<Link>,
    equations: Vec<Link>,
    /// The type that each (symb) step with slots gave its symbol, before any argument.
    instances: FxHashMap<StepId, TermId>,
}

impl Left {
    fn cited(&self, reduction: &Reduction) -> Option<Link> {
        let Rewrite::Equation(equation) = reduction.by else { return None };
        self.equations.get(equation as usize).copied()
    }
}

/// The comparisons that have a step already, each with its number of binders.
type Shared = FxHashMap<(Comparison, u32), Link>;

impl Forest {
    pub fn add_rule(
        &mut self,
        CheckedRule { goals, derivation, result }: &mut CheckedRule,
        (rule, variables): (RuleId, Vec<String>),
        proof: &RuleProof,
        accesses: &[Access],
    ) -> Result<()> {
        if !self.take(1 + variables.len()) {
            return Ok(());
        }
        let mut left = Left::default();
        let walked = &mut derivation.setting.left;
        for used in walked.obligations.uses.clone() {
            left.instances.insert(used.step, walked.type_of(used.instance)?);
        }
        let walk = self.walk(walked, accesses, goals, &mut left);
        self.equations(walked, &proof.equations, &mut left);
        let typing = self.typing(derivation, &proof.steps, &left)?;
        let found = derivation.judgements[proof.steps.len() - 1].ty;
        let goal = (positive(proof.result, found, *result), 0);
        let subtyping = self.subtyping(derivation, goal, &left, &mut Shared::default())?;
        let trees = self.rule(rule);
        (trees.variables, trees.left, trees.right) = (variables, walk, vec![typing, subtyping]);
        trees.equations = left.equations;
        Ok(())
    }

    /// The goals come parents first, so from the last each finds its premises on a stack.
    fn walk(
        &mut self,
        walked: &Walk,
        accesses: &[Access],
        goals: &[Goal],
        left: &mut Left,
    ) -> Vec<Link> {
        let (terms, mut done) = (&walked.theory.terms, vec![]);
        let mut occurrences = walked.occurrences.iter().rev();
        for goal in goals.iter().rev() {
            let access = &accesses[goal.access as usize];
            let (rule, count, mut note) = match access {
                Access::Skip => ("skip", 0, String::new()),
                Access::Variable => ("variable", 0, String::new()),
                Access::Symbol(arguments) => ("symbol", arguments.len(), String::new()),
                Access::Lambda(_) => ("lambda", 1, String::new()),
                Access::Apply { .. } => ("apply", 2, String::new()),
                Access::ReduceType(step, _) => ("reduce type", 1, by(step)),
                Access::ReducePattern(step, _) => ("reduce pattern", 1, by(step)),
            };
            let occurrence = (*access == Access::Variable).then(|| occurrences.next()).flatten();
            if let Some(occurrence) = occurrence {
                note = if occurrence.computable { "computable" } else { "not computable" }.into();
            } else if note.is_empty() && !goal.accessible {
                note = "not accessible".into();
            }
            let premises = done.drain(done.len() - count..).rev().collect();
            let claim = Claim::closed(rule, (goal.pattern, "at", goal.expected));
            let step = self.step(terms, claim.in_context(terms, goal.context), premises, note);
            left.occurrences.extend(occurrence.map(|_| step));
            done.push(step);
        }
        left.occurrences.reverse();
        done.reverse();
        done
    }

    fn equations(&mut self, walked: &Walk, derived: &[Equation], left: &mut Left) {
        let list = &walked.equations.list;
        let given = list.len() - derived.len();
        for (id, &(a, b)) in list.iter().enumerate() {
            let earlier = |from: &u32| left.equations[*from as usize];
            let mut note = format!("equation {id}");
            let (rule, premises) = match id.checked_sub(given).map(|id| &derived[id]) {
                None => ("walk", vec![]),
                Some(Equation::Flip(from)) => ("flip", vec![earlier(from)]),
                Some(Equation::Split(from, _)) => ("split", vec![earlier(from)]),
                Some(Equation::Reduce(from, step)) => {
                    note += &format!(", {}", by(step));
                    ("reduce", [earlier(from)].into_iter().chain(left.cited(step)).collect())
                }
            };
            let claim = Claim::closed(rule, (a, "=", b));
            let step = self.step(&walked.theory.terms, claim, premises, note);
            left.equations.push(step);
        }
    }

    /// Gives the last step. `derivation` holds the judgements of `steps`.
    pub(super) fn typing(
        &mut self,
        derivation: &mut Derivation<impl Setting>,
        steps: &[Step],
        left: &Left,
    ) -> Result<Link> {
        let (mut links, mut shared) = (Vec::<Link>::new(), Shared::default());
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
                    note += &format!(", {}", by(reduction));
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
            let depth = derivation.terms()[judgement.context].arguments;
            for Premise { step, subtyping } in arguments {
                let argument = derivation.judgements[*step as usize];
                let (domain, codomain) = derivation.terms().as_product(ty)?;
                let goal = (positive(*subtyping, argument.ty, domain), depth);
                premises.extend([link(step), self.subtyping(derivation, goal, left, &mut shared)?]);
                ty = derivation.terms().instantiate(codomain, argument.term)?;
            }
            let (terms, sides) = (&*derivation.terms(), (judgement.term, ":", judgement.ty));
            let claim = Claim::closed(rule, sides).in_context(terms, judgement.context);
            links.push(self.step(terms, claim, premises, note));
        }
        Ok(links.pop().flatten())
    }

    fn subtyping(
        &mut self,
        derivation: &mut Derivation<impl Setting>,
        (goal, depth): (Comparison, u32),
        left: &Left,
        shared: &mut Shared,
    ) -> Result<Link> {
        if let Some(&link) = shared.get(&(goal, depth)) {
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
            let depth = depth + if position + 1 == open.len() { binders } else { 0 };
            premises.push(deeper(|| self.subtyping(derivation, (premise, depth), left, shared))?);
        }
        if let Some((side, reduction)) = conversion {
            note = format!(
                "on the {}, {}",
                if *side == Side::Left { "left" } else { "right" },
                by(reduction)
            );
            premises.extend(left.cited(reduction));
        }
        let relation = match goal.polarity {
            Polarity::Positive => "≤",
            Polarity::Negative => "≥",
            Polarity::Invariant => "≡",
        };
        let claim = Claim { depth, ..Claim::closed(rule, (goal.left, relation, goal.right)) };
        let link = self.step(&*derivation.terms(), claim, premises, note);
        shared.insert((goal, depth), link);
        Ok(link)
    }
}

fn by(reduction: &Reduction) -> String {
    format!("by {}", rewrite(reduction.by))
}

fn positive(proof: SubtypingId, left: TermId, right: TermId) -> Comparison {
    Comparison { proof, left, right, polarity: Polarity::Positive }
}
