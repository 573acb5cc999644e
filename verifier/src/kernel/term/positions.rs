//! Positive and negative positions.

use crate::kernel::prelude::*;

/// For each symbol, the polarities of its parameters. What it lacks is invariant.
pub type Variances = [Vec<Polarity>];

/// The rule of signs.
fn times(outer: Polarity, inner: Polarity) -> Polarity {
    match (outer, inner) {
        (Polarity::Invariant, _) | (_, Polarity::Invariant) => Polarity::Invariant,
        _ if outer == inner => Polarity::Positive,
        _ => Polarity::Negative,
    }
}

impl Terms {
    /// The polarities of the two children of a term whose own is `sign`.
    pub fn below(&self, declared: &Variances, term: TermId, sign: Polarity) -> [Polarity; 2] {
        match self[term].node {
            Node::Product(..) => [times(sign, Polarity::Negative), sign],
            Node::Apply(function, _) => {
                let of_head = self.head_symbol(term).and_then(|head| declared.get(head as usize));
                let parameter = of_head.and_then(|all| all.get(self[function].arguments as usize));
                [sign, times(sign, *parameter.unwrap_or(&Polarity::Invariant))]
            }
            _ => [Polarity::Invariant, sign],
        }
    }

    /// The leaves of a term, with each polarity that they occur at.
    pub fn leaves(&mut self, root: TermId, declared: &Variances) -> Result<Vec<(Node, Polarity)>> {
        let mut leaves = vec![];
        let visit = |terms: &mut Terms, term: TermId, polarity| {
            let node = terms[term].node;
            leaves.extend(node.children().is_none().then_some((node, polarity)));
            let [left, right] = terms.below(declared, term, polarity);
            Ok(Visit::Enter(left, right))
        };
        self.fold(Walk::Shared, (root, Polarity::Positive), visit, |_, term, _, _| Ok(term))?;
        Ok(leaves)
    }
}
