//! What both commands read. The path `-` is standard input, and nothing is read past its limit.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use sizecert_certs::{Assumption, DecodeError, MAGIC, MAX_CERTIFICATE_BYTES};
use sizecert_syntax::{Diagnostic, MAX_SOURCE_BYTES, ReadError, ReadOptions, Source};

use crate::{Method, Verified, describe, verify};

/// The names that `--assume` takes.
pub fn assumption_parser() -> impl TypedValueParser<Value = Assumption> {
    PossibleValuesParser::new(Assumption::ALL.iter().map(|one| one.name())).try_map(|name| {
        Assumption::ALL.iter().copied().find(|one| one.name() == name).ok_or("no such assumption")
    })
}

/// The names that `--only` takes.
pub fn method_parser() -> impl TypedValueParser<Value = Method> {
    PossibleValuesParser::new(Method::ALL.iter().map(|one| one.name())).try_map(|name| {
        Method::ALL.iter().copied().find(|one| one.name() == name).ok_or("no such method")
    })
}

/// Refuses a proof that rests on a method outside `only`, if that is given.
pub fn require_only(verified: &Verified, only: Option<&[Method]>) -> Result<(), String> {
    let other = only.and_then(|only| verified.methods.iter().find(|it| !only.contains(it)));
    let Some(other) = other else { return Ok(()) };
    Err(format!("the proof uses the method {}, which --only does not list", other.name()))
}

/// Opens a file, unless it is known to hold more than `limit` bytes. One more is the most it gives.
pub fn open(path: &Path, limit: usize) -> io::Result<impl Read + use<>> {
    let reader: Box<dyn Read> = if path == Path::new("-") {
        Box::new(io::stdin())
    } else {
        let file = File::open(path)?;
        if file.metadata()?.len() > limit as u64 {
            let message = format!("the file is past the limit of {} MiB", limit >> 20);
            return Err(io::Error::new(ErrorKind::FileTooLarge, message));
        }
        Box::new(file)
    };
    Ok(reader.take(limit as u64 + 1))
}

/// The bytes of a certificate, or why there is no need to read them.
pub fn certificate(path: &Path) -> io::Result<Result<Vec<u8>, DecodeError>> {
    let mut reader = match open(path, MAX_CERTIFICATE_BYTES) {
        Err(error) if error.kind() == ErrorKind::FileTooLarge => {
            return Ok(Err(DecodeError::TooLarge));
        }
        reader => reader?,
    };
    let mut bytes = vec![];
    reader.by_ref().take(MAGIC.len() as u64).read_to_end(&mut bytes)?;
    if bytes != MAGIC {
        return Ok(Err(DecodeError::NotACertificate));
    }
    reader.read_to_end(&mut bytes)?;
    Ok(Ok(bytes))
}

/// A certificate that holds under `granted` and uses `only` these methods, with its bytes.
pub fn verified(
    path: &Path,
    granted: &[Assumption],
    only: Option<&[Method]>,
) -> io::Result<Result<(Verified, Vec<u8>), String>> {
    Ok(certificate(path)?.map_err(|error| error.to_string()).and_then(|bytes| {
        let verified = verify(&bytes, granted).map_err(|why| describe::rejection(&why, &bytes))?;
        require_only(&verified, only).map(|()| (verified, bytes))
    }))
}

pub fn source(path: &Path, options: &ReadOptions) -> Result<Source, ReadError> {
    if path != Path::new("-") {
        return sizecert_syntax::read_file(path, options);
    }
    let mut bytes = vec![];
    if let Err(error) = open(path, MAX_SOURCE_BYTES).and_then(|mut it| it.read_to_end(&mut bytes)) {
        let (path, message) = (path.into(), format!("cannot read standard input: {error}"));
        let diagnostic = Diagnostic { path, line: 0, column: 0, excerpt: String::new(), message };
        return Err(ReadError::Invalid(diagnostic));
    }
    sizecert_syntax::read_bytes(path, &bytes, options)
}
