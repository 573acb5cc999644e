//! The whole proof as pieces of text. The text, the page and the JSON form all show this.

use serde::Serialize;
use sizecert_certs::{Assumption, Certificate, Matching, Proof, Termination};
use sizecert_syntax::print::Syntax;
use sizecert_verifier::workbench::{self, Budget, Meaning, Result, SizedTheory, Theory};
use sizecert_verifier::{Fault, describe};

use super::Explainer;
use super::decreases::{Split, Splitter};
use super::forest::Forest;
use super::hints;
use super::joins::{Overlap, overlaps};
use super::loops::Trace;
use super::notation::Notation;
use super::precedence::{Precedence, Rank};
use super::rules::{self, RuleAccount};
use super::signature::{self, Declaration, SizedTypes, TypeSymbol};

/// The most bytes of one term.
const WIDTH: usize = 4000;
/// The work that one part may do, which is more than the bytes that it writes.
const ROOM: usize = 32 << 20;

/// A replay does the verifier's work a few times over.
const REPLAYS: u64 = 16;

#[derive(Serialize)]
pub(super) struct Account {
    pub verdict: &'static str,
    pub claim: String,
    pub assumptions: Vec<&'static str>,
    pub statement_sha256: String,
    /// The path of the source, if there is one.
    pub source: Option<String>,
    /// How terms are written.
    pub syntax: &'static str,
    pub symbols: Vec<Declaration>,
    pub rules: Vec<String>,
    pub termination: Option<Argument>,
    #[serde(rename = "loop")]
    pub trace: Option<Trace>,
    /// Whether a term or a list was cut.
    pub cut: bool,
    #[serde(skip)]
    pub arrow: &'static str,
}

/// Why the rules terminate.
#[derive(Serialize)]
pub(super) struct Argument {
    pub types: Vec<TypeSymbol>,
    pub are_hints: bool,
    pub sizes_note: String,
    pub layers: Vec<SizedTypes>,
    /// As `.cac`.
    pub measures: Vec<String>,
    pub precedence: Vec<Rank>,
    pub decreases: Vec<Split>,
    pub rules: Vec<RuleAccount>,
    pub confluence: Confluence,
    pub confluence_note: &'static str,
    pub critical_pairs: Vec<Overlap>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Confluence {
    NotNeeded,
    Assumed,
    Proved,
}

impl Confluence {
    fn note(self, pairs: &[Overlap]) -> &'static str {
        match self {
            Confluence::NotNeeded => {
                "Not needed, nor is subject reduction: no rule rewrites a type."
            }
            Confluence::Assumed => "Assumed. It is needed, because a rule rewrites a type.",
            Confluence::Proved if pairs.is_empty() => {
                "The left sides are linear patterns, and every critical pair is trivial."
            }
            Confluence::Proved => {
                "The left sides are linear patterns, and one parallel step closes each critical pair."
            }
        }
    }
}

impl Account {
    pub fn new(
        explainer: &Explainer,
        certificate: &Certificate,
        forest: &mut Forest,
    ) -> Result<Account> {
        // The fields of a `Verified` can be changed, and all that follows indexes as if they were not.
        let length = certificate.encode().len();
        workbench::check(certificate, Budget::for_certificate(length))?;
        let statement = &certificate.statement;
        let mut kernel = Theory::load(statement, Budget::for_certificate(length).times(REPLAYS))?;
        let notation = &Notation::new(explainer, statement, WIDTH, ROOM);
        let symbols = (notation.fitting(0..statement.symbols.len() as u32))
            .map(|symbol| Declaration::plain(&kernel, notation, symbol))
            .collect();
        notation.refill(ROOM);
        let rules = (notation.fitting(0..statement.rules.len() as u32))
            .map(|rule| notation.rule(rule))
            .collect();
        notation.refill(ROOM);
        let (mut termination, mut trace) = (None, None);
        match &certificate.proof {
            Proof::Terminates(proof) => {
                let meaning = Meaning::by_ranks(&mut kernel, &proof.roles)?;
                let mut sized = SizedTheory::new(kernel, meaning)?;
                termination =
                    Some(Argument::new(&mut sized, notation, certificate, proof, forest)?);
                kernel = sized.into_theory();
            }
            Proof::Loops(proof) => {
                trace = Some(Trace::new(
                    &mut kernel,
                    notation,
                    certificate,
                    proof,
                    usize::MAX,
                    forest,
                )?);
            }
            _ => return Err(Fault::Unsupported.into()),
        }
        notation.refill(ROOM);
        forest.add_signature(&mut kernel, notation, certificate)?;
        let file = explainer.source.and_then(|source| source.files.first());
        let assumed = Assumption::ALL.iter().filter(|one| certificate.assumptions.contains(one));
        Ok(Account {
            verdict: if trace.is_some() { "NO" } else { "YES" },
            claim: claim(certificate),
            assumptions: assumed.map(|assumption| assumption.name()).collect(),
            statement_sha256: statement.sha256(),
            source: file.map(|file| describe::path(&file.path)),
            syntax: syntax_name(notation.syntax()),
            arrow: notation.arrow(),
            symbols,
            rules,
            termination,
            trace,
            cut: notation.was_cut(),
        })
    }
}

