//! Each rule: the sizes of its left side, the type of its right side, and its calls.

use serde::Serialize;
use sizecert_certs::{Certificate, RuleId, Size, StepId, SymbolId, TermId, Termination};
use sizecert_verifier::workbench::{
    Judgement, Obligations, Occurrence, Result, SizedTheory, Use, sized,
};

use super::forest::Forest;
use super::notation::{Notation, Scope};
use super::sizes::{Letters, SizeWriter};

#[derive(Serialize)]
pub(super) struct RuleAccount {
    pub head: String,
    /// One for each layer that lists the head, or one with no sizes.
    pub typings: Vec<Typing>,
    /// In the order of their steps.
    pub calls: Vec<CallAccount>,
    #[serde(skip)]
    pub letters: Letters,
}

#[derive(Serialize)]
pub(super) struct Typing {
    pub layer: Option<usize>,
    /// `$x : nat^δ`, for each computable occurrence.
    pub variables: Vec<String>,
    /// `a = δ+1`.
    pub phi: String,
    pub right_type: String,
    pub result_type: String,
}

#[derive(Serialize)]
pub(super) struct CallAccount {
    pub step: StepId,
    pub symbol: String,
    pub term: String,
    /// ψ, for each of the rule's typings.
    pub psi: Vec<String>,
    /// The rules that its arguments unify with, if the proof asks.
    pub reaches: Option<Vec<RuleId>>,
    pub comparisons: Vec<Inequality>,
    pub outcome: Outcome,
    /// The last three fields, in words.
    pub reason: String,
}

/// The measure of a call against that of its left side, at one step.
#[derive(Serialize)]
pub(super) struct Inequality {
    pub decrease: usize,
    pub strict: bool,
    pub text: String,
}

/// Why a call lies on no infinite chain.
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
}

impl RuleAccount {
    /// Call this once the call graph has been split.
    pub fn give_reasons(&mut self, notation: &Notation) {
        for call in &mut self.calls {
            call.reason = if notation.has_room() {
                call.in_words(notation, &self.head)
            } else {
                "…".into()
            };
        }
    }
}

impl CallAccount {
    fn in_words(&self, notation: &Notation, head: &str) -> String {
        let reach = self.reaches.as_ref().map(|rules| match rules.is_empty() {
            true => "unifies with no rule".into(),
            false => format!("can reach {}", notation.rule_numbers(rules)),
        });
        let comparisons =
            self.comparisons.iter().map(|c| format!("{} (decrease {})", c.text, c.decrease));
        let end = match self.outcome {
            Outcome::Precedence => Some(format!("{} < {head} in the precedence", self.symbol)),
            Outcome::Unification => Some("so no cycle through it is left".into()),
            Outcome::NoGrowth => Some("and each cycle through it has a call that shrinks".into()),
            Outcome::Shrinks if self.comparisons.last().is_some_and(|last| last.strict) => None,
            Outcome::Shrinks => Some("… and it shrinks".into()),
        };
        // Each comes last if it is what removes the call.
        let (before, after) =
            if self.outcome == Outcome::Unification { (None, reach) } else { (reach, None) };
        notation.list(before.into_iter().chain(comparisons).chain(after).chain(end), "; ")
    }
}

/// Replays every rule. Gives the obligations of all, and accounts of as many as there is room for.
pub(super) fn replay(
    kernel: &mut SizedTheory,
    notation: &Notation,
    certificate: &Certificate,
    proof: &Termination,
    forest: &mut Forest,
) -> Result<(Vec<RuleAccount>, Vec<Obligations>)> {
    let mut layers_of = vec![vec![]; kernel.symbols.len()];
    for (id, layer) in proof.layers.iter().enumerate() {
        layer.symbols.iter().for_each(|sized| layers_of[sized.symbol as usize].push(id));
    }
    let (obligations, _) = kernel.check_rules(certificate, proof)?;
    let mut accounts = vec![];
    for (rule, rule_proof) in notation.fitting((0..).zip(&proof.rules)) {
        let info = kernel.rule(rule);
        let given = kernel.terms[info.left].arguments as usize;
        let variables = notation.variables(&[rule], rule_proof.arguments.len() - given);
        let mut checked =
            kernel.check_rule(rule, rule_proof, &proof.accesses, &certificate.subtypings)?;
        forest.add_rule(&mut checked, (rule, variables.clone()), rule_proof, &proof.accesses)?;
        let reader = Reader {
            judgements: checked.derivation.judgements,
            occurrences: checked.derivation.setting.left.occurrences,
            result: checked.result,
            kernel,
            obligations: &obligations[rule as usize],
            notation,
            rule,
            variables,
        };
        accounts.push(reader.account(proof, &layers_of[info.head as usize], forest)?);
    }
    Ok((accounts, obligations))
}

