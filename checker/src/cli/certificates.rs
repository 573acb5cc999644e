//! `sizecert explain`, `export` and `import`.

use std::io::Read;
use std::path::Path;

use serde_json::json;
use sizecert::exchange;
use sizecert::explain::Explainer;
use sizecert_certs::{Assumption, Certificate, DecodeError, sha256_hex};
use sizecert_syntax::{Diagnostic, ReadError, ReadOptions, Source, decode_text};
use sizecert_verifier::archive::is_lambdapi;
use sizecert_verifier::{Reject, Verified, compare, describe, input, verify};

use super::arguments::{Explain, Export, Import};
use crate::lambdapi::{Destination, Exports, Limits};
use crate::system::files;
use crate::system::output::{self, Exit, Failure};

const MAX_JSON_BYTES: usize = 2 << 30;

fn read(path: &Path) -> Result<Result<Vec<u8>, DecodeError>, Failure> {
    input::certificate(path)
        .map_err(|error| Failure::in_file(path, format!("cannot read the certificate: {error}")))
}

/// Every assumption is granted: each form of the explanation starts with those that the proof uses.
pub(super) fn explain(arguments: &Explain) -> Result<Exit, Failure> {
    let path = &arguments.certificate;
    if path == Path::new("-") && arguments.source.as_deref() == Some(path) {
        return Err(Failure::invalid("only one file can be standard input"));
    }
    let source = arguments.source.as_deref().map(|file| source(file, arguments)).transpose()?;
    let readable = source.as_ref().and_then(|source| source.as_ref().ok());
    if let Some(page) = &arguments.html {
        let imports = readable.iter().flat_map(|source| &source.files).map(|file| &*file.path);
        files::check_output(page, imports.chain([&**path]).chain(arguments.source.as_deref()))?;
    }
    let bytes = read(path)?.map_err(|error| error.to_string());
    let verified = bytes.and_then(|bytes| check(&bytes, source.as_ref()));
    let verified = match verified {
        Ok(verified) => verified,
        Err(reason) if arguments.json => {
            output::print_json(&json!({"result": "REJECTED", "reason": reason}))?;
            return Ok(Exit::Negative);
        }
        Err(reason) => {
            output::print(&format!("{}\n{reason}", output::paint("REJECTED")))?;
            return Ok(Exit::Negative);
        }
    };
    let explainer = readable.map(Explainer::of).unwrap_or_default();
    let unexplained = |why: Reject| Failure::in_file(path, format!("cannot be explained: {why}"));
    if let Some(page) = &arguments.html {
        files::write(page, explainer.html(&verified).map_err(unexplained)?.as_bytes())?;
    }
    if arguments.json {
        output::print_json(&explainer.json(&verified).map_err(unexplained)?)?;
    } else if let Some(page) = &arguments.html {
        let assumptions = describe::assumptions(&verified.certificate.assumptions);
        let (verdict, page) = (output::paint(verified.verdict.name()), describe::path(page));
        output::print(&format!("CERTIFIED {verdict}\n{assumptions}\nwrote {page}"))?;
    } else {
        output::print(&explainer.text(&verified).map_err(unexplained)?)?;
    }
    Ok(Exit::Success)
}

/// The inner error is for an unsupported source, which differs from every certificate.
fn source(file: &Path, arguments: &Explain) -> Result<Result<Source, Diagnostic>, Failure> {
    let options = ReadOptions { format: arguments.format, include: arguments.include.clone() };
    let read = if is_lambdapi(file) && arguments.format.is_none() {
        let destination = Destination::new(None)?;
        Exports::make(&[file], destination.path(), Limits::none())?.read(file)
    } else {
        sizecert_syntax::read_input(file, &options)
    };
    match read {
        Ok(source) => Ok(Ok(source)),
        Err(ReadError::Unsupported(diagnostic)) => Ok(Err(diagnostic)),
        Err(ReadError::Invalid(diagnostic)) => Err(Failure::invalid(diagnostic)),
    }
}

fn check(bytes: &[u8], source: Option<&Result<Source, Diagnostic>>) -> Result<Verified, String> {
    let verified =
        verify(bytes, Assumption::ALL).map_err(|why| describe::rejection(&why, bytes))?;
    match source {
        Some(Ok(source)) => compare(&verified, source).map_err(|why| why.to_string())?,
        Some(Err(unsupported)) => return Err(format!("the source differs: {unsupported}")),
        None => {}
    }
    Ok(verified)
}

pub(super) fn export(arguments: &Export) -> Result<Exit, Failure> {
    let path = &arguments.certificate;
    let certificate = read(path)?.and_then(|bytes| Certificate::decode(&bytes));
    output::print(&exchange::export(&certificate.map_err(|why| Failure::in_file(path, why))?))?;
    Ok(Exit::Success)
}

pub(super) fn import(arguments: &Import) -> Result<Exit, Failure> {
    let path = &arguments.file;
    files::check_output(&arguments.output, [&**path])?;
    let mut text = vec![];
    input::open(path, MAX_JSON_BYTES)
        .and_then(|mut file| file.read_to_end(&mut text))
        .map_err(|error| Failure::in_file(path, format!("cannot read the file: {error}")))?;
    if text.len() > MAX_JSON_BYTES {
        return Err(Failure::in_file(path, "the file is past the limit of 2048 MiB"));
    }
    // Windows PowerShell saves redirected output as UTF-16, after a byte-order mark.
    let text = match String::from_utf8(text) {
        Ok(text) => text,
        Err(error) if error.utf8_error().valid_up_to() == 0 => decode_text(error.as_bytes()),
        Err(error) => return Err(Failure::in_file(path, format!("not UTF-8: {error}"))),
    };
    let certificate = exchange::import(&text).map_err(|mut error| {
        // Written here as `path:line:column`, like every other place.
        match (std::mem::take(&mut error.line), error.column) {
            (0, _) => Failure::in_file(path, error),
            (line, column) => {
                Failure::invalid(format!("{}:{line}:{column}: {error}", describe::path(path)))
            }
        }
    })?;
    let bytes = certificate.encode();
    files::write(&arguments.output, &bytes)?;
    if arguments.json {
        output::print_json(&json!({
            "certificate": arguments.output.to_string_lossy(),
            "certificate_bytes": bytes.len(),
            "certificate_sha256": sha256_hex(&bytes),
        }))?;
    }
    Ok(Exit::Success)
}
