//! Looks for a term with two normal forms at a critical pair.

use sizecert_certs::{Reduction, Rewrite, TermId};
use sizecert_verifier::workbench::{CriticalPair, Node};

use crate::typing::Rewriter;

/// The term, and its normal forms by the outer and by the inner rule. The pair may be of the rules
/// with their copies renamed apart, so its instance with one variable for all is tried too.
pub(super) fn two_normal_forms(
    rewriter: &mut Rewriter,
    pair: &CriticalPair,
) -> Option<[TermId; 3]> {
    let terms = &mut rewriter.theory.terms;
    let one = terms.variable(0).ok()?;
    let merged = terms.map(pair.peak, |terms, term, _| {
        Ok(matches!(terms[term].node, Node::Variable(_)).then_some(one))
    });
    [pair.peak, merged.ok()?].into_iter().find_map(|peak| {
        let mut normal_form = |rule, path| {
            let reduct = rewriter.theory.reduce(peak, &Reduction { path, by: Rewrite::Rule(rule) });
            Some(rewriter.normalize(reduct.ok()?, &[], &[])?.0)
        };
        let outer = normal_form(pair.outer, vec![])?;
        let inner = normal_form(pair.inner, pair.path.clone())?;
        (outer != inner).then_some([peak, outer, inner])
    })
}
