//! One call, and why it lies on no infinite chain.

use serde::Serialize;
use sizecert_certs::{RuleId, StepId};

use super::notation::Notation;

#[derive(Serialize)]
pub(super) struct CallAccount {
    pub step: StepId,
    pub symbol: String,
    pub term: String,
    /// For each of the rule's typings: its symbol's sized type, if that has a size variable.
    pub types: Vec<String>,
    /// ψ, likewise.
    pub psi: Vec<String>,
    /// The rules that its arguments unify with, if the proof asks.
    pub reaches: Option<Vec<RuleId>>,
    pub comparisons: Vec<Inequality>,
    pub outcome: Outcome,
    /// The last three fields, in words.
    pub reason: String,
    /// The reason, less the comparisons that are made in a layer.
    pub rest: String,
}

/// The measure of a call against that of its left side, at one step.
#[derive(Serialize)]
pub(super) struct Inequality {
    pub decrease: usize,
    pub layer: Option<usize>,
    pub strict: bool,
    pub text: String,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Outcome {
    /// Its symbol is below the head.
    Precedence,
    /// No rule that it can reach leads back to it.
    Unification,
    Shrinks,
    /// It does not grow, and each cycle through it has a call that shrinks.
    NoGrowth,
    /// It is in an equation, and each cycle through it has only equations or a call that shrinks.
    Equation,
}

impl Inequality {
    pub fn in_words(&self) -> String {
        format!("{} (decrease {})", self.text, self.decrease)
    }
}

impl CallAccount {
    /// Until a step of the proof says more, the call is on no cycle.
    pub fn new(step: StepId, symbol: String, term: String) -> CallAccount {
        CallAccount {
            step,
            symbol,
            term,
            types: vec![],
            psi: vec![],
            reaches: None,
            comparisons: vec![],
            outcome: Outcome::Precedence,
            reason: "…".into(),
            rest: "…".into(),
        }
    }

    /// Call this once the call graph has been split.
    pub fn give_reason(&mut self, notation: &Notation, head: &str) {
        self.reason = self.in_words(notation, head, |_| true);
        self.rest = self.in_words(notation, head, |comparison| comparison.layer.is_none());
    }

    fn in_words(&self, notation: &Notation, head: &str, shows: fn(&&Inequality) -> bool) -> String {
        let reach = self.reaches.as_ref().map(|rules| match rules.is_empty() {
            true => "unifies with no rule".into(),
            false => format!("can reach {}", notation.rule_numbers(rules)),
        });
        let comparisons = self.comparisons.iter().filter(shows).map(Inequality::in_words);
        let end = match self.outcome {
            Outcome::Precedence => Some(format!("{} < {head} in the precedence", self.symbol)),
            Outcome::Unification => Some("so no cycle through it is left".into()),
            Outcome::NoGrowth => Some("and each cycle through it has a call that shrinks".into()),
            Outcome::Equation => Some("an equation is no step, so it need not shrink".into()),
            Outcome::Shrinks if self.comparisons.last().is_some_and(|last| last.strict) => None,
            Outcome::Shrinks => Some("… and it shrinks".into()),
        };
        // Each comes last if it is what removes the call.
        let (before, after) =
            if self.outcome == Outcome::Unification { (None, reach) } else { (reach, None) };
        notation.list(before.into_iter().chain(comparisons).chain(after).chain(end), "; ")
    }
}
