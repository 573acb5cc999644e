//! Subtyping, conversion included.

use crate::kernel::prelude::*;

/// `left ≤ right` if positive, `left ≥ right` if negative, and both if invariant.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Comparison {
    pub proof: SubtypingId,
    pub left: TermId,
    pub right: TermId,
    pub polarity: Polarity,
}

impl<S: Setting> Derivation<'_, S> {
    /// Checks a proof of `left ≤ right`. A rejection shows the two.
    pub fn subtype(&mut self, proof: SubtypingId, left: TermId, right: TermId) -> Result<()> {
        let goal = Comparison { proof, left, right, polarity: Polarity::Positive };
        self.compare_all(goal).map_err(|reject| self.terms().mismatch(reject.fault, left, right))
    }

    fn compare_all(&mut self, goal: Comparison) -> Result<()> {
        let mut seen = HashSet::default();
        let mut open = self.compare(goal)?;
        while let Some(comparison) = open.pop() {
            self.terms().budget.look_up(seen.len())?;
            if seen.insert(comparison) {
                open.extend(self.compare(comparison)?);
            }
        }
        Ok(())
    }

    /// Checks one step, and gives its premises.
    pub fn compare(&mut self, goal: Comparison) -> Result<Vec<Comparison>> {
        self.terms().budget.spend(8)?;
        let Comparison { left, right, polarity, .. } = goal;
        let premise = |proof, left, right, polarity| Comparison { proof, left, right, polarity };
        let [first, second] = self.setting.below(left, polarity);
        let (l, r) = (self.terms()[left].node, self.terms()[right].node);
        let premises = match (entry(self.subtypings, goal.proof)?, l, r) {
            (Subtyping::Same, ..) if left == right => vec![],
            (Subtyping::Size, ..) if l.symbol().is_some() && l.symbol() == r.symbol() => {
                if polarity != Polarity::Negative {
                    self.setting.size_below(l, r);
                }
                if polarity != Polarity::Positive {
                    self.setting.size_below(r, l);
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
                vec![premise(*p, self.setting.convert(left, reduction)?, right, polarity)]
            }
            (Subtyping::Reduce(Side::Right, reduction, p), ..) => {
                vec![premise(*p, left, self.setting.convert(right, reduction)?, polarity)]
            }
            _ => return Err(Fault::Subtyping.into()),
        };
        require(premises.iter().all(|premise| premise.proof < goal.proof), Fault::Reference)?;
        Ok(premises)
    }
}
