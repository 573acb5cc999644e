//! `sizecert prove`. Reading and searching run on a second thread, and this one keeps the time.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError, Sender};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::json;
use sizecert::{Answer, Cause, Certified, Options};
use sizecert_certs::sha256_hex;
use sizecert_syntax::{Diagnostic, ReadError, ReadOptions, Source};
use sizecert_verifier::{Verdict, describe, input};

use super::arguments::Prove;
use super::report::Maybe;
use crate::system::output::{self, Exit, Failure};
use crate::system::{files, trial};

/// How long past its limit the search has to finish its own, better, report.
const GRACE: Duration = Duration::from_millis(500);
const STACK_BYTES: usize = 64 << 20;

enum Outcome {
    Certified { verdict: Verdict, certified: Box<Certified>, summary: String },
    Maybe(Maybe),
}

enum Event {
    /// The certificate that is already at `-o` holds for the source as it is now.
    OldCertificateHolds,
    Done(Result<Outcome, Failure>),
}

pub(super) fn run(arguments: Prove) -> Result<Exit, Failure> {
    // The searching thread may outlive this function.
    let arguments: &'static Prove = Box::leak(Box::new(arguments));
    let deadline = Instant::now() + arguments.search.timeout;
    if let Some(path) = &arguments.output {
        files::check_output(path, [&*arguments.file])?;
    }
    let (events, received) = mpsc::channel();
    thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || events.send(Event::Done(search(arguments, deadline, &events))).is_ok())
        .map_err(|error| crash(&format!("cannot start the search: {error}")))?;

    // A mistyped name says nothing about the old certificate.
    let mut keep_old = arguments.file != Path::new("-") && !arguments.file.is_file();
    let outcome = loop {
        match received.recv_timeout((deadline + GRACE).saturating_duration_since(Instant::now())) {
            Ok(Event::OldCertificateHolds) => keep_old = true,
            Ok(Event::Done(outcome)) => break outcome,
            Err(RecvTimeoutError::Timeout) => break Ok(Outcome::Maybe(out_of_time(arguments))),
            Err(RecvTimeoutError::Disconnected) => {
                break Err(crash("the search crashed: this is a bug in sizecert, and no answer"));
            }
        }
    };
    if let Some(path) = &arguments.output {
        match &outcome {
            Ok(Outcome::Certified { certified, .. }) => files::write(path, &certified.bytes)?,
            _ if keep_old => {}
            _ => files::remove_stale_certificate(path),
        }
    }
    let exit = show(&outcome?, arguments)?;
    Ok(if arguments.exit_zero { Exit::Success } else { exit })
}

fn crash(message: &str) -> Failure {
    Failure { exit: Exit::Crash, message: message.into() }
}

fn out_of_time(arguments: &Prove) -> Maybe {
    let seconds = arguments.search.timeout.as_secs_f64();
    let message = format!("the time limit of {seconds} s was reached: --timeout raises it");
    let path = arguments.file.clone();
    let diagnostic = Diagnostic { path, line: 0, column: 0, excerpt: String::new(), message };
    Maybe::because(Cause::TimeLimit, diagnostic)
}

fn search(
    arguments: &Prove,
    deadline: Instant,
    events: &Sender<Event>,
) -> Result<Outcome, Failure> {
    let reading = ReadOptions { format: arguments.format, ..arguments.search.read_options() };
    let source: &Source = match input::source(&arguments.file, &reading) {
        // Freeing a large source would only delay the answer.
        Ok(source) => Box::leak(Box::new(source)),
        Err(ReadError::Invalid(diagnostic)) => return Err(Failure::invalid(diagnostic)),
        Err(ReadError::Unsupported(diagnostic)) => {
            return Ok(Outcome::Maybe(Maybe::because(Cause::Unsupported, diagnostic)));
        }
    };
    if let Some(path) = &arguments.output {
        files::check_output(path, source.files.iter().map(|file| &*file.path))?;
        // Now, since a search that is killed cannot do it later.
        if files::is_certificate(path)
            && trial::recheck(path, source, &arguments.search.assume).is_ok()
        {
            events.send(Event::OldCertificateHolds).ok();
        } else {
            files::remove_stale_certificate(path);
        }
    }
    let mut options = Options::default();
    options.goal = arguments.search.goal.into();
    options.assume = arguments.search.assume.clone();
    options.timeout = deadline.saturating_duration_since(Instant::now());
    let (verdict, certified) = match sizecert::prove(source, &options).map_err(Failure::invalid)? {
        Answer::Yes(certified) => (Verdict::Yes, certified),
        Answer::No(certified) => (Verdict::No, certified),
        Answer::Maybe(report) => return Ok(Outcome::Maybe(Maybe::from(report))),
    };
    let summary = sizecert::explain::summary(&certified.certificate);
    Ok(Outcome::Certified { verdict, certified: Box::new(certified), summary })
}

fn show(outcome: &Outcome, arguments: &Prove) -> Result<Exit, Failure> {
    let (verdict, certified, summary) = match outcome {
        Outcome::Certified { verdict, certified, summary } => (*verdict, certified, summary),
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
