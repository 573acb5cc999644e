//! A rewrite system, and what can be read off its types and its left sides.

use std::ops::Deref;

use crate::kernel::prelude::*;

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

#[derive(Clone, Debug, Default)]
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

    /// Whether a symbol's result is headed by a constant type.
    pub fn builds_data(&self, symbol: SymbolId) -> bool {
        self.symbol(symbol).target.is_some_and(|target| self.symbol(target).is_constant_type())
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
        let Listing { ids, calculus, higher_order, mut symbols, rules } = listing.clone();
        let rules = each(Location::Rule, rules, |id, rule| {
            let ListedRule { left, right, variables, firing } = rule;
            let head = terms.head_symbol(left).ok_or(Fault::LeftHead)?;
            symbols[head as usize].rewrites.push(id);
            symbols[head as usize].rules.push(id);
            Ok(RuleInfo { head, left, pattern: left, right, variables, firing })
        })?;
        let type_level_rules = symbols.iter().any(|info| info.is_type && !info.rules.is_empty());
        let declarations =
            Declarations { ids, symbols, rules, calculus, higher_order, type_level_rules };
        Ok(Theory { terms, declarations })
    }

    /// For the checker, which fills in what a source omits as it goes. No check calls this.
    pub fn fill(&mut self) -> &mut Declarations {
        &mut self.declarations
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
        let arity = self.symbol(head).takes_type.len() as u64;
        let missing = arity.checked_sub(self.terms[left].arguments.into());
        for fresh in 0..missing.ok_or(Fault::TooManyArguments)? {
            let fresh = self.terms.variable(u64::from(variables) + fresh)?;
            left = self.terms.apply(left, fresh)?;
            right = self.terms.apply(right, fresh)?;
        }
        Ok((left, right))
    }
}

impl SymbolInfo {
    pub fn new(terms: &Terms, ty: TermId, fewest_arguments: u32) -> Result<Self> {
        let (domains, result) = terms.telescope(ty)?;
        let mut positions = vec![None; domains.len()];
        for (position, parameter) in (0..).zip(terms.arguments(result)?) {
            if let Node::Bound(index) = terms[parameter].node {
                positions[domains.len() - 1 - index as usize].get_or_insert(position);
            }
        }
        let takes_type = domains.iter().map(|&domain| terms[domain].is_kind).collect();
        let shape = SymbolInfo { ty, fewest_arguments, takes_type, positions, ..Self::default() };
        Ok(SymbolInfo { is_type: terms[ty].is_kind, target: terms.head_symbol(result), ..shape })
    }

    pub fn is_constant_type(&self) -> bool {
        self.is_type && self.rewrites.is_empty()
    }

    /// The position of an argument that is a type.
    pub fn parameter(&self, argument: usize) -> Option<u32> {
        self.positions[argument].filter(|_| self.takes_type[argument])
    }
}
