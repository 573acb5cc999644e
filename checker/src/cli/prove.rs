//! `sizecert prove`. Reading and searching run on a second thread, and this one keeps the time.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::json;
use sizecert::{Answer, Cause, Certified, Options};
use sizecert_certs::sha256_hex;
use sizecert_syntax::{Diagnostic, ReadError, ReadOptions, Source, read_files};
use sizecert_verifier::{Verdict, describe, input};

use super::arguments::Prove;
use super::report::Maybe;
use crate::system::output::{self, Exit, Failure};
use crate::system::{files, memory, stored, trial};

/// How long past its limit the search has to finish its own, better, report.
const GRACE: Duration = Duration::from_millis(500);
const STACK_BYTES: usize = 64 << 20;

enum Outcome {
    Certified { verdict: Verdict, certified: Box<Certified>, summary: String },
    Maybe(Maybe),
    Invalid(Diagnostic),
}

pub(super) fn run(arguments: Prove) -> Result<Exit, Failure> {
    // The searching thread may outlive this function.
    let arguments: &'static Prove = Box::leak(Box::new(arguments));
    let deadline = Instant::now() + arguments.search.timeout;
    if let Some(path) = &arguments.output {
        files::check_output(path, [&*arguments.file])?;
    }
    let (done, received) = mpsc::channel();
    thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || done.send(search(arguments, deadline)).is_ok())
        .inspect_err(|_| memory::give_up_if_short())
        .map_err(|error| crash(&format!("cannot start the search: {error}")))?;
    let patience = (deadline + GRACE).saturating_duration_since(Instant::now());
    let outcome = match received.recv_timeout(patience) {
        Ok(outcome) => outcome?,
        Err(RecvTimeoutError::Timeout) => Outcome::Maybe(out_of_time(arguments)),
        Err(RecvTimeoutError::Disconnected) => {
            return Err(crash("the search crashed: this is a bug in sizecert, and no answer"));
        }
    };
    if let (Some(path), Outcome::Certified { certified, .. }) = (&arguments.output, &outcome) {
        files::write(path, &certified.bytes)?;
    }
    let exit = show(&outcome, arguments)?;
    Ok(if arguments.exit_zero { Exit::Success } else { exit })
}

fn crash(message: &str) -> Failure {
    Failure { exit: Exit::Crash, message: message.into() }
}

fn out_of_time(arguments: &Prove) -> Maybe {
    let seconds = arguments.search.timeout.as_secs_f64();
    let message = format!("the time limit of {seconds} s was reached: --timeout raises it");
    Maybe::because(Cause::TimeLimit, output::about_file(&arguments.file, message))
}

fn search(arguments: &Prove, deadline: Instant) -> Result<Outcome, Failure> {
    let reading = ReadOptions { format: arguments.format, ..arguments.search.read_options() };
    let read = match &arguments.with[..] {
        [] => input::source(&arguments.file, &reading),
        others => read_files(&arguments.file, others, &reading),
    };
    let source: &Source = match read {
        // Freeing a large source would only delay the answer.
        Ok(source) => Box::leak(Box::new(arguments.search.categorize(source))),
        Err(ReadError::Invalid(diagnostic)) => return Ok(Outcome::Invalid(diagnostic)),
        Err(ReadError::Unsupported(diagnostic)) => {
            // In another format the file may be supported.
            if arguments.format.is_none() {
                arguments.output.iter().for_each(|path| stored::remove_if_stale(path, None));
            }
            return Ok(Outcome::Maybe(Maybe::because(Cause::Unsupported, diagnostic)));
        }
    };
    output::warn_if_empty(source);
    if let Some(path) = &arguments.output {
        files::check_output(path, source.files.iter().map(|file| &*file.path))?;
        // Now, since a search that is killed cannot do it later.
        stored::remove_if_stale(path, Some(source));
    }
    let mut options = Options::default();
    options.goal = arguments.search.goal.into();
    options.assume = arguments.search.assume.clone();
    options.timeout = deadline.saturating_duration_since(Instant::now());
    let (verdict, certified) = match sizecert::prove(source, &options) {
        Ok(Answer::Yes(certified)) => (Verdict::Yes, certified),
        Ok(Answer::No(certified)) => (Verdict::No, certified),
        Ok(Answer::Maybe(report)) => return Ok(Outcome::Maybe(Maybe::from(report))),
        Err(diagnostic) => return Ok(Outcome::Invalid(diagnostic)),
    };
    let summary = sizecert::explain::summary(&certified.certificate);
    Ok(Outcome::Certified { verdict, certified: Box::new(certified), summary })
}

fn show(outcome: &Outcome, arguments: &Prove) -> Result<Exit, Failure> {
    let (verdict, certified, summary) = match outcome {
        Outcome::Certified { verdict, certified, summary } => (*verdict, certified, summary),
        Outcome::Invalid(diagnostic) if arguments.trial => {
            let answer = json!({
                "verdict": trial::INVALID,
                "path": diagnostic.path.to_string_lossy(),
                "message": diagnostic.to_string(),
            });
            return output::print_json(&answer).map(|()| Exit::Invalid);
        }
        Outcome::Invalid(diagnostic) => return Err(Failure::invalid(diagnostic)),
        Outcome::Maybe(maybe) if arguments.json => {
            return output::print_json(&maybe.json(arguments.full)).map(|()| Exit::Maybe);
        }
        Outcome::Maybe(maybe) => {
            return output::print(&maybe.text(arguments.full)).map(|()| Exit::Maybe);
        }
    };
    let Certified { bytes, certificate, .. } = &**certified;
    if arguments.json {
        output::print_json(&json!({
            "verdict": verdict.name(),
            "assumptions": describe::assumption_names(&certificate.assumptions),
            "symbols": certificate.statement.symbols.len(),
            "rules": certificate.statement.rules.len(),
            "statement_sha256": certificate.statement.sha256(),
            "certificate": arguments.output.as_deref().map(Path::to_string_lossy),
            "certificate_bytes": bytes.len(),
            "certificate_sha256": sha256_hex(bytes),
            "summary": summary,
        }))?;
    } else {
        let assumptions = describe::assumptions(&certificate.assumptions);
        output::print(&format!("{}\n{assumptions}\n{summary}", output::paint(verdict.name())))?;
    }
    Ok(if verdict == Verdict::Yes { Exit::Success } else { Exit::Negative })
}
