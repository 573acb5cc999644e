//! Forged certificates, each with a right hash. Whatever the verifier accepts must be true.

use std::collections::BTreeSet;
use std::sync::LazyLock;
use std::time::Duration;

use fastrand::Rng;
use sizecert::{Answer, Goal};
use sizecert_certs::{Certificate, Proof, Statement};
use sizecert_syntax::print;
use sizecert_verifier::verify;

use crate::forge::fields::Fields;
use crate::forge::graft::{derivations, merge, termination};
use crate::forge::sizes;
use crate::plain::System;
use crate::random::{self, FAMILIES};
use crate::{OnPanic, Tally, answer, cases, prove, trials};

/// A critical pair that is not trivial, which random systems seldom close.
const JOINED: &str = "
    symbol nat : Type; symbol 0 : nat; symbol s p : nat -> nat; symbol F : nat -> Type;
    rule p (s $x) --> $x;  rule F 0 --> nat;  rule F (s $n) --> nat -> F $n;
    symbol q : nat -> nat;  rule q $x --> s $x;  rule p (q $x) --> $x;";

static CASES: LazyLock<Vec<Certificate>> = LazyLock::new(|| {
    let texts = [cases("paper"), cases("terminating"), vec![JOINED.into()]].concat();
    let proved = |text: &String| match answer(text, Goal::Both, Duration::from_secs(3600), &[]) {
        Ok(Answer::Yes(proved)) => proved.certificate,
        other => panic!("{other:?} for\n{text}"),
    };
    texts.iter().map(proved).collect()
});

/// A valid certificate: of a case, or of a random system if that gets an answer.
fn genuine(rng: &mut Rng) -> Option<Certificate> {
    if rng.u8(..3) == 0 {
        return rng.choice(&*CASES).cloned();
    }
    let system = random::system(rng.choice(FAMILIES)?, rng);
    match prove(&system, Goal::Both)? {
        Answer::Yes(proved) | Answer::No(proved) => Some(proved.certificate),
        Answer::Maybe(_) => None,
    }
}

fn genuine_termination(rng: &mut Rng) -> Option<Certificate> {
    (0..4).find_map(|_| genuine(rng).filter(|one| matches!(one.proof, Proof::Terminates(_))))
}

/// Verifies a forgery, holds it against the plain rewriter if it is accepted, and gives the outcome.
/// The statement `terminating` is known to terminate.
fn judge(forgery: &Certificate, terminating: Option<&Statement>, rng: &mut Rng) -> String {
    let _input =
        OnPanic(|| print::statement(&forgery.statement) + &sizecert::exchange::export(forgery));
    if let Err(reject) = verify(&forgery.encode(), &[]) {
        return format!("rejected: {:?}", reject.fault);
    }
    let system = System::new(&forgery.statement).expect("the terms are small");
    if let Proof::Loops(proof) = &forgery.proof {
        assert_ne!(system.replays(proof), Some(false), "a false loop is accepted");
        return "accepted: a loop".into();
    } else if terminating == Some(&forgery.statement) {
        return "accepted: the same statement".into();
    } else if let Some(start) = system.find_loop(60, rng) {
        panic!("termination is accepted, but {} loops", system.show(&start));
    }
    "accepted: another statement, no loop seen".into()
}

#[test]
fn a_certificate_with_one_change_is_rejected_or_true() {
    let (mut tally, mut changed) = (Tally::new("one field changed"), BTreeSet::new());
    let mut forge = |original: &Certificate, count: usize, rng: &mut Rng| {
        let terminating =
            matches!(original.proof, Proof::Terminates(_)).then_some(&original.statement);
        let mut fields = Fields::new(original);
        for _ in 0..count {
            let (forgery, field) = fields.change("/", rng).expect("some field can be changed");
            tally.count(judge(&forgery, terminating, rng));
            changed.insert(field);
        }
    };
    CASES.iter().for_each(|case| forge(case, 20, &mut Rng::with_seed(case.encode().len() as u64)));
    trials(10, |rng| _ = genuine(rng).map(|original| forge(&original, 40, rng)));
    println!("fields changed: {}", changed.len());
    for part in ["rank", "polarities", "accessible", "steps", "sigma", "measures", "joins", "left"]
    {
        assert!(changed.iter().any(|field| field.contains(part)), "no change of {part}");
    }
}

