//! Calls on subterms, under binders too. The measure of a normalizing term is the greatest height of
//! its reducts, domains aside. Reduction never raises that, and a proper subterm has less.

use super::at_call;
use crate::kernel::prelude::*;

impl SizedTheory {
    /// Checks that each call's chosen argument is a subterm of its left side's, and says of each
    /// whether it is a proper one. With higher-order matching, `$f` is no part of `\x, $f x`.
    pub fn subterms(&mut self, calls: &[Edges], places: &[(SymbolId, u32)]) -> Result<Vec<bool>> {
        require(!self.higher_order, Fault::Combination)?;
        require(places.is_sorted_by(|a, b| a.0 < b.0), Fault::Unsorted)?;
        let mut shrinks = |edges: &Edges| {
            let (left, _) = self.saturate(edges.call.rule)?;
            let pattern = chosen(&mut self.terms, places, left)?;
            let argument = chosen(&mut self.terms, places, edges.used.term)?;
            match is_subterm(&mut self.terms, argument, pattern)? {
                true => Ok(argument != pattern),
                false => Err(self.terms.mismatch(Fault::NotASubterm, argument, pattern)),
            }
        };
        calls.iter().map(|edges| at_call(edges.call, shrinks(edges))).collect()
    }
}

/// The chosen argument of an application, erased.
fn chosen(terms: &mut Terms, arguments: &[(SymbolId, u32)], term: TermId) -> Result<TermId> {
    let found = arguments.binary_search_by_key(&terms.head_symbol(term), |it| Some(it.0));
    let (_, place) = arguments[found.or(Err(Fault::NotASubterm))?];
    let argument = *entry(&terms.arguments(term)?, place).or(Err(Fault::NotASubterm))?;
    terms.erase(argument)
}

/// A closed subterm, or a subterm of the pattern's body under the pattern's own abstractions.
fn is_subterm(terms: &mut Terms, argument: TermId, pattern: TermId) -> Result<bool> {
    let is_closed = terms[argument].loose == 0;
    if !is_closed || terms.mentions(pattern, argument)? {
        return Ok(is_closed);
    }
    let (mut part, mut body) = (argument, pattern);
    while let Node::Lambda(_, inner) = terms[body].node {
        let Node::Lambda(_, rest) = terms[part].node else { return Ok(false) };
        terms.budget.spend(1)?;
        (part, body) = (rest, inner);
    }
    // Under a further binder, the same indices would mean other variables.
    let mut found = false;
    terms.map(body, |terms, term, depth| {
        found |= term == part && (depth == 0 || terms[term].loose == 0);
        Ok(found.then_some(term))
    })?;
    Ok(found)
}
