//! From a source to an answer. YES and NO are given only for bytes that the verifier has accepted.

use std::collections::BTreeSet;
use std::sync::atomic::{AtomicBool, Ordering};
use std::thread;
use std::time::{Duration, Instant};

use sizecert_certs::{Assumption, Certificate};
use sizecert_syntax::{Diagnostic, Source};
use sizecert_verifier::describe::Scope;
use sizecert_verifier::{Exclusion, Method, Reject, Verdict, compare, excludes, verify};

use crate::loops::{self, Effort};
use crate::outline::Outline;
use crate::report::{Cause, Obstacle, Report};
use crate::search::{Search, Stop};
use crate::show;
use crate::typing::{Elaboration, Halt, out_of_time};

/// The full search for a loop goes one length further for each of these in the time limit.
const SECONDS_PER_LOOP_SEARCH: u64 = 20;
/// In slots. Past this even the cheap sizes may use up the time, so the quick look for a loop goes first.
const LARGE_SYSTEM: u64 = 50_000;
/// Most proofs that need the solver are found within this time, and then no core is spent on loops.
const HEAD_START: Duration = Duration::from_millis(200);

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    pub goal: Goal,
    /// The search stops by itself at about this time. The command also keeps it by force.
    pub timeout: Duration,
    /// What a proof may take on trust.
    pub assume: Vec<Assumption>,
    /// The only methods that a proof may use. With none given, it may use any.
    pub only: Option<Vec<Method>>,
    /// A proof of an earlier state of the source. What still holds of it is not searched for again.
    pub earlier: Option<Certificate>,
    /// Told of each stage of the work as it starts, in a few words.
    pub stage: Option<fn(&'static str)>,
}

impl Default for Options {
    fn default() -> Options {
        Options {
            goal: Goal::Both,
            timeout: Duration::from_secs(60),
            assume: vec![],
            only: None,
            earlier: None,
            stage: None,
        }
    }
}

impl Options {
    pub(crate) fn allows(&self, method: Method) -> bool {
        self.only.as_ref().is_none_or(|only| only.contains(&method))
    }

