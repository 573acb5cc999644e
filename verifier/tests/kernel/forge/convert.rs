//! Conversions and joins, by a short breadth-first search that believes every equation.

use sizecert_certs::*;
use sizecert_verifier::workbench::Node;

use super::derive::Writer;
use super::push;

/// Steps, each with the term after it.
pub type Trace = Vec<(Reduction, TermId)>;

impl Writer<'_> {
    /// Every subterm outside the domains of abstractions, outermost first.
    pub fn subterms(&self, root: TermId) -> Vec<(Vec<Side>, TermId)> {
        let (mut found, mut next) = (vec![(vec![], root)], 0);
        while let Some((path, term)) = found.get(next).cloned() {
            if let Some((left, right)) = self.node(term).children() {
                if !matches!(self.node(term), Node::Lambda(..)) {
                    found.push(([&path[..], &[Side::Left]].concat(), left));
                }
                found.push(([&path[..], &[Side::Right]].concat(), right));
            }
            next += 1;
        }
        found
    }

    pub fn reducts(&mut self, root: TermId) -> Trace {
        let subterms = self.subterms(root).into_iter();
        subterms.flat_map(|(path, term)| self.steps_at(root, &path, term)).collect()
    }

    /// The steps of `root` at its subterm `term`.
    pub fn steps_at(&mut self, root: TermId, path: &[Side], term: TermId) -> Trace {
        let typed_steps = self.typed_steps(term);
        let kernel = &mut *self.rule.theory;
        let mut steps = vec![(Rewrite::Beta, kernel.terms.beta(term).unwrap())];
        let head = kernel.terms.head(term).symbol();
        for rule in head.map_or(vec![], |head| kernel.symbol(head).rewrites.clone()) {
            if kernel.terms[kernel.rule(rule).left].arguments == kernel.terms[term].arguments {
                steps.push((Rewrite::Rule(rule), kernel.rewrite(rule, term).unwrap_or(None)));
            }
        }
        for (id, &(left, right)) in (0..).zip(&self.rule.equations.list) {
            if left == term && kernel.terms[left].head != kernel.terms[right].head {
                steps.push((Rewrite::Equation(id), Some(right)));
            }
        }
        let mut reducts = vec![];
        for (by, reduct) in steps.into_iter().chain(typed_steps) {
            let Some(reduct) = reduct else { continue };
            let (_, above) = kernel.terms.descend(root, path).unwrap();
            let reduct = kernel.terms.ascend(reduct, &above).unwrap();
            reducts.push((Reduction { path: path.to_vec(), by }, reduct));
        }
        reducts
    }

    /// About `limit` reducts of a term, itself first, each with the way to it.
    pub fn explore(&mut self, root: TermId, limit: usize) -> Vec<(TermId, Trace)> {
        let (mut found, mut next) = (vec![(root, vec![])], 0);
        while next < found.len() && found.len() < limit {
            let (term, trace) = found[next].clone();
            for step in self.reducts(term) {
                if found.iter().all(|known| known.0 != step.1) {
                    found.push((step.1, [trace.clone(), vec![step]].concat()));
                }
            }
            next += 1;
        }
        found
    }

    pub fn expose_product(&mut self, ty: TermId) -> Trace {
        if self.by_heads {
            return self.head_normalize(ty);
        }
        let limit = if matches!(self.node(ty), Node::Product(..)) { 1 } else { 16 };
        let mut reducts = self.explore(ty, limit).into_iter();
        let product = reducts.find(|(ty, _)| matches!(self.node(*ty), Node::Product(..)));
        product.map_or(vec![], |(_, trace)| trace)
    }

    pub fn convert(&mut self, left: TermId, right: TermId) -> SubtypingId {
        let products = [left, right].iter().all(|&ty| matches!(self.node(ty), Node::Product(..)));
        if products || left == right {
            return self.congruence(left, right);
        }
        let found = match self.by_heads {
            true => self.convert_by_heads(left, right),
            false => self.search(left, right),
        };
        found.unwrap_or_else(|| self.congruence(left, right))
    }

    /// A common reduct, by the equations that are allowed if there is one.
    pub fn search(&mut self, left: TermId, right: TermId) -> Option<SubtypingId> {
        let honest = self.common_reduct(left, right);
        if honest.is_some() || self.rule.typed_equations.is_empty() {
            return honest;
        }
        self.credulous = true;
        let found = self.common_reduct(left, right);
        self.credulous = false;
        found
    }

    fn common_reduct(&mut self, left: TermId, right: TermId) -> Option<SubtypingId> {
        for limit in [1, 8, 48] {
            let (lefts, mut rights) = (self.explore(left, limit), self.explore(right, limit));
            rights.iter_mut().for_each(|right| right.0 = self.terms().erase(right.0).unwrap());
            for (common, left_trace) in lefts {
                let common = self.terms().erase(common).unwrap();
                let Some((_, right_trace)) = rights.iter().find(|r| r.0 == common) else {
                    continue;
                };
                let mut proof = self.congruence(common, common);
                for (side, trace) in [(Side::Left, &left_trace), (Side::Right, right_trace)] {
                    for (reduction, _) in trace.iter().rev() {
                        let step = Subtyping::Reduce(side, reduction.clone(), proof);
                        proof = push(&mut self.subtypings, step);
                    }
                }
                return Some(proof);
            }
        }
        None
    }

    /// Goes down to the leaves, where the sizes will be.
    pub fn congruence(&mut self, left: TermId, right: TermId) -> SubtypingId {
        let step = match (self.node(left), self.node(right)) {
            (Node::Symbol(_), _) => Subtyping::Size,
            // With universes, no argument holds a size.
            (Node::Apply(ll, lr), Node::Apply(rl, rr)) if self.by_heads && lr == rr => {
                Subtyping::Apply(self.convert(ll, rl), push(&mut self.subtypings, Subtyping::Same))
            }
            (Node::Apply(ll, lr), Node::Apply(rl, rr)) => {
                Subtyping::Apply(self.convert(ll, rl), self.convert(lr, rr))
            }
            (Node::Product(ll, lr), Node::Product(rl, rr)) => {
                Subtyping::Product(self.convert(ll, rl), self.convert(lr, rr))
            }
            (Node::Lambda(_, l), Node::Lambda(_, r)) => Subtyping::Lambda(self.convert(l, r)),
            _ => Subtyping::Same,
        };
        push(&mut self.subtypings, step)
    }

    /// The shortest steps from each inner reduct to the outer one, parallel or not.
    pub fn joins(&mut self) -> Vec<Join> {
        self.rule.equations = Default::default();
        let needed = self.rule.theory.type_level_rules;
        let pairs = needed.then(|| self.rule.theory.critical_pairs().ok()).flatten();
        let mut joins = vec![];
        for pair in pairs.unwrap_or_default() {
            let mut reducts = self.explore(pair.inner_reduct, 16).into_iter();
            let closing = reducts.find(|r| self.terms().erase(r.0).unwrap() == pair.outer_reduct);
            let mut steps: Vec<_> =
                closing.into_iter().flat_map(|r| r.1).map(|step| step.0).collect();
            steps.sort_by(|a, b| a.path.cmp(&b.path));
            let (outer, inner, path) = (pair.outer, pair.inner, pair.path);
            joins.push(Join { outer, inner, path, steps });
        }
        joins
    }
}
