//! A loop, step by step.

use serde::Serialize;
use sizecert_certs::{Certificate, Loop, Rewrite, Side, TermId};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Result, Theory, check_loop};

use super::forest::Forest;
use super::notation::{Notation, Scope, count, rewrite};

#[derive(Serialize)]
pub(super) struct Trace {
    /// `$v0 : nat`, for each free variable.
    pub variables: Vec<String>,
    pub start: String,
    pub steps: Vec<TraceStep>,
    /// How many steps there are after those listed.
    pub omitted: usize,
    /// The subterm of the last term that is an instance of the first.
    pub instance: String,
    /// `$v0 := s $v0`, for each variable that it changes.
    pub substitution: Vec<String>,
    pub conclusion: String,
}

#[derive(Serialize)]
pub(super) struct TraceStep {
    /// `beta`, or `rule 2`.
    pub by: String,
    pub rule: Option<String>,
    pub redex: String,
    pub result: String,
}

impl Trace {
    /// Lists at most `most` steps.
    pub fn new(
        kernel: &mut Theory,
        notation: &Notation,
        certificate: &Certificate,
        proof: &Loop,
        most: usize,
        forest: &mut Forest,
    ) -> Result<Trace> {
        let room = notation.room();
        let checked = check_loop(kernel, certificate, proof)?;
        let (terms, mut derivation) = (checked.terms, checked.derivation);
        forest.add_loop(&mut derivation, proof, &terms)?;
        let (first, last) = (terms[0], terms[terms.len() - 1]);
        let occurrences = derivation.setting.variables;
        let instance = kernel.terms.descend(last, &proof.path)?.0;
        let bindings = kernel.matches(first, instance, false)?.ok_or(Fault::NotAnInstance)?;
        let show =
            |depth, term| notation.term(&kernel.terms, Scope { depth, ..Scope::new(&[]) }, term);
        let subterm = |term: TermId, path: &[Side]| -> Result<(u32, TermId)> {
            let (found, above) = kernel.terms.descend(term, path)?;
            let entered = above.iter().filter(|(_, side)| *side == Side::Right);
            Ok((entered.map(|&(parent, _)| kernel.terms[parent].node.binds()).sum(), found))
        };
        let depth = subterm(last, &proof.path)?.0;
        let (start, instance) = (show(0, first), show(depth, instance));
        let variables = (notation.fitting(&occurrences))
            .map(|free| format!("$v{} : {}", free.variable, show(0, free.ty)))
            .collect();
        let substitution: Vec<_> = (notation.fitting(&bindings))
            .map(|(variable, &(value, _))| (format!("$v{variable}"), show(depth, value)))
            .filter(|(variable, value)| variable != value)
            .map(|(variable, value)| format!("{variable} := {value}"))
            .collect();
        notation.refill(room);
        let mut steps = vec![];
        for (reduction, pair) in
            notation.fitting(proof.reductions.iter().zip(terms.windows(2)).take(most))
        {
            let (depth, redex) = subterm(pair[0], &reduction.path)?;
            let rule = match reduction.by {
                Rewrite::Rule(rule) => {
                    Some(notation.rule(kernel, rule, &notation.variables(&[rule], 0)))
                }
                _ => None,
            };
            let (redex, result) = (show(depth, redex), show(0, pair[1]));
            steps.push(TraceStep { by: rewrite(reduction.by), rule, redex, result });
        }
        let omitted = proof.reductions.len() - steps.len();
        let conclusion = conclusion((!proof.path.is_empty()).then_some(&instance), &substitution);
        Ok(Trace { variables, start, steps, omitted, instance, substitution, conclusion })
    }

    pub fn lines(&self) -> Vec<String> {
        let mut lines = vec![match self.variables.is_empty() {
            true => "A loop:".into(),
            false => format!("A loop, with {}:", self.variables.join(", ")),
        }];
        lines.push(format!("      {}", self.start));
        for TraceStep { by, rule, result, .. } in &self.steps {
            lines.push(format!("  --> {result}"));
            let rule = rule.as_ref().map(|rule| format!(": {rule}")).unwrap_or_default();
            lines.push(format!("          by {by}{rule}"));
        }
        if self.omitted > 0 {
            lines.push(format!("  … and {}", count(self.omitted, "more step")));
        }
        lines.push(self.conclusion.clone());
        lines
    }
}

fn conclusion(instance: Option<&str>, substitution: &[String]) -> String {
    let what = match substitution.is_empty() {
        true => "the first term".into(),
        false => format!("the first term with {}", substitution.join(", ")),
    };
    let holds = instance.map(|instance| format!("holds {instance}, which ")).unwrap_or_default();
    format!("The last term {holds}is {what}, so the steps repeat for ever.")
}
