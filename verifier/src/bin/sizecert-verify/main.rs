//! `sizecert-verify`: rechecks certificates and archives, with no search and no Z3.

#![forbid(unsafe_code)]

mod findings;

use std::io::{self, ErrorKind, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::{ArgGroup, Parser};
use serde_json::json;
use sizecert_certs::{Assumption, Certificate, sha256_hex};
use sizecert_syntax::{Category, Format, ReadError, ReadOptions, print, read_input};
use sizecert_verifier::archive::{self, Status};
use sizecert_verifier::describe::{self, Scope};
use sizecert_verifier::{Method, Verdict, compare, input};

use findings::Findings;

const AFTER_HELP: &str = include_str!("help.txt").trim_ascii_end();

/// Rechecks every step of a sizecert certificate
#[derive(Parser)]
#[command(name = "sizecert-verify", version, after_help = AFTER_HELP, arg_required_else_help = true)]
#[command(group = ArgGroup::new("compared").args(["source", "archive"]))]
struct Arguments {
    /// Certificates, or - for standard input
    #[arg(value_name = "CERT", required_unless_present = "archive")]
    certificates: Vec<PathBuf>,
    /// Check that what was proved is the rewrite system in FILE
    #[arg(long, value_name = "FILE")]
    source: Option<PathBuf>,
    /// The source's format: cac, xtc, ari, trs or dk [default: by extension, then by content]
    #[arg(long, requires = "source")]
    format: Option<Format>,
    /// Also look for imports in DIR
    #[arg(short = 'I', long, value_name = "DIR")]
    include: Vec<PathBuf>,
    /// Accept a proof that rests on these
    #[arg(long, value_name = "NAME,...", value_delimiter = ',')]
    #[arg(value_parser = input::parser(Assumption::ALL, Assumption::name))]
    assume: Vec<Assumption>,
    /// Reject a proof that rests on any other part of the verifier
    #[arg(long, value_name = "METHOD,...", value_delimiter = ',')]
    #[arg(value_parser = input::parser(Method::ALL, Method::name))]
    only: Option<Vec<Method>>,
    /// The source's category in the termination competition, such as TRS_Innermost
    #[arg(long, value_name = "NAME", requires = "compared")]
    category: Option<Category>,
    /// Show what was proved, as .cac
    #[arg(long)]
    print: bool,
    /// Check every source in an archive
    #[arg(long, value_name = "DIR", conflicts_with_all = ["certificates", "source", "format", "print"])]
    archive: Option<PathBuf>,
    /// Write one JSON object
    #[arg(long)]
    json: bool,
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    run(&arguments).unwrap_or_else(|message| {
        // There is nowhere left to report a failure of standard error.
        let _ = writeln!(io::stderr(), "{message}");
        ExitCode::from(2)
    })
}

fn run(arguments: &Arguments) -> Result<ExitCode, String> {
    let options = ReadOptions { format: arguments.format, include: arguments.include.clone() };
    let findings = match &arguments.archive {
        Some(root) => check_archive(root, arguments, &options)?,
        None => check_certificates(arguments, &options)?,
    };
    let code = ExitCode::from(u8::from(findings.rejected()));
    let text = if arguments.json { findings.json() } else { findings.text(!arguments.print) };
    let mut stdout = io::stdout();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(error) if error.kind() != ErrorKind::BrokenPipe => {
            Err(format!("cannot write to standard output: {error}"))
        }
        _ => Ok(code),
    }
}

