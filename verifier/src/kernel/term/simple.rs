//! Statements that are simply typed, or first-order with one sort. Some methods need no more than
//! these, and would be wrong with more.

use std::collections::HashSet;

use sizecert_certs::{Calculus, Firing, TermId};

use super::{Context, EMPTY, ListedRule, Listing, Node, TYPE, Terms, Visit, Walk};
use crate::kernel::reject::{Fault, Location, Result, at, entry, require};

/// Whether each symbol but one sort takes and returns that sort, and each of `sides` holds only
/// unapplied variables and fully applied symbols.
pub fn is_one_sorted(
    terms: &Terms,
    calculus: Calculus,
    types: &[TermId],
    mut sides: Vec<TermId>,
) -> Result<bool> {
    let sort = types.iter().position(|&ty| ty == TYPE).map(|sort| Node::Symbol(sort as u32));
    let mut arities = vec![];
    for (symbol, &ty) in (0..).zip(types) {
        let (domains, result) = terms.telescope(ty)?;
        let fits = domains.iter().chain([&result]).all(|&part| Some(terms[part].node) == sort);
        if !fits && Some(Node::Symbol(symbol)) != sort {
            return Ok(false);
        }
        arities.push(fits.then_some(domains.len() as u32));
    }
    let mut seen = HashSet::new();
    while let Some(term) = sides.pop() {
        let arity = match terms.head(term) {
            Node::Symbol(symbol) => arities[symbol as usize],
            Node::Variable(_) => Some(0),
            _ => None,
        };
        if arity != Some(terms[term].arguments) {
            return Ok(false);
        } else if seen.insert(term) {
            sides.extend(terms.arguments(term)?);
        }
    }
    Ok(calculus == Calculus::FirstOrder)
}

/// Gives the two sides of each rule, after checking that they have one simple type and obey the
/// arities. `apply` writes each application past a symbol's arity, given the function's type.
pub fn simply_typed(
    terms: &mut Terms,
    listing: &Listing,
    apply: impl Fn(&mut Terms, TermId, [TermId; 2]) -> Result<TermId>,
) -> Result<Vec<(TermId, TermId)>> {
    require(
        listing.calculus == Calculus::LambdaPi && !listing.higher_order,
        Fault::NotSimplyTyped,
    )?;
    let typer = Typer { listing, apply };
    for (id, symbol) in (0..).zip(&listing.symbols).filter(|(_, symbol)| symbol.ty != TYPE) {
        at(Location::Symbol(id), typer.check_type(terms, symbol.ty))?;
    }
    let rules = (0..).zip(&listing.rules);
    rules.map(|(id, rule)| at(Location::Rule(id), typer.rule(terms, rule))).collect()
}

struct Typer<'a, F> {
    listing: &'a Listing,
    apply: F,
}

impl<F: Fn(&mut Terms, TermId, [TermId; 2]) -> Result<TermId>> Typer<'_, F> {
    fn check_type(&self, terms: &mut Terms, ty: TermId) -> Result<()> {
        let is_other = |terms: &Terms, part: TermId, _| match terms[part].node {
            Node::Symbol(base) => self.listing.symbols[base as usize].ty != TYPE,
            node => !matches!(node, Node::Product(..)),
        };
        require(!terms.any(ty, is_other)?, Fault::NotSimplyTyped)
    }

    /// A redex on the left would match one at another type, since domains are not matched.
    fn rule(&self, terms: &mut Terms, rule: &ListedRule) -> Result<(TermId, TermId)> {
        let Firing::AtTypes(list) = rule.firing else { return Err(Fault::NotSimplyTyped.into()) };
        let variables = terms.arguments(list)?;
        variables.iter().try_for_each(|&ty| self.check_type(terms, ty))?;
        let is_redex = |terms: &Terms, term: TermId, _| {
            terms[term].arguments > 0 && matches!(terms.head(term), Node::Lambda(..))
        };
        require(!terms.any(rule.left, is_redex)?, Fault::NotSimplyTyped)?;
        let (left, left_type) = self.term(terms, rule.left, &variables)?;
        let (right, right_type) = self.term(terms, rule.right, &variables)?;
        terms.same(right_type, left_type, Fault::NotSimplyTyped)?;
        Ok((left, right))
    }

    /// The new term, and its type. On the way, the two are held as one application.
    fn term(
        &self,
        terms: &mut Terms,
        root: TermId,
        variables: &[TermId],
    ) -> Result<(TermId, TermId)> {
        let visit = |terms: &mut Terms, term: TermId, place: Place| {
            let (context, is_function) = match place {
                Place::Domain => return self.check_type(terms, term).map(|()| Visit::Done(term)),
                Place::Function(context) => (context, true),
                Place::Whole(context) => (context, false),
            };
            let obeys_arity = is_function || terms[term].arguments >= self.arity(terms, term);
            require(obeys_arity, Fault::NotSimplyTyped)?;
            let ty = match terms[term].node {
                Node::Apply(..) => {
                    return Ok(Visit::Enter(Place::Function(context), Place::Whole(context)));
                }
                Node::Lambda(domain, _) => {
                    return Ok(Visit::Enter(
                        Place::Domain,
                        Place::Whole(terms.apply(context, domain)?),
                    ));
                }
                Node::Symbol(symbol) => self.listing.symbols[symbol as usize].ty,
                Node::Variable(variable) => *entry(variables, variable)?,
                Node::Bound(index) => terms.lookup(context, index)?,
                _ => TYPE,
            };
            require(ty != TYPE, Fault::NotSimplyTyped)?;
            terms.apply(term, ty).map(Visit::Done)
        };
        let join = |terms: &mut Terms, term, left, right| self.join(terms, term, left, right);
        let typed = terms.fold(Walk::Shared, (root, Place::Whole(EMPTY)), visit, join)?;
        halves(terms, typed)
    }

    fn join(&self, terms: &mut Terms, term: TermId, left: TermId, right: TermId) -> Result<TermId> {
        let (right, right_type) = halves(terms, right)?;
        if let Node::Lambda(..) = terms[term].node {
            let lambda = terms.make(Node::Lambda(left, right))?;
            let product = terms.make(Node::Product(left, right_type))?;
            return terms.apply(lambda, product);
        }
        let (left, left_type) = halves(terms, left)?;
        let (domain, codomain) = terms.as_product(left_type)?;
        terms.same(right_type, domain, Fault::NotSimplyTyped)?;
        let applied = match terms[term].arguments <= self.arity(terms, term) {
            true => terms.apply(left, right)?,
            false => (self.apply)(terms, left_type, [left, right])?,
        };
        terms.apply(applied, codomain)
    }

    fn arity(&self, terms: &Terms, term: TermId) -> u32 {
        terms.head(term).symbol().map_or(0, |symbol| self.listing.symbols[symbol as usize].arity)
    }
}

/// Where a subterm stands.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Place {
    Domain,
    Function(Context),
    Whole(Context),
}

fn halves(terms: &Terms, pair: TermId) -> Result<(TermId, TermId)> {
    Ok(terms[pair].node.children().ok_or(Fault::NotSimplyTyped)?)
}
