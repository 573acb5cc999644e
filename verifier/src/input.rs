//! What both commands read. The path `-` is standard input, and nothing is read past its limit.

use std::fs::File;
use std::io::{self, ErrorKind, Read};
use std::path::Path;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use sizecert_certs::{Assumption, DecodeError, MAGIC, MAX_CERTIFICATE_BYTES};

use crate::{Method, Verified, describe, verify};

/// The names that `--assume` or `--only` takes.
pub fn parser<T: Copy + Send + Sync>(
    all: &'static [T],
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let find = move |given: String| all.iter().copied().find(|&one| name(one) == given);
    PossibleValuesParser::new(all.iter().copied().map(name))
        .try_map(move |given| find(given).ok_or("no such name"))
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
