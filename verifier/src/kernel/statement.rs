//! Loads the statement, and checks that it is well scoped.

use std::collections::HashSet;

use sizecert_certs::{
    Calculus, Firing, Matching, Polarity, Rule, RuleId, Statement, Symbol, SymbolId, Term, TermId,
};

use super::budget::Budget;
use super::reject::{Fault, Location, Result, at, entry, require};
use super::slots::SlotInfo;
use super::terms::{Node, Terms};

/// A statement, and what has been learnt of its symbols.
#[derive(Clone, Debug)]
pub struct Kernel {
    pub terms: Terms,
    /// The id in `terms` of each term of the statement.
    pub ids: Vec<TermId>,
    pub symbols: Vec<SymbolInfo>,
    pub rules: Vec<RuleInfo>,
    pub calculus: Calculus,
    pub higher_order: bool,
    /// Whether a loop is being checked, so that each step must be one that the source takes.
    pub exact: bool,
    pub type_level_rules: bool,
}

#[derive(Clone, Debug, Default)]
pub struct SymbolInfo {
    pub ty: TermId,
    /// The statement's `arity`.
    pub fewest_arguments: u32,
    /// For each argument that its type shows, whether that argument is a type.
    pub takes_type: Vec<bool>,
    /// For each argument that is a type, the first parameter of the result that is just it.
    pub parameters: Vec<Option<u32>>,
    pub is_type: bool,
    /// The symbol at the head of its final result.
    pub target: Option<SymbolId>,
    pub rules: Vec<RuleId>,
    // The rest comes from the roles.
    pub rank: u32,
    pub polarities: Vec<Polarity>,
    /// For a constructor, which arguments are accessible.
    pub accessible: Option<Vec<bool>>,
    /// Whether it is a constant type that is first-order when its parameters are.
    pub first_order: bool,
    /// Its type with a slot wherever a size may stand.
    pub sized_type: TermId,
    pub slots: Vec<SlotInfo>,
    /// For each argument, whether there are type-level rules and the rest of its type mentions it.
    pub depended_on: Vec<bool>,
    /// Whether some layer exempts one of its rules, so that it matters which rules a use can reach.
    pub has_exemptions: bool,
}

impl SymbolInfo {
    pub fn is_constant_type(&self) -> bool {
        self.is_type && self.rules.is_empty()
    }

    /// Reads off its type all that depends on nothing else.
    pub fn set_type(&mut self, terms: &Terms, ty: TermId) -> Result<()> {
        let (domains, result) = terms.telescope(ty)?;
        (self.ty, self.is_type, self.target) = (ty, terms[ty].is_kind, terms.head(result).symbol());
        self.takes_type = domains.iter().map(|&domain| terms[domain].is_kind).collect();
        self.parameters = vec![None; domains.len()];
        for (position, parameter) in (0..).zip(terms.arguments(result)?) {
            if let Node::Bound(index) = terms[parameter].node {
                let argument = domains.len() - 1 - index as usize;
                if self.takes_type[argument] {
                    self.parameters[argument].get_or_insert(position);
                }
            }
        }
        Ok(())
    }
}

#[derive(Clone, Copy, Debug)]
pub struct RuleInfo {
    pub head: SymbolId,
    pub left: TermId,
    pub right: TermId,
    pub variables: u32,
    pub guarded: bool,
}

/// What a term of the statement needs from its surroundings.
#[derive(Clone, Copy, Default)]
struct Needs {
    symbols: usize,
    variables: usize,
    /// A hole that is not in the domain of an abstraction.
    stray_hole: bool,
}

impl Kernel {
    pub fn new(statement: &Statement, budget: Budget) -> Result<Kernel> {
        let mut kernel = Kernel {
            terms: Terms::new(budget)?,
            ids: vec![],
            symbols: vec![],
            rules: vec![],
            calculus: statement.calculus,
            higher_order: statement.matching == Matching::HigherOrder,
            exact: false,
            type_level_rules: false,
        };
        let mut needs = vec![];
        for &term in &statement.terms {
            needs.push(kernel.load_term(term, &needs, statement.symbols.len())?);
        }
        let mut names = HashSet::new();
        for (id, symbol) in (0..).zip(&statement.symbols) {
            at(Location::Symbol(id), require(names.insert(&symbol.name), Fault::DuplicateName))?;
            at(Location::Symbol(id), kernel.load_symbol(symbol, &needs))?;
        }
        for (id, rule) in (0..).zip(&statement.rules) {
            at(Location::Rule(id), kernel.load_rule(id, rule, &needs))?;
        }
        Ok(kernel)
    }

    pub fn symbol(&self, symbol: SymbolId) -> &SymbolInfo {
        &self.symbols[symbol as usize]
    }

    fn load_term(&mut self, term: Term, earlier: &[Needs], symbols: usize) -> Result<Needs> {
        let mut needs = Needs { stray_hole: term == Term::Hole, ..Needs::default() };
        let mut child = |child: TermId, is_domain: bool| -> Result<TermId> {
            let inner = entry(earlier, child)?;
            needs.symbols = needs.symbols.max(inner.symbols);
            needs.variables = needs.variables.max(inner.variables);
            needs.stray_hole |= inner.stray_hole && !is_domain;
            Ok(self.ids[child as usize])
        };
        let node = match term {
            Term::Type => Node::Type,
            Term::Hole => Node::Hole,
            Term::Bound(index) => Node::Bound(index),
            Term::Apply(l, r) => Node::Apply(child(l, false)?, child(r, false)?),
            Term::Lambda(l, r) => Node::Lambda(child(l, true)?, child(r, false)?),
            Term::Product(l, r) => Node::Product(child(l, false)?, child(r, false)?),
            Term::Symbol(symbol) => {
                needs.symbols = symbol as usize + 1;
                Node::Symbol(symbol)
            }
            Term::Variable(variable) => {
                needs.variables = variable as usize + 1;
                Node::Variable(variable)
            }
        };
        require(needs.symbols <= symbols, Fault::Reference)?;
        self.ids.push(self.terms.make(node)?);
        Ok(needs)
    }

    fn load_symbol(&mut self, symbol: &Symbol, needs: &[Needs]) -> Result<()> {
        let (ty, needs) = (*entry(&self.ids, symbol.ty)?, entry(needs, symbol.ty)?);
        let closed = self.terms[ty].loose == 0 && needs.variables == 0;
        require(closed && needs.symbols <= self.symbols.len(), Fault::SymbolScope)?;
        let mut info = SymbolInfo { fewest_arguments: symbol.arity, ..SymbolInfo::default() };
        info.set_type(&self.terms, ty)?;
        self.symbols.push(info);
        Ok(())
    }

    fn load_rule(&mut self, id: RuleId, rule: &Rule, needs: &[Needs]) -> Result<()> {
        let side = |side: TermId| -> Result<TermId> {
            let (term, needs) = (*entry(&self.ids, side)?, entry(needs, side)?);
            let scoped = self.terms[term].loose == 0 && needs.variables <= rule.variables.len();
            require(scoped && !needs.stray_hole, Fault::RuleScope)?;
            Ok(term)
        };
        let (left, right) = (side(rule.left)?, side(rule.right)?);
        let head = self.terms.head(left).symbol().ok_or(Fault::LeftHead)?;
        let (variables, guarded) = (rule.variables.len() as u32, rule.firing != Firing::Always);
        self.rules.push(RuleInfo { head, left, right, variables, guarded });
        self.symbols[head as usize].rules.push(id);
        self.type_level_rules |= self.symbol(head).is_type;
        Ok(())
    }
}
