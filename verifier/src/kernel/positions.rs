//! Positive and negative positions.

use sizecert_certs::{Polarity, TermId};

use super::reject::Result;
use super::statement::{Kernel, SymbolInfo};
use super::substitution::{Visit, Walk};
use super::terms::{Node, Terms};

/// The rule of signs.
pub fn times(outer: Polarity, inner: Polarity) -> Polarity {
    match (outer, inner) {
        (Polarity::Invariant, _) | (_, Polarity::Invariant) => Polarity::Invariant,
        _ if outer == inner => Polarity::Positive,
        _ => Polarity::Negative,
    }
}

/// The polarities of the two children of a term that has `polarity`.
pub fn below(
    terms: &Terms,
    symbols: &[SymbolInfo],
    term: TermId,
    polarity: Polarity,
) -> (Polarity, Polarity) {
    match terms[term].node {
        Node::Product(..) => (times(polarity, Polarity::Negative), polarity),
        Node::Apply(function, _) => {
            let declared = terms.head(function).symbol().and_then(|head| {
                symbols[head as usize].polarities.get(terms[function].arguments as usize)
            });
            (polarity, times(polarity, *declared.unwrap_or(&Polarity::Invariant)))
        }
        _ => (Polarity::Invariant, polarity),
    }
}

impl Kernel {
    /// The leaves of a term, with each polarity that they occur at.
    pub fn leaves(&mut self, root: TermId) -> Result<Vec<(Node, Polarity)>> {
        let mut leaves = vec![];
        let visit = |terms: &mut Terms, term, polarity| {
            if terms[term].node.children().is_none() {
                leaves.push((terms[term].node, polarity));
            }
            let (left, right) = below(terms, &self.symbols, term, polarity);
            Ok(Visit::Enter(left, right))
        };
        self.terms
            .fold(Walk::Shared, (root, Polarity::Positive), visit, |_, term, _, _| Ok(term))?;
        Ok(leaves)
    }

    /// Replaces each occurrence of a constant type outside a kind, from left to right.
    pub(super) fn map_constant_types(
        &mut self,
        root: TermId,
        mut replace: impl FnMut(Node, Polarity) -> Result<Node>,
    ) -> Result<TermId> {
        let visit = |terms: &mut Terms, term: TermId, polarity| match terms[term].node.symbol() {
            _ if terms[term].is_kind => Ok(Visit::Done(term)),
            Some(symbol) if self.symbols[symbol as usize].is_constant_type() => {
                terms.make(replace(terms[term].node, polarity)?).map(Visit::Done)
            }
            _ if polarity == Polarity::Invariant && !terms[term].has_slot => Ok(Visit::Done(term)),
            _ => {
                let (left, right) = below(terms, &self.symbols, term, polarity);
                Ok(Visit::Enter(left, right))
            }
        };
        self.terms.fold(Walk::EachOccurrence, (root, Polarity::Positive), visit, Terms::rejoin)
    }
}
