//! Loads a statement's terms, and checks that it is well scoped.

use crate::kernel::prelude::*;

/// A well-scoped statement, on the kernel's terms.
#[derive(Clone, Debug)]
pub struct Listing {
    /// The kernel's id of each term of the statement.
    pub ids: Vec<TermId>,
    pub calculus: Calculus,
    pub higher_order: bool,
    /// With no rules yet.
    pub symbols: Vec<SymbolInfo>,
    pub rules: Vec<ListedRule>,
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
        Listing::load_with(terms, statement, true)
    }

    /// A reworked statement lists its new symbols last, so a type may mention a later symbol.
    /// The check that types come first still rules out a cycle.
    pub fn load_reworked(terms: &mut Terms, statement: &Statement) -> Result<Listing> {
        Listing::load_with(terms, statement, false)
    }

    fn load_with(terms: &mut Terms, statement: &Statement, in_order: bool) -> Result<Listing> {
        let mut loaded = vec![];
        for &term in &statement.terms {
            terms.budget.next_item();
            let term = load_term(terms, term, &loaded)?;
            require(term.symbols <= statement.symbols.len(), Fault::Reference)?;
            loaded.push(term);
        }
        let mut names = HashSet::default();
        let symbols = each(Location::Symbol, &statement.symbols, |id, symbol| {
            terms.budget.next_item();
            require(names.insert(&symbol.name), Fault::DuplicateName)?;
            let ty = entry(&loaded, symbol.ty)?;
            let is_closed = terms[ty.id].loose == 0 && ty.variables == 0;
            require(is_closed && (ty.symbols <= id as usize || !in_order), Fault::SymbolScope)?;
            SymbolInfo::new(terms, ty.id, symbol.arity)
        })?;
        let rules = each(Location::Rule, &statement.rules, |_, it| load_rule(terms, it, &loaded))?;
        let ids = loaded.iter().map(|term| term.id).collect();
        let higher_order = statement.matching == Matching::HigherOrder;
        Ok(Listing { ids, calculus: statement.calculus, higher_order, symbols, rules })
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
