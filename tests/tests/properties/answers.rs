//! What the checker answers on random systems.

use fastrand::Rng;
use sizecert::{Answer, Cause, Goal};
use sizecert_syntax::print;

use crate::ground::{FEATURES, Ground};
use crate::plain::System;
use crate::random::{self, FAMILIES};
use crate::{Tally, answer, prove, read, short, trials};

/// The first line, with the first cause of a MAYBE.
fn outcome(answer: &Answer) -> String {
    match answer {
        Answer::Yes(_) => "YES".into(),
        Answer::No(_) => "NO".into(),
        Answer::Maybe(report) => format!("MAYBE ({})", report.obstacles[0].cause.name()),
    }
}

/// Holds the checker's answer against the plain rewriter, and says whether it is YES.
fn check(system: &System, kind: &str, tally: &mut Tally, rng: &mut Rng) -> bool {
    // With both goals a loop is found before the solver starts, so the solver would never see one.
    let goal = if rng.u8(..6) == 0 { Goal::Termination } else { Goal::Both };
    let answer = prove(system, goal);
    let found = system.find_loop(60, &mut rng.fork());
    match (&answer, &found) {
        (Answer::Yes(_), Some(start)) => panic!("YES, but {} loops:\n{system}", system.show(start)),
        (Answer::No(no), _) => {
            let (proof, moves) = no.certificate.proof.as_loop().expect("NO with no loop");
            let proved = System::new(&no.certificate.statement).unwrap();
            assert!(
                moves.is_empty() && proved.replays(proof) != Some(false),
                "a false loop in\n{system}"
            );
        }
        _ => {}
    }
    let seen = if found.is_some() { "loop seen" } else { "no loop seen" };
    tally.count(format!("{kind}: {}, {seen}", outcome(&answer)));
    matches!(answer, Answer::Yes(_))
}

/// A neighbour of a terminating system is near the border, on one side or the other.
#[test]
fn a_system_with_a_loop_never_gets_yes() {
    let mut tally = Tally::new("random systems");
    trials(12, |rng| {
        for family in FAMILIES {
            let (system, mut near) = (random::system(family, rng), rng.fork());
            if check(&system, &format!("{family:?}"), &mut tally, &mut rng.fork())
                && let Some((next, _)) = (0..8).find_map(|_| random::neighbour(&system, &mut near))
            {
                check(&next, "neighbour", &mut tally, &mut near);
            }
        }
    });
}

#[test]
fn with_conditions_or_equations_a_system_with_a_loop_never_gets_yes() {
    let mut tally = Tally::new("random first-order systems");
    trials(16, |rng| {
        for feature in FEATURES {
            let system = Ground::random(feature, rng);
            let [yes, no] = [Goal::Termination, Goal::Nontermination]
                .map(|goal| answer(&system.to_string(), goal, short(), &[]).unwrap());
            let found = system.find_loop(rng);
            if let Answer::Yes(_) = yes {
                assert_eq!(found, None, "YES for\n{system}");
                assert!(!matches!(no, Answer::No(_)), "YES and NO for\n{system}");
            }
            let either = if let Answer::No(_) = no { &no } else { &yes };
            let seen = if found.is_some() { "loop seen" } else { "no loop seen" };
            tally.count(format!("{feature:?}: {}, {seen}", outcome(either)));
        }
    });
    assert!(tally.of(", loop seen") > 0 && tally.of("no loop seen") > 0);
}

/// New names, in another alphabetical order, some of which only quotes allow.
fn rename(system: &mut System, rng: &mut Rng) {
    let mut names = Vec::from(
        [
            "Type", "_", "λ", "x_0", "x_1", "rule", "+", "a b", "a.b", "1", "é", "数", "//", "$x",
            "inf",
        ]
        .map(String::from),
    );
    names.extend((0..system.names.len()).map(|number| format!("n{number}")));
    rng.shuffle(&mut names);
    names.truncate(system.names.len());
    system.names = names;
}

#[test]
fn names_and_the_order_of_rules_do_not_change_an_answer() {
    let mut tally = Tally::new("renamed and reordered systems");
    // The first line, unless time ran out.
    let first_line = |system: &System, goal| match prove(system, goal) {
        Answer::Yes(_) => Some("YES"),
        Answer::No(_) => Some("NO"),
        Answer::Maybe(report) => {
            report.obstacles.iter().all(|o| o.cause != Cause::TimeLimit).then_some("MAYBE")
        }
    };
    trials(6, |rng| {
        for family in FAMILIES {
            let system = random::system(family, rng);
            let mut other = system.clone();
            rename(&mut other, rng);
            rng.shuffle(&mut other.rules);
            // The search for a loop never gives up early, so only without it are two MAYBEs compared.
            let loops = system.find_loop(10, rng).is_some();
            let goal = if loops { Goal::Both } else { Goal::Termination };
            match first_line(&system, goal)
                .and_then(|first| Some((first, first_line(&other, goal)?)))
            {
                Some((first, second)) => {
                    assert_eq!(first, second, "\n{system}\nagainst\n{other}");
                    tally.count(format!("both {first}"));
                }
                None => tally.count("out of time"),
            }
        }
    });
}

#[test]
fn a_printed_statement_reads_back_the_same() {
    let mut tally = Tally::new("printed systems");
    trials(12, |rng| {
        for family in FAMILIES {
            let mut system = random::system(family, rng);
            rename(&mut system, rng);
            let statement = read(&system.to_string()).statement;
            let text = print::statement(&statement);
            assert!(read(&text).statement == statement, "\n{system}\nis printed as\n{text}");
            tally.count("the same");
        }
    });
}
