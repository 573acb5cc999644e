//! Universes: levels, typed equations, conversion by weak head forms, and joins.

use sizecert_certs::*;
use sizecert_verifier::workbench::{Equality, HOLE, Levels, Node, Usage};

use super::convert::Trace;
use super::derive::Writer;
use super::notation::term;
use super::{Forge, load, push};

impl Forge {
    /// `levels` reads like `Prop 1, Set 2`, and a type that it omits has level 0.
    pub fn universes(mut self, decoders: &[&str], levels: &str) -> Forge {
        let mut universes = Universes::default();
        universes.decoders = decoders.iter().map(|name| self.id(name)).collect();
        universes.inferences = vec![vec![]; self.statement.rules.len()];
        let kernel = load(&self.statement);
        let is_data = |ty: SymbolId| {
            let mut decoders = universes.decoders.iter();
            !decoders.any(|&decoder| decoder == ty || kernel.universe_of(decoder) == Some(ty))
        };
        for (role, info) in self.roles.iter_mut().zip(&kernel.symbols) {
            match role {
                Role::Type { rank, .. } => *rank = 0,
                _ if !info.target.is_some_and(is_data) => *role = Role::Function,
                _ => {}
            }
        }
        self.extensions.universes = Some(universes);
        self.levels(levels)
    }

    pub fn levels(mut self, levels: &str) -> Forge {
        for (name, level) in levels.split(',').filter_map(|pair| pair.trim().split_once(' ')) {
            let id = self.id(name) as usize;
            let Role::Type { rank, .. } = &mut self.roles[id] else { panic!("{name} is no type") };
            *rank = level.parse().unwrap();
        }
        self
    }

    pub(super) fn universes_mut(&mut self) -> &mut Universes {
        self.extensions.universes.as_mut().unwrap()
    }

    /// Makes an inference, right or wrong, before those that the prover finds.
    pub fn infer(mut self, rule: usize, inference: Inference) -> Forge {
        self.universes_mut().inferences[rule].push(inference);
        self
    }

    /// Lets a rule's conversions put this term for another.
    pub fn irrelevant(mut self, rule: usize, text: &str) -> Forge {
        let term = term(&mut self.statement, text);
        self.infer(rule, Inference::Irrelevant(term))
    }

    /// Contracts the redexes that the fresh variables of a short rule make.
    pub fn contract(self) -> Forge {
        Forge { contract: true, ..self }
    }
}

