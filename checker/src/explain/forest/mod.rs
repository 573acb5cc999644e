//! Every step of every derivation, for the page. Steps and terms stay shared, as they are in the
//! certificate, and the page unfolds them when asked: as trees they could be exponentially large.

mod equations;
mod steps;
mod terms;

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;
use serde::Serialize;
use sizecert_certs::{Certificate, Loop, RuleId, Side, TermId};
use sizecert_verifier::workbench::{Derivation, Exact, Result, Terms, Theory};

use super::notation::{Notation, Scope};
use terms::Entry;

/// The most steps, premises, terms and sizes, together, that a page holds.
const ENTRIES: usize = 2_000_000;

/// An index into one of the lists. None stands for a step that was cut, or for the empty context.
type Link = Option<u32>;

/// What the terms at hand call their symbols and their variables.
type Names<'a> = (&'a Notation<'a>, &'a Scope);

#[derive(Default, Serialize)]
pub(super) struct Forest {
    names: Vec<String>,
    sort: &'static str,
    arrow: &'static str,
    /// A tag and two numbers, which for an inner node are earlier terms.
    terms: Vec<(char, u32, u32)>,
    /// The source's names for the variables of some abstractions and products.
    binders: BTreeMap<u32, String>,
    contexts: Vec<Entry>,
    steps: Vec<Line>,
    rules: Vec<RuleTrees>,
    signature: Vec<Link>,
    #[serde(rename = "loop")]
    trace: Option<LoopTrees>,
    cut: bool,
    #[serde(skip)]
    ids: FxHashMap<TermId, u32>,
    #[serde(skip)]
    room: usize,
}

/// A step: the rule, the context, `left relation right`, the premises, a note.
#[derive(Serialize)]
struct Line(&'static str, Link, u32, &'static str, u32, Vec<Link>, String);

#[derive(Default, Serialize)]
struct RuleTrees {
    variables: Vec<String>,
    /// For each layer, what follows the constant type at each slot.
    sizes: Vec<(usize, Vec<String>)>,
    left: Vec<Link>,
    equations: Vec<Link>,
    right: Vec<Link>,
}

#[derive(Serialize)]
struct LoopTrees {
    variables: Vec<String>,
    /// Each term, with the path to its redex or, in the last, to the instance.
    terms: Vec<(u32, String)>,
    derivations: Vec<Link>,
}

/// A judgement, on the kernel's terms.
struct Claim {
    rule: &'static str,
    context: Link,
    note: String,
    sides: (TermId, &'static str, TermId),
}

impl Forest {
    pub fn new() -> Forest {
        Forest { room: ENTRIES, ..Forest::default() }
    }

    /// One that keeps nothing, for the forms that show no derivation.
    pub fn none() -> Forest {
        Forest::default()
    }

    fn take(&mut self, entries: usize) -> bool {
        self.room = self.room.saturating_sub(entries);
        self.cut |= self.room == 0;
        self.room > 0
    }

    fn step(&mut self, names: Names, terms: &Terms, claim: Claim, premises: Vec<Link>) -> Link {
        let Claim { rule, context, note, sides: (left, relation, right) } = claim;
        self.take(2 + premises.len() + note.len() / 32).then_some(())?;
        let left = self.term(names, terms, left)?;
        let right = self.term(names, terms, right)?;
        self.steps.push(Line(rule, context, left, relation, right, premises, note));
        Some(self.steps.len() as u32 - 1)
    }

    fn rule(&mut self, rule: RuleId) -> &mut RuleTrees {
        self.rules.resize_with(self.rules.len().max(rule as usize + 1), RuleTrees::default);
        &mut self.rules[rule as usize]
    }

    pub fn add_sizes(
        &mut self,
        notation: &Notation,
        rule: RuleId,
        layer: usize,
        annotations: impl ExactSizeIterator<Item = String>,
    ) {
        if self.take(1 + annotations.len()) {
            let annotations = notation.fitting(annotations).collect();
            self.rule(rule).sizes.push((layer, annotations));
        }
    }

    pub fn add_signature(
        &mut self,
        kernel: &mut Theory,
        notation: &Notation,
        certificate: &Certificate,
    ) -> Result<()> {
        if self.terms.is_empty() && !self.take(1) {
            return Ok(());
        }
        let symbols = notation.fitting(0..kernel.symbols.len() as u32);
        self.names = symbols.map(|symbol| notation.symbol(symbol)).collect();
        (self.sort, self.arrow) = (notation.sort(), notation.arrow());
        for (symbol, steps) in (0..).zip(&certificate.signature) {
            if self.take(1) {
                let names = (notation, &notation.scope_of_type(symbol));
                let mut derivation = Derivation::new(&mut *kernel, &certificate.subtypings);
                derivation.run(steps)?;
                let root = self.typing(names, &mut derivation, steps, &Default::default())?;
                self.signature.push(root);
            }
        }
        Ok(())
    }

    /// Each term comes with the path to its redex or, in the last, to the instance.
    pub fn add_loop<'p>(
        &mut self,
        names: Names,
        derivation: &mut Derivation<Exact>,
        proof: &Loop,
        terms: impl Iterator<Item = (TermId, &'p [Side])>,
    ) -> Result<()> {
        let mut trees =
            LoopTrees { variables: names.1.variables.clone(), terms: vec![], derivations: vec![] };
        for (term, path) in terms {
            if !self.take(1 + path.len() / 16) {
                return Ok(());
            }
            let Some(term) = self.term(names, derivation.terms(), term) else { return Ok(()) };
            let letter = |side: &Side| if *side == Side::Left { 'L' } else { 'R' };
            trees.terms.push((term, path.iter().map(letter).collect()));
        }
        for steps in proof.variables.iter().chain([&proof.start, &proof.instance]) {
            if self.take(1) {
                derivation.run(steps)?;
                trees.derivations.push(self.typing(
                    names,
                    derivation,
                    steps,
                    &Default::default(),
                )?);
            }
        }
        self.trace = Some(trees);
        Ok(())
    }
}
