//! Certificates with one field changed, and a right hash. Whatever the verifier accepts must be true.

use std::collections::BTreeSet;
use std::fs;
use std::path::PathBuf;
use std::sync::LazyLock;
use std::time::Duration;

use fastrand::Rng;
use sizecert::{Answer, Goal, Options};
use sizecert_certs::{Assumption, Certificate, Proof, Statement};
use sizecert_syntax::{ReadOptions, print, read_file};
use sizecert_verifier::verify;

use crate::forge::fields::Fields;
use crate::plain::System;
use crate::random::{self, FAMILIES};
use crate::{OnPanic, Tally, answer, case_folder, cases, prove, trials};

/// Each loops if `t` and `u` are made one.
const NEARLY_NEGATIVE: [&str; 2] = [
    "symbol r u t : Type; symbol wrap : (u -> r) -> t; symbol open : t -> u -> r;
     rule open (wrap $f) --> $f;",
    "symbol r u t : Type; symbol C : Type -> Type; symbol sink : (A : Type) -> (A -> r) -> C A;
     symbol wrap : C u -> t; symbol open : t -> u -> r;
     rule open (wrap (sink _ $f)) --> $f;",
];

/// A critical pair that is not trivial, which random systems seldom close.
const JOINED: &str = "
    symbol nat : Type; symbol 0 : nat; symbol s p : nat -> nat; symbol F : nat -> Type;
    rule p (s $x) --> $x;  rule F 0 --> nat;  rule F (s $n) --> nat -> F $n;
    symbol q : nat -> nat;  rule q $x --> s $x;  rule p (q $x) --> $x;";

pub static CASES: LazyLock<Vec<Certificate>> = LazyLock::new(|| {
    let more = NEARLY_NEGATIVE.into_iter().chain([JOINED]).map(String::from).collect();
    let texts = [cases("paper"), cases("terminating"), more].concat();
    let proved = |text: &String| match answer(text, Goal::Both, Duration::from_secs(3600), &[]) {
        Ok(Answer::Yes(proved)) => proved.certificate,
        other => panic!("{other:?} for\n{text}"),
    };
    texts.iter().map(proved).collect()
});

/// Certificates in format 2, with universes, lemmas and reworked statements.
static EXTENDED: LazyLock<Vec<Certificate>> = LazyLock::new(|| {
    let files = ["universes/terminating", "programs"].map(case_folder).map(fs::read_dir);
    let mut paths: Vec<_> =
        files.into_iter().flatten().flatten().map(|file| file.unwrap().path()).collect();
    paths.sort();
    let proved = |path: &PathBuf| {
        let source = read_file(path, &ReadOptions::default()).unwrap();
        let mut options = Options::default();
        (options.goal, options.timeout) = (Goal::Termination, Duration::from_secs(3600));
        options.assume = vec![Assumption::IdenticalCopies];
        match sizecert::prove(&source, &options) {
            Ok(Answer::Yes(proved)) => proved.certificate,
            other => panic!("{other:?} for {}", path.display()),
        }
    };
    paths.iter().map(proved).filter(|one| one.assumptions.is_empty()).collect()
});

/// A valid certificate: of a case, or of a random system if that gets an answer.
fn genuine(rng: &mut Rng) -> Option<Certificate> {
    if rng.u8(..3) == 0 {
        return rng.choice(&*CASES).cloned();
    }
    let system = random::system(rng.choice(FAMILIES)?, rng);
    match prove(&system, Goal::Both) {
        Answer::Yes(proved) | Answer::No(proved) => Some(proved.certificate),
        Answer::Maybe(_) => None,
    }
}

pub fn genuine_termination(rng: &mut Rng) -> Option<Certificate> {
    (0..4).find_map(|_| genuine(rng).filter(|one| matches!(one.proof, Proof::Terminates(_))))
}

/// Verifies a forgery, holds it against the plain rewriter if it is accepted, and gives the outcome.
/// The statement `terminating` is known to terminate.
pub fn judge(forgery: &Certificate, terminating: Option<&Statement>, rng: &mut Rng) -> String {
    let _input =
        OnPanic(|| print::statement(&forgery.statement) + &sizecert::exchange::export(forgery));
    if let Err(reject) = verify(&forgery.encode(), &[]) {
        return format!("rejected: {:?}", reject.fault);
    }
    if terminating == Some(&forgery.statement) && forgery.proof.termination().is_some() {
        return "accepted: the same statement".into();
    }
    let Some(system) = System::new(&forgery.statement) else {
        return "accepted: another statement, with conditions or equations".into();
    };
    if let Proof::Loops(proof) = &forgery.proof {
        assert_ne!(system.replays(proof), Some(false), "a false loop is accepted");
        return "accepted: a loop".into();
    } else if forgery.proof.as_loop().is_some() {
        return "accepted: a loop with moves".into();
    } else if let Some(start) = system.find_loop(60, rng) {
        panic!("termination is accepted, but {} loops", system.show(&start));
    }
    "accepted: another statement, no loop seen".into()
}

#[test]
fn a_certificate_with_one_change_is_rejected_or_true() {
    let (mut tally, mut changed) = (Tally::new("one field changed"), BTreeSet::new());
    let mut forge = |original: &Certificate, count: usize, rng: &mut Rng| {
        let terminating = original.proof.termination().map(|_| &original.statement);
        let mut fields = Fields::new(original);
        for _ in 0..count {
            let (forgery, field) = fields.change("/", rng).expect("some field can be changed");
            tally.count(judge(&forgery, terminating, rng));
            changed.insert(field);
        }
    };
    CASES.iter().for_each(|case| forge(case, 20, &mut Rng::with_seed(case.encode().len() as u64)));
    trials(1, |rng| EXTENDED.iter().for_each(|case| forge(case, 40, rng)));
    trials(10, |rng| _ = genuine(rng).map(|original| forge(&original, 40, rng)));
    println!("fields changed: {}", changed.len());
    let first = ["rank", "polarities", "accessible", "steps", "sigma", "measures", "joins", "left"];
    for part in first.into_iter().chain(["decoders", "inferences", "claims", "retypings"]) {
        assert!(changed.iter().any(|field| field.contains(part)), "no change of {part}");
    }
}
