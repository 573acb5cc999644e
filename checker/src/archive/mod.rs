//! `sizecert archive`: keeps a library's certificates beside its sources, and a manifest of them.
//!
//! Sources that imports connect are proved as one system, and share a certificate.
//!
//! | File | Job |
//! |---|---|
//! | `imports`, `families` | which sources are read together |
//! | `library` | reading, rechecking and searching a set of them |
//! | `recall`, `changes` | what is known without a search |
//! | `growth` | the largest set that one proof covers, and what clashes with it |
//! | `update`, `sparing` | the new entries, and the old certificates to keep |
//! | `store`, `summary` | writing the folder, and the output |

mod changes;
mod families;
mod growth;
mod imports;
mod library;
mod recall;
mod sparing;
mod store;
mod summary;
mod update;

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};

use clap::Args;
use sizecert_verifier::archive::{Entry, Folder, Manifest};

use crate::system::output::{self, Exit, Failure};
use crate::system::parallel::{self, Seats};
use crate::system::settings::{Resources, Search};
use imports::Imports;
use library::{Library, Member};
use summary::Summary;
use update::{Action, Update};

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

    let (library, mut updates) = library(arguments, &folder, &sources);
    let unnamed = updates.iter().filter_map(|it| library.stored.get(it.path.to_str()?));
    let mut spared: BTreeSet<&str> = unnamed.flatten().copied().collect();
    let components = library.imports.components();
    let updated = parallel::map_with_bar(&components, library.jobs, |component| {
        let updates = library.update(component);
        (library.spared(component, &updates), updates)
    });
    let mut has_separate_proofs = false;
    for (names, connected) in updated {
        has_separate_proofs |= summary::has_separate_proofs(&connected);
        spared.extend(names);
        updates.extend(connected);
    }
    updates.sort_by(|a, b| a.path.cmp(&b.path));
    updates.extend(listed.into_keys().map(|path| Update::new(path, Action::Missing, None)));

    let manifest = Manifest::new(updates.iter().filter_map(|it| it.entry.clone()).collect());
    if !arguments.check {
        let new = updates.iter().map(|it| it.certificate_name().zip(it.certificate.as_deref()));
        let certificates: BTreeMap<_, _> = new.flatten().collect();
        let changed =
            old.as_ref() != Some(&manifest) && !(old.is_none() && manifest.sources.is_empty());
        store::sweep_drafts(root, &folder);
        store::commit(root, certificates.into_iter(), changed.then_some(&manifest))?;
        store::sweep(&folder, old.as_ref(), &manifest, spared);
    }
    let summary = Summary { updates: &updates, check: arguments.check, has_separate_proofs };
    if let Some(failure) = summary.failure() {
        return Err(failure);
    } else if arguments.json {
        output::print_json(&summary.json())?;
    } else {
        output::print(&summary.text())?;
    }
    Ok(summary.exit())
}

/// The sources that an archive can hold, and a failure for each of the others.
fn library<'a>(
    arguments: &'a Archive,
    folder: &'a Folder,
    sources: &[(&'a Path, Option<&'a Entry>)],
) -> (Library<'a>, Vec<Update>) {
    let (mut members, mut refused) = (vec![], vec![]);
    for &(path, old) in sources {
        let name = path.to_str().ok_or("has a name that is not UTF-8");
        match name.and_then(|name| Ok(Member { name, file: folder.locate(path)?, old })) {
            Ok(member) => members.push(member),
            Err(why) => {
                let message = format!("not archived: it {why}");
                let failure = Failure::in_file(&arguments.folder.join(path), message);
                refused.push(Update::new(path, Action::Failed(failure), old.cloned()));
            }
        }
    }
    let files = members.iter().map(|member| member.file.clone()).collect();
    let jobs = parallel::jobs(arguments.resources.jobs);
    let library = Library {
        arguments,
        folder,
        ids: members.iter().map(|member| member.name).zip(0..).collect(),
        members,
        imports: Imports::new(files, &arguments.search.read_options()),
        stored: store::certificates(folder),
        jobs,
        seats: Seats::new(jobs),
    };
    (library, refused)
}
