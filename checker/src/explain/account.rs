//! The whole proof as pieces of text. The text, the page and the JSON form all show this.

use serde::Serialize;
use sizecert_certs::{Assumption, RuleId};
use sizecert_syntax::print::Syntax;
use sizecert_verifier::workbench::{self, Budget, Listing, Result, SymbolInfo, Terms, Theory};
use sizecert_verifier::{Verified, describe, excludes};

use super::argument::Argument;
use super::forest::Forest;
use super::loops::Trace;
use super::notation::Notation;
use super::signature::Declaration;
use super::subject::Subject;
use super::{Explainer, claim};

/// The most bytes of one term.
const WIDTH: usize = 4000;
/// The work that one part may do, which is more than the bytes that it writes.
pub(super) const ROOM: usize = 32 << 20;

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
    pub methods: Vec<&'static str>,
    pub excludes: Vec<&'static str>,
    /// How terms are written.
    pub syntax: &'static str,
    #[serde(flatten)]
    pub statement: Listed,
    pub termination: Option<Argument>,
    #[serde(rename = "loop")]
    pub trace: Option<Trace>,
    /// Whether a term or a list was cut.
    pub cut: bool,
    #[serde(skip)]
    pub arrow: &'static str,
}

/// A statement.
#[derive(Serialize)]
pub(super) struct Listed {
    pub symbols: Vec<Declaration>,
    pub rules: Vec<String>,
}

impl Listed {
    pub fn new(terms: &Terms, symbols: &[SymbolInfo], rules: usize, notation: &Notation) -> Listed {
        notation.refill(ROOM);
        let symbols = (notation.fitting((0..).zip(symbols)))
            .map(|(symbol, info)| Declaration::plain(terms, notation, symbol, info.ty))
            .collect();
        notation.refill(ROOM);
        let rules = notation.fitting(0..rules as RuleId);
        let rules = rules.map(|rule| notation.rule(rule)).collect();
        notation.refill(ROOM);
        Listed { symbols, rules }
    }
}

impl Account {
    pub fn new(explainer: &Explainer, verified: &Verified, forest: &mut Forest) -> Result<Account> {
        // The fields of a `Verified` can be changed, and all that follows indexes as if they were not.
        let certificate = &verified.certificate;
        let length = certificate.encode().len();
        let grounds = workbench::check(certificate, Budget::for_certificate(length))?;
        let budget = Budget::new(Budget::for_certificate(length).left().saturating_mul(REPLAYS));
        let notation = &Notation::new(explainer, &certificate.statement, WIDTH, ROOM);
        // A left side may have no head until it is reworked, and then there is no theory.
        let mut terms = Terms::new(budget.clone())?;
        let listing = Listing::load(&mut terms, &certificate.statement)?;
        let statement = Listed::new(&terms, &listing.symbols, listing.rules.len(), notation);
        let mut termination = None;
        let mut trace = None;
        if certificate.proof.as_loop().is_some() {
            let mut kernel = Theory::new(terms, &listing)?;
            forest.add_signature(&mut kernel, notation, certificate)?;
            trace = Some(Trace::new(&mut kernel, notation, certificate, usize::MAX, forest)?);
        } else {
            drop(terms);
            let subject = Subject::new(certificate)?;
            termination = Some(Argument::new(notation, &subject, budget, forest)?);
        }
        let assumed = Assumption::ALL.iter().filter(|one| certificate.assumptions.contains(one));
        let file = explainer.source.and_then(|source| source.files.first());
        Ok(Account {
            verdict: if trace.is_some() { "NO" } else { "YES" },
            claim: claim::in_words(certificate, grounds.evaluates),
            assumptions: assumed.map(|assumption| assumption.name()).collect(),
            statement_sha256: certificate.statement.sha256(),
            source: file.map(|file| describe::path(&file.path)),
            methods: grounds.methods.iter().map(|method| method.name()).collect(),
            excludes: excludes(verified, explainer.source).iter().map(|it| it.name()).collect(),
            syntax: syntax_name(notation.syntax()),
            statement,
            termination,
            trace,
            cut: notation.was_cut(),
            arrow: notation.arrow(),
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