/// A rule that has been replayed.
struct Reader<'a> {
    kernel: &'a SizedTheory,
    judgements: Vec<Judgement>,
    occurrences: Vec<Occurrence>,
    obligations: &'a Obligations,
    notation: &'a Notation<'a>,
    rule: RuleId,
    /// The type that the right side must have.
    result: TermId,
    variables: Vec<String>,
}

impl Reader<'_> {
    fn account(
        &self,
        proof: &Termination,
        layers: &[usize],
        forest: &mut Forest,
    ) -> Result<RuleAccount> {
        let (kernel, notation) = (self.kernel, self.notation);
        let (head, obligations) = (kernel.rules[self.rule as usize].head, self.obligations);
        let is_call = |used: &&Use| !kernel.symbol(used.instance.symbol).rules.is_empty();
        let uses = obligations.uses.iter().filter(is_call);
        let mut calls: Vec<_> =
            notation.fitting(uses.clone()).map(|used| self.call(used)).collect();
        let (letters, mut typings) = (Letters::of_rule(), vec![]);
        for &id in notation.fitting(layers) {
            let layer = &proof.layers[id];
            let values = kernel.under(layer).evaluate(self.rule, obligations)?;
            let writer = SizeWriter { notation, letters: &letters, dimension: layer.dimension };
            let instance = |symbol: SymbolId, cells: &[Size]| match sized(layer, symbol) {
                Some(sized) => writer.instance(sized, cells),
                None => notation.keep(String::new()),
            };
            let annotation = |slot| writer.annotation(&values, slot);
            let typing =
                self.typing(Scope { annotation: &annotation, ..Scope::new(&self.variables) });
            typings.push(Typing { layer: Some(id), phi: instance(head, &values), ..typing });
            for (call, used) in notation.fitting(calls.iter_mut().zip(uses.clone())) {
                let base = used.instance.base as usize * layer.dimension as usize;
                call.psi.push(instance(used.instance.symbol, &values[base..]));
            }
            forest.add_sizes(notation, self.rule, id, (0..obligations.slots).map(annotation));
        }
        if typings.is_empty() {
            typings.push(self.typing(Scope::new(&self.variables)));
        }
        Ok(RuleAccount { head: notation.symbol(head), typings, calls, letters })
    }

    fn typing(&self, scope: Scope) -> Typing {
        let Reader { kernel, occurrences, judgements, .. } = self;
        let show = |ty| self.notation.term(&kernel.terms, scope, ty);
        let computable = occurrences.iter().filter(|occurrence| occurrence.computable);
        let variables = self.notation.fitting(computable).map(|occurrence| {
            let name = self.notation.keep(self.variables[occurrence.variable as usize].clone());
            format!("{name} : {}", show(occurrence.ty))
        });
        Typing {
            layer: None,
            variables: variables.collect(),
            phi: String::new(),
            right_type: show(judgements[judgements.len() - 1].ty),
            result_type: show(self.result),
        }
    }

    fn call(&self, used: &Use) -> CallAccount {
        let terms = &self.kernel.terms;
        let depth = terms[self.judgements[used.step as usize].context].arguments;
        self.notation.spend(64);
        CallAccount {
            step: used.step,
            symbol: self.notation.symbol(used.instance.symbol),
            term: self.notation.term(
                terms,
                Scope { depth, ..Scope::new(&self.variables) },
                used.term,
            ),
            psi: vec![],
            reaches: None,
            comparisons: vec![],
            outcome: Outcome::Precedence,
            reason: String::new(),
        }
    }
}
