//! Infers a context for the start of a loop: the types of its free variables, the domains that it
//! omits, and the values that typing forces on variables. It is a guess, which a derivation checks.

use sizecert_certs::TermId;
use sizecert_verifier::workbench::{Bindings, HOLE, KIND, Node, TYPE, Terms};

use crate::stack::deeper;
use crate::typing::Elaboration;

/// A term, and the type of each of its variables. Each type mentions only earlier variables.
pub(super) struct Start {
    pub term: TermId,
    pub variables: Vec<TermId>,
}

/// `term` has `count` variables. The work is bounded by the kernel's budget.
pub(super) fn infer(elaboration: &mut Elaboration, term: TermId, count: u32) -> Option<Start> {
    let unknowns = vec![Unknown::default(); count as usize];
    let mut inference = Inference { elaboration, unknowns, binders: vec![] };
    let (term, _) = inference.infer(term, None)?;
    let (mut renaming, mut variables) = (Bindings::new(), vec![]);
    let term = inference.settle(term, &mut renaming, &mut variables)?;
    Some(Start { term, variables })
}

/// A variable of the term, or one that stands for a type that is not known yet.
#[derive(Clone, Copy, Default)]
struct Unknown {
    ty: Option<TermId>,
    value: Option<TermId>,
}

struct Inference<'a> {
    elaboration: &'a mut Elaboration,
    unknowns: Vec<Unknown>,
    binders: Vec<TermId>,
}

