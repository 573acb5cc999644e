//! The sources of an archive, and what can be asked of any set of them: to be read, to be searched,
//! and whether a stored certificate holds for it.

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::sync::{Arc, Mutex, PoisonError};

use sizecert_certs::sha256_hex;
use sizecert_syntax::{ReadError, Source, read_files};
use sizecert_verifier::archive::{Entry, Folder};
use sizecert_verifier::describe::Scope;
use sizecert_verifier::{Verdict, describe, input};

use super::imports::{Id, Imports};
use super::members::Member;
use super::store::{self, certificate_name};
use super::{Archive, changes};
use crate::lambdapi;
use crate::system::output::{Exit, Failure};
use crate::system::parallel::{self, Seats};
use crate::system::stored::{self, Rechecked};
use crate::system::trial::{self, Job, Outcome};

pub(super) struct Library<'a> {
    pub arguments: &'a Archive,
    pub folder: &'a Folder,
    /// By [`Id`].
    pub members: Vec<Member<'a>>,
    pub ids: BTreeMap<&'a str, Id>,
    pub imports: Imports,
    /// The certificates that are named after each source.
    pub stored: BTreeMap<&'a str, Vec<&'a str>>,
    pub jobs: usize,
    pub seats: Seats,
    /// Several questions in a row are about one set.
    last_read: Mutex<Option<Reading>>,
}

/// The files that were read, in order, and their system.
type Reading = (Vec<PathBuf>, Arc<Source>);

/// A certificate that holds for some sources.
#[derive(Clone)]
pub(super) struct Proof {
    pub verdict: Verdict,
    /// What the manifest says of it. It names no source.
    pub entry: Entry,
    pub bytes: Arc<[u8]>,
    pub scope: Scope,
    pub is_new: bool,
    /// Why the flags of this run do not accept it.
    pub objection: Option<String>,
}

/// A search that did not end in YES.
#[derive(Clone)]
pub(super) enum Setback {
    Loops(Box<Proof>),
    /// With the files that are in the way.
    Maybe(String, Vec<Id>),
    Failed(Failure, Vec<Id>),
}

impl<'a> Library<'a> {
    pub fn new(arguments: &'a Archive, folder: &'a Folder, members: Vec<Member<'a>>) -> Self {
        let files = members.iter().map(|member| member.file.clone()).collect();
        let jobs = parallel::jobs(arguments.resources.jobs);
        Library {
            arguments,
            folder,
            ids: members.iter().map(|member| member.name).zip(0..).collect(),
            members,
            imports: Imports::new(files, &arguments.search.read_options()),
            stored: store::certificates(folder),
            jobs,
            seats: Seats::new(jobs),
            last_read: Mutex::default(),
        }
    }

    /// The source that a certificate for `set` is named after.
    pub fn first_of(&self, set: &[Id]) -> Id {
        // Imports that form a cycle have no top.
        self.imports.tops(set).pop().unwrap_or(set[0])
    }

    /// In the order in which the verifier reads them.
    fn others(&self, first: Id, set: &[Id]) -> Vec<PathBuf> {
        let mut others: Vec<Id> = set.iter().copied().filter(|&id| id != first).collect();
        others.sort_unstable();
        others.into_iter().map(|id| self.members[id].file.clone()).collect()
    }

    fn read_from(&self, first: Id, set: &[Id]) -> Result<Arc<Source>, ReadError> {
        let last_read = || self.last_read.lock().unwrap_or_else(PoisonError::into_inner);
        let files = [vec![self.members[first].file.clone()], self.others(first, set)].concat();
        if let Some((_, source)) = last_read().as_ref().filter(|(read, _)| *read == files) {
            return Ok(source.clone());
        }
        let options = self.arguments.search.read_options();
        let source = read_files(&files[0], &files[1..], &options).map_err(lambdapi::excuse)?;
        Ok(last_read().insert((files, source.into())).1.clone())
    }

    pub fn read(&self, set: &[Id]) -> Result<Arc<Source>, ReadError> {
        self.read_from(self.first_of(set), set)
    }

    pub fn stored_for(&self, id: Id) -> &[&'a str] {
        self.stored.get(self.members[id].name).map_or(&[], Vec::as_slice)
    }

