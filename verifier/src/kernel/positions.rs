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
}
