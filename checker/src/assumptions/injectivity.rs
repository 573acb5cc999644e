//! Looks for two applications of a symbol that have one normal form, though their arguments have not.

use rustc_hash::FxHashMap;
use sizecert_certs::{RuleId, SymbolId, TermId};
use sizecert_verifier::workbench::{Node, Theory};

use crate::rework::retype::patterns;
use crate::typing::Rewriter;

/// The two applications, and a rule that names their variables.
pub(crate) fn counterexample(
    rewriter: &mut Rewriter,
    symbol: SymbolId,
) -> Option<([TermId; 2], RuleId)> {
    let mut seen = FxHashMap::<TermId, (TermId, Vec<TermId>)>::default();
    for rule in rewriter.theory.symbol(symbol).rules.clone() {
        for application in applications(rewriter.theory, rule).unwrap_or_default() {
            let normal = rewriter.normalize(application, &[], &[])?.0;
            let arguments = rewriter.theory.terms.arguments(application).ok()?.into_iter();
            let arguments =
                arguments.map(|argument| Some(rewriter.normalize(argument, &[], &[])?.0));
            let arguments = arguments.collect::<Option<Vec<_>>>()?;
            let (first, its_arguments) =
                seen.entry(normal).or_insert((application, arguments.clone()));
            if *its_arguments != arguments {
                return Some(([*first, application], rule));
            }
        }
    }
    None
}

/// Well-typed applications to try: the left side, the right side if it is one too, and the left
/// side with each variable renamed. There are none if types might force the value of a variable.
fn applications(theory: &mut Theory, rule: RuleId) -> Option<Vec<TermId>> {
    let (left, right) = theory.saturate(rule).ok()?;
    let parts = patterns(&theory.terms, left);
    for &part in &parts {
        if let Some(symbol) = theory.terms.head(part).symbol() {
            let (domains, result) = theory.terms.telescope(theory.symbol(symbol).ty).ok()?;
            if domains.into_iter().chain([result]).any(|ty| theory.terms[ty].loose > 0) {
                return None;
            }
        }
    }
    let fresh = u64::from(theory.rule(rule).variables) + u64::from(theory.terms[left].arguments);
    let terms = &mut theory.terms;
    let mut found = vec![left];
    let is_alike =
        (terms[right].head, terms[right].arguments) == (terms[left].head, terms[left].arguments);
    found.extend(is_alike.then_some(right));
    let fresh = terms.variable(fresh).ok()?;
    for part in parts {
        if let Node::Variable(_) = terms[part].node {
            found.push(terms.replace(left, part, fresh).ok()?);
        }
    }
    Some(found)
}
