//! One source, tried by `sizecert prove` in a process of its own. Its word is not taken: YES and NO
//! come from rechecking its certificate against the source.

use std::io;
use std::path::Path;
use std::process::Command;
use std::time::{Duration, Instant};

use serde_json::Value;
use sizecert::Cause;
use sizecert_syntax::read_file;

use super::child::{self, End, Finished};
use super::output;
use super::settings::{Resources, Search};
use super::signals::Scratch;
use super::stored::{Rechecked, recheck};

/// `prove` keeps its own limit within a second. This is for one that is stuck all the same.
const GRACE: Duration = Duration::from_secs(2);

/// The verdict of `prove --trial` on an invalid source.
pub(crate) const INVALID: &str = "INVALID";

pub(crate) enum Outcome {
    Certified(Box<Rechecked>),
    Maybe {
        cause: String,
        message: String,
    },
    /// The source is unreadable or invalid.
    Invalid(String),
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

pub(crate) fn run(source: &Path, search: &Search, resources: &Resources) -> Trial {
    let attempt = || -> io::Result<Trial> {
        let scratch = Scratch::new()?;
        let certificate = scratch.path().join("certificate");
        let mut command = command(source, &certificate, search)?;
        let memory = u64::from(resources.memory.get()) << 20;
        let finished = child::run(&mut command, search.timeout + GRACE, memory)?;
        let start = Instant::now();
        let outcome = failure(&finished).unwrap_or_else(|| {
            let read = read_file(source, &search.read_options()).map_err(|why| why.to_string());
            read.inspect(output::warn_if_empty)
                .and_then(|source| recheck(&certificate, &source, &search.assume))
                .map_or_else(Outcome::Rejected, |rechecked| Outcome::Certified(rechecked.into()))
        });
        Ok(Trial { outcome, wall: finished.wall, cpu: finished.cpu, recheck: start.elapsed() })
    };
    attempt().unwrap_or_else(|error| Trial {
        outcome: Outcome::Crashed(format!("cannot run the search: {error}")),
        wall: Duration::ZERO,
        cpu: Duration::ZERO,
        recheck: Duration::ZERO,
    })
}

fn command(source: &Path, certificate: &Path, search: &Search) -> io::Result<Command> {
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
    for folder in &search.include {
        let mut option = std::ffi::OsString::from("--include=");
        option.push(folder);
        command.arg(option);
    }
    command.arg("--").arg(if source == Path::new("-") { Path::new("./-") } else { source });
    Ok(command)
}

/// None if the search claims to have written a certificate.
fn failure(finished: &Finished) -> Option<Outcome> {
    let maybe = |cause: &str, message: &str| {
        Some(Outcome::Maybe { cause: cause.into(), message: message.into() })
    };
    let status = match finished.end {
        End::Exited(status) => status,
        End::OutOfTime => return maybe(Cause::TimeLimit.name(), "the time limit was reached"),
        End::OutOfMemory => return maybe("memory-limit", "the memory limit was reached"),
    };
    let stderr = String::from_utf8_lossy(&finished.stderr);
    let answer: Value = serde_json::from_slice(&finished.stdout).unwrap_or_default();
    match (answer["verdict"].as_str(), answer["cause"].as_str()) {
        (Some("YES" | "NO"), _) => None,
        (Some("MAYBE"), Some(cause)) => {
            let mut obstacles = answer["obstacles"].as_array().into_iter().flatten();
            let obstacle = obstacles.find(|obstacle| obstacle["cause"] == cause);
            let message = obstacle.and_then(|it| it["message"].as_str()).unwrap_or_default();
            if cause == Cause::Rejected.name() {
                return Some(Outcome::Rejected(message.into()));
            }
            maybe(cause, message)
        }
        (Some(INVALID), _) => {
            Some(Outcome::Invalid(answer["message"].as_str().unwrap_or_default().into()))
        }
        _ => Some(Outcome::Crashed(format!("the search ended with {status}: {}", stderr.trim()))),
    }
}
