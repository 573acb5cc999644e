//! The alternatives of the format that certificates use.

use std::collections::BTreeSet;
use std::fmt::Debug;

use serde_reflection::ContainerFormat;
use sizecert_certs::*;

use crate::specification::registry;

/// What is no alternative of an enum, and still has a check of its own.
const FEATURES: [&[&str]; 2] = [
    &["join", "vector", "exempt", "multiset"],
    &[
        "retyping",
        "added symbol",
        "decoder",
        "join of levels",
        "lemma",
        "claim with alternatives",
        "signed",
        "founding",
        "inert",
        "opaque",
        "synonyms",
    ],
];

/// All that a version of the format has, and the one before it has not.
pub fn new_in(version: u32) -> BTreeSet<String> {
    let mut all =
        BTreeSet::from_iter(FEATURES[version as usize - 1].iter().map(|it| it.to_string()));
    for (name, container) in registry() {
        if let ContainerFormat::Enum(variants) = container {
            let in_version_1 = match &name[..] {
                "Translation" | "Inference" | "Case" | "Move" => 0,
                "Assumption" | "Firing" | "Proof" | "Decrease" => 2,
                _ => variants.len() as u32,
            };
            let own = variants.iter().filter(|(tag, _)| (**tag < in_version_1) == (version == 1));
            all.extend(own.map(|(_, variant)| format!("{name}::{}", variant.name)));
        }
    }
    all
}

/// The alternatives that have been met, as `Step::Apply`.
#[derive(Default)]
pub struct Kinds(pub BTreeSet<String>);

impl Kinds {
    fn note<'a, T: Debug + 'a>(&mut self, values: impl IntoIterator<Item = &'a T>) {
        let of = std::any::type_name::<T>().rsplit("::").next().unwrap();
        for value in values {
            let name: String =
                format!("{value:?}").chars().take_while(|c| c.is_alphanumeric()).collect();
            self.0.insert(format!("{of}::{name}"));
        }
    }

    fn features<const N: usize>(&mut self, features: [(&str, bool); N]) {
        self.0.extend(features.into_iter().filter(|(_, used)| *used).map(|(name, _)| name.into()));
    }

    fn reduction(&mut self, reduction: &Reduction) {
        self.note([&reduction.by]);
        self.note(&reduction.path);
    }

    pub fn certificate(&mut self, certificate: &Certificate) {
        let statement = &certificate.statement;
        self.note([&statement.calculus]);
        self.note([&statement.matching]);
        self.note(&statement.terms);
        self.note(statement.rules.iter().map(|rule| &rule.firing));
        self.note(&certificate.assumptions);
        self.note(&certificate.subtypings);
        for subtyping in &certificate.subtypings {
            if let Subtyping::Reduce(_, reduction, _) = subtyping {
                self.reduction(reduction);
            }
        }
        self.note([&certificate.proof]);
        if let Some(proof) = certificate.proof.termination() {
            self.termination(proof);
        }
        match &certificate.proof {
            Proof::Extended(proof) => self.extended(proof, statement.symbols.len()),
            Proof::Diverges(_, moves) => self.note(moves),
            _ => {}
        }
    }

    fn termination(&mut self, proof: &Termination) {
        self.note(&proof.roles);
        for role in &proof.roles {
            if let Role::Type { polarities, .. } = role {
                self.note(polarities);
            }
        }
        self.note(&proof.accesses);
        self.note(proof.rules.iter().flat_map(|rule| &rule.steps));
        self.note(proof.rules.iter().flat_map(|rule| &rule.equations));
        self.note(&proof.decreases);
        let symbols = || proof.layers.iter().flat_map(|layer| &layer.symbols);
        self.note(symbols().flat_map(|sized| &sized.sizes));
        let multiset = |step: &Decrease| matches!(step, Decrease::Measure { measures, .. } if measures[0].sizes.len() > 1);
        self.features([
            ("join", !proof.joins.is_empty()),
            ("vector", proof.layers.iter().any(|layer| layer.dimension > 1)),
            ("exempt", symbols().any(|sized| !sized.exempt.is_empty())),
            ("multiset", proof.decreases.iter().any(multiset)),
        ]);
    }

    fn extended(&mut self, proof: &Extended, symbols: usize) {
        let Extended { reworkings, extensions, termination, .. } = proof;
        self.note(reworkings.iter().map(|reworking| &reworking.translation));
        self.features([
            ("retyping", reworkings.iter().any(|it| !it.retypings.is_empty())),
            ("added symbol", reworkings.iter().any(|it| it.statement.symbols.len() > symbols)),
            ("signed", !extensions.signed.is_empty()),
            ("founding", extensions.founding.is_some()),
            ("inert", !extensions.inert.is_empty()),
            ("opaque", extensions.opaque),
            ("synonyms", extensions.synonyms),
        ]);
        let Some(Universes { decoders, inferences, lemmas, .. }) = &extensions.universes else {
            return;
        };
        self.note(inferences.iter().flatten());
        self.note(lemmas.claims.iter().flat_map(|claim| &claim.proof));
        self.features([
            ("decoder", !decoders.is_empty()),
            ("join of levels", !termination.joins.is_empty()),
            ("lemma", !lemmas.rules.is_empty()),
            ("claim with alternatives", lemmas.claims.iter().any(|it| it.rights.len() > 1)),
        ]);
    }
}
