//! What sets a rule apart in a proof of format 2.

use sizecert_certs::{Access, Firing, RuleId, Step};
use sizecert_verifier::workbench::{Occurrence, Result, SizedTheory};

use super::notation::{Notation, Scope};
use super::subject::Subject;

/// The occurrences of a left side, as its walk finds them. The kernel lets opaque ones pass for
/// computable once it has seen where they stand.
pub(super) fn occurrences(
    kernel: &mut SizedTheory,
    subject: &Subject,
    rule: RuleId,
) -> Result<Vec<Occurrence>> {
    let checked = kernel.check_rule(rule, &subject.proof.rules[rule as usize], subject.shared())?;
    let mut occurrences = checked.derivation.setting.left.occurrences;
    let accesses = &subject.proof.accesses;
    let goals = checked.goals.iter().filter(|it| accesses[it.access as usize] == Access::Variable);
    for (occurrence, goal) in occurrences.iter_mut().zip(goals) {
        if subject.extensions.opaque && !goal.accessible {
            occurrence.computable = kernel.meaning().first_order.has_type(kernel, occurrence.ty)?;
        }
    }
    Ok(occurrences)
}

pub(super) fn of_rule(
    kernel: &mut SizedTheory,
    (notation, scope): (&Notation, &Scope),
    subject: &Subject,
    rule: RuleId,
    occurrences: &[Occurrence],
) -> Result<Vec<String>> {
    let info = kernel.rule(rule);
    let mut notes = vec![];
    match notation.origin(rule) {
        Some(origin) if origin == rule => {}
        Some(origin) => notes.push(format!("from rule {origin} of the statement")),
        None => notes.push("added by a reworking".into()),
    }
    if info.firing == Firing::Equation {
        notes.push("an equation: it keeps sizes, and its calls do not grow".into());
    }
    if info.pattern != info.left {
        notes.push(format!("counts as a rule of the code {}", notation.symbol(info.head)));
    }
    let lemmas = subject.extensions.universes.as_ref().map_or(&[][..], |it| &it.lemmas.rules);
    if let Ok(index) = lemmas.binary_search_by_key(&rule, |&(rule, _)| rule) {
        notes.push(format!("a lemma, by claim {}", lemmas[index].1));
        let (linear, copies) = kernel.linear_left(rule)?;
        if !copies.is_empty() {
            let linear = notation.term(&kernel.terms, scope, linear);
            notes.push(format!("checked as {linear}, with each copy for its right side"));
        }
    }
    let used = subject.proof.rules[rule as usize].steps.iter().filter_map(|step| match step {
        Step::Variable(occurrence) => occurrences.get(*occurrence as usize),
        _ => None,
    });
    let opaque = used.filter(|occurrence| !occurrence.computable);
    let opaque = opaque.map(|occurrence| scope.variables[occurrence.variable as usize].clone());
    let opaque = notation.list(opaque, ", ");
    if !opaque.is_empty() {
        notes.push(format!("not computable, and only passed to constants: {opaque}"));
    }
    Ok(notes)
}
