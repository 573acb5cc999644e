//! One system, tried by `sizecert prove` in a process of its own. Its word is not taken: YES and NO
//! come from rechecking its certificate against the source.

use std::ffi::OsString;
use std::path::{Path, PathBuf};
use std::process::Command;
use std::time::{Duration, Instant};
use std::{fs, io};

use serde_json::Value;
use sizecert::Cause;
use sizecert_syntax::{ReadError, read_files};
use sizecert_verifier::input::require_only;

use super::child::{self, End, Finished};
use super::output;
use super::settings::{Resources, Search};
use super::signals::Scratch;
use super::stored::{self, Rechecked};

/// `prove` keeps its own limit within a second. This is for one that is stuck all the same.
const GRACE: Duration = Duration::from_secs(2);

/// The verdict of `prove --trial` on an invalid source.
pub(crate) const INVALID: &str = "INVALID";

/// What to prove.
#[derive(Clone, Copy)]
pub(crate) struct Job<'a> {
    pub first: &'a Path,
    /// Read with the first, as one system.
    pub others: &'a [PathBuf],
    /// A certificate for an earlier state of the system.
    pub earlier: Option<&'a [u8]>,
}

pub(crate) enum Outcome {
    Certified(Box<Rechecked>),
    Maybe {
        cause: String,
        message: String,
        /// The files that the obstacles lie in.
        files: Vec<PathBuf>,
    },
    /// The source is unreadable or invalid.
    Invalid {
        message: String,
        file: PathBuf,
    },
    /// The verifier refused what the search wrote.
    Rejected(String),
    Crashed(String),
}

pub(crate) struct Trial {
    pub outcome: Outcome,
    pub wall: Duration,
    pub cpu: Duration,
    /// Reading the source again, verifying and comparing.
    pub recheck: Duration,
}

/// With no search.
impl From<Outcome> for Trial {
    fn from(outcome: Outcome) -> Trial {
        Trial { outcome, wall: Duration::ZERO, cpu: Duration::ZERO, recheck: Duration::ZERO }
    }
}

impl From<ReadError> for Outcome {
    fn from(error: ReadError) -> Outcome {
        match error {
            ReadError::Invalid(it) => Outcome::Invalid { message: it.to_string(), file: it.path },
            ReadError::Unsupported(it) => {
                let cause = Cause::Unsupported.name().into();
                Outcome::Maybe { cause, message: it.message, files: vec![it.path] }
            }
        }
    }
}

pub(crate) fn run(job: Job, search: &Search, resources: &Resources) -> Trial {
    let attempt = || -> io::Result<Trial> {
        let scratch = Scratch::new()?;
        let certificate = scratch.path().join("certificate");
        let mut command = command(job, &certificate, search)?;
        if let Some(bytes) = job.earlier {
            let path = scratch.path().join("earlier");
            fs::write(&path, bytes)?;
            command.arg(flag("--earlier=", &path));
        }
        command.arg("--").arg(if job.first == Path::new("-") {
            Path::new("./-")
        } else {
            job.first
        });
        let finished = child::run(&mut command, search.timeout + GRACE, resources.memory_bytes())?;
        let start = Instant::now();
        let outcome = failure(&finished).unwrap_or_else(|| {
            recheck(job, &certificate, search)
                .map_or_else(Outcome::Rejected, |rechecked| Outcome::Certified(rechecked.into()))
        });
        Ok(Trial { outcome, wall: finished.wall, cpu: finished.cpu, recheck: start.elapsed() })
    };
    let crash = |error| Outcome::Crashed(format!("cannot run the search: {error}"));
    attempt().unwrap_or_else(|error| crash(error).into())
}

fn recheck(job: Job, certificate: &Path, search: &Search) -> Result<Rechecked, String> {
    let source = read_files(job.first, job.others, &search.read_options());
    let source = search.categorize(source.map_err(|why| why.to_string())?);
    output::warn_if_empty(&source);
    let rechecked = stored::recheck(certificate, &source, &search.assume)?;
    require_only(&rechecked.verified, search.only.as_deref())?;
    Ok(rechecked)
}

/// All but the last arguments.
fn command(job: Job, certificate: &Path, search: &Search) -> io::Result<Command> {
    // The link still leads to this program after a new build has replaced its file.
    let running = Path::new("/proc/self/exe");
    let program = if running.exists() { running.into() } else { std::env::current_exe()? };
    let mut command = Command::new(program);
    command
        .args(["prove", "--trial", "--json", "--goal", search.goal.name(), "-o"])
        .arg(certificate);
    command.args(["--timeout", &search.timeout.as_secs_f64().to_string()]);
    for assumption in &search.assume {
        command.args(["--assume", assumption.name()]);
    }
    command.args(search.restrictions());
    command.args(search.include.iter().map(|folder| flag("--include=", folder)));
    command.args(job.others.iter().map(|other| flag("--with=", other)));
    Ok(command)
}

/// One word, so that a path may start with a dash.
fn flag(name: &str, path: &Path) -> OsString {
    OsString::from_iter([name.as_ref(), path.as_os_str()])
}

/// None if the search claims to have written a certificate.
fn failure(finished: &Finished) -> Option<Outcome> {
    let maybe = |cause: &str, message: &str| {
        Some(Outcome::Maybe { cause: cause.into(), message: message.into(), files: vec![] })
    };
    let status = match finished.end {
        End::Exited(status) => status,
        End::OutOfTime => return maybe(Cause::TimeLimit.name(), "the time limit was reached"),
        End::OutOfMemory => return maybe("memory-limit", "the memory limit was reached"),
    };
    let stderr = String::from_utf8_lossy(&finished.stderr);
    let answer: Value = serde_json::from_slice(&finished.stdout).unwrap_or_default();
    let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
    match (answer["verdict"].as_str(), answer["cause"].as_str()) {
        (Some("YES" | "NO"), _) => None,
        (Some("MAYBE"), Some(cause)) => {
            let obstacles = answer["obstacles"].as_array().map_or(&[][..], Vec::as_slice);
            let main = obstacles.iter().find(|obstacle| obstacle["cause"] == cause);
            let message = main.map(|main| text(&main["message"])).unwrap_or_default();
            if cause == Cause::Rejected.name() {
                return Some(Outcome::Rejected(message));
            }
            let placed = obstacles.iter().filter(|obstacle| !obstacle["line"].is_null());
            let files = placed.map(|obstacle| text(&obstacle["path"]).into()).collect();
            Some(Outcome::Maybe { cause: cause.into(), message, files })
        }
        (Some(INVALID), _) => {
            let (message, file) = (text(&answer["message"]), text(&answer["path"]).into());
            Some(Outcome::Invalid { message, file })
        }
        _ => Some(Outcome::Crashed(format!("the search ended with {status}: {}", stderr.trim()))),
    }
}
