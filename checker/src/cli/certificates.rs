//! `sizecert explain`, `export` and `import`.

use std::io::Read;
use std::path::Path;

use serde_json::json;
use sizecert::{exchange, explain};
use sizecert_certs::{Assumption, Certificate, DecodeError, sha256_hex};
use sizecert_syntax::decode_text;
use sizecert_verifier::{Reject, describe, input, verify};

use super::arguments::{Explain, Export, Import};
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
    if let Some(page) = &arguments.html {
        files::check_output(page, [&**path])?;
    }
    let verified = read(path)?.map_err(|error| error.to_string()).and_then(|bytes| {
        verify(&bytes, Assumption::ALL).map_err(|reject| describe::rejection(&reject, &bytes))
    });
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
    let unexplained = |why: Reject| Failure::in_file(path, format!("cannot be explained: {why}"));
    if let Some(page) = &arguments.html {
        files::write(page, explain::html(&verified).map_err(unexplained)?.as_bytes())?;
    }
    if arguments.json {
        output::print_json(&explain::json(&verified).map_err(unexplained)?)?;
    } else if let Some(page) = &arguments.html {
        let assumptions = describe::assumptions(&verified.certificate.assumptions);
        let (verdict, page) = (output::paint(verified.verdict.name()), describe::path(page));
        output::print(&format!("CERTIFIED {verdict}\n{assumptions}\nwrote {page}"))?;
    } else {
        output::print(&explain::text(&verified).map_err(unexplained)?)?;
    }
    Ok(Exit::Success)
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
