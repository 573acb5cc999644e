//! A loop, step by step.

use std::collections::BTreeSet;

use serde::Serialize;
use sizecert_certs::{Certificate, Firing, Move, Rewrite, RuleId, Side, TermId};
use sizecert_verifier::Fault;
use sizecert_verifier::workbench::{Evaluation, Result, Theory, check_loop};

use super::forest::Forest;
use super::notation::{Notation, Scope, count, rewrite};

/// Tests that are nested deeper are indented no further.
const MOST_INDENTED: usize = 8;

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
    pub kind: Kind,
    /// `beta`, `rule 2`, or `condition 1 of rule 2`.
    pub by: String,
    pub rule: Option<String>,
    pub redex: String,
    pub result: String,
    /// How many terms wait for the result to pass a test.
    pub depth: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Kind {
    Rewrite,
    /// By commutativity or associativity, which is no step.
    Equation,
    /// Goes on with the test of a condition.
    Test,
}

impl Trace {
    /// Lists at most `most` steps.
    pub fn new(
        kernel: &mut Theory,
        notation: &Notation,
        certificate: &Certificate,
        most: usize,
        forest: &mut Forest,
    ) -> Result<Trace> {
        let room = notation.room();
        let (proof, later) = certificate.proof.as_loop().ok_or(Fault::Unsupported)?;
        let moves = proof.reductions.iter().cloned().map(Move::Reduce);
        let moves: Vec<_> = moves.chain(later.iter().cloned()).collect();
        let checked = check_loop(kernel, certificate)?;
        let mut derivation = checked.derivation;
        let (mut terms, mut evaluation) = (vec![checked.start], Evaluation::new(checked.start));
        for step in &moves {
            evaluation.take(derivation.setting.theory, step)?;
            terms.push(evaluation.term);
        }
        let rules = BTreeSet::from_iter(moves.iter().filter_map(rule_of));
        let scope = &notation.scope_of_free(proof.variables.len(), rules);
        let paths = moves.iter().map(path_of).chain([&proof.path[..]]);
        forest.add_loop(
            (notation, scope),
            &mut derivation,
            proof,
            terms.iter().copied().zip(paths),
        )?;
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
        let steps = replay(kernel, notation, scope, first, &moves[..most.min(moves.len())])?;
        let held = (!proof.path.is_empty()).then_some(&*instance);
        Ok(Trace {
            conclusion: conclusion(held, &substitution, &evaluation),
            omitted: moves.len() - steps.len(),
            arrow: notation.arrow(),
            variables,
            start,
            steps,
            instance,
            substitution,
        })
    }

    pub fn lines(&self) -> Vec<String> {
        let mut lines = vec![match self.variables.is_empty() {
            true => "A loop:".into(),
            false => format!("A loop, with {}:", self.variables.join(", ")),
        }];
        lines.push(format!("      {}", self.start));
        for TraceStep { kind, by, rule, result, depth, .. } in &self.steps {
            let indent = "  | ".repeat(MOST_INDENTED.min(*depth));
            let (mark, word) = match kind {
                Kind::Rewrite => (self.arrow, "by"),
                Kind::Equation => ("=", "by"),
                Kind::Test => ("test", "for"),
            };
            lines.push(format!("{indent}{mark:>5} {result}"));
            let rule = rule.as_ref().map(|rule| format!(": {rule}")).unwrap_or_default();
            lines.push(format!("{indent}          {word} {by}{rule}"));
        }
        if self.omitted > 0 {
            lines.push(format!("  … and {}", count(self.omitted, "more step")));
        }
        lines.push(self.conclusion.clone());
        lines
    }
}

fn replay(
    kernel: &mut Theory,
    notation: &Notation,
    scope: &Scope,
    first: TermId,
    moves: &[Move],
) -> Result<Vec<TraceStep>> {
    let mut evaluation = Evaluation::new(first);
    // Each rule that waits, with the number of the condition that is being tested.
    let mut waiting: Vec<(RuleId, usize)> = vec![];
    let mut steps = vec![];
    for step in notation.fitting(moves) {
        let before = evaluation.term;
        evaluation.take(kernel, step)?;
        let left = if *step == Move::Leave { waiting.pop() } else { None };
        let rule = rule_of(step).or(left.map(|(rule, _)| rule));
        let (kind, by) = match (rule, left) {
            (None, _) => (Kind::Rewrite, rewrite(Rewrite::Beta)),
            (Some(rule), _) if evaluation.depth() > waiting.len() => {
                let condition = left.map_or(1, |(_, condition)| condition + 1);
                waiting.push((rule, condition));
                (Kind::Test, format!("condition {condition} of rule {rule}"))
            }
            (Some(rule), Some(_)) => (Kind::Rewrite, format!("rule {rule}, whose conditions hold")),
            (Some(rule), None) => {
                let is_equation = kernel.rule(rule).firing == Firing::Equation;
                (
                    if is_equation { Kind::Equation } else { Kind::Rewrite },
                    rewrite(Rewrite::Rule(rule)),
                )
            }
        };
        let redex = kernel.terms.descend(before, path_of(step))?.0;
        steps.push(TraceStep {
            kind,
            by,
            rule: rule.map(|rule| notation.rule(rule)),
            redex: notation.part(&kernel.terms, scope, before, redex),
            result: notation.term(&kernel.terms, scope, evaluation.term),
            depth: evaluation.depth(),
        });
    }
    Ok(steps)
}

fn rule_of(step: &Move) -> Option<RuleId> {
    match step {
        Move::Enter { rule, .. } => Some(*rule),
        Move::Reduce(reduction) => match reduction.by {
            Rewrite::Rule(rule) => Some(rule),
            Rewrite::Beta | Rewrite::Equation(_) => None,
        },
        _ => None,
    }
}

/// To leave a test, all of it is matched.
fn path_of(step: &Move) -> &[Side] {
    match step {
        Move::Enter { path, .. } => path,
        Move::Reduce(reduction) => &reduction.path,
        _ => &[],
    }
}

fn conclusion(instance: Option<&str>, substitution: &[String], evaluation: &Evaluation) -> String {
    let what = match substitution.is_empty() {
        true => "the first term".into(),
        false => format!("the first term with {}", substitution.join(", ")),
    };
    let holds = instance.map(|instance| format!("holds {instance}, which ")).unwrap_or_default();
    let end = if evaluation.depth() > 0 { "tests nest" } else { "steps repeat" };
    let free = match evaluation.used_free_variables {
        true => " A variable that its rule does not bind has been given the redex as its value.",
        false => "",
    };
    format!("The last term {holds}is {what}, so the {end} for ever.{free}")
}
