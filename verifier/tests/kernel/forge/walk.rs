//! The rules: for each the walk of its left side, its equations, and its right side.

use sizecert_certs::*;
use sizecert_verifier::workbench::{EMPTY, Goal, Left, Node, TYPE};

use super::derive::{TOP, Writer};
use super::{Forge, push};

impl Writer<'_> {
    /// All the subtypings, and a proof that lacks only its sizes.
    pub fn rules(
        mut self,
        forge: &Forge,
        extensions: &mut Extensions,
    ) -> (Vec<Subtyping>, Termination) {
        self.last_occurrence = forge.last_occurrence;
        let mut rules = vec![];
        let mut forced = vec![];
        for rule in 0..forge.statement.rules.len() {
            self.rule = Left::new(self.rule.theory, self.meaning, &[], rule as RuleId);
            let inferences = extensions.universes.as_mut().map(|it| &mut it.inferences[rule]);
            rules.push(self.rule(forge, rule as RuleId, inferences));
            forced.push(self.rule.equations.forced.clone());
        }
        let joins = match self.meaning.levels() {
            Some(levels) => self.overlap_joins(levels, &forced),
            None => self.joins(),
        };
        let roles = forge.roles.clone();
        let accesses = self.accesses;
        (self.subtypings, Termination { roles, accesses, rules, joins, ..Default::default() })
    }

    fn rule(
        &mut self,
        forge: &Forge,
        rule: RuleId,
        inferences: Option<&mut Vec<Inference>>,
    ) -> RuleProof {
        let info = self.rule.theory.rules[rule as usize];
        let (mut left, mut right) =
            self.rule.theory.saturate(rule).unwrap_or((info.left, info.right));
        if inferences.is_some() {
            left = self.rule.theory.linear_left(rule).map_or(left, |linear| linear.0);
        }
        let (mut ty, mut arguments) = (self.rule.theory.symbol(info.head).ty, vec![]);
        for pattern in self.terms().arguments(left).unwrap() {
            let Ok((expected, codomain)) = self.terms().as_product(ty) else { break };
            let goal = Goal { access: 0, pattern, expected, context: EMPTY, accessible: true };
            arguments.push(self.walk(forge, goal));
            ty = self.terms().instantiate(codomain, pattern).unwrap();
        }
        if info.pattern != info.left {
            ty = TYPE;
        }
        let mut equations = vec![];
        if let Some(inferences) = inferences {
            self.rule.equations.list.clear();
            self.infer_all(inferences);
        }
        for equation in 0..self.rule.equations.list.len() as u32 {
            self.solve(equation, &mut equations);
        }
        while let (Node::Lambda(domain, _), true) = (self.terms().head(right), forge.contract)
            && let Some((_, reduct)) = self.head_step(right)
        {
            self.infer(TOP, domain);
            right = reduct;
        }
        let (steps, found) = self.derivation(TOP, right);
        RuleProof { arguments, equations, steps, result: self.convert(found, ty) }
    }

    fn walk(&mut self, forge: &Forge, goal: Goal) -> AccessId {
        let mut access = self.choose(forge, goal);
        let premises = self.rule.access(&access, goal).unwrap_or_default();
        let mut ids = premises.into_iter().map(|goal| self.walk(forge, goal));
        let mut fill = |id: &mut AccessId| *id = ids.next().unwrap_or(0);
        match &mut access {
            Access::Symbol(arguments) => arguments.iter_mut().for_each(fill),
            Access::Apply { function, argument, .. } => {
                [function, argument].into_iter().for_each(fill)
            }
            Access::Lambda(id) | Access::ReduceType(_, id) | Access::ReducePattern(_, id) => {
                fill(id)
            }
            Access::Skip | Access::Variable => {}
        }
        push(&mut self.accesses, access)
    }

    /// The step for a goal, with 0 for each premise. An argument of unknown type is given the first.
    fn choose(&mut self, forge: &Forge, goal: Goal) -> Access {
        let (mut body, mut binders) = (goal.pattern, 0);
        while let Node::Lambda(_, inner) = self.node(body) {
            (body, binders) = (inner, binders + 1);
        }
        let indices = self.terms().as_flexible(body).unwrap().map(|(_, indices)| indices);
        let first_type = forge.statement.terms.iter().position(|term| *term == Term::Symbol(0));
        let pattern_step = self.plain_step(goal.pattern).filter(|_| forge.reduce_patterns);
        let type_step = self.plain_step(goal.expected).filter(|step| step.path.is_empty());
        match (pattern_step, type_step, self.node(goal.pattern)) {
            (Some(step), ..) => Access::ReducePattern(step, 0),
            _ if indices.is_some() && binders == 0 => Access::Variable,
            (_, Some(step), _) => Access::ReduceType(step, 0),
            _ if indices == Some((0..binders).rev().collect()) => Access::Variable,
            (.., Node::Lambda(..)) => Access::Lambda(0),
            _ if self.is_within_arity(goal.pattern) => {
                Access::Symbol(vec![0; self.terms()[goal.pattern].arguments as usize])
            }
            (.., Node::Apply(..)) => {
                Access::Apply { domain: first_type.unwrap() as TermId, function: 0, argument: 0 }
            }
            _ => Access::Skip,
        }
    }

    /// The outermost step that uses no equation.
    fn plain_step(&mut self, term: TermId) -> Option<Reduction> {
        let mut steps = self.reducts(term).into_iter().map(|(step, _)| step);
        steps.find(|step| !matches!(step.by, Rewrite::Equation(_)))
    }

    /// Splits an equation through any head, reduces it, or adds it the other way round.
    fn solve(&mut self, id: u32, steps: &mut Vec<Equation>) {
        let (left, right) = self.rule.equations.list[id as usize];
        let (l, r) = (self.terms()[left], self.terms()[right]);
        let mut derive = |writer: &mut Self, step, sides| {
            steps.push(step);
            push(&mut writer.rule.equations.list, sides)
        };
        let alike = (l.head, l.arguments) == (r.head, r.arguments)
            || l.node.binds() == 1 && r.node.binds() == 1;
        let derived = match (l.node.children(), r.node.children(), self.plain_step(left)) {
            _ if left == right => vec![],
            (Some((_, lr)), Some((_, rr)), _) if matches!(l.node, Node::Lambda(..)) && alike => {
                vec![derive(self, Equation::Split(id, Side::Right), (lr, rr))]
            }
            (Some((ll, lr)), Some((rl, rr)), _) if alike => vec![
                derive(self, Equation::Split(id, Side::Left), (ll, rl)),
                derive(self, Equation::Split(id, Side::Right), (lr, rr)),
            ],
            (.., Some(step)) => {
                let reduct = self.rule.theory.reduce(left, &step).unwrap();
                vec![derive(self, Equation::Reduce(id, step), (reduct, right))]
            }
            _ => {
                derive(self, Equation::Flip(id), (right, left));
                vec![]
            }
        };
        derived.into_iter().for_each(|id| self.solve(id, steps));
    }
}
