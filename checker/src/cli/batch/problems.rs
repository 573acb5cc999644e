//! Finds the problems that the command line names.

use std::collections::BTreeMap;
use std::path::{Path, PathBuf};

use sizecert_verifier::archive::Folder;

use crate::lambdapi;
use crate::system::files::folder_of;
use crate::system::output::Failure;

pub(super) struct Problem {
    /// As the user would write it.
    pub path: PathBuf,
    pub absolute: PathBuf,
    /// From the deepest folder that holds every PATH. No two problems share one.
    pub name: PathBuf,
}

impl Problem {
    /// The first folder of its name.
    pub fn family(&self) -> String {
        let first = self.name.parent().and_then(|folder| folder.iter().next());
        first.map_or(".".into(), |first| first.to_string_lossy().into())
    }
}

/// Each once, in the order of their names.
pub(super) fn find(paths: &[PathBuf]) -> Result<Vec<Problem>, Failure> {
    let (mut found, mut common) = (BTreeMap::new(), None::<PathBuf>);
    for path in paths {
        let unreadable = |error| Failure::in_file(path, format!("cannot read it: {error}"));
        let is_folder = path.metadata().map_err(unreadable)?.is_dir();
        let folder = if is_folder { path } else { folder_of(path) };
        let folder = folder.canonicalize().map_err(unreadable)?;
        if is_folder {
            let listed = Folder::list(path).map_err(Failure::invalid)?;
            for source in listed.sources().chain(lambdapi::files_in(&listed)) {
                found.entry(folder.join(source)).or_insert_with(|| path.join(source));
            }
        } else {
            found.insert(folder.join(path.file_name().unwrap_or_default()), path.clone());
        }
        let so_far = common.as_deref().unwrap_or(&folder);
        common = so_far.ancestors().find(|above| folder.starts_with(above)).map(Path::to_owned);
    }
    if found.is_empty() {
        let message =
            "found no source: their names end in .cac, .dk, .xml, .xtc, .ari, .trs or .lp";
        return Err(Failure::invalid(message));
    }
    let common = common.unwrap_or_default();
    let problem = |(absolute, path): (PathBuf, PathBuf)| {
        let name = absolute.strip_prefix(&common).unwrap_or(&absolute).to_owned();
        Problem { path, absolute, name }
    };
    Ok(found.into_iter().map(problem).collect())
}
