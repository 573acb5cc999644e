//! Loads a statement's terms, and checks that it is well scoped.

use std::collections::HashSet;

use sizecert_certs::{Calculus, Firing, Matching, Rule, Statement, Symbol, Term, TermId};

use super::{Node, Terms};
use crate::kernel::reject::{Fault, Location, Result, at, entry, require};

/// A well-scoped statement, on the kernel's terms.
#[derive(Clone, Debug)]
pub struct Listing {
    /// The kernel's id of each term of the statement.
    pub ids: Vec<TermId>,
    pub calculus: Calculus,
    pub higher_order: bool,
    pub symbols: Vec<ListedSymbol>,
    pub rules: Vec<ListedRule>,
}

#[derive(Clone, Copy, Debug)]
pub struct ListedSymbol {
    pub ty: TermId,
    pub arity: u32,
}

#[derive(Clone, Copy, Debug)]
pub struct ListedRule {
    pub left: TermId,
    pub right: TermId,
    pub variables: u32,
    /// Its list, if it has one, is a term of the kernel too.
    pub firing: Firing,
}

impl Terms {
    /// The test and the pattern of each condition of a rule.
    pub fn conditions(&self, firing: Firing) -> Result<Vec<(TermId, TermId)>> {
        let Firing::Conditional(list) = firing else { return Ok(vec![]) };
        let parts = self.arguments(list)?;
        let is_list = self.head(list) == Node::Type && !parts.is_empty() && parts.len() % 2 == 0;
        require(is_list, Fault::ConditionalRule)?;
        Ok(parts.chunks(2).map(|pair| (pair[0], pair[1])).collect())
    }
}

/// A term of the statement, and what it needs from its surroundings.
#[derive(Clone, Copy, Default)]
struct Loaded {
    id: TermId,
    symbols: usize,
    variables: usize,
    /// A hole that is not in the domain of an abstraction.
    stray_hole: bool,
}

impl Listing {
    pub fn load(terms: &mut Terms, statement: &Statement) -> Result<Listing> {
        Listing::load_with(terms, statement, |symbol| symbol)
    }

    /// A reworked statement lists its new symbols last, so a type may mention a later symbol.
    /// The check that types come first still rules out a cycle.
    pub fn load_reworked(terms: &mut Terms, statement: &Statement) -> Result<Listing> {
        Listing::load_with(terms, statement, |_| u32::MAX)
    }

    fn load_with(
        terms: &mut Terms,
        statement: &Statement,
        visible_from: fn(u32) -> u32,
    ) -> Result<Listing> {
        let mut loaded = vec![];
        for &term in &statement.terms {
            terms.budget.next_item();
            let term = load_term(terms, term, &loaded)?;
            require(term.symbols <= statement.symbols.len(), Fault::Reference)?;
            loaded.push(term);
        }
        let mut names = HashSet::new();
        let mut symbols = vec![];
        for (id, symbol) in (0..).zip(&statement.symbols) {
            at(Location::Symbol(id), require(names.insert(&symbol.name), Fault::DuplicateName))?;
            symbols.push(at(
                Location::Symbol(id),
                load_symbol(terms, symbol, visible_from(id), &loaded),
            )?);
        }
        let mut rules = vec![];
        for (id, rule) in (0..).zip(&statement.rules) {
            rules.push(at(Location::Rule(id), load_rule(terms, rule, &loaded))?);
        }
        Ok(Listing {
            ids: loaded.iter().map(|term| term.id).collect(),
            calculus: statement.calculus,
            higher_order: statement.matching == Matching::HigherOrder,
            symbols,
            rules,
        })
    }
}

fn load_term(terms: &mut Terms, term: Term, earlier: &[Loaded]) -> Result<Loaded> {
    let mut loaded = Loaded { stray_hole: term == Term::Hole, ..Loaded::default() };
    let mut child = |child: TermId, is_domain: bool| -> Result<TermId> {
        let inner = entry(earlier, child)?;
        loaded.symbols = loaded.symbols.max(inner.symbols);
        loaded.variables = loaded.variables.max(inner.variables);
        loaded.stray_hole |= inner.stray_hole && !is_domain;
        Ok(inner.id)
    };
    let node = match term {
        Term::Type => Node::Type,
        Term::Hole => Node::Hole,
        Term::Bound(index) => Node::Bound(index),
        Term::Apply(l, r) => Node::Apply(child(l, false)?, child(r, false)?),
        Term::Lambda(l, r) => Node::Lambda(child(l, true)?, child(r, false)?),
        Term::Product(l, r) => Node::Product(child(l, false)?, child(r, false)?),
        Term::Symbol(symbol) => {
            loaded.symbols = symbol as usize + 1;
            Node::Symbol(symbol)
        }
        Term::Variable(variable) => {
            loaded.variables = variable as usize + 1;
            Node::Variable(variable)
        }
    };
    Ok(Loaded { id: terms.make(node)?, ..loaded })
}

/// The type may mention the symbols before `visible`.
fn load_symbol(
    terms: &Terms,
    symbol: &Symbol,
    visible: u32,
    loaded: &[Loaded],
) -> Result<ListedSymbol> {
    let ty = entry(loaded, symbol.ty)?;
    let closed = terms[ty.id].loose == 0 && ty.variables == 0;
    require(closed && ty.symbols <= visible as usize, Fault::SymbolScope)?;
    Ok(ListedSymbol { ty: ty.id, arity: symbol.arity })
}

fn load_rule(terms: &Terms, rule: &Rule, loaded: &[Loaded]) -> Result<ListedRule> {
    let part = |part: TermId| -> Result<TermId> {
        let part = entry(loaded, part)?;
        let scoped = terms[part.id].loose == 0 && part.variables <= rule.variables.len();
        require(scoped && !part.stray_hole, Fault::RuleScope)?;
        Ok(part.id)
    };
    let firing = match rule.firing {
        Firing::Always | Firing::Guarded | Firing::Equation => rule.firing,
        Firing::Conditional(list) => Firing::Conditional(part(list)?),
        Firing::AtTypes(list) => Firing::AtTypes(part(list)?),
        _ => return Err(Fault::Unsupported.into()),
    };
    let variables = rule.variables.len() as u32;
    Ok(ListedRule { left: part(rule.left)?, right: part(rule.right)?, variables, firing })
}
