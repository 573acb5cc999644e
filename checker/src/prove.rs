//! From a source to an answer. YES and NO are given only for bytes that the verifier has accepted.

use std::time::{Duration, Instant};

use sizecert_certs::{Assumption, Certificate};
use sizecert_syntax::{Diagnostic, Source};
use sizecert_verifier::describe::Scope;
use sizecert_verifier::{Exclusion, Method, Verdict, compare, excludes, verify};

use crate::approaches;
use crate::report::{Cause, Obstacle, Report};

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
    let found = approaches::search(source, options, deadline)?;
    Ok(found.map_or_else(Answer::Maybe, |certificate| certify(source, &certificate, options)))
}

fn maybe(obstacles: Vec<Obstacle>) -> Answer {
    Answer::Maybe(Report { obstacles, decreasing: vec![] })
}

fn certify(source: &Source, certificate: &Certificate, options: &Options) -> Answer {
    let bytes = certificate.encode();
    options.announce("verifying the proof");
    let verified = match verify(&bytes, &options.assume) {
        Ok(verified) => verified,
        Err(reject) => return maybe(vec![Obstacle::refused(source, &reject)]),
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