    pub fn bytes_of(&self, certificate: &str) -> Option<Vec<u8>> {
        input::certificate(&self.folder.locate(certificate.as_ref()).ok()?).ok()?.ok()
    }

    /// The stored certificate of this name, if it holds for `set` under any flags.
    pub fn holding(&self, certificate: &str, set: &[Id]) -> Option<Proof> {
        let named_after = Entry::named_after(certificate)?;
        let first = *self.ids.get(named_after).filter(|first| set.contains(first))?;
        let path = self.folder.locate(certificate.as_ref()).ok()?;
        let source = self.read_from(first, set).ok()?;
        if !changes::may_be_about(&self.bytes_of(certificate)?, &source.statement) {
            return None;
        }
        let Rechecked { bytes, verified, scope } =
            stored::recheck_with_any_flags(&path, &source).ok()?;
        let fits = verified.verdict == Verdict::Yes || set.len() == 1;
        (fits && certificate_name(named_after, &bytes) == certificate).then(|| Proof {
            verdict: verified.verdict,
            entry: Entry::certified(certificate, &bytes, &verified),
            objection: self.arguments.search.objection(&verified, &source),
            bytes: bytes.into(),
            scope,
            is_new: false,
        })
    }

    /// A stored certificate that holds for `set`, other than the proof that the manifest lists for it.
    /// One that this run accepts is preferred.
    pub fn find_stored(&self, set: &[Id]) -> Option<Proof> {
        let tops = self.imports.tops(set);
        let mut names: Vec<&str> =
            tops.iter().flat_map(|&id| self.stored_for(id)).copied().collect();
        let lists = |id, name| self.was_proved(id) && self.old_certificate(id) == Some(name);
        names.retain(|name| !set.iter().all(|&id| lists(id, name)));
        let holding = names.into_iter().filter_map(|name| self.holding(name, set));
        holding.min_by_key(|proof| proof.objection.is_some())
    }

    pub fn search(&self, set: &[Id], earlier: Option<&[u8]>) -> Result<Proof, Setback> {
        let Archive { search, resources, .. } = self.arguments;
        let first = self.first_of(set);
        let Member { name, file, .. } = &self.members[first];
        let job = Job { first: file, others: &self.others(first, set), earlier };
        let ids =
            |files: &[PathBuf]| files.iter().filter_map(|it| self.imports.id_of(it)).collect();
        let Rechecked { bytes, verified, scope } =
            match self.seats.take(|| trial::run(job, search, resources)).outcome {
                Outcome::Certified(rechecked) => *rechecked,
                Outcome::Maybe { cause, files, .. } => {
                    return Err(Setback::Maybe(cause, ids(&files)));
                }
                Outcome::Invalid { message, file } => {
                    return Err(Setback::Failed(Failure::invalid(message), ids(&[file])));
                }
                Outcome::Rejected(message) | Outcome::Crashed(message) => {
                    let crash = Failure { exit: Exit::Crash, ..Failure::in_file(file, message) };
                    return Err(Setback::Failed(crash, vec![]));
                }
            };
        let proof = Proof {
            verdict: verified.verdict,
            entry: Entry::certified(&certificate_name(name, &bytes), &bytes, &verified),
            bytes: bytes.into(),
            scope,
            is_new: true,
            objection: None,
        };
        if proof.verdict == Verdict::Yes { Ok(proof) } else { Err(Setback::Loops(proof.into())) }
    }

    /// A hash of all that a search of `id` with `clashes` depends on. It takes texts and not the
    /// statement, since hints count.
    pub fn attempt(&self, id: Id, clashes: &[Id]) -> Option<String> {
        let Archive { search, resources, .. } = self.arguments;
        let mut lines = vec![
            env!("CARGO_PKG_VERSION").into(),
            format!("{} {} {}", search.goal.name(), search.timeout.as_micros(), resources.memory),
            describe::assumptions(&search.assume),
        ];
        lines.extend(search.restrictions());
        let source = self.read_from(id, clashes).ok()?;
        lines.extend(source.files.iter().map(|file| sha256_hex(file.text.as_bytes())));
        Some(sha256_hex(lines.join("\n").as_bytes()))
    }
}