/// The roles, sizes and measures of `original` on other derivations: as they are, with the sizes
/// repaired, with a role changed too, and with one more change after all that.
fn grafts(original: &Certificate, derived: &Certificate, rng: &mut Rng) -> Vec<Certificate> {
    let (mut original, mut graft) = (original.clone(), derived.clone());
    let (old, new) = (termination(&mut original), termination(&mut graft));
    (new.layers, new.decreases) = (old.layers.clone(), old.decreases.clone());
    let (mut forgeries, mut fields) = (vec![graft.clone()], Fields::new(&graft));
    for attempt in 0..6 {
        let mut forgery = graft.clone();
        if attempt == 0 {
            termination(&mut forgery).roles = old.roles.clone();
        } else if attempt > 3 {
            forgery =
                fields.change("/proof/Terminates/roles/*", rng).map_or(forgery, |(new, _)| new);
        }
        sizes::forge(&mut forgery, rng);
        forgeries.push(forgery);
    }
    let mut fields = Fields::new(&forgeries[rng.usize(1..forgeries.len())]);
    forgeries.extend((0..5).filter_map(|_| Some(fields.change("/proof/", rng)?.0)));
    forgeries
}

#[test]
fn no_proof_can_be_grafted_on_to_a_looping_neighbour() {
    let (mut tally, mut neighbours) = (Tally::new("grafts"), Tally::new("looping neighbours"));
    trials(12, |rng| {
        let Some(original) = genuine_termination(rng) else { return };
        let system = System::new(&original.statement).expect("the terms are small");
        let looping = (0..20).find_map(|_| {
            random::neighbour(&system, rng).filter(|(next, _)| next.find_loop(15, rng).is_some())
        });
        let Some((neighbour, changed)) = looping else { return };
        let Some(derived) = derivations(&neighbour, changed) else {
            return neighbours.count("with no derivations");
        };
        neighbours.count("with derivations");
        for forgery in grafts(&original, &derived, rng) {
            let outcome = judge(&forgery, None, rng);
            assert!(outcome.starts_with("rejected"), "{}", sizecert::exchange::export(&forgery));
            tally.count(outcome);
        }
    });
}

/// Making two types one can make a constructor negative, and two functions one, a call recursive.
#[test]
fn a_proof_with_two_symbols_made_one_is_rejected_or_true() {
    let mut tally = Tally::new("merged symbols");
    trials(6, |rng| {
        let Some(original) = genuine_termination(rng) else { return };
        let symbols = &original.statement.symbols;
        let pairs = (0..symbols.len()).flat_map(|old| (0..old).map(move |new| (old, new)));
        let pairs = pairs.filter(|&(old, new)| symbols[old].ty == symbols[new].ty);
        let Some((old, new)) = rng.choice(pairs.collect::<Vec<_>>()) else { return };
        let mut merged = original.clone();
        merge(&mut merged, old as u32, new as u32);
        for forgery in grafts(&original, &merged, rng) {
            tally.count(judge(&forgery, None, rng));
        }
    });
}

/// Else the grafts would be rejected for the forger's clumsiness, and show nothing.
#[test]
fn the_forger_proves_systems_that_do_terminate() {
    let rng = &mut Rng::with_seed(0);
    let is_proved = |case: &&Certificate| {
        (0..4).any(|_| {
            let mut forgery = (*case).clone();
            sizes::forge(&mut forgery, rng).is_some() && verify(&forgery.encode(), &[]).is_ok()
        })
    };
    let proved = CASES.iter().filter(is_proved).count();
    assert!(2 * proved > CASES.len(), "only {proved} of {}", CASES.len());
}
