//! Brings the entry of one source up to date, searching only if it must.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use sizecert_certs::sha256_hex;
use sizecert_syntax::{ReadError, Source, read_file};
use sizecert_verifier::archive::{Entry, Folder};
use sizecert_verifier::describe;

use super::Archive;
use super::store::certificate_name;
use crate::system::output::{Exit, Failure};
use crate::system::stored::{self, Rechecked};
use crate::system::trial::{self, Outcome};

pub(super) enum Action {
    Kept,
    /// The entry changed with no search: a stored certificate holds, or the source is unsupported.
    Listed,
    /// With the new certificate, if there is one.
    Searched(Option<Vec<u8>>),
    /// Under `--check`: not in the manifest.
    New,
    /// Under `--check`: the entry is no longer true.
    Stale,
    /// In the manifest, but not in the folder.
    Missing,
    /// The old entry and its certificate stay, so that a slip of the pen loses no proof.
    Failed(Failure),
}

pub(super) struct Update {
    pub path: PathBuf,
    pub action: Action,
    pub entry: Option<Entry>,
}

impl Update {
    pub fn without_entry(path: &Path, action: Action) -> Update {
        Update { path: path.into(), action, entry: None }
    }

    pub fn new_certificate(&self) -> Option<(&str, &[u8])> {
        let Action::Searched(Some(bytes)) = &self.action else { return None };
        Some((self.entry.as_ref()?.certificate.as_ref()?, bytes))
    }
}

pub(super) struct Library<'a> {
    pub arguments: &'a Archive,
    pub folder: &'a Folder,
    /// The names of each source's certificates.
    pub stored: BTreeMap<&'a str, Vec<&'a str>>,
}

impl Library<'_> {
    pub fn update(&self, path: &Path, old: Option<&Entry>) -> Update {
        let (action, entry) = match self.entry(path, old) {
            Ok(Some((Action::Listed, entry))) if old == Some(&entry) => (Action::Kept, entry),
            Ok(Some(found)) if !self.arguments.check => found,
            Ok(_) if old.is_some() => return Update::without_entry(path, Action::Stale),
            Ok(_) => return Update::without_entry(path, Action::New),
            Err(failure) => {
                let action = Action::Failed(failure);
                return Update { path: path.into(), action, entry: old.cloned() };
            }
        };
        Update { path: path.into(), action, entry: Some(entry) }
    }

    /// None if it takes a search, and `--check` forbids one.
    fn entry(&self, path: &Path, old: Option<&Entry>) -> Result<Option<(Action, Entry)>, Failure> {
        let Archive { folder: root, search, resources, check, retry, .. } = self.arguments;
        let refuse = |why| Failure::in_file(&root.join(path), format!("not archived: it {why}"));
        let name = path.to_str().ok_or_else(|| refuse("has a name that is not UTF-8"))?;
        let path = self.folder.locate(path).map_err(refuse)?;
        let maybe = Entry { source: name.into(), verdict: "MAYBE".into(), ..Entry::default() };
        let source = match read_file(&path, &search.read_options()) {
            Ok(source) => source,
            Err(ReadError::Unsupported(_)) => return Ok(Some((Action::Listed, maybe))),
            Err(ReadError::Invalid(diagnostic)) => return Err(Failure::invalid(diagnostic)),
        };
        if let Some(entry) = self.stored_entry(name, &source, old) {
            return Ok(Some((Action::Listed, entry)));
        }
        let maybe = Entry { attempt_sha256: Some(self.attempt(&source)), ..maybe };
        if old == Some(&maybe) && !retry {
            return Ok(Some((Action::Listed, maybe)));
        } else if *check {
            return Ok(None);
        }
        drop(source);
        match trial::run(&path, search, resources).outcome {
            Outcome::Certified(rechecked) => {
                let Rechecked { bytes, verified } = *rechecked;
                let entry =
                    Entry::certified(name, &certificate_name(name, &bytes), &bytes, &verified);
                Ok(Some((Action::Searched(Some(bytes)), entry)))
            }
            Outcome::Maybe { .. } => Ok(Some((Action::Searched(None), maybe))),
            Outcome::Invalid(message) => Err(Failure::invalid(message)),
            Outcome::Rejected(message) | Outcome::Crashed(message) => {
                Err(Failure { exit: Exit::Crash, ..Failure::in_file(&path, message) })
            }
        }
    }

    /// The entry for a certificate in the folder that holds for the source, the listed one first.
    fn stored_entry(&self, name: &str, source: &Source, old: Option<&Entry>) -> Option<Entry> {
        let listed = old.and_then(|old| old.certificate.as_deref());
        let mut candidates = self.stored.get(name)?.clone();
        candidates.sort_by_key(|&candidate| Some(candidate) != listed);
        candidates.into_iter().find_map(|candidate| {
            let path = self.folder.locate(candidate.as_ref()).ok()?;
            let Rechecked { bytes, verified } =
                stored::recheck(&path, source, &self.arguments.search.assume).ok()?;
            (certificate_name(name, &bytes) == candidate)
                .then(|| Entry::certified(name, candidate, &bytes, &verified))
        })
    }

    /// All that a search depends on. It takes texts and not the statement, since hints count.
    fn attempt(&self, source: &Source) -> String {
        let Archive { search, resources, .. } = self.arguments;
        let mut lines = vec![
            env!("CARGO_PKG_VERSION").into(),
            format!("{} {} {}", search.goal.name(), search.timeout.as_micros(), resources.memory),
            describe::assumptions(&search.assume),
        ];
        lines.extend(source.files.iter().map(|file| sha256_hex(file.text.as_bytes())));
        sha256_hex(lines.join("\n").as_bytes())
    }
}
