//! Positive and negative positions.

use sizecert_certs::{Polarity, TermId};

use super::{Node, Terms, Visit, Walk};
use crate::kernel::reject::Result;

/// The rule of signs.
fn times(outer: Polarity, inner: Polarity) -> Polarity {
    match (outer, inner) {
        (Polarity::Invariant, _) | (_, Polarity::Invariant) => Polarity::Invariant,
        _ if outer == inner => Polarity::Positive,
        _ => Polarity::Negative,
    }
}

/// The polarities of the two children of a term that has `polarity`. `declared` has those of each
/// symbol's parameters, and what it lacks is invariant.
pub fn below(
    terms: &Terms,
    declared: &[Vec<Polarity>],
    term: TermId,
    polarity: Polarity,
) -> (Polarity, Polarity) {
    match terms[term].node {
        Node::Product(..) => (times(polarity, Polarity::Negative), polarity),
        Node::Apply(function, _) => {
            let of_head =
                terms.head(function).symbol().and_then(|head| declared.get(head as usize));
            let parameter = of_head.and_then(|all| all.get(terms[function].arguments as usize));
            (polarity, times(polarity, *parameter.unwrap_or(&Polarity::Invariant)))
        }
        _ => (Polarity::Invariant, polarity),
    }
}

impl Terms {
    /// The leaves of a term, with each polarity that they occur at.
    pub fn leaves(
        &mut self,
        root: TermId,
        declared: &[Vec<Polarity>],
    ) -> Result<Vec<(Node, Polarity)>> {
        let mut leaves = vec![];
        let visit = |terms: &mut Terms, term, polarity| {
            if terms[term].node.children().is_none() {
                leaves.push((terms[term].node, polarity));
            }
            let (left, right) = below(terms, declared, term, polarity);
            Ok(Visit::Enter(left, right))
        };
        self.fold(Walk::Shared, (root, Polarity::Positive), visit, |_, term, _, _| Ok(term))?;
        Ok(leaves)
    }
}
