//! Each rule: the sizes of its left side, the type of its right side, and its calls.

use std::collections::HashSet;

use serde::Serialize;
use sizecert_certs::{Certificate, Layer, RuleId, RuleProof, Size, SymbolId, TermId, Termination};
use sizecert_verifier::workbench::{
    Instance, Judgement, Obligations, Occurrence, Result, Shared, SizedTheory, Slot, Use, sized,
};

use super::call::CallAccount;
use super::equations::{Citations, EquationUse};
use super::forest::Forest;
use super::notation::{Annotation, Notation, Scope};
use super::signature::Declaration;
use super::sizes::{Letters, SizeWriter};

#[derive(Serialize)]
pub(super) struct RuleAccount {
    pub head: String,
    /// The fresh variables that both sides are applied to, if the rule leaves out arguments.
    pub applied_to: Vec<String>,
    /// One for each layer that lists the head, or one with no sizes.
    pub typings: Vec<Typing>,
    pub equations: Vec<EquationUse>,
    /// In the order of their steps.
    pub calls: Vec<CallAccount>,
    #[serde(skip)]
    pub letters: Letters,
}

#[derive(Default, Serialize)]
pub(super) struct Typing {
    pub layer: Option<usize>,
    /// The head's sized type, if it has a size variable.
    pub head_type: String,
    /// `$x : nat^δ`, for each computable occurrence.
    pub variables: Vec<String>,
    /// `ε is the size of argument 2 of f`, for each size that is no variable's own.
    pub other_sizes: Vec<String>,
    /// `a = δ+1`.
    pub phi: String,
    pub right_type: String,
    pub result_type: String,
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
    let extensions = &Default::default();
    let obligations = kernel.check_rules(certificate, proof, extensions)?.obligations;
    let shared =
        Shared { accesses: &proof.accesses, subtypings: &certificate.subtypings, extensions };
    let citations = Citations::new(&certificate.subtypings);
    if citations.is_cut {
        notation.note_cut();
    }
    let mut accounts = vec![];
    for (rule, rule_proof) in notation.fitting((0..).zip(&proof.rules)) {
        let info = kernel.rule(rule);
        let obligations = &obligations[rule as usize];
        let missing = rule_proof.arguments.len() - kernel.terms[info.left].arguments as usize;
        let scope = notation.scope_with(&[rule], missing, typed_symbols(info.head, obligations));
        let mut checked = kernel.check_rule(rule, rule_proof, shared)?;
        let names = (notation, &scope);
        forest.add_rule(names, rule, &mut checked, rule_proof, &proof.accesses)?;
        let left = checked.derivation.setting.left;
        let reader = Reader {
            judgements: checked.derivation.judgements,
            occurrences: left.occurrences,
            equations: left.equations.list,
            result: checked.result,
            kernel,
            obligations,
            notation,
            rule,
            scope,
        };
        let equations = reader.equations(&citations, rule_proof);
        let account = reader.account(proof, &layers_of[info.head as usize], forest)?;
        accounts.push(RuleAccount { equations, ..account });
    }
    Ok((accounts, obligations))
}

/// The first few symbols whose types a rule's derivation shows, for the names of their binders.
fn typed_symbols(head: SymbolId, obligations: &Obligations) -> Vec<SymbolId> {
    const MOST: usize = 16;
    let patterns = obligations.patterns.iter().map(|(instance, _)| instance.symbol);
    let uses = obligations.uses.iter().map(|used| used.instance.symbol);
    let mut seen = HashSet::new();
    [head]
        .into_iter()
        .chain(patterns)
        .chain(uses)
        .filter(|&it| seen.insert(it))
        .take(MOST)
        .collect()
}

/// A rule that has been replayed.
struct Reader<'a> {
    kernel: &'a SizedTheory,
    judgements: Vec<Judgement>,
    occurrences: Vec<Occurrence>,
    equations: Vec<(TermId, TermId)>,
    obligations: &'a Obligations,
    notation: &'a Notation<'a>,
    rule: RuleId,
    /// The type that the right side must have.
    result: TermId,
    scope: Scope,
}