fn check_certificates(arguments: &Arguments, options: &ReadOptions) -> Result<Findings, String> {
    let inputs = arguments.certificates.iter().chain(&arguments.source);
    if inputs.filter(|path| *path == Path::new("-")).count() > 1 {
        return Err("only one file can be standard input".into());
    }
    let read = |path| read_input(path, options).map(|it| it.in_category(arguments.category));
    let source = arguments.source.as_deref().map(read);
    if let Some(Err(ReadError::Invalid(diagnostic))) = &source {
        return Err(diagnostic.to_string());
    }
    let mut findings = Findings::new("certificates");
    for path in &arguments.certificates {
        let name = describe::path(path);
        let checked = input::verified(path, &arguments.assume, arguments.only.as_deref())
            .map_err(|error| format!("{name}: cannot read the certificate: {error}"))?;
        let checked = checked.and_then(|(verified, bytes)| {
            match &source {
                Some(Ok(source)) => compare(&verified, source).map_err(|why| why.to_string())?,
                Some(Err(unsupported)) => return Err(format!("the source differs: {unsupported}")),
                None => {}
            }
            Ok((verified, bytes))
        });
        let several = arguments.certificates.len() > 1;
        let label = if several { format!("{name}: ") } else { String::new() };
        let path = path.to_string_lossy();
        let (verified, bytes) = match checked {
            Ok(checked) => checked,
            Err(reason) => {
                findings.reject(format!("{label}{reason}"), json!({"path": path}), &reason);
                continue;
            }
        };
        let scope = Scope::of(&verified, source.as_ref().and_then(|it| it.as_ref().ok()));
        let Certificate { statement, assumptions, .. } = &verified.certificate;
        let printed = arguments.print.then(|| print::statement(statement));
        let mut lines = print::brief::subject(statement, arguments.source.as_deref());
        // The printed statement runs to the end, so that it can be read back.
        lines.extend(scope.lines().into_iter().filter(|_| arguments.print));
        let mut text = lines.join(if several { "\n  " } else { "\n" });
        if several {
            let (verdict, assumed) = (verified.verdict.name(), describe::assumptions(assumptions));
            text = format!("{label}{verdict}\n  {assumed}\n  {text}");
        }
        if let Some(printed) = &printed {
            text += &format!("\n\n{}", printed.trim_end());
        }
        let mut details = json!({
            "path": path, "source_compared": source.is_some(),
            "symbols": statement.symbols.len(), "rules": statement.rules.len(),
            "certificate_sha256": arguments.json.then(|| sha256_hex(&bytes)),
            "statement_sha256": arguments.json.then(|| statement.sha256()), "statement": printed,
        });
        scope.add_fields(&mut details);
        findings.scope.include(scope);
        findings.certify(Some(text), details, verified.verdict, assumptions);
        // Freeing a large certificate or source would only delay the exit.
        std::mem::forget((!several).then_some(verified));
    }
    std::mem::forget(source);
    Ok(findings)
}

fn check_archive(
    root: &Path,
    arguments: &Arguments,
    options: &ReadOptions,
) -> Result<Findings, String> {
    let Arguments { assume, only, category, .. } = arguments;
    let audit = archive::check_with(root, options, assume, only.as_deref(), *category);
    let audit = audit.map_err(|error| error.to_string())?;
    let mut findings = Findings::new("sources");
    findings.scope = Scope { methods: audit.methods, excludes: audit.excludes, evaluates: false };
    findings.fault = audit.fault;
    let mut certified = 0;
    for (path, status) in &audit.sources {
        let details = json!({"path": path.to_string_lossy(), "status": status.name()});
        let line = format!("{} {}", status.name(), describe::path(path));
        if let Status::Certified(verdict, assumptions) = status {
            let notable = *verdict == Verdict::No || !assumptions.is_empty();
            let line =
                format!("{line}: {}, {}", verdict.name(), describe::assumptions(assumptions));
            findings.certify(notable.then_some(line), details, *verdict, assumptions);
            certified += 1;
        } else {
            let reason = status.reason().unwrap_or_default();
            findings.reject(format!("{line}: {reason}"), details, reason);
        }
    }
    let sources = describe::count(audit.sources.len(), "source");
    findings.total = vec![format!("{certified} of {sources} certified")];
    if audit.sources.keys().any(|path| archive::is_lambdapi(path)) {
        let compared = "source: for each .lp file its stored export was compared, and not the file";
        findings.total.push(compared.into());
    }
    Ok(findings)
}
