//! Typing derivations, with no sizes.

use sizecert_certs::*;
use sizecert_verifier::workbench::{
    Context, EMPTY, HOLE, KIND, Left, Meaning, Node, Terms, Theory,
};

use super::push;

pub struct Writer<'a> {
    /// Holds the variables and the equations of the rule at hand.
    pub rule: Left<'a>,
    pub meaning: &'a Meaning,
    pub subtypings: Vec<Subtyping>,
    pub accesses: Vec<Access>,
    pub steps: Vec<Step>,
    pub last_occurrence: bool,
    /// Whether conversion starts with weak head forms.
    pub by_heads: bool,
    /// Whether a typed equation is used even where it is not allowed.
    pub credulous: bool,
}

/// The step of the nearest binder, and its context.
pub type Scope = (Option<StepId>, Context);
pub const TOP: Scope = (None, EMPTY);

impl<'a> Writer<'a> {
    pub fn new(kernel: &'a mut Theory, meaning: &'a Meaning) -> Self {
        Writer {
            rule: Left::new(kernel, meaning, &[], 0),
            meaning,
            subtypings: vec![],
            accesses: vec![],
            steps: vec![],
            last_occurrence: false,
            by_heads: false,
            credulous: false,
        }
    }

    pub fn terms(&mut self) -> &mut Terms {
        &mut self.rule.theory.terms
    }

    pub fn node(&self, term: TermId) -> Node {
        self.rule.theory.terms[term].node
    }

    pub fn signature(&mut self) -> Vec<Vec<Step>> {
        let types: Vec<_> = self.rule.theory.symbols.iter().map(|symbol| symbol.ty).collect();
        types.into_iter().map(|ty| self.derivation(TOP, ty).0).collect()
    }

    /// The steps so far and those for `term`, and its type.
    pub fn derivation(&mut self, scope: Scope, term: TermId) -> (Vec<Step>, TermId) {
        let (_, ty) = self.infer(scope, term);
        (std::mem::take(&mut self.steps), ty)
    }

    pub fn bind(&mut self, (outer, context): Scope, domain: TermId) -> Scope {
        let (ty, _) = self.infer((outer, context), domain);
        let binder = push(&mut self.steps, Step::Binder { outer, ty });
        (Some(binder), self.terms().apply(context, domain).unwrap())
    }

    pub fn infer(&mut self, scope: Scope, term: TermId) -> (StepId, TermId) {
        let (step, ty) = match self.node(term) {
            _ if self.is_within_arity(term) => self.symbol(scope, term),
            Node::Bound(index) => {
                let ty = self.terms().lookup(scope.1, index).unwrap();
                (Step::Bound { context: scope.0.unwrap(), index }, ty)
            }
            Node::Variable(variable) => self.variable(variable),
            Node::Apply(function, argument) => {
                let (mut function, mut ty) = self.infer(scope, function);
                for (reduction, reduct) in self.expose_product(ty) {
                    function = push(&mut self.steps, Step::Reduce { premise: function, reduction });
                    ty = reduct;
                }
                let (argument, ty) = self.argument(scope, ty, argument);
                (Step::Apply { function, argument }, ty)
            }
            Node::Lambda(domain, body) => {
                let inner = self.bind(scope, domain);
                let (body, ty) = self.infer(inner, body);
                let ty = self.terms().make(Node::Product(domain, ty)).unwrap();
                (Step::Lambda { binder: inner.0.unwrap(), body }, ty)
            }
            Node::Product(domain, body) => {
                let inner = self.bind(scope, domain);
                let (body, sort) = self.infer(inner, body);
                (Step::Product { binder: inner.0.unwrap(), body }, sort)
            }
            _ => (Step::Type, KIND),
        };
        (push(&mut self.steps, step), ty)
    }

    pub fn is_within_arity(&self, term: TermId) -> bool {
        let kernel = &*self.rule.theory;
        let arity = |symbol| kernel.symbol(symbol).takes_type.len() as u32;
        let head = kernel.terms.head(term).symbol();
        head.is_some_and(|head| kernel.terms[term].arguments <= arity(head))
    }

    fn symbol(&mut self, scope: Scope, term: TermId) -> (Step, TermId) {
        let symbol = self.terms().head(term).symbol().unwrap();
        let (mut ty, mut arguments) = (self.rule.theory.symbol(symbol).ty, vec![]);
        for argument in self.terms().arguments(term).unwrap() {
            let (premise, rest) = self.argument(scope, ty, argument);
            arguments.push(premise);
            ty = rest;
        }
        (Step::Symbol { symbol, arguments }, ty)
    }

    fn argument(&mut self, scope: Scope, product: TermId, argument: TermId) -> (Premise, TermId) {
        let (domain, codomain) = self.terms().as_product(product).unwrap_or((HOLE, HOLE));
        let (step, ty) = self.infer(scope, argument);
        let subtyping = self.convert(ty, domain);
        (Premise { step, subtyping }, self.terms().instantiate(codomain, argument).unwrap())
    }

    fn variable(&self, variable: u32) -> (Step, TermId) {
        let mut found: Vec<_> = (0..).zip(&self.rule.occurrences).collect();
        found.retain(|(_, occurrence)| occurrence.variable == variable);
        if self.last_occurrence {
            found.reverse();
        }
        match found.iter().find(|(_, occurrence)| occurrence.computable).or(found.first()) {
            Some(&(id, occurrence)) => (Step::Variable(id), occurrence.ty),
            None => (Step::Variable(u32::MAX), HOLE),
        }
    }
}
