//! Rechecks a folder of sources against the certificates that `sizecert archive` keeps beside them.

mod folder;
mod manifest;

use std::collections::BTreeMap;
use std::io;
use std::path::{Path, PathBuf};

use sizecert_certs::{Assumption, sha256_hex};
use sizecert_syntax::{ReadOptions, read_file};

// Public for the checker, which writes archives.
#[doc(hidden)]
pub use folder::Folder;
#[doc(hidden)]
pub use manifest::{Entry, MANIFEST, Manifest};

use crate::{Verdict, compare, describe, input, verify};

/// What [`check`] finds. The archive holds if it has no `fault`, and each source is certified.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Audit {
    /// What is wrong with the archive as a whole.
    pub fault: Option<String>,
    /// Each source that is in the folder or in the manifest, by its path from the folder.
    pub sources: BTreeMap<PathBuf, Status>,
}

/// The state of one source. Each text says why, and is safe to print.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Status {
    /// Its certificate holds under these assumptions, and is about the source as it is now.
    Certified(Verdict, Vec<Assumption>),
    /// Its certificate holds, but the source or one of its imports is no longer what was proved.
    Stale(String),
    /// It has no certificate that holds.
    Uncertified(String),
    /// The manifest lists a source or a certificate that is not there.
    Missing(String),
    /// The manifest does not list it.
    New,
}

impl Status {
    /// Its name in output.
    pub fn name(&self) -> &'static str {
        match self {
            Status::Certified(..) => "certified",
            Status::Stale(_) => "stale",
            Status::Uncertified(_) => "uncertified",
            Status::Missing(_) => "missing",
            Status::New => "new",
        }
    }

    /// Why it is not certified.
    pub fn reason(&self) -> Option<&str> {
        match self {
            Status::Certified(..) => None,
            Status::Stale(why) | Status::Uncertified(why) | Status::Missing(why) => Some(why),
            Status::New => Some("the manifest does not list it"),
        }
    }
}

/// Verifies each certificate and compares it with its source. Nothing in the manifest is trusted.
/// The error is for a folder that cannot be listed.
pub fn check(root: &Path, options: &ReadOptions, granted: &[Assumption]) -> io::Result<Audit> {
    let folder = Folder::list(root)?;
    let mut sources: BTreeMap<_, _> =
        folder.sources().map(|path| (path.to_owned(), Status::New)).collect();
    let manifest = match folder.manifest() {
        Some(Ok(manifest)) => manifest,
        Some(Err(fault)) => return Ok(Audit { fault: Some(fault), sources: BTreeMap::new() }),
        None => return Ok(Audit { fault: Some(format!("there is no {MANIFEST}")), sources }),
    };
    for entry in &manifest.sources {
        sources.insert(entry.source.as_str().into(), status(&folder, entry, options, granted));
    }
    Ok(Audit { fault: sources.is_empty().then(|| "the archive has no source".into()), sources })
}

#[doc(hidden)]
pub fn status(
    folder: &Folder,
    entry: &Entry,
    options: &ReadOptions,
    granted: &[Assumption],
) -> Status {
    let certified = || {
        let source = (folder.locate(entry.source.as_ref()))
            .map_err(|why| Status::Missing(format!("the source {why}")))?;
        let listed = (entry.certificate.as_ref())
            .ok_or_else(|| Status::Uncertified("it has no certificate".into()))?;
        let path = folder.locate(listed.as_ref()).map_err(|why| {
            Status::Missing(format!("its certificate {} {why}", describe::name(listed)))
        })?;
        let bytes = input::certificate(&path)
            .map_err(|error| Status::Uncertified(format!("cannot read its certificate: {error}")))?
            .map_err(|error| Status::Uncertified(error.to_string()))?;
        // Only a shortcut to a refusal: a hash that matches shows nothing.
        if entry.certificate_sha256 != Some(sha256_hex(&bytes)) {
            let why = "its certificate is not the one that the manifest lists: the hash differs";
            return Err(Status::Uncertified(why.into()));
        }
        let verified = verify(&bytes, granted)
            .map_err(|reject| Status::Uncertified(describe::rejection(&reject, &bytes)))?;
        if *entry != Entry::certified(&entry.source, listed, &bytes, &verified) {
            let why = "the manifest misstates its verdict, its assumptions or its statement";
            return Err(Status::Uncertified(why.into()));
        }
        let source = read_file(&source, options).map_err(|why| Status::Stale(why.to_string()))?;
        compare(&verified, &source).map_err(|why| Status::Stale(why.diagnostic.to_string()))?;
        Ok(Status::Certified(verified.verdict, verified.certificate.assumptions))
    };
    certified().unwrap_or_else(|status| status)
}
