//! The equations of a left side that the typing of its right side uses, and where it does.

use std::collections::{BTreeMap, BTreeSet};

use serde::Serialize;
use sizecert_certs::{Premise, Reduction, Rewrite, RuleProof, Step, StepId, Subtyping};
use sizecert_verifier::workbench::{Equality, Left, Terms, Usage};

use super::notation::{Notation, Scope};

/// The most equations that are listed for one conversion.
const MOST_CITED: usize = 32;

#[derive(Serialize)]
pub(super) struct EquationUse {
    pub number: u32,
    /// `$n = s $m`.
    pub equation: String,
    /// The parts of the right side whose types it converts.
    pub converts: Vec<String>,
}

/// Equation `id` of a left side. With universes it has a type, or replaces anything small.
pub(super) fn text(notation: &Notation, scope: &Scope, walked: &Left, id: u32) -> String {
    let terms: &Terms = &walked.theory.terms;
    let show = |term| notation.term(terms, scope, term);
    match walked.typed_equations.get(id as usize) {
        Some(&Equality { right, usage: Usage::Irrelevant, .. }) => {
            format!("any term of a type at level 0 may become {}", show(right))
        }
        Some(&Equality { left, right, ty, .. }) => {
            format!("{} = {} : {}", show(left), show(right), show(ty))
        }
        None => {
            let (left, right) = walked.equations.list[id as usize];
            format!("{} = {}", show(left), show(right))
        }
    }
}

/// For each subtyping of a certificate, the equations that it and its premises cite.
pub(super) struct Citations {
    cited: Vec<BTreeSet<u32>>,
    pub is_cut: bool,
}

pub(super) fn cited(reduction: &Reduction) -> Option<u32> {
    match reduction.by {
        Rewrite::Equation(equation) => Some(equation),
        Rewrite::Beta | Rewrite::Rule(_) => None,
    }
}

impl Citations {
    pub fn new(subtypings: &[Subtyping]) -> Citations {
        let mut citations = Citations { cited: vec![], is_cut: false };
        for subtyping in subtypings {
            let (own, premises) = match *subtyping {
                Subtyping::Same | Subtyping::Size => (None, vec![]),
                Subtyping::Lambda(body) => (None, vec![body]),
                Subtyping::Apply(a, b) | Subtyping::Product(a, b) => (None, vec![a, b]),
                Subtyping::Reduce(_, ref reduction, rest) => (cited(reduction), vec![rest]),
            };
            let inherited = premises.iter().filter_map(|&id| citations.cited.get(id as usize));
            let all: BTreeSet<u32> = inherited.flatten().copied().chain(own).collect();
            citations.is_cut |= all.len() > MOST_CITED;
            citations.cited.push(all.into_iter().take(MOST_CITED).collect());
        }
        citations
    }

    /// For each equation that a rule cites, the steps whose types it converts.
    pub fn of_rule(&self, proof: &RuleProof) -> BTreeMap<u32, BTreeSet<StepId>> {
        let last = proof.steps.len() as StepId - 1;
        let mut premises = vec![Premise { step: last, subtyping: proof.result }];
        let mut uses = BTreeMap::<u32, BTreeSet<StepId>>::new();
        for step in &proof.steps {
            match step {
                Step::Symbol { arguments, .. } => premises.extend(arguments),
                Step::Apply { argument, .. } => premises.push(*argument),
                Step::Reduce { premise, reduction } => {
                    if let Some(equation) = cited(reduction) {
                        uses.entry(equation).or_default().insert(*premise);
                    }
                }
                _ => {}
            }
        }
        for Premise { step, subtyping } in premises {
            for &equation in &self.cited[subtyping as usize] {
                uses.entry(equation).or_default().insert(step);
            }
        }
        uses
    }
}
