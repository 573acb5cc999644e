//! Why the rules terminate.

use serde::Serialize;
use sizecert_certs::Assumption;
use sizecert_verifier::workbench::{Budget, Result, SizedTheory};

use super::account::{Listed, ROOM};
use super::decreases::{Split, Splitter};
use super::forest::Forest;
use super::hints;
use super::joins::{self, Forced, Overlap};
use super::lemmas::LemmaAccount;
use super::methods::{self, Universe};
use super::notation::Notation;
use super::precedence::{Precedence, Rank};
use super::reworkings::{self, Reworked};
use super::rules::{self, RuleAccount};
use super::signature::{self, SizedTypes, TypeSymbol};
use super::subject::Subject;

#[derive(Serialize)]
pub(super) struct Argument {
    pub reworkings: Vec<Reworked>,
    /// The statement that the rest is about, if that is not the certificate's own.
    pub reworked: Option<Listed>,
    /// Whether types have levels, and not ranks.
    pub has_levels: bool,
    pub universes: Vec<Universe>,
    pub lemmas: Option<LemmaAccount>,
    pub remarks: Vec<String>,
    pub types: Vec<TypeSymbol>,
    #[serde(flatten)]
    pub sizes: Sizes,
    pub decreases: Vec<Split>,
    pub rules: Vec<RuleAccount>,
    pub confluence: Confluence,
    pub confluence_note: &'static str,
    pub critical_pairs: Vec<Overlap>,
}

/// The sized types, the measures and the precedence.
#[derive(Serialize)]
pub(super) struct Sizes {
    pub are_hints: bool,
    pub sizes_note: String,
    pub layers: Vec<SizedTypes>,
    pub measures: Vec<String>,
    pub precedence: Vec<Rank>,
}

#[derive(Clone, Copy, PartialEq, Eq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Confluence {
    NotNeeded,
    Assumed,
    Proved,
}

impl Argument {
    /// `first` is about the certificate's own statement.
    pub fn new(
        first: &Notation,
        subject: &Subject,
        budget: Budget,
        forest: &mut Forest,
    ) -> Result<Argument> {
        let certificate = subject.certificate;
        let (reworkings, origins) = reworkings::replay(first, certificate, budget.clone())?;
        let notation = &first.about(certificate.last_statement(), &origins);
        let kernel = &mut subject.with_sizes(subject.theory(budget)?)?;
        let reworked = subject
            .is_reworked()
            .then(|| Listed::new(&kernel.terms, &kernel.symbols, kernel.rules.len(), notation));
        let universes = methods::universes(kernel, notation, subject);
        let mut remarks = methods::remarks(kernel, notation, subject);
        let founding = subject.extensions.founding;
        remarks.extend(founding.and_then(|layer| methods::negative(kernel, notation, layer)));
        let types = signature::types(kernel, notation);
        notation.refill(ROOM);
        let lemmas = subject.extensions.universes.as_ref().map(|universes| &universes.lemmas);
        let lemmas = lemmas.filter(|lemmas| **lemmas != Default::default());
        let lemmas = lemmas.map(|proof| LemmaAccount::new(kernel, notation, proof)).transpose()?;
        let sizes = Sizes::new(kernel, notation, subject)?;
        notation.refill(3 * ROOM);
        let mut replayed = rules::replay(kernel, notation, subject, forest)?;
        notation.refill(ROOM);
        let accounts = &mut replayed.accounts;
        let obligations = &replayed.obligations;
        let decreases = Splitter { kernel, notation, subject, obligations, accounts }.replay()?;
        notation.refill(ROOM);
        replayed.accounts.iter_mut().for_each(|rule| rule.give_reasons(notation));
        notation.refill(ROOM);
        let (confluence, confluence_note, critical_pairs) =
            confluence(kernel, notation, subject, &replayed.forced)?;
        notation.refill(ROOM);
        forest.add_signature(kernel, notation, certificate)?;
        Ok(Argument {
            reworkings,
            reworked,
            has_levels: subject.extensions.universes.is_some(),
            universes,
            lemmas,
            remarks,
            types,
            sizes,
            decreases,
            rules: replayed.accounts,
            confluence,
            confluence_note,
            critical_pairs,
        })
    }
}

impl Sizes {
    fn new(kernel: &SizedTheory, notation: &Notation, subject: &Subject) -> Result<Sizes> {
        notation.refill(ROOM);
        let are_hints = hints::are_hints(notation, subject);
        let for_hints = &notation.for_hints(are_hints);
        let layers = (notation.fitting(0..subject.kinds.len()))
            .map(|layer| SizedTypes::new(kernel, for_hints, subject, layer))
            .collect::<Result<_>>()?;
        notation.refill(ROOM);
        let order = Precedence::new(kernel, subject)?;
        let measures = (notation.fitting(order.measures.keys()))
            .map(|&symbol| hints::measure_line(kernel, for_hints, &order, symbol))
            .collect::<Result<_>>()?;
        let sizes_note = hints::preface(notation, subject);
        let precedence = order.ranks(kernel, notation)?;
        Ok(Sizes { are_hints, sizes_note, layers, measures, precedence })
    }
}

fn confluence(
    kernel: &mut SizedTheory,
    notation: &Notation,
    subject: &Subject,
    forced: &Forced,
) -> Result<(Confluence, &'static str, Vec<Overlap>)> {
    let joins = &subject.proof.joins;
    let is_assumed = subject.certificate.assumptions.contains(&Assumption::Confluence);
    Ok(if let Some(levels) = kernel.meaning().levels().cloned() {
        let note = "Not needed, nor is subject reduction: types have levels. \
                    The rules that may decide a type agree wherever they overlap.";
        let overlaps = match forced.len() == kernel.rules.len() {
            true => joins::of_large_heads(kernel, notation, &levels, forced, joins)?,
            false => vec![],
        };
        (Confluence::NotNeeded, note, overlaps)
    } else if subject.extensions.synonyms {
        let note = "Not needed, nor is subject reduction: every defined type is a synonym.";
        (Confluence::NotNeeded, note, vec![])
    } else if !kernel.type_level_rules {
        let note = "Not needed, nor is subject reduction: no rule rewrites a type.";
        (Confluence::NotNeeded, note, vec![])
    } else if is_assumed && !subject.is_reworked() {
        (Confluence::Assumed, "Assumed. It is needed, because a rule rewrites a type.", vec![])
    } else {
        let pairs = joins::critical_pairs(kernel, notation, joins)?;
        let note = match pairs.is_empty() {
            true => "The left sides are linear patterns, and every critical pair is trivial.",
            false => {
                "The left sides are linear patterns, and one parallel step closes each critical pair."
            }
        };
        (Confluence::Proved, note, pairs)
    })
}
