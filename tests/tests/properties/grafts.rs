//! The proof of a terminating system, grafted on to a system that loops. None may be accepted.

use fastrand::Rng;
use sizecert_certs::{Certificate, Polarity, Role};
use sizecert_verifier::verify;

use crate::forge::fields::Fields;
use crate::forge::graft::{derivations, merge, termination};
use crate::forge::sizes::{self, Lie};
use crate::forgeries::{CASES, genuine_termination, judge};
use crate::plain::System;
use crate::{Tally, cases, random, read, trials};

/// The sizes and measures of `original` on other derivations: as they are, then with the sizes
/// forged under various roles, then with one more field changed.
fn grafts(original: &Certificate, derived: &Certificate, rng: &mut Rng) -> Vec<Certificate> {
    let (mut original, mut graft) = (original.clone(), derived.clone());
    let (old, new) = (termination(&mut original), termination(&mut graft));
    (new.layers, new.decreases) = (old.layers.clone(), old.decreases.clone());
    let mut forgeries = vec![graft; 9];
    termination(&mut forgeries[3]).roles = old.roles.clone();
    for (forgery, flag) in forgeries[4..].iter_mut().zip([false, true]) {
        for role in &mut termination(forgery).roles {
            if let Role::Constructor { accessible } = role {
                accessible.fill(flag);
            }
        }
    }
    for role in &mut termination(&mut forgeries[6]).roles {
        if let Role::Type { rank, polarities } = role {
            *rank = 0;
            let negative =
                polarities.iter_mut().filter(|polarity| **polarity == Polarity::Negative);
            negative.for_each(|polarity| *polarity = Polarity::Positive);
        }
    }
    let changed = Fields::new(&forgeries[0]).change("/proof/Terminates/roles/*", rng);
    forgeries.extend(changed.map(|(forgery, _)| forgery));
    for (index, forgery) in forgeries.iter_mut().enumerate().skip(1) {
        let lie = [Lie::Results, Lie::Instances].get(index - 1).copied().unwrap_or(Lie::None);
        sizes::forge(forgery, lie, rng);
    }
    let mut fields = Fields::new(&forgeries[rng.usize(1..forgeries.len())]);
    forgeries.extend((0..4).filter_map(|_| Some(fields.change("/proof/", rng)?.0)));
    forgeries
}

fn assert_rejected(
    original: &Certificate,
    looping: &Certificate,
    tally: &mut Tally,
    rng: &mut Rng,
) {
    for forgery in grafts(original, looping, rng) {
        let outcome = judge(&forgery, None, rng);
        assert!(outcome.starts_with("rejected"), "{}", sizecert::exchange::export(&forgery));
        tally.count(outcome);
    }
}

#[test]
fn no_proof_fits_a_neighbour_with_one_rule_changed() {
    let (mut tally, mut neighbours) = (Tally::new("grafts on a rule"), Tally::new("their systems"));
    trials(12, |rng| {
        let Some(original) = genuine_termination(rng) else { return };
        let system = System::new(&original.statement).expect("the terms are small");
        // Most loops are plain to see, so a neighbour whose left sides do not show one is preferred.
        let mut looping = None;
        for _ in 0..20 {
            let Some((next, changed)) = random::neighbour(&system, rng) else { continue };
            if next.find_loop(15, rng).is_some() {
                let is_plain = next.loops_from(&next.rules[changed][0], rng);
                looping = Some((next, changed));
                if !is_plain || rng.u8(..4) == 0 {
                    break;
                }
            }
        }
        let Some((neighbour, changed)) = looping else { return };
        let Some(derived) = derivations(&neighbour, changed) else {
            return neighbours.count("with no derivations");
        };
        neighbours.count("with derivations");
        assert_rejected(&original, &derived, &mut tally, rng);
    });
}

/// Making two types one can make a constructor negative, and two functions one, a call recursive.
#[test]
fn no_proof_fits_a_neighbour_with_two_symbols_made_one() {
    let mut tally = Tally::new("grafts on merged symbols");
    let mut attack = |original: &Certificate, tries: usize, rng: &mut Rng| {
        let symbols = &original.statement.symbols;
        let pairs = (0..symbols.len()).flat_map(|old| (0..old).map(move |new| (old, new)));
        let pairs = pairs.filter(|&(old, new)| symbols[old].ty == symbols[new].ty);
        for (old, new) in rng.choose_multiple(pairs, 3) {
            let mut merged = original.clone();
            merge(&mut merged, old as u32, new as u32);
            let system = System::new(&merged.statement).expect("the terms are small");
            if system.find_loop(tries, rng).is_some() {
                assert_rejected(original, &merged, &mut tally, rng);
            }
        }
    };
    let is_small = |case: &&Certificate| case.statement.rules.len() == 1;
    CASES.iter().filter(is_small).for_each(|case| attack(case, 300, &mut Rng::with_seed(0)));
    trials(6, |rng| _ = genuine_termination(rng).map(|original| attack(&original, 40, rng)));
    assert!(tally.of("NotPositive") > 0 && tally.of("NotComputable") > 0);
}

/// Each case sets a trap for one check, which random sizes may stumble on.
#[test]
fn no_proof_fits_a_looping_case() {
    let mut tally = Tally::new("grafts on the looping cases");
    let derived = |text: &String| {
        let system = System::new(&read(text).statement)?;
        derivations(&system, system.rules.len() - 1)
    };
    let looping: Vec<_> = cases("looping").iter().filter_map(derived).collect();
    trials(1, |rng| looping.iter().for_each(|case| assert_rejected(case, case, &mut tally, rng)));
}

/// Else the grafts would be rejected for the forger's clumsiness, and show nothing.
#[test]
fn the_forger_proves_systems_that_do_terminate() {
    let rng = &mut Rng::with_seed(0);
    let is_proved = |case: &&Certificate| {
        (0..4).any(|_| {
            let mut forgery = (*case).clone();
            sizes::forge(&mut forgery, Lie::None, rng);
            verify(&forgery.encode(), &[]).is_ok() && forgery != **case
        })
    };
    let proved = CASES.iter().filter(is_proved).count();
    assert!(2 * proved > CASES.len(), "only {proved} of {}", CASES.len());
}
