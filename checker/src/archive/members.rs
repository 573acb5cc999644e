//! The sources of a folder, and the file that is read for each.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use sizecert_syntax::ReadError;
use sizecert_verifier::archive::{EXPORTS, Entry, Folder, is_lambdapi};

use super::Archive;
use super::update::{Action, Update};
use crate::lambdapi::{self, Exports, Limits};
use crate::system::output::Failure;

pub(super) struct Member<'a> {
    /// Its path from the folder.
    pub name: &'a str,
    /// What is read for it.
    pub file: PathBuf,
    pub old: Option<&'a Entry>,
    /// What its entry says of the source itself.
    blank: Entry,
}

pub(super) struct Members<'a> {
    /// In order of path.
    pub list: Vec<Member<'a>>,
    /// For the sources that have no file to read, and for the entries that have no source.
    pub settled: Vec<Update>,
    pub exports: Option<Exports>,
}

impl Member<'_> {
    /// The entry that says of this source what `answer` says.
    pub fn entry(&self, answer: Entry) -> Entry {
        let Entry { source, export, source_sha256, .. } = self.blank.clone();
        Entry { source, export, source_sha256, ..answer }
    }
}

pub(super) fn maybe() -> Entry {
    Entry { verdict: "MAYBE".into(), ..Entry::default() }
}

pub(super) fn find<'a>(
    arguments: &Archive,
    folder: &'a Folder,
    old: &'a [Entry],
) -> Result<Members<'a>, Failure> {
    let root = &arguments.folder;
    let mut listed: BTreeMap<&Path, &Entry> =
        old.iter().map(|it| (it.source.as_ref(), it)).collect();
    let lambdapi_files = match listed.keys().any(|path| is_lambdapi(path)) {
        true => folder.lambdapi_files().collect(),
        false => lambdapi::files_in(folder),
    };
    let mut paths: Vec<&Path> = folder.sources().chain(lambdapi_files.iter().copied()).collect();
    paths.sort_unstable();
    if paths.is_empty() {
        let message =
            "found no source: their names end in .cac, .dk, .xml, .xtc, .ari, .trs or .lp";
        return Err(Failure::in_file(root, message));
    }
    let exports = (!arguments.check).then(|| export(arguments, folder, &lambdapi_files));
    let mut members = Members { list: vec![], settled: vec![], exports: exports.transpose()? };
    for path in paths {
        let old = listed.remove(path);
        let name = path.to_str().ok_or("has a name that is not UTF-8");
        match name.and_then(|name| Ok((name, folder.locate(path)?))) {
            Ok((name, file)) => {
                let blank = Entry { source: name.into(), ..Entry::default() };
                members.add(Member { name, file, old, blank }, folder);
            }
            Err(why) => {
                let failure = Failure::in_file(&root.join(path), format!("not archived: it {why}"));
                members.settled.push(Update::new(path, Action::Failed(failure), old.cloned()));
            }
        }
    }
    members.settled.extend(listed.into_keys().map(|path| Update::new(path, Action::Missing, None)));
    Ok(members)
}

/// Runs Lambdapi where an export is out of date.
fn export(arguments: &Archive, folder: &Folder, files: &[&Path]) -> Result<Exports, Failure> {
    let destination = arguments.folder.join(EXPORTS);
    if !files.is_empty() && destination.is_symlink() {
        return Err(Failure::in_file(&destination, "it is a link: an archive holds its own files"));
    }
    let located: Vec<PathBuf> = files.iter().flat_map(|file| folder.locate(file)).collect();
    let located: Vec<&Path> = located.iter().map(PathBuf::as_path).collect();
    Exports::make(&located, &destination, Limits::new(&arguments.search, &arguments.resources))
}

impl<'a> Members<'a> {
    fn add(&mut self, mut member: Member<'a>, folder: &Folder) {
        if !is_lambdapi(&member.file) {
            return self.list.push(member);
        }
        member.blank.source_sha256 = Entry::source_sha256(&member.file);
        let export = match &self.exports {
            Some(exports) => exports.of(&member.file).map_err(|error| unexported(&member, error)),
            None => stored_export(&member, folder),
        };
        match export {
            Ok(file) => {
                let name = file.file_name().unwrap_or_default().to_string_lossy();
                member.blank.export = Some(format!("{EXPORTS}/{name}"));
                self.list.push(Member { file, ..member });
            }
            Err(update) => self.settled.push(*update),
        }
    }
}

fn unexported(member: &Member, error: ReadError) -> Box<Update> {
    let path = Path::new(member.name);
    Box::new(match error {
        ReadError::Invalid(diagnostic) => {
            Update::new(path, Action::Failed(Failure::invalid(diagnostic)), member.old.cloned())
        }
        ReadError::Unsupported(_) => {
            let entry = member.entry(maybe());
            let action = if member.old == Some(&entry) { Action::Kept } else { Action::Listed };
            Update::new(path, action, Some(entry)).because("unsupported")
        }
    })
}

/// The export that the manifest lists, if the source is as it was.
fn stored_export(member: &Member, folder: &Folder) -> Result<PathBuf, Box<Update>> {
    let update = |action, entry| Box::new(Update::new(member.name.as_ref(), action, entry));
    let old = member.old.ok_or_else(|| update(Action::New, None))?;
    match &old.export {
        _ if old.source_sha256 != member.blank.source_sha256 => Err(update(Action::Stale, None)),
        Some(export) => folder.locate(export.as_ref()).map_err(|_| update(Action::Stale, None)),
        None => Err(update(Action::Kept, Some(old.clone()))),
    }
}