impl Inference<'_> {
    fn terms(&mut self) -> &mut Terms {
        &mut self.elaboration.kernel.terms
    }

    fn node(&self, term: TermId) -> Node {
        self.elaboration.kernel.terms[term].node
    }

    fn make(&mut self, node: Node) -> Option<TermId> {
        self.terms().make(node).ok()
    }

    fn fresh_type(&mut self) -> Option<TermId> {
        self.unknowns.push(Unknown::default());
        self.make(Node::Variable(self.unknowns.len() as u32 - 1))
    }

    /// Gives the term with its domains filled, and its type.
    fn infer(&mut self, term: TermId, expected: Option<TermId>) -> Option<(TermId, TermId)> {
        self.terms().budget.spend(1).ok()?;
        let (term, ty) = deeper(|| match self.node(term) {
            Node::Symbol(symbol) => Some((term, self.elaboration.kernel.symbol(symbol).ty)),
            Node::Bound(index) => {
                let ty = *self.binders.iter().nth_back(index as usize)?;
                Some((term, self.terms().shift(ty, index + 1).ok()?))
            }
            Node::Variable(variable) => {
                let ty = self.unknowns[variable as usize].ty.or_else(|| self.fresh_type())?;
                self.unknowns[variable as usize].ty = Some(ty);
                Some((term, ty))
            }
            Node::Apply(function, argument) => {
                let (function, ty) = self.infer(function, None)?;
                let (domain, codomain) = self.as_product(ty)?;
                let (argument, _) = self.infer(argument, Some(domain))?;
                let ty = self.terms().instantiate(codomain, argument).ok()?;
                Some((self.make(Node::Apply(function, argument))?, ty))
            }
            Node::Lambda(domain, body) => {
                let ty = expected.or_else(|| self.fresh_type())?;
                let (wanted, codomain) = self.as_product(ty)?;
                let domain = if domain == HOLE { wanted } else { self.infer(domain, None)?.0 };
                self.unify(domain, wanted)?;
                let (body, ty) = self.under(domain, body, expected.and(Some(codomain)))?;
                let ty = self.make(Node::Product(domain, ty))?;
                Some((self.make(Node::Lambda(domain, body))?, ty))
            }
            Node::Product(domain, codomain) => {
                let (domain, _) = self.infer(domain, None)?;
                let (codomain, sort) = self.under(domain, codomain, None)?;
                Some((self.make(Node::Product(domain, codomain))?, sort))
            }
            _ => Some((term, KIND)),
        })?;
        if let Some(expected) = expected {
            self.unify(ty, expected)?;
        }
        Some((term, ty))
    }

    fn under(
        &mut self,
        domain: TermId,
        body: TermId,
        expected: Option<TermId>,
    ) -> Option<(TermId, TermId)> {
        self.binders.push(domain);
        let typed = self.infer(body, expected);
        self.binders.pop();
        typed
    }

    fn as_product(&mut self, ty: TermId) -> Option<(TermId, TermId)> {
        if let Node::Product(domain, codomain) = self.node(ty) {
            return Some((domain, codomain));
        }
        let ty = self.head_normal(ty)?;
        if let Node::Variable(variable) = self.node(ty) {
            let parts = (self.fresh_type()?, self.fresh_type()?);
            self.unknowns[variable as usize].value = self.make(Node::Product(parts.0, parts.1));
            return Some(parts);
        }
        self.terms().as_product(ty).ok()
    }

    /// Puts in the values that have been found.
    fn resolve(&mut self, mut term: TermId) -> Option<TermId> {
        loop {
            let unknowns = &self.unknowns;
            let replace = |terms: &mut Terms, term, _| match terms[term].node {
                Node::Variable(variable) => Ok(unknowns[variable as usize].value),
                _ => Ok(Some(term).filter(|&term| !terms[term].has_variable)),
            };
            let resolved = self.elaboration.kernel.terms.map(term, replace).ok()?;
            if resolved == std::mem::replace(&mut term, resolved) {
                return Some(term);
            }
        }
    }

    fn head_normal(&mut self, term: TermId) -> Option<TermId> {
        let term = self.resolve(term)?;
        self.elaboration.whnf(term)
    }

    /// Makes the two equal as far as that is evident. It fails only where they are sure to differ.
    fn unify(&mut self, one: TermId, other: TermId) -> Option<()> {
        if one == other {
            return Some(());
        }
        let (one, other) = (self.resolve(one)?, self.resolve(other)?);
        if one == other || self.assign(one, other)? {
            return Some(());
        }
        let (one, other) = (self.head_normal(one)?, self.head_normal(other)?);
        if one == other || self.assign(one, other)? {
            return Some(());
        }
        let kernel = &self.elaboration.kernel;
        let is_rigid = |term| match kernel.terms.head(term) {
            Node::Symbol(symbol) => kernel.symbol(symbol).rules.is_empty(),
            head => !matches!(head, Node::Variable(_) | Node::Lambda(..)),
        };
        let rigid = is_rigid(one) && is_rigid(other);
        let agree = match (self.node(one), self.node(other)) {
            (Node::Apply(a, b), Node::Apply(c, d)) | (Node::Product(a, b), Node::Product(c, d)) => {
                deeper(|| self.unify(a, c).and_then(|()| self.unify(b, d))).is_some()
            }
            _ => false,
        };
        (agree || !rigid).then_some(())
    }

    /// If one is a variable that may stand for the other, makes it so. The newer variable gives way.
    fn assign(&mut self, one: TermId, other: TermId) -> Option<bool> {
        let (variable, value) = match (self.node(one), self.node(other)) {
            (Node::Variable(a), Node::Variable(b)) if a < b => (b, one),
            (Node::Variable(variable), _) => (variable, other),
            (_, Node::Variable(variable)) => (variable, one),
            _ => return Some(false),
        };
        let fits = self.terms()[value].loose == 0 && !self.variables(value)?.contains(&variable);
        if fits {
            self.unknowns[variable as usize].value = Some(value);
        }
        Some(fits)
    }

    fn variables(&mut self, term: TermId) -> Option<Vec<u32>> {
        let mut found = vec![];
        let note = |terms: &mut Terms, term, _| {
            if let Node::Variable(variable) = terms[term].node {
                found.push(variable);
            }
            Ok(Some(term).filter(|&term| !terms[term].has_variable))
        };
        self.terms().map(term, note).ok()?;
        Some(found)
    }

    /// Numbers the variables of a term, each after those of its type, and adds their types to
    /// `types`. A type that nothing determines becomes the first one of the signature.
    fn settle(
        &mut self,
        term: TermId,
        renaming: &mut Bindings,
        types: &mut Vec<TermId>,
    ) -> Option<TermId> {
        let term = self.resolve(term)?;
        for variable in self.variables(term)? {
            if renaming.contains_key(&variable) {
                continue;
            }
            let symbols = &self.elaboration.kernel.symbols;
            // Taking the type ends the descent where two variables occur in each other's types.
            let node = match self.unknowns[variable as usize].ty.take() {
                Some(ty) => {
                    let ty = deeper(|| self.settle(ty, renaming, types))?;
                    types.push(ty);
                    Node::Variable(types.len() as u32 - 1)
                }
                None => Node::Symbol(symbols.iter().position(|info| info.ty == TYPE)? as u32),
            };
            renaming.insert(variable, (self.make(node)?, 0));
        }
        self.elaboration.kernel.substitute(term, renaming).ok()
    }
}
