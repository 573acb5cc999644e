//! `sizecert archive`: keeps a certificate beside each source of a library, and a manifest of them.

mod store;
mod summary;
mod update;

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use clap::Args;
use sizecert_verifier::archive::{Entry, Folder, Manifest};

use crate::system::output::{self, Exit, Failure};
use crate::system::parallel;
use crate::system::settings::{Resources, Search};
use summary::Summary;
use update::{Action, Library, Update};

#[derive(Args)]
pub(crate) struct Archive {
    /// The library
    #[arg(value_name = "DIR")]
    pub folder: PathBuf,
    /// Prove nothing and write nothing: fail if the archive is out of date
    #[arg(long)]
    pub check: bool,
    /// Search again where the answer was MAYBE
    #[arg(long, conflicts_with = "check")]
    pub retry: bool,
    #[command(flatten)]
    pub search: Search,
    #[command(flatten)]
    pub resources: Resources,
    /// Write one JSON object
    #[arg(long)]
    pub json: bool,
}

pub(crate) fn run(arguments: &Archive) -> Result<Exit, Failure> {
    let root = &arguments.folder;
    let _lock = store::lock(root, !arguments.check)?;
    let folder = Folder::list(root).map_err(Failure::invalid)?;
    let old = folder.manifest().transpose().map_err(|fault| {
        Failure::in_file(
            root,
            format!("{fault}\nRemove it to start again: certificates are reused."),
        )
    })?;
    let mut listed: BTreeMap<&Path, &Entry> =
        old.iter().flat_map(|old| &old.sources).map(|it| (it.source.as_ref(), it)).collect();
    let sources: Vec<_> = folder.sources().map(|path| (path, listed.remove(path))).collect();
    if sources.is_empty() {
        let message = "found no source: their names end in .cac, .dk, .xml, .xtc, .ari or .trs";
        return Err(Failure::in_file(root, message));
    }

    let library = Library { arguments, folder: &folder, stored: store::certificates(&folder) };
    let jobs = arguments.resources.jobs;
    let mut updates = parallel::map(&sources, jobs, |&(path, old)| library.update(path, old));
    updates.extend(listed.into_keys().map(|path| Update::without_entry(path, Action::Missing)));

    let manifest = Manifest::new(updates.iter().filter_map(|it| it.entry.clone()).collect());
    if !arguments.check {
        let certificates = updates.iter().filter_map(Update::new_certificate);
        let changed =
            old.as_ref() != Some(&manifest) && !(old.is_none() && manifest.sources.is_empty());
        store::sweep_drafts(root, &folder);
        store::commit(root, certificates, changed.then_some(&manifest))?;
        store::sweep(&folder, old.as_ref(), &manifest);
    }
    let summary = Summary::new(&updates, arguments.check);
    if let Some(failure) = summary.failure() {
        return Err(failure);
    } else if arguments.json {
        output::print_json(&summary.json())?;
    } else {
        output::print(&summary.text())?;
    }
    Ok(summary.exit())
}
