//! Subtyping, conversion included.

use std::collections::HashSet;

use sizecert_certs::{Polarity, Side, Subtyping, SubtypingId, TermId};

use super::positions::below;
use super::reject::{Fault, Result, entry, require};
use super::terms::Node;
use super::typing::Derivation;

/// `left ≤ right` if positive, `left ≥ right` if negative, and both if invariant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Comparison {
    pub proof: SubtypingId,
    pub left: TermId,
    pub right: TermId,
    pub polarity: Polarity,
}

impl Derivation<'_> {
    pub(super) fn subtype(
        &mut self,
        proof: SubtypingId,
        left: TermId,
        right: TermId,
    ) -> Result<()> {
        let mut seen = HashSet::new();
        let mut open =
            self.compare(Comparison { proof, left, right, polarity: Polarity::Positive })?;
        while let Some(comparison) = open.pop() {
            if seen.insert(comparison) {
                open.extend(self.compare(comparison)?);
            }
        }
        Ok(())
    }

    /// Checks one step, and gives its premises.
    pub fn compare(&mut self, goal: Comparison) -> Result<Vec<Comparison>> {
        let kernel = &mut *self.kernel;
        kernel.terms.budget.spend(8)?;
        let Comparison { left, right, polarity, .. } = goal;
        let premise = |proof, left, right, polarity| Comparison { proof, left, right, polarity };
        let (first, second) = below(&kernel.terms, &kernel.symbols, left, polarity);
        let (l, r) = (kernel.terms[left].node, kernel.terms[right].node);
        let premises = match (entry(self.subtypings, goal.proof)?, l, r) {
            (Subtyping::Same, ..) if left == right => vec![],
            (Subtyping::Size, ..) if l.symbol().is_some() && l.symbol() == r.symbol() => {
                if polarity != Polarity::Negative {
                    self.size_below(l, r);
                }
                if polarity != Polarity::Positive {
                    self.size_below(r, l);
                }
                vec![]
            }
            (&Subtyping::Apply(p, q), Node::Apply(ll, lr), Node::Apply(rl, rr))
            | (&Subtyping::Product(p, q), Node::Product(ll, lr), Node::Product(rl, rr)) => {
                vec![premise(p, ll, rl, first), premise(q, lr, rr, second)]
            }
            (&Subtyping::Lambda(p), Node::Lambda(_, l), Node::Lambda(_, r)) => {
                vec![premise(p, l, r, polarity)]
            }
            (Subtyping::Reduce(Side::Left, reduction, p), ..) => {
                vec![premise(*p, kernel.reduce(left, reduction, &self.equations)?, right, polarity)]
            }
            (Subtyping::Reduce(Side::Right, reduction, p), ..) => {
                vec![premise(*p, left, kernel.reduce(right, reduction, &self.equations)?, polarity)]
            }
            _ => return Err(Fault::Subtyping.into()),
        };
        require(premises.iter().all(|premise| premise.proof < goal.proof), Fault::Reference)?;
        Ok(premises)
    }

    fn size_below(&mut self, lower: Node, upper: Node) {
        let slot = |node| if let Node::Sized(_, slot) = node { Some(slot) } else { None };
        self.obligations.inequalities.extend(slot(upper).map(|upper| (slot(lower), upper)));
    }
}
