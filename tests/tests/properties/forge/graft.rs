//! Right derivations for a system that may loop. They are made for a harmless system with more
//! symbols, and then two symbols are made one.

use sizecert::{Answer, Goal};
use sizecert_certs::{
    self as certs, Assumption, Certificate, Proof, Reworking, Step, SymbolId, Termination,
};

use crate::plain::{System, Term};
use crate::{answer, short};

pub fn termination(certificate: &mut Certificate) -> &mut Termination {
    match &mut certificate.proof {
        Proof::Terminates(proof) => proof,
        Proof::Extended(extended) => &mut extended.termination,
        _ => panic!("it proves a loop"),
    }
}

/// Puts `new` for `old` in the statement and in every derivation. `old` stays declared.
pub fn merge(certificate: &mut Certificate, old: SymbolId, new: SymbolId) {
    let reworkings: &mut [Reworking] = match &mut certificate.proof {
        Proof::Extended(extended) => &mut extended.reworkings,
        _ => &mut [],
    };
    let reworked = reworkings.iter_mut().flat_map(|one| &mut one.statement.terms);
    for term in certificate.statement.terms.iter_mut().chain(reworked) {
        if *term == certs::Term::Symbol(old) {
            *term = certs::Term::Symbol(new);
        }
    }
    let rename = |step: &mut Step| match step {
        Step::Symbol { symbol, .. } if *symbol == old => *symbol = new,
        _ => {}
    };
    let retypings = reworkings.iter_mut().flat_map(|one| &mut one.retypings);
    retypings.flat_map(|retyping| &mut retyping.sorted).for_each(rename);
    certificate.signature.iter_mut().flatten().for_each(rename);
    termination(certificate).rules.iter_mut().flat_map(|rule| &mut rule.steps).for_each(rename);
}

/// A certificate for `system` that lacks only sizes, and perhaps confluence. The checker is given
/// the system with recursive calls sent to twins, which have the same types and no rules.
pub fn derivations(system: &System, changed: usize) -> Option<Certificate> {
    let count = system.names.len();
    // Where types depend on a function, only its changed rule can do without it.
    [0..system.rules.len(), changed..changed + 1].into_iter().find_map(|rules| {
        let (mut harmless, mut twins) = (system.clone(), vec![]);
        for [left, right] in &mut harmless.rules[rules] {
            let Term::Symbol(head) = *left.head() else { return None };
            *right = right.map(0, &mut |leaf, _| match *leaf {
                Term::Symbol(symbol) if symbol >= head && system.is_defined(leaf) => {
                    twins.extend((!twins.contains(&symbol)).then_some(symbol));
                    Some(Term::Symbol(count + twins.iter().position(|&twin| twin == symbol)?))
                }
                _ => None,
            });
        }
        harmless.names.extend(twins.iter().map(|&twin| format!("{} twin", system.names[twin])));
        harmless.types.extend(twins.iter().map(|&twin| system.types[twin].clone()));
        let text = harmless.to_string();
        let found = answer(&text, Goal::Termination, short(), &[Assumption::Confluence]);
        let Ok(Answer::Yes(proved)) = found else { return None };
        // The twins have to be the last symbols, which a reworking would add to.
        let mut certificate =
            Some(proved.certificate).filter(|one| one.proof.reworkings().is_empty())?;
        for (twin, &symbol) in (count as SymbolId..).zip(&twins) {
            merge(&mut certificate, twin, symbol as SymbolId);
        }
        certificate.assumptions.clear();
        certificate.statement.symbols.truncate(count);
        certificate.signature.truncate(count);
        termination(&mut certificate).roles.truncate(count);
        Some(certificate)
    })
}
