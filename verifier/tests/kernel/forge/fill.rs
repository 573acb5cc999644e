//! What a Dedukti file may omit: the type of a definition, and the domain of an abstraction.

use std::collections::BTreeMap;

use sizecert_certs::*;
use sizecert_verifier::workbench::{Context, EMPTY, HOLE, Meaning, Node, SymbolInfo, TYPE, Terms};

use super::derive::Writer;
use super::load;
use super::notation::export;

struct Filler<'a> {
    writer: Writer<'a>,
    /// The types of the variables of the rule at hand.
    variables: BTreeMap<u32, TermId>,
}

/// Fills in the types and the right sides, each rule as soon as its symbols have their types.
pub fn fill(statement: &mut Statement) {
    let (mut kernel, meaning) = (load(statement), Meaning::default());
    let written = kernel.clone();
    let mut filler =
        Filler { writer: Writer::new(&mut kernel, &meaning), variables: BTreeMap::new() };
    let mut rules = (0..written.rules.len()).peekable();
    for symbol in 0..written.symbols.len() {
        filler.symbol(symbol);
        while let Some(rule) = rules.next_if(|&rule| !filler.needs_more_than(rule, symbol)) {
            filler.rule(rule);
        }
    }
    for (id, (new, old)) in kernel.symbols.iter().zip(&written.symbols).enumerate() {
        if new.ty != old.ty {
            statement.symbols[id].ty = export(statement, &kernel.terms, new.ty);
        }
    }
    for (id, (new, old)) in kernel.rules.iter().zip(&written.rules).enumerate() {
        if new.right != old.right {
            statement.rules[id].right = export(statement, &kernel.terms, new.right);
        }
    }
}

impl Filler<'_> {
    fn symbol(&mut self, id: usize) {
        let kernel = &*self.writer.rule.theory;
        let old = kernel.symbols[id].clone();
        let ty = match old.ty {
            HOLE => self.term(EMPTY, kernel.rule(old.rules[0]).right, HOLE).1,
            ty => self.term(EMPTY, ty, HOLE).0,
        };
        let kernel = &mut *self.writer.rule.theory;
        let new = SymbolInfo::new(&kernel.terms, ty, old.fewest_arguments).unwrap();
        kernel.fill().symbols[id] = SymbolInfo { rules: old.rules, rewrites: old.rewrites, ..new };
    }

    fn needs_more_than(&mut self, rule: usize, symbol: usize) -> bool {
        let rule = self.writer.rule.theory.rules[rule];
        let is_later =
            |terms: &Terms, term: TermId| terms[term].node.symbol() > Some(symbol as SymbolId);
        [rule.left, rule.right].iter().any(|&side| self.writer.terms().any(side, is_later).unwrap())
    }

    fn rule(&mut self, id: usize) {
        self.variables.clear();
        let rule = self.writer.rule.theory.rules[id];
        let (_, ty) = self.term(EMPTY, rule.left, HOLE);
        let (right, _) = self.term(EMPTY, rule.right, ty);
        self.writer.rule.theory.fill().rules[id].right = right;
    }

    /// The whole term, and its type. A hole stands for a type that is not known.
    fn term(&mut self, context: Context, term: TermId, expected: TermId) -> (TermId, TermId) {
        let terms = self.writer.terms();
        if let Some((variable, indices)) = terms.as_flexible(term).unwrap() {
            let ty = terms.close(Node::Product, context, &indices, expected).unwrap();
            self.variables.entry(variable).or_insert(ty.unwrap_or(HOLE));
        }
        let (node, ty) = match self.writer.node(term) {
            Node::Symbol(symbol) => return (term, self.writer.rule.theory.symbol(symbol).ty),
            Node::Variable(variable) => return (term, self.variables[&variable]),
            Node::Bound(index) => {
                return (term, self.writer.terms().lookup(context, index).unwrap());
            }
            Node::Apply(function, argument) => {
                let (function, ty) = self.term(context, function, HOLE);
                let (domain, codomain) = self.product(ty);
                let (argument, _) = self.term(context, argument, domain);
                let ty = self.writer.terms().instantiate(codomain, argument).unwrap();
                (Node::Apply(function, argument), ty)
            }
            Node::Lambda(written, body) => {
                let (domain, codomain) = self.product(expected);
                let domain = if written == HOLE { domain } else { written };
                let (domain, body, ty) = self.under(context, domain, body, codomain);
                let ty = self.writer.terms().make(Node::Product(domain, ty)).unwrap();
                (Node::Lambda(domain, body), ty)
            }
            Node::Product(domain, body) => {
                let (domain, body, _) = self.under(context, domain, body, HOLE);
                (Node::Product(domain, body), TYPE)
            }
            _ => return (term, HOLE),
        };
        (self.writer.terms().make(node).unwrap(), ty)
    }

    /// The domain, the body, and its type.
    fn under(
        &mut self,
        context: Context,
        domain: TermId,
        body: TermId,
        expected: TermId,
    ) -> (TermId, TermId, TermId) {
        let (domain, _) = self.term(context, domain, HOLE);
        let inner = self.writer.terms().apply(context, domain).unwrap();
        let (body, ty) = self.term(inner, body, expected);
        (domain, body, ty)
    }

    fn product(&mut self, ty: TermId) -> (TermId, TermId) {
        let ty = self.writer.head_normalize(ty).last().map_or(ty, |step| step.1);
        self.writer.terms().as_product(ty).unwrap_or((HOLE, HOLE))
    }
}
