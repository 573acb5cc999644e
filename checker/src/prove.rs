//! From a source to an answer. YES and NO are given only for bytes that the verifier has accepted.

use std::collections::BTreeSet;
use std::time::{Duration, Instant};

use sizecert_certs::{Assumption, Certificate};
use sizecert_syntax::{Diagnostic, Source};
use sizecert_verifier::{Verdict, verify};

use crate::loops::Effort;
use crate::outline::Outline;
use crate::report::{Cause, Obstacle, Report};
use crate::typing::{Elaboration, Stop};
use crate::{loops, search, show};

#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    pub goal: Goal,
    /// The search stops by itself at about this time. The command also keeps it by force.
    pub timeout: Duration,
    /// What a proof may take on trust.
    pub assume: Vec<Assumption>,
}

impl Default for Options {
    fn default() -> Options {
        Options { goal: Goal::Both, timeout: Duration::from_secs(60), assume: vec![] }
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
}

/// Searches for a proof that the source terminates, or for a loop. The error is for a source that is
/// ill typed, or has a hint that makes no sense.
pub fn prove(source: &Source, options: &Options) -> Result<Answer, Diagnostic> {
    let deadline = Instant::now() + options.timeout.min(Duration::from_secs(1 << 30));
    let elaboration = match Elaboration::new(source, deadline) {
        Ok(elaboration) => elaboration,
        Err(Stop::Invalid(diagnostic)) => return Err(diagnostic),
        Err(Stop::Obstacle(obstacle)) => return Ok(maybe(vec![obstacle])),
    };
    let mut report = Report::default();
    if options.goal != Goal::Nontermination {
        match Outline::new(source, elaboration.clone(), &options.assume) {
            Ok(mut outline) => {
                let found = search::search(source, &mut outline, deadline)?;
                report.obstacles =
                    [std::mem::take(&mut outline.obstacles), found.obstacles].concat();
                if report.obstacles.is_empty() {
                    return Ok(certify(
                        source,
                        &outline.certificate(found.layers, found.decreases),
                        options,
                    ));
                }
                report.decreasing = decreasing(&outline, &report.obstacles);
            }
            Err(obstacle) => report.obstacles.push(obstacle),
        }
    }
    let stop = || Instant::now() >= deadline;
    if options.goal != Goal::Termination
        && let Some(certificate) = [Effort::Quick, Effort::Full { scale: 1 }]
            .into_iter()
            .find_map(|effort| loops::find(source, &elaboration, effort, &stop))
    {
        return Ok(certify(source, &certificate, options));
    }
    if report.obstacles.is_empty() {
        report.obstacles.push(Obstacle::in_file(source, Cause::NoLoop, "no loop was found".into()));
    }
    Ok(Answer::Maybe(report))
}

fn maybe(obstacles: Vec<Obstacle>) -> Answer {
    Answer::Maybe(Report { obstacles, decreasing: vec![] })
}

fn certify(source: &Source, certificate: &Certificate, options: &Options) -> Answer {
    let bytes = certificate.encode();
    match verify(&bytes, &options.assume) {
        Ok(verified) if verified.verdict == Verdict::Yes => {
            Answer::Yes(Certified { bytes, certificate: verified.certificate })
        }
        Ok(verified) => Answer::No(Certified { bytes, certificate: verified.certificate }),
        Err(reject) => {
            let message = format!("the verifier refused the proof that was found: {reject}");
            maybe(vec![Obstacle::in_file(source, Cause::Rejected, message)])
        }
    }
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