    pub(crate) fn announce(&self, stage: &'static str) {
        if let Some(tell) = self.stage {
            tell(stage);
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Goal {
    Both,
    Termination,
    Nontermination,
}

#[derive(Clone, Debug)]
pub enum Answer {
    Yes(Certified),
    No(Certified),
    Maybe(Report),
}

/// A certificate that the verifier has accepted.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Certified {
    pub bytes: Vec<u8>,
    pub certificate: Certificate,
    /// The parts of the verifier that it rests on.
    pub methods: Vec<Method>,
    /// Each way in which the source's own tool can reduce and the answer does not cover.
    pub excludes: Vec<Exclusion>,
    // For the command, which prints those two as the verifier does.
    #[doc(hidden)]
    pub scope: Scope,
}

/// Searches for a proof that the source terminates, or for a loop. The error is for a source that is
/// ill typed, or has a hint that makes no sense.
pub fn prove(source: &Source, options: &Options) -> Result<Answer, Diagnostic> {
    let deadline = Instant::now() + options.timeout.min(Duration::from_secs(1 << 30));
    options.announce("checking types");
    let elaboration = match Elaboration::new(source, deadline) {
        Ok(elaboration) => elaboration,
        Err(Halt::Invalid(diagnostic)) => return Err(diagnostic),
        Err(Halt::Obstacle(obstacle)) => return Ok(maybe(vec![obstacle])),
    };
    let late = || Instant::now() >= deadline;
    let effort = Effort::Full {
        scale: (options.timeout.as_secs() / SECONDS_PER_LOOP_SEARCH).clamp(1, 1 << 20) as u32,
    };
    options.announce("searching");
    let found = match options.goal {
        Goal::Nontermination => loops::find(source, &elaboration, effort, &late).ok_or_else(|| {
            let none = Obstacle::in_file(source, Cause::NoLoop, "no loop was found".into());
            Report {
                obstacles: vec![if late() { out_of_time(source) } else { none }],
                decreasing: vec![],
            }
        }),
        goal => match Outline::new(source, elaboration, options) {
            Ok(outline) => search(source, outline, (goal == Goal::Both).then_some(effort), &late)?,
            Err(obstacle) => return Ok(maybe(vec![obstacle])),
        },
    };
    Ok(found.map_or_else(Answer::Maybe, |certificate| certify(source, &certificate, options)))
}

/// Cheap sizes, then a quick look for a loop, then the solver beside the full search for a loop.
/// At most one of those two can succeed, so their race does not decide which certificate is written.
fn search(
    source: &Source,
    mut outline: Outline,
    loops: Option<Effort>,
    late: Stop,
) -> Result<Result<Certificate, Report>, Diagnostic> {
    let decided = AtomicBool::new(false);
    let stop = || late() || decided.load(Ordering::Relaxed);
    let is_large = outline.slots > LARGE_SYSTEM;
    let quick = |elaboration: &Elaboration| loops::find(source, elaboration, Effort::Quick, &stop);
    if let Some(certificate) =
        (is_large && loops.is_some()).then(|| quick(&outline.elaboration.unsized_copy())).flatten()
    {
        return Ok(Ok(certificate));
    }
    let mut search = Search::start(source, &mut outline, &stop)?;
    match loops {
        _ if search.has_succeeded() => {}
        None => search.solve(),
        Some(effort) => {
            let elaboration = search.elaboration();
            let found = (!is_large).then(|| quick(&elaboration)).flatten().or_else(|| {
                thread::scope(|scope| {
                    let (decided, stop) = (&decided, &stop);
                    let finder = scope.spawn(move || {
                        thread::park_timeout(HEAD_START);
                        loops::find(source, &elaboration, effort, stop)
                            .inspect(|_| decided.store(true, Ordering::Relaxed))
                    });
                    search.solve();
                    decided.fetch_or(search.has_succeeded(), Ordering::Relaxed);
                    finder.thread().unpark();
                    finder.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                })
            });
            if let Some(certificate) = found {
                return Ok(Ok(certificate));
            }
        }
    }
    if !search.has_succeeded() {
        let obstacles = search.obstacles();
        return Ok(Err(Report { decreasing: decreasing(&outline, &obstacles), obstacles }));
    }
    Ok(match search.finish() {
        Ok((layers, decreases)) => Ok(outline.certificate(layers, decreases)),
        Err(reject) => {
            Err(Report { obstacles: vec![refused(source, &reject)], decreasing: vec![] })
        }
    })
}

fn refused(source: &Source, reject: &Reject) -> Obstacle {
    Obstacle::in_file(
        source,
        Cause::Rejected,
        format!("the verifier refused the proof that was found: {reject}"),
    )
}

fn maybe(obstacles: Vec<Obstacle>) -> Answer {
    Answer::Maybe(Report { obstacles, decreasing: vec![] })
}

fn certify(source: &Source, certificate: &Certificate, options: &Options) -> Answer {
    let bytes = certificate.encode();
    options.announce("verifying the proof");
    let verified = match verify(&bytes, &options.assume) {
        Ok(verified) => verified,
        Err(reject) => return maybe(vec![refused(source, &reject)]),
    };
    if let Err(difference) = compare(&verified, source) {
        return maybe(vec![Obstacle::new(Cause::Unsupported, difference.diagnostic)]);
    }
    if let Some(method) = verified.methods.iter().find(|&&method| !options.allows(method)) {
        let message =
            format!("the answer needs the method `{}`, which --only omits", method.name());
        return maybe(vec![Obstacle::in_file(source, Cause::Unsupported, message)]);
    }
    let certified = Certified {
        bytes,
        excludes: excludes(&verified, Some(source)),
        scope: Scope::of(&verified, Some(source)),
        certificate: verified.certificate,
        methods: verified.methods,
    };
    if verified.verdict == Verdict::Yes { Answer::Yes(certified) } else { Answer::No(certified) }
}

/// The defined symbols that no obstacle touches. Confluence and injectivity are not about decrease.
fn decreasing(outline: &Outline, obstacles: &[Obstacle]) -> Vec<String> {
    let (kernel, statement) = (&outline.elaboration.kernel, outline.elaboration.statement());
    let rules = obstacles
        .iter()
        .filter(|obstacle| obstacle.assumption.is_none())
        .filter_map(|obstacle| obstacle.rule);
    let blocked: BTreeSet<_> = rules.map(|rule| kernel.rules[rule as usize].head).collect();
    let defined = (0..)
        .zip(&kernel.symbols)
        .filter(|(symbol, info)| !info.rules.is_empty() && !blocked.contains(symbol));
    defined.map(|(symbol, _)| show::symbol(statement, symbol)).collect()
}
