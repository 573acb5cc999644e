//! Variables that a right side only passes to symbols with no rules. They need not be computable.

use sizecert_certs::{Step, StepId, SymbolId};
use sizecert_verifier::workbench::Theory;

use super::Need;
use crate::typing::TypedRule;

/// The arguments that a variable is passed as, if it is used in no other way.
pub(super) fn places(
    theory: &Theory,
    rule: &TypedRule,
    need: &Need,
) -> Option<Vec<(SymbolId, u32)>> {
    let steps = &rule.proof.steps;
    let is_use = |step: StepId| match steps[step as usize] {
        Step::Variable(used) => need.occurrences.iter().any(|&(id, _)| id == used),
        _ => false,
    };
    let mut places = vec![];
    for step in steps {
        let others = match *step {
            Step::Symbol { symbol, ref arguments } => {
                let uses = (0..).zip(arguments).filter(|(_, argument)| is_use(argument.step));
                places.extend(uses.map(|(place, _)| (symbol, place)));
                vec![]
            }
            Step::Apply { function, argument } => vec![function, argument.step],
            Step::Lambda { body, .. } | Step::Product { body, .. } => vec![body],
            Step::Binder { ty: premise, .. } | Step::Reduce { premise, .. } => vec![premise],
            Step::Type | Step::Bound { .. } | Step::Variable(_) => vec![],
        };
        if others.into_iter().any(is_use) {
            return None;
        }
    }
    let is_ignored = |&(symbol, place): &(SymbolId, u32)| {
        let info = theory.symbol(symbol);
        info.rules.is_empty() && info.takes_type.get(place as usize) == Some(&false)
    };
    (!is_use(steps.len() as StepId - 1) && places.iter().all(is_ignored)).then_some(places)
}
