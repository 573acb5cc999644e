//! `.lp` files, through `lambdapi export -o dk`. `docs/lambdapi.md` says what an export leaves out.
//!
//! | File | Job |
//! |---|---|
//! | `lexer`, `outline` | what a `.lp` file requires and declares, and where |
//! | `package`, `modules` | finding the files that it requires |
//! | `program` | running Lambdapi |
//! | `lines`, `repairs` | reading an export, and making it valid Dedukti |
//! | `renaming`, `variables` | giving it the user's names |
//!
//! An export's first line tells the Dedukti reader what was left out, so the search and the verifier
//! treat it as any other source.

mod lexer;
mod lines;
mod modules;
mod outline;
mod package;
mod program;
mod renaming;
mod repairs;
mod variables;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::Read;
use std::path::{Path, PathBuf};
use std::time::Duration;

use sizecert_certs::sha256_hex;
use sizecert_syntax::{Diagnostic, ReadError, ReadOptions, Source, decode_text, read_file};
use sizecert_verifier::archive::Folder;
use sizecert_verifier::describe::count;

use crate::system::output::{self, Failure, about_file};
use crate::system::settings::{Resources, Search};
use crate::system::signals::Scratch;
use crate::system::{files, parallel};
use modules::{Module, Modules};
use renaming::Flaw;

const HEADER: &str = "(; Exported by Lambdapi:";
pub(crate) const MAY_LOOP: &str =
    "It normalizes types and critical pairs, so a rule that loops may keep it from ever ending.";

/// For each run of Lambdapi.
#[derive(Clone, Copy)]
pub(crate) struct Limits {
    pub time: Duration,
    pub memory: u64,
    pub jobs: usize,
    pub shows_progress: bool,
}

impl Limits {
    /// For one file, whose command keeps the time itself.
    pub fn none() -> Limits {
        let jobs = parallel::jobs(None);
        Limits { time: Duration::MAX, memory: u64::MAX, jobs, shows_progress: false }
    }

    pub fn new(search: &Search, resources: &Resources) -> Limits {
        let jobs = parallel::jobs(resources.jobs);
        Limits {
            time: search.timeout,
            memory: resources.memory_bytes(),
            jobs,
            shows_progress: true,
        }
    }
}

/// Where exports are written.
pub(crate) enum Destination {
    Kept(PathBuf),
    Temporary(Scratch),
}

impl Destination {
    pub fn new(folder: Option<PathBuf>) -> Result<Destination, Failure> {
        let Some(folder) = folder else {
            let failure =
                |error| Failure::invalid(format!("cannot make a temporary folder: {error}"));
            return Scratch::new().map(Destination::Temporary).map_err(failure);
        };
        Ok(Destination::Kept(folder))
    }

    pub fn path(&self) -> &Path {
        match self {
            Destination::Kept(folder) => folder,
            Destination::Temporary(scratch) => scratch.path(),
        }
    }
}

/// The exports of some `.lp` files and of all that they require, in one folder.
pub(crate) struct Exports {
    folder: PathBuf,
    modules: Modules,
    /// For each module, why it has no export.
    faults: Vec<Option<ReadError>>,
}

/// The `.lp` files of a folder. With no Lambdapi, a folder that has other sources is about those.
pub(crate) fn files_in(folder: &Folder) -> Vec<&Path> {
    let files: Vec<&Path> = folder.lambdapi_files().collect();
    if files.is_empty() || program::is_installed() || folder.sources().next().is_none() {
        return files;
    }
    let files = count(files.len(), ".lp file");
    output::warn(&format!("warning: {files} left out, since there is no `lambdapi` on the PATH"));
    vec![]
}

fn is_export(path: &Path) -> bool {
    let mut start = [0; HEADER.len()];
    path.is_file()
        && File::open(path).and_then(|mut file| file.read_exact(&mut start)).is_ok()
        && start == *HEADER.as_bytes()
}

