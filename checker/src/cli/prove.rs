//! `sizecert prove`. Reading and searching run on a second thread, and this one keeps the time.

use std::path::Path;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use serde_json::json;
use sizecert::explain::Explainer;
use sizecert::{Answer, Cause, Certified, Options};
use sizecert_certs::sha256_hex;
use sizecert_syntax::{Diagnostic, ReadError, ReadOptions, Source, read_files, read_input};
use sizecert_verifier::archive::is_lambdapi;
use sizecert_verifier::{Verdict, describe};

use super::arguments::Prove;
use super::progress;
use super::report::Maybe;
use crate::lambdapi::{self, Destination, Exports, Limits};
use crate::system::output::{self, Exit, Failure};
use crate::system::{files, memory, stored, trial};

/// How long past its limit the search has to finish its own, better, report.
const GRACE: Duration = Duration::from_millis(500);
const STACK_BYTES: usize = 64 << 20;
const EXPORTING: &str = "running lambdapi export";

enum Outcome {
    Certified { verdict: Verdict, certified: Box<Certified>, summary: String },
    Maybe(Maybe),
    Invalid(Diagnostic),
}

pub(super) fn run(arguments: Prove) -> Result<Exit, Failure> {
    // The searching thread may outlive this function.
    let arguments: &'static Prove = Box::leak(Box::new(arguments));
    let start = Instant::now();
    let deadline = start + arguments.search.timeout;
    if let Some(path) = &arguments.output {
        files::check_output(path, [&*arguments.file])?;
    }
    let (done, received) = mpsc::channel();
    thread::Builder::new()
        .stack_size(STACK_BYTES)
        .spawn(move || done.send(answer(arguments, deadline)).is_ok())
        .inspect_err(|_| memory::give_up_if_short())
        .map_err(|error| crash(&format!("cannot start the search: {error}")))?;
    let outcome = match progress::wait(&received, start, arguments.search.timeout, GRACE) {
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
    let mut message = format!("the time limit of {seconds} s was reached: --timeout raises it");
    if progress::stage() == EXPORTING {
        message += &format!("\nLambdapi was still running. {}", lambdapi::MAY_LOOP);
    }
    Maybe::because(Cause::TimeLimit, output::about_file(&arguments.file, message))
}

fn answer(arguments: &Prove, deadline: Instant) -> Result<Outcome, Failure> {
    let file = &*arguments.file;
    if !is_lambdapi(file) || arguments.format.is_some() {
        return search(file, arguments, deadline);
    }
    let destination = Destination::new(arguments.exports.clone())?;
    // The main thread keeps the time.
    let limits = Limits::none();
    progress::announce(EXPORTING);
    let exports = Exports::make(&[file], destination.path(), limits)?;
    progress::announce("reading");
    if let Some(path) = &arguments.output {
        files::check_output(path, exports.files())?;
    }
    let outcome = match exports.of(file) {
        Ok(export) => search(&export, arguments, deadline)?,
        Err(error) => unread(error, arguments),
    };
    Ok(match outcome {
        Outcome::Maybe(maybe) => Outcome::Maybe(maybe.placed(|it| exports.place(it))),
        other => other,
    })
}

fn unread(error: ReadError, arguments: &Prove) -> Outcome {
    match lambdapi::excuse(error) {
        ReadError::Invalid(diagnostic) => Outcome::Invalid(diagnostic),
        ReadError::Unsupported(diagnostic) => {
            // In another format the file may be supported.
            if arguments.format.is_none() {
                arguments.output.iter().for_each(|path| stored::remove_if_stale(path, None));
            }
            Outcome::Maybe(Maybe::because(Cause::Unsupported, diagnostic))
        }
    }
}

fn search(file: &Path, arguments: &Prove, deadline: Instant) -> Result<Outcome, Failure> {
    let reading = ReadOptions { format: arguments.format, ..arguments.search.read_options() };
    let read = match &arguments.with[..] {
        [] => read_input(file, &reading),
        others => read_files(file, others, &reading),
    };
    let source: &Source = match read {
        // Freeing a large source would only delay the answer.
        Ok(source) => Box::leak(Box::new(arguments.search.categorize(source))),
        Err(error) => return Ok(unread(error, arguments)),
    };
    output::warn_if_empty(source);
    if let Some(path) = &arguments.output {
        files::check_output(path, source.files.iter().map(|file| &*file.path))?;
        // Now, since a search that is killed cannot do it later.
        stored::remove_if_stale(path, Some(source));
    }
    let (verdict, certified) = match prove(source, arguments, deadline) {
        Ok(Answer::Yes(certified)) => (Verdict::Yes, certified),
        Ok(Answer::No(certified)) => (Verdict::No, certified),
        Ok(Answer::Maybe(report)) => return Ok(Outcome::Maybe(Maybe::from(report))),
        Err(diagnostic) => return Ok(unread(ReadError::Invalid(diagnostic), arguments)),
    };
    // `batch` and `archive` show none.
    let summary = (!arguments.trial).then(|| Explainer::of(source).summary(&certified.certificate));
    let summary = summary.unwrap_or_default();
    Ok(Outcome::Certified { verdict, certified: Box::new(certified), summary })
}

fn prove(source: &Source, arguments: &Prove, deadline: Instant) -> Result<Answer, Diagnostic> {
    let mut options = Options::default();
    options.goal = arguments.search.goal.into();
    options.assume = arguments.search.assume.clone();
    options.only = arguments.search.only.clone();
    options.stage = Some(progress::announce);
    options.earlier = arguments.earlier.as_deref().and_then(stored::decoded);
    loop {
        options.timeout = deadline.saturating_duration_since(Instant::now());
        let answer = sizecert::prove(source, &options)?;
        let is_refused = matches!(&answer, Answer::Maybe(report)
            if report.obstacles.iter().any(|obstacle| obstacle.cause == Cause::Rejected));
        // What was taken over from an earlier proof may be why.
        if !is_refused || options.earlier.take().is_none() {
            return Ok(answer);
        }
    }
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
    let Certified { bytes, certificate, scope, .. } = &**certified;
    if arguments.json {
        let mut answer = json!({
            "verdict": verdict.name(),
            "assumptions": describe::assumption_names(&certificate.assumptions),
            "symbols": certificate.statement.symbols.len(),
            "rules": certificate.statement.rules.len(),
            "statement_sha256": certificate.statement.sha256(),
            "certificate": arguments.output.as_deref().map(Path::to_string_lossy),
            "certificate_bytes": bytes.len(),
            "certificate_sha256": sha256_hex(bytes),
            "summary": summary,
        });
        scope.add_fields(&mut answer);
        output::print_json(&answer)?;
    } else {
        let assumptions = describe::assumptions(&certificate.assumptions);
        let scope = scope.lines().join("\n");
        output::print(&format!(
            "{}\n{assumptions}\n{summary}{scope}",
            output::paint(verdict.name())
        ))?;
    }
    Ok(if verdict == Verdict::Yes { Exit::Success } else { Exit::Negative })
}
