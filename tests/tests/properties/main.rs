//! Properties of random systems, sizes and forged certificates. `docs/testing.md` describes them.
//!
//! `SIZECERT_SCALE` multiplies the number of trials, `SIZECERT_SEED` picks other ones, and
//! `SIZECERT_MILLISECONDS` is the time limit for each random system.

mod answers;
mod findings;
mod forge;
mod forgeries;
mod grafts;
mod ground;
mod plain;
mod random;
mod rewriter;
mod sizes;
mod twins;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fmt, fs, thread};

use fastrand::Rng;
use sizecert::{Answer, Cause, Goal, Options};
use sizecert_certs::Assumption;
use sizecert_syntax::{Diagnostic, ReadOptions, Source, read_bytes};

use plain::System;

fn setting(name: &str, default: u64) -> u64 {
    let number = |text: String| text.parse().unwrap_or_else(|_| panic!("{name} is no number"));
    env::var(name).map_or(default, number)
}

/// The time limit for a random system. Reaching it fails no test.
fn short() -> Duration {
    Duration::from_millis(setting("SIZECERT_MILLISECONDS", 100))
}

/// Runs `count` trials at scale 1. Each has its own seed, so none depends on how another one went.
fn trials(count: u64, mut trial: impl FnMut(&mut Rng)) {
    let mut seeds = Rng::with_seed(setting("SIZECERT_SEED", 0));
    (0..count * setting("SIZECERT_SCALE", 1)).for_each(|_| trial(&mut seeds.fork()));
}

/// Counts outcomes, and prints them at the end of the test.
struct Tally(&'static str, BTreeMap<String, u64>);

impl Tally {
    fn new(title: &'static str) -> Tally {
        Tally(title, BTreeMap::new())
    }

    fn count(&mut self, outcome: impl fmt::Display) {
        *self.1.entry(outcome.to_string()).or_default() += 1;
    }

    /// How many outcomes hold these words.
    fn of(&self, words: &str) -> u64 {
        self.1.iter().filter(|(outcome, _)| outcome.contains(words)).map(|(_, count)| count).sum()
    }
}

impl Drop for Tally {
    fn drop(&mut self) {
        let lines = self.1.iter().map(|(outcome, count)| format!("{count:>10}  {outcome}\n"));
        println!("\n{}: {}\n{}", self.0, self.of(""), String::from_iter(lines));
    }
}

/// Prints the input, should the code under test panic.
struct OnPanic<F: Fn() -> String>(F);

impl<F: Fn() -> String> Drop for OnPanic<F> {
    fn drop(&mut self) {
        if thread::panicking() {
            eprintln!("the input was:\n{}", self.0());
        }
    }
}

fn read(text: &str) -> Source {
    read_bytes(Path::new("random.cac"), text.as_bytes(), &ReadOptions::default())
        .unwrap_or_else(|error| panic!("{error}\n{text}"))
}

fn case_folder(name: &str) -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("cases").join(name)
}

/// The texts in a folder of `tests/cases`, in the order of their names.
fn cases(folder: &str) -> Vec<String> {
    let mut paths: Vec<_> =
        fs::read_dir(case_folder(folder)).unwrap().map(|file| file.unwrap().path()).collect();
    paths.sort();
    paths.iter().map(|path| fs::read_to_string(path).unwrap()).collect()
}

/// The checker may not panic, or write a proof that the verifier refuses.
fn answer(
    text: &str,
    goal: Goal,
    timeout: Duration,
    assume: &[Assumption],
) -> Result<Answer, Diagnostic> {
    let _input = OnPanic(|| text.into());
    let mut options = Options::default();
    (options.goal, options.timeout, options.assume) = (goal, timeout, assume.into());
    let answer = sizecert::prove(&read(text), &options)?;
    if let Answer::Maybe(report) = &answer {
        for obstacle in &report.obstacles {
            assert_ne!(obstacle.cause, Cause::Rejected, "{}", obstacle.diagnostic);
        }
    }
    Ok(answer)
}

/// A well-typed system is never refused, even where the checker's way of reducing types misses a join.
fn prove(system: &System, goal: Goal) -> Answer {
    answer(&system.to_string(), goal, short(), &[])
        .unwrap_or_else(|error| panic!("{error}\n{system}"))
}