/// Lambdapi has accepted the file behind an export, so an error in one is no fault of the user's.
pub(crate) fn excuse(error: ReadError) -> ReadError {
    match error {
        ReadError::Invalid(mut diagnostic) if is_export(&diagnostic.path) => {
            let cause = "Lambdapi's export of this is not valid Dedukti";
            diagnostic.message = format!("{cause}: {}", diagnostic.message);
            ReadError::Unsupported(diagnostic)
        }
        error => error,
    }
}

impl Exports {
    /// An export that is in `folder` already is kept, if it was made from the same texts. The failure
    /// is for what is no fault of any file: there is no Lambdapi, or the folder cannot be written.
    pub fn make(files: &[&Path], folder: &Path, limits: Limits) -> Result<Exports, Failure> {
        let exports =
            Exports { folder: folder.into(), modules: Modules::load(files), faults: vec![] };
        let all: Vec<usize> = (0..exports.modules.list.len()).collect();
        let write = |&id: &usize| exports.write(id, limits);
        let faults = match limits.shows_progress && !all.is_empty() {
            true => parallel::map_with_bar(&all, limits.jobs, write),
            false => parallel::map(&all, limits.jobs, write),
        };
        Ok(Exports { faults: faults.into_iter().collect::<Result<_, _>>()?, ..exports })
    }

    /// The export of one of the files. The error is its own, or that of a file that it requires.
    pub fn of(&self, file: &Path) -> Result<PathBuf, ReadError> {
        let id = self.modules.id_of(file);
        let mut closure = self.modules.closure(id).into_iter();
        match closure.find_map(|id| self.faults[id].clone()) {
            Some(fault) => Err(fault),
            None => Ok(self.path(&self.modules.list[id])),
        }
    }

    /// The system of one of the files. Its own export is called after it in messages.
    pub fn read(&self, file: &Path) -> Result<Source, ReadError> {
        let mut source = read_file(&self.of(file)?, &ReadOptions::default()).map_err(excuse)?;
        source.files[0].path = format!("the export of {}", file.display()).into();
        Ok(source)
    }

    /// Every `.lp` file that was read.
    pub fn files(&self) -> impl Iterator<Item = &Path> {
        self.modules.list.iter().map(|module| &*module.file)
    }

    fn path(&self, module: &Module) -> PathBuf {
        self.folder.join(format!("{}.dk", module.name))
    }

    /// Removes the exports that are of none of these modules, unless some file could not be read.
    pub fn sweep(&self) {
        if self.folder.is_symlink()
            || self.faults.iter().any(|fault| matches!(fault, Some(ReadError::Invalid(_))))
        {
            return;
        }
        let needed: BTreeSet<_> =
            self.modules.list.iter().map(|module| self.path(module)).collect();
        for entry in fs::read_dir(&self.folder).into_iter().flatten().flatten() {
            if !needed.contains(&entry.path()) && is_export(&entry.path()) {
                // One that stays is no part of the archive.
                fs::remove_file(entry.path()).ok();
            }
        }
        // It stays if anything is in it.
        fs::remove_dir(&self.folder).ok();
    }

    /// Moves a message about a place in an export to the symbol or rule that stands there.
    pub fn place(&self, diagnostic: Diagnostic) -> Diagnostic {
        let message = self.reword(&diagnostic.message);
        match self.modules.list.iter().find(|module| self.path(module) == diagnostic.path) {
            Some(module) => self.about_line(module, diagnostic.line as usize, message),
            None => Diagnostic { message, ..diagnostic },
        }
    }

