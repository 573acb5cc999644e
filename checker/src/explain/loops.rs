//! A loop, step by step.

use std::collections::BTreeSet;

use serde::Serialize;
use sizecert_certs::{Certificate, Loop, Rewrite, RuleId};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Result, Theory, check_loop};

use super::forest::Forest;
use super::notation::{Notation, count, rewrite};

#[derive(Serialize)]
pub(super) struct Trace {
    /// `$x : nat`, for each free variable.
    pub variables: Vec<String>,
    pub start: String,
    pub steps: Vec<TraceStep>,
    /// How many steps there are after those listed.
    pub omitted: usize,
    /// The subterm of the last term that is an instance of the first.
    pub instance: String,
    /// `$x := s $x`, for each variable that it changes.
    pub substitution: Vec<String>,
    pub conclusion: String,
    #[serde(skip)]
    arrow: &'static str,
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
        let checked = check_loop(kernel, certificate)?;
        let (terms, mut derivation) = (checked.terms, checked.derivation);
        let rules = proof.reductions.iter().filter_map(|reduction| rule_of(reduction.by));
        let scope = &notation.scope_of_free(proof.variables.len(), BTreeSet::from_iter(rules));
        forest.add_loop((notation, scope), &mut derivation, proof, &terms)?;
        let (first, last) = (terms[0], terms[terms.len() - 1]);
        let occurrences = derivation.setting.variables;
        let instance = kernel.terms.descend(last, &proof.path)?.0;
        let bindings = kernel.matches(first, instance, false)?.ok_or(Fault::NotAnInstance)?;
        let show = |term| notation.term(&kernel.terms, scope, term);
        let within = &notation.around(&kernel.terms, scope, last, instance);
        let show_within = |term| notation.term(&kernel.terms, within, term);
        let name = |variable: u32| scope.variables[variable as usize].clone();
        let (start, instance) = (show(first), show_within(instance));
        let variables = (notation.fitting(&occurrences))
            .map(|free| format!("{} : {}", name(free.variable), show(free.ty)))
            .collect();
        let substitution: Vec<_> = (notation.fitting(&bindings))
            .map(|(&variable, &(value, _))| (name(variable), show_within(value)))
            .filter(|(variable, value)| variable != value)
            .map(|(variable, value)| format!("{variable} := {value}"))
            .collect();
        notation.refill(room);
        let mut steps = vec![];
        for (reduction, pair) in
            notation.fitting(proof.reductions.iter().zip(terms.windows(2)).take(most))
        {
            let redex = kernel.terms.descend(pair[0], &reduction.path)?.0;
            let redex = notation.part(&kernel.terms, scope, pair[0], redex);
            let rule = rule_of(reduction.by).map(|rule| notation.rule(rule));
            let result = show(pair[1]);
            steps.push(TraceStep { by: rewrite(reduction.by), rule, redex, result });
        }
        let omitted = proof.reductions.len() - steps.len();
        let conclusion = conclusion((!proof.path.is_empty()).then_some(&instance), &substitution);
        Ok(Trace {
            variables,
            start,
            steps,
            omitted,
            instance,
            substitution,
            conclusion,
            arrow: notation.arrow(),
        })
    }

    pub fn lines(&self) -> Vec<String> {
        let mut lines = vec![match self.variables.is_empty() {
            true => "A loop:".into(),
            false => format!("A loop, with {}:", self.variables.join(", ")),
        }];
        lines.push(format!("      {}", self.start));
        for TraceStep { by, rule, result, .. } in &self.steps {
            lines.push(format!("{:>5} {result}", self.arrow));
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

fn rule_of(by: Rewrite) -> Option<RuleId> {
    if let Rewrite::Rule(rule) = by { Some(rule) } else { None }
}

fn conclusion(instance: Option<&str>, substitution: &[String]) -> String {
    let what = match substitution.is_empty() {
        true => "the first term".into(),
        false => format!("the first term with {}", substitution.join(", ")),
    };
    let holds = instance.map(|instance| format!("holds {instance}, which ")).unwrap_or_default();
    format!("The last term {holds}is {what}, so the steps repeat for ever.")
}
