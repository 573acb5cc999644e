//! Conversion. Its proof becomes a subtyping proof once the verifier puts in the sizes.

use sizecert_certs::{Side, Subtyping, SubtypingId, TermId};
use sizecert_verifier::workbench::Node;

use super::reduce::Trace;
use super::typer::{Typer, Typing};
use crate::stack::deeper;

impl Typer<'_> {
    pub fn convert(&mut self, left: TermId, right: TermId) -> Typing<Option<SubtypingId>> {
        if left == right {
            return Ok(Some(self.shape(left)));
        }
        if let Some(&known) = self.converted.get(&(left, right)) {
            return Ok(known);
        }
        // Comparing the parts first saves unfolding, and keeps the certificate short.
        let is_redex = self.argument_count(left) > 0 && matches!(self.head(left), Node::Lambda(..));
        let mut proof = self.irrelevance(left, right)?;
        if proof.is_none() && self.same_shape(left, right) && !is_redex {
            proof = deeper(|| self.congruence(left, right))?;
        }
        if proof.is_none() {
            proof = deeper(|| self.unfold(left, right))?;
        }
        self.converted.insert((left, right), proof);
        Ok(proof)
    }

    fn unfold(&mut self, left: TermId, right: TermId) -> Typing<Option<SubtypingId>> {
        let (mut left_trace, mut right_trace) = (Trace::default(), Trace::default());
        let reducts = (self.whnf(left, &mut left_trace)?, self.whnf(right, &mut right_trace)?);
        if reducts == (left, right) {
            return Ok(None);
        }
        let Some(mut proof) = self.convert(reducts.0, reducts.1)? else { return Ok(None) };
        for (side, trace) in [(Side::Right, right_trace), (Side::Left, left_trace)] {
            for step in trace.steps.into_iter().rev() {
                proof = self.tables.subtypings.share(Subtyping::Reduce(side, step, proof));
            }
        }
        Ok(Some(proof))
    }

    /// Compares the parts of two terms of the same shape.
    fn congruence(&mut self, left: TermId, right: TermId) -> Typing<Option<SubtypingId>> {
        let (step, first, seconds): (fn(_, _) -> _, _, _) =
            match (self.node(left), self.node(right)) {
                (Node::Apply(f, a), Node::Apply(g, b)) if left != right => {
                    (Subtyping::Apply, deeper(|| self.congruence(f, g))?, (a, b))
                }
                (Node::Product(u, a), Node::Product(v, b)) => {
                    (Subtyping::Product, self.convert(u, v)?, (a, b))
                }
                (Node::Lambda(_, a), Node::Lambda(_, b)) => {
                    return Ok(self
                        .convert(a, b)?
                        .map(|body| self.tables.subtypings.share(Subtyping::Lambda(body))));
                }
                _ => return Ok(Some(self.shape(left))),
            };
        let Some(first) = first else { return Ok(None) };
        let second = self.convert(seconds.0, seconds.1)?;
        Ok(second.map(|second| self.tables.subtypings.share(step(first, second))))
    }

    /// The proof that a term is below itself, whatever sizes and domains the two copies have.
    pub fn shape(&mut self, term: TermId) -> SubtypingId {
        if let Some(&known) = self.tables.shapes.get(&term) {
            return known;
        }
        let same = self.tables.subtypings.share(Subtyping::Same);
        let node = self.node(term);
        let step = match node {
            Node::Symbol(symbol) if self.kernel().symbol(symbol).is_constant_type() => {
                Subtyping::Size
            }
            Node::Lambda(_, body) => Subtyping::Lambda(deeper(|| self.shape(body))),
            Node::Apply(left, right) | Node::Product(left, right) => match deeper(|| {
                (self.shape(left), self.shape(right))
            }) {
                parts if parts == (same, same) => Subtyping::Same,
                (left, right) if matches!(node, Node::Apply(..)) => Subtyping::Apply(left, right),
                (left, right) => Subtyping::Product(left, right),
            },
            _ => Subtyping::Same,
        };
        let proof = self.tables.subtypings.share(step);
        self.tables.shapes.insert(term, proof);
        proof
    }
}
