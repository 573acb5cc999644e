//! What a certificate proves, in a sentence.

use sizecert_certs::{Certificate, Firing, Matching, Proof};

/// `evaluates` tells whether a loop ends inside the test of a condition.
pub(super) fn in_words(certificate: &Certificate, evaluates: bool) -> String {
    let Certificate { statement, proof, .. } = certificate;
    let equations = statement.rules.iter().filter(|rule| rule.firing == Firing::Equation).count();
    let mut relation = match statement.rules.len() - equations {
        0 => "beta".into(),
        1 => "beta and the rule below".into(),
        many => format!("beta and the {many} rules below"),
    };
    if equations > 0 {
        relation += ", modulo the equations";
    }
    if statement.matching != Matching::Plain {
        relation += ", with higher-order matching";
    }
    if proof.as_loop().is_some() {
        return match evaluates {
            true => format!("A well-typed term evaluates conditions for ever under {relation}."),
            false => format!("A well-typed term rewrites for ever under {relation}."),
        };
    }
    let has_universes = matches!(proof, Proof::Extended(it) if it.extensions.universes.is_some());
    let term = if has_universes { "λΠ term" } else { "term" };
    let is_conditional = |firing| matches!(firing, Firing::Conditional(_));
    let tests = match statement.rules.iter().any(|rule| is_conditional(rule.firing)) {
        true => ", and starts no endless evaluation of conditions",
        false => "",
    };
    format!("Every well-typed {term} is strongly normalizing under {relation}{tests}.")
}
