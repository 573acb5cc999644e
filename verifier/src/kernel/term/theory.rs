//! A rewrite system, and what can be read off its types and its left sides.

use std::ops::Deref;

use sizecert_certs::{Calculus, Firing, RuleId, Statement, SymbolId, TermId};

use super::listing::{ListedRule, ListedSymbol};
use super::{Listing, Node, Terms};
use crate::kernel::budget::Budget;
use crate::kernel::reject::{Fault, Location, Result, at};

/// A well-scoped rewrite system. Its table of terms grows, and the rest can only be read.
#[derive(Clone, Debug)]
pub struct Theory {
    pub terms: Terms,
    pub(super) declarations: Declarations,
}

#[derive(Clone, Debug)]
pub struct Declarations {
    /// The kernel's id of each term of the statement.
    pub ids: Vec<TermId>,
    pub symbols: Vec<SymbolInfo>,
    pub rules: Vec<RuleInfo>,
    pub calculus: Calculus,
    pub higher_order: bool,
    pub type_level_rules: bool,
}

#[derive(Clone, Debug)]
pub struct SymbolInfo {
    pub ty: TermId,
    /// The statement's `arity`.
    pub fewest_arguments: u32,
    /// For each argument that its type shows, whether that argument is a type.
    pub takes_type: Vec<bool>,
    /// For each argument, the first argument of the result that is just it.
    pub positions: Vec<Option<u32>>,
    pub is_type: bool,
    /// The symbol at the head of its final result.
    pub target: Option<SymbolId>,
    /// The rules whose `head` it is.
    pub rules: Vec<RuleId>,
    /// The rules whose left side it heads as written. The two differ for codes and decoders.
    pub rewrites: Vec<RuleId>,
}

#[derive(Clone, Copy, Debug)]
pub struct RuleInfo {
    /// The head of `pattern`.
    pub head: SymbolId,
    pub left: TermId,
    /// The left side for all but rewriting. For a rule of a decoder, that is its argument.
    pub pattern: TermId,
    pub right: TermId,
    pub variables: u32,
    pub firing: Firing,
}

impl Deref for Theory {
    type Target = Declarations;
    fn deref(&self) -> &Declarations {
        &self.declarations
    }
}

impl Declarations {
    pub fn symbol(&self, symbol: SymbolId) -> &SymbolInfo {
        &self.symbols[symbol as usize]
    }

    pub fn rule(&self, rule: RuleId) -> RuleInfo {
        self.rules[rule as usize]
    }
}

impl Theory {
    pub fn load(statement: &Statement, budget: Budget) -> Result<Theory> {
        let mut terms = Terms::new(budget)?;
        let listing = Listing::load(&mut terms, statement)?;
        Theory::new(terms, &listing)
    }

    pub fn new(terms: Terms, listing: &Listing) -> Result<Theory> {
        let mut symbols = vec![];
        for (id, &symbol) in (0..).zip(&listing.symbols) {
            terms.budget.next_item();
            symbols.push(at(Location::Symbol(id), SymbolInfo::new(&terms, symbol))?);
        }
        let mut rules = vec![];
        for (id, &ListedRule { left, right, variables, firing }) in (0..).zip(&listing.rules) {
            let head = terms.head(left).symbol().ok_or(Fault::LeftHead.into());
            let head = at(Location::Rule(id), head)?;
            rules.push(RuleInfo { head, left, pattern: left, right, variables, firing });
            symbols[head as usize].rewrites.push(id);
            symbols[head as usize].rules.push(id);
        }
        let declarations = Declarations {
            ids: listing.ids.clone(),
            calculus: listing.calculus,
            higher_order: listing.higher_order,
            type_level_rules: symbols.iter().any(|info| info.is_type && !info.rules.is_empty()),
            symbols,
            rules,
        };
        Ok(Theory { terms, declarations })
    }

    /// The statement that it is, as written.
    pub fn listing(&self) -> Listing {
        let symbol = |info: &SymbolInfo| ListedSymbol { ty: info.ty, arity: info.fewest_arguments };
        let rule = |&RuleInfo { left, right, variables, firing, .. }| ListedRule {
            left,
            right,
            variables,
            firing,
        };
        Listing {
            ids: self.ids.clone(),
            calculus: self.calculus,
            higher_order: self.higher_order,
            symbols: self.symbols.iter().map(symbol).collect(),
            rules: self.rules.iter().map(rule).collect(),
        }
    }

    /// The table to write to, beside the rest to read.
    pub fn parts(&mut self) -> (&mut Terms, &Declarations) {
        (&mut self.terms, &self.declarations)
    }

    /// The types of a symbol's arguments, with the variable `i` for the argument `i`.
    pub fn argument_types(&mut self, symbol: SymbolId) -> Result<Vec<TermId>> {
        let mut ty = self.symbol(symbol).ty;
        let mut domains = vec![];
        while let Node::Product(domain, codomain) = self.terms[ty].node {
            let variable = self.terms.make(Node::Variable(domains.len() as u32))?;
            domains.push(domain);
            ty = self.terms.instantiate(codomain, variable)?;
        }
        Ok(domains)
    }

    /// Both sides of a rule, applied to fresh variables up to the arity of its head.
    pub fn saturate(&mut self, rule: RuleId) -> Result<(TermId, TermId)> {
        let RuleInfo { head, pattern: mut left, mut right, variables, .. } = self.rule(rule);
        let arity = self.symbol(head).takes_type.len() as u32;
        let missing =
            arity.checked_sub(self.terms[left].arguments).ok_or(Fault::TooManyArguments)?;
        for fresh in variables..variables.checked_add(missing).ok_or(Fault::Overflow)? {
            let fresh = self.terms.make(Node::Variable(fresh))?;
            left = self.terms.apply(left, fresh)?;
            right = self.terms.apply(right, fresh)?;
        }
        Ok((left, right))
    }
}

impl SymbolInfo {
    pub(super) fn new(terms: &Terms, ListedSymbol { ty, arity }: ListedSymbol) -> Result<Self> {
        let (domains, result) = terms.telescope(ty)?;
        let mut positions = vec![None; domains.len()];
        for (position, parameter) in (0..).zip(terms.arguments(result)?) {
            if let Node::Bound(index) = terms[parameter].node {
                positions[domains.len() - 1 - index as usize].get_or_insert(position);
            }
        }
        Ok(SymbolInfo {
            ty,
            fewest_arguments: arity,
            takes_type: domains.iter().map(|&domain| terms[domain].is_kind).collect(),
            positions,
            is_type: terms[ty].is_kind,
            target: terms.head(result).symbol(),
            rules: vec![],
            rewrites: vec![],
        })
    }

    pub fn is_constant_type(&self) -> bool {
        self.is_type && self.rewrites.is_empty()
    }

    /// The position of an argument that is a type.
    pub fn parameter(&self, argument: usize) -> Option<u32> {
        self.positions[argument].filter(|_| self.takes_type[argument])
    }
}
