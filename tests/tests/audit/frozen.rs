//! Certificates and an archive of each released format version. They must verify for ever, unchanged.

use std::fs;
use std::path::PathBuf;

use sizecert::exchange::{export, import};
use sizecert_certs::*;
use sizecert_syntax::Source;
use sizecert_tests::{Run, Scratch};
use sizecert_verifier::{Verified, verify};

use crate::kinds::{Kinds, new_in};
use crate::{path, read};

pub fn certificates(version: u32) -> Vec<PathBuf> {
    let folder = path(&format!("certs/frozen/v{version}/single"));
    let files = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path());
    files.filter(|file| file.extension().unwrap() == "cert").collect()
}

/// A source of format 2, with its certificate. No search has a say in what that shows.
pub fn frozen(name: &str) -> (Source, Verified) {
    let file = path("certs/frozen/v2/single").join(name);
    let bytes = fs::read(file.with_file_name(format!("{name}.cert"))).unwrap();
    (read(name, &fs::read_to_string(file).unwrap()), verify(&bytes, Assumption::ALL).unwrap())
}

/// Gives how many are YES, and how many NO.
fn verify_all(version: u32) -> (usize, usize) {
    let (mut yes, mut no) = (0, 0);
    for certificate in certificates(version) {
        let (bytes, source) = (fs::read(&certificate).unwrap(), certificate.with_extension(""));
        let (name, scratch) = (source.file_name().unwrap().to_str().unwrap(), Scratch::with(&[]));
        scratch.write(name, fs::read(&source).unwrap());
        scratch.write("frozen.cert", &bytes);
        let run = scratch.run(&format!(
            "sizecert-verify frozen.cert --source {name} --assume confluence,subject-reduction,identical-copies"
        ));
        *(if run.exits(0).line(0) == "CERTIFIED YES" { &mut yes } else { &mut no }) += 1;
        scratch.run("sizecert explain frozen.cert").exits(0);
        let json = export(&Certificate::decode(&bytes).unwrap());
        assert_eq!(import(&json).unwrap().encode(), bytes, "{name}");
    }
    (yes, no)
}

#[test]
fn each_frozen_certificate_verifies_against_its_source() {
    assert_eq!([verify_all(1), verify_all(2)], [(19, 3), (13, 3)]);
}

#[test]
fn the_frozen_archive_verifies() {
    let scratch = Scratch::with(&[]);
    let archive = path("certs/frozen/v1/archive");
    let run = scratch.command("sizecert-verify --archive").arg(archive).output().unwrap();
    Run::from(run).exits(0).says("6 of 6 sources certified");
}

#[test]
fn the_frozen_archive_of_format_2_verifies_and_is_up_to_date() {
    let (scratch, archive) = (Scratch::with(&[]), path("certs/frozen/v2/archive"));
    let run = |line| Run::from(scratch.command(line).arg(&archive).output().unwrap());
    run("sizecert-verify --archive")
        .answers("CERTIFIED NO")
        .says("8 of 8 sources certified")
        .says("universes")
        .says("excludes: lambdapi-sources, polymorphic-terms");
    run("sizecert archive --check").exits(0);
}

#[test]
fn a_later_version_asks_for_an_upgrade() {
    let mut bytes = fs::read(path("certs/frozen/v1/single/plus.trs.cert")).unwrap();
    bytes[MAGIC.len()..][..4].copy_from_slice(&(VERSION + 1).to_le_bytes());
    let scratch = Scratch::with(&[]);
    scratch.write("later.cert", bytes);
    scratch.run("sizecert-verify later.cert").answers("REJECTED").says("upgrade sizecert");
}

#[test]
fn the_frozen_certificates_of_each_version_use_all_that_it_adds() {
    for version in 1..=VERSION {
        let mut kinds = Kinds::default();
        for file in certificates(version) {
            let certificate = Certificate::decode(&fs::read(file).unwrap()).unwrap();
            assert_eq!(certificate.version(), version);
            kinds.certificate(&certificate);
        }
        assert_eq!(Vec::from_iter(new_in(version).difference(&kinds.0)), Vec::<&String>::new());
    }
}
