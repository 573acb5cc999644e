//! Each rule: the sizes of its left side, the type of its right side, and its calls.

use std::collections::{BTreeSet, HashSet};

use serde::Serialize;
use sizecert_certs::{Firing, RuleId, Size, StepId, SymbolId, TermId};
use sizecert_verifier::workbench::{
    Instance, Judgement, Obligations, Occurrence, Result, SizedTheory, Slot, Use, Valuation, sized,
};

use super::call::{CallAccount, Outcome};
use super::equations::{Citations, EquationUse};
use super::forest::Forest;
use super::joins::Forced;
use super::notation::{Annotation, Notation, Scope};
use super::signature::Declaration;
use super::sizes::{Letters, SizeWriter};
use super::subject::Subject;
use super::{equations, notes};

#[derive(Serialize)]
pub(super) struct RuleAccount {
    pub head: String,
    /// The rule of the certificate's own statement that it comes from.
    pub origin: Option<RuleId>,
    /// What sets it apart: it is a lemma, an equation, or the rule of a code.
    pub notes: Vec<String>,
    /// The fresh variables that both sides are applied to, if the rule leaves out arguments.
    pub applied_to: Vec<String>,
    /// One for each layer that lists the head, or one with no sizes.
    pub typings: Vec<Typing>,
    pub equations: Vec<EquationUse>,
    /// In the order of their steps.
    pub calls: Vec<CallAccount>,
    #[serde(skip)]
    pub letters: Letters,
    #[serde(skip)]
    pub scope: Scope,
    #[serde(skip)]
    is_equation: bool,
}

impl RuleAccount {
    /// Call this once the call graph has been split.
    pub fn give_reasons(&mut self, notation: &Notation) {
        for call in notation.fitting(&mut self.calls) {
            if self.is_equation && call.outcome != Outcome::Shrinks {
                call.outcome = Outcome::Equation;
            }
            call.give_reason(notation, &self.head);
        }
    }
}

/// The obligations of all rules, and the rest for as many as there is room for.
pub(super) struct Replayed {
    pub obligations: Vec<Obligations>,
    pub accounts: Vec<RuleAccount>,
    pub forced: Forced,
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

pub(super) fn replay(
    kernel: &mut SizedTheory,
    notation: &Notation,
    subject: &Subject,
    forest: &mut Forest,
) -> Result<Replayed> {
    let Subject { certificate, proof, .. } = *subject;
    let mut layers_of = vec![vec![]; kernel.symbols.len()];
    for (id, layer) in proof.layers.iter().enumerate() {
        layer.symbols.iter().for_each(|sized| layers_of[sized.symbol as usize].push(id));
    }
    let obligations = kernel.check_rules(certificate, proof, &subject.extensions)?.obligations;
    let citations = Citations::new(&certificate.subtypings);
    if citations.is_cut {
        notation.note_cut();
    }
    let mut accounts = vec![];
    let mut forced = vec![];
    for (rule, rule_proof) in notation.fitting((0..).zip(&proof.rules)) {
        let head = kernel.rule(rule).head;
        let obligations = &obligations[rule as usize];
        let occurrences = notes::occurrences(kernel, subject, rule)?;
        // Beside the rule's own: the arguments that it leaves out, and copies of a repeated variable.
        let used = occurrences.iter().map(|occurrence| occurrence.variable as usize + 1).max();
        let written = kernel.rule(rule).variables as usize;
        let fresh = used.unwrap_or(0).saturating_sub(written).max(missing(kernel, rule));
        let scope = notation.scope_with(&[rule], fresh, typed_symbols(head, obligations));
        let notes = notes::of_rule(kernel, (notation, &scope), subject, rule, &occurrences)?;
        let mut checked = kernel.check_rule(rule, rule_proof, subject.shared())?;
        checked.derivation.setting.left.occurrences = occurrences;
        forest.add_rule((notation, &scope), rule, &mut checked, subject)?;
        let left = checked.derivation.setting.left;
        let cited = notation.fitting(citations.of_rule(rule_proof));
        let cited: Vec<_> = cited
            .map(|(id, steps)| (id, equations::text(notation, &scope, &left, id), steps))
            .collect();
        forced.push(left.equations.forced);
        let reader = Reader {
            judgements: checked.derivation.judgements,
            occurrences: left.occurrences,
            result: checked.result,
            kernel,
            obligations,
            notation,
            rule,
            scope,
        };
        let equations = cited.into_iter().map(|(number, equation, steps)| EquationUse {
            number,
            equation,
            converts: reader.parts(steps),
        });
        let equations = equations.collect();
        let account = reader.account(subject, &layers_of[head as usize], forest)?;
        accounts.push(RuleAccount { equations, notes, ..account });
    }
    Ok(Replayed { obligations, accounts, forced })
}

/// How many arguments of its head a rule leaves out.
fn missing(kernel: &SizedTheory, rule: RuleId) -> usize {
    let info = kernel.rule(rule);
    kernel.symbol(info.head).takes_type.len() - kernel.terms[info.pattern].arguments as usize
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
        subject: &Subject,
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
            let layer = subject.under(kernel, id)?;
            let values = layer.evaluate(self.rule, obligations)?;
            let writer = SizeWriter::new(notation, &letters, layer);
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
        let fresh = &self.scope.variables[info.variables as usize..];
        Ok(RuleAccount {
            head: notation.symbol(info.head),
            origin: notation.origin(self.rule),
            notes: vec![],
            applied_to: fresh[..missing(kernel, self.rule)].to_vec(),
            typings,
            equations: vec![],
            calls,
            letters,
            scope: self.scope.clone(),
            is_equation: info.firing == Firing::Equation,
        })
    }

    /// The sized type of an instance's symbol, and the values of its size variables, if it has any.
    fn instance(
        &self,
        writer: SizeWriter,
        under: Valuation,
        Instance { symbol, base }: Instance,
        values: &[Size],
    ) -> Result<(String, String)> {
        let Some(sized) = sized(under.layer, symbol) else {
            return Ok((self.notation.keep(String::new()), String::new()));
        };
        let values =
            writer.instance(sized, &values[base as usize * under.layer.dimension as usize..]);
        if values.is_empty() {
            return Ok(Default::default());
        }
        Ok((Declaration::sized(under, self.notation, sized)?.ty, values))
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

    /// The distinct terms that some steps type.
    fn parts(&self, steps: BTreeSet<StepId>) -> Vec<String> {
        let mut seen = HashSet::new();
        let terms = steps.into_iter().map(|step| self.judgements[step as usize].term);
        let terms = self.notation.fitting(terms.filter(|&term| seen.insert(term)));
        terms.map(|term| self.part(term)).collect()
    }

    fn call(&self, used: &Use) -> CallAccount {
        self.notation.spend(64);
        let symbol = self.notation.symbol(used.instance.symbol);
        CallAccount::new(used.step, symbol, self.part(used.term))
    }
}