    /// Likewise moves each `EXPORT:LINE` in the words of a message.
    pub fn reword(&self, message: &str) -> String {
        self.modules.list.iter().fold(message.into(), |message, module| {
            let export = format!("{}:", self.path(module).display());
            let mut pieces = message.split(&export);
            let first = pieces.next().map(String::from);
            let moved = pieces.map(|piece| {
                let rest = piece.trim_start_matches(|c: char| c.is_ascii_digit());
                let line = piece[..piece.len() - rest.len()].parse().unwrap_or(0);
                match self.about_line(module, line, String::new()).line {
                    0 => format!("{}{rest}", module.file.display()),
                    line => format!("{}:{line}{rest}", module.file.display()),
                }
            });
            first.into_iter().chain(moved).collect()
        })
    }

    /// A message about what this line of a module's export was made from. Lines count from 1.
    fn about_line(&self, module: &Module, line: usize, message: String) -> Diagnostic {
        let offsets = module.origins.get_or_init(|| {
            let export = fs::read_to_string(self.path(module)).unwrap_or_default();
            let origins = lines::origins(&export, &module.outline).into_iter();
            origins.map(|origin| origin.offset(&module.outline)).collect()
        });
        module.about(line.checked_sub(1).and_then(|line| *offsets.get(line)?), message)
    }

    /// Gives the fault of the module, if it has one.
    fn write(&self, id: usize, limits: Limits) -> Result<Option<ReadError>, Failure> {
        let (module, closure) = (&self.modules.list[id], self.modules.closure(id));
        let closure: Vec<&Module> = closure.into_iter().map(|id| &self.modules.list[id]).collect();
        if let Some(fault) = closure.iter().find_map(|module| module.fault.clone()) {
            return Ok(Some(fault));
        }
        let path = self.path(module);
        let stored = path.is_file().then(|| fs::read(&path).ok()).flatten().unwrap_or_default();
        let stored = decode_text(&stored);
        if stored
            .split_once('\n')
            .is_some_and(|(first, body)| first == header(module, &closure, body))
        {
            return Ok(None);
        }
        let export = match program::export(&module.canonical, limits)? {
            Ok(export) => export,
            Err(message) => return Ok(Some(ReadError::Invalid(about_file(&module.file, message)))),
        };
        let is_verbose = closure.iter().any(|module| module.outline.is_verbose);
        let export = if is_verbose { repairs::without_messages(&export) } else { &export };
        let export = repairs::mend_definitions(export);
        let names = modules::names_in_exports(module, &closure);
        let body = match renaming::rename(&export, &module.outline, &names) {
            Ok(body) => body,
            Err(flaw) => return Ok(Some(ReadError::Unsupported(describe(module, flaw)))),
        };
        let text = format!("{}\n{body}", header(module, &closure, &body));
        fs::create_dir_all(&self.folder)
            .and_then(|()| files::replace(&path, ".sizecert-", text.as_bytes(), File::sync_all))
            .map_err(|error| files::unwritable(&path, error))?;
        Ok(None)
    }
}

/// The key stands for the export, and for the texts that it was made from.
fn header(module: &Module, closure: &[&Module], body: &str) -> String {
    let mut parts = vec![sha256_hex(body.as_bytes())];
    parts.extend(closure.iter().map(|module| format!("{} {}", module.name, module.sha256)));
    let key = sha256_hex(parts.join("\n").as_bytes());
    let remarks = String::from_iter(module.outline.remarks.iter().map(|word| format!(" {word}")));
    format!("{HEADER}{remarks} key={key} ;)")
}

fn describe(module: &Module, flaw: Flaw) -> Diagnostic {
    match flaw {
        Flaw::AmbiguousModule(name) => {
            let cause = "so their symbols cannot be told apart in Lambdapi's export";
            about_file(&module.file, format!("it requires two modules named `{name}`, {cause}"))
        }
        Flaw::StringLiteral(offset) => {
            module.about(offset, "Lambdapi's export does not declare its string literals".into())
        }
        Flaw::Captured(name) => {
            let message =
                format!("Lambdapi's export also calls a variable `{name}`: rename the symbol");
            module.at(module.outline.symbols[&name], message)
        }
    }
}
