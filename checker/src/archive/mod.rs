//! `sizecert archive`: keeps a library's certificates beside its sources, and a manifest of them.
//!
//! Sources that imports connect are proved as one system, and share a certificate.
//!
//! | File | Job |
//! |---|---|
//! | `members` | the sources, and the file that is read for each |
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
mod members;
mod recall;
mod sparing;
mod store;
mod summary;
mod update;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;

use clap::Args;
use sizecert_verifier::archive::{Folder, Manifest};

use crate::lambdapi::Exports;
use crate::system::output::{self, Exit, Failure};
use crate::system::parallel;
use crate::system::settings::{Resources, Search};
use library::Library;
use members::Members;
use summary::Summary;
use update::Action;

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
    let entries = old.as_ref().map_or(&[][..], |old| &old.sources);
    let Members { list, settled: mut updates, exports } =
        members::find(arguments, &folder, entries)?;
    let library = Library::new(arguments, &folder, list);
    let present = updates.iter().filter(|it| !matches!(it.action, Action::Missing));
    let unread = present.filter_map(|it| library.stored.get(it.path.to_str()?));
    let mut spared: BTreeSet<&str> = unread.flatten().copied().collect();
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
    updates.sort_by_cached_key(|it| (matches!(it.action, Action::Missing), it.path.clone()));

    let manifest = Manifest::new(updates.iter().filter_map(|it| it.entry.clone()).collect());
    if !arguments.check {
        let new = updates.iter().map(|it| it.certificate_name().zip(it.certificate.as_deref()));
        let certificates: BTreeMap<_, _> = new.flatten().collect();
        let changed =
            old.as_ref() != Some(&manifest) && !(old.is_none() && manifest.sources.is_empty());
        store::sweep_drafts(root, &folder);
        store::commit(root, certificates.into_iter(), changed.then_some(&manifest))?;
        store::sweep(&folder, old.as_ref(), &manifest, spared);
        exports.iter().for_each(Exports::sweep);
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