impl Reader<'_> {
    fn account(
        &self,
        proof: &Termination,
        layers: &[usize],
        forest: &mut Forest,
    ) -> Result<RuleAccount> {
        let Reader { kernel, notation, obligations, .. } = *self;
        let info = kernel.rule(self.rule);
        let is_call = |used: &&Use| !kernel.symbol(used.instance.symbol).rules.is_empty();
        let uses = obligations.uses.iter().filter(is_call);
        let mut calls: Vec<_> =
            notation.fitting(uses.clone()).map(|used| self.call(used)).collect();
        let letters = Letters::of_rule();
        let mut typings = vec![];
        for &id in notation.fitting(layers) {
            let layer = &proof.layers[id];
            let values = kernel.under(layer).evaluate(self.rule, obligations)?;
            let writer = SizeWriter { notation, letters: &letters, dimension: layer.dimension };
            let annotation = |slot| writer.annotation(&values, slot);
            let typing = self.typing(&annotation);
            let head = Instance { symbol: info.head, base: 0 };
            let (head_type, phi) = self.instance(writer, layer, head, &values)?;
            for (call, used) in notation.fitting(calls.iter_mut().zip(uses.clone())) {
                let (ty, psi) = self.instance(writer, layer, used.instance, &values)?;
                call.types.push(ty);
                call.psi.push(psi);
            }
            let other_sizes = self.other_sizes(writer, &values);
            typings.push(Typing { layer: Some(id), head_type, phi, other_sizes, ..typing });
            forest.add_sizes(notation, self.rule, id, (0..obligations.slots).map(annotation));
        }
        if typings.is_empty() {
            typings.push(self.typing(&|_| String::new()));
        }
        let head = notation.symbol(info.head);
        let applied_to = self.scope.variables[info.variables as usize..].to_vec();
        Ok(RuleAccount { head, applied_to, typings, equations: vec![], calls, letters })
    }

    /// The sized type of an instance's symbol, and the values of its size variables, if it has any.
    fn instance(
        &self,
        writer: SizeWriter,
        layer: &Layer,
        Instance { symbol, base }: Instance,
        values: &[Size],
    ) -> Result<(String, String)> {
        let Some(sized) = sized(layer, symbol) else {
            return Ok((self.notation.keep(String::new()), String::new()));
        };
        let values = writer.instance(sized, &values[base as usize * layer.dimension as usize..]);
        if values.is_empty() {
            return Ok(Default::default());
        }
        Ok((Declaration::sized(self.kernel, self.notation, layer.dimension, sized)?.ty, values))
    }

    /// Says what each letter stands for that names a place in the type of the head or of a pattern.
    fn other_sizes(&self, writer: SizeWriter, values: &[Size]) -> Vec<String> {
        let head = Instance { symbol: self.kernel.rule(self.rule).head, base: 0 };
        let patterns = self.obligations.patterns.iter().map(|&(instance, _)| instance);
        let mut texts = vec![];
        for Instance { symbol, base } in self.notation.fitting([head].into_iter().chain(patterns)) {
            for (slot, info) in (base as Slot..).zip(self.kernel.slots(symbol)) {
                let (Some(argument), Some(letter)) = (info.argument, writer.unknown(values, slot))
                else {
                    continue;
                };
                let what = match info.direct {
                    true => "the size of".into(),
                    false => format!("a size of {} in the type of", self.notation.symbol(info.of)),
                };
                let (argument, name) = (argument + 1, self.notation.symbol(symbol));
                let text = format!("{letter} is {what} argument {argument} of {name}");
                texts.push(self.notation.keep(text));
            }
        }
        texts
    }

    fn typing(&self, annotation: Annotation) -> Typing {
        let Reader { kernel, occurrences, scope, notation, .. } = self;
        let show = |ty| notation.sized_term(&kernel.terms, scope, annotation, ty);
        let computable = occurrences.iter().filter(|occurrence| occurrence.computable);
        let variables = notation.fitting(computable).map(|occurrence| {
            let name = notation.keep(scope.variables[occurrence.variable as usize].clone());
            format!("{name} : {}", show(occurrence.ty))
        });
        Typing {
            variables: variables.collect(),
            right_type: show(self.conclusion().ty),
            result_type: show(self.result),
            ..Typing::default()
        }
    }

    fn conclusion(&self) -> Judgement {
        self.judgements[self.judgements.len() - 1]
    }

    /// A term that stands in the right side.
    fn part(&self, term: TermId) -> String {
        self.notation.part(&self.kernel.terms, &self.scope, self.conclusion().term, term)
    }

    fn equations(&self, citations: &Citations, proof: &RuleProof) -> Vec<EquationUse> {
        let notation = self.notation;
        let show = |term| notation.term(&self.kernel.terms, &self.scope, term);
        let mut uses = vec![];
        for (number, steps) in notation.fitting(citations.of_rule(proof)) {
            let (left, right) = self.equations[number as usize];
            let mut seen = HashSet::new();
            let terms = steps.iter().map(|&step| self.judgements[step as usize].term);
            let terms = notation.fitting(terms.filter(|&term| seen.insert(term)));
            uses.push(EquationUse {
                number,
                equation: format!("{} = {}", show(left), show(right)),
                converts: terms.map(|term| self.part(term)).collect(),
            });
        }
        uses
    }

    fn call(&self, used: &Use) -> CallAccount {
        self.notation.spend(64);
        let symbol = self.notation.symbol(used.instance.symbol);
        CallAccount::new(used.step, symbol, self.part(used.term))
    }
}
