//! Certificates and an archive of each released format version. They must verify for ever, unchanged.

use std::collections::BTreeSet;
use std::fmt::Debug;
use std::fs;
use std::path::PathBuf;

use serde_reflection::ContainerFormat;
use sizecert::exchange::{export, import};
use sizecert_certs::*;
use sizecert_tests::Scratch;

use crate::path;
use crate::specification::registry;

fn certificates() -> Vec<PathBuf> {
    let files =
        fs::read_dir(path("certs/frozen/v1/single")).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|file| file.extension().unwrap() == "cert").collect()
}

#[test]
fn each_frozen_certificate_verifies_against_its_source() {
    let (mut yes, mut no) = (0, 0);
    for certificate in certificates() {
        let (bytes, source) = (fs::read(&certificate).unwrap(), certificate.with_extension(""));
        let (name, scratch) = (source.file_name().unwrap().to_str().unwrap(), Scratch::with(&[]));
        scratch.write(name, fs::read(&source).unwrap());
        scratch.write("frozen.cert", &bytes);
        let run = scratch.run(&format!(
            "sizecert-verify frozen.cert --source {name} --assume confluence,subject-reduction"
        ));
        *(if run.exits(0).line(0) == "CERTIFIED YES" { &mut yes } else { &mut no }) += 1;
        scratch.run("sizecert explain frozen.cert").exits(0);
        let json = export(&Certificate::decode(&bytes).unwrap());
        assert_eq!(import(&json).unwrap().encode(), bytes, "{name}");
    }
    assert_eq!((yes, no), (19, 3));
}

#[test]
fn the_frozen_archive_verifies() {
    let scratch = Scratch::with(&[]);
    let archive = path("certs/frozen/v1/archive");
    let run = scratch.command("sizecert-verify --archive").arg(archive).output().unwrap();
    sizecert_tests::Run::from(run).exits(0).says("6 of 6 sources certified");
}

#[test]
fn a_later_version_asks_for_an_upgrade() {
    let mut bytes = fs::read(path("certs/frozen/v1/single/plus.trs.cert")).unwrap();
    bytes[MAGIC.len()..][..4].copy_from_slice(&(VERSION + 1).to_le_bytes());
    let scratch = Scratch::with(&[]);
    scratch.write("later.cert", bytes);
    scratch.run("sizecert-verify later.cert").answers("REJECTED").says("upgrade sizecert");
}

/// The alternatives that have been met, as `Step::Apply`.
#[derive(Default)]
struct Kinds(BTreeSet<String>);

impl Kinds {
    fn note<'a, T: Debug + 'a>(&mut self, values: impl IntoIterator<Item = &'a T>) {
        let of = std::any::type_name::<T>().rsplit("::").next().unwrap();
        for value in values {
            let name: String =
                format!("{value:?}").chars().take_while(|c| c.is_alphanumeric()).collect();
            self.0.insert(format!("{of}::{name}"));
        }
    }

    fn reduction(&mut self, reduction: &Reduction) {
        self.note([&reduction.by]);
        self.note(&reduction.path);
    }

    fn certificate(&mut self, certificate: &Certificate) {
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
        if let Proof::Terminates(proof) = &certificate.proof {
            self.termination(proof);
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
        let features = [
            ("join", !proof.joins.is_empty()),
            ("vector", proof.layers.iter().any(|layer| layer.dimension > 1)),
            ("exempt", symbols().any(|sized| !sized.exempt.is_empty())),
            ("multiset", proof.decreases.iter().any(multiset)),
        ];
        self.0.extend(features.into_iter().filter(|(_, used)| *used).map(|(name, _)| name.into()));
    }
}

#[test]
fn the_frozen_certificates_use_every_kind_of_step() {
    let mut kinds = Kinds::default();
    for file in certificates() {
        kinds.certificate(&Certificate::decode(&fs::read(file).unwrap()).unwrap());
    }
    let mut all = BTreeSet::from(["join", "vector", "exempt", "multiset"].map(String::from));
    for (name, container) in registry() {
        if let ContainerFormat::Enum(variants) = container {
            let in_version_1 = match &name[..] {
                "Translation" | "Inference" | "Case" | "Move" => 0,
                "Assumption" | "Firing" | "Proof" | "Decrease" => 2,
                _ => variants.len(),
            };
            let variants = variants.values().take(in_version_1);
            all.extend(variants.map(|variant| format!("{name}::{}", variant.name)));
        }
    }
    assert_eq!(Vec::from_iter(all.difference(&kinds.0)), Vec::<&String>::new());
}
