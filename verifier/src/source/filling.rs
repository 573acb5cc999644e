//! Whether a certificate's terms are the source's, with their holes filled.

use crate::kernel::prelude::*;

/// The certificate's variable for each of the source's. This is one to one.
pub(super) type Renaming = HashMap<u32, u32>;

/// Each pair is a written term and a proved one. One renaming of variables must do for all.
pub(super) fn fills(terms: &Terms, mut pending: Vec<(TermId, TermId)>) -> Found<Renaming> {
    let (mut renaming, mut back, mut seen) =
        (Renaming::default(), Renaming::default(), HashSet::default());
    while let Some((written, proved)) = pending.pop() {
        terms.budget.spend(8)?;
        let same = written == proved && !terms[written].has_variable;
        if same || !seen.insert((written, proved)) {
            continue;
        }
        match (terms[written].node, terms[proved].node) {
            (Node::Hole, _) => {}
            (Node::Variable(x), Node::Variable(y))
                if *renaming.entry(x).or_insert(y) == y && *back.entry(y).or_insert(x) == x => {}
            (Node::Apply(a, b), Node::Apply(c, d))
            | (Node::Lambda(a, b), Node::Lambda(c, d))
            | (Node::Product(a, b), Node::Product(c, d)) => pending.extend([(a, c), (b, d)]),
            _ => return Ok(None),
        }
    }
    Ok(Some(renaming))
}
