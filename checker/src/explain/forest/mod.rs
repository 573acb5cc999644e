//! Every step of every derivation, for the page. Steps and terms stay shared, as they are in the
//! certificate, and the page unfolds them when asked: as trees they could be exponentially large.

mod steps;

use rustc_hash::FxHashMap;
use serde::Serialize;
use sizecert_certs::{Certificate, Loop, RuleId, Side, TermId};
use sizecert_verifier::workbench::{Derivation, EMPTY, Exact, Node, Result, Terms, Theory};

use super::notation::Notation;

/// The most steps, premises, terms and sizes, together, that a page holds.
const ENTRIES: usize = 2_000_000;

/// An index into [`Forest::steps`]. None stands for a step that was cut.
type Link = Option<u32>;

#[derive(Default, Serialize)]
pub(super) struct Forest {
    names: Vec<String>,
    /// A tag and two numbers, which for an inner node are earlier terms.
    terms: Vec<(char, u32, u32)>,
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

/// A step: the rule, the context, the number of binders, `left relation right`, the premises, a note.
#[derive(Serialize)]
struct Line(&'static str, u32, u32, u32, &'static str, u32, Vec<Link>, String);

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
    /// Each term, with the path to its redex or, in the last, to the instance.
    terms: Vec<(u32, String)>,
    derivations: Vec<Link>,
}

/// A judgement, on the kernel's terms.
struct Claim {
    rule: &'static str,
    context: TermId,
    depth: u32,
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

    fn term(&mut self, terms: &Terms, root: TermId) -> Option<u32> {
        let mut open = vec![root];
        while let Some(&term) = open.last() {
            let node = terms[term].node;
            let parts = node.children().map(|(left, right)| [left, right]);
            if self.ids.contains_key(&term) {
                open.pop();
            } else if let Some(&part) = parts.iter().flatten().find(|p| !self.ids.contains_key(p)) {
                open.push(part);
            } else if self.take(1) {
                self.ids.insert(term, self.terms.len() as u32);
                self.terms.push(match node {
                    Node::Type => ('T', 0, 0),
                    Node::Kind => ('K', 0, 0),
                    Node::Hole => ('H', 0, 0),
                    Node::Symbol(symbol) => ('S', symbol, 0),
                    Node::Sized(symbol, slot) => ('Z', symbol, slot),
                    Node::Bound(index) => ('B', index, 0),
                    Node::Variable(variable) => ('V', variable, 0),
                    Node::Apply(left, right) => ('A', self.ids[&left], self.ids[&right]),
                    Node::Lambda(left, right) => ('L', self.ids[&left], self.ids[&right]),
                    Node::Product(left, right) => ('P', self.ids[&left], self.ids[&right]),
                });
            } else {
                return None;
            }
        }
        Some(self.ids[&root])
    }

    fn step(&mut self, terms: &Terms, claim: Claim, premises: Vec<Link>, note: String) -> Link {
        let Claim { rule, context, depth, sides: (left, relation, right) } = claim;
        self.take(2 + premises.len()).then_some(())?;
        let (left, right) = (self.term(terms, left)?, self.term(terms, right)?);
        let context = self.term(terms, context)?;
        self.steps.push(Line(rule, context, depth, left, relation, right, premises, note));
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
        for steps in &certificate.signature {
            if self.take(1) {
                let mut derivation = Derivation::new(&mut *kernel, &certificate.subtypings);
                derivation.run(steps)?;
                let root = self.typing(&mut derivation, steps, &Default::default())?;
                self.signature.push(root);
            }
        }
        Ok(())
    }

    pub fn add_loop(
        &mut self,
        derivation: &mut Derivation<Exact>,
        proof: &Loop,
        terms: &[TermId],
    ) -> Result<()> {
        let mut trees = LoopTrees { terms: vec![], derivations: vec![] };
        let paths = proof.reductions.iter().map(|reduction| &reduction.path).chain([&proof.path]);
        for (&term, path) in terms.iter().zip(paths) {
            if !self.take(1 + path.len() / 16) {
                return Ok(());
            }
            let Some(term) = self.term(derivation.terms(), term) else { return Ok(()) };
            let letter = |side: &Side| if *side == Side::Left { 'L' } else { 'R' };
            trees.terms.push((term, path.iter().map(letter).collect()));
        }
        for steps in proof.variables.iter().chain([&proof.start, &proof.instance]) {
            if self.take(1) {
                derivation.run(steps)?;
                trees.derivations.push(self.typing(derivation, steps, &Default::default())?);
            }
        }
        self.trace = Some(trees);
        Ok(())
    }
}

impl Claim {
    fn closed(rule: &'static str, sides: (TermId, &'static str, TermId)) -> Claim {
        Claim { rule, context: EMPTY, depth: 0, sides }
    }

    fn in_context(self, terms: &Terms, context: TermId) -> Claim {
        Claim { context, depth: terms[context].arguments, ..self }
    }
}
