//! Reading a certificate: `explain`, the JSON form, and the documents that specify the format.

mod exchange;
mod frozen;
mod kinds;
mod limits;
mod methods;
mod page;
mod producer;
mod source;
mod specification;
mod text;

use std::fs;
use std::path::{Path, PathBuf};

use sizecert::{Answer, Options, prove};
use sizecert_certs::{Assumption, Certificate, Proof, Termination};
use sizecert_syntax::Source;
use sizecert_verifier::{Verified, verify};

fn path(from_root: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("..").join(from_root)
}

fn case(name: &str) -> String {
    fs::read_to_string(path(&format!("tests/cases/{name}.cac"))).unwrap()
}

fn read(name: &str, text: &str) -> Source {
    sizecert_syntax::read_bytes(Path::new(name), text.as_bytes(), &Default::default()).unwrap()
}

fn proof_of(source: &Source) -> Verified {
    match prove(source, &Options::default()).unwrap() {
        Answer::Yes(certified) | Answer::No(certified) => verify(&certified.bytes, &[]).unwrap(),
        Answer::Maybe(report) => panic!("no proof of\n{}\n{report:#?}", source.files[0].text),
    }
}

fn proved(text: &str) -> Verified {
    proof_of(&read("test.cac", text))
}

fn verified(certificate: &Certificate) -> Verified {
    verify(&certificate.encode(), Assumption::ALL).unwrap()
}

fn termination(certificate: &mut Certificate) -> &mut Termination {
    let Proof::Terminates(proof) = &mut certificate.proof else { panic!("a loop") };
    proof
}

/// The first block of `docs/format.md` in this language.
fn specified(language: &str) -> String {
    let text = fs::read_to_string(path("docs/format.md")).unwrap().replace('\r', "");
    let (_, rest) = text.split_once(&format!("```{language}\n")).unwrap();
    rest.split_once("```").unwrap().0.into()
}

/// `f (s $x) --> f $x`, as the specification writes it. No search has a say in its form.
fn example() -> Certificate {
    sizecert::exchange::import(&specified("json")).unwrap()
}

/// It has a type-level rule, and one critical pair that is not trivial.
const OVERLAP: &str = "
    symbol b : Type; symbol u v : b;
    symbol T : b -> Type; rule T $x --> b;
    symbol g : b; rule g --> u;
    symbol f : b -> b; rule f g --> v; rule f u --> v;";

/// Dedukti, with a quoted name, a wildcard, a dependent type and a call under a binder.
const QUOTED: &str = "
    N : Type. s : N -> N. all : (N -> N) -> N.
    Vec : N -> Type. cons : len : N -> Vec len -> Vec (s len).
    def {|⊕|} : N -> N -> N. [n] {|⊕|} (s n) _ --> all (k => {|⊕|} n k).";

/// Between them they have both verdicts, dependent types, type-level rules and unification.
fn samples() -> Vec<Verified> {
    let names = [
        "paper/paulson",
        "paper/ordinals",
        "terminating/call-graph",
        "terminating/vector-append",
        "terminating/universe",
        "terminating/rose-tree",
        "looping/negative-constructor",
        "looping/unapplied-call",
    ];
    names.iter().map(|name| case(name)).chain([OVERLAP.into()]).map(|text| proved(&text)).collect()
}

#[track_caller]
fn assert_holds(text: &str, parts: &[&str]) {
    for part in parts {
        let start: String = text.chars().take(5000).collect();
        assert!(text.contains(part), "`{part}` is not in\n{start}");
    }
}