impl Writer<'_> {
    /// Adds to a rule's inferences those that take its equations apart, as far as the kernel agrees.
    pub fn infer_all(&mut self, inferences: &mut Vec<Inference>) {
        let walked = self.rule.typed_equations.len() as u32;
        for inference in inferences.iter() {
            if self.rule.infer(inference, &self.subtypings).is_err() {
                return;
            }
        }
        (0..walked).for_each(|id| self.take_apart(id, false, inferences));
    }

    fn try_inference(&mut self, inference: Inference, all: &mut Vec<Inference>) -> Option<u32> {
        self.rule.infer(&inference, &self.subtypings).ok()?;
        all.push(inference);
        Some(self.rule.typed_equations.len() as u32 - 1)
    }

    fn take_apart(&mut self, id: u32, flipped: bool, all: &mut Vec<Inference>) {
        let Equality { left, right, ty, .. } = self.rule.typed_equations[id as usize];
        if left == right {
            return;
        }
        let mut simpler = vec![Inference::Contract(id)];
        simpler.extend(self.head_step(left).map(|step| Inference::Reduce(id, step.0)));
        simpler.extend(self.head_step(ty).map(|step| Inference::ReduceType(id, step.0)));
        if let Some(next) = simpler.into_iter().find_map(|it| self.try_inference(it, all)) {
            return self.take_apart(next, false, all);
        }
        for place in 0..self.terms()[left].arguments {
            if let Some(part) = self.try_inference(Inference::Split(id, place), all) {
                self.take_apart(part, false, all);
            }
        }
        for (occurrence, found) in (0..).zip(self.rule.occurrences.clone()) {
            if self.node(left) == Node::Variable(found.variable) {
                let conversion = self.convert(found.ty, ty);
                let inference = Inference::Variable { equation: id, occurrence, conversion };
                self.try_inference(inference, all);
            }
        }
        if !flipped && let Some(next) = self.try_inference(Inference::Flip(id), all) {
            self.take_apart(next, true, all);
        }
    }

    /// What each typed equation makes of a term. Unless `credulous`, only where it is allowed to.
    pub fn typed_steps(&self, term: TermId) -> Vec<(Rewrite, Option<TermId>)> {
        let Some(levels) = self.meaning.levels() else { return vec![] };
        let applies = |equality: Equality| match equality.usage {
            Usage::Irrelevant if self.credulous => self.node(term).children().is_none(),
            Usage::Irrelevant => self.rule.is_small(levels, term).unwrap(),
            _ => equality.left == term && (self.credulous || self.rule.may_use(levels, equality)),
        };
        let equations = (0..).zip(&self.rule.typed_equations).filter(|(_, it)| applies(**it));
        equations.map(|(id, it)| (Rewrite::Equation(id), Some(it.right))).collect()
    }

    /// Beta at the head, or a step by the first rule that matches, or towards such a match.
    pub fn head_step(&mut self, term: TermId) -> Option<(Reduction, TermId)> {
        let arguments = self.terms()[term].arguments as usize;
        let step_at = |writer: &mut Self, path, by| {
            let step = Reduction { path, by };
            writer.rule.theory.reduce(term, &step).ok().map(|reduct| (step, reduct))
        };
        let Some(head) = self.terms().head_symbol(term) else {
            return step_at(self, vec![Side::Left; arguments.checked_sub(1)?], Rewrite::Beta);
        };
        self.rule.theory.symbol(head).rewrites.clone().into_iter().find_map(|rule| {
            let left = self.rule.theory.rule(rule).left;
            let dropped = arguments.checked_sub(self.terms()[left].arguments as usize)?;
            let path = vec![Side::Left; dropped];
            let matched = step_at(self, path.clone(), Rewrite::Rule(rule));
            matched.or_else(|| self.step_towards(left, term, path))
        })
    }

    /// A step in an argument of the subterm at `path`, at a place where the pattern has a symbol.
    fn step_towards(
        &mut self,
        pattern: TermId,
        root: TermId,
        path: Vec<Side>,
    ) -> Option<(Reduction, TermId)> {
        let Node::Apply(function, wanted) = self.node(pattern) else { return None };
        let [left, right] = [Side::Left, Side::Right].map(|side| [&path[..], &[side]].concat());
        if let Some(step) = self.step_towards(function, root, left) {
            return Some(step);
        }
        self.terms().head_symbol(wanted)?;
        let (found, above) = self.terms().descend(root, &right).unwrap();
        if let Some((step, reduct)) = self.head_step(found) {
            let step = Reduction { path: [right, step.path].concat(), ..step };
            return Some((step, self.terms().ascend(reduct, &above).unwrap()));
        }
        let [w, f] = [wanted, found].map(|it| (self.terms()[it].head, self.terms()[it].arguments));
        (w == f).then(|| self.step_towards(wanted, root, right))?
    }

    pub fn head_normalize(&mut self, mut term: TermId) -> Trace {
        let mut trace = vec![];
        while let Some(step) = self.head_step(term).filter(|_| trace.len() < 64) {
            term = step.1;
            trace.push(step);
        }
        trace
    }

    /// Compares weak head forms, if they have one shape. Terms that meet on the way go no further.
    pub fn convert_by_heads(&mut self, left: TermId, right: TermId) -> Option<SubtypingId> {
        let mut traces = [self.head_normalize(left), self.head_normalize(right)];
        let [lefts, rights] = [(left, &traces[0]), (right, &traces[1])].map(|(start, trace)| {
            Vec::from_iter([start].into_iter().chain(trace.iter().map(|step| step.1)))
        });
        let meets = |(l, term)| Some((l, rights.iter().position(|other| other == term)?));
        let met = lefts.iter().enumerate().find_map(meets);
        let (l, r) = met.unwrap_or((lefts.len() - 1, rights.len() - 1));
        traces[0].truncate(l);
        traces[1].truncate(r);
        let (written, (left, right)) = ([left, right], (lefts[l], rights[r]));
        let (l, r) = (self.terms()[left], self.terms()[right]);
        let binders = l.node.binds() == 1
            && l.node.with_children(HOLE, HOLE) == r.node.with_children(HOLE, HOLE);
        let alike = binders || (l.head, l.arguments) == (r.head, r.arguments);
        let found =
            if alike { Some(self.congruence(left, right)) } else { self.search(left, right) };
        // With no confluence, other steps than these may meet.
        let Some(mut proof) = found else { return self.search(written[0], written[1]) };
        for (side, trace) in [Side::Left, Side::Right].into_iter().zip(traces) {
            for (reduction, _) in trace.into_iter().rev() {
                proof = push(&mut self.subtypings, Subtyping::Reduce(side, reduction, proof));
            }
        }
        Some(proof)
    }

    /// Normalizes both right sides of each overlap, and puts each index for its forced variable.
    pub fn overlap_joins(
        &mut self,
        levels: &Levels,
        forced: &[Vec<(TermId, TermId)>],
    ) -> Vec<Join> {
        self.rule.typed_equations.clear();
        let mut joins = vec![];
        for overlap in levels.overlaps(self.rule.theory, forced).unwrap_or_default() {
            let mut pair = overlap.pair;
            let mut steps = vec![];
            while let Some((step, reduct)) = self.inner_step(pair).filter(|_| steps.len() < 16) {
                steps.push(step);
                pair = reduct;
            }
            for (path, term) in self.subterms(pair) {
                let found = overlap.forced.iter().position(|(pattern, _)| *pattern == term);
                if let Some(id) = found.filter(|_| self.is_variable(term)) {
                    steps.push(Reduction { path, by: Rewrite::Equation(id as u32) });
                }
            }
            joins.push(Join { outer: overlap.outer, inner: overlap.inner, path: vec![], steps });
        }
        joins
    }

    fn inner_step(&mut self, pair: TermId) -> Option<(Reduction, TermId)> {
        self.reducts(pair).into_iter().find(|(step, _)| !step.path.is_empty())
    }
}
