//! Rechecks a folder of sources against the certificates that `sizecert archive` keeps beside them.
//!
//! The sources that list one certificate are read as one system, and compared with it together.

mod folder;
mod manifest;

use std::collections::{BTreeMap, BTreeSet, HashSet};
use std::io;
use std::path::{Path, PathBuf};

use sizecert_certs::Assumption;
use sizecert_syntax::print::brief::no_certificate;
use sizecert_syntax::{Category, ReadOptions, read_files};

// Public for the checker, which writes archives.
#[doc(hidden)]
pub use folder::{EXPORTS, Folder, is_lambdapi};
#[doc(hidden)]
pub use manifest::{Entry, MANIFEST, Manifest};

use crate::{Method, Verdict, Verified, compare, describe, excludes, input};

/// Two certificates are about systems that share a file. Rules that terminate apart may loop together.
pub const SEPARATE_PROOFS: &str = "separate-proofs";
/// No `.lp` file is compared with a certificate: at most its export is.
pub const LAMBDAPI_SOURCES: &str = "lambdapi-sources";

/// What [`check`] finds. The archive holds if it has no `fault`, and each source is certified.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Audit {
    /// What is wrong with the archive as a whole.
    pub fault: Option<String>,
    /// Each source that is in the folder or in the manifest, by its path from the folder.
    pub sources: BTreeMap<PathBuf, Status>,
    /// The parts of the verifier that the certified answers rest on.
    pub methods: BTreeSet<Method>,
    /// What the certified answers do not cover.
    pub excludes: BTreeSet<String>,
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
    check_with(root, options, granted, None, None)
}

/// As [`check`]. A proof may use `only` these methods, and each source is of this `category`.
pub fn check_with(
    root: &Path,
    options: &ReadOptions,
    granted: &[Assumption],
    only: Option<&[Method]>,
    category: Option<Category>,
) -> io::Result<Audit> {
    let folder = Folder::list(root)?;
    let sources = folder.sources().map(|path| (path.to_owned(), Status::New)).collect();
    let mut audit = Audit { sources, ..Audit::default() };
    let manifest = match folder.manifest() {
        Some(Ok(manifest)) => manifest,
        Some(Err(fault)) => return Ok(Audit { fault: Some(fault), ..Audit::default() }),
        None => return Ok(Audit { fault: Some(format!("there is no {MANIFEST}")), ..audit }),
    };
    let has_exports = manifest.sources.iter().any(|entry| is_lambdapi(entry.source.as_ref()));
    for path in folder.lambdapi_files() {
        audit.excludes.insert(LAMBDAPI_SOURCES.into());
        // An archive that lists none of them is about its other sources.
        audit.sources.extend(has_exports.then(|| (path.to_owned(), Status::New)));
    }
    let proved_files = HashSet::new();
    let mut auditor = Auditor { folder, options, granted, only, category, audit, proved_files };
    let mut groups = BTreeMap::<&str, Vec<Member>>::new();
    for entry in &manifest.sources {
        match (auditor.locate(entry), &entry.certificate) {
            (Ok(path), Some(listed)) => groups.entry(listed).or_default().push((entry, path)),
            (Ok(_), None) => {
                auditor.note(entry, Status::Uncertified(no_certificate(&entry.clashes)))
            }
            (Err(status), _) => auditor.note(entry, status),
        }
    }
    for (listed, mut members) in groups {
        let status = auditor.status(listed, &mut members).unwrap_or_else(|status| status);
        members.into_iter().for_each(|(entry, _)| auditor.note(entry, status.clone()));
    }
    let fault = auditor.audit.sources.is_empty().then(|| "the archive has no source".into());
    Ok(Audit { fault, ..auditor.audit })
}

/// An entry, and the file to read for it.
type Member<'a> = (&'a Entry, PathBuf);

struct Auditor<'a> {
    folder: Folder,
    options: &'a ReadOptions,
    granted: &'a [Assumption],
    only: Option<&'a [Method]>,
    category: Option<Category>,
    audit: Audit,
    /// Each file that a YES so far is about, imports included.
    proved_files: HashSet<PathBuf>,
}

impl Auditor<'_> {
    fn note(&mut self, entry: &Entry, status: Status) {
        self.audit.sources.insert(entry.source.as_str().into(), status);
    }

    /// The file to read for an entry.
    fn locate(&self, entry: &Entry) -> Result<PathBuf, Status> {
        let located = self.folder.locate(entry.source.as_ref());
        let source = located.map_err(|why| Status::Missing(format!("the source {why}")))?;
        let Some(export) = entry.export.as_ref().filter(|_| is_lambdapi(&source)) else {
            return Ok(source);
        };
        // This catches an edit. That the export is of this text is only the manifest's claim.
        if entry.source_sha256 != Entry::source_sha256(&source) {
            return Err(Status::Stale("it has changed since it was exported".into()));
        }
        let located = self.folder.locate(export.as_ref());
        located.map_err(|why| Status::Missing(format!("its export {why}")))
    }

    /// The status of the sources that list one certificate. Those that misstate it are noted apart,
    /// and taken out of `members`.
    fn status(&mut self, listed: &str, members: &mut Vec<Member>) -> Result<Status, Status> {
        let (truth, verified) = self.verified(listed)?;
        for (entry, _) in members.extract_if(.., |(entry, _)| !entry.agrees_with(&truth)) {
            let why = "the manifest misstates its verdict, its assumptions or a hash";
            self.note(entry, Status::Uncertified(why.into()));
        }
        // A Dedukti system has the names that its first source sees, and the file is named after that one.
        members.sort_by_key(|(entry, _)| Some(&*entry.source) != Entry::named_after(listed));
        let paths: Vec<PathBuf> = members.iter().map(|(_, path)| path.clone()).collect();
        let Some((first, others)) = paths.split_first() else { return Err(Status::New) };
        if verified.verdict != Verdict::Yes && !others.is_empty() {
            let why = "it shares a loop with other sources, and that shows none of them to loop";
            return Err(Status::Uncertified(why.into()));
        }
        let source = read_files(first, others, self.options);
        let source =
            source.map_err(|why| Status::Stale(why.to_string()))?.in_category(self.category);
        compare(&verified, &source).map_err(|why| Status::Stale(why.diagnostic.to_string()))?;
        self.audit.methods.extend(&verified.methods);
        self.audit.excludes.extend(excludes(&verified, &source).iter().map(|it| it.name().into()));
        for file in source.files.into_iter().filter(|_| verified.verdict == Verdict::Yes) {
            if !self.proved_files.insert(file.path.canonicalize().unwrap_or(file.path)) {
                self.audit.excludes.insert(SEPARATE_PROOFS.into());
            }
        }
        Ok(Status::Certified(verified.verdict, verified.certificate.assumptions))
    }

    /// A certificate that holds, with what an entry must say of it.
    fn verified(&self, listed: &str) -> Result<(Entry, Verified), Status> {
        let path = self.folder.locate(listed.as_ref()).map_err(|why| {
            Status::Missing(format!("its certificate {} {why}", describe::name(listed)))
        })?;
        let (verified, bytes) = input::verified(&path, self.granted, self.only)
            .map_err(|error| Status::Uncertified(format!("cannot read its certificate: {error}")))?
            .map_err(Status::Uncertified)?;
        Ok((Entry::certified(listed, &bytes, &verified), verified))
    }
}