fn syntax_name(syntax: Syntax) -> &'static str {
    match syntax {
        Syntax::Dedukti => "dedukti",
        Syntax::Lambdapi => "lambdapi",
        Syntax::Ari => "ari",
        Syntax::Functional => "functional",
        _ => "cac",
    }
}

fn claim(Certificate { statement, proof, .. }: &Certificate) -> String {
    let rules = match statement.rules.len() {
        0 => String::new(),
        1 => " and the rule below".into(),
        many => format!(" and the {many} rules below"),
    };
    let matching =
        if statement.matching == Matching::Plain { "" } else { ", with higher-order matching" };
    match proof {
        Proof::Loops(_) => {
            format!("A well-typed term rewrites for ever under beta{rules}{matching}.")
        }
        _ => format!("Every well-typed term is strongly normalizing under beta{rules}{matching}."),
    }
}

impl Argument {
    fn new(
        kernel: &mut SizedTheory,
        notation: &Notation,
        certificate: &Certificate,
        proof: &Termination,
        forest: &mut Forest,
    ) -> Result<Argument> {
        let types = signature::types(kernel, notation);
        notation.refill(ROOM);
        let are_hints = hints::are_hints(notation, &proof.layers);
        let for_hints = &notation.for_hints(are_hints);
        let layers = (notation.fitting(&proof.layers))
            .map(|layer| SizedTypes::new(kernel, for_hints, layer))
            .collect::<Result<_>>()?;
        notation.refill(ROOM);
        let order = Precedence::new(kernel, proof)?;
        let measures = (notation.fitting(order.measures.keys()))
            .map(|&symbol| hints::measure_line(kernel, for_hints, &order, &proof.layers, symbol))
            .collect::<Result<_>>()?;
        let precedence = order.ranks(kernel, notation, &proof.layers)?;
        notation.refill(3 * ROOM);
        let (mut rules, obligations) = rules::replay(kernel, notation, certificate, proof, forest)?;
        notation.refill(ROOM);
        let decreases =
            Splitter { kernel, notation, obligations: &obligations, accounts: &mut rules }
                .replay(proof)?;
        notation.refill(ROOM);
        for RuleAccount { head, calls, .. } in &mut rules {
            notation.fitting(calls).for_each(|call| call.give_reason(notation, head));
        }
        notation.refill(ROOM);
        let (confluence, critical_pairs) = if !kernel.type_level_rules {
            (Confluence::NotNeeded, vec![])
        } else if certificate.assumptions.contains(&Assumption::Confluence) {
            (Confluence::Assumed, vec![])
        } else {
            (Confluence::Proved, overlaps(kernel, notation, &proof.joins)?)
        };
        Ok(Argument {
            types,
            are_hints,
            sizes_note: hints::preface(notation, &proof.layers),
            layers,
            measures,
            precedence,
            decreases,
            rules,
            confluence,
            confluence_note: confluence.note(&critical_pairs),
            critical_pairs,
        })
    }
}
